import contextlib
import os
import re
import runpy
import signal
import subprocess
import sys
import threading
from pathlib import Path

import networkx as nx
import pytest

import certiclique as cq

ROOT = Path(__file__).parents[2]
ENDLESS = nx.gnp_random_graph(700, 0.9, seed=1)


def our_threads():
    """The threads of a run take the name of the one that starts them."""
    return [task for task in Path("/proc/self/task").glob("*/comm") if name_of(task) == "certiclique"]


def name_of(task):
    try:
        is_ending = int((task.parent / "stat").read_text().rpartition(")")[2].split()[6]) & 4
        return None if is_ending else task.read_text().strip()
    except OSError:
        return None


@pytest.fixture
def interrupt():
    """A callback that presses Ctrl-C, also in a background job, which starts with the signal ignored."""
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield lambda _progress: os.kill(os.getpid(), signal.SIGINT)
    signal.signal(signal.SIGINT, earlier)


def test_ctrl_c_ends_a_search_and_keeps_the_earlier_proof(tmp_path, interrupt):
    proof = tmp_path / "p.pbp"
    proof.write_text("earlier")
    with pytest.raises(KeyboardInterrupt):
        cq.max_clique(ENDLESS, proof=proof, progress=interrupt)
    assert not our_threads()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


def test_ctrl_c_ends_a_list(interrupt):
    with pytest.raises(KeyboardInterrupt):
        list(cq.cliques(ENDLESS, at_least=60, progress=interrupt))
    assert not our_threads()


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="it needs a named pipe")
def test_ctrl_c_ends_the_reading_of_a_file(tmp_path, interrupt):
    endless = tmp_path / "endless.csv"
    os.mkfifo(endless)

    def feed():
        with contextlib.suppress(BrokenPipeError), open(endless, "wb", buffering=0) as pipe:
            interrupt(None)
            while pipe.write(b"1,2\n"):
                pass

    feeder = threading.Thread(target=feed, daemon=True)
    with pytest.raises(KeyboardInterrupt):
        feeder.start()
        cq.max_clique(endless)
    feeder.join()
    assert not our_threads()


def test_dropping_an_iterator_ends_its_threads():
    found = cq.cliques(ENDLESS)
    assert len(next(found)) > 10
    assert our_threads() or sys.platform != "linux"
    del found
    assert not our_threads()


def test_a_time_limit_gives_checked_bounds():
    reports = []
    result = cq.max_clique(ENDLESS, time_limit=0.4, progress=reports.append)
    assert (result.status, result.verified) == ("bounded", True)
    assert result.size < result.bound
    assert reports and "nodes searched" in str(reports[-1])


def test_the_command():
    command = [Path(sys.executable).with_name("certiclique"), "solve", "--check"]
    solved = subprocess.run([*command, ROOT / "instances/keller4.clq"], capture_output=True, text=True)
    assert "size: 11" in solved.stdout and solved.returncode == 0
    assert subprocess.run([*command, "absent.clq"], capture_output=True).returncode == 2


def test_the_point_clouds_keep_their_true_matches():
    example = runpy.run_path(str(ROOT / "python/examples/point_clouds.py"))
    result = example["consistent_matches"](*example["matched_clouds"]())
    assert set(range(example["TRUE_MATCHES"])) <= set(result.nodes)
    assert result.size <= example["TRUE_MATCHES"] + 3


def test_the_labels_of_the_map_do_not_overlap():
    example = runpy.run_path(str(ROOT / "python/examples/map_labels.py"))
    result = example["best_labels"](example["invented_towns"]())
    assert (result.status, result.verified) == ("optimal", True)
    assert result.weight == sum(box.town.people for box in result.nodes)
    assert not any(example["conflict"](a, b) for a in result.nodes for b in result.nodes if a != b)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_in_the_docs_print_what_they_say(page, capsys):
    blocks, names = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL), {}
    assert blocks
    for block in blocks:
        exec(block, names)
        assert capsys.readouterr().out.splitlines() == re.findall(r"^print.*  # (.*)", block, re.MULTILINE)
