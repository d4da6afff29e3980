//! Indexes over the live constraints that cost nothing until a rule asks for one.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::pb::{Constraint, Var};
use crate::verify::constraints::{Body, Entry, Handle, Index, Store};

/// An index is rebuilt after this many changes, plus two for each live constraint.
const GRACE: usize = 20_000;

/// An index that is built on first use and brought up to date on each later one.
///
/// Deleted constraints leave stale handles behind. Dropping the whole index after enough changes
/// bounds them, at a constant amortised cost, and frees an index that is no longer used.
#[derive(Default)]
pub(super) struct Lazy<T> {
    index: Option<Box<T>>,
    pending: Vec<Handle>,
    changes: usize,
}

impl<T: Index> Lazy<T> {
    #[inline]
    pub(super) fn added(&mut self, handle: Handle) {
        if self.index.is_some() {
            self.pending.push(handle);
        }
    }

    /// Counts a deletion, and returns the index if it is still there to be told.
    #[inline]
    pub(super) fn removed(&mut self, live: usize) -> Option<&mut T> {
        self.index.as_ref()?;
        self.changes += 1;
        if self.changes > GRACE + 2 * live {
            *self = Lazy::default();
        }
        self.index.as_deref_mut()
    }

    pub(super) fn get(&mut self, store: &Store, core_only: bool) -> &mut T {
        let index = self.index.get_or_insert_with(|| {
            self.pending
                .extend(store.iter().filter(|(_, entry)| entry.core || !core_only).map(|(handle, _)| handle));
            Box::default()
        });
        for handle in self.pending.drain(..) {
            if let Some(entry) = store.get(handle) {
                index.insert(handle, entry);
            }
        }
        index
    }
}

/// The constraints in which each variable occurs.
#[derive(Default)]
pub(super) struct Occurrences {
    by_variable: Vec<Vec<Handle>>,
    /// Weight sums, which mention nearly every variable.
    everywhere: Vec<Handle>,
}

impl Index for Occurrences {
    fn insert(&mut self, handle: Handle, entry: &Entry) {
        let Body::Plain(constraint) = &entry.body else { return self.everywhere.push(handle) };
        for lit in constraint.lits() {
            let var = lit.var().index();
            self.by_variable.resize_with(self.by_variable.len().max(var + 1), Vec::new);
            self.by_variable[var].push(handle);
        }
    }
}

impl Occurrences {
    /// Every live constraint with one of `variables`, and perhaps others, once each and in order.
    pub(super) fn touching(&mut self, variables: &[Var], store: &Store) -> Vec<Handle> {
        let mut found = Vec::new();
        let mut gather = |list: &mut Vec<Handle>| {
            list.retain(|&handle| store.get(handle).is_some());
            found.extend_from_slice(list);
        };
        gather(&mut self.everywhere);
        for var in variables {
            self.by_variable.get_mut(var.index()).map(&mut gather);
        }
        found.sort_by_key(|handle| handle.id);
        found.dedup();
        found
    }
}

/// The constraints by their content.
#[derive(Default)]
pub(super) struct Contents {
    by_hash: FxHashMap<u64, SmallVec<[Handle; 1]>>,
}

impl Index for Contents {
    fn insert(&mut self, handle: Handle, entry: &Entry) {
        self.by_hash.entry(FxBuildHasher.hash_one(entry.body.constraint())).or_default().push(handle);
    }
}

impl Contents {
    /// The live copies of `constraint`, oldest first.
    pub(super) fn copies(&mut self, constraint: &Constraint, store: &Store) -> SmallVec<[Handle; 2]> {
        let Some(handles) = self.by_hash.get_mut(&FxBuildHasher.hash_one(constraint)) else {
            return SmallVec::new();
        };
        handles.retain(|handle| store.get(*handle).is_some());
        handles
            .iter()
            .copied()
            .filter(|handle| store.at(handle.slot).body.constraint() == constraint)
            .collect()
    }
}
