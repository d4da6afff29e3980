//! Working on items in parallel, and taking the results in the order of the items.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, Sender};

use crate::error::Result;
use crate::threads::with_helpers;

/// The results that may wait for each thread.
const BACKLOG_PER_THREAD: usize = 4;

/// Passes each item that `next` gives through a worker, and the result to `take`. An error of `next` comes after the
/// results before it, so the outcome does not depend on the `threads`.
pub(super) fn map<I: Send, R: Send, W: FnMut(I) -> R>(
    threads: usize,
    mut next: impl FnMut() -> Result<Option<I>>,
    new_worker: impl Fn() -> W + Sync,
    mut take: impl FnMut(R) -> Result<()>,
) -> Result<()> {
    let (sender, jobs) = mpsc::channel::<(I, Sender<R>)>();
    let jobs = Mutex::new(jobs);
    let work = || {
        let mut worker = new_worker();
        while let Some((item, reply)) = jobs.lock().ok().and_then(|jobs| jobs.recv().ok()) {
            _ = reply.send(worker(item));
        }
    };
    with_helpers(|helpers| {
        // Dropping it, on any way out, ends the helpers.
        let sender = sender;
        let (mut own, mut waiting) = (new_worker(), VecDeque::<Receiver<R>>::new());
        let mut is_first = true;
        let outcome = loop {
            let item = match next() {
                Ok(Some(item)) => item,
                other => break other.map(drop),
            };
            // A short proof starts no thread.
            if threads > 1 && helpers.count() < threads && !std::mem::take(&mut is_first) {
                helpers.start(work);
            }
            if helpers.count() == 0 {
                take(own(item))?;
                continue;
            }
            let (reply, result) = mpsc::channel();
            sender.send((item, reply)).expect("the jobs outlive the scope");
            waiting.push_back(result);
            while let Some(first) = waiting.front() {
                let is_full = waiting.len() > BACKLOG_PER_THREAD * helpers.count();
                let Some(result) = (if is_full {
                    Some(first.recv().expect("no helper has panicked"))
                } else {
                    first.try_recv().ok()
                }) else {
                    break;
                };
                waiting.pop_front();
                take(result)?;
            }
        };
        waiting
            .into_iter()
            .try_for_each(|result| take(result.recv().expect("no helper has panicked")))
            .and(outcome)
    })
}
