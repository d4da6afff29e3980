//! The vertices that are not yet false, under a stack of choices and exclusions.
//!
//! Choosing a vertex propagates all its non-edges at once. On a matrix that is one intersection of
//! rows. On adjacency lists it takes time in the vertex's degree, never in the size of the graph.

use crate::bits;
use crate::graph::{Graph, Vertex};
use crate::verify::constraints::Weights;

pub(super) enum Possible {
    Rows(Rows),
    Lists(Lists),
}

pub(super) struct Rows {
    current: Vec<u64>,
    /// What `current` was at each open frame.
    saved: Vec<u64>,
}

/// A vertex is possible if it is not excluded and has survived every choice.
pub(super) struct Lists {
    excluded: Vec<bool>,
    exclusions: Vec<Vertex>,
    survived: Vec<u32>,
    /// For each choice, the vertices that were possible after it.
    survivors: Vec<Vec<Vertex>>,
    weight: i64,
    /// For each open frame: the number of exclusions, the number of choices, and the weight.
    saved: Vec<(usize, usize, i64)>,
}

impl Lists {
    #[inline]
    fn contains(&self, v: Vertex) -> bool {
        !self.excluded[v.index()] && self.survived[v.index()] as usize == self.survivors.len()
    }

    fn choose(&mut self, v: Vertex, graph: &Graph, weights: &Weights) {
        let mut left = vec![v];
        match self.survivors.last().filter(|before| 8 * before.len() < graph.degree(v)) {
            Some(before) => left.extend(before.iter().filter(|&&u| self.contains(u) && graph.adjacent(u, v))),
            None => left.extend(graph.neighbours(v).filter(|&u| self.contains(u))),
        }
        left.iter().for_each(|u| self.survived[u.index()] += 1);
        self.weight = if weights.all_ones {
            left.len() as i64
        } else {
            left.iter().map(|u| weights.of[u.index()]).sum()
        };
        self.survivors.push(left);
    }

    fn close(&mut self) {
        let (exclusions, choices, weight) = self.saved.pop().expect("a frame is open");
        self.exclusions.drain(exclusions..).for_each(|v| self.excluded[v.index()] = false);
        self.survivors.drain(choices..).flatten().for_each(|v| self.survived[v.index()] -= 1);
        self.weight = weight;
    }
}

impl Possible {
    pub(super) fn all(graph: &Graph, weights: &Weights) -> Possible {
        let n = graph.vertex_count();
        match graph.matrix() {
            Some(_) => Possible::Rows(Rows { current: bits::full(n), saved: Vec::new() }),
            None => Possible::Lists(Lists {
                excluded: vec![false; n],
                exclusions: Vec::new(),
                survived: vec![0; n],
                survivors: Vec::new(),
                weight: weights.total,
                saved: Vec::new(),
            }),
        }
    }

    #[inline(always)]
    pub(super) fn contains(&self, v: Vertex) -> bool {
        match self {
            Possible::Rows(rows) => bits::contains(&rows.current, v.index()),
            Possible::Lists(lists) => lists.contains(v),
        }
    }

    /// Keeps `v`, which is possible, and its neighbours.
    #[inline]
    pub(super) fn choose(&mut self, v: Vertex, graph: &Graph, weights: &Weights) {
        match self {
            Possible::Rows(rows) => {
                bits::intersect(
                    &mut rows.current,
                    graph.matrix().expect("rows go with a matrix").row(v.index()),
                );
                bits::insert(&mut rows.current, v.index());
            }
            Possible::Lists(lists) => lists.choose(v, graph, weights),
        }
    }

    /// Removes `v`, which is possible.
    #[inline]
    pub(super) fn exclude(&mut self, v: Vertex, weights: &Weights) {
        match self {
            Possible::Rows(rows) => bits::remove(&mut rows.current, v.index()),
            Possible::Lists(lists) => {
                lists.excluded[v.index()] = true;
                lists.exclusions.push(v);
                lists.weight -= weights.of[v.index()];
            }
        }
    }

    #[inline]
    pub(super) fn weight(&self, weights: &Weights) -> i64 {
        match self {
            Possible::Rows(rows) if weights.all_ones => bits::count(&rows.current) as i64,
            Possible::Rows(rows) => bits::ones(&rows.current).map(|v| weights.of[v]).sum(),
            Possible::Lists(lists) => lists.weight,
        }
    }

    #[inline]
    pub(super) fn open(&mut self) {
        match self {
            Possible::Rows(rows) => rows.saved.extend_from_slice(&rows.current),
            Possible::Lists(lists) => {
                lists.saved.push((lists.exclusions.len(), lists.survivors.len(), lists.weight))
            }
        }
    }

    #[inline]
    pub(super) fn close(&mut self) {
        match self {
            Possible::Rows(rows) => {
                let start = rows.saved.len() - rows.current.len();
                rows.current.copy_from_slice(&rows.saved[start..]);
                rows.saved.truncate(start);
            }
            Possible::Lists(lists) => lists.close(),
        }
    }
}
