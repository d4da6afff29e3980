//! Membership in long lists of neighbours, in constant time.
//!
//! Two hubs may be tested for an edge once for each neighbour that they share. So a long list gets a hash set the
//! first time that it is searched. Whoever adds to a list must `add` to its set too. Nothing is ever taken out.

use rustc_hash::{FxHashMap, FxHashSet};

/// A list up to this long is searched as it is.
pub const SHORT: usize = 256;

#[derive(Clone, Default)]
pub struct LongLists(FxHashMap<u32, FxHashSet<u32>>);

impl LongLists {
    /// Whether `list`, which is that of `owner`, has `wanted`.
    pub fn contains(&mut self, owner: u32, list: &[u32], wanted: u32) -> bool {
        self.0.entry(owner).or_insert_with(|| list.iter().copied().collect()).contains(&wanted)
    }

    #[inline]
    pub fn add(&mut self, owner: u32, member: u32) {
        if let Some(set) = self.0.get_mut(&owner) {
            set.insert(member);
        }
    }
}
