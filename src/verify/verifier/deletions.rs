//! What deletion has to remember between statements.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::pb::Constraint;
use crate::verify::constraints::{Handle, Store};

#[derive(Default)]
pub(in crate::verify) struct Deletions {
    /// The line of the first unchecked deletion.
    pub(in crate::verify) unchecked_since: Option<u64>,
    /// An unchecked deletion has left derived constraints that the core may no longer justify.
    pub(in crate::verify) derived_may_be_unfounded: bool,
    pub(in crate::verify) level: Option<u64>,
    /// The constraints added at each level. Some may have been deleted since.
    pub(in crate::verify) levels: BTreeMap<u64, Vec<Handle>>,
    pub(in crate::verify) listed: usize,
    /// `del spec` cannot tell copies apart, so they all stay until each has been deleted once.
    pub(in crate::verify) owed: FxHashMap<Constraint, usize>,
}

impl Deletions {
    #[inline]
    pub(in crate::verify) fn note_added(&mut self, handle: Handle, store: &Store) {
        let Some(level) = self.level else { return };
        self.levels.entry(level).or_default().push(handle);
        self.listed += 1;
        if self.listed > 2 * store.len() + 1024 {
            self.levels
                .values_mut()
                .for_each(|handles| handles.retain(|&handle| store.get(handle).is_some()));
            self.levels.retain(|_, handles| !handles.is_empty());
            self.listed = self.levels.values().map(Vec::len).sum();
        }
    }
}
