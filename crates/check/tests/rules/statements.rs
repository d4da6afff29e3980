//! Frames, and the top level of a search.

use crate::builder::{PATH, PENTAGON, Question, conflicts, expect, graph, proof, run};

const HOLDS: Result<&str, &str> = Ok("0..9");
const UNPROVEN: Result<&str, &str> = Err("upper bound has not been proven");
const NO_CONSEQUENCE: Result<&str, &str> = Err("does not follow");

#[test]
fn frames_and_fields() {
    let (path, whole) = (graph(3, PATH), proof("end 0 3"));
    path.cases(
        "$",
        &[
            ("splice; end 0 3", Ok("0..3")),
            ("splice", Err("cut short before its conclusion")),
            ("end 0 3; splice", Err("follows the end of the proof")),
            ("end 0 3 0", Err("1 bytes follow")),
            ("end 0", Err("ends before its last field")),
            ("statement 10", Err("no statement of kind 10")),
            ("splice; solution []", Err("cannot stand here")),
            ("clique [3]", Err("out of range")),
            ("peeling [0 0 0 0]", Err("names 4 vertices of 3")),
            ("join 1 [] [] 2 0", Err("no claim of kind 2")),
            ("keep 18446744073709551616 1", Err("more than 64 bits")),
            ("floor 85070591730234615865843651857942052864", Err("more than 126 bits")),
        ],
    );
    for (at, reason) in [(0, "signature"), (8, "version 18"), (12, "no frame of kind 20"), (14, "checksum")] {
        let mut damaged = whole.clone();
        damaged[at] ^= 16;
        expect(&run(&path, Question::Maximum, &damaged), Err(reason), "a changed byte");
    }
    expect(&run(&path, Question::Maximum, &whole[..whole.len() - 1]), Err("inside a frame"), "a cut proof");
    for (size, id) in [(254, "253/1"), (255, "254/2")] {
        graph(size, "").cases("clique [$]; end 1 255", &[(id, Ok("1..255"))]);
    }
}

#[test]
fn clique_floor_and_end() {
    graph(3, PATH).cases(
        "$",
        &[
            ("clique [0 1]; peeling [0]; end 2 2", Ok("2..2")),
            ("clique [0 1]; clique [2]; end 2 3", Ok("2..3")),
            ("clique [0 2]; end 0 3", Err("no clique")),
            ("clique [0 0]; end 0 3", Err("no clique")),
            ("clique [0 1]; end 3 3", Err("no clique of the lower bound")),
            ("floor 2; end 2 3", Err("no clique of the lower bound")),
            ("floor 2; floor 0; clique [0]; peeling [0]; end 1 2", Ok("1..2")),
            ("floor 2; end 0 2", UNPROVEN),
            ("floor 2; peeling [0]; end 0 1", UNPROVEN),
        ],
    );
    graph(3, PATH).weighing(&[2, 3, 1]).cases(
        "clique [0 1]; $",
        &[("end 5 6", Ok("5..6")), ("end 5 5", UNPROVEN), ("peeling [2]; end 5 5", Ok("5..5"))],
    );
    let decision = [("end 0 2", Ok("0..2")), ("end 0 1", UNPROVEN)];
    graph(3, PATH).cases_of(Question::AtLeast(3), "peeling [0]; $", &decision);
}

#[test]
fn peeling() {
    let template = "floor 2; peeling [$]; end 0 2";
    graph(3, PATH).cases(template, &[("0 1", Ok("0..2")), ("0 0", Ok("0..2")), ("1 0", Err("neighbours weigh 3"))]);
    graph(3, PATH).weighing(&[2, 1, 1]).cases(template, &[("0", Err("neighbours weigh 3"))]);
}

#[test]
fn order_and_domination() {
    graph(3, PATH).cases(
        "$; end 0 9",
        &[
            ("order [2 0] 3", HOLDS),
            ("order [2 0] 4", Err("too many leaders")),
            ("order [2 2] 0", Err("a vertex twice")),
            ("order [2] 0; order [0] 0", Err("an order already")),
            ("splice; order [0] 0", Err("or a splice")),
            ("order [2 0] 0; domination 0 [2] 0", HOLDS),
            ("order [1] 0; domination 1 [0 2] 1", HOLDS),
            ("domination 0 [2] 0", Err("need an order")),
            ("order [0 2] 0; domination 0 [2] 0", Err("does not outrank")),
            ("order [] 0; domination 0 [2] 0", Err("does not outrank")),
            ("order [0] 0; domination 0 [2 1] 0", Err("lacks a neighbour")),
            ("order [0] 0; floor 2; peeling [2]; domination 0 [1] 0", HOLDS),
        ],
    );
    graph(3, PATH).weighing(&[1, 1, 2]).cases(
        "$; end 0 9",
        &[("order [2] 0; domination 2 [0] 0", HOLDS), ("order [0] 0; domination 0 [2] 0", Err("is lighter"))],
    );
}

#[test]
fn symmetry() {
    let (pentagon, not_greater) = (graph(5, PENTAGON), Err("not shown to be greater"));
    let mirror = "$ [1 0 0 1 2 4 4 2]; end 0 9";
    pentagon.cases(
        mirror,
        &[
            ("order [1] 0; symmetry 1 0 [1]", HOLDS),
            ("symmetry 1 0 [1]", Err("need an order")),
            ("order [] 0; symmetry 1 0 [0 1 2 4]", not_greater),
            ("order [1] 0; symmetry 1 0 []", not_greater),
            ("order [1 2] 0; symmetry 1 0 [1]", not_greater),
            ("order [1 2 3] 0; symmetry 1 0 [1 2]", HOLDS),
        ],
    );
    pentagon.weighing(&[2, 1, 1, 1, 1]).cases(mirror, &[("order [1] 0; symmetry 1 0 [1]", Err("a lighter one"))]);
    pentagon.cases(
        "order [1] 0; symmetry 1 0 $; end 0 9",
        &[
            ("[1 4] [1 0 0 1]", HOLDS),
            ("[1] [1 0 0 1]", Err("an edge is mapped")),
            ("[1 4] [1 0]", Err("no permutation")),
            ("[1 4] [1 0 0 1 1 0]", Err("no permutation")),
            ("[1 4] [1 0 0 1]; join 2 [0] [1 4] 0 [2]", HOLDS),
            ("[1 4] [1 0 0 1]; join 2 [0] [1] 0 [2]", NO_CONSEQUENCE),
        ],
    );
}

/// On four vertices, the first lemma forbids 0 with 1, the second 0 without 1, and the third has a target.
const LEMMAS: &str = "floor 4; tree 1 [0 1] [] 0 [] leave counting; tree 2 [0] [1] 0 [] leave counting;
    tree 3 [0] [3] 1 [1] [] leave counting; $; end 0 9";

#[test]
fn join_and_keep() {
    conflicts(4, "").cases(
        LEMMAS,
        &[
            ("join 4 [1 0] [] 0 [2]", HOLDS),
            ("join 4 [0] [] 0 [2]", NO_CONSEQUENCE),
            ("join 4 [0] [] 1 [1] [2]", HOLDS),
            ("join 4 [0] [] 1 [1 2] [2]", NO_CONSEQUENCE),
            ("join 4 [] [] 1 [0] [2]", NO_CONSEQUENCE),
            ("join 4 [0] [3] 1 [1] [6]", HOLDS),
            ("join 4 [0] [] 1 [1] [6]", NO_CONSEQUENCE),
            ("join 4 [] [3] 1 [0] [6]", NO_CONSEQUENCE),
            ("join 4 [0] [] 0 [2 4]", HOLDS),
            ("join 4 [0] [] 0 [4 2]", NO_CONSEQUENCE),
            ("join 4 [0] [0] 0 []", HOLDS),
            ("join 4 [0] [0] 0 [10]", Err("no lemma 5")),
            ("join 4 [0] [] 0 [2 5]; join 5 [0 1] [] 0 [2]", HOLDS),
            ("join 4 [0] [] 0 [3 4]; join 5 [0 1] [] 0 [2]", Err("no lemma 1")),
            ("join 1 [2] [2] 0 []; join 4 [0 1] [] 0 [2]", NO_CONSEQUENCE),
            ("join 4 [0] [] 0 [2 4]; join 5 [] [] 1 [0] []", HOLDS),
            ("join 5 [] [] 1 [0] []", NO_CONSEQUENCE),
            ("splice; keep 1 7; join 4 [0 1] [] 0 [14]", HOLDS),
            ("keep 1 7; join 4 [0 1] [] 0 [2]", Err("no lemma 1")),
            ("keep 5 7", Err("no lemma 5")),
        ],
    );
    graph(3, PATH).cases("join 1 [$] [] 0 []; end 0 9", &[("0 2", HOLDS), ("0 1", NO_CONSEQUENCE)]);
}

#[test]
fn receipts() {
    conflicts(4, "").cases(
        LEMMAS,
        &[
            ("receipt 0/8 4 1 [0 1 2] [] 0", HOLDS),
            ("receipt 1/8 4 1 [0 1 2] [] 0", Err("another graph")),
            ("receipt 0/8 3 1 [0 1 2] [] 0", Err("than the receipt says")),
            ("receipt 0/8 4 1 [0 2] [] 0", NO_CONSEQUENCE),
            ("receipt 0/8 4 5 [0 1 2] [] 0", Err("no lemma 5")),
            ("receipt 0/8 4 1 [0 1 2] [] 0; join 4 [0 1] [] 0 [2]", NO_CONSEQUENCE),
        ],
    );
    graph(5, PENTAGON).cases_of(
        Question::Trusting,
        "floor 2; receipt $ 1 [] [] 0; end 0 2",
        &[("0/8 2", Ok("0..2 on 1")), ("1/8 2", Err("another graph")), ("0/8 3", Err("than is known"))],
    );
}
