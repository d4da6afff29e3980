//! Branching with reductions in every node, for a sparse part (Akiba and Iwata, 2016).
//!
//! Each `node` is a copy of what is left, and is closed by a cover with `classes` that `probing` has lowered, or else
//! branches on a `pivot`. The moves leave through an `outlet`. A *try* proves that no set is heavier than some floor,
//! or than its `incumbent`. It can be abandoned at any moment, which costs the proof one byte.

mod classes;
mod incumbent;
mod node;
mod pivot;
mod probing;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::local_search::LocalSearch;
use super::outlet::{Idle, Outlet};
use crate::compact::branching::Cover;
use crate::proof::Moves;
use crate::reduce::Part;
use crate::search::{Monitor, Settings, Technique};
use classes::Classes;
use incumbent::Incumbent;
use node::{Found, Task, Try, Worker};
use probing::Prober;

/// Past this mean degree the rules hardly ever apply.
const HIGHEST_DEGREE: usize = 24;

/// What a node takes for each vertex and each entry of its lists, in roughly nanoseconds.
const WORK_PER_ENTRY: u64 = 100;

pub(super) fn applies(part: &Part, settings: &Settings) -> bool {
    settings.uses(Technique::Branching) && part.entries() <= HIGHEST_DEGREE * part.len()
}

/// A cover of the whole part, with its bound before and after probing. Those tell how far a try is from closing.
pub(super) struct FirstNode {
    cover: Cover,
    pub(super) covered: u128,
    pub(super) probed: u128,
}

impl FirstNode {
    /// The probing ends if it `is_over`.
    pub(super) fn of(part: &Part, settings: &Settings, is_over: &dyn Fn() -> bool) -> FirstNode {
        let (conflicts, mut classes) = (part.conflicts(), Classes::new(part.len()));
        let covered = classes.cover(&conflicts);
        let mut probed = covered;
        if settings.uses(Technique::Probing) {
            probed -= Prober::new(part.len()).lower(&conflicts, &mut classes, covered, is_over);
        }
        FirstNode { cover: classes.cover, covered, probed }
    }
}

/// Whether a try shows with this much `work` that no set is heavier than `bound`.
pub(super) fn can_prove(
    part: &Part,
    bound: u128,
    work: u64,
    settings: &Settings,
    is_over: &(dyn Fn() -> bool + Sync),
) -> bool {
    let (unwatched, goal) = (Monitor::default(), Goal { floor: bound, enough: None, work, threads: 1 });
    let attempt =
        || Branching::new(part, Vec::new(), settings, &unwatched).attempt(goal, None, is_over, None);
    applies(part, settings)
        && work >= WORK_PER_ENTRY * (part.len() + part.entries()) as u64
        && attempt().is_ok_and(|has_closed| has_closed)
}

/// What a try is to prove, and what it may spend.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// Sets up to this weight are ignored, whatever has been found.
    pub(super) floor: u128,
    /// A set of this weight ends it.
    pub(super) enough: Option<u128>,
    pub(super) work: u64,
    pub(super) threads: usize,
}

pub(super) struct Branching<'b> {
    part: &'b Part,
    settings: &'b Settings,
    monitor: &'b Monitor,
    /// The places of the best set so far.
    pub(super) chosen: Vec<u32>,
    /// What the tries so far prove.
    pub(super) bound: u128,
}

impl<'b> Branching<'b> {
    pub(super) fn new(
        part: &'b Part,
        chosen: Vec<u32>,
        settings: &'b Settings,
        monitor: &'b Monitor,
    ) -> Self {
        Branching { part, settings, monitor, chosen, bound: part.total_weight() }
    }

    pub(super) fn weight(&self) -> u128 {
        self.part.weight_of(&self.chosen)
    }

    /// A try that does not branch.
    pub(super) fn cover(&mut self, node: &FirstNode, out: Option<&mut dyn Write>) -> io::Result<()> {
        self.lower_bound_to(node.probed);
        let Some(out) = out else { return Ok(()) };
        let mut moves = Moves::default();
        moves.end(&node.cover, self.part.len());
        moves.write(out)
    }

    fn lower_bound_to(&mut self, bound: u128) {
        self.bound = self.bound.min(bound);
        self.monitor.lower_upper_bound(self.bound);
    }

    /// Makes a try, and returns whether it has closed. The local `search` runs beside it.
    pub(super) fn attempt(
        &mut self,
        goal: Goal,
        search: Option<&mut LocalSearch>,
        is_over: &(dyn Fn() -> bool + Sync),
        out: Option<&mut dyn Write>,
    ) -> io::Result<bool> {
        let (part, settings, weight) = (self.part, self.settings, self.weight());
        // No graph weighs 2^100, so these keep their meaning.
        let signed = |weight: u128| weight.min(1 << 100) as i128;
        let search = search.filter(|_| settings.uses(Technique::LocalSearch));
        self.monitor.set_incumbent(&[], weight);
        let terms = Try {
            size: part.len(),
            rules: super::rules(settings),
            is_weighted: part.is_weighted(),
            is_probing: settings.uses(Technique::Probing),
            least_shared_gap: settings.tuning.least_shared_gap.into(),
            incumbent: Incumbent::new(part, signed(goal.floor.max(weight)), search, self.monitor),
            enough: signed(goal.enough.unwrap_or(u128::MAX)),
            is_over,
            work_per_vertex: WORK_PER_ENTRY * (1 + part.entries() / part.len().max(1)) as u64,
            work_left: AtomicU64::new(goal.work),
            is_abandoned: AtomicBool::new(false),
            idle: Idle::new(goal.threads),
        };
        let (outlet, inlet) = Outlet::new(out.is_some(), settings, &terms.idle);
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
        for chosen in found.best.map(|best| best.1).into_iter().chain(terms.incumbent.best_of_search()) {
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
