//! The floor that all threads of a try share, and the local search that raises it from the side.

use std::sync::{Mutex, MutexGuard};

use crate::decompose::local_search::LocalSearch;
use crate::reduce::Part;
use crate::search::Monitor;

/// For each vertex of a node, the local search earns this much work: about a sixth of the time, and later a thirtieth.
const EARLY_SHARE: u64 = 100;
const LATE_SHARE: u64 = 20;

/// It is late once the local search has done this much work for each vertex of the part.
const EARLY_WORK: u64 = 200_000;

pub(super) struct Incumbent<'i> {
    part: &'i Part,
    /// No lighter set of the part is of interest.
    floor: Mutex<i128>,
    search: Option<Mutex<&'i mut LocalSearch>>,
    monitor: &'i Monitor,
}

impl<'i> Incumbent<'i> {
    pub(super) fn new(
        part: &'i Part,
        floor: i128,
        search: Option<&'i mut LocalSearch>,
        monitor: &'i Monitor,
    ) -> Self {
        Incumbent { part, floor: Mutex::new(floor), search: search.map(Mutex::new), monitor }
    }

    fn locked(&self) -> MutexGuard<'_, i128> {
        self.floor.lock().expect("nothing panics while it holds the floor")
    }

    pub(super) fn floor(&self) -> i128 {
        *self.locked()
    }

    pub(super) fn best_of_search(&self) -> Option<Vec<u32>> {
        Some(self.search.as_ref()?.lock().expect("the local search has not panicked").best())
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
        let share = if search.work < EARLY_WORK * self.part.len() as u64 { EARLY_SHARE } else { LATE_SHARE };
        search.run(self.part, share * vertices as u64, u128::MAX);
        self.raise(search.best_weight as i128);
    }
}
