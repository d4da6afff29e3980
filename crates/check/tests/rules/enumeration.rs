//! Lists of maximal cliques.

use crate::builder::Question::List;
use crate::builder::graph;

/// A triangle with a tail.
const PAW: &str = "01 02 12 23";
const BOTH: Result<&str, &str> = Ok("012 23 complete");
const MISORDERED: Result<&str, &str> = Err("the order is not of the vertices");

#[test]
fn the_first_frame() {
    let paw = graph(4, PAW);
    paw.cases_of(
        List(0, &[]),
        "enumeration $; count 0 0",
        &[
            ("0 [] [3 1 2 0]", Ok("partial")),
            ("0 [] [0 1 2]", MISORDERED),
            ("0 [] [0 1 2 2]", MISORDERED),
            ("1 2 0 [] [0 1 2 3]", Err("about other cliques")),
            ("0 [3] [2]", Err("about other cliques")),
        ],
    );
    paw.cases_of(
        List(0, &[2]),
        "enumeration 0 [2] $",
        &[("[0 1 3]; pivots 0 0 4 2; count 2 1", Ok("201 23 complete")), ("[0 1 2 3]; count 0 0", MISORDERED)],
    );
    let alone = [("1 1", Ok("23 complete")), ("0 1", Err("but has 1")), ("0 0", Ok("partial"))];
    paw.cases_of(List(0, &[2, 3]), "enumeration 0 [2 3] []; count $", &alone);
    paw.cases_of(List(3, &[2, 3]), "enumeration 1 3 0 [2 3] []; count $", &[("0 1", Ok("complete"))]);
    paw.cases_of(List(0, &[0, 3]), "enumeration 0 [0 3] $; count 0 1", &[("[]", Ok("complete")), ("[2]", MISORDERED)]);
}

#[test]
fn records_and_the_count() {
    let (gap, unfinished) = (Err("does not start where"), Err("has not reached its end"));
    graph(4, PAW).cases_of(
        List(0, &[]),
        "enumeration 0 [] [0 1 2 3]; pivots $",
        &[
            ("0 0 7 2 3 2; count 2 1", BOTH),
            ("0 0 1 2; pivots 0 1 0 0 3 3; pivots 2 0 3 2; count 2 1", BOTH),
            ("0 0 3 2 3; count 1 0", Ok("012 partial")),
            ("0 0 3 2 3; count 1 1", unfinished),
            ("0 0 7 2 3 2; count 2 2", unfinished),
            ("0 0 7 2 3 2; count 3 1", Err("counts 3 cliques, but has 2")),
            ("0 0 7 2 3 2", Err("cut short")),
            ("0 0 7 2 3 2; count 2 1; count 2 1", Err("follows the end")),
            ("0 0 7 2 3 2 2; count 2 1", Err("1 bytes follow")),
            ("0 0 8 2 3 2; count 2 1", Err("after the last root")),
            ("0 0 0; count 0 0", Err("from 1 to 65536 nodes")),
            ("0 0 65537; count 0 0", Err("from 1 to 65536 nodes")),
            ("1 0 4 2; count 1 1", gap),
            ("0 0 3 2 3; pivots 0 0 7 2 3 2; count 3 1", gap),
            ("0 0 1 2; pivots 0 1 1 1 6 2 2; count 2 1", gap),
            ("0 0 1 2; pivots 0 1 0 1 6 2 2; count 2 1", Err("a branch that is not there")),
            ("0 0 3 2 3; pivots 1 1 0 0 4 2; count 2 1", Err("a root that has no branches")),
            ("5 0 1; count 0 0", Err("position is out of range")),
        ],
    );
}

#[test]
fn pivots() {
    // The root 1 has the candidates 2 and 3, and its earlier neighbour 0 has the id 2.
    graph(4, "01 02 12 13").cases_of(
        List(0, &[]),
        "enumeration 0 [] [0 1 2 3]; pivots 0 0 $; count 2 1",
        &[
            ("7 2 3 4", Ok("012 13 complete")),
            ("8 2 3 2", Ok("012 13 complete")),
            ("7 3 2 4", Ok("021 13 complete")),
            ("7 2 2 4", Err("not adjacent to all the chosen")),
            ("7 2 3 5", Err("out of range")),
        ],
    );
    // The earlier neighbour 0 of the root 1 is not adjacent to the branch 3.
    graph(5, "01 02 12 13 14 34").cases_of(
        List(0, &[]),
        "enumeration 0 [] [0 1 2 3 4]; pivots 0 0 7 2 3 5 $",
        &[("4; count 2 0", Ok("012 134 partial")), ("5; count 2 0", Err("not adjacent to all the chosen"))],
    );
}

#[test]
fn bounds() {
    let (fan, heavy) = (graph(4, "01 02 03 12"), Err("heavy enough for the list"));
    let (no_class, template) = (Err("no candidate, or is adjacent"), "enumeration 1 4 0 [] [0 1 2 3]; pivots 0 0 $");
    fan.cases_of(
        List(4, &[]),
        &format!("{template}; count 0 1"),
        &[
            ("6 2 0", Ok("complete")),
            ("7 2 3", Ok("complete")),
            ("4 0", heavy),
            ("4 1 [0 2 |]", Ok("complete")),
            ("4 1 [0 | 2 |]", heavy),
            ("4 1 [0 1 |]", no_class),
            ("4 1 [0 2 | 2 |]", no_class),
            ("6 2 1 [2 |]", no_class),
            ("4 1 [0 2]", Err("must end with a mark")),
        ],
    );
    fan.weighing(&[1, 1, 1, 3]).cases_of(
        List(4, &[]),
        template,
        &[("6 2 0; count 1 1", Ok("03 complete")), ("4 1 [2 0 |]; count 0 1", heavy)],
    );
}
