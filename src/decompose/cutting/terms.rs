//! What holds for all of one run of branch and cut: its settings, its threads and its time.

use std::time::Instant;

use crate::decompose::outlet::Idle;
use crate::search::{Monitor, Settings};

/// From this share of the time on, trees give up the optimum for the lowest bound that they can still prove.
const LATE: f64 = 0.85;

pub(super) struct Terms<'t> {
    pub(super) settings: &'t Settings,
    pub(super) monitor: &'t Monitor,
    pub(super) idle: Idle,
    pub(super) is_over: &'t (dyn Fn() -> bool + Sync),
    /// The start and the end of its time, if a bound is of use then.
    pub(super) span: Option<(Instant, Instant)>,
}

impl Terms<'_> {
    /// It is 0 until it is late, and then rises to 1.
    pub(super) fn urgency(&self) -> f64 {
        match self.span {
            _ if (self.is_over)() => 1.0,
            Some((start, end)) => {
                let used = start.elapsed().as_secs_f64() / (end - start).as_secs_f64().max(1e-9);
                ((used - LATE) / (1.0 - LATE)).clamp(0.0, 1.0)
            }
            None => 0.0,
        }
    }
}
