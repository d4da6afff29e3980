//! The Lean checker as a command. `formal/test` runs these, with its path in `CERTICLIQUE_FORMAL`.

use crate::command::{Ran, Scratch};

fn formal(scratch: &Scratch, arguments: &str) -> Ran {
    scratch.shell(&format!("\"$CERTICLIQUE_FORMAL\" {arguments}"))
}

#[test]
#[ignore = "it needs the Lean checker"]
fn each_kind_of_problem_gets_the_verdict_of_verify() {
    let scratch = Scratch::new();
    for (family, options) in [
        ("random 150 0.7", ""),
        ("random 300 0.3 --max-weight 50", "--weighted"),
        ("random 150 0.7", "--at-least 40"),
        ("random 150 0.7", "--at-least 10"),
        ("johnson 16 2 4", ""),
        ("random 200 0.02", "--power 3"),
        ("random 200 0.02", "--power 2 --complement"),
        ("power-law 40000 120000", ""),
        ("power-law 40000 80000", "--complement"),
        ("packing 200 60 --max-weight 30", "--complement --weighted"),
    ] {
        scratch.ok(&format!("generate {family} -o g.clq"));
        scratch.ok(&format!("solve g.clq {options} --threads 2 --proof p.cqp --compact"));
        let expected = scratch.ok(&format!("verify g.clq p.cqp {options}")).out;
        let found = formal(&scratch, &format!("g.clq - {options} < p.cqp")).exits(0).out;
        assert!(found.lines().count() == 2 && expected.starts_with(&found), "{family}: {found}");
    }
}

#[test]
#[ignore = "it needs the Lean checker"]
fn a_joined_proof_an_enumeration_and_a_count_hold() {
    let scratch = Scratch::new();
    scratch.ok("generate twins 110 0.6 -o g.clq");
    scratch.shell("\"$0\" split g.clq --parts 1 -o s && \"$0\" work s --part 1").exits(0);
    scratch.ok("join s --proof p.cqp --compact");
    formal(&scratch, "g.clq p.cqp").exits(0).says("maximum clique size is");
    let count = scratch.ok("enumerate g.clq --containing 3 --count --json --proof p.cqp --compact").json();
    formal(&scratch, "g.clq p.cqp --enumerate --containing 3")
        .exits(0)
        .says(&format!("exactly {} such", count["count"]));
    for (size, question) in [("", "--count"), ("--size 6", "--size 6"), ("--size 6", "")] {
        scratch.ok(&format!("count g.clq {size} --proof p.cqp --compact"));
        let found = formal(&scratch, &format!("g.clq p.cqp {question}")).exits(0).out;
        assert!(
            found.lines().count() == 2 && scratch.ok("verify g.clq p.cqp").out.starts_with(&found),
            "{found}"
        );
    }
}

#[test]
#[ignore = "it needs the Lean checker"]
fn a_false_proof_exits_with_1_and_bad_input_with_2() {
    let scratch = Scratch::new();
    scratch.ok("generate random 60 0.6 -o g.clq");
    scratch.ok("generate random 60 0.9 -o dense.clq");
    scratch.ok("solve g.clq --proof p.cqp --compact");
    let proof = scratch.read("p.cqp");
    scratch.write("short.cqp", &proof[..proof.len() - 1]);
    scratch.write("flipped.cqp", [&proof[..20], &[!proof[20]], &proof[21..]].concat());
    scratch.write("bad.clq", "p edge 3 1\ne 1 4\n");
    for (arguments, code, cause) in [
        ("dense.clq p.cqp", 1, "s NOT VERIFIED"),
        ("g.clq short.cqp", 1, "cut short"),
        ("g.clq flipped.cqp", 1, "checksum"),
        ("g.clq g.clq", 1, "no compact proof"),
        ("bad.clq p.cqp", 2, "line 2"),
        ("g.clq absent.cqp", 2, "absent.cqp"),
        ("g.clq p.cqp --power 0", 2, "--power"),
        ("g.clq", 2, "usage"),
    ] {
        formal(&scratch, arguments).exits(code).says(cause);
    }
}
