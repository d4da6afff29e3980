//! The moves of a branching, besides those of a relaxation. The move *end* is written `close`.

use crate::builder::{PENTAGON, Question, conflicts};

const MOVES: &str = "part [0 1 2 3 4] 0; branching $; solution []";
const MISNAMED: Result<&str, &str> = Err("out of order, or not all there");

#[test]
fn with_and_piece() {
    conflicts(5, PENTAGON).cases(
        MOVES,
        &[
            ("with 0 take 0 close 0 0 take 1 take 3 close 0 0", Ok("0..2")),
            ("with 0 close 0 0 take 1 take 3 close 0 0", Ok("0..3")),
            ("with 0 take 0 close 0 0 close 0 0", Ok("0..4")),
            ("fold 0 1 with 1 close 0 0 take 2 close 0 0", Ok("0..2")),
            ("with 0 take 2", Err("out of range")),
            ("with 0 close 0 0 with 0", MISNAMED),
            ("take 0", Err("outweigh")),
            ("piece [3 4] take 0 close 0 0 close 0 0", Ok("0..4")),
            ("piece [4 3]", MISNAMED),
            ("piece [3 3]", MISNAMED),
            ("piece [3 4] close 0 0 piece [2 3]", MISNAMED),
        ],
    );
    // The case counts what was gained before it.
    let gained = [("take 0 with 1 close 0 0 take 2 close 0 0", Ok("0..9"))];
    conflicts(5, "12").weighing(&[3, 4, 1, 1, 1]).cases(MOVES, &gained);
}

#[test]
fn tries() {
    conflicts(5, PENTAGON).cases(
        MOVES,
        &[
            ("", Ok("0..5")),
            ("fold 0 1", Ok("0..5")),
            ("fold 0 1; branching close 0 0", Ok("0..4")),
            ("fold 0 1 close 0 0 close 0 0", Ok("0..4")),
            ("close 0 0 fold 0 1 close 0 0", Ok("0..4")),
            ("fold 0 1 with 1 abandon close 0 0", Ok("0..5")),
            ("abandon with 0 abandon fold 0 1 close 0 0", Ok("0..4")),
        ],
    );
}

#[test]
fn classes() {
    let no_clique = Err("no clique of the node");
    conflicts(5, "01 02 12 23 34").weighing(&[2; 5]).cases(
        MOVES,
        &[
            ("close 2 [0 1 2] 2 [3 4] 2 0", Ok("0..4")),
            ("close 2 [0 1 2] 1 [2 3] 1 0", Ok("0..7")),
            ("close 1 [0 3] 1 0", no_clique),
            ("close 1 [1 2 3] 1 0", no_clique),
            ("close 1 [0 0] 1 0", no_clique),
            ("close 1 [0 1 1] 1 0", no_clique),
            ("take 4 close 1 [2 3] 1 0", no_clique),
            ("close 1 [] 1 0", Err("has 0 members")),
            ("close 1 [0 1] 3 0", Err("more than a vertex weighs")),
            ("close 2 [0 1 2] 2 [2 3] 1 0", Err("more than a vertex weighs")),
        ],
    );
}

#[test]
fn groups() {
    let (unrefuted, overdrawn) = (Err("does not refute a group"), Err("more than the share of a class"));
    let long = |length: usize| format!("1 [0 {}2] 0", "1 ".repeat(length - 2));
    conflicts(5, PENTAGON).cases(
        &MOVES.replace('$', "close 3 [0] 1 [1 2] 1 [3 4] 1 $"),
        &[
            ("0", Ok("0..3")),
            ("1 [0 1 2] 1", Ok("0..2")),
            ("1 [1 2 0] 1", Ok("0..2")),
            ("1 [0] 1", unrefuted),
            ("1 [0 1] 1", unrefuted),
            ("1 [1 0] 1", unrefuted),
            ("1 [0 1 2] 2", overdrawn),
            ("2 [0 1 2] 1 [0 1 2] 1", overdrawn),
            ("1 [0 1 3] 1", Err("out of range")),
            ("1 [] 1", Err("has 0 members")),
            (&long(256), Ok("0..3")),
            (&long(257), Err("has 257 members")),
        ],
    );
}

#[test]
fn receipts() {
    conflicts(5, PENTAGON).cases_of(
        Question::Trusting,
        MOVES,
        &[
            ("; receipt 0/8 2", Ok("0..2 on 1")),
            ("with 0; receipt 0/8 1; branching take 1 take 3 close 0 0", Ok("0..2 on 1")),
            ("piece [0 1]; receipt 0/8 9; branching take 2 close 0 0", Ok("0..4 on 1")),
            ("; receipt 1/8 2", Err("another graph")),
            ("fold 0 1; receipt 0/8 2", Err("another graph")),
        ],
    );
    conflicts(5, PENTAGON).cases(MOVES, &[("; receipt 0/8 2", Err("cannot stand here"))]);
}
