//! The live constraints, by id, in memory that does not grow with the deleted ones.

use super::weight_sum::WeightSum;
use crate::pb::Constraint;

/// Ids from here up go to premises that the proof cannot name, and that use up none of its ids.
const HIDDEN_IDS: u64 = 1 << 63;

/// A constraint's id and where it is kept. Ids are never reused, so a handle knows when it is stale.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::verify) struct Handle {
    pub(in crate::verify) id: u64,
    pub(in crate::verify) slot: u32,
}

pub(in crate::verify) enum Body {
    Plain(Constraint),
    Sum(Box<WeightSum>),
}

impl Body {
    #[inline]
    pub(in crate::verify) fn constraint(&self) -> &Constraint {
        match self {
            Body::Plain(constraint) => constraint,
            Body::Sum(sum) => sum.expanded(),
        }
    }
}

pub(in crate::verify) struct Entry {
    /// 0 in a free slot.
    id: u64,
    pub(in crate::verify) body: Body,
    pub(in crate::verify) core: bool,
    /// Added by redundance or dominance.
    pub(in crate::verify) strengthens: bool,
    /// The fast path's top-level state rests on this constraint.
    pub(in crate::verify) relied_on: bool,
}

/// A structure that is told of each stored constraint.
pub(in crate::verify) trait Index: Default {
    fn insert(&mut self, handle: Handle, entry: &Entry);
}

pub(in crate::verify) struct Store {
    entries: Vec<Entry>,
    free: Vec<u32>,
    /// In order of id. At most half are stale, and the last one is not.
    order: Vec<Handle>,
    next_id: u64,
    next_hidden_id: u64,
}

impl Store {
    pub(in crate::verify) fn starting_at(first_id: u64) -> Store {
        Store {
            entries: Vec::new(),
            free: Vec::new(),
            order: Vec::new(),
            next_id: first_id,
            next_hidden_id: HIDDEN_IDS,
        }
    }

    #[inline]
    pub(in crate::verify) fn next_id(&self) -> u64 {
        self.next_id
    }

    #[inline]
    pub(in crate::verify) fn len(&self) -> usize {
        self.entries.len() - self.free.len()
    }

    /// A hidden constraint must be removed before the next ordinary one is inserted.
    #[inline]
    pub(in crate::verify) fn insert(&mut self, body: Body, core: bool, hidden: bool) -> Handle {
        let counter = if hidden { &mut self.next_hidden_id } else { &mut self.next_id };
        let id = std::mem::replace(counter, *counter + 1);
        debug_assert!(self.order.last().is_none_or(|last| last.id < id));
        let entry = Entry { id, body, core, strengthens: false, relied_on: false };
        let slot = match self.free.pop() {
            Some(slot) => {
                self.entries[slot as usize] = entry;
                slot
            }
            None => {
                self.entries.push(entry);
                self.entries.len() as u32 - 1
            }
        };
        self.order.push(Handle { id, slot });
        Handle { id, slot }
    }

    /// `handle` is live.
    #[inline]
    pub(in crate::verify) fn remove(&mut self, handle: Handle) -> Entry {
        let body = Body::Plain(Constraint::cardinality([], 0));
        let vacant = Entry { id: 0, body, core: false, strengthens: false, relied_on: false };
        let entry = std::mem::replace(&mut self.entries[handle.slot as usize], vacant);
        debug_assert_eq!(entry.id, handle.id);
        self.free.push(handle.slot);
        while self.order.last().is_some_and(|&last| self.get(last).is_none()) {
            self.order.pop();
        }
        if self.order.len() > 2 * self.len() {
            self.order.retain(|handle| self.entries[handle.slot as usize].id == handle.id);
        }
        entry
    }

    #[inline]
    pub(in crate::verify) fn get(&self, handle: Handle) -> Option<&Entry> {
        self.entries.get(handle.slot as usize).filter(|entry| entry.id == handle.id)
    }

    /// The entry in the slot of a handle that is known to be live.
    #[inline]
    pub(in crate::verify) fn at(&self, slot: u32) -> &Entry {
        &self.entries[slot as usize]
    }

    #[inline]
    pub(in crate::verify) fn at_mut(&mut self, slot: u32) -> &mut Entry {
        &mut self.entries[slot as usize]
    }

    #[inline]
    pub(in crate::verify) fn newest(&self) -> Option<Handle> {
        self.order.last().copied()
    }

    #[inline]
    pub(in crate::verify) fn find(&self, id: u64) -> Option<Handle> {
        // Where no ids are missing, as in the formula and among the newest, the place is known.
        let (first, last) = (self.order.first()?.id, self.order.last()?.id);
        let guesses =
            [id.checked_sub(first)?, (self.order.len() as u64 - 1).wrapping_sub(last.checked_sub(id)?)];
        let guessed =
            guesses.into_iter().find_map(|at| self.order.get(at as usize).filter(|handle| handle.id == id));
        let searched =
            || self.order.binary_search_by_key(&id, |handle| handle.id).ok().map(|at| &self.order[at]);
        guessed.or_else(searched).copied().filter(|&handle| self.get(handle).is_some())
    }

    /// The live constraints from id `first` on, oldest first.
    pub(in crate::verify) fn since(&self, first: u64) -> impl DoubleEndedIterator<Item = (Handle, &Entry)> {
        let start = self.order.partition_point(|handle| handle.id < first);
        self.order[start..].iter().filter_map(|&handle| Some((handle, self.get(handle)?)))
    }

    pub(in crate::verify) fn iter(&self) -> impl DoubleEndedIterator<Item = (Handle, &Entry)> {
        self.since(0)
    }
}
