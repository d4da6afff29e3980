//! Recolouring, on classes in lanes: a vertex joins a class if its neighbours there can all move to others.
//!
//! The colouring has noted which vertices can move, so one pass finds the classes that are worth a try. A move may
//! outdate that note, which costs a failed try or a missed one.

use super::Classes;
use super::set::Set;
use crate::search::vectors::Vectors;

/// It ends after this many vertices have fitted nowhere, and one more for each class.
const FAILURES: usize = 8;

/// The most neighbours that make way for one vertex.
const MOST_EVICTED: usize = 2;

impl<const W: usize, const B: usize, V: Vectors> Classes<'_, W, B, V> {
    /// Moves what it can of `rest` into the classes, and returns the others.
    #[inline(always)]
    pub(super) fn recolour(&mut self, mut rest: Set<W>) -> Set<W> {
        let (mut failures, mut left) = (FAILURES + self.count, Set::EMPTY);
        while failures > 0
            && let Some(v) = rest.pop()
        {
            if !self.finds_place(v) {
                failures -= 1;
                left = left.or(Set::of(v));
            }
        }
        left.or(rest)
    }

    #[inline(always)]
    fn finds_place(&mut self, v: usize) -> bool {
        let row = self.rows.of(v);
        let (mut yielding, _) = self.meet(row.without(self.movable), self.all());
        while let Some(class) = yielding.pop() {
            let evicted = self.get(class).and(row);
            if evicted.len() <= MOST_EVICTED && self.displaces(v, class, evicted) {
                return true;
            }
        }
        false
    }

    /// Puts `v` into `class`, if each of the neighbours that are `evicted` from there fits another.
    #[inline(always)]
    fn displaces(&mut self, v: usize, class: usize, evicted: Set<W>) -> bool {
        let (mut moves, mut count, mut homeless) = ([(0, 0); MOST_EVICTED], 0, evicted);
        while let Some(u) = homeless.pop() {
            let (free, _) = self.meet(self.rows.of(u), self.all().without(Set::of(class)));
            if free.is_empty() {
                self.movable = self.movable.without(Set::of(u));
                return false;
            }
            moves[count] = (u, free.first());
            count += 1;
        }
        self.join(v, class, evicted);
        for &(u, free) in &moves[..count] {
            self.join(u, free, Set::EMPTY);
        }
        true
    }

    /// Puts `v` into `class` in place of its neighbours there, which are `evicted`.
    #[inline(always)]
    fn join(&mut self, v: usize, class: usize, evicted: Set<W>) {
        self.set(class, self.get(class).without(evicted).or(Set::of(v)));
        self.reasons.add_move(v, class);
    }
}
