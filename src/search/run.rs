//! Running a search to its end, or to true bounds if it is stopped first.
//!
//! An upper bound `K` is proven by the same search, told to look only for cliques heavier than `K`;
//! the proof says so with `obji`. A stopped run takes the least `K` that needs no branching. Under a
//! time limit it first tries, without logging, how low a `K` it can still prove in the time left.

use std::time::{Duration, Instant};

use super::conclude::Outcome;
use super::descent::{Attempt, Search};
use super::monitor::Monitor;
use super::parallel::Schedule;
use super::plan::Plan;
use super::prepare::Glance;
use super::settings::Settings;
use crate::bits::BitMatrix;
use crate::error::{Error, Result};
use crate::files::memory;
use crate::graph::Graph;
use crate::proof::{Form, Stream};

/// The fractions of a time limit at which the trials of upper bounds begin and end.
const TRIALS_BEGIN: f64 = 0.86;
const TRIALS_END: f64 = 0.90;

/// How much longer than its trial the proof of a bound is allowed, for writing and checking it.
fn proof_allowance(form: Form) -> u32 {
    match form {
        Form::Text => 6,
        Form::Compact | Form::Version1 => 2,
    }
}

/// Fails unless there is memory for the tables by vertex, and for the copies of a matrix.
pub(crate) fn require_memory(graph: &Graph) -> Result<()> {
    let copies = graph.matrix().map_or(0, |matrix| 2 * BitMatrix::bytes_for(matrix.len()));
    memory::require("the search", 24 * graph.vertex_count() as u64 + copies).map_err(Error::Usage)
}

/// Solves `graph`, writing the whole proof to `stream` if there is one. It goes on from a `glance` that has been had.
pub(crate) fn run<'a>(
    graph: &'a Graph,
    glance: Option<Glance<'a>>,
    settings: Settings,
    stream: Option<&Stream<'a>>,
    monitor: &Monitor,
    limit: Option<Duration>,
) -> Outcome {
    let began = Instant::now();
    if let Some(stream) = stream {
        stream.header(settings.at_least);
    }
    let deadline = limit.and_then(|limit| began.checked_add(limit));
    let glance = glance.unwrap_or_else(|| Glance::new(graph, &settings, monitor, deadline));
    let (search, cut_tree) = glance.into_preparation(stream, monitor).start();
    let bound = search.solve(cut_tree.plan(search.space.root(), graph), began, limit);
    search.conclude(bound)
}

impl Search<'_, '_> {
    /// Returns the weight that no clique is proven to exceed.
    fn solve(&self, plan: Plan, began: Instant, limit: Option<Duration>) -> u128 {
        let at = |fraction: f64| limit.and_then(|limit| began.checked_add(limit.mul_f64(fraction)));
        let schedule = Schedule::new(plan.clone());
        let finishes_by =
            |deadline| schedule.run(self, &Attempt { deadline, ..Attempt::default() }).is_some();
        // A decision problem's proof has no way to state a bound.
        let has_trials = self.settings.at_least.is_none() && limit.is_some();
        if finishes_by(at(if has_trials { TRIALS_BEGIN } else { 1.0 })) {
            return self.incumbent.target();
        }
        let mut floor = 0;
        if let Some((bound, duration)) =
            has_trials.then(|| self.lowest_provable(&plan, at(TRIALS_END))).flatten()
        {
            let needed = duration * self.incumbent.stream.map_or(0, |stream| proof_allowance(stream.form()));
            if finishes_by(at(1.0).and_then(|end| end.checked_sub(needed))) {
                return self.incumbent.target();
            }
            floor = bound.max(self.incumbent.target());
            let Some(stream) = self.incumbent.stream else {
                return floor.min(self.quick_bound(&self.settled.open(&self.space.order)));
            };
            if !self.monitor.is_stopped() {
                stream.assume_weight(floor);
                let grace = at(1.0).map(|end| end + Duration::from_millis(300));
                if Schedule::new(plan)
                    .run(self, &Attempt { floor, deadline: grace, ..Attempt::default() })
                    .is_some()
                {
                    return floor;
                }
            } else {
                floor = 0;
            }
        } else if has_trials && finishes_by(at(1.0)) {
            return self.incumbent.target();
        }
        self.prove_quick_bound(floor)
    }

    /// The least bound that a trial proves by `deadline`, and how long that trial took.
    fn lowest_provable(&self, plan: &Plan, deadline: Option<Instant>) -> Option<(u128, Duration)> {
        let (mut floor, mut lowest) = (self.quick_bound(&self.settled.open(&self.space.order)), None);
        while floor > self.incumbent.target() {
            floor -= (floor - self.incumbent.target()).div_ceil(12);
            let began = Instant::now();
            if Schedule::new(plan.clone())
                .run(self, &Attempt { floor, deadline, is_trial: true, ..Attempt::default() })
                .is_none()
            {
                break;
            }
            lowest = Some((floor, began.elapsed()));
        }
        lowest
    }
}
