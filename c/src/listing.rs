//! Listing cliques. The search has a thread of its own, so that the callback runs on the caller's.

use std::ffi::{c_int, c_void};
use std::sync::mpsc;
use std::time::Instant;

use certiclique::{Cliques, Enumerator, Monitor, Result};

use crate::boundary::{Code, create, given};
use crate::graph::Graph;
use crate::options::Options;
use crate::outcome::{Outcome, Status};
use crate::solving::beside;

/// The batches that may wait to be taken.
const BACKLOG: usize = 4;

/// Takes a clique, whose vertices are in increasing order and valid until it returns. It returns 0 to go on, and
/// anything else to end the list. It must not throw, or leave by `longjmp`.
pub type Callback =
    Option<unsafe extern "C" fn(vertices: *const u32, size: usize, data: *mut c_void) -> c_int>;

/// `take` says whether to go on.
fn list(
    graph: &Graph,
    options: &Options,
    monitor: &Monitor,
    mut take: impl FnMut(&[u32]) -> bool,
) -> Result<Outcome> {
    let (sender, batches) = mpsc::sync_channel::<Cliques>(BACKLOG);
    let search = move || {
        options.with_proof(graph, |proof| {
            let mut enumerator =
                Enumerator::new(&graph.inner).filter(options.filter(&graph.inner)?).monitor(monitor);
            enumerator = enumerator.check(!options.is_unchecked).limit(options.limit.unwrap_or(u64::MAX));
            if let Some(threads) = options.threads {
                enumerator = enumerator.threads(threads);
            }
            if let Some(limit) = options.time_limit {
                enumerator = enumerator.time_limit(limit);
            }
            if let Some(proof) = proof {
                enumerator = enumerator.proof(proof).compact(options.is_compact);
            }
            // Once nothing takes them, the search still ends its proof.
            enumerator.for_each(|cliques| {
                _ = sender.send(cliques.clone());
                Ok(())
            })
        })
    };
    let (began, mut count, mut members) = (Instant::now(), 0, Vec::new());
    let enumeration = beside(search, || {
        for batch in batches {
            for clique in batch.iter() {
                if monitor.is_stopped() || options.time_limit.is_some_and(|limit| began.elapsed() >= limit) {
                    return monitor.stop();
                }
                members.clear();
                members.extend(clique.iter().map(|v| v.index() as u32));
                count += 1;
                if !take(&members) {
                    return monitor.stop();
                }
            }
        }
    })?;
    let is_complete = enumeration.is_complete && enumeration.tally.count() == count;
    let status = if is_complete { Status::CERTICLIQUE_COMPLETE } else { Status::CERTICLIQUE_PARTIAL };
    Ok(Outcome { status, count, is_verified: enumeration.verdict.is_some(), ..Outcome::default() })
}

/// Gives `callback` each maximal clique, on the caller's thread and in the same order on every run. `data` is passed
/// on to it. The result has the count, and whether the list is complete. If not, a proof may have more cliques.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certiclique_list_cliques(
    graph: Option<&Graph>,
    options: Option<&Options>,
    callback: Callback,
    data: *mut c_void,
    out: *mut *mut Outcome,
) -> Code {
    let make = || {
        let (graph, callback, defaults) =
            (given(graph, "graph")?, given(callback, "callback")?, Options::default());
        let options = options.unwrap_or(&defaults);
        // SAFETY: the vertices outlive the call, and by the crate's contract the callback is a function of this type.
        let take = |vertices: &[u32]| unsafe { callback(vertices.as_ptr(), vertices.len(), data) } == 0;
        options.watch(|monitor| list(graph, options, monitor, take))
    };
    // SAFETY: by the crate's contract.
    unsafe { create(out, make) }
}
