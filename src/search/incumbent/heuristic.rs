//! Incumbents that take no branching: a greedy clique, and the local search set to work on a search space.

use std::cmp::Reverse;

use super::best::Incumbent;
use super::class_search::ClassSearch;
use super::edge_weighting::EdgeWeighting;
use super::local_search::LocalSearch;
use crate::bits;
use crate::graph::{Graph, Vertex};
use crate::search::settings::{Settings, Technique};
use crate::search::space::{SearchSpace, Subgraph};

/// On a search space with no matrix, the local search looks at this many of the densest vertices.
const LOCAL_SEARCH_VERTICES: usize = 2048;

/// The local search gets at most this much work before the exact search starts.
pub(in crate::search) const FIRST_LOCAL_SEARCH: u64 = 30_000_000;

/// A local search and the subgraph that it runs on, unless that is the search space's own matrix.
pub(in crate::search) struct Heuristic {
    pub(in crate::search) search: LocalSearch,
    part: Option<Subgraph>,
    /// If the search space has classes, this gets most of the work.
    by_classes: Option<ClassSearch>,
    /// Otherwise this gets half of it, once the tabu search has had its start.
    by_edges: Option<EdgeWeighting>,
    /// The work so far, and that at the last better clique.
    work: u64,
    pub(in crate::search) last_success: u64,
}

impl Heuristic {
    pub(in crate::search) fn new(space: &SearchSpace, settings: &Settings) -> Option<Heuristic> {
        settings.uses(Technique::LocalSearch).then(|| {
            let densest = || space.order[..space.len().min(LOCAL_SEARCH_VERTICES)].to_vec();
            let part = space.matrix.is_none().then(|| space.subgraph(densest(), &mut Vec::new(), settings));
            let subgraph = part.as_ref().or(space.matrix.as_ref()).expect("one of them is there");
            let by_classes = space.classes.as_ref().filter(|_| settings.uses(Technique::EdgeWeighting));
            let by_classes = by_classes.map(|classes| ClassSearch::new(subgraph, classes, settings.seed));
            Heuristic {
                search: LocalSearch::new(subgraph, settings.seed),
                part,
                by_classes,
                by_edges: None,
                work: 0,
                last_success: 0,
            }
        })
    }

    /// Runs until its work reaches `until`, and offers what it finds.
    pub(in crate::search) fn run(
        &mut self,
        mut until: u64,
        space: &SearchSpace,
        incumbent: &Incumbent,
        settings: &Settings,
    ) {
        let subgraph = self.part.as_ref().or(space.matrix.as_ref()).expect("one of them is there");
        let before = incumbent.weight();
        self.work = self.work.max(until);
        let has_edges = subgraph.weights.is_empty()
            && subgraph.len() <= EdgeWeighting::MOST_VERTICES
            && settings.uses(Technique::EdgeWeighting);
        if self.by_classes.is_none() && has_edges && until > 2 * FIRST_LOCAL_SEARCH {
            let search =
                self.by_edges.get_or_insert_with(|| EdgeWeighting::new(&subgraph.rows, settings.seed));
            let share = until / 2 - FIRST_LOCAL_SEARCH;
            if let Some(clique) = search.run(&subgraph.rows, share, incumbent.weight() as usize, settings.isa)
            {
                incumbent.offer(&clique.into_iter().map(|v| subgraph.vertices[v]).collect::<Vec<_>>());
            }
            until -= share;
        }
        if let Some((search, classes)) = self.by_classes.as_mut().zip(space.classes.as_ref()) {
            if let Some(clique) =
                search.run(subgraph, classes, until, incumbent.weight() as usize, settings.isa)
            {
                incumbent.offer(&clique);
            }
            until /= 16;
        }
        if let Some(clique) = self.search.run(subgraph, until, incumbent.weight(), settings.isa) {
            incumbent.offer(&clique);
        }
        if incumbent.weight() > before {
            self.last_success = self.work;
        }
    }
}

/// The vertices of highest degree, by falling degree.
pub(in crate::search) fn hubs(graph: &Graph) -> Vec<Vertex> {
    let (mut hubs, key) = (graph.vertices().collect::<Vec<_>>(), |&v: &Vertex| (Reverse(graph.degree(v)), v));
    if hubs.len() > LOCAL_SEARCH_VERTICES {
        hubs.select_nth_unstable_by_key(LOCAL_SEARCH_VERTICES, key);
        hubs.truncate(LOCAL_SEARCH_VERTICES);
    }
    hubs.sort_unstable_by_key(key);
    hubs
}

/// Each vertex in turn that is adjacent to all those taken so far.
pub(in crate::search) fn greedy_clique(graph: &Graph, order: &[Vertex]) -> Vec<Vertex> {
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
