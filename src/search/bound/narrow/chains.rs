//! Unit propagation, on classes in lanes. Each pass finds all the classes that have one vertex left.

use super::set::Set;
use super::{Classes, MOST_CLASSES};
use crate::compact::record::LONGEST_CHAIN;
use crate::search::vectors::Vectors;

/// It ends after this many vertices have led to no conflict.
const FAILURES: usize = 6;

impl<const W: usize, const B: usize, V: Vectors> Classes<'_, W, B, V> {
    /// Returns the vertices of `rest` that lead to no conflict, or have not been tried after a few such.
    #[inline(always)]
    pub(super) fn find_conflicts(
        &mut self,
        mut rest: Set<W>,
        step_class: &mut [u8; MOST_CLASSES],
        removed: &mut [[u64; W]; MOST_CLASSES],
    ) -> Set<W> {
        let mut failures = FAILURES;
        let (mut untried, mut unused) = (rest, self.all());
        while failures > 0 && !untried.is_empty() {
            let (mut group, mut used) = (self.rows.take_class(&mut untried, |_| {}).0, Set::EMPTY);
            while failures > 0
                && let Some(v) = group.pop()
            {
                let conflict = self.propagate(v, unused, step_class, removed);
                match conflict.and_then(|(empty, steps)| self.trace(v, empty, &step_class[..steps], removed))
                {
                    Some(classes) => (used, rest) = (used.or(classes), rest.without(Set::of(v))),
                    None => failures -= 1,
                }
            }
            if !used.is_empty() {
                self.reasons.end_group();
                unused = unused.without(used);
            }
        }
        rest
    }

    /// Assumes `v`, and propagates over the `open` classes. Gives the one that runs empty, and the number of steps.
    #[inline(always)]
    fn propagate(
        &mut self,
        v: usize,
        mut open: Set<B>,
        step_class: &mut [u8; MOST_CLASSES],
        removed: &mut [[u64; W]; MOST_CLASSES],
    ) -> Option<(usize, usize)> {
        let (mut live, mut steps) = (self.rows.of(v), 0);
        loop {
            let (none, mut few) = self.meet(live, open);
            if !none.is_empty() {
                return Some((none.first(), steps));
            }
            if few.is_empty() {
                return None;
            }
            open = open.without(few);
            // Each has one vertex in `before`, so these loads do not wait for each other.
            let before = live;
            while let Some(class) = few.pop() {
                let forced = self.get(class).and(before);
                if forced.and(live).is_empty() {
                    return Some((class, steps));
                }
                let row = self.rows.of(forced.first());
                (step_class[steps % MOST_CLASSES], removed[steps % MOST_CLASSES]) =
                    (class as u8, live.without(row).0);
                live = live.and(row);
                steps += 1;
            }
        }
    }

    /// Lists the steps that the `empty` class depends on, and gives their classes, unless they are too many.
    #[inline(always)]
    fn trace(
        &mut self,
        v: usize,
        empty: usize,
        step_class: &[u8],
        removed: &[[u64; W]; MOST_CLASSES],
    ) -> Option<Set<B>> {
        let (mut needed, mut classes) = (self.get(empty), Set::of(empty));
        let (mut chain, mut length) = ([empty as u8; 64], 1);
        for (&class, &removed) in step_class.iter().zip(removed).rev() {
            let is_needed = !needed.and(Set(removed)).is_empty();
            let mask = u64::from(is_needed).wrapping_neg();
            needed = needed.or(self.get(class.into()).and(Set([mask; W])));
            classes = classes.or(Set::of(class.into()).and(Set([mask; B])));
            chain[length % 64] = class;
            length += usize::from(is_needed);
        }
        if length > LONGEST_CHAIN {
            return None;
        }
        self.reasons.add_chain(v, chain[..length].iter().map(|&class| class.into()));
        Some(classes)
    }
}
