//! The classes, moves and chains of a bound, listed for the proof as the bounder finds them.

use crate::compact::record::MARK;
use crate::proof::{Bound, Ids};

/// Ids are in the subgraph's numbering.
#[derive(Default)]
pub(super) struct Reasons {
    /// Each is a mark and its members.
    classes: Ids,
    /// The id of the vertex that the bounder calls 0.
    first: u32,
    moves: Ids,
    chains: Ids,
}

impl Reasons {
    #[inline(always)]
    pub(super) fn start(&mut self, first: usize) {
        self.classes.clear();
        self.first = first as u32;
        self.moves.clear();
        self.chains.clear();
    }

    /// Opens a class of up to `most` members, and returns what takes each with its place in the class.
    /// The class only counts once it is kept.
    #[inline(always)]
    pub(super) fn class(&mut self, most: usize) -> impl FnMut(usize, usize) {
        let (first, slots) = (self.first, self.classes.spare(1 + most));
        slots[0] = MARK;
        move |place, v| {
            slots[place + 1] = first + v as u32;
        }
    }

    /// Keeps the class that was written last, which has `size` members.
    #[inline(always)]
    pub(super) fn keep_class(&mut self, size: usize) {
        self.classes.advance(1 + size);
    }

    /// The id of vertex 0, and `most` slots for all classes, each a mark and its members.
    #[inline(always)]
    pub(super) fn all_classes(&mut self, most: usize) -> (u32, &mut [u32]) {
        (self.first, self.classes.spare(most))
    }

    /// Keeps this many of those slots.
    #[inline(always)]
    pub(super) fn keep_classes(&mut self, slots: usize) {
        self.classes.advance(slots);
    }

    /// `v` joins a class, and evicts its neighbours from it.
    #[inline(always)]
    pub(super) fn add_move(&mut self, v: usize, class: usize) {
        self.moves.push(self.first + v as u32);
        self.moves.push(class as u32);
    }

    /// The `classes` are given last first.
    #[inline(always)]
    pub(super) fn add_chain(&mut self, start: usize, classes: impl ExactSizeIterator<Item = u32>) {
        let length = classes.len();
        let slots = &mut self.chains.spare(length + 2)[..length + 2];
        (slots[0], slots[length + 1]) = (self.first + start as u32, MARK);
        for (slot, class) in slots[1..=length].iter_mut().rev().zip(classes) {
            *slot = class;
        }
        self.chains.advance(length + 2);
    }

    #[inline(always)]
    pub(super) fn end_group(&mut self) {
        self.chains.push(MARK);
    }

    /// Sets `bound`, in a subgraph of `size` vertices. `weights` are by class and then by chain, if the graph has any.
    #[inline(always)]
    pub(super) fn write(&self, size: usize, weights: Option<&[u64]>, bound: &mut Bound) {
        match weights {
            _ if self.classes.is_empty() => {}
            Some(weights) => bound.set_weights(size, &self.classes, &self.chains, weights),
            None => bound.set_colours(size, &self.classes, &self.moves, &self.chains),
        }
    }
}
