//! The bound of an unweighted node that has up to 512 candidates and room for fewer than 128 classes.
//!
//! It takes the steps of the general bound: colouring, recolouring and propagation. But the classes lie in vector
//! lanes, so one pass tells how many neighbours a vertex has in each of them, and a set of classes has a word for
//! each *block* of 64. `W` is the words of a set of vertices, and `B` the blocks.

mod chains;
mod recolour;
mod set;

use super::reasons::Reasons;
use super::{Bounder, Node};
use crate::search::vectors::{Kernel, Lane, Vectors};
use set::{Rows, Set};

const MOST_WORDS: usize = 8;
const MOST_BLOCKS: usize = 2;
const MOST_CLASSES: usize = 64 * MOST_BLOCKS;

/// More branches than this keep the order of the subgraph.
const MOST_SORTED: usize = 16;

/// Working memory.
pub(super) struct Memory {
    lanes: [Lane; MOST_WORDS * MOST_BLOCKS],
    /// By step of a propagation: its class, and the vertices that it removed.
    step_class: [u8; MOST_CLASSES],
    removed: [u64; MOST_CLASSES * MOST_WORDS],
}

impl Default for Memory {
    fn default() -> Self {
        Memory { lanes: [Lane([0; 64]); _], step_class: [0; _], removed: [0; _] }
    }
}

/// The colour classes of a node.
struct Classes<'a, const W: usize, const B: usize, V> {
    vectors: V,
    rows: Rows<'a, W>,
    lanes: &'a mut [[Lane; W]; B],
    count: usize,
    /// The vertices that fit a class other than their own.
    movable: Set<W>,
    reasons: &'a mut Reasons,
    /// The passes over the classes so far.
    passes: usize,
}

impl<const W: usize, const B: usize, V: Vectors> Classes<'_, W, B, V> {
    #[inline(always)]
    fn get(&self, class: usize) -> Set<W> {
        Set(std::array::from_fn(|at| self.lanes[class / 64 % B][at].0[class % 64]))
    }

    #[inline(always)]
    fn set(&mut self, class: usize, members: Set<W>) {
        for at in 0..W {
            self.lanes[class / 64 % B][at].0[class % 64] = members.0[at];
        }
    }

    #[inline(always)]
    fn all(&self) -> Set<B> {
        let mut all = Set::EMPTY;
        crate::bits::fill(&mut all.0, self.count);
        all
    }

    /// Of the classes `among`, those that have no member in `set`, and those that have at most one.
    #[inline(always)]
    fn meet(&mut self, set: Set<W>, among: Set<B>) -> (Set<B>, Set<B>) {
        self.passes += 1;
        let (mut none, mut few) = (Set::EMPTY, Set::EMPTY);
        for block in 0..B {
            let count = self.count.saturating_sub(64 * block).min(64);
            (none.0[block], few.0[block]) = self.vectors.meet(&self.lanes[block], count, &set.0);
        }
        (none.and(among), few.and(among))
    }

    /// Takes `room` classes from the `count` vertices of `rest`, or fewer if those left fit with a class each.
    /// Returns whether they do.
    #[inline(always)]
    fn colour(&mut self, rest: &mut Set<W>, count: usize, room: usize) -> bool {
        let (first, slots) = self.reasons.all_classes(count + room);
        // The slots taken are the vertices coloured and a mark for each class.
        let (mut taken, mut fits, mut coloured) = (0, false, Set::EMPTY);
        while self.count < room && !fits {
            slots[taken] = crate::compact::record::MARK;
            taken += 1;
            let (class, barred) = self.rows.take_class(rest, |v| {
                slots[taken] = first + v as u32;
                taken += 1;
            });
            for at in 0..W {
                self.lanes[self.count / 64 % B][at].0[self.count % 64] = class.0[at];
            }
            self.movable = self.movable.or(coloured.without(barred));
            coloured = coloured.or(class);
            self.count += 1;
            fits = count + 2 * self.count <= room + taken;
        }
        self.reasons.keep_classes(taken);
        fits
    }
}

/// The bound of `node`, whose candidates lie within `W` words from `first_word` on.
pub(super) struct Narrow<'a, 'n, const W: usize, const B: usize> {
    pub(super) bounder: &'a mut Bounder,
    pub(super) node: &'a mut Node<'n>,
    pub(super) first_word: usize,
}

impl<const W: usize, const B: usize> Kernel for Narrow<'_, '_, W, B> {
    /// The number of candidates.
    type Output = usize;

    #[inline(always)]
    fn run(self, vectors: impl Vectors) -> usize {
        let Narrow { bounder, node, first_word } = self;
        let (subgraph, room, stride) = (node.subgraph, node.room as usize, node.candidates.len());
        let (first_word, stride) = if W <= 4 && B == 1 { (0, W) } else { (first_word, stride) };
        let candidates =
            Set::<W>(std::array::from_fn(|at| node.candidates.get(first_word + at).copied().unwrap_or(0)));
        let (count, first) = (candidates.len(), 64 * first_word);
        bounder.work += 30;
        if count <= room {
            return count;
        }
        let rows = Rows { words: &subgraph.rows.padded_words()[first * stride + first_word..], stride };
        let Memory { lanes, step_class, removed } = &mut *bounder.narrow;
        let lanes = lanes.as_chunks_mut().0.first_chunk_mut::<B>().expect("there are enough words");
        bounder.reasons.start(first);
        let mut classes = Classes {
            vectors,
            rows,
            lanes,
            count: 0,
            movable: Set::EMPTY,
            reasons: &mut bounder.reasons,
            passes: 0,
        };
        let (mut rest, effort) = (candidates, subgraph.effort);
        if !classes.colour(&mut rest, count, room) {
            if room >= effort.recolour_from {
                rest = classes.recolour(rest);
            }
            if room >= effort.conflicts_from && !rest.is_empty() {
                let removed = removed.as_chunks_mut().0.first_chunk_mut().expect("there are enough words");
                rest = classes.find_conflicts(rest, step_class, removed);
            }
            let mut left = rest;
            while let Some(v) = left.pop() {
                node.branches.push(v as u32);
            }
            if room >= effort.deep_from && node.branches.len() <= MOST_SORTED {
                // A branch with few neighbours is small, and the later ones are rid of it.
                node.branches.sort_by_key(|&v| std::cmp::Reverse(rows.of(v as usize).and(candidates).len()));
            }
            if first > 0 {
                node.branches.iter_mut().for_each(|v| *v += first as u32);
            }
        }
        bounder.work += (count * (W + 4) / 2 + classes.passes * (8 + room * W / 8)) as u64;
        if let Some(bound) = &mut node.bound {
            bounder.reasons.write(subgraph.len(), None, bound);
        }
        count
    }
}
