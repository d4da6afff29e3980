//! Recolouring, on classes in lanes.
//!
//! A thorough one also trades: a vertex that fits nowhere takes the place of a neighbour that has fewer neighbours
//! among the candidates, and so makes the smaller branch.

use super::Classes;
use super::set::Set;
use crate::bits;
use crate::search::vectors::Vectors;

/// It ends after this many vertices have fitted nowhere: at first, and when it is thorough.
const FAILURES: [usize; 2] = [5, 10];

impl<const W: usize, V: Vectors> Classes<'_, W, V> {
    /// Moves what it can of `rest` into the classes, and returns the others. With `candidates` it is thorough.
    #[inline(always)]
    pub(super) fn recolour(&mut self, mut rest: Set<W>, candidates: Option<Set<W>>) -> Set<W> {
        let mut failures = FAILURES[usize::from(candidates.is_some())];
        let mut left = Set::EMPTY;
        while failures > 0
            && let Some(v) = rest.pop()
        {
            let (none, few) = self.meet(self.rows.of(v), self.all());
            if none != 0 {
                self.join(v, none.trailing_zeros() as usize, Set::EMPTY);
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
    fn displaces(&mut self, v: usize, single: u64) -> bool {
        let row = self.rows.of(v);
        for class in bits::ones(&[single]) {
            let evicted = self.get(class).and(row);
            let u = evicted.first();
            let (free, _) = self.meet(self.rows.of(u), self.all() & !(1 << class));
            if free != 0 {
                self.join(v, class, evicted);
                self.join(u, free.trailing_zeros() as usize, Set::EMPTY);
                return true;
            }
        }
        false
    }

    /// Returns the vertex that is left out: `v`, or a `single` neighbour that it has replaced.
    #[inline(always)]
    fn trade(&mut self, v: usize, single: u64, candidates: Set<W>) -> usize {
        let row = self.rows.of(v);
        // A key has a degree, then a vertex plus 1 in ten bits, then a class in six.
        let mut least = row.and(candidates).len() << 16;
        for class in bits::ones(&[single]) {
            let u = self.get(class).and(row).first();
            least = least.min(self.rows.of(u).and(candidates).len() << 16 | (u + 1) << 6 | class);
        }
        let Some(u) = (least >> 6 & 0x3ff).checked_sub(1) else { return v };
        self.join(v, least % 64, Set::of(u));
        u
    }
}
