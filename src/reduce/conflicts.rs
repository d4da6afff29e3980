//! The conflict graph while it is reduced. Its independent sets are the cliques of the problem.
//!
//! A vertex that is gone stays in its neighbours' lists until they are next tidied, so removing one costs its
//! own degree alone. The degrees are always exact.

use std::sync::{Mutex, PoisonError};

use smallvec::SmallVec;

use crate::graph::Graph;
use certiclique_check::reduced::long_lists::{LongLists, SHORT};

struct Entry {
    list: SmallVec<[u32; 4]>,
    weight: u64,
}

/// In place of the degree of a vertex that is gone.
const GONE: u32 = u32::MAX;

pub(crate) struct Conflicts {
    entries: Vec<Entry>,
    degrees: Vec<u32>,
    left: usize,
    long_lists: Mutex<LongLists>,
}

impl Conflicts {
    pub(crate) fn of(graph: &Graph) -> Conflicts {
        let entry =
            |v| Entry { list: graph.non_neighbours(v).map(|u| u.0).collect(), weight: graph.weight(v) };
        Conflicts::with_entries(graph.vertices().map(entry).collect())
    }

    fn with_entries(entries: Vec<Entry>) -> Conflicts {
        Conflicts {
            degrees: entries.iter().map(|entry| entry.list.len() as u32).collect(),
            left: entries.len(),
            entries,
            long_lists: Mutex::default(),
        }
    }

    /// The lists are symmetric.
    pub(super) fn of_lists(lists: &[Vec<u32>], weights: &[u64]) -> Conflicts {
        let entry = |(list, &weight): (&Vec<u32>, &u64)| Entry { list: SmallVec::from_slice(list), weight };
        Conflicts::with_entries(lists.iter().zip(weights).map(entry).collect())
    }

    /// The graph on some `members`, each known by its place among them.
    pub(crate) fn induced(&self, members: &[u32]) -> Conflicts {
        let mut places = vec![GONE; self.size()];
        for (place, &v) in members.iter().enumerate() {
            places[v as usize] = place as u32;
        }
        let entry = |&v: &u32| {
            let Entry { list, weight } = &self.entries[v as usize];
            let mut kept = SmallVec::new();
            for &u in list.iter().filter(|&&u| places[u as usize] != GONE) {
                kept.push(places[u as usize]);
            }
            Entry { list: kept, weight: *weight }
        };
        Conflicts::with_entries(members.iter().map(entry).collect())
    }

    /// The number of the input's vertices.
    pub(crate) fn size(&self) -> usize {
        self.entries.len()
    }

    /// The number of vertices that are not gone.
    pub(crate) fn left(&self) -> usize {
        self.left
    }

    /// The number of those vertices and of their neighbours.
    pub(crate) fn vertices_and_entries(&self) -> usize {
        self.vertices().map(|v| 1 + self.degree(v)).sum()
    }

    pub(crate) fn vertices(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.size() as u32).filter(|&v| self.contains(v))
    }

    #[inline]
    pub(crate) fn contains(&self, v: u32) -> bool {
        self.degrees[v as usize] != GONE
    }

    #[inline]
    pub(crate) fn degree(&self, v: u32) -> usize {
        self.degrees[v as usize] as usize
    }

    /// A vertex that is gone keeps its last weight.
    #[inline]
    pub(crate) fn weight(&self, v: u32) -> u64 {
        self.entries[v as usize].weight
    }

    pub(crate) fn weight_of(&self, vertices: impl IntoIterator<Item = u32>) -> u128 {
        vertices.into_iter().map(|v| u128::from(self.weight(v))).sum()
    }

    #[inline]
    pub(crate) fn neighbours(&self, v: u32) -> impl Iterator<Item = u32> + Clone {
        self.entries[v as usize].list.iter().copied().filter(|&u| self.contains(u))
    }

    /// Up to `most` neighbours, and all if there are no more, in time that does not grow with the degree.
    #[inline]
    pub(crate) fn some_neighbours(&self, v: u32, most: usize) -> impl Iterator<Item = u32> {
        let start = self.entries[v as usize].list.iter().take(2 * most + 2);
        start.copied().filter(|&u| self.contains(u)).take(most)
    }

    /// Both vertices are there.
    #[inline]
    pub(crate) fn adjacent(&self, u: u32, v: u32) -> bool {
        let (low, high) = if self.degree(u) <= self.degree(v) { (u, v) } else { (v, u) };
        let list = &self.entries[low as usize].list;
        if list.len() <= SHORT {
            return list.contains(&high);
        }
        self.long_lists.lock().unwrap_or_else(PoisonError::into_inner).contains(low, list, high)
    }

    pub(super) fn set_weight(&mut self, v: u32, weight: u64) {
        self.entries[v as usize].weight = weight;
    }

    /// The two are there, and are not adjacent.
    pub(super) fn join(&mut self, u: u32, v: u32) {
        for (from, to) in [(u, v), (v, u)] {
            self.entries[from as usize].list.push(to);
            self.degrees[from as usize] += 1;
            self.long_lists.get_mut().unwrap_or_else(PoisonError::into_inner).add(from, to);
        }
    }

    /// Tells `touch` of each neighbour.
    pub(super) fn remove(&mut self, v: u32, mut touch: impl FnMut(u32)) {
        self.degrees[v as usize] = GONE;
        self.left -= 1;
        for u in std::mem::take(&mut self.entries[v as usize].list) {
            if !self.contains(u) {
                continue;
            }
            self.degrees[u as usize] -= 1;
            let list = &mut self.entries[u as usize].list;
            if list.len() > 2 * self.degrees[u as usize] as usize + 2 {
                list.retain(|w| self.degrees[*w as usize] != GONE);
            }
            touch(u);
        }
    }
}
