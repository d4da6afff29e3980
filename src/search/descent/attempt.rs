//! The terms of one attempt at a plan, which all its threads share.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

#[derive(Default)]
pub(in crate::search) struct Attempt {
    /// Cliques up to this weight are ignored, whatever the incumbent.
    pub(in crate::search) floor: u128,
    pub(in crate::search) deadline: Option<Instant>,
    /// A trial: nothing is logged, and nothing counts as settled.
    pub(in crate::search) is_trial: bool,
    pub(in crate::search) hungry: AtomicBool,
}

impl Attempt {
    pub(in crate::search) fn is_hungry(&self) -> bool {
        self.hungry.load(Relaxed)
    }
}
