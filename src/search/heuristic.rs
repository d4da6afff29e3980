//! Incumbents that take no branching: a greedy clique, and the local search set to work on a core.

use std::cmp::Reverse;

use super::core::Core;
use super::ledger::Ledger;
use super::local_search::LocalSearch;
use super::subgraph::Subgraph;
use super::{Settings, Technique};
use crate::bits;
use crate::graph::{Graph, Vertex};

/// On a core with no matrix, the local search looks at this many of the densest vertices.
const LOCAL_SEARCH_VERTICES: usize = 2048;

/// The local search gets at most this much work before the exact search starts.
pub(super) const FIRST_LOCAL_SEARCH: u64 = 30_000_000;

/// A local search and the part of the core that it runs on, unless that is the core's own matrix.
pub(super) struct Heuristic {
    pub(super) search: LocalSearch,
    part: Option<Subgraph>,
}

impl Heuristic {
    pub(super) fn new(core: &Core, settings: &Settings) -> Option<Heuristic> {
        settings.uses(Technique::LocalSearch).then(|| {
            let densest = || core.order[..core.len().min(LOCAL_SEARCH_VERTICES)].to_vec();
            let part = core.matrix.is_none().then(|| core.subgraph(densest(), &mut Vec::new(), settings));
            let subgraph = part.as_ref().or(core.matrix.as_ref()).expect("one of them is there");
            Heuristic { search: LocalSearch::new(subgraph, settings.seed), part }
        })
    }

    /// Runs until its work reaches `until`, and offers what it finds.
    pub(super) fn run(&mut self, until: u64, core: &Core, ledger: &Ledger, settings: &Settings) {
        let subgraph = self.part.as_ref().or(core.matrix.as_ref()).expect("one of them is there");
        if let Some(clique) = self.search.run(subgraph, until, ledger.weight(), settings.isa) {
            ledger.offer(&clique);
        }
    }
}

/// The vertices of highest degree, by falling degree.
pub(super) fn hubs(graph: &Graph) -> Vec<Vertex> {
    let (mut hubs, key) = (graph.vertices().collect::<Vec<_>>(), |&v: &Vertex| (Reverse(graph.degree(v)), v));
    if hubs.len() > LOCAL_SEARCH_VERTICES {
        hubs.select_nth_unstable_by_key(LOCAL_SEARCH_VERTICES, key);
        hubs.truncate(LOCAL_SEARCH_VERTICES);
    }
    hubs.sort_unstable_by_key(key);
    hubs
}

/// Each vertex in turn that is adjacent to all those taken so far.
pub(super) fn greedy_clique(graph: &Graph, order: &[Vertex]) -> Vec<Vertex> {
    let mut clique = Vec::new();
    match graph.matrix() {
        Some(matrix) => {
            let mut open = bits::full(graph.vertex_count());
            for &v in order {
                if bits::contains(&open, v.index()) {
                    clique.push(v);
                    bits::intersect(&mut open, matrix.row(v.index()));
                }
            }
        }
        None => {
            for &v in order.iter().take(LOCAL_SEARCH_VERTICES) {
                if clique.iter().all(|&u| graph.adjacent(u, v)) {
                    clique.push(v);
                }
            }
        }
    }
    clique
}
