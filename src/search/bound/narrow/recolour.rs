//! Recolouring, on classes in lanes.
//!
//! A thorough one also trades: a vertex that fits nowhere takes the place of a neighbour that has fewer neighbours
//! among the candidates, and so makes the smaller branch.

use super::Classes;
use super::set::Set;
use crate::search::vectors::Vectors;

/// It ends after this many vertices have fitted nowhere: at first, and when it is thorough.
const FAILURES: [usize; 2] = [5, 30];

impl<const W: usize, const B: usize, V: Vectors> Classes<'_, W, B, V> {
    /// Moves what it can of `rest` into the classes, and returns the others. With `candidates` it is thorough.
    #[inline(always)]
    pub(super) fn recolour(&mut self, mut rest: Set<W>, candidates: Option<Set<W>>) -> Set<W> {
        let mut failures = FAILURES[usize::from(candidates.is_some())];
        let mut left = Set::EMPTY;
        while failures > 0
            && let Some(v) = rest.pop()
        {
            let (none, few) = self.meet(self.rows.of(v), self.all());
            if !none.is_empty() {
                self.join(v, none.first(), Set::EMPTY);
            } else if !self.displaces(v, few) {
                failures -= 1;
                left = left.or(Set::of(candidates.map_or(v, |candidates| self.trade(v, few, candidates))));
            }
        }
        left.or(rest)
    }

    /// Puts `v` into `class` in place of its neighbours there, which are `evicted`.
    #[inline(always)]
    fn join(&mut self, v: usize, class: usize, evicted: Set<W>) {
        self.set(class, self.get(class).without(evicted).or(Set::of(v)));
        self.reasons.add_move(v, class);
    }

    /// Puts `v` into one of the classes in which it has a `single` neighbour, if that one fits another.
    #[inline(always)]
    fn displaces(&mut self, v: usize, mut single: Set<B>) -> bool {
        let row = self.rows.of(v);
        while let Some(class) = single.pop() {
            let evicted = self.get(class).and(row);
            let u = evicted.first();
            let (free, _) = self.meet(self.rows.of(u), self.all().without(Set::of(class)));
            if !free.is_empty() {
                self.join(v, class, evicted);
                self.join(u, free.first(), Set::EMPTY);
                return true;
            }
        }
        false
    }

    /// Returns the vertex that is left out: `v`, or a `single` neighbour that it has replaced.
    #[inline(always)]
    fn trade(&mut self, v: usize, mut single: Set<B>, candidates: Set<W>) -> usize {
        let row = self.rows.of(v);
        // A key has a degree, then a vertex plus 1 in ten bits, then a class in eight.
        let mut least = row.and(candidates).len() << 18;
        while let Some(class) = single.pop() {
            let u = self.get(class).and(row).first();
            least = least.min(self.rows.of(u).and(candidates).len() << 18 | (u + 1) << 8 | class);
        }
        let Some(u) = (least >> 8 & 0x3ff).checked_sub(1) else { return v };
        self.join(v, least % 256, Set::of(u));
        u
    }
}
