//! Unit propagation over colour classes: the MaxSAT bound of Li and Quan (2010), applied to a whole
//! class of leftover vertices at once as in CliSAT (San Segundo et al., 2023).
//!
//! Suppose that a leftover vertex is in the clique, and that every class contributes. A class with
//! one neighbour left forces it, and so on. If a class runs empty, the vertex and the classes
//! involved hold no more than the classes alone, so it needs no branch. Non-adjacent vertices may
//! share their classes; otherwise each class serves once.

use super::colour::take_class;
use super::{Kernel, Rows};
use crate::bits;
use crate::proof::Link;

/// The longest chain. The multipliers of its proof at most double with each link.
const MAX_CHAIN: usize = 40;

#[derive(Default)]
pub(super) struct Propagation {
    pub(super) links: Vec<Link<u32>>,
    /// By vertex: its class, and the step that removed it.
    class_of: Vec<u32>,
    removed_by: Vec<u32>,
    /// By class: its size, and how much of it is left.
    sizes: Vec<u32>,
    left: Vec<u32>,
    /// The classes of one vertex.
    singletons: Vec<u32>,
    /// By step, of which the first assumes the leftover vertex: the class, and the vertex forced.
    step_class: Vec<u32>,
    step_vertex: Vec<u32>,
    needed: Vec<bool>,
}

impl Kernel {
    /// Removes from `rest` the vertices that lead to a conflict.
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
        let mut failures = 0;
        while !bits::is_empty(untried) && failures < crate::search::knob(1, 3) {
            take_class(rows, untried, live, group);
            let start = propagation.links.len();
            for v in bits::ones(group) {
                live.copy_from_slice(unused);
                let (empty, steps) = propagation.propagate(rows, classes, v, live);
                self.work += (steps * (width + 20)) as u64;
                if empty.is_some_and(|empty| propagation.trace(width, classes, empty, steps)) {
                    bits::remove(rest, v);
                } else {
                    failures += 1;
                }
            }
            if propagation.links.len() > start {
                for link in &propagation.links[start..] {
                    if let Link::Survivor(class, _) | Link::Empty(class) = *link {
                        let members = &classes[class as usize * width..][..width];
                        unused.iter_mut().zip(members).for_each(|(unused, members)| *unused &= !members);
                    }
                }
                propagation.links.push(Link::EndOfGroup);
                propagation.singletons.retain(|&class| bits::count_common(&classes[class as usize * width..][..width], unused) > 0);
            }
        }
    }
}

impl Propagation {
    /// Indexes `classes`, and sets `all` to their union.
    #[inline(always)]
    fn prepare(&mut self, classes: &[u64], all: &mut [u64]) {
        let (width, count) = (all.len(), classes.len() / all.len());
        if self.class_of.len() < width * 64 {
            self.class_of.resize(width * 64, 0);
            self.removed_by.resize(width * 64, 0);
        }
        if self.step_class.len() < count + 2 {
            self.step_class.resize(count + 2, 0);
            self.step_vertex.resize(count + 2, 0);
            self.needed.resize(count + 2, false);
        }
        self.sizes.clear();
        self.singletons.clear();
        all.fill(0);
        for (class, members) in (0..).zip(classes.chunks_exact(width)) {
            all.iter_mut().zip(members).for_each(|(all, members)| *all |= members);
            bits::ones(members).for_each(|v| self.class_of[v] = class);
            self.sizes.push(bits::count(members) as u32);
            if bits::count(members) == 1 {
                self.singletons.push(class);
            }
        }
    }

    /// Assumes `v` and propagates within `live`. Returns the class that ran empty, if one did, and
    /// the number of steps.
    #[inline(always)]
    fn propagate(&mut self, rows: Rows, classes: &[u64], v: usize, live: &mut [u64]) -> (Option<u32>, usize) {
        let width = rows.width;
        self.left.clone_from(&self.sizes);
        let mut singletons = self.singletons.iter();
        let (mut step, mut queued, mut forced) = (0, 1, v);
        loop {
            self.step_vertex[step] = forced as u32;
            bits::remove(live, forced);
            for (at, &neighbours) in rows.of(forced).iter().enumerate() {
                for bit in bits::ones(&[live[at] & !neighbours]) {
                    let class = self.class_of[at * 64 + bit];
                    self.removed_by[at * 64 + bit] = step as u32;
                    let left = &mut self.left[class as usize];
                    *left -= 1;
                    if *left == 0 {
                        return (Some(class), step + 1);
                    }
                    self.step_class[queued] = class;
                    queued += usize::from(*left == 1);
                }
                live[at] &= neighbours;
            }
            step += 1;
            if step == queued {
                let Some(&class) = singletons.next() else { return (None, step) };
                self.step_class[queued] = class;
                queued += 1;
            }
            let members = &classes[self.step_class[step] as usize * width..][..width];
            forced = bits::common(members, live).next().expect("a queued class has one vertex left");
        }
    }

    /// Records the steps that the empty class depends on, unless they are too many.
    #[inline(always)]
    fn trace(&mut self, width: usize, classes: &[u64], empty: u32, steps: usize) -> bool {
        let start = self.links.len();
        self.needed[..steps].fill(false);
        self.links.push(Link::Empty(empty));
        let (mut class, mut survivor, mut step) = (empty, u32::MAX, steps);
        loop {
            for v in bits::ones(&classes[class as usize * width..][..width]).filter(|&v| v as u32 != survivor) {
                self.needed[self.removed_by[v] as usize] = true;
            }
            step = self.needed[..step].iter().rposition(|&needed| needed).unwrap_or(0);
            if step == 0 {
                break;
            }
            (class, survivor) = (self.step_class[step], self.step_vertex[step]);
            self.links.push(Link::Survivor(class, survivor));
        }
        self.links.push(Link::Start(self.step_vertex[0]));
        self.links[start..].reverse();
        let short = self.links.len() - start <= MAX_CHAIN;
        self.links.truncate(if short { self.links.len() } else { start });
        short
    }
}
