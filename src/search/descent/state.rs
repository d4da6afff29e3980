//! The state that the threads of a search share.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use super::attempt::Attempt;
use super::settled::Settled;
use crate::bits;
use crate::graph::Vertex;
use crate::proof::{Claim, Stream};
use crate::search::bound::{Bounder, Node};
use crate::search::incumbent::{FIRST_LOCAL_SEARCH, Heuristic, Incumbent};
use crate::search::monitor::Monitor;
use crate::search::settings::{Domination, Settings};
use crate::search::space::{Dominance, SearchSpace};

/// The least work between two updates of the displayed upper bound.
const BOUND_INTERVAL: u64 = 300_000_000;

/// The local search has a large share until it has had this many times the work of its last success.
const PATIENCE: u64 = 4;

/// A search that is expected to take this much work, about a day, is likely to be stopped. Its clique is then all
/// that it gives.
const OUT_OF_REACH: f64 = 1e14;

pub(in crate::search) struct Search<'s, 'a> {
    pub(in crate::search) settings: Settings,
    pub(in crate::search) monitor: &'s Monitor,
    pub(in crate::search) incumbent: Incumbent<'s, 'a>,
    pub(in crate::search) space: SearchSpace<'a>,
    pub(in crate::search) dominance: Dominance,
    pub(in crate::search) settled: Settled,
    heuristic: Mutex<Option<Heuristic>>,
    is_out_of_reach: bool,
    work: AtomicU64,
    last_bound: AtomicU64,
}

impl<'s, 'a> Search<'s, 'a> {
    /// A search with no local search beside it.
    pub(in crate::search) fn new(
        space: SearchSpace<'a>,
        dominance: Dominance,
        incumbent: Incumbent<'s, 'a>,
        settings: Settings,
        monitor: &'s Monitor,
    ) -> Self {
        let (settled, work, last_bound) =
            (Settled::none(space.graph.vertex_count()), AtomicU64::new(0), AtomicU64::new(0));
        Search {
            settings,
            monitor,
            incumbent,
            space,
            dominance,
            settled,
            heuristic: Mutex::new(None),
            is_out_of_reach: false,
            work,
            last_bound,
        }
    }

    /// Lets a local search go on beside the exact one, which is expected to take `estimate`.
    pub(in crate::search) fn beside(self, heuristic: Option<Heuristic>, estimate: Option<f64>) -> Self {
        // With weights an estimate can be far too high.
        let is_out_of_reach =
            !self.space.graph.is_weighted() && estimate.is_some_and(|work| work > OUT_OF_REACH);
        Search { heuristic: Mutex::new(heuristic), is_out_of_reach, ..self }
    }

    /// The work that the exact search has done.
    pub(in crate::search) fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }

    /// Logs the peeling, the order, and in eager mode every dominating pair. Loading the order moves
    /// the peeled vertices' units to the core, where no witness touches them.
    pub(in crate::search) fn log_premises(&mut self, peeled: &[Vertex], deadline: Option<Instant>) {
        if self.incumbent.is_satisfied() {
            return;
        }
        let is_over =
            || self.monitor.is_stopped() || deadline.is_some_and(|deadline| Instant::now() >= deadline);
        let by_falling_rank = || self.dominance.ranked.iter().rev().copied();
        if let Some(stream) = self.incumbent.stream {
            stream.peel(peeled);
            let may_dominate =
                |u: Vertex| is_over() || !self.dominance.dominated_by(u, &self.space).is_empty();
            let is_lazy = self.settings.domination == Domination::Lazy;
            if self.dominance.leaders > 0 || is_lazy && by_falling_rank().any(may_dominate) {
                stream.load_order(&self.dominance.ranked, self.dominance.leaders);
            } else if self.settings.domination == Domination::Eager {
                stream.state_ranks(&self.dominance.ranked);
            }
        }
        if self.settings.domination == Domination::Eager {
            // Redundance must preserve the earlier pairs, which it does if they come by falling rank.
            for u in by_falling_rank() {
                if is_over() {
                    // The search may use only pairs that are logged.
                    self.settings.domination = Domination::Off;
                    break;
                }
                self.incumbent.log_dominations(true, u, self.dominance.dominated_by(u, &self.space));
            }
        }
    }

    pub(in crate::search) fn should_stop(&self, attempt: &Attempt) -> bool {
        self.monitor.is_stopped()
            || self.incumbent.stream.is_some_and(Stream::has_failed)
            || self.settings.at_least.is_some() && self.incumbent.is_satisfied()
            || attempt.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Counts work done, and spends the local search's share of it.
    pub(in crate::search) fn note_work(&self, work: u64, attempt: &Attempt) {
        let total = self.work.fetch_add(work, Relaxed) + work;
        if attempt.floor == 0
            && let Ok(Some(heuristic)) = self.heuristic.try_lock().as_deref_mut()
        {
            let share = self.local_share(total, heuristic.last_success);
            heuristic.run(share, &self.space, &self.incumbent, &self.settings);
        }
        if total >= self.last_bound.load(Relaxed) + BOUND_INTERVAL && attempt.floor == 0 {
            self.last_bound.store(total, Relaxed);
            self.monitor.lower_upper_bound(self.quick_bound(&self.settled.open(&self.space.order)));
        }
    }

    /// The work that the local search may have had, when the exact one has had `total`.
    fn local_share(&self, total: u64, last_success: u64) -> u64 {
        if self.space.classes.is_some() {
            return total.min(10 * FIRST_LOCAL_SEARCH) + total / 4;
        }
        let earned = if self.is_out_of_reach { total / 2 } else { (total / 4).min(PATIENCE * last_success) };
        earned.max((total / 16).min(FIRST_LOCAL_SEARCH)) + total / 64
    }

    /// Runs the local search until its work reaches `until`, unless another thread is at it.
    pub(in crate::search) fn run_local_search(&self, until: u64) {
        if let Ok(Some(heuristic)) = self.heuristic.try_lock().as_deref_mut() {
            heuristic.run(until, &self.space, &self.incumbent, &self.settings);
        }
    }

    /// Notes the targets of a proven claim, if it has no conditions.
    pub(in crate::search) fn settle(&self, claim: Claim, attempt: &Attempt) {
        let Some(targets) = claim.targets.filter(|_| claim.is_unconditional() && !attempt.is_trial) else {
            return;
        };
        self.settled.add(targets);
    }

    /// A weight that no clique of the `open` vertices exceeds, and that takes no branching to prove.
    pub(in crate::search) fn quick_bound(&self, open: &[Vertex]) -> u128 {
        let (space, graph, candidates) = (&self.space, self.space.graph, self.space.places_of(open));
        let Some(subgraph) = &space.matrix else {
            let with_earlier = |place: usize| {
                space.earlier(place).filter(|&other| bits::contains(&candidates, other)).chain([place])
            };
            let weights = bits::ones(&candidates)
                .map(|place| graph.weight_of(with_earlier(place).map(|place| space.order[place])));
            return weights.fold(self.incumbent.target(), u128::max);
        };
        let (mut bounder, mut branches) = (Bounder::new(self.settings.isa), Vec::new());
        let mut low = self.incumbent.target();
        let mut high = graph.weight_of(open.iter().copied()).max(low);
        while low < high && high - low > high >> 10 {
            let room = low + (high - low).min(2 * low + 2) / 2;
            bounder.bound(Node {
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
