//! Ending the reading or building of a graph from another thread.
//!
//! The long loops call [`check`], which leaves by unwinding. So no reader ever sees a text that ends early, and nothing
//! half made comes out. Outside [`run`] it does nothing.

use std::cell::RefCell;
use std::io::{self, Read};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

thread_local!(static STOP: RefCell<Option<Arc<AtomicBool>>> = const { RefCell::new(None) });

/// [`check_at`] looks at one count in this many.
const INTERVAL: u64 = 4096;

/// The most bytes that are read between two checks.
const PIECE: usize = 1 << 20;

struct Interrupted;

/// Gives what `work` does, or nothing if `stop` has ended it.
pub(crate) fn run<T>(stop: &Arc<AtomicBool>, work: impl FnOnce() -> T) -> Option<T> {
    let outer = STOP.replace(Some(stop.clone()));
    let outcome = catch_unwind(AssertUnwindSafe(work));
    STOP.set(outer);
    match outcome {
        Ok(value) => Some(value),
        Err(cause) if cause.is::<Interrupted>() => None,
        Err(panic) => resume_unwind(panic),
    }
}

#[inline(never)]
pub(crate) fn check() {
    if cfg!(panic = "unwind") && STOP.with_borrow(|stop| stop.as_ref().is_some_and(|stop| stop.load(Relaxed)))
    {
        resume_unwind(Box::new(Interrupted));
    }
}

/// For a loop whose rounds are short.
#[inline(always)]
pub(crate) fn check_at(count: u64) {
    if count.is_multiple_of(INTERVAL) {
        check();
    }
}

/// The items of a slice, with a check now and then.
pub(crate) fn checked<T>(items: &[T]) -> impl DoubleEndedIterator<Item = &T> {
    items.chunks(INTERVAL as usize).inspect(|_| check()).flatten()
}

/// A source with a check before each read.
pub(crate) struct Checked<R>(pub(crate) R);

impl<R: Read> Read for Checked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        check();
        let length = buffer.len().min(PIECE);
        self.0.read(&mut buffer[..length])
    }
}
