//! Weights as people have them: decimal, negative, huge, in a second file or under another name.

use serde_json::json;

use crate::command::Scratch;

fn triangle_with_tail(weights: [&str; 4]) -> String {
    let lines: String = (1..).zip(weights).map(|(v, weight)| format!("n {v} {weight}\n")).collect();
    format!("p edge 4 4\n{lines}e 1 2\ne 2 3\ne 1 3\ne 3 4\n")
}

#[test]
fn decimal_weights_are_exact_and_reported_in_the_files_units() {
    let scratch = Scratch::new();
    scratch.write("g.clq", triangle_with_tail(["0.1", "0.2", "1e-3", "0.25"]));
    scratch.ok("solve g.clq --weighted --proof p.pbp --json").says("\"weight\":0.301,\"upper_bound\":0.301");
    scratch.both_accept("g.clq --weighted", "p.pbp").says("weight is 0.301");
    scratch.ok("encode g.clq --weighted").says("times 10^3").says("min: 100 ~x1 200 ~x2 1 ~x3 250 ~x4 ;");
    scratch.ok("solve g.clq --weighted --at-least 0.301 --check").says("found");
    scratch.ok("solve g.clq --weighted --at-least 0.3011 --check").says("infeasible");
    scratch.ok("split g.clq --weighted --parts 1 -o split");
    scratch.ok("work split --part 1");
    scratch.ok("join split --check").says("weight: 0.301");
}

#[test]
fn negative_weights_are_left_out_of_a_clique_and_count_in_a_cover() {
    let scratch = Scratch::new();
    scratch.write("g.clq", triangle_with_tail(["-2", "3", "4", "-9"]));
    assert_eq!(scratch.ok("solve g.clq --weighted --check --json").json()["clique"], json!([2, 3]));
    scratch
        .ok("solve g.clq --weighted --complement --check")
        .says("independent set: 3\n")
        .says("cover weight: -8");
    scratch.ok("convert g.clq --weighted").says("n 4 -9");
}

#[test]
fn weights_that_do_not_fit_are_rounded_only_by_choice() {
    let scratch = Scratch::new();
    scratch.write("g.clq", triangle_with_tail(["7e+20", "0.5", "170", "1"]));
    scratch.ok("solve g.clq").says("size: 3");
    scratch.run("solve g.clq --weighted").exits(2).says("`--round-weights=-2`");
    scratch
        .ok("solve g.clq --round-weights -2 --check")
        .says("weight: 700000000000000000200")
        .says("rounded");
}

#[test]
fn a_fault_in_the_weights_counts_only_if_they_are_used() {
    let scratch = Scratch::new();
    scratch.write("g.clq", triangle_with_tail(["1", "heavy", "1", "1"]));
    scratch.ok("solve g.clq").says("ignored without --weighted");
    scratch.run("solve g.clq --weighted").exits(2).says("g.clq:3: a weight must be a number");
    scratch.write("g.graph", "3 1 10\n5 2\n6 1\n");
    scratch.run("solve g.graph --weighted").exits(2).says("2 of 3 vertices");
}

#[test]
fn weights_come_from_a_second_file_or_a_named_attribute() {
    let scratch = Scratch::new();
    scratch.write("g.txt", "a b\nb c\n");
    scratch.write("w.csv", "name;age;score\nc;30;2,5\nb;40;1\na;50;1\nd;60;3\n");
    scratch.ok("solve g.txt --weights w.csv --weight-attribute score").says("weight: 3.5").says("added: 1");
    scratch.run("solve g.txt --weights w.csv").exits(2).says("--weight-attribute");
    scratch.run("solve g.txt --weights w.csv --proof w.csv").exits(2).says("also an input");
    scratch.write("w.csv", ",id,name,weight,team\n2,1,c,5,x\n0,2,a,1,x\n1,3,b,1,y\n");
    scratch.ok("solve g.txt --weights w.csv").says("clique: b c");
    scratch.write("w.txt", "a 1\nb 2\n");
    scratch.run("solve g.txt --weights w.txt").exits(2).says("w.txt: the vertex c has no weight");
    scratch.write("g.dot", "graph { node [score=2]; a -- b; b [score=5] }");
    scratch.ok("solve g.dot --weight-attribute score").says("weight: 7");
    scratch.run("solve g.dot --weight-attribute size").exits(2).says("no vertex has the attribute `size`");
}

#[test]
fn veripb_accepts_weights_at_the_edge_of_a_signed_word() {
    let scratch = Scratch::new();
    for seed in 0..12 {
        let graph = scratch.ok(&format!("generate random 14 0.35 --seed {seed}")).out;
        let weight =
            |v: u64| if (v + seed).is_multiple_of(3) { i64::MAX as u64 - v % 2 } else { i64::MAX as u64 };
        scratch.write("g.clq", (1..=14).fold(graph, |text, v| format!("{text}n {v} {}\n", weight(v))));
        scratch.ok("solve g.clq --weighted --complement --proof p.pbp");
        assert!(!String::from_utf8(scratch.read("p.pbp")).unwrap().contains(">= 0 : subproof"));
        scratch.both_accept("g.clq --weighted --complement", "p.pbp");
    }
}

/// Their lists are long enough to be searched through a set, which must follow the edges that folds add.
#[test]
fn hubs_are_solved_and_checked_whether_or_not_they_are_adjacent() {
    let scratch = Scratch::new();
    let leaves: String = (3..=600).map(|v| format!("e 1 {v}\ne 2 {v}\n")).collect();
    for (hubs, best) in [("e 1 2\n", 1001), ("", 2001)] {
        scratch.write("g.clq", format!("p edge 600\nn 1 1000\nn 2 1001\n{leaves}{hubs}"));
        assert_eq!(scratch.ok("solve g.clq --weighted --complement --check --json").json()["weight"], best);
    }
}
