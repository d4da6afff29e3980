//! Branching with reductions in every node, for a sparse part (Akiba and Iwata, 2016).
//!
//! Each `node` is a copy of what is left, and is closed by a cover with `classes` that `probing` has lowered, or else
//! branches on a `pivot`. The moves leave through an `outlet`. A *try* proves that no set is heavier than some floor,
//! or than its `incumbent`. It can be abandoned at any moment, which costs the proof one byte.

mod classes;
mod incumbent;
mod node;
mod outlet;
mod pivot;
mod probing;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::local_search::LocalSearch;
use crate::proof::Moves;
use crate::reduce::{self, Part, Reduction};
use crate::search::{Monitor, Settings, Technique};
use classes::Classes;
use incumbent::Incumbent;
use node::{Found, Task, Try, Worker};
use outlet::{Idle, Outlet};
use probing::Prober;

/// The most bytes of moves in a frame, roughly.
const BATCH_BYTES: usize = 1 << 15;

/// Past this mean degree the rules hardly ever apply.
const HIGHEST_DEGREE: usize = 24;

/// The first local search gets this much work for each entry of the lists, up to a limit.
const FIRST_WORK_PER_ENTRY: u64 = 200;
const MOST_FIRST_WORK: u64 = 2_000_000;

pub(super) fn applies(part: &Part, settings: &Settings) -> bool {
    settings.uses(Technique::Branching) && part.entries() <= HIGHEST_DEGREE * part.len()
}

/// Whether branching is likely to be faster than the bitset search, whose nodes cost an eighth as much.
///
/// The part must be sparse. If it falls into cliques so neatly that probing finds next to nothing, it is a constraint
/// problem, which the bitset search has better means for.
pub(super) fn suits(part: &Part, settings: &Settings, is_over: &dyn Fn() -> bool) -> bool {
    let (size, tuning) = (part.len(), &settings.tuning);
    if !applies(part, settings) || part.entries() * tuning.vertices_per_degree > size * size {
        return false;
    }
    let mut reduction = Reduction::of(part.conflicts());
    reduce::exhaust(&mut reduction, super::rules(settings), part.is_weighted(), is_over, |_| {});
    let mut classes = Classes::new(size);
    let wanted = (classes.cover(&reduction.conflicts) as f64 * tuning.least_probing_gain).ceil() as u128;
    Prober::new(size).lower(&reduction.conflicts, &mut classes, wanted, is_over) >= wanted
}

/// What a try is to prove, and what it may spend.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// Sets up to this weight are ignored, whatever has been found.
    pub(super) floor: u128,
    /// A set of this weight ends it.
    pub(super) enough: Option<u128>,
    pub(super) most_nodes: u64,
    pub(super) threads: usize,
}

pub(super) struct Branching<'b> {
    part: &'b Part,
    settings: &'b Settings,
    monitor: &'b Monitor,
    search: LocalSearch<'b>,
    /// The places of the best set so far.
    pub(super) chosen: Vec<u32>,
    /// What the tries so far prove.
    pub(super) bound: u128,
}

impl<'b> Branching<'b> {
    pub(super) fn new(mut search: LocalSearch<'b>, settings: &'b Settings, monitor: &'b Monitor) -> Self {
        let part = search.part;
        if settings.uses(Technique::LocalSearch) {
            search.run((FIRST_WORK_PER_ENTRY * part.entries() as u64).min(MOST_FIRST_WORK), u128::MAX);
        }
        let bound = part.weights.iter().map(|&weight| u128::from(weight)).sum();
        Branching { part, settings, monitor, chosen: search.best(), search, bound }
    }

    pub(super) fn weight(&self) -> u128 {
        self.part.weight_of(&self.chosen)
    }

    /// A try that does not branch. It closes even if it `is_over`.
    pub(super) fn cover(
        &mut self,
        is_over: &dyn Fn() -> bool,
        out: Option<&mut dyn Write>,
    ) -> io::Result<()> {
        let (conflicts, mut classes) = (self.part.conflicts(), Classes::new(self.part.len()));
        let mut bound = classes.cover(&conflicts);
        if self.settings.uses(Technique::Probing) {
            bound -=
                Prober::new(self.part.len()).lower(&conflicts, &mut classes, bound - self.weight(), is_over);
        }
        self.lower_bound_to(bound);
        let Some(out) = out else { return Ok(()) };
        let mut moves = Moves::default();
        moves.end(&classes.cover, self.part.len());
        moves.write(out)
    }

    fn lower_bound_to(&mut self, bound: u128) {
        self.bound = self.bound.min(bound);
        self.monitor.lower_upper_bound(self.bound);
    }

    /// Makes a try, and returns whether it has closed.
    pub(super) fn attempt(
        &mut self,
        goal: Goal,
        is_over: &(dyn Fn() -> bool + Sync),
        out: Option<&mut dyn Write>,
    ) -> io::Result<bool> {
        let (part, settings, weight) = (self.part, self.settings, self.weight());
        // No graph weighs 2^100, so these keep their meaning.
        let signed = |weight: u128| weight.min(1 << 100) as i128;
        let search = Some(&mut self.search).filter(|_| settings.uses(Technique::LocalSearch));
        self.monitor.set_incumbent(&[], weight);
        let terms = Try {
            size: part.len(),
            rules: super::rules(settings),
            is_weighted: part.is_weighted(),
            is_probing: settings.uses(Technique::Probing),
            least_shared_gap: settings.tuning.least_shared_gap.into(),
            incumbent: Incumbent::new(signed(goal.floor.max(weight)), search, self.monitor),
            enough: signed(goal.enough.unwrap_or(u128::MAX)),
            is_over,
            nodes_left: AtomicU64::new(goal.most_nodes),
            is_abandoned: AtomicBool::new(false),
            idle: Idle::new(goal.threads),
        };
        let batch_bytes = settings.tuning.proof_batch_bytes.min(BATCH_BYTES);
        let (outlet, inlet) = Outlet::new(out.is_some(), batch_bytes, &terms.idle);
        let found = std::thread::scope(|scope| {
            let first = Worker::start(scope, &terms, outlet, Task::of_whole(part))?;
            let is_dropped = || is_over() || terms.is_abandoned.load(Relaxed);
            let drained = out.map_or(Ok(true), |out| inlet.drain(out, is_dropped));
            if !matches!(drained, Ok(true)) {
                terms.is_abandoned.store(true, Relaxed);
            }
            let found = first.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            drained.map(|has_closed| Found { bound: found.bound.filter(|_| has_closed), ..found })
        })?;
        for chosen in found.best.map(|best| best.1).into_iter().chain([self.search.best()]) {
            if part.weight_of(&chosen) > self.weight() {
                self.chosen = chosen;
            }
        }
        if let Some(bound) = found.bound {
            self.lower_bound_to(bound as u128);
        }
        Ok(found.bound.is_some())
    }
}
