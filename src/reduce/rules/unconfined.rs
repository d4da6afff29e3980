//! Unconfined vertices (Xiao and Nagamochi, 2013; with weights, Xiao et al., 2021).
//!
//! Suppose that every heaviest set has all of S, which starts as one vertex. Take a neighbour `u` of S that weighs
//! as much as its neighbours in S. It could be swapped in for them, so each of those sets has a neighbour of `u`
//! outside S and its neighbourhood. If there is one such vertex, it joins S. If there is none, the supposition is
//! false, and the first vertex can go. With one swap, this is domination.

use crate::compact::reduction::{Step, Vertices};
use crate::reduce::conflicts::Conflicts;
use crate::reduce::marks::Marks;

/// The most vertices in S.
const MOST_MEMBERS: usize = 24;

pub(in crate::reduce) struct Unconfined {
    members: Marks,
    /// S and its neighbours, and those as a list.
    closed: Marks,
    around: Vec<u32>,
    /// The entries of lists that have been read.
    pub(in crate::reduce) work: u64,
}

impl Unconfined {
    pub(in crate::reduce) fn new(size: usize) -> Unconfined {
        Unconfined { members: Marks::new(size), closed: Marks::new(size), around: Vec::new(), work: 0 }
    }

    fn add(&mut self, conflicts: &Conflicts, v: u32) {
        self.members.insert(v);
        self.closed.insert(v);
        self.around.extend(conflicts.neighbours(v).filter(|&u| self.closed.insert(u)));
        self.work += conflicts.degree(v) as u64;
    }

    /// If `u` can be swapped in and has at most one neighbour outside, that one.
    fn outside(&mut self, conflicts: &Conflicts, u: u32) -> Option<Option<u32>> {
        let (mut spare, mut outside) = (conflicts.weight(u), None);
        for w in conflicts.neighbours(u) {
            self.work += 1;
            if self.members.contains(w) {
                spare = spare.checked_sub(conflicts.weight(w))?;
            } else if !self.closed.contains(w) && outside.replace(w).is_some() {
                return None;
            }
        }
        Some(outside)
    }

    pub(in crate::reduce) fn find(&mut self, conflicts: &Conflicts, v: u32) -> Option<Step> {
        self.members.clear();
        self.closed.clear();
        self.around.clear();
        self.add(conflicts, v);
        let mut swaps = Vertices::new();
        while swaps.len() < MOST_MEMBERS {
            let mut extension = None;
            for at in 0..self.around.len() {
                let u = self.around[at];
                match self.outside(conflicts, u) {
                    Some(None) => {
                        swaps.push(u);
                        return Some(Step::Drop(v, swaps));
                    }
                    Some(Some(w)) => extension = extension.or(Some((u, w))),
                    None => {}
                }
            }
            let (u, w) = extension?;
            swaps.push(u);
            self.add(conflicts, w);
        }
        None
    }
}
