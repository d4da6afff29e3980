//! Counts of all cliques.

use certiclique_check::{Graph, Options, check_count};

use crate::builder::Question::{Count, List};
use crate::builder::{graph, proof};

/// The root 0 has the candidates 1 to 4, with the ids 0 to 3: a triangle and one more.
const FAN: &str = "01 02 03 04 12 13 23";
const OTHER: Result<&str, &str> = Err("about other cliques");

#[test]
fn the_first_frame() {
    let edge = graph(2, "01");
    edge.cases_of(
        Count(0, &[]),
        "$; pivots 0 0 2; count 1",
        &[
            ("all 0 [] [1 0]", Ok("exactly: 1:2 2:1")),
            ("all 1 2 0 [] [1 0]", OTHER),
            ("all 1 0 0 [] [1 0]", Err("size is out of range")),
            ("all 1 1 1 [] [1 0]", Err("size is out of range")),
            ("all 0 [] [0 0]", Err("the order is not")),
            ("enumeration 0 [] [1 0]", Err("cannot stand here")),
        ],
    );
    edge.cases_of(List(0, &[]), "all 0 [] [1 0]; pivots 0 0 2; count $", &[("1", Err("cannot stand here"))]);
    let template = "all 0 [0] [1]; pivots 0 0 1; count $";
    edge.cases_of(Count(0, &[0]), template, &[("1", Ok("exactly: 1:1 2:1")), ("0", Ok("at least: 2:1"))]);
    edge.cases_of(Count(1, &[0]), "all 1 1 0 [0] [1]; pivots 0 0 1; count $", &[("1", Ok("exactly: 1:1"))]);
    edge.cases_of(Count(2, &[0]), "all 1 2 0 [0] [1]; pivots 0 0 1; count $", &[("1", Ok("exactly: 2:1"))]);
    edge.cases_of(Count(0, &[0]), "all 0 [0 0] []; count $", &[("1", OTHER)]);
    graph(2, "").cases_of(Count(0, &[0, 1]), "all 0 [0 1] []; count $", &[("1", Ok("exactly: none"))]);
    graph(0, "").cases_of(Count(0, &[]), "all 0 [] []; count $", &[("1", Ok("exactly: none"))]);
}

#[test]
fn pivots_and_the_end() {
    let (all, heavy) = (Ok("exactly: 1:5 2:7 3:4 4:1"), Err("heavy enough"));
    graph(5, FAN).weighing(&[0, 9, 0, 9, 0]).cases_of(
        Count(0, &[]),
        "all 0 [] [0 1 2 3 4]; pivots 0 0 $",
        &[
            ("7 2; count 1", all),
            ("9 5; count 1", all),
            ("2 2; pivots 0 1 0 3 5; count 1", all),
            ("2 2; count 0", Ok("at least: 1:1 2:3 3:3 4:1")),
            ("2 2; count 1", Err("has not reached its end")),
            ("7 2; count 17 1", Err("has not reached its end")),
            ("2 2; pivots 0 1 0 0 6; count 1", Err("does not start where")),
            ("5 0; count 1", heavy),
            ("5 1 [0 3 |]; count 1", heavy),
            ("7 6; count 1", Err("out of range")),
        ],
    );
}

#[test]
fn a_pivot_is_a_candidate() {
    // Within the branch 2 of the root 0, the earlier branch 1 is adjacent to all chosen vertices.
    graph(7, "01 02 03 04 05 06 12 23 24 25 36 46 56").cases_of(
        Count(0, &[]),
        "all 0 [] [0 1 2 3 4 5 6]; pivots 0 0 3 7 $; count 0",
        &[("4", Ok("at least: 2:1 3:1")), ("2", Err("is no candidate"))],
    );
}

#[test]
fn one_size_has_leaves_and_bounds() {
    let (fan, heavy) = (graph(5, FAN), Err("heavy enough"));
    let of_size = |size| format!("all 1 {size} 0 [] [0 1 2 3 4]; pivots 0 0 $; count 1");
    fan.cases_of(Count(1, &[]), &of_size(1), &[("5 0", Ok("exactly: 1:5"))]);
    fan.cases_of(Count(3, &[]), &of_size(3), &[("5 0", Ok("exactly: 3:4")), ("7 2", Ok("exactly: 3:4"))]);
    fan.cases_of(Count(4, &[]), &of_size(4), &[("7 2", Ok("exactly: 4:1")), ("5 0", heavy), ("5 1 [0 3 |]", heavy)]);
    fan.cases_of(Count(5, &[]), &of_size(5), &[("5 1 [0 3 |]", Ok("exactly: none")), ("5 0", heavy)]);
    fan.cases_of(Count(6, &[]), &of_size(6), &[("5", Ok("exactly: none"))]);
}

#[test]
fn the_result_says_which_size_was_counted() {
    let (edge, bytes) = (Graph::from_edges(2, [(0, 1)]).unwrap(), proof("all 1 2 0 [] [0 1]; pivots 0 0 2; count 1"));
    let listed = check_count(&edge, &bytes[..], Options::default()).unwrap();
    assert_eq!((listed.filter.size, listed.by_size), (Some(2), [0u8, 0, 1].map(Into::into).into()));
    assert!(check_count(&edge, &proof("all 0 [0 1] []; count 1")[..], Options::default()).is_err());
}
