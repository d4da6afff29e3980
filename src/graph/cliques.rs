//! Which maximal cliques are asked for, and lists and counts of them.

use super::{Graph, Vertex};
use crate::error::{Error, Result};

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
    pub(crate) fn normalised(&self, graph: &Graph) -> Result<CliqueFilter> {
        let mut containing = self.containing.clone();
        containing.sort_unstable();
        containing.dedup();
        if containing.last().is_some_and(|last| last.index() >= graph.vertex_count()) {
            return Err(Error::Usage("a vertex that the cliques must contain is not in the graph".into()));
        }
        if self.at_least > 0 && graph.has_negative_weights() {
            return Err(Error::Usage(
                "maximal cliques cannot be listed by weight where some weights are negative".into(),
            ));
        }
        Ok(CliqueFilter { at_least: self.at_least.max((graph.vertex_count() == 0).into()), containing })
    }

    /// The other vertices that the cliques can have, in increasing order, unless `containing` is no clique.
    pub(crate) fn others(&self, graph: &Graph) -> Option<Vec<Vertex>> {
        let Some((&first, rest)) = self.containing.split_first() else {
            return Some(graph.vertices().collect());
        };
        let fitting = graph.neighbours(first).filter(|&u| rest.iter().all(|&v| graph.adjacent(u, v)));
        graph.is_clique(&self.containing).then(|| fitting.collect())
    }
}

/// Some cliques, each with its vertices in increasing order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cliques {
    members: Vec<Vertex>,
    ends: Vec<usize>,
}

impl Cliques {
    /// The cliques, in the order in which they were found.
    pub fn iter(&self) -> impl Iterator<Item = &[Vertex]> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        starts.zip(&self.ends).map(|(start, &end)| &self.members[start..end])
    }

    /// The number of cliques.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub(crate) fn push(&mut self, clique: &[Vertex]) {
        let start = self.members.len();
        self.members.extend_from_slice(clique);
        self.members[start..].sort_unstable();
        self.ends.push(self.members.len());
    }
}

/// How many cliques there are of each size.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// It does not end in 0.
    by_size: Vec<u64>,
    pub(crate) heaviest: u128,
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
    pub(crate) fn add(&mut self, size: usize, count: u64, weight: u128) {
        if self.by_size.len() <= size {
            self.by_size.resize(size + 1, 0);
        }
        self.by_size[size] += count;
        self.heaviest = self.heaviest.max(weight);
    }

    pub(crate) fn merge(&mut self, other: &Tally) {
        for (size, count) in other.by_size() {
            self.add(size, count, other.heaviest);
        }
    }
}
