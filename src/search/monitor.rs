//! Watching and stopping a search from another thread.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use crate::error::{Error, Result};
use crate::files::interruption;
use crate::graph::Vertex;

/// A handle on a running search. Clones share one state.
#[derive(Clone, Debug, Default)]
pub struct Monitor {
    stop: Arc<AtomicBool>,
    counts: Arc<Counts>,
    /// In the search of a part: the bounds on the rest of the graph.
    rest: Option<(u128, u128)>,
    is_muted: bool,
}

#[derive(Debug, Default)]
struct Counts {
    nodes: AtomicU64,
    dominations: AtomicU64,
    cliques: AtomicU64,
    bounds: Mutex<(u128, Option<u128>)>,
    clique: Mutex<Vec<Vertex>>,
}

/// How far a search has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The weight of the best clique so far: its size in an unweighted graph.
    pub incumbent: u128,
    /// No clique weighs more. It is known once the search has started.
    pub upper_bound: Option<u128>,
    /// The nodes searched.
    pub nodes: u64,
    /// The candidates discarded because they were dominated.
    pub dominations: u64,
    /// The cliques that an enumeration has found.
    pub cliques: u64,
}

impl Monitor {
    /// Asks the search to end with the bounds that it has.
    pub fn stop(&self) {
        self.stop.store(true, Relaxed);
    }

    /// Runs `work`, and lets [`Monitor::stop`] end it while it reads a graph, builds one or takes a power.
    ///
    /// It is ended by unwinding, without a message. Where panics abort, it runs to its end.
    ///
    /// # Errors
    /// Those of `work`, and [`Error::Io`] of the kind `Interrupted` if it is ended.
    pub fn interruptible<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        interruption::run(&self.stop, work)
            .unwrap_or_else(|| Err(Error::io("the graph")(std::io::ErrorKind::Interrupted.into())))
    }

    /// The state of the search at about this moment.
    pub fn progress(&self) -> Progress {
        let (incumbent, upper_bound) = *self.bounds();
        let (nodes, dominations) = (self.counts.nodes.load(Relaxed), self.counts.dominations.load(Relaxed));
        Progress {
            incumbent,
            upper_bound: upper_bound.map(|bound| bound.max(incumbent)),
            nodes,
            dominations,
            cliques: self.counts.cliques.load(Relaxed),
        }
    }

    /// The handle for the search of a part, where the rest of the graph adds from `lower` to `upper`.
    pub(crate) fn for_part(&self, lower: u128, upper: u128) -> Monitor {
        Monitor { rest: Some((lower, upper)), ..self.clone() }
    }

    /// A handle that counts nodes, but whose bounds are about something else and are not shown.
    pub(crate) fn for_count(&self) -> Monitor {
        Monitor { is_muted: true, ..self.clone() }
    }

    /// The best clique so far.
    pub(crate) fn clique(&self) -> Vec<Vertex> {
        self.clique_slot().clone()
    }

    fn clique_slot(&self) -> std::sync::MutexGuard<'_, Vec<Vertex>> {
        self.counts.clique.lock().expect("nothing panics while it holds the clique")
    }

    /// Whether [`Monitor::stop`] was called.
    pub fn is_stopped(&self) -> bool {
        self.stop.load(Relaxed)
    }

    fn bounds(&self) -> std::sync::MutexGuard<'_, (u128, Option<u128>)> {
        self.counts.bounds.lock().expect("nothing panics while it holds the bounds")
    }

    /// Forgets an earlier search, but not a request to stop.
    pub(crate) fn reset(&self) {
        *self.bounds() = (0, None);
        self.clique_slot().clear();
        self.counts.nodes.store(0, Relaxed);
        self.counts.cliques.store(0, Relaxed);
        self.counts.dominations.store(0, Relaxed);
    }

    pub(crate) fn count_cliques(&self, cliques: u64) {
        self.counts.cliques.fetch_add(cliques, Relaxed);
    }

    pub(crate) fn count(&self, nodes: u64, dominations: u64) {
        self.counts.nodes.fetch_add(nodes, Relaxed);
        self.counts.dominations.fetch_add(dominations, Relaxed);
    }

    pub(crate) fn set_incumbent(&self, clique: &[Vertex], weight: u128) {
        if self.is_muted {
            return;
        }
        if self.rest.is_none() {
            *self.clique_slot() = clique.to_vec();
        }
        self.bounds().0 = weight + self.rest.map_or(0, |rest| rest.0);
    }

    /// In the search of a part.
    pub(crate) fn show_bounds(&self, weight: u128, bound: u128) {
        self.set_incumbent(&[], weight);
        self.lower_upper_bound(bound);
    }

    pub(crate) fn lower_upper_bound(&self, weight: u128) {
        if self.is_muted {
            return;
        }
        let weight = weight + self.rest.map_or(0, |rest| rest.1);
        let bound = &mut self.bounds().1;
        *bound = Some(bound.map_or(weight, |known| known.min(weight)));
    }
}
