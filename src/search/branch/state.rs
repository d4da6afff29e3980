//! The state that the threads of a search share.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use super::attempt::Shift;
use super::settled::Settled;
use crate::bits;
use crate::graph::Vertex;
use crate::proof::{Claim, Stream};
use crate::search::bound::{Kernel, Node};
use crate::search::incumbent::{FIRST_LOCAL_SEARCH, Heuristic, Ledger};
use crate::search::monitor::Monitor;
use crate::search::settings::{Domination, Settings};
use crate::search::space::{Core, Dominance};

/// The least work between two updates of the displayed upper bound.
const BOUND_INTERVAL: u64 = 300_000_000;

pub(in crate::search) struct Search<'s, 'a> {
    pub(in crate::search) settings: Settings,
    pub(in crate::search) monitor: &'s Monitor,
    pub(in crate::search) ledger: Ledger<'s, 'a>,
    pub(in crate::search) core: Core<'a>,
    pub(in crate::search) dominance: Dominance,
    pub(in crate::search) settled: Settled,
    heuristic: Mutex<Option<Heuristic>>,
    work: AtomicU64,
    last_bound: AtomicU64,
}

impl<'s, 'a> Search<'s, 'a> {
    /// A search with no local search beside it.
    pub(in crate::search) fn new(
        core: Core<'a>,
        dominance: Dominance,
        ledger: Ledger<'s, 'a>,
        settings: Settings,
        monitor: &'s Monitor,
    ) -> Self {
        let (settled, work, last_bound) =
            (Settled::none(core.graph.vertex_count()), AtomicU64::new(0), AtomicU64::new(0));
        Search {
            settings,
            monitor,
            ledger,
            core,
            dominance,
            settled,
            heuristic: Mutex::new(None),
            work,
            last_bound,
        }
    }

    /// Lets a local search go on beside the exact one, with a falling share of the work.
    pub(in crate::search) fn beside(self, heuristic: Option<Heuristic>) -> Self {
        Search { heuristic: Mutex::new(heuristic), ..self }
    }

    /// The work that the exact search has done.
    pub(in crate::search) fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }

    /// Logs the peeling, the order, and in eager mode every dominating pair. Loading the order moves
    /// the peeled vertices' units to the core, where no witness touches them.
    pub(in crate::search) fn log_premises(&self, peeled: &[Vertex]) {
        let leaders = self.dominance.leaders;
        if self.ledger.is_satisfied() {
            return;
        }
        if let Some(stream) = self.ledger.stream {
            stream.peel(peeled);
            if self.core.len() > 0 && (self.settings.domination == Domination::Lazy || leaders > 0) {
                stream.load_order(&self.dominance.ranked, leaders);
            }
        }
        if self.settings.domination == Domination::Eager {
            // Redundance must preserve the earlier pairs, which it does if they come by falling rank.
            for &u in self.dominance.ranked.iter().rev().take_while(|_| !self.monitor.is_stopped()) {
                self.ledger.log_dominations("red", u, self.dominance.dominated_by(u, &self.core));
            }
        }
    }

    pub(in crate::search) fn should_stop(&self, shift: &Shift) -> bool {
        self.monitor.is_stopped()
            || self.ledger.stream.is_some_and(Stream::has_failed)
            || self.settings.at_least.is_some() && self.ledger.is_satisfied()
            || shift.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Counts work done, and spends the local search's share of it.
    pub(in crate::search) fn note_work(&self, work: u64, shift: &Shift) {
        let total = self.work.fetch_add(work, Relaxed) + work;
        let share = (total / 16).min(FIRST_LOCAL_SEARCH) + total / 64;
        if shift.floor == 0 {
            self.run_local_search(share);
        }
        if total >= self.last_bound.load(Relaxed) + BOUND_INTERVAL && shift.floor == 0 {
            self.last_bound.store(total, Relaxed);
            self.monitor.lower_upper_bound(self.quick_bound(&self.settled.open(&self.core.order)));
        }
    }

    /// Runs the local search until its work reaches `until`, unless another thread is at it.
    pub(in crate::search) fn run_local_search(&self, until: u64) {
        if let Ok(Some(heuristic)) = self.heuristic.try_lock().as_deref_mut() {
            heuristic.run(until, &self.core, &self.ledger, &self.settings);
        }
    }

    /// Notes the targets of a proven claim, if it has no conditions.
    pub(in crate::search) fn settle(&self, claim: Claim, shift: &Shift) {
        let Some(targets) = claim.targets.filter(|_| claim.is_unconditional() && !shift.is_trial) else {
            return;
        };
        self.settled.add(targets);
    }

    /// A weight that no clique of the `open` vertices exceeds, and that takes no branching to prove.
    pub(in crate::search) fn quick_bound(&self, open: &[Vertex]) -> u128 {
        let (core, graph, candidates) = (&self.core, self.core.graph, self.core.places_of(open));
        let Some(subgraph) = &core.matrix else {
            let with_earlier = |place: usize| {
                core.earlier(place).filter(|&other| bits::contains(&candidates, other)).chain([place])
            };
            let weights = bits::ones(&candidates)
                .map(|place| graph.weight_of(with_earlier(place).map(|place| core.order[place])));
            return weights.fold(self.ledger.target(), u128::max);
        };
        let (mut kernel, mut branches) = (Kernel::new(self.settings.isa), Vec::new());
        let mut low = self.ledger.target();
        let mut high = graph.weight_of(open.iter().copied()).max(low);
        while low < high && high - low > high >> 10 {
            let room = low + (high - low).min(2 * low + 2) / 2;
            kernel.bound(Node {
                subgraph,
                candidates: &candidates,
                room,
                branches: &mut branches,
                bound: None,
            });
            if branches.is_empty() { high = room } else { low = room + 1 }
        }
        high
    }
}
