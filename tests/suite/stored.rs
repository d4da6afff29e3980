//! What users keep must go on opening: the proofs in `proofs/`, and a split folder of each version.

use std::path::Path;

use crate::command::Scratch;

fn copy(from: &Path, to: &Path) {
    if from.is_file() {
        std::fs::copy(from, to).unwrap();
        return;
    }
    std::fs::create_dir_all(to).unwrap();
    std::fs::read_dir(from)
        .unwrap()
        .map(Result::unwrap)
        .for_each(|entry| copy(&entry.path(), &to.join(entry.file_name())));
}

fn with_copies(folders: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::new();
    folders
        .iter()
        .for_each(|(from, to)| copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join(from), &scratch.path(to)));
    scratch
}

#[test]
fn the_example_proofs_hold() {
    let scratch =
        with_copies(&[("instances", "instances"), ("proofs", "proofs"), ("tests/suite/version-1", "old")]);
    let examples = [
        ("random-40.clq", "random-40.pbp", "size is 10"),
        ("twins-30.clq", "twins-30.pbp", "size is 6"),
        ("sparse-80.clq --complement", "sparse-80.pbp", "maximum clique size is"),
        ("weighted-30.wclq --weighted", "weighted-30.pbp", "weight is 95"),
        ("packing-100.clq --complement --weighted", "packing-100.pbp", "maximum clique weight is"),
    ];
    for (graph, proof, claim) in examples {
        scratch.both_accept(&format!("instances/{graph}"), &format!("proofs/{proof}")).says(claim);
        // Version 1 has no linear bounds.
        for (version, folder) in
            [(2, "proofs"), (1, "old")].into_iter().take(if graph.contains("packing") { 1 } else { 2 })
        {
            let compact = format!("{folder}/{}", proof.replace(".pbp", ".cqp"));
            assert_eq!(scratch.read(&compact)[8], version);
            scratch.ok(&format!("verify instances/{graph} {compact}")).says(claim);
            scratch.ok(&format!("expand instances/{graph} {compact} -o expanded.pbp"));
            scratch.both_accept(&format!("instances/{graph}"), "expanded.pbp").says(claim);
        }
    }
    assert_eq!(scratch.list("proofs").iter().filter(|name| name.ends_with(".pbp")).count(), examples.len());
    assert!(String::from_utf8_lossy(&scratch.read("proofs/twins-30.pbp")).contains("\ndom "));
}

#[test]
fn a_stored_enumeration_lists_its_cliques() {
    let scratch = with_copies(&[
        ("examples/woodland.csv", "woodland.csv"),
        ("tests/suite/woodland.cqp", "woodland.cqp"),
        ("tests/suite/version-1/woodland.cqp", "old.cqp"),
        ("tests/suite/woodland.pbp", "woodland.pbp"),
    ]);
    for proof in ["woodland.cqp", "old.cqp", "woodland.pbp"] {
        scratch.ok(&format!("verify woodland.csv {proof} --enumerate")).says("COMPLETE ENUMERATION OF 3");
        scratch.ok(&format!("verify woodland.csv {proof} --enumerate --list")).says("ash birch cedar elm");
    }
}

#[test]
fn stored_counts_hold() {
    let scratch = with_copies(&[("instances/random-40.clq", "g.clq"), ("tests/suite/counts", "counts")]);
    scratch.ok("verify g.clq counts/all.cqp --count").says("exactly: 1:40 2:540 3:3247 4:9680 5:15101");
    scratch.ok("verify g.clq counts/size-8.cqp --size 8").says("COUNT OF 1367 CLIQUES OF SIZE 8");
}

#[test]
fn a_stored_branching_holds() {
    let scratch = with_copies(&[
        ("tests/suite/version-1/branching.clq.gz", "g.clq.gz"),
        ("tests/suite/version-1/branching.cqp", "p.cqp"),
    ]);
    scratch.ok("verify g.clq.gz p.cqp --complement").says("size is 231");
    scratch.ok("expand g.clq.gz p.cqp --complement -o p.pbp");
    scratch.both_accept("g.clq.gz --complement", "p.pbp").says("size is 231");
}

/// It has every move of a relaxation.
#[test]
fn a_stored_proof_of_version_2_holds() {
    let scratch =
        with_copies(&[("tests/suite/cutting.clq.gz", "g.clq.gz"), ("tests/suite/cutting.cqp", "p.cqp")]);
    assert_eq!(scratch.read("p.cqp")[8], 2);
    scratch.ok("verify g.clq.gz p.cqp --complement --weighted").says("weight is 566");
    scratch.ok("expand g.clq.gz p.cqp --complement --weighted -o p.pbp");
    scratch.both_accept("g.clq.gz --complement --weighted", "p.pbp").says("weight is 566");
}

/// Part 1 of each folder is done, and part 2 is not.
#[test]
fn a_split_of_any_version_can_be_finished_and_joined() {
    for (version, options) in [(1, ""), (2, ""), (3, "--complement"), (4, "--complement --weighted")] {
        let scratch = with_copies(&[(&format!("tests/suite/split-v{version}"), "split")]);
        assert_eq!(
            scratch.run("join split --check --json").exits(3).json()["missing_parts"],
            serde_json::json!([2])
        );
        if version < 4 {
            scratch.run("work split --part 1 --check").exits(2).says("earlier release");
        } else {
            scratch.run("join split --check").exits(3).says("receipts: ");
        }
        scratch.ok("work split --part 1").says("0 solved");
        scratch.ok("work split --part 2");
        scratch.ok("join split --check --proof p.pbp").says("status: optimal");
        scratch.both_accept(&format!("split/graph.clq.zst {options}"), "p.pbp");
        scratch.ok("join split --proof p.cqp --compact");
        scratch.ok(&format!("verify split/graph.clq.zst p.cqp {options}"));
    }
}
