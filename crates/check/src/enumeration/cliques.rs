//! Which cliques are asked for, and the arithmetic of counting them.

use num_bigint::BigUint;

use crate::graph::{Graph, Vertex};

/// Which cliques to list or count. By default, all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CliqueFilter {
    /// Only those of this size or more, or of this weight in a weighted graph. They must be maximal.
    pub at_least: u128,
    /// Only those with all of these vertices.
    pub containing: Vec<Vertex>,
    /// Those of exactly this many vertices, maximal or not.
    pub size: Option<usize>,
}

impl CliqueFilter {
    /// The same in its one form: the vertices in order and once each, and no empty clique in an empty graph.
    #[doc(hidden)]
    pub fn normalised(&self, graph: &Graph) -> CliqueFilter {
        let mut containing = self.containing.clone();
        containing.sort_unstable();
        containing.dedup();
        CliqueFilter { at_least: self.at_least.max((graph.vertex_count() == 0).into()), containing, size: self.size }
    }

    /// The other vertices that the cliques can have, in increasing order, unless `containing` is no clique.
    #[doc(hidden)]
    pub fn others(&self, graph: &Graph) -> Option<Vec<Vertex>> {
        let Some((&first, rest)) = self.containing.split_first() else { return Some(graph.vertices().collect()) };
        let fitting = graph.neighbours(first).filter(|&u| rest.iter().all(|&v| graph.adjacent(u, v)));
        graph.is_clique(&self.containing).then(|| fitting.collect())
    }
}

/// Cliques by their numbers of optional and of chosen vertices. Each stands for itself with any of the optional ones.
/// An entry grows by at most 64 for each word that is read, so none can overflow.
#[derive(Default)]
pub struct Census(Vec<Vec<u64>>);

impl Census {
    /// Adds `counts` to the entries from this many `chosen` vertices on.
    #[inline(always)]
    pub fn add(&mut self, optional: usize, chosen: usize, counts: &[u64]) {
        if self.0.get(optional).is_none_or(|row| row.len() < chosen + counts.len()) {
            self.0.resize_with(self.0.len().max(optional + 1), Vec::new);
            self.0[optional].resize(chosen + counts.len(), 0);
        }
        self.0[optional][chosen..].iter_mut().zip(counts).for_each(|(total, count)| *total += count);
    }

    pub fn merge(&mut self, other: &Census) {
        other.0.iter().enumerate().for_each(|(optional, row)| self.add(optional, 0, row));
    }

    /// The cliques by their size, with 0 for all but one `size` if that is given. As polynomials, each row is
    /// multiplied by `1 + x` for each of its optional vertices.
    pub fn by_size(&self, size: Option<usize>) -> Vec<BigUint> {
        let longest = self.0.iter().enumerate().map(|(optional, row)| optional + row.len()).max().unwrap_or(0);
        let mut counts = vec![BigUint::ZERO; longest.min(size.map_or(longest, |size| size.saturating_add(1)))];
        for row in self.0.iter().rev() {
            for at in (1..counts.len()).rev() {
                let (smaller, rest) = counts.split_at_mut(at);
                rest[0] += &smaller[at - 1];
            }
            counts.iter_mut().zip(row).for_each(|(total, &count)| *total += count);
        }
        counts.iter_mut().take(size.unwrap_or(0)).for_each(|count| *count = BigUint::ZERO);
        counts
    }
}
