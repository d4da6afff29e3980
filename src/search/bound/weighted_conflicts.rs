//! Unit propagation over classes that have weights, as in WLMC (Jiang, Li and Manyà, 2017).
//!
//! Suppose that a vertex is in the clique. If propagation empties a class, the clique misses one of the classes
//! involved, and the least of their weights is spare. That much is split off each of them, and pays for the vertex.
//! A vertex that is paid in full needs no branch.

use super::{Bounder, Rows};
use crate::bits;
use crate::compact::record::LONGEST_CHAIN;

/// The vertices that may fail to be paid for at one node.
const MAX_FAILURES: usize = 4;

#[derive(Default)]
pub(super) struct WeightedPropagation {
    /// By vertex: what the classes have left unpaid.
    pub(super) unpaid: Vec<u64>,
    /// By class: the weight that no chain has taken.
    spare: Vec<u64>,
    /// The classes in which the current vertex has one neighbour, and those in which it has more.
    units: Vec<u32>,
    others: Vec<u32>,
    /// The classes that may still force a vertex, those that are about to, and those that have run empty.
    open: Vec<u32>,
    forcing: Vec<u32>,
    empty: Vec<u32>,
    /// By step: the class, and the set that it removed.
    steps: Vec<u32>,
    removed: Vec<u64>,
    /// The chains of the current vertex: the classes of each, last first, and its end in those and its weight.
    classes: Vec<u32>,
    chains: Vec<(usize, u64)>,
}

/// The members of each class.
#[derive(Clone, Copy)]
struct Classes<'a> {
    words: &'a [u64],
    width: usize,
}

impl<'a> Classes<'a> {
    #[inline(always)]
    fn members(self, class: u32) -> &'a [u64] {
        &self.words[class as usize * self.width..][..self.width]
    }
}

impl Bounder {
    /// Removes from `branches` the vertices that chains pay for.
    #[inline(always)]
    pub(super) fn pay_by_chains(
        &mut self,
        rows: Rows,
        [live, needed]: [&mut [u64]; 2],
        branches: &mut Vec<u32>,
    ) {
        let classes = Classes { words: &self.classes, width: rows.width };
        let state = &mut self.weighted_propagation;
        state.spare.clone_from(&self.class_weights);
        let (mut failures, mut at) = (0, 0);
        while at < branches.len() && failures < MAX_FAILURES {
            let v = branches[at] as usize;
            let is_paid = state.pay(rows, classes, v, [live, needed], &mut self.work);
            let mut first = 0;
            for &(end, weight) in &state.chains {
                let chain = &state.classes[std::mem::replace(&mut first, end)..end];
                if !is_paid {
                    chain.iter().for_each(|&class| state.spare[class as usize] += weight);
                } else {
                    self.reasons.add_chain(v, chain.iter().copied());
                    self.class_weights.push(weight);
                }
            }
            if is_paid {
                branches.remove(at);
            } else {
                failures += 1;
                at += 1;
            }
        }
    }
}

impl WeightedPropagation {
    /// Finds chains for `v`, and returns whether they pay for it in full.
    #[inline(always)]
    fn pay(
        &mut self,
        rows: Rows,
        classes: Classes,
        v: usize,
        [live, needed]: [&mut [u64]; 2],
        work: &mut u64,
    ) -> bool {
        let mut unpaid = self.unpaid[v];
        self.classes.clear();
        self.chains.clear();
        self.sort_classes(rows, classes, v);
        *work += (self.spare.len() * (3 + rows.width / 2)) as u64;
        while unpaid > 0 {
            self.units.retain(|&class| self.spare[class as usize] > 0);
            // Every chain starts with one of these.
            let available: u128 =
                self.units.iter().map(|&class| u128::from(self.spare[class as usize])).sum();
            if available < u128::from(unpaid) {
                return false;
            }
            live.copy_from_slice(rows.of(v));
            self.propagate(rows, classes, live, work);
            let before = unpaid;
            for at in 0..self.empty.len() {
                *work += (self.steps.len() * (2 + rows.width / 2)) as u64;
                unpaid -= self.take_chain(classes, self.empty[at], needed, unpaid);
                if unpaid == 0 {
                    break;
                }
            }
            if unpaid == before {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn sort_classes(&mut self, rows: Rows, classes: Classes, v: usize) {
        self.units.clear();
        self.others.clear();
        for (class, &spare) in (0..).zip(&self.spare) {
            // A class that has `v` itself is never missed.
            if spare > 0 && !bits::contains(classes.members(class), v) {
                match bits::count_common(classes.members(class), rows.of(v)) {
                    0 | 1 => self.units.push(class),
                    _ => self.others.push(class),
                }
            }
        }
    }

    /// Forces vertices within `live`, a round at a time, until some classes are empty or none forces one.
    #[inline(always)]
    fn propagate(&mut self, rows: Rows, classes: Classes, live: &mut [u64], work: &mut u64) {
        self.steps.clear();
        self.empty.clear();
        self.removed.resize(self.removed.len().max(self.spare.len() * rows.width), 0);
        self.forcing.clone_from(&self.units);
        self.open.clone_from(&self.others);
        while !self.forcing.is_empty() && self.empty.is_empty() {
            *work += (self.forcing.len() * (6 + rows.width)) as u64;
            for &class in &self.forcing {
                let Some(forced) = bits::first_common(classes.members(class), live) else {
                    self.empty.push(class);
                    continue;
                };
                let removed = &mut self.removed[self.steps.len() * rows.width..][..rows.width];
                for ((removed, live), neighbours) in removed.iter_mut().zip(&mut *live).zip(rows.of(forced)) {
                    *removed = *live & !neighbours;
                    *live &= neighbours;
                }
                // Other classes have it too, and are not missed.
                bits::insert(live, forced);
                bits::remove(removed, forced);
                self.steps.push(class);
            }
            if !self.empty.is_empty() {
                return;
            }
            *work += (self.open.len() * (3 + rows.width / 2)) as u64;
            self.forcing.clear();
            let mut kept = 0;
            for at in 0..self.open.len() {
                let class = self.open[at];
                match bits::count_common(classes.members(class), live) {
                    _ if self.spare[class as usize] == 0 => {}
                    0 => self.empty.push(class),
                    1 => self.forcing.push(class),
                    _ => {
                        self.open[kept] = class;
                        kept += 1;
                    }
                }
            }
            self.open.truncate(kept);
        }
    }

    /// Adds the chain that has emptied a class, for `most` weight or as much as it has spare, and returns that weight.
    #[inline(always)]
    fn take_chain(&mut self, classes: Classes, empty: u32, needed: &mut [u64], most: u64) -> u64 {
        let (first, mut weight) = (self.classes.len(), most.min(self.spare[empty as usize]));
        self.classes.push(empty);
        needed.copy_from_slice(classes.members(empty));
        for (step, &class) in self.steps.iter().enumerate().rev() {
            if !bits::is_disjoint(&self.removed[step * classes.width..][..classes.width], needed) {
                weight = weight.min(self.spare[class as usize]);
                if weight == 0 {
                    break;
                }
                self.classes.push(class);
                bits::unite(needed, classes.members(class));
            }
        }
        if weight == 0 || self.classes.len() - first > LONGEST_CHAIN {
            self.classes.truncate(first);
            return 0;
        }
        for &class in &self.classes[first..] {
            self.spare[class as usize] -= weight;
        }
        self.chains.push((self.classes.len(), weight));
        weight
    }
}
