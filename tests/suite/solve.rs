//! `solve`, `verify`, `encode`, `generate` and `crosscheck` from the command line.

use serde_json::json;

use crate::command::Scratch;

const FIVE_CYCLE: &str = "p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n";

fn with_graph(family: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.ok(&format!("generate {family} -o g.clq"));
    scratch
}

#[test]
fn a_graph_is_solved_proven_and_checked() {
    let scratch = with_graph("planted 150 0.6 22 --seed 4");
    let report = scratch.ok("solve g.clq --proof p.pbp --check --json").json();
    for (key, value) in [
        ("status", json!("optimal")),
        ("size", json!(22)),
        ("upper_bound", json!(22)),
        ("verified", json!(true)),
    ] {
        assert_eq!(report[key], value);
    }
    assert!(
        report["clique"].as_array().unwrap().len() == 22
            && report["nodes"].is_u64()
            && report["dominations"].is_u64()
    );
    scratch
        .both_accept("g.clq", "p.pbp")
        .says("s VERIFIED BOUNDS 128 <= obj <= 128\nc the maximum clique size is 22");
    assert_eq!(scratch.ok("verify g.clq p.pbp --json").json()["size"], 22);
    assert_eq!(scratch.ok("solve g.clq --json").json()["verified"], false);
}

#[test]
fn families_have_their_known_optima() {
    for (family, size) in [("keller 4", 11), ("hamming 8 4", 16), ("johnson 8 4 4", 14), ("c-fat 200 2", 24)]
    {
        assert_eq!(with_graph(family).ok("solve g.clq --check --json").json()["size"], size);
    }
}

#[test]
fn domination_makes_powers_of_c_fat_graphs_easy() {
    for (c, power, size) in [(10, 2, 189), (5, 4, 159)] {
        let report = with_graph(&format!("c-fat 500 {c}"))
            .ok(&format!("solve g.clq --power {power} --check --json"))
            .json();
        assert!(report["size"] == size && report["nodes"].as_u64() < Some(1000), "{report}");
    }
}

#[test]
fn one_thread_writes_the_same_proof_every_time() {
    let scratch = with_graph("random 170 0.7");
    let [first, second] =
        [(); 2].map(|()| scratch.ok("solve g.clq --threads 1 --proof -").says("size: ").out);
    assert!(first == second && first.len() > 200_000);
    scratch.pipe("verify g.clq -", first.as_bytes()).exits(0);
    scratch.write("p.pbp", first);
    scratch.both_accept("g.clq", "p.pbp");
}

#[test]
fn proofs_are_compressed_by_extension_and_a_cut_one_is_rejected() {
    let scratch = with_graph("random 90 0.7");
    for (name, magic) in [("p.pbp", b'p'), ("p.pbp.gz", 0x1f), ("p.pbp.zst", 0x28)] {
        scratch.ok(&format!("solve g.clq --proof {name}"));
        scratch.ok(&format!("verify g.clq {name}"));
        let proof = scratch.read(name);
        assert_eq!(proof[0], magic);
        for length in [0, proof.len() / 2, proof.len() - 3] {
            scratch.write(name, &proof[..length]);
            scratch.run(&format!("verify g.clq {name}")).exits(1).says("s NOT VERIFIED");
        }
    }
}

#[test]
fn a_sparse_graph_needs_no_matrix_and_has_no_model_unless_forced() {
    let scratch = with_graph("power-law 60000 400000");
    let size = scratch.ok("solve g.clq --proof p.pbp --threads 2 --json").json()["size"].clone();
    assert_eq!(scratch.ok("verify g.clq p.pbp --json").json()["upper_bound"], size);
    scratch.run("encode g.clq -o m.opb").exits(2).says("GB").says("--force");
    assert_eq!(scratch.list("."), ["g.clq", "p.pbp"]);
}

#[test]
fn the_variants_are_solved_and_verified() {
    let scratch = Scratch::new();
    scratch.write("g.clq", format!("{FIVE_CYCLE}n 1 18446744073709551615\nn 2 18446744073709551615\n"));
    scratch.ok("solve g.clq").says("ignored without --weighted").says("size: 2");
    scratch.ok("solve g.clq --weighted --proof p.pbp --json").says("\"weight\":36893488147419103230");
    scratch.both_accept("g.clq --weighted", "p.pbp").says("weight is 36893488147419103230");
    assert_eq!(scratch.ok("solve g.clq --complement --proof p.pbp --json").json()["vertex_cover_size"], 3);
    scratch.both_accept("g.clq --complement", "p.pbp");
    for (wanted, status, verdict) in
        [(2, "found", "s VERIFIED SATISFIABLE"), (3, "infeasible", "there is no clique of size 3")]
    {
        assert_eq!(
            scratch.ok(&format!("solve g.clq --at-least {wanted} --proof p.pbp --json")).json()["status"],
            status
        );
        scratch.both_accept(&format!("g.clq --at-least {wanted}"), "p.pbp").says(verdict);
    }
    scratch.run("verify g.clq p.pbp --at-least 2").exits(1);
    scratch.run("verify g.clq p.pbp").exits(1).says("same options");
}

#[test]
fn verify_explains_itself() {
    let scratch = Scratch::new();
    scratch.write("g.clq", FIVE_CYCLE);
    let proof = |steps: &str| {
        format!(
            "pseudo-Boolean proof version 3.0\n{steps}\noutput NONE;\nconclusion NONE;\nend pseudo-Boolean proof;\n"
        )
    };
    scratch.write("p.pbp", proof("pol 1 2 +;"));
    scratch
        .ok("verify g.clq p.pbp --trace")
        .says("c line 2, pol: 6: 2 ~x1 1 ~x3 1 ~x4 >= 2")
        .says("proves nothing about the graph");
    scratch.write("p.pbp", proof("rup 1 x1 >= 1;"));
    let rejected = scratch
        .run("verify g.clq p.pbp --json")
        .exits(1)
        .says("p.pbp:2: rule `rup`: `1 x1 >= 1` does not follow");
    assert_eq!((&rejected.json()["verified"], &rejected.json()["line"]), (&json!(false), &json!(2)));
    scratch.run("verify g.clq absent.pbp").exits(2).says("absent.pbp");
    scratch.write("f.cnf", "p cnf 1 1\n2 0\n");
    scratch.run("verify f.cnf p.pbp").exits(2).says("f.cnf:2: literal 2 is out of range");
}

#[test]
fn an_output_that_is_the_input_is_refused() {
    let scratch = Scratch::new();
    scratch.write("g.clq", FIVE_CYCLE);
    std::fs::hard_link(scratch.path("g.clq"), scratch.path("same.clq")).unwrap();
    for command in [
        "solve g.clq --proof ./g.clq",
        "solve g.clq --proof same.clq",
        "encode g.clq -o g.clq",
        "convert g.clq -o g.clq",
    ] {
        scratch.run(command).exits(2).says("is also an input");
    }
    assert_eq!(scratch.read("g.clq"), FIVE_CYCLE.as_bytes());
}

#[test]
fn bad_usage_and_bad_input_exit_with_2() {
    let scratch = Scratch::new();
    scratch.write("g.clq", "p edge 2 1\ne 1 3\n");
    scratch.run("solve g.clq").exits(2).says("g.clq:2: vertex 3 is out of range");
    for command in [
        "solve absent.clq",
        "solve g.clq --power 0",
        "solve g.clq --time-limit nan",
        "generate random 5 2",
        "verify - -",
    ] {
        scratch.run(command).exits(2);
    }
}

#[test]
fn crosscheck_reports_its_dominations() {
    let report = Scratch::new().ok("crosscheck --count 150 --seed 7").says("150 graphs agree");
    assert!(!report.out.contains(" 0 dominations"));
}

#[test]
fn completions_and_man_pages_cover_the_subcommands() {
    let scratch = Scratch::new();
    scratch.ok("completions bash").says("--time-limit");
    scratch.ok("man").says(".TH certiclique");
    scratch.ok("man -o pages");
    assert!(scratch.list("pages").contains(&"certiclique-solve.1".into()));
}

#[test]
fn a_proof_has_an_order_only_if_it_uses_one() {
    let (scratch, mut seen) = (Scratch::new(), [0, 0]);
    for seed in 0..30 {
        scratch.ok(&format!(
            "generate {} --seed {seed} -o g.clq",
            ["twins 30 0.6", "random 25 0.3", "random 90 0.6"][seed % 3]
        ));
        let proof = scratch.ok("solve g.clq --threads 1 --proof -").out;
        assert_eq!(proof.contains("def_order"), proof.contains("dom "));
        seen[usize::from(proof.contains("def_order"))] += 1;
    }
    assert!(seen[0] > 0 && seen[1] > 0);
}

#[test]
fn a_weighted_lower_bound_is_judged_alike_on_a_graph_and_its_model() {
    let scratch = Scratch::new();
    scratch.write("g.clq", "p edge 2 0\nn 1 5\nn 2 5\n");
    scratch.ok("encode g.clq --weighted -o g.opb");
    for (bound, code) in [("5", 1), ("5 : 1", 1), ("1", 0), ("1 : 1", 0)] {
        let footer = format!("output NONE;\nconclusion BOUNDS {bound} INF;\nend pseudo-Boolean proof;\n");
        scratch.write("p.pbp", format!("pseudo-Boolean proof version 3.0\n{footer}"));
        scratch.run("verify g.clq p.pbp --weighted").exits(code);
        scratch.run("verify g.opb p.pbp").exits(code);
    }
}

#[test]
fn an_output_with_solutions_cut_off_is_equioptimal_only_below_them() {
    let scratch = Scratch::new();
    scratch.write("f.opb", "min: 1 x1 ;\n");
    for (step, claim) in [("solx ~x1;", " FOR obj < 0"), ("soli x1;", " FOR obj < 1"), ("sol x1;", "")] {
        let footer = "output EQUIOPTIMAL IMPLICIT; conclusion NONE; end pseudo-Boolean proof;\n";
        scratch.write("p.pbp", format!("pseudo-Boolean proof version 3.0\n{step} {footer}"));
        scratch.ok("verify f.opb p.pbp").says(&format!("s VERIFIED OUTPUT EQUIOPTIMAL{claim}\n"));
    }
}

#[test]
fn a_comment_cannot_stand_inside_a_constraint() {
    let error = certiclique::Formula::parse(b"1 x1 * 2 x2\n>= 1 ;\n", "f.opb", None).unwrap_err();
    assert!(error.line == Some(1) && error.cause.contains('*'), "{error}");
    let formula =
        certiclique::Formula::parse(b"* a\n1 x1 >= 1 ; * b\n1 x2 >= 1 ;* c", "f.opb", None).unwrap();
    assert_eq!(formula.constraint_count(), 2);
}

#[test]
fn a_cover_is_written_by_the_names_of_the_file() {
    let scratch = Scratch::new();
    let star = (0..6000).map(|leaf| format!("hub,leaf{leaf}\n"));
    scratch.write("g.csv", star.chain(["a,b c\nb c,d\n".into()]).collect::<String>());
    scratch.ok("solve g.csv --no-header --complement --check --cover g.vc").says("vertex cover size: 2");
    assert_eq!(scratch.read("g.vc"), b"s vc 6004 2\nhub\n\"b c\"\n");
    scratch.run("solve g.csv --cover g.vc").exits(2);
    scratch.run("solve g.csv --complement --cover g.csv").exits(2);
    scratch.ok("split g.csv --no-header --complement --parts 1 -o s");
    scratch.ok("work s --part 1");
    scratch.ok("join s --check --cover joined.vc");
    assert_eq!(scratch.read("joined.vc"), scratch.read("g.vc"));
}

/// A stored proof of the plain search opens for a graph whose complement is implicit.
#[test]
fn an_implicit_complement_is_checked_against_the_proof_of_a_plain_search() {
    let scratch = Scratch::new();
    scratch.write("g.clq", "p edge 5000 3\ne 1 2\ne 2 3\ne 1 3\n");
    for (form, without) in [("", "reductions"), ("--compact", "reductions"), ("", "twins")] {
        scratch.ok(&format!("solve g.clq --complement --without {without} --proof p {form}"));
        scratch.ok("verify g.clq p --complement").says("size is 4998");
    }
    scratch.both_accept("g.clq --complement", "p");
}

#[test]
fn an_upper_bound_is_verified_only_if_the_proof_shows_it() {
    let scratch = Scratch::new();
    scratch.ok("generate random 100 0.7 -o g.clq");
    for (options, expected) in [("", true), ("--at-least 5", false)] {
        let report = scratch.ok(&format!("solve g.clq {options} --check --json")).json();
        assert_eq!([&report["verified"], &report["upper_bound_verified"]], [true, expected]);
    }
    scratch.ok("solve g.clq --at-least 5 --check").says("(not verified)");
    assert_eq!(scratch.ok("solve g.clq --json").json()["upper_bound_verified"], false);
    for (option, expected) in [("--check", true), ("", false)] {
        let summary = scratch.run(&format!("enumerate g.clq --maximum --limit 1 --count --json {option}"));
        assert_eq!(summary.json()["maximum_verified"], expected);
    }
}
