//! Working on items in parallel, and taking the results in the order of the items.
//!
//! Every item before a failure is taken, and the earliest failure is the one returned. So the outcome does not depend on
//! the number of threads, or on which of them is faster. All threads are joined before it returns.

use std::collections::VecDeque;
use std::panic::resume_unwind;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

/// The bytes of the items that may wait for each helper, if they are more than two.
pub const BACKLOG: usize = 1 << 21;

/// A helper is started for every this many bytes of items, so a short proof starts none.
const BYTES_PER_HELPER: usize = 1 << 16;

/// Runs `lead`, which gets a function that adds an item of so many bytes. A worker turns each item into a result, and
/// `take` gets that. Once adding has failed, `lead` must return that error.
pub fn run<I: Send, R: Send, W: FnMut(I) -> R, T, E>(
    threads: usize,
    new_worker: impl Fn() -> W + Sync,
    mut take: impl FnMut(R) -> Result<(), E>,
    lead: impl FnOnce(&mut dyn FnMut(I, usize) -> Result<(), E>) -> Result<T, E>,
) -> Result<T, E> {
    let mut own = new_worker();
    if threads <= 1 {
        return lead(&mut |item, _| take(own(item)));
    }
    let (sender, jobs) = mpsc::channel::<(I, Sender<R>)>();
    let (jobs, has_failed) = (Mutex::new(jobs), AtomicBool::new(false));
    let mut take = |result| take(result).inspect_err(|_| has_failed.store(true, Relaxed));
    let help = || {
        let mut worker = new_worker();
        while let Some((item, reply)) = jobs.lock().ok().and_then(|jobs| jobs.recv().ok()) {
            _ = (!has_failed.load(Relaxed)).then(|| reply.send(worker(item)));
        }
    };
    thread::scope(|scope| {
        let (mut helpers, mut waiting) = (Vec::new(), VecDeque::<(Receiver<R>, usize)>::new());
        let (mut bytes_seen, mut bytes_waiting) = (0usize, 0);
        let outcome = lead(&mut |item, bytes| {
            if helpers.len() < threads.min(bytes_seen / BYTES_PER_HELPER) {
                // A thread that cannot be started leaves its share to the others.
                helpers.extend(thread::Builder::new().spawn_scoped(scope, help));
            }
            bytes_seen = bytes_seen.saturating_add(bytes);
            if helpers.is_empty() {
                return take(own(item));
            }
            let (reply, result) = mpsc::channel();
            sender.send((item, reply)).expect("the jobs outlive the scope");
            waiting.push_back((result, bytes));
            bytes_waiting += bytes;
            while let Some((first, bytes)) = waiting.front() {
                let is_full = bytes_waiting > BACKLOG * helpers.len() && waiting.len() > 2 * helpers.len();
                let result =
                    if is_full { Some(first.recv().expect("no helper has panicked")) } else { first.try_recv().ok() };
                let Some(result) = result else { break };
                bytes_waiting -= bytes;
                waiting.pop_front();
                take(result)?;
            }
            Ok(())
        });
        drop(sender);
        let mut rest = waiting.into_iter().filter(|_| !has_failed.load(Relaxed));
        let earlier = rest.try_for_each(|(result, _)| take(result.recv().expect("no helper has panicked")));
        for helper in helpers {
            helper.join().unwrap_or_else(|panic| resume_unwind(panic));
        }
        earlier.and(outcome)
    })
}
