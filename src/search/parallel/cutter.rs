//! Cutting a search into subproblems of about equal estimated work, ahead of time.

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use super::resume::Layout;
use super::schedule::Schedule;
use crate::bits;
use crate::graph::{Graph, Vertex};
use crate::proof::Stream;
use crate::search::descent::{Attempt, Search};
use crate::search::monitor::Monitor;
use crate::search::plan::{CutTree, Event, Step, Task};
use crate::search::prepare::{Estimator, Preparation, Sampled};
use crate::search::settings::{Domination, Settings};
use crate::search::space::Subgraph;

/// The share of the search that goes into a better incumbent, up to some seconds' worth.
const LOCAL_SEARCH_SHARE: f64 = 0.02;
const MOST_LOCAL_SEARCH: f64 = 5e9;

/// The share of a task's work that goes into estimating it, and the most that one estimate takes.
const ESTIMATE_SHARE: f64 = 0.005;
const MOST_PER_ESTIMATE: u64 = 3_000_000;

/// At a node with more branches than this, only a spread of them is estimated.
const MOST_ESTIMATES: usize = 2048;

const MAX_DEPTH: usize = 400;

/// How long the real search runs to find what a unit of work costs on this machine.
const CALIBRATION: Duration = Duration::from_millis(400);

/// Many subproblems to a part even out the errors of their estimates, and lose little to a kill.
/// But each has to be estimated and stored, so a short search gets fewer, of at least this much work.
const PIECES_PER_PART: RangeInclusive<f64> = 3.0..=16.0;
const LEAST_PIECE: f64 = 5e7;

/// Cuts the search into subproblems for this many `parts`. `premises` gets what their proofs rest on.
/// Gives the estimated work of each subproblem too.
pub(crate) fn split<'a>(
    graph: &'a Graph,
    settings: Settings,
    premises: &Stream<'a>,
    parts: usize,
) -> (Layout, Vec<f64>) {
    let monitor = Monitor::default();
    let (search, cut_tree) = Preparation::new(graph, settings, Some(premises), &monitor, None).start();
    let (cut_tree, costs) = Cutter::new(&search).refine(&cut_tree, parts);
    (Layout::of(&search, cut_tree, premises.next_lemma()), costs)
}

/// A sample of the real search, and how much larger the whole is expected to be.
pub(crate) struct Forecast {
    pub(crate) preparation: Duration,
    pub(crate) sample: Duration,
    pub(crate) scale: f64,
    pub(crate) incumbent: u128,
}

/// Runs the search for a moment, with its proof going to `stream`. `mark` is called when the
/// premises are written and the sample begins.
pub(crate) fn forecast<'a>(
    graph: &'a Graph,
    settings: Settings,
    stream: &Stream<'a>,
    mark: impl FnOnce(),
) -> Forecast {
    let (began, monitor) = (Instant::now(), Monitor::default());
    let (search, cut_tree) = Preparation::new(graph, settings, Some(stream), &monitor, None).start();
    let preparation = began.elapsed();
    mark();
    let attempt = Attempt { deadline: Some(Instant::now() + CALIBRATION), ..Attempt::default() };
    let is_finished =
        Schedule::new(cut_tree.plan(search.space.root(), graph)).run(&search, &attempt).is_some();
    let sample = began.elapsed() - preparation;
    let whole = || Cutter::new(&search).refine(&cut_tree, 4).1.iter().sum::<f64>();
    let scale = if is_finished { 1.0 } else { (whole() / search.work().max(1) as f64).max(1.0) };
    Forecast { preparation, sample, scale, incumbent: search.incumbent.weight() }
}

struct Cutter<'c, 's, 'a> {
    search: &'c Search<'s, 'a>,
    estimator: Estimator<'c>,
    numbers: Vec<u32>,
    /// The most work in one subproblem, and the number of subproblems at which that is doubled.
    grain: f64,
    crowded: usize,
    steps: Vec<(usize, Step)>,
    costs: Vec<f64>,
}

impl<'c, 's, 'a> Cutter<'c, 's, 'a> {
    fn new(search: &'c Search<'s, 'a>) -> Self {
        let estimator = Estimator::new(search.space.graph, &search.settings);
        Cutter {
            search,
            estimator,
            numbers: Vec::new(),
            grain: 0.0,
            crowded: 0,
            steps: Vec::new(),
            costs: Vec::new(),
        }
    }

    /// Cuts each leaf of `cut_tree` further.
    fn refine(mut self, cut_tree: &CutTree, parts: usize) -> (CutTree, Vec<f64>) {
        let mut leaves = Vec::new();
        let Ok(()) = cut_tree.walk::<std::convert::Infallible>(
            self.search.space.root(),
            self.search.space.graph,
            |at, event| {
                if let Event::Leaf(task) = event {
                    leaves.push((at, task.clone()));
                }
                Ok(())
            },
        );
        let total = |cutter: &mut Self| {
            leaves
                .iter()
                .map(|(_, task)| cutter.estimate(task, (64 / leaves.len()).max(2)))
                .collect::<Vec<f64>>()
        };
        let (mut estimates, incumbent) = (total(&mut self), self.search.incumbent.weight());
        self.search.run_local_search(
            (estimates.iter().sum::<f64>() * LOCAL_SEARCH_SHARE).min(MOST_LOCAL_SEARCH) as u64,
        );
        if self.search.incumbent.weight() > incumbent {
            estimates = total(&mut self);
        }
        let per_part = estimates.iter().sum::<f64>() / parts as f64;
        let pieces = (per_part / LEAST_PIECE).clamp(*PIECES_PER_PART.start(), *PIECES_PER_PART.end());
        (self.grain, self.crowded) = (per_part / pieces, 4 * parts * pieces as usize + leaves.len());
        let mut leaves = leaves.into_iter().zip(estimates).peekable();
        for (at, (depth, step)) in cut_tree.0.iter().enumerate() {
            self.steps.push((*depth, step.clone()));
            if let Some(((_, task), estimate)) = leaves.next_if(|((index, _), _)| *index == at) {
                self.cut(task, estimate, *depth);
            }
        }
        (CutTree(self.steps), self.costs)
    }

    /// Evaluates the first node of `task`, and passes it to `then`. A wide root has no such node.
    fn with_node<T>(
        &mut self,
        task: &Task,
        then: impl FnOnce(&mut Estimator, &Subgraph, Sampled) -> T,
    ) -> Option<T> {
        let (space, settings) = (&self.search.space, &self.search.settings);
        let room =
            self.search.incumbent.target().saturating_sub(space.graph.weight_of(task.clique.iter().copied()));
        let own;
        let (subgraph, candidates) = match &space.matrix {
            Some(matrix) => (matrix, space.places_of(&task.candidates)),
            None if task.clique.is_empty() => return None,
            None => {
                own = space.subgraph(task.candidates.clone(), &mut self.numbers, settings);
                (&own, bits::full(own.len()))
            }
        };
        let node = self.estimator.evaluate(subgraph, candidates, room);
        Some(then(&mut self.estimator, subgraph, node))
    }

    fn estimate(&mut self, task: &Task, paths: usize) -> f64 {
        let (before, most) = (self.estimator.work(), MOST_PER_ESTIMATE * paths as u64);
        let below = self.with_node(task, |estimator, subgraph, node| {
            (estimator.work() - before) as f64
                + estimator.estimate(subgraph, &node, paths, ESTIMATE_SHARE, most)
        });
        below.unwrap_or_else(|| {
            let stride = task.candidates.len().div_ceil(64).max(1);
            let child = |at: usize| {
                Task { candidates: task.candidates[..at].to_vec(), ..task.clone() }
                    .child(task.candidates[at], self.search.space.graph)
            };
            let sample: Vec<Task> = (0..task.candidates.len()).step_by(stride).map(child).collect();
            stride as f64 * sample.iter().map(|child| self.estimate(child, 2)).sum::<f64>()
        })
    }

    fn leaf(&mut self, estimate: f64) {
        self.costs.push(estimate);
        if self.costs.len().is_multiple_of(self.crowded) {
            self.grain *= 2.0;
        }
    }

    /// Cuts `task`, whose step at `depth` has just been written. Light branches are grouped, and
    /// heavy ones cut in turn.
    fn cut(&mut self, mut task: Task, estimate: f64, depth: usize) {
        if estimate <= self.grain || depth >= MAX_DEPTH {
            return self.leaf(estimate);
        }
        let (space, graph) = (&self.search.space, self.search.space.graph);
        let branches = self.with_node(&task, |estimator, subgraph, node| estimator.branches(subgraph, node));
        let branches = branches.unwrap_or_else(|| task.candidates.iter().rev().copied().collect());
        if branches.is_empty() {
            return self.leaf(estimate);
        }
        let mut dominated = FxHashSet::default();
        self.note_dominated(&space.excluded(&task.clique, &task.candidates), &mut dominated);
        let (mut group, mut group_cost) = (Vec::new(), 0.0);
        for run in branches.chunks(branches.len().div_ceil(MOST_ESTIMATES)) {
            let child = task.child(run[0], graph);
            let undominated = Task {
                candidates: child.candidates.iter().copied().filter(|v| !dominated.contains(v)).collect(),
                ..child.clone()
            };
            let cost = if dominated.contains(&run[0]) {
                0.0
            } else {
                self.estimate(&undominated, 3) * run.len() as f64
            };
            if group_cost + cost > self.grain && !group.is_empty() {
                self.steps.push((depth + 1, Step::Targets(std::mem::take(&mut group))));
                self.leaf(std::mem::take(&mut group_cost));
            }
            if cost > self.grain && run.len() == 1 {
                self.steps
                    .extend([(depth + 1, Step::Targets(run.to_vec())), (depth + 2, Step::Child(run[0]))]);
                self.cut(child, cost, depth + 2);
            } else {
                group.extend_from_slice(run);
                group_cost += cost;
            }
            self.note_dominated(run, &mut dominated);
            task = task.without(run);
        }
        if !group.is_empty() {
            self.steps.push((depth + 1, Step::Targets(group)));
            self.leaf(group_cost);
        }
        self.steps.push((depth + 1, Step::Rest));
        let rest = self.estimate(&task, 3);
        self.cut(task, rest, depth + 1);
    }

    /// A worker discards what its task's excluded vertices dominate, so that costs nothing.
    fn note_dominated(&self, refuted: &[Vertex], dominated: &mut FxHashSet<Vertex>) {
        for &u in refuted.iter().filter(|_| self.search.settings.domination != Domination::Off) {
            dominated.extend(self.search.dominance.dominated_by(u, &self.search.space));
        }
    }
}
