//! How many threads to use, and helper threads that have left the process by the time their work is reported done.
//!
//! A bare `thread::scope` waits for the closures only, so its threads can outlive the call that started them.

use std::num::NonZero;
use std::panic::resume_unwind;
use std::thread::{self, Scope, ScopedJoinHandle};

use crate::files::memory;

/// The most threads that a search or a check uses.
pub(crate) const MAX_THREADS: usize = 1024;

/// The addresses that a thread sets aside: its stack, and an arena of glibc's allocator.
const ADDRESS_BYTES: u64 = 80 << 20;

pub(crate) fn cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

/// As many of the `wanted` threads as `ulimit -v` has room for, and at least one. A search may have as many again for
/// its check, and half of the room is kept for data.
pub(crate) fn affordable(wanted: usize) -> usize {
    let room = (wanted > 1).then(memory::addresses_left).flatten();
    room.map_or(wanted, |bytes| wanted.min((bytes / (4 * ADDRESS_BYTES)) as usize)).clamp(1, MAX_THREADS)
}

pub(crate) struct Helpers<'scope, 'env> {
    scope: &'scope Scope<'scope, 'env>,
    started: Vec<ScopedJoinHandle<'scope, ()>>,
}

impl<'scope> Helpers<'scope, '_> {
    /// Returns whether the system had a thread to give.
    pub(crate) fn start(&mut self, work: impl FnOnce() + Send + 'scope) -> bool {
        let Ok(thread) = thread::Builder::new().spawn_scoped(self.scope, work) else { return false };
        self.started.push(thread);
        true
    }
}

/// Runs `lead`, which must leave its helpers a way to end, and then joins them. A helper's panic is passed on.
pub(crate) fn with_helpers<'env, T>(lead: impl for<'scope> FnOnce(&mut Helpers<'scope, 'env>) -> T) -> T {
    thread::scope(|scope| {
        let mut helpers = Helpers { scope, started: Vec::new() };
        let value = lead(&mut helpers);
        for thread in helpers.started {
            thread.join().unwrap_or_else(|panic| resume_unwind(panic));
        }
        value
    })
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
    use std::time::Duration;

    use super::with_helpers;

    static HAS_ENDED: AtomicBool = AtomicBool::new(false);

    struct SlowToEnd;

    impl Drop for SlowToEnd {
        fn drop(&mut self) {
            std::thread::sleep(Duration::from_millis(50));
            HAS_ENDED.store(true, SeqCst);
        }
    }

    #[test]
    fn a_helper_is_awaited_past_the_end_of_its_closure() {
        thread_local!(static LOCAL: SlowToEnd = const { SlowToEnd });
        assert!(with_helpers(|helpers| helpers.start(|| LOCAL.with(|_| {}))));
        assert!(HAS_ENDED.load(SeqCst));
    }
}
