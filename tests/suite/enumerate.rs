//! `enumerate`, and `verify` and `encode` with `--enumerate`.

use serde_json::json;

use crate::command::Scratch;

fn friends() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("g.csv", "source,target\nAda,Bo Li\nAda,\"Cy, Jr\"\nBo Li,\"Cy, Jr\"\n\"Cy, Jr\",Di\n");
    scratch
}

#[test]
fn cliques_are_printed_by_name_and_the_summary_apart() {
    let scratch = friends();
    let ran = scratch.ok("enumerate g.csv --check").says("s VERIFIED COMPLETE ENUMERATION OF 2 SOLUTIONS");
    assert_eq!(ran.out, "\"Cy, Jr\" Di\nAda \"Bo Li\" \"Cy, Jr\"\n");
    assert_eq!(scratch.ok("enumerate g.csv --maximum --json").json(), json!(["Ada", "Bo Li", "Cy, Jr"]));
    assert_eq!(scratch.ok("enumerate g.csv --containing Ada,Di").out, "");
    assert_eq!(scratch.ok("enumerate g.csv --complement --containing Ada").out, "Ada Di\n");
    scratch.run("enumerate g.csv --containing Eve").exits(2).says("no vertex `Eve`");
    let summary = scratch.ok("enumerate g.csv --count --check --json").json();
    assert_eq!(
        json!([summary["status"], summary["count"], summary["count_by_size"], summary["verified"]]),
        json!(["complete", 2, {"2": 1, "3": 1}, true])
    );
    assert_eq!(scratch.run("enumerate g.csv --count --limit 1 --json").exits(3).json()["status"], "partial");
}

#[test]
fn a_stored_proof_gives_its_cliques_back() {
    let scratch = friends();
    for (options, form) in
        [("", ""), ("", "--compact"), ("--at-least 3 --containing Ada", ""), ("--at-least 3", "--compact")]
    {
        let list = scratch.ok(&format!("enumerate g.csv {options} --proof p {form}")).out;
        assert_eq!(
            scratch.ok(&format!("verify g.csv p --enumerate --list {options}")).says("exactly").out,
            list
        );
        scratch.run(&format!("verify g.csv p {options}")).exits(if options.contains("Ada") { 2 } else { 1 });
        scratch.run("verify g.csv p --enumerate --containing Di").exits(1);
    }
    scratch.ok("expand g.csv p -o p.pbp");
    scratch.ok("encode g.csv --enumerate --at-least 3 -o g.opb");
    assert_eq!(scratch.ok("verify g.opb p.pbp --json").json()["count"], 1);
}

#[cfg(unix)]
#[test]
fn an_endless_list_ends_with_its_pipe_or_its_time() {
    let scratch = Scratch::new();
    scratch.ok("generate random 400 0.8 -o g.clq");
    for check in ["", "--check"] {
        let ran = scratch.shell(&format!("\"$0\" enumerate g.clq {check} | head -n 2"));
        assert!(ran.out.lines().count() == 2 && ran.err.is_empty(), "{}", ran.err);
    }
    scratch.run("enumerate g.clq --count --check --time-limit 0.2").exits(3);
}
