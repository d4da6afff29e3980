//! Trees: their heads, steps and bounds.

use crate::builder::{Input, PATH, PENTAGON, SQUARE, graph};

const HOLDS: Result<&str, &str> = Ok("0..9");
const TWO: Result<&str, &str> = Ok("0..2");
const THREE_FIT: Result<&str, &str> = Err("allows a clique of 3");
const OUT_OF_RANGE: Result<&str, &str> = Err("out of range");
const DEPENDENT: Result<&str, &str> = Err("two members of a class are adjacent");
const TAKEN: Result<&str, &str> = Err("a chain has a class twice");

/// The steps of a proof that there is no triangle.
const STEPS: &str = "floor 2; tree 1 [] [] 0 [] $; end 0 2";

/// A proof that no clique passes `floor`, by one bound in a numbering of all vertices.
fn one_bound(size: u32, floor: u32) -> String {
    let all: String = (0..size).map(|v| format!("{v} ")).collect();
    format!("floor {floor}; tree 1 [] [] 0 [] number [{all}] leave $; end 0 {floor}")
}

#[test]
fn heads() {
    graph(3, PATH).cases(
        "floor 2; tree 1 $; end 0 2",
        &[
            ("[0] [] 0 [] leave counting", TWO),
            ("[1] [] 0 [] leave counting", Err("left at the root weigh enough")),
            ("[1] [0] 0 [] leave counting", Err("upper bound has not been proven")),
            ("[] [] 1 [0] [] leaf 0 counting", TWO),
            ("[] [] 1 [0] [] number [1 0 2] leaf 1 counting", TWO),
            ("[] [] 1 [0 2] [] leaf 0 counting", Err("before x3 is refuted")),
            ("[] [] 1 [0] [] number [0 1 2] enter 2 leaf 0 counting leave counting", Err("before x1 is refuted")),
            ("[] [] 0 [] leaf 0 counting", Err("before its root is refuted")),
            ("[] [] 1 [0] [] leaf 0 counting enter 1 number [1 2]", Err("ends inside a node")),
            ("[] [] 1 [0] [] number [0 1 2] leaf 0 counting enter 1", Err("ends inside a node")),
            ("[0] [] 0 [] leave counting leave counting", Err("2 bytes follow")),
        ],
    );
}

#[test]
fn steps_in_the_inputs_numbering() {
    graph(3, PATH).cases(
        STEPS,
        &[
            ("leaf 0 counting leave counting", TWO),
            ("leaf 1 counting leave counting", Err("neighbours weigh 3")),
            ("leaf 0 colours [| 0 | 1] [] [] leave counting", Err("needs a numbering")),
            ("enter 1 number [0 1 2] leaf 0 counting leave counting leave counting", TWO),
            ("enter 0 leave counting leave counting", Err("needs one of its own")),
            ("enter 1 number [0 1 2] leave counting leave counting", THREE_FIT),
            ("7", Err("no step of kind 7")),
        ],
    );
    let gone = "floor 2; tree 1 [] [$] 1 [1] [] leaf 1 counting; end 0 9";
    graph(3, PATH).cases(gone, &[("1", HOLDS), ("", Err("neighbours weigh 3"))]);
}

#[test]
fn steps_in_a_numbering() {
    let nested = |depth| "number [0 1 2] ".repeat(depth) + "leaf 0 counting leave counting";
    graph(3, PATH).cases(
        STEPS,
        &[
            ("number [0 1 2] leaf 1 counting leave counting", THREE_FIT),
            ("number [0 1 2] enter 1 leaf 0 counting leave counting leave counting", TWO),
            ("number [0 1 2] enter 0 number [1] leave counting leave counting", TWO),
            ("number [0 2] leave colours [| 0 1] [] []", TWO),
            ("number [0] leave colours [| 0] [] []", THREE_FIT),
            ("number [0 1 2] number [0] leave counting", THREE_FIT),
            ("number [0 1] number [0] leave counting", THREE_FIT),
            ("number [0 0] leave counting", Err("a vertex twice")),
            ("number [0 1 2] number [0 0] leave counting", Err("a vertex twice")),
            ("number [0 1] leaf 2 counting", OUT_OF_RANGE),
            ("number [0 1 2] 7", Err("no step of kind 7")),
            ("number [0 1 2] leave 5", Err("no bound of kind 5")),
            (&nested(100), TWO),
            (&nested(101), Err("nested deeper")),
        ],
    );
}

#[test]
fn dominated() {
    let early = Err("has not just been refuted");
    let facts = "floor 9; order [0 1] 0; domination 0 [2] 0; domination 1 [3] 0";
    graph(4, SQUARE).cases(
        &format!("{facts}; tree 1 [] [] 1 [2] $; end 0 9"),
        &[
            ("[0 2 1 3] leaf 0 counting dominated 2 0", HOLDS),
            ("[1 3 0 2] leaf 0 counting dominated 2 0", Err("out of order")),
            ("[0 2 2 0] leaf 0 counting dominated 2 0", Err("has not been shown")),
            ("[1 3] leaf 0 counting dominated 2 0", Err("does not cite")),
            ("[0 2] dominated 2 0", early),
            ("[0 2] leaf 0 counting leaf 1 counting dominated 2 0", HOLDS),
            ("[0 2] number [2 0] leaf 1 counting dominated 0 0", HOLDS),
        ],
    );
    graph(4, SQUARE).cases(
        &format!("{facts}; tree 1 [] [] 1 [1] [0 2] enter 1 number [0 1 2 3] $; end 0 9"),
        &[
            ("leaf 0 counting dominated 2 0 leave counting", HOLDS),
            ("leaf 0 counting leaf 3 counting dominated 2 0 leave counting", early),
            ("leaf 0 counting leave counting dominated 2 0", early),
        ],
    );
}

#[test]
fn classes_and_moves() {
    graph(4, SQUARE).cases(
        &one_bound(4, 2),
        &[
            ("colours [| 0 2 | 1 3] [] []", TWO),
            ("colours [| 0 2 | 1] [] []", THREE_FIT),
            ("colours [| 0 2 | 1 3 |] [] []", THREE_FIT),
            ("colours [| 0 1 | 2 3] [] []", DEPENDENT),
            ("colours [| 0 2 0 | 1 3] [] []", DEPENDENT),
            ("colours [0 2 | 1 3] [] []", Err("must start with a mark")),
            ("colours [| 0 2 4 | 1 3] [] []", OUT_OF_RANGE),
            ("colours [| 0 | 1 3] [2 0] []", TWO),
            ("colours [| 0 2 | 1 3] [1 0] []", Err("allows a clique of 4")),
            ("colours [| 0 | 1 3] [2 2] []", OUT_OF_RANGE),
        ],
    );
    graph(4, SQUARE).cases(
        &one_bound(4, 9),
        &[
            ("colours [| | | |] [] []", HOLDS),
            ("colours [| | | | |] [] []", Err("more classes than there are vertices")),
            ("colours [] [] []", Err("ends before its last field")),
        ],
    );
}

#[test]
fn classes_in_numberings_of_each_width() {
    for (size, width) in [(128, 1), (254, 1), (255, 2), (510, 2), (511, 2)] {
        let ids = |from: u32| (from..size).map(|v| format!("{v}/{width} ")).collect::<String>();
        let (mark, last) = (format!("65535/{width}"), size - 1);
        let template = format!("floor 2; tree 1 [] [] 0 [] number [{}] leave colours [$] [] []; end 0 2", ids(0));
        Input { size, edges: vec![(0, last)], weights: None }.cases(
            &template,
            &[
                (&format!("{mark} {}", ids(1)), TWO),
                (&format!("{mark} {}", ids(2)), THREE_FIT),
                (&format!("{mark} {}", ids(0)), DEPENDENT),
                (&format!("{mark} {} {size}/{width}", ids(1)), OUT_OF_RANGE),
            ],
        );
    }
}

#[test]
fn chains() {
    let (pentagon, several) = (graph(5, PENTAGON), Err("several members left, or never had any"));
    pentagon.cases(
        &one_bound(5, 2).replace('$', "colours [| 0 2 | 1 3] [] [$]"),
        &[
            ("4 0 1 | |", TWO),
            ("", THREE_FIT),
            ("4 | |", OUT_OF_RANGE),
            ("4 0 | |", OUT_OF_RANGE),
            ("4 0 0 1 | |", TAKEN),
            ("4 0 1 0 | |", Err("goes on after")),
            ("4 0 1 |", Err("ends before its last field")),
            ("4 0 1 | 4 0 1 | |", Err("two starts")),
        ],
    );
    pentagon.cases(
        &one_bound(5, 9),
        &[("colours [| 0 3 | 1] [] [4 0 1 | |]", several), ("colours [|] [] [4 0 | |]", several)],
    );
    let (two_starts, group) = (one_bound(6, 2).replace('$', "colours [| 0 2 | 1 3] [] [$]"), "4 0 1 | 5 0 1 | |");
    graph(6, "01 12 23 34 40 35 50").cases(&two_starts, &[(group, TWO), ("4 0 1 | | 5 0 1 | |", TAKEN)]);
    graph(6, "01 12 23 34 40 35 50 45").cases(&two_starts, &[(group, Err("two starts"))]);
    graph(4, "").cases(&one_bound(4, 2), &[("colours [| 0 | 1] [] [2 0 | | 3 1 | |]", TWO)]);
}

#[test]
fn the_longest_chain() {
    for (length, expected) in [(40, Ok("0..40")), (41, Err("too long"))] {
        // The vertex 0 starts the chain, and the last class has the one vertex outside its clique.
        let edges = (0..length).flat_map(|v| (0..v).map(move |u| (u, v))).collect();
        let classes: String = (1..=length).map(|v| format!("| {v} ")).collect();
        let chain: String = (0..length).map(|class| format!("{class} ")).collect();
        let bound = format!("colours [{classes}] [] [0 {chain} | |]");
        Input { size: length + 1, edges, weights: None }.cases(&one_bound(length + 1, length), &[(&bound, expected)]);
    }
}

#[test]
fn weights() {
    graph(4, SQUARE).weighing(&[3, 2, 1, 2]).cases(
        &one_bound(4, 5),
        &[
            ("weights [| 0 2 | 1 3] 3 2", Ok("0..5")),
            ("weights [| 0 2 | 1 3] 2 2", Ok("0..5")),
            ("weights [| 0 2 | 0 | 1 3] 1 2 2", Ok("0..5")),
            ("weights [| 0 2 | 1 3] 4 2", Err("allows a clique of 6")),
            ("weights [| 0 2 | 1 3] 3 1", Err("allows a clique of 6")),
            ("weights [| 0 1 | 2 3] 3 2", DEPENDENT),
            ("weights [| 0 | 0] 18446744073709551615 1", Err("allows a clique of 18446744073709551621")),
            ("counting", Err("allows a clique of 8")),
            ("colours [| 0 2 | 1 3] [] []", Err("no bound of kind 1")),
        ],
    );
    let light = [("number [0 2] leave colours [| 0 1] [] []", Ok("0..3"))];
    graph(3, PATH).weighing(&[1, 2, 1]).cases("floor 3; tree 1 [] [] 0 [] $; end 0 3", &light);
}

#[test]
fn weighted_chains() {
    graph(5, PENTAGON).weighing(&[2; 5]).cases(
        &one_bound(5, 4).replace('$', "chains [| 0 2 | 1 3] $"),
        &[
            ("[4 0 1 |] 2 2 2", Ok("0..4")),
            ("[4 0 1 | 4 1 0 |] 2 2 1 1", Ok("0..4")),
            ("[4 0 1 |] 2 2 1", Err("allows a clique of 5")),
            ("[4 0 1 |] 2 2 3", TAKEN),
            ("[4 0 1 | 4 1 0 |] 2 2 2 1", TAKEN),
            ("[4 0 0 1 |] 2 2 1", TAKEN),
            ("[4 0 |] 2 2 2", OUT_OF_RANGE),
            ("[4 0 1 | |] 2 2 2", OUT_OF_RANGE),
        ],
    );
}

#[test]
fn partition() {
    let (template, uneven) = (STEPS.replace('$', "number [0 2 1 3] $"), Err("an empty class, or is not of all"));
    graph(4, SQUARE).cases(
        &template,
        &[
            ("partition [2 2] leave runs []", TWO),
            ("partition [2 2] leaf 0 runs [0] leave runs [0]", TWO),
            ("partition [2 2] leave runs [1]", THREE_FIT),
            ("partition [2 2] leave runs [2]", OUT_OF_RANGE),
            ("partition [2 2] enter 0 leaf 2 runs [1 0]", Err("not in increasing order")),
            ("partition [2 2] leaf 0 runs [0 0]", Err("not in increasing order")),
            ("partition [3 1] leave runs []", DEPENDENT),
            ("partition [2 0 2] leave runs [1]", uneven),
            ("partition [2 1] leave runs []", uneven),
            ("partition [2 3] leave runs []", uneven),
            ("leave runs []", Err("no partition")),
            ("partition [2 2] number [0 1 2 3] leave runs []", Err("no partition")),
        ],
    );
    let weighted = [("partition [2 2] leave runs []", Err("no bound of kind 3"))];
    graph(4, SQUARE).weighing(&[2, 1, 1, 1]).cases(&template, &weighted);
}
