//! Unit propagation over colour classes: the MaxSAT bound of Li and Quan (2010), applied to a whole
//! class of leftover vertices at once as in CliSAT (San Segundo et al., 2023).
//!
//! Suppose that a leftover vertex is in the clique, and that every class contributes. A class with
//! one neighbour left forces it, and so on. If a class runs empty, the vertex and the classes
//! involved hold no more than the classes alone, so it needs no branch. Non-adjacent vertices may
//! share their classes; otherwise each class serves once.
//!
//! The classes are counted down, so that a step costs no more than the vertices that it removes.

use super::colour::take_class;
use super::{Bounder, Rows};
use crate::bits;
use crate::compact::record::LONGEST_CHAIN;

/// A vertex that leads to no conflict costs the most, and the later ones seldom do better.
const MAX_FAILURES: usize = 3;

/// The most work at one node, which keeps a search on wide rows quick to stop.
const MOST_WORK: u64 = 10_000_000;

#[derive(Default)]
pub(super) struct Propagation {
    /// The classes of the chains of the current group, each chain's last first.
    used: Vec<u32>,
    /// By step, of which the first assumes the leftover vertex: the class, and the set of vertices
    /// that it removed.
    step_class: Vec<u32>,
    removed: Vec<u64>,
    /// Each vertex's class; each class's size, and how much of it is left; and
    /// the unused classes of one vertex.
    class_of: Vec<u32>,
    sizes: Vec<u32>,
    left: Vec<u32>,
    singletons: Vec<u32>,
}

/// The class that ran empty, if one did, and the number of steps taken.
type Propagated = (Option<u32>, usize);

impl Bounder {
    /// Removes from `rest` the vertices that lead to a conflict, until a few have not.
    #[inline(always)]
    pub(super) fn find_conflicts(&mut self, rows: Rows, [rest, unused, live, untried]: [&mut [u64]; 4]) {
        let (width, count) = (rows.width, self.class_count);
        if self.classes.len() < (count + 1) * width {
            self.classes.resize((count + 1) * width, 0);
        }
        let (classes, group) = self.classes[..(count + 1) * width].split_at_mut(count * width);
        let propagation = &mut self.propagation;
        propagation.prepare(classes, unused);
        untried.copy_from_slice(rest);
        let (mut failures, enough) = (0, self.work + MOST_WORK);
        while !bits::is_empty(untried) && failures < MAX_FAILURES {
            take_class(rows, untried, live, group, |_, _| {});
            propagation.used.clear();
            for v in bits::ones(group) {
                live.copy_from_slice(unused);
                let (empty, steps) = propagation.count_down(rows, classes, v, live);
                self.work += (count + steps * (width + 12)) as u64;
                let start = propagation.used.len();
                if let Some(empty) = empty
                    && propagation.trace(classes, empty, steps, live)
                {
                    bits::remove(rest, v);
                    self.reasons.add_chain(v, propagation.used[start..].iter().copied());
                } else {
                    failures += 1;
                }
                failures = if self.work > enough { MAX_FAILURES } else { failures };
                if failures == MAX_FAILURES {
                    break;
                }
            }
            for &class in &propagation.used {
                for (unused, members) in unused.iter_mut().zip(&classes[class as usize * width..]) {
                    *unused &= !members;
                }
            }
            if !propagation.used.is_empty() {
                self.reasons.end_group();
            }
        }
    }
}

impl Propagation {
    /// Sets `all` to the union of `classes`, and indexes them.
    #[inline(always)]
    fn prepare(&mut self, classes: &[u64], all: &mut [u64]) {
        let (width, steps) = (all.len(), classes.len() / all.len() + 2);
        if self.step_class.len() < steps
            || self.removed.len() < steps * width
            || self.class_of.len() < width * 64
        {
            self.step_class.resize(self.step_class.len().max(steps), 0);
            self.removed.resize(self.removed.len().max(steps * width), 0);
            self.class_of.resize(self.class_of.len().max(width * 64), 0);
        }
        self.sizes.clear();
        self.singletons.clear();
        all.fill(0);
        for (class, members) in (0..).zip(classes.chunks_exact(width)) {
            bits::unite(all, members);
            let mut size = 0;
            for v in bits::ones(members) {
                self.class_of[v] = class;
                size += 1;
            }
            self.sizes.push(size);
            self.singletons.extend((size == 1).then_some(class));
        }
    }

    /// Forces `v` as step number `step`.
    #[inline(always)]
    fn force(&mut self, rows: Rows, step: usize, v: usize, live: &mut [u64]) {
        let removed = &mut self.removed[step * rows.width..][..rows.width];
        for ((removed, live), neighbours) in removed.iter_mut().zip(live).zip(rows.of(v)) {
            *removed = *live & !neighbours;
            *live &= neighbours;
        }
    }

    /// Assumes `v` and propagates within `live`. Classes of one vertex come last.
    #[inline(always)]
    fn count_down(&mut self, rows: Rows, classes: &[u64], v: usize, live: &mut [u64]) -> Propagated {
        let width = rows.width;
        self.left.clone_from(&self.sizes);
        let (mut step, mut queued, mut singletons, mut forced) = (0, 1, 0, Some(v));
        loop {
            if let Some(forced) = forced {
                bits::remove(live, forced);
                self.force(rows, step, forced, live);
                for removed in bits::ones(&self.removed[step * width..][..width]) {
                    let class = self.class_of[removed];
                    let left = &mut self.left[class as usize];
                    *left -= 1;
                    if *left == 0 {
                        return (Some(class), step + 1);
                    }
                    self.step_class[queued] = class;
                    queued += usize::from(*left == 1);
                }
                step += 1;
            }
            if step == queued || forced.is_none() {
                let Some(&class) = self.singletons.get(singletons) else { return (None, step) };
                (self.step_class[step], queued, singletons) = (class, step + 1, singletons + 1);
            }
            // Only a used singleton has no vertex left.
            forced = bits::first_common(&classes[self.step_class[step] as usize * width..][..width], live);
        }
    }

    /// Records the steps that the empty class depends on, unless they are too many.
    #[inline(always)]
    fn trace(&mut self, classes: &[u64], empty: u32, steps: usize, needed: &mut [u64]) -> bool {
        let (width, start) = (needed.len(), self.used.len());
        needed.copy_from_slice(&classes[empty as usize * width..][..width]);
        self.used.push(empty);
        for step in (1..steps).rev() {
            if bits::count_common(&self.removed[step * width..][..width], needed) > 0 {
                let class = self.step_class[step];
                self.used.push(class);
                bits::unite(needed, &classes[class as usize * width..]);
            }
        }
        let is_short = self.used.len() - start <= LONGEST_CHAIN;
        if !is_short {
            self.used.truncate(start);
        }
        is_short
    }
}
