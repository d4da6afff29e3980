//! An output is the earlier one or a whole new one, whatever happens to the command that writes it.
#![cfg(target_os = "linux")]

use std::collections::BTreeMap;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;
use std::time::Instant;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::command::{Ran, Scratch};
use crate::stopping::signal;

const EARLIER: &[u8] = b"the earlier output";

/// Each writes into `out`, and the same bytes on every run that is not disturbed.
const COMMANDS: [&str; 10] = [
    "solve g.clq --threads 1 --proof out/a",
    "convert g.clq -o out/a",
    "encode g.clq -o out/a",
    "generate random 400 0.5 -o out/a",
    "expand g.clq p.cqp -o out/a",
    "break f.cnf -o out/a --proof out/b",
    "sat f.cnf --proof out/a",
    "split g.clq --parts 2 -o out/split",
    "join done --proof out/a",
    "man -o out",
];

/// Every file and folder below `folder`, with its content.
fn contents(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut found = BTreeMap::new();
    for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            found.extend(
                contents(&entry.path()).into_iter().map(|(inner, bytes)| (format!("{name}/{inner}"), bytes)),
            );
        }
        found.insert(name, std::fs::read(entry.path()).unwrap_or_default());
    }
    found
}

fn with_inputs() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("f.cnf", include_bytes!("../../instances/pigeons-5.cnf"));
    for command in [
        "generate random 120 0.7 -o g.clq",
        "solve g.clq --proof p.cqp --compact",
        "split g.clq --parts 1 -o done",
        "work done --part 1",
    ] {
        scratch.ok(command);
    }
    std::fs::create_dir(scratch.path("tmp")).unwrap();
    scratch
}

fn reset(scratch: &Scratch) {
    _ = std::fs::remove_dir_all(scratch.path("out"));
    std::fs::create_dir(scratch.path("out")).unwrap();
    scratch.write("out/a", EARLIER);
    scratch.write("out/b", EARLIER);
}

#[test]
fn signals_and_failed_writes_leave_the_earlier_output_or_a_whole_one() {
    let (scratch, mut rng) = (with_inputs(), Xoshiro256PlusPlus::seed_from_u64(0));
    let mut failures = 0;
    for command in COMMANDS {
        let start = || scratch.command(command).env("TMPDIR", scratch.path("tmp")).spawn().unwrap();
        reset(&scratch);
        let began = Instant::now();
        let success = Ran::of(start().wait_with_output().unwrap()).code;
        let (duration, whole) = (began.elapsed(), contents(&scratch.path("out")));
        let blocks = whole.values().map(Vec::len).max().unwrap() / 512 + 2;
        for round in 0..16 {
            reset(&scratch);
            let ran = if round % 2 == 0 {
                let child = start();
                std::thread::sleep(duration.mul_f64(rng.random()));
                signal(&child, ["INT", "TERM", "HUP"][round % 3]);
                Ran::of(child.wait_with_output().unwrap())
            } else {
                scratch.shell(&format!(
                    "ulimit -f {}; TMPDIR=tmp exec \"$0\" {command}",
                    rng.random_range(0..blocks)
                ))
            };
            let found = contents(&scratch.path("out"));
            assert!(scratch.list("tmp").is_empty(), "{command}");
            if command.starts_with("solve") && ran.code != 2 && found["a"] != EARLIER {
                // A signal leaves a proof of other bounds.
                scratch.ok("verify g.clq out/a");
                assert_eq!(found.len(), 2);
            } else if ran.code == success {
                assert!(found == whole, "{command}: {}", ran.err);
            } else {
                failures += 1;
                for (name, bytes) in &found {
                    assert!(
                        bytes == EARLIER || whole.get(name) == Some(bytes),
                        "{command}: {name}: {}",
                        ran.err
                    );
                }
                assert!(!found.contains_key("split") || found == whole, "{command}: {:?}", found.keys());
            }
        }
    }
    assert!(failures > 40, "{failures}");
}

#[test]
fn a_disturbed_part_leaves_whole_fragments_only() {
    let (scratch, mut rng) = (with_inputs(), Xoshiro256PlusPlus::seed_from_u64(1));
    for round in 0..12 {
        let folder = format!("split{round}");
        scratch.ok(&format!("split g.clq --parts 1 -o {folder}"));
        if round % 2 == 0 {
            let child = scratch.command(&format!("work {folder} --part 1")).spawn().unwrap();
            std::thread::sleep(std::time::Duration::from_micros(rng.random_range(0..10_000)));
            signal(&child, "TERM");
            child.wait_with_output().unwrap();
        } else {
            scratch
                .shell(&format!("ulimit -f {}; exec \"$0\" work {folder} --part 1", rng.random_range(0..40)));
        }
        assert!(!contents(&scratch.path(&folder)).keys().any(|name| name.contains("/.")));
        assert_eq!(scratch.ok(&format!("work {folder} --part 1")).err, "");
        scratch.ok(&format!("join {folder} --check"));
    }
}

#[test]
fn what_a_killed_split_leaves_does_not_block_the_next() {
    let scratch = with_inputs();
    std::fs::create_dir_all(scratch.path("s/.split-abc")).unwrap();
    scratch.write("s/.split-abc/manifest.json", "");
    scratch.write("s/slurm.sh", "");
    scratch.write("s/notes.txt", "");
    scratch.run("split g.clq --parts 1 -o s").exits(2).says("not empty");
    std::fs::remove_file(scratch.path("s/notes.txt")).unwrap();
    scratch.ok("split g.clq --parts 1 -o s");
    assert_eq!(scratch.list("s"), scratch.list("done"));
}

#[test]
fn a_link_is_written_through_and_a_read_only_file_is_refused() {
    let scratch = with_inputs();
    symlink("tmp/target", scratch.path("link")).unwrap();
    scratch.ok("convert g.clq -o link");
    assert!(scratch.path("link").is_symlink() && scratch.read("tmp/target") == scratch.read("g.clq"));
    symlink("loop", scratch.path("loop")).unwrap();
    scratch.run("convert g.clq -o loop").exits(2).says("symbolic links");
    scratch.write("kept", EARLIER);
    std::fs::set_permissions(scratch.path("kept"), PermissionsExt::from_mode(0o444)).unwrap();
    scratch.run("convert g.clq -o kept").exits(2).says("read-only");
    assert_eq!(scratch.read("kept"), EARLIER);
}

#[test]
fn escape_codes_stay_text() {
    let scratch = Scratch::new();
    scratch.write("\x1b[2J.csv", "a\x1b[31m,b\u{9b}0m\n");
    scratch.write("g.graphml", "<graphml><a\x1b[2J></b></graphml>");
    for command in [
        "solve \x1b[2J.csv",
        "solve \x1b[2J.csv --json",
        "convert \x1b[2J.csv",
        "solve \x1b[2J",
        "solve g.graphml",
        "\x1b[2J",
    ] {
        let ran = Ran::of(scratch.command(command).output().unwrap());
        let all = [ran.out, ran.err].concat();
        assert!(!all.contains(['\x1b', '\u{9b}']) && all.contains("\\u"), "{all}");
    }
}
