//! A reduced proof: its steps, parts, set bounds and solution.

use crate::builder::{PATH, PENTAGON, SQUARE, conflicts};

const STEPS: &str = "steps $; solution []";
const GONE: Result<&str, &str> = Err("a vertex that is gone");

#[test]
fn drop() {
    let outside = Err("wrong number of neighbours outside");
    conflicts(3, PATH).cases(
        STEPS,
        &[
            ("drop 1 [0]", Ok("0..2")),
            ("drop 1 []", Err("has a weight")),
            ("drop 0 [2]", Err("not adjacent to the set")),
            ("drop 0 [1]", outside),
            ("drop 1 [0 2]", outside),
            ("take 0 drop 2 [1]", GONE),
            ("8 0", Err("no reduction of kind 8")),
        ],
    );
    conflicts(3, PATH)
        .weighing(&[0, 2, 1])
        .cases(STEPS, &[("drop 0 [] take 1", Ok("0..2")), ("drop 1 [2]", Err("loses weight"))]);
    conflicts(3, "01 12 20").cases(STEPS, &[("drop 0 [1]", Ok("0..2"))]);
    conflicts(5, "01 12 24").cases(STEPS, &[("drop 0 [1 4]", Ok("0..4"))]);
    conflicts(5, "01 12 13 24").cases(STEPS, &[("drop 0 [1 4]", outside)]);
    conflicts(4, SQUARE).cases(STEPS, &[("drop 0 [1 3]", Err("loses weight"))]);
    conflicts(4, SQUARE).weighing(&[1, 1, 1, 2]).cases(STEPS, &[("drop 0 [1 3]", Ok("0..4"))]);
}

#[test]
fn take() {
    conflicts(3, PATH).cases(
        STEPS,
        &[("take 0", Ok("0..2")), ("take 1", Err("outweigh")), ("take 0 take 0", GONE), ("take 0; steps take 1", GONE)],
    );
    conflicts(3, PATH).weighing(&[1, 2, 1]).cases(STEPS, &[("take 1", Ok("0..2"))]);
}

#[test]
fn crown() {
    let unpaid = [("crown [0 1 2 3]", Err("does not pay for its pair"))];
    conflicts(4, SQUARE).cases(
        STEPS,
        &[
            ("crown [0 1 2 3]", Ok("0..2")),
            ("crown [0 1]", Err("nothing pays for")),
            ("crown [0 1 2]", Err("odd number")),
            ("crown []", Err("is empty")),
        ],
    );
    conflicts(4, "01 12").cases(STEPS, &[("crown [0 1 2 1]", Err("a vertex twice"))]);
    conflicts(4, "01 12").cases(STEPS, &unpaid);
    conflicts(4, SQUARE).weighing(&[1, 2, 1, 1]).cases(STEPS, &unpaid);
}

#[test]
fn simplicial() {
    conflicts(4, "01 02 03 12 13 23")
        .weighing(&[2, 2, 3, 2])
        .cases(STEPS, &[("simplicial 0", Ok("0..3")), ("simplicial 2", Err("is lighter"))]);
    conflicts(4, "01 02 03 12 13").cases(STEPS, &[("simplicial 0", Err("no clique")), ("simplicial 2", Ok("0..2"))]);
    conflicts(3, PATH).cases(STEPS, &[("simplicial 1", Err("no clique"))]);
}

#[test]
fn funnel() {
    let funnel = conflicts(5, "01 02 03 23 14");
    funnel.cases(
        STEPS,
        &[("funnel 0 1", Ok("0..4")), ("funnel 0 1 simplicial 2", Ok("0..2")), ("funnel 0 4", Err("not adjacent"))],
    );
    for weights in [[2, 1, 1, 1, 1], [1, 1, 1, 2, 1]] {
        funnel.weighing(&weights).cases(STEPS, &[("funnel 0 1", Err("weights make no funnel"))]);
    }
    for edges in ["01 02 03 14", "01 02 03 23 14 13"] {
        conflicts(5, edges).cases(STEPS, &[("funnel 0 1", Err("edges make no funnel"))]);
    }
}

#[test]
fn fold() {
    let path = conflicts(5, "01 02 13 24");
    path.cases(
        STEPS,
        &[
            ("fold 0 1", Ok("0..4")),
            ("fold 0 1 take 4", Ok("0..3")),
            ("fold 0 1 take 2", GONE),
            ("fold 0 3", Err("not adjacent")),
        ],
    );
    for weights in [[3, 1, 1, 1, 1], [1, 2, 1, 1, 1], [1, 1, 2, 1, 1], [u64::MAX, u64::MAX, 1, 1, 1]] {
        path.weighing(&weights).cases(STEPS, &[("fold 0 1", Err("allow no fold"))]);
    }
    conflicts(3, "01 02 12").cases(STEPS, &[("fold 0 1", Err("two neighbours are adjacent"))]);
    let claw = |edges| conflicts(4, edges).weighing(&[2, 1, 1, 1]);
    claw("01 02 03").cases(STEPS, &[("fold 0 1", Ok("0..3"))]);
    claw("01 02 03 23").cases(STEPS, &[("fold 0 1", Err("two neighbours are adjacent"))]);
}

#[test]
fn twin() {
    conflicts(3, PATH).cases(
        STEPS,
        &[
            ("twin 0 2 take 0", Ok("0..2")),
            ("twin 0 2 take 2", GONE),
            ("twin 0 0", Err("no twins")),
            ("twin 0 1", Err("no twins")),
        ],
    );
    conflicts(3, PATH).weighing(&[u64::MAX, 1, 1]).cases(STEPS, &[("twin 0 2", Err("64 bits"))]);
}

#[test]
fn parts_and_the_solution() {
    let misnamed = Err("out of order, or not all there");
    conflicts(5, PENTAGON).cases(
        "$; solution [0 2]",
        &[
            ("", Ok("2..5")),
            ("part [3 4] 0; floor 1; peeling [0]; end 0 1", Ok("2..4")),
            ("part [2 4] 0; floor 1; peeling [0]; end 0 1", Err("neighbours weigh 2")),
            ("part [0 1] 1 2 0; peeling [0]; end 0 1; part [2 3] 1 2 0; peeling [0]; end 0 1", Ok("2..3")),
            ("part [0 1] 0; end 0 9", Ok("2..5")),
            ("part [0 1] 2; end 0 9", Err("no question of kind 2")),
            ("part [1 0] 0; end 0 9", misnamed),
            ("part [1 1] 0; end 0 9", misnamed),
            ("part [0 1] 0; end 0 9; part [1 2] 0; end 0 9", misnamed),
            ("part [0 1] 0", Err("cannot stand here")),
            ("part [0 1] 0; end 0 9; steps take 2", Err("cannot stand here")),
        ],
    );
    conflicts(3, PATH).weighing(&[2, 1, 3]).cases(
        "steps take 0; $",
        &[
            ("solution [2 0]", Ok("5..5")),
            ("solution [0 1]", Err("no clique")),
            ("solution [0 0]", Err("no clique")),
            ("", Err("cut short")),
            ("solution []; solution []", Err("follows the end")),
        ],
    );
}

#[test]
fn set_bounds() {
    let (template, absent) = ("part [0 1 2] 0; sets 0 [] [] $; solution []", Err("one that is not there"));
    conflicts(3, PATH).cases(
        template,
        &[
            ("1 [1] [] 2 [1] [2]", Ok("0..2")),
            ("2 [] []; sets 1 [1 2] []", Ok("0..2")),
            ("1 [1] [] 2 [1] [1 2]", Ok("0..3")),
            ("1 [1] [] 2 [1] []", Err("leaves out a neighbour")),
            ("1 [1] []", Err("not about the whole part")),
            ("1 [1] [] 2 [1] [2] 0 [] []", Err("not about the whole part")),
            ("1 [0] []", absent),
            ("1 [1] [2]", absent),
            ("1 [1 1 1 1] []", Err("more bounds than there are vertices")),
        ],
    );
    conflicts(3, PATH).weighing(&[1, 5, 2]).cases(template, &[("2 [1] [1] 1 [1] []", Ok("0..5"))]);
}
