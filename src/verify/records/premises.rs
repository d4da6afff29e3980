//! What a record may rest on.

use std::sync::Arc;

/// What live constraints say at the place of a record, besides the graph's non-edges and the
/// domination clauses that the record cites.
pub(in crate::verify) struct Premises {
    /// The chosen vertices weigh at least this much.
    pub(in crate::verify) needed: u128,
    /// Every vertex outside this set is false.
    pub(in crate::verify) possible: Arc<Vec<u64>>,
}
