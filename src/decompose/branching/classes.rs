//! A cover of the weights by cliques of the conflict graph, the *classes*.
//!
//! Each class has a share, which it takes off the weight of every member. An independent set has at most one member
//! of each, so the shares add up to a bound.

use smallvec::SmallVec;

use crate::compact::branching::{Class, Cover};
use crate::compact::reduction::Vertices;
use crate::reduce::{Conflicts, Marks};
use certiclique_check::reduced::long_lists::SHORT;

/// Vertices with this many uncovered neighbours or more are not told apart.
const BUCKETS: usize = 32;

/// Among more candidates than this, the next member is chosen without a count of those that it leaves.
const MOST_COMPARED: usize = 24;

pub(super) struct Classes {
    pub(super) cover: Cover,
    /// By class: what no group has taken of its share.
    pub(super) spare: Vec<u64>,
    /// By vertex: the classes that have it.
    pub(super) of_vertex: Vec<SmallVec<[u32; 4]>>,
    /// By vertex: the weight that no class has taken, and how many neighbours have some.
    uncovered: Vec<u64>,
    free_degrees: Vec<u32>,
    /// By free degree: vertices that have had it.
    buckets: Vec<Vec<u32>>,
    fitting: Vec<u32>,
    marks: Marks,
}

impl Classes {
    pub(super) fn new(size: usize) -> Classes {
        Classes {
            cover: Cover::default(),
            spare: Vec::new(),
            of_vertex: vec![SmallVec::new(); size],
            uncovered: vec![0; size],
            free_degrees: vec![0; size],
            buckets: vec![Vec::new(); BUCKETS],
            fitting: Vec::new(),
            marks: Marks::new(size),
        }
    }

    #[inline]
    pub(super) fn members(&self, class: u32) -> &[u32] {
        &self.cover.classes[class as usize].members
    }

    /// Covers `conflicts`, always from a vertex with the fewest uncovered neighbours, and gives the bound.
    pub(super) fn cover(&mut self, conflicts: &Conflicts) -> u128 {
        self.cover.classes.clear();
        self.cover.groups.clear();
        self.spare.clear();
        for v in conflicts.vertices() {
            self.of_vertex[v as usize].clear();
            self.uncovered[v as usize] = conflicts.weight(v);
            self.free_degrees[v as usize] = conflicts.degree(v) as u32;
            self.buckets[conflicts.degree(v).min(BUCKETS - 1)].push(v);
        }
        while let Some(v) = self.buckets.iter_mut().find_map(Vec::pop) {
            while self.uncovered[v as usize] > 0 {
                let members = self.clique_of(conflicts, v);
                self.add(conflicts, members);
            }
        }
        self.spare.iter().map(|&share| u128::from(share)).sum()
    }

    /// Each member is the one that leaves the most candidates, and then has the fewest uncovered neighbours.
    fn clique_of(&mut self, conflicts: &Conflicts, first: u32) -> Vertices {
        let mut members = Vertices::new();
        members.push(first);
        self.fitting.clear();
        self.fitting.extend(conflicts.neighbours(first).filter(|&u| self.uncovered[u as usize] > 0));
        while self.fitting.len() > 1 {
            self.marks.clear();
            for &u in &self.fitting {
                self.marks.insert(u);
            }
            // A hub is asked about each candidate, in place of going through its own neighbours.
            let candidates = self.fitting.len();
            let is_hub = |u: u32| conflicts.degree(u) > SHORT * candidates;
            let rank = |u: u32| {
                let kept = match self.fitting.len() {
                    ..=MOST_COMPARED if is_hub(u) => {
                        self.fitting.iter().filter(|&&w| w != u && conflicts.adjacent(u, w)).count()
                    }
                    ..=MOST_COMPARED => conflicts.neighbours(u).filter(|&w| self.marks.contains(w)).count(),
                    _ => 1,
                };
                (std::cmp::Reverse(kept), self.free_degrees[u as usize], u)
            };
            let (kept, _, next) = self.fitting.iter().map(|&u| rank(u)).min().expect("there are two");
            members.push(next);
            if is_hub(next) {
                self.fitting.retain(|&w| w != next && conflicts.adjacent(next, w));
                continue;
            }
            self.fitting.clear();
            if kept.0 > 0 {
                self.fitting.extend(conflicts.neighbours(next).filter(|&w| self.marks.contains(w)));
            }
        }
        members.extend(self.fitting.pop());
        members
    }

    fn add(&mut self, conflicts: &Conflicts, members: Vertices) {
        let share = members.iter().map(|&v| self.uncovered[v as usize]).min().expect("a class has a member");
        for &v in &members {
            self.uncovered[v as usize] -= share;
            self.of_vertex[v as usize].push(self.spare.len() as u32);
        }
        for &v in members.iter().filter(|&&v| self.uncovered[v as usize] == 0) {
            for u in conflicts.neighbours(v).filter(|&u| self.uncovered[u as usize] > 0) {
                self.free_degrees[u as usize] -= 1;
                if let Some(bucket) = self.buckets.get_mut(self.free_degrees[u as usize] as usize) {
                    bucket.push(u);
                }
            }
        }
        self.cover.classes.push(Class { members, share });
        self.spare.push(share);
    }
}
