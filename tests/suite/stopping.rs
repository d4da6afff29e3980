//! Limits, signals, and outputs that fail.
#![cfg(target_os = "linux")]

use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use certiclique::{Error, Graph, GraphFile, Monitor};

use crate::command::{Ran, Scratch};

/// A graph that takes days.
fn with_hard_graph() -> Scratch {
    let scratch = Scratch::new();
    scratch.ok("generate random 500 0.9 -o g.clq");
    scratch
}

pub fn signal(child: &Child, name: &str) {
    assert!(
        Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]).status().unwrap().success()
    );
}

/// Starts a run, and waits until it has opened its proof and so handles signals.
fn start(scratch: &Scratch, arguments: &str) -> Child {
    let child = scratch.command(arguments).spawn().unwrap();
    while !scratch.list(".").iter().any(|name| name.ends_with(".partial")) {
        std::thread::sleep(Duration::from_millis(5));
    }
    child
}

fn assert_proves_its_bounds(scratch: &Scratch, ran: Ran) {
    let (report, verdict) = (ran.exits(3).json(), scratch.ok("verify g.clq p.pbp --json").json());
    assert!(report["status"] == "bounded" && report["size"].as_u64() < report["upper_bound"].as_u64());
    assert_eq!((&verdict["size"], &verdict["upper_bound"]), (&report["size"], &report["upper_bound"]));
}

#[test]
fn a_time_limit_ends_with_proven_bounds() {
    let scratch = with_hard_graph();
    for options in ["0", "0.4 --threads 2", "0.4 --check"] {
        assert_proves_its_bounds(
            &scratch,
            scratch.run(&format!("solve g.clq --proof p.pbp --json --time-limit {options}")),
        );
    }
    scratch.run("solve g.clq --time-limit 0.1 --at-least 70 --check").exits(3).says("NO CONCLUSION");
}

#[test]
fn a_signal_ends_with_proven_bounds() {
    let scratch = with_hard_graph();
    for name in ["INT", "TERM", "XCPU", "USR1", "USR2"] {
        let child = start(&scratch, "solve g.clq --proof p.pbp --json");
        std::thread::sleep(Duration::from_millis(200));
        signal(&child, name);
        assert_proves_its_bounds(&scratch, Ran::of(child.wait_with_output().unwrap()));
    }
}

#[test]
fn signals_a_moment_apart_are_one() {
    let scratch = with_hard_graph();
    let child = start(&scratch, "solve g.clq --proof p.pbp --json");
    std::thread::sleep(Duration::from_millis(200));
    // Two kinds, since the system may merge two of one kind.
    scratch.shell(&format!("kill -TERM {0}; kill -USR1 {0}; kill -TERM {0}", child.id())).exits(0);
    assert_proves_its_bounds(&scratch, Ran::of(child.wait_with_output().unwrap()));
}

#[test]
fn an_ignored_interrupt_stays_ignored() {
    let scratch = with_hard_graph();
    let line = "trap '' INT; \"$0\" solve g.clq --proof p.pbp --json & job=$!
        until ls .certiclique-*.partial > /dev/null 2>&1; do sleep 0.01; done
        kill -INT $job; sleep 1; test ! -e p.pbp && kill -TERM $job && wait $job";
    assert_proves_its_bounds(&scratch, scratch.shell(line));
}

#[test]
fn an_output_that_names_a_descriptor_is_written_through_it() {
    let scratch = Scratch::new();
    for (path, number, redirection) in
        [("/dev/stdout", 1, ">>"), ("/dev/stderr", 2, ">"), ("/dev/fd/7", 7, ">")]
    {
        let line = format!(
            "rm -f log; {{ echo before >&{number}; \"$0\" generate random 3 1 -o {path}; echo after >&{number}; }} \
             {number}{redirection} log"
        );
        scratch.shell(&line).exits(0);
        let log = String::from_utf8(scratch.read("log")).unwrap();
        assert!(log.starts_with("before\n") && log.ends_with("e 2 3\nafter\n"), "{path}: {log}");
    }
}

#[test]
fn a_limit_on_addresses_means_fewer_threads() {
    let scratch = Scratch::new();
    scratch.ok("generate random 200 0.75 -o g.clq");
    for command in ["solve g.clq", "solve g.clq --complement"] {
        scratch
            .shell(&format!("ulimit -v 1000000; exec \"$0\" {command} --check --threads 16"))
            .exits(0)
            .says("VERIFIED");
    }
}

#[test]
fn a_killed_or_failed_run_leaves_the_old_proof() {
    let scratch = with_hard_graph();
    scratch.write("p.pbp", "the old proof");
    scratch.shell("ulimit -f 64; exec \"$0\" solve g.clq --proof p.pbp").exits(2).says("p.pbp: ");
    assert_eq!(scratch.list("."), ["g.clq", "p.pbp"]);
    let mut child = start(&scratch, "solve g.clq --proof p.pbp");
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(scratch.read("p.pbp"), b"the old proof");
}

#[test]
fn a_full_disk_is_an_error_and_a_closed_pipe_is_quiet() {
    let scratch = with_hard_graph();
    for command in ["solve g.clq --check --proof /dev/full", "encode g.clq -o /dev/full"] {
        scratch.run(command).exits(2).says("/dev/full: No space left");
    }
    for command in ["solve g.clq --proof -", "convert g.clq", "solve g.clq --time-limit 0", "completions zsh"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = scratch.command(command).stdout(writer).output().unwrap();
        assert_eq!((output.status.signal(), &output.stderr[..]), (Some(13), &b""[..]), "{command}");
    }
}

#[test]
fn a_run_that_is_blocked_ends_all_the_same() {
    let scratch = with_hard_graph();
    let mut reading =
        scratch.command("solve - --time-limit 0.1 --json").stdin(Stdio::piped()).spawn().unwrap();
    let _open = reading.stdin.take();
    assert_eq!(
        Ran::of(reading.wait_with_output().unwrap()).exits(3).says("no time").json()["status"],
        "unknown"
    );

    // Nobody reads the proof, so the search cannot end it.
    let (mut reader, writer) = std::io::pipe().unwrap();
    let writing = scratch.command("solve g.clq --proof -").stdout(writer).spawn().unwrap();
    reader.read_exact(&mut [0]).unwrap();
    signal(&writing, "INT");
    signal(&writing, "TERM");
    Ran::of(writing.wait_with_output().unwrap()).exits(3).says("status: bounded");
}

#[test]
fn a_signal_ends_the_solver_and_removes_its_folder() {
    let scratch = Scratch::new();
    scratch.write("f.cnf", "p cnf 1 1\n1 0\n");
    scratch.write_script("solver", "sleep 1000 & echo > started; wait");
    std::fs::create_dir(scratch.path("tmp")).unwrap();
    let mut command = scratch.command("sat f.cnf --solver ./solver --proof p.pbp");
    let child = command.env("TMPDIR", scratch.path("tmp")).spawn().unwrap();
    while !scratch.path("started").exists() {
        std::thread::sleep(Duration::from_millis(5));
    }
    signal(&child, "TERM");
    // The solver's own child holds standard error open for as long as it lives.
    Ran::of(child.wait_with_output().unwrap()).exits(3);
    assert_eq!(
        (scratch.list("."), scratch.list("tmp").len()),
        (["f.cnf", "solver", "started", "tmp"].map(String::from).into(), 0)
    );
}

#[test]
fn a_limit_on_memory_is_a_refusal() {
    let scratch = Scratch::new();
    scratch.write("lone.clq", "p edge 20000000 0\n");
    scratch.write("star.txt", (1..40_000).map(|v| format!("0 {v}\n")).collect::<String>());
    for command in ["solve lone.clq --check", "solve star.txt --power 2"] {
        scratch.shell(&format!("ulimit -v 400000; exec \"$0\" {command}")).exits(2).says("MiB of memory");
    }
}

#[test]
fn a_stopped_monitor_ends_reading_and_powers_in_the_library() {
    let monitor = Monitor::default();
    let rows = |row: fn(u32) -> String| (1..5000).map(row).collect::<String>();
    let files = [
        ("g.csv", rows(|v| format!("a{v},a{}\n", v + 1))),
        ("g.clq", format!("p edge 5000 4999\n{}", rows(|v| format!("e {v} {}\n", v + 1)))),
        ("g.dot", format!("graph {{ {} }}", rows(|v| format!("{v} -- {};", v + 1)))),
    ];
    let read = |(name, text): &(&str, String)| {
        monitor.interruptible(|| Ok(GraphFile::parse(text.as_bytes(), name, None)?.graph))
    };
    let is_ended = |outcome: Result<Graph, Error>| matches!(outcome, Err(Error::Io { source, .. }) if source.kind() == std::io::ErrorKind::Interrupted);
    let path = read(&files[0]).unwrap();
    monitor.stop();
    assert!(files.iter().map(read).all(is_ended));
    assert!(is_ended(monitor.interruptible(|| path.clone().power(2))));
    assert_eq!(path.power(2).unwrap().edge_count(), 4999 + 4998);
}
