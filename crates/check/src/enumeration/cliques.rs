//! Which maximal cliques are asked for, and counts of them.

use crate::graph::{Graph, Vertex};

/// Which maximal cliques to list. By default, all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CliqueFilter {
    /// Only those of this size or more, or of this weight in a weighted graph.
    pub at_least: u128,
    /// Only those with all of these vertices.
    pub containing: Vec<Vertex>,
}

impl CliqueFilter {
    /// The same in its one form: the vertices in order and once each, and no empty clique in an empty graph.
    #[doc(hidden)]
    pub fn normalised(&self, graph: &Graph) -> CliqueFilter {
        let mut containing = self.containing.clone();
        containing.sort_unstable();
        containing.dedup();
        CliqueFilter { at_least: self.at_least.max((graph.vertex_count() == 0).into()), containing }
    }

    /// The other vertices that the cliques can have, in increasing order, unless `containing` is no clique.
    #[doc(hidden)]
    pub fn others(&self, graph: &Graph) -> Option<Vec<Vertex>> {
        let Some((&first, rest)) = self.containing.split_first() else {
            return Some(graph.vertices().collect());
        };
        let fitting = graph.neighbours(first).filter(|&u| rest.iter().all(|&v| graph.adjacent(u, v)));
        graph.is_clique(&self.containing).then(|| fitting.collect())
    }
}

/// How many cliques there are of each size.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// It does not end in 0.
    by_size: Vec<u64>,
    #[doc(hidden)]
    pub heaviest: u128,
}

impl Tally {
    /// The number of all.
    pub fn count(&self) -> u64 {
        self.by_size.iter().sum()
    }

    /// Each size that occurs, in increasing order, with its count.
    pub fn by_size(&self) -> impl Iterator<Item = (usize, u64)> {
        self.by_size.iter().copied().enumerate().filter(|&(_, count)| count > 0)
    }

    #[inline]
    #[doc(hidden)]
    pub fn add(&mut self, size: usize, count: u64, weight: u128) {
        if self.by_size.len() <= size {
            self.by_size.resize(size + 1, 0);
        }
        self.by_size[size] += count;
        self.heaviest = self.heaviest.max(weight);
    }

    #[doc(hidden)]
    pub fn merge(&mut self, other: &Tally) {
        for (size, count) in other.by_size() {
            self.add(size, count, other.heaviest);
        }
    }
}
