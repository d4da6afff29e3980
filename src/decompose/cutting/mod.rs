//! Branch and cut: bounds on a part from a linear program over `row`s, which `docs/cuts.md` describes.
//!
//! The `root` improves its `relaxation` with `cuts`, and gets heavy sets by `rounding`. Floating point only guides
//! that: every claim rests on a `certificate` in whole numbers, which the `ledger` writes. If much is ruled out, the
//! `node` is reduced and split again, and will `carry` its rows over. Otherwise a `tree` ends it.

mod carry;
mod certificate;
mod cuts;
mod diagram;
mod forecast;
mod ledger;
mod node;
mod pivot;
mod relaxation;
mod root;
mod rounding;
mod row;
mod terms;
#[cfg(test)]
mod tests;
mod tools;
mod tree;

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Instant;

use super::outlet::{Idle, Outlet};
use crate::reduce::Part;
use crate::search::{Monitor, Settings};
pub(crate) use forecast::Forecast;
pub(super) use forecast::Top;
use node::Node;
use root::Next;
use terms::Terms;

/// Rows nest as deep as there have been rounds.
const STACK_BYTES: usize = 16 << 20;

/// The work that a forecast takes.
const SAMPLE: u64 = 1_000_000_000;

/// The work on one part, which can be left and resumed until it is concluded.
pub(super) struct Cutting(Node);

/// How far the rounds have come, in floating point and without a proof.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    /// The program's bound, and without weights that of the cliques that it has started with, one by one.
    pub(super) objective: f64,
    pub(super) partition: Option<f64>,
    pub(super) work: u64,
    /// Whether it has most of its cliques, has tried each kind of cut, and has more rounds to come.
    pub(super) has_cliques: bool,
    pub(super) has_cuts: bool,
    pub(super) has_rounds: bool,
}

/// What the conclusion is to prove, and what it may spend.
pub(super) struct Goal<'g> {
    /// Sets up to this weight are ignored, and one of the other ends it.
    pub(super) floor: u128,
    pub(super) at_least: Option<u128>,
    pub(super) threads: usize,
    pub(super) deadline: Option<Instant>,
    pub(super) is_over: &'g (dyn Fn() -> bool + Sync),
}

impl Cutting {
    pub(super) fn new(part: &Part, settings: &Settings) -> Cutting {
        Cutting(Node::new(part, settings, None))
    }

    /// Takes note of an independent set, by place.
    pub(super) fn offer(&mut self, chosen: &[u32]) {
        self.0.offer(chosen);
    }

    /// The places of the best set so far.
    pub(super) fn chosen(&self) -> Vec<u32> {
        self.0.chosen(&self.0.root.search)
    }

    pub(super) fn weight(&self) -> u128 {
        self.0.root.search.best_weight * self.0.unit
    }

    pub(super) fn bound(&self) -> u128 {
        self.0.root.certificate.bound() * self.0.unit
    }

    pub(super) fn standing(&self) -> Standing {
        let (root, unit) = (&self.0.root, self.0.unit as f64);
        Standing {
            objective: root.relaxation.program.objective() * unit,
            partition: (!root.part.is_weighted()).then_some(root.first_rows as f64 * unit),
            has_cuts: root.has_cuts(),
            work: root.work(),
            has_cliques: self.has_cliques(),
            has_rounds: self.has_rounds(),
        }
    }

    /// Returns whether there were clusters, and their rows lower the bound. It looks for them only once.
    pub(super) fn adds_clusters(&mut self) -> bool {
        self.0.root.adds_clusters()
    }

    pub(super) fn work(&self) -> u64 {
        self.0.root.work()
    }

    /// Whether its program has most of the cliques that it needs.
    pub(super) fn has_cliques(&self) -> bool {
        self.0.root.has_cliques()
    }

    /// Whether its bound meets its set, or rules out much of the part.
    pub(super) fn is_decisive(&self) -> bool {
        matches!(self.0.root.next, Next::End | Next::Shrink)
    }

    pub(super) fn has_rounds(&self) -> bool {
        self.0.root.next == Next::Round
    }

    /// Works on the root for a round, or for about this much `work`.
    pub(super) fn advance(&mut self, work: u64) {
        self.0.root.advance(work);
    }

    /// The top of its tree, with up to this many `leaves`, and the likely cost of each.
    pub(super) fn top(&mut self, leaves: usize) -> (Top, Vec<f64>) {
        self.0.root.top(leaves)
    }

    pub(super) fn forecast(&mut self) -> Forecast {
        self.0.root.forecast(SAMPLE)
    }

    /// Writes tries that prove the optimum, or the best bound that the time allows. Gives that, and the best set.
    pub(super) fn conclude(
        mut self,
        goal: Goal,
        settings: &Settings,
        monitor: &Monitor,
        out: Option<&mut dyn Write>,
    ) -> io::Result<(u128, Vec<u32>)> {
        let has_failed = AtomicBool::new(false);
        let terms = Terms {
            settings,
            monitor,
            idle: Idle::new(goal.threads),
            is_over: &|| has_failed.load(Relaxed) || (goal.is_over)(),
            span: goal.deadline.filter(|_| goal.at_least.is_none()).map(|end| (Instant::now(), end)),
        };
        let (mut outlet, inlet) = Outlet::new(out.is_some(), settings, &terms.idle);
        thread::scope(|scope| {
            let solving = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || {
                let found = self.0.solve_whole(goal.floor, goal.at_least, &terms, &mut outlet);
                outlet.finish();
                found
            })?;
            let drained = out.map_or(Ok(true), |out| inlet.drain(out, || false));
            has_failed.store(drained.is_err(), Relaxed);
            let found = solving.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            drained.map(|_| found)
        })
    }
}
