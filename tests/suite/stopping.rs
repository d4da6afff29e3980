//! Limits, signals, and outputs that fail.
#![cfg(target_os = "linux")]

use std::process::{Child, Command};
use std::time::Duration;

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
    for name in ["INT", "TERM"] {
        let child = start(&scratch, "solve g.clq --proof p.pbp --json");
        std::thread::sleep(Duration::from_millis(200));
        signal(&child, name);
        assert_proves_its_bounds(&scratch, Ran::of(child.wait_with_output().unwrap()));
    }
}

#[test]
fn a_killed_or_failed_run_leaves_the_old_proof() {
    let scratch = with_hard_graph();
    scratch.write("p.pbp", "the old proof");
    let too_little_room = format!(
        "trap '' XFSZ; ulimit -f 64; exec '{}' solve g.clq --proof p.pbp",
        env!("CARGO_BIN_EXE_certiclique")
    );
    Ran::of(
        Command::new("sh").args(["-c", &too_little_room]).current_dir(scratch.path(".")).output().unwrap(),
    )
    .exits(2)
    .says("p.pbp: ");
    assert_eq!(scratch.list("."), ["g.clq", "p.pbp"]);
    let mut child = start(&scratch, "solve g.clq --proof p.pbp");
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(scratch.read("p.pbp"), b"the old proof");
}

#[test]
fn a_full_disk_and_a_closed_pipe_are_errors() {
    let scratch = with_hard_graph();
    for command in ["solve g.clq --check --proof /dev/full", "encode g.clq -o /dev/full"] {
        scratch.run(command).exits(2).says("/dev/full: No space left");
    }
    for command in ["solve g.clq --proof -", "convert g.clq", "solve g.clq --time-limit 0", "completions zsh"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        Ran::of(scratch.command(command).stdout(writer).output().unwrap())
            .exits(2)
            .says("standard output: Broken pipe");
    }
}
