import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import certiclique as cq

ROOT = Path(__file__).parents[2]


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_child_cannot_take_from_a_listing_but_can_drop_it():
    found = cq.cliques(nx.gnp_random_graph(150, 0.8, seed=1))
    first = next(found)
    if (child := os.fork()) == 0:
        try:
            sum(1 for _ in found)
        except RuntimeError as error:
            found.close()
            del found
            os._exit(0 if "fork" in str(error) else 1)
        finally:
            os._exit(2)
    assert os.waitpid(child, 0)[1] == 0
    assert next(found) != first
    found.close()


def test_a_relative_proof_path_is_taken_from_the_folder_of_the_call(tmp_path, monkeypatch):
    (tmp_path / "other").mkdir()
    for _ in range(20):
        monkeypatch.chdir(tmp_path)
        found = cq.cliques([(0, 1)], proof="p.pbp")
        monkeypatch.chdir("other")
        assert list(found) == [[0, 1]]
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["other", "p.pbp"]


def test_a_bound_is_verified_only_if_the_proof_shows_it():
    graph = nx.gnp_random_graph(100, 0.7, seed=1)
    assert cq.max_clique(graph).upper_bound_verified
    found = cq.max_clique(graph, at_least=5)
    assert (found.verified, found.upper_bound_verified) == (True, False)


@pytest.mark.parametrize(
    "command", [[str(Path(sys.executable).with_name("certiclique"))], [sys.executable, "-m", "certiclique"]]
)
def test_the_slurm_script_of_the_installed_command_runs(command, tmp_path):
    graph = ROOT / "instances" / "keller4.clq"
    subprocess.run([*command, "split", graph, "--parts", "1", "-o", "run"], cwd=tmp_path, check=True)
    task = {**os.environ, "SLURM_ARRAY_TASK_ID": "1"}
    subprocess.run(["sh", tmp_path / "run" / "slurm.sh"], env=task, check=True)
    subprocess.run([*command, "join", "run", "--check"], cwd=tmp_path, check=True)


def test_the_lock_file_fits_the_source_distribution(tmp_path):
    subprocess.run([sys.executable, "-m", "maturin", "sdist", "--out", tmp_path], cwd=ROOT, check=True)
    (archive,) = tmp_path.glob("*.tar.gz")
    subprocess.run(["tar", "xf", archive, "--strip-components=1"], cwd=tmp_path, check=True)
    metadata = ["cargo", "metadata", "--locked", "--format-version=1", "--manifest-path=python/Cargo.toml"]
    subprocess.run(metadata, cwd=tmp_path, check=True, stdout=subprocess.DEVNULL)
