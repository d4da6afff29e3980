//! `count`, `enumerate --size`, and their proofs.

use serde_json::json;

use crate::command::Scratch;

fn paw() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("g.csv", "source,target\na,b\na,c\nb,c\nc,d\n");
    scratch
}

#[test]
fn the_counts_are_by_size() {
    let scratch = paw();
    scratch
        .ok("count g.csv --check")
        .says("count by size: 1:4 2:4 3:1\n")
        .says("s VERIFIED COUNT OF 9 CLIQUES\n");
    for (options, counts) in [
        ("", json!({"1": 4, "2": 4, "3": 1})),
        ("--size 2", json!({"2": 4})),
        ("--size 9", json!({})),
        ("--complement", json!({"1": 4, "2": 2})),
        ("--containing d --check", json!({"1": 1, "2": 1})),
    ] {
        let summary = scratch.ok(&format!("count g.csv --json {options}")).json();
        assert_eq!((&summary["status"], &summary["count_by_size"]), (&json!("complete"), &counts));
        assert_eq!(summary["verified"], options.contains("--check"));
    }
    scratch.run("count g.csv --size 0").exits(2).says("--size");
}

#[test]
fn json_has_every_digit() {
    let scratch = Scratch::new();
    scratch.write("g.clq", "p edge 100 0\n");
    scratch.ok("count g.clq --complement --json").says("\"50\":100891344545564193334812497256,");
    scratch.run("enumerate g.clq --complement --size 50 --count").exits(2).says("use `count`");
}

#[test]
fn a_stored_count_holds_for_its_question_and_has_no_text() {
    let scratch = paw();
    scratch.ok("count g.csv --size 2 --proof p --compact");
    for options in ["", "--size 2", "--enumerate --size 2"] {
        scratch.ok(&format!("verify g.csv p {options}")).says("s VERIFIED COUNT OF 4 CLIQUES OF SIZE 2");
    }
    assert_eq!(scratch.ok("verify g.csv p --json").json()["count_by_size"], json!({"2": 4}));
    for options in
        ["--size 3", "--count", "--enumerate", "--at-least 2", "--complement", "--size 2 --containing a"]
    {
        scratch.run(&format!("verify g.csv p {options}")).exits(1);
    }
    for command in ["expand g.csv p", "verify g.csv p --no-shortcuts", "count g.csv --proof p"] {
        scratch.run(command).exits(2).says("VeriPB cannot state a count");
    }
    let list = scratch.ok("enumerate g.csv --size 2").says("count: 4").out;
    assert_eq!(scratch.ok("verify g.csv p --size 2 --list").out, list);
    let mut lines: Vec<&str> = list.lines().collect();
    lines.sort_unstable();
    assert_eq!(lines, ["a b", "a c", "b c", "c d"]);
    scratch.ok("solve g.csv --proof p --compact");
    scratch.run("verify g.csv p --count").exits(1).says("no count");
}

#[cfg(unix)]
#[test]
fn an_endless_count_ends_with_lower_bounds() {
    let scratch = Scratch::new();
    scratch.ok("generate random 400 0.8 -o g.clq");
    let ran =
        scratch.run("count g.clq --check --time-limit 0.5 --proof p --compact").exits(3).says("AT LEAST");
    scratch.ok("verify g.clq p").says(ran.out.lines().last().unwrap());
    let ran = scratch.shell("\"$0\" enumerate g.clq --size 9 | head -n 2");
    assert!(ran.out.lines().count() == 2 && ran.err.is_empty(), "{}", ran.err);
}
