//! The same case splits for a graph of a few vertices, with no order and no components.
//!
//! In a stream of such graphs, any other method would spend its time on preparing. With `n` vertices, at most
//! about `2^(n/2 + 1)` sets come up.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use crate::graph::{Graph, Vertex};
use crate::proof::{Form, ReducedFrames, SetBoundList, write_header, write_solution};

const MOST_VERTICES: usize = 16;

struct Sets<'g> {
    graph: &'g Graph,
    rows: [u32; MOST_VERTICES],
    /// For each set that is solved, the place of its bound and a largest clique in it.
    known: FxHashMap<u32, (u32, u32)>,
    bounds: SetBoundList,
}

impl Sets<'_> {
    fn solve(&mut self, set: u32) -> (Option<u32>, u32) {
        let Some(v) = set.checked_ilog2().map(|v| v as usize) else { return (None, 0) };
        if let Some(&(place, clique)) = self.known.get(&set) {
            return (Some(place), clique);
        }
        let ((without, if_not), (with, rest)) = (self.solve(set ^ 1 << v), self.solve(set & self.rows[v]));
        let clique = if rest.count_ones() >= if_not.count_ones() { rest | 1 << v } else { if_not };
        let place = self.known.len() as u32;
        self.bounds.push(v, self.graph.vertex_count(), without.as_slice(), with.as_slice());
        self.known.insert(set, (place, clique));
        (Some(place), clique)
    }
}

pub(crate) fn suits(graph: &Graph) -> bool {
    (1..=MOST_VERTICES).contains(&graph.vertex_count()) && !graph.is_weighted()
}

/// A largest clique of a graph that `suits`. Its compact proof goes to `out`.
pub(crate) fn solve(graph: &Graph, at_least: Option<u128>, out: &mut dyn Write) -> io::Result<Vec<Vertex>> {
    let mut rows = [0; MOST_VERTICES];
    for v in graph.vertices() {
        graph.neighbours(v).for_each(|u| rows[v.index()] |= 1 << u.0);
    }
    let known = FxHashMap::with_capacity_and_hasher(56, Default::default());
    let mut sets = Sets { graph, rows, known, bounds: SetBoundList::default() };
    let (_, members) = sets.solve((1 << graph.vertex_count()) - 1);
    let clique: Vec<Vertex> = graph.vertices().filter(|v| members >> v.0 & 1 != 0).collect();
    let mut frames = ReducedFrames::new(graph);
    frames.add_part(graph.vertices().map(|v| v.0).collect(), sets.bounds);
    write_header(graph, at_least, out)?;
    frames.drain(out)?;
    write_solution(graph, &clique, Form::Compact, out)?;
    Ok(clique)
}
