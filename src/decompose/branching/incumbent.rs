//! The floor that all threads of a try share, and the local search that raises it from the side.

use std::sync::{Mutex, MutexGuard};

use crate::decompose::local_search::LocalSearch;
use crate::search::Monitor;

/// For each vertex of a node, the local search earns this much work: about a sixth of the time, and later a thirtieth.
const EARLY_SHARE: u64 = 8;
const LATE_SHARE: u64 = 2;

/// It is late once the local search has done this much work for each vertex of the part.
const EARLY_WORK: u64 = 20_000;

pub(super) struct Incumbent<'i, 'p> {
    /// No lighter set of the part is of interest.
    floor: Mutex<i128>,
    search: Option<Mutex<&'i mut LocalSearch<'p>>>,
    monitor: &'i Monitor,
}

impl<'i, 'p> Incumbent<'i, 'p> {
    pub(super) fn new(floor: i128, search: Option<&'i mut LocalSearch<'p>>, monitor: &'i Monitor) -> Self {
        Incumbent { floor: Mutex::new(floor), search: search.map(Mutex::new), monitor }
    }

    fn locked(&self) -> MutexGuard<'_, i128> {
        self.floor.lock().expect("nothing panics while it holds the floor")
    }

    pub(super) fn floor(&self) -> i128 {
        *self.locked()
    }

    /// A set of this weight has been found.
    pub(super) fn raise(&self, weight: i128) {
        let mut floor = self.locked();
        if weight > *floor {
            *floor = weight;
            self.monitor.set_incumbent(&[], weight as u128);
        }
    }

    /// Counts a node of so many vertices, and gives the local search its share unless another thread is at it.
    pub(super) fn count_node(&self, vertices: usize) {
        self.monitor.count(1, 0);
        let Some(Ok(mut search)) = self.search.as_ref().map(Mutex::try_lock) else { return };
        let share = if search.work_per_vertex() < EARLY_WORK { EARLY_SHARE } else { LATE_SHARE };
        search.run(share * vertices as u64, u128::MAX);
        self.raise(search.best_weight as i128);
    }
}
