//! Unit propagation over classes that have weights, as in WLMC (Jiang, Li and Manyà, 2017).
//!
//! Suppose that a vertex is in the clique. If propagation empties a class, the clique misses one of the classes
//! involved, and the least of their weights is spare. That much is split off each of them, and pays for the vertex.
//! A vertex that is paid in full needs no branch.

use super::{Bounder, Rows};
use crate::bits;
use crate::compact::record::LONGEST_CHAIN;

/// The vertices that may fail to be paid for at one node.
const MAX_FAILURES: usize = 2;

#[derive(Default)]
pub(super) struct WeightedPropagation {
    /// By vertex: what the classes have left unpaid.
    pub(super) unpaid: Vec<u64>,
    /// By class: the weight that no chain has taken.
    spare: Vec<u64>,
    /// The classes that may still force a vertex.
    open: Vec<u32>,
    /// By step: the class, and the set that fitted before it.
    steps: Vec<u32>,
    fitted: Vec<u64>,
    /// The chains of the current vertex: the classes of each, last first, and its end in those and its weight.
    classes: Vec<u32>,
    chains: Vec<(usize, u64)>,
}

impl Bounder {
    /// Removes from `branches` the vertices that chains pay for.
    #[inline(always)]
    pub(super) fn pay_by_chains<const LISTS: bool>(
        &mut self,
        rows: Rows,
        [live, needed]: [&mut [u64]; 2],
        branches: &mut Vec<u32>,
    ) {
        let (classes, state) =
            (&self.classes[..self.class_count * rows.width], &mut self.weighted_propagation);
        state.spare.clone_from(&self.class_weights);
        let (mut failures, mut at) = (0, 0);
        while at < branches.len() && failures < MAX_FAILURES {
            let v = branches[at] as usize;
            let mut unpaid = state.unpaid[v];
            state.classes.clear();
            state.chains.clear();
            while unpaid > 0
                && let Some(first) = state.find_chain(rows, classes, v, live, needed, &mut self.work)
            {
                let chain = &state.classes[first..];
                let weight =
                    chain.iter().fold(unpaid, |least, &class| least.min(state.spare[class as usize]));
                for &class in chain {
                    state.spare[class as usize] -= weight;
                }
                state.chains.push((state.classes.len(), weight));
                unpaid -= weight;
            }
            let mut first = 0;
            for &(end, weight) in &state.chains {
                let chain = &state.classes[std::mem::replace(&mut first, end)..end];
                if unpaid > 0 {
                    chain.iter().for_each(|&class| state.spare[class as usize] += weight);
                } else if LISTS {
                    self.listing.add_chain(v, chain);
                    self.class_weights.push(weight);
                }
            }
            if unpaid == 0 {
                branches.remove(at);
            } else {
                failures += 1;
                at += 1;
            }
        }
    }
}

impl WeightedPropagation {
    /// Assumes `v`, and on a conflict adds its chain to `classes` and says where that starts.
    #[inline(always)]
    fn find_chain(
        &mut self,
        rows: Rows,
        classes: &[u64],
        v: usize,
        live: &mut [u64],
        needed: &mut [u64],
        work: &mut u64,
    ) -> Option<usize> {
        let width = rows.width;
        let members = |class: u32| &classes[class as usize * width..][..width];
        self.open.clear();
        // A class that has `v` itself is never missed.
        self.open.extend(
            (0..self.spare.len() as u32)
                .filter(|&class| self.spare[class as usize] > 0 && !bits::contains(members(class), v)),
        );
        self.steps.clear();
        self.fitted.clear();
        live.copy_from_slice(rows.of(v));
        let empty = 'found: loop {
            *work += (self.open.len() * (3 + width / 2)) as u64;
            let (mut kept, first_new) = (0, self.steps.len());
            for at in 0..self.open.len() {
                let class = self.open[at];
                match bits::count_common(members(class), live) {
                    0 => {
                        self.steps.truncate(first_new);
                        break 'found class;
                    }
                    1 => self.steps.push(class),
                    _ => {
                        self.open[kept] = class;
                        kept += 1;
                    }
                }
            }
            self.open.truncate(kept);
            if self.steps.len() == first_new {
                return None;
            }
            for step in first_new..self.steps.len() {
                let class = self.steps[step];
                let Some(forced) = bits::first_common(members(class), live) else {
                    self.steps.truncate(step);
                    break 'found class;
                };
                self.fitted.extend_from_slice(live);
                bits::intersect(live, rows.of(forced));
                // Other classes have it too, and are not missed.
                bits::insert(live, forced);
            }
        };
        let first = self.classes.len();
        self.classes.push(empty);
        needed.copy_from_slice(members(empty));
        for (&class, before) in self.steps.iter().zip(self.fitted.chunks_exact(width)).rev() {
            if before
                .iter()
                .zip(&*live)
                .zip(&*needed)
                .any(|((before, after), needed)| before & !after & needed != 0)
            {
                self.classes.push(class);
                for (needed, members) in needed.iter_mut().zip(members(class)) {
                    *needed |= members;
                }
            }
            live.copy_from_slice(before);
        }
        if self.classes.len() - first > LONGEST_CHAIN {
            self.classes.truncate(first);
            return None;
        }
        Some(first)
    }
}
