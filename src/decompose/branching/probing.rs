//! Lowering a cover's bound by failed literals (Li and Quan, 2010).
//!
//! Suppose that every class gives a vertex. If each member of one class then leads by unit propagation to a class with
//! none left, the classes on the way are a *group* that cannot all give one, and their least share comes off the bound.

use smallvec::SmallVec;

use super::classes::Classes;
use crate::compact::branching::{Group, LARGEST_GROUP};
use crate::reduce::{Conflicts, Marks};

/// The members of classes up to this size are probed.
const LARGEST_PROBED: usize = 4;

/// A probe gives up once it has forced this many vertices.
const MOST_FORCED: usize = 512;

pub(super) struct Prober {
    /// The vertices that are ruled out, and for each the place in `forced` of a neighbour.
    ruled_out: Marks,
    reasons: Vec<u32>,
    /// Each forced vertex with its class.
    forced: Vec<(u32, u32)>,
    is_needed: Vec<bool>,
    /// The vertices that a probe has forced without a failure, so that their own would not fail.
    harmless: Marks,
}

impl Prober {
    pub(super) fn new(size: usize) -> Prober {
        Prober {
            ruled_out: Marks::new(size),
            reasons: vec![0; size],
            forced: Vec::new(),
            is_needed: Vec::new(),
            harmless: Marks::new(size),
        }
    }

    /// Adds groups to the cover until their shares add up to `wanted` or it `is_over`, and gives that sum.
    pub(super) fn lower(
        &mut self,
        conflicts: &Conflicts,
        classes: &mut Classes,
        wanted: u128,
        is_over: &dyn Fn() -> bool,
    ) -> u128 {
        self.harmless.clear();
        let mut gained = 0;
        for size in 1..=LARGEST_PROBED {
            for first in 0..classes.spare.len() as u32 {
                if gained >= wanted || first % 1024 == 1023 && is_over() {
                    return gained;
                }
                while gained < wanted
                    && classes.members(first).len() == size
                    && let Some(group) = self.group_of(conflicts, classes, first)
                {
                    for &class in &group.classes {
                        classes.spare[class as usize] -= group.share;
                    }
                    gained += u128::from(group.share);
                    classes.cover.groups.push(group);
                }
            }
        }
        gained
    }

    fn group_of(&mut self, conflicts: &Conflicts, classes: &Classes, first: u32) -> Option<Group> {
        let members = classes.members(first);
        if classes.spare[first as usize] == 0 || members.iter().any(|&v| self.harmless.contains(v)) {
            return None;
        }
        let mut group = SmallVec::from_slice(&[first]);
        for &v in members {
            let Some(emptied) = self.propagate(conflicts, classes, v, first) else {
                for &(u, _) in &self.forced {
                    self.harmless.insert(u);
                }
                return None;
            };
            self.explain(classes, emptied, &mut group);
        }
        let share = group.iter().map(|&class| classes.spare[class as usize]).min()?;
        (group.len() <= LARGEST_GROUP).then_some(Group { classes: group, share })
    }

    /// The class that choosing `v` empties.
    fn propagate(&mut self, conflicts: &Conflicts, classes: &Classes, v: u32, class: u32) -> Option<u32> {
        self.ruled_out.clear();
        self.forced.clear();
        self.forced.push((v, class));
        for at in 0..MOST_FORCED {
            let &(chosen, own) = self.forced.get(at)?;
            for u in conflicts.neighbours(chosen) {
                if !self.ruled_out.insert(u) {
                    continue;
                }
                self.reasons[u as usize] = at as u32;
                for &number in classes.of_vertex[u as usize].iter().filter(|&&number| number != own) {
                    if classes.spare[number as usize] == 0 {
                        continue;
                    }
                    let mut left = classes.members(number).iter().filter(|&&w| !self.ruled_out.contains(w));
                    match (left.next(), left.next()) {
                        (None, _) => return Some(number),
                        (Some(&last), None) => self.forced.push((last, number)),
                        _ => {}
                    }
                }
            }
        }
        None
    }

    /// Adds the classes that it took to empty one, in the order in which they were forced.
    fn explain(&mut self, classes: &Classes, emptied: u32, group: &mut SmallVec<[u32; 16]>) {
        self.is_needed.clear();
        self.is_needed.resize(self.forced.len(), false);
        self.forced.push((u32::MAX, emptied));
        self.is_needed.push(true);
        for (at, &(chosen, class)) in self.forced.iter().enumerate().skip(1).rev() {
            if self.is_needed[at] {
                for &u in classes.members(class).iter().filter(|&&u| u != chosen) {
                    self.is_needed[self.reasons[u as usize] as usize] = true;
                }
            }
        }
        for (&(_, class), &is_needed) in self.forced.iter().zip(&self.is_needed) {
            if is_needed && !group.contains(&class) {
                group.push(class);
            }
        }
    }
}
