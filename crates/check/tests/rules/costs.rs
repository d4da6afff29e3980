//! Short proofs about large graphs end with a verdict, within the limits on time and memory.

use certiclique_check::Graph;

use crate::builder::{Expected, Question, expect, proof, verdict};

const TOO_LARGE: Expected = Err("past the limit of memory");

#[track_caller]
fn check(graph: &Graph, question: Question, text: &str, expected: Expected) {
    expect(&verdict(graph, question, &proof(text)), expected, &text[..text.len().min(40)]);
}

/// The vertices below `size`, as ids of `width` bytes.
fn all(size: u32, width: u32) -> String {
    (0..size).map(|v| format!("{v}/{width} ")).collect()
}

fn star(size: u32) -> Graph {
    Graph::from_edges(size, (1..size).map(|v| (0, v))).unwrap()
}

/// Checks `frames` about one part, which is all of 100,000 vertices with no conflicts.
#[track_caller]
fn check_large_part(frames: &str, expected: Expected) {
    let graph = Graph::from_edges(100_000, []).unwrap().complement();
    check(&graph, Question::Maximum, &format!("part [{}] 0; {frames}; solution []", all(100_000, 4)), expected);
}

#[test]
fn a_simplicial_vertex_with_many_neighbours() {
    let graph = Graph::from_edges(4000, []).unwrap().as_matrix();
    check(&graph, Question::Maximum, "steps simplicial 0/2; solution [0/2]", Ok("1..1"));
}

#[test]
fn many_abandoned_tries() {
    check_large_part(&format!("branching {}", "19 ".repeat(200_000)), Ok("0..100000"));
}

#[test]
fn an_empty_frame_of_set_bounds() {
    check_large_part("sets", Err("not about the whole part"));
}

#[test]
fn deeply_nested_nodes() {
    check_large_part(&format!("branching {}", "with 0/4 ".repeat(400)), TOO_LARGE);
}

#[test]
fn the_matrix_of_one_part_pays_for_no_larger_one() {
    let graph = Graph::from_edges(100_000, []).unwrap().complement();
    let large: String = (36_000..100_000).map(|v| format!("{v}/4 ")).collect();
    let text = format!("part [{}] 0; end 0 36000; part [{large}] 0; end 0 64000; solution []", all(36_000, 4));
    check(&graph, Question::Maximum, &text, TOO_LARGE);
}

#[test]
fn a_peeling_that_repeats_a_hub() {
    let graph = star(100_000).with_weights(Some(vec![2; 100_000]));
    let text = format!("floor 200000; peeling [{}]; end 0 200000", "0/4 ".repeat(100_000));
    check(&graph, Question::Maximum, &text, Ok("0..200000"));
}

#[test]
fn an_enumeration_that_starts_at_a_hub() {
    let text = format!("enumeration 0 [] [{}]; count 0 0", all(50_000, 2));
    check(&star(50_000), Question::List(0, &[]), &text, TOO_LARGE);
}
