//! The library's front door: solve a graph, with a proof and a check if wanted.

use std::io::Write;
use std::time::{Duration, Instant};

use crate::decompose::{self, Choice, Method, tiny};
use crate::error::{Error, Rejection, Result};
use crate::files::PROOF_STREAM;
use crate::graph::{Graph, Vertex};
use crate::pipeline;
use crate::proof::{Form, Stream};
use crate::search::{self, Domination, Monitor, Outcome, Progress, Settings, Technique, Tuning};
use crate::threads;
use crate::verification::require_memory_to_check;
use crate::verify::{Problem, Verdict, VerifyOptions, verify_compact};

/// A search for a maximum clique, or in a weighted graph for one of maximum weight.
#[must_use]
pub struct Solver<'a> {
    graph: &'a Graph,
    settings: Settings,
    threads: Option<usize>,
    tuning: Option<Tuning>,
    time_limit: Option<Duration>,
    proof: Option<&'a mut (dyn Write + Send)>,
    compact: bool,
    check: bool,
    monitor: Monitor,
}

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The clique is a maximum one.
    Optimal,
    /// The search was stopped. The maximum lies between the clique's weight and the upper bound.
    Bounded,
    /// The clique has the weight that [`Solver::at_least`] asked for.
    Found,
    /// No clique has that weight.
    Infeasible,
}

/// The result of a search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// How the search ended.
    pub status: Status,
    /// The best clique found, in increasing order.
    pub clique: Vec<Vertex>,
    /// Its weight, which in an unweighted graph is its size.
    pub weight: u128,
    /// No clique weighs more.
    pub upper_bound: u128,
    /// The method of the largest part of the graph, if the run has got so far as to choose one.
    pub method: Option<Method>,
    /// The nodes searched.
    pub nodes: u64,
    /// The candidates discarded because they were dominated.
    pub dominations: u64,
    /// What the verifier made of the proof, if [`Solver::check`] asked for that.
    pub verdict: Option<Verdict>,
}

impl<'a> Solver<'a> {
    /// A search with lazy domination on all cores, with no proof and no limit.
    pub fn new(graph: &'a Graph) -> Self {
        let (settings, monitor) = (Settings::default(), Monitor::default());
        Solver {
            graph,
            settings,
            threads: None,
            tuning: None,
            time_limit: None,
            proof: None,
            compact: false,
            check: false,
            monitor,
        }
    }

    /// Streams a VeriPB 3.0 proof of the result to `out`.
    pub fn proof(self, out: &'a mut (dyn Write + Send)) -> Self {
        Solver { proof: Some(out), ..self }
    }

    /// Writes the [`proof`](Solver::proof) in the compact form, which [`verify`](crate::verify) checks
    /// many times faster, and [`expand`](crate::expand) turns into VeriPB text.
    pub fn compact(self, compact: bool) -> Self {
        Solver { compact, ..self }
    }

    /// Has the verifier check a proof of the result while the search runs. If a proof is written, it is
    /// those bytes that are checked.
    pub fn check(self, check: bool) -> Self {
        Solver { check, ..self }
    }

    /// When to work out which vertices dominate which.
    pub fn domination(mut self, domination: Domination) -> Self {
        self.settings.domination = domination;
        self
    }

    /// The number of search threads, at least 1. With one, the search and its proof are the same
    /// on every run. The check of a compact proof has as many again, which share the cores with them.
    /// The default is one for each core, less one if a proof in text is being checked.
    pub fn threads(self, threads: usize) -> Self {
        Solver { threads: Some(threads), ..self }
    }

    /// The seed of the local search and of the sampling that guides the preparation.
    pub fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self
    }

    /// Ends with true bounds, and a proof of them, if there is no answer after this long.
    pub fn time_limit(self, limit: Duration) -> Self {
        Solver { time_limit: Some(limit), ..self }
    }

    /// Asks only for a clique of at least this weight, or for a proof that there is none.
    pub fn at_least(mut self, weight: u128) -> Self {
        self.settings.at_least = Some(weight);
        self
    }

    /// Turns a technique off.
    pub fn without(mut self, technique: Technique) -> Self {
        self.settings.without.push(technique);
        self
    }

    /// Lets `monitor` watch and stop the search.
    pub fn monitor(self, monitor: &Monitor) -> Self {
        Solver { monitor: monitor.clone(), ..self }
    }

    /// Replaces all that the settings cover, thresholds and threads too.
    pub(crate) fn settings(self, settings: Settings) -> Self {
        Solver { threads: Some(settings.threads), tuning: Some(settings.tuning.clone()), settings, ..self }
    }

    /// As `solve`, for one of many graphs with no proof to write. A tiny one is solved without preparation, unless
    /// the settings ask for a technique.
    #[doc(hidden)]
    pub fn solve_one_of_many(self) -> Result<Solution> {
        let (graph, at_least) = (self.graph, self.settings.at_least);
        let is_plain = self.settings.without.is_empty() && self.settings.domination == Domination::default();
        if !is_plain || !tiny::suits(graph) {
            return self.solve();
        }
        let mut proof = Vec::with_capacity(512);
        let clique = tiny::solve(graph, at_least, &mut proof).map_err(Error::io(PROOF_STREAM))?;
        let options = VerifyOptions { threads: Some(1), ..VerifyOptions::default() };
        let check = || verify_compact(Problem::of_graph(graph, at_least), &proof[..], options);
        let outcome = Outcome { upper_bound: clique.len() as u128, clique, is_complete: true };
        let solution =
            Solution::new(graph, outcome, at_least, self.check.then(check).transpose()?, &self.monitor)?;
        Ok(Solution { method: Some(Method::Elimination), ..solution })
    }

    /// Runs the search.
    ///
    /// # Errors
    /// If the proof cannot be written, or the check rejects it, which would be a bug.
    pub fn solve(self) -> Result<Solution> {
        let Solver { graph, mut settings, monitor, time_limit, .. } = self;
        if self.check {
            require_memory_to_check(graph)?;
        }
        let is_text = self.proof.is_some() && !self.compact;
        let form = if is_text { Form::Text } else { Form::Compact };
        let by_default = || {
            if pipeline::is_tiny(graph) { 1 } else { threads::cores() - usize::from(self.check && is_text) }
        };
        settings.threads = threads::affordable(self.threads.unwrap_or_else(by_default));
        settings.tuning = self.tuning.unwrap_or_else(|| Tuning::new(is_text));
        let at_least = settings.at_least;
        monitor.reset();
        let deadline = time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let problem = |graph| self.check.then_some(Problem::of_graph(graph, at_least));
        let (explicit, method);
        let (outcome, verdict) = match decompose::choose(graph, &settings, &monitor, deadline)? {
            Choice::Parts(plan) => {
                method = plan.method();
                pipeline::produce(self.proof, problem(graph), settings.threads, |destination| {
                    match destination {
                        Some(out) => pipeline::in_form(graph, form, out, |out| {
                            plan.run(graph, &settings, Some(out), &monitor, deadline)
                        }),
                        None => plan.run(graph, &settings, None, &monitor, deadline),
                    }
                })?
            }
            Choice::Whole(glance) => {
                (explicit, method) = (graph.explicit()?, Method::BitsetSearch);
                search::require_memory(&explicit)?;
                pipeline::produce(self.proof, problem(&explicit), settings.threads, |destination| {
                    let stream = destination.map(|destination| Stream::new(&explicit, form, destination));
                    let limit = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
                    let outcome = search::run(
                        &explicit,
                        glance.map(|it| *it),
                        settings,
                        stream.as_ref(),
                        &monitor,
                        limit,
                    );
                    stream.map_or(Ok(()), Stream::finish).map_err(Error::io(PROOF_STREAM))?;
                    Ok(outcome)
                })?
            }
        };
        Ok(Solution { method: Some(method), ..Solution::new(graph, outcome, at_least, verdict, &monitor)? })
    }
}

impl Solution {
    /// Whether the verdict proves `upper_bound`. That of a decision may prove its status alone.
    pub fn is_upper_bound_verified(&self) -> bool {
        self.verdict
            .as_ref()
            .and_then(|verdict| verdict.clique)
            .is_some_and(|proven| proven.at_most <= self.upper_bound)
    }

    /// The bounds of a search that has not returned. Nothing has checked them.
    pub(crate) fn so_far(graph: &Graph, monitor: &Monitor) -> Solution {
        let (mut clique, Progress { upper_bound, nodes, dominations, .. }) =
            (monitor.clique(), monitor.progress());
        clique.retain(|&v| graph.negative_weight(v) == 0);
        let weight = graph.weight_of(clique.iter().copied());
        let upper_bound = upper_bound.unwrap_or_else(|| graph.weight_of(graph.vertices())).max(weight);
        Solution {
            status: Status::Bounded,
            clique,
            weight,
            upper_bound,
            method: None,
            nodes,
            dominations,
            verdict: None,
        }
    }

    /// Fails unless the verdict, if there is one, is about this very result.
    pub(crate) fn new(
        graph: &Graph,
        outcome: Outcome,
        at_least: Option<u128>,
        verdict: Option<Verdict>,
        monitor: &Monitor,
    ) -> Result<Solution> {
        let Outcome { mut clique, upper_bound, is_complete } = outcome;
        clique.retain(|&v| graph.negative_weight(v) == 0);
        let (weight, progress) = (graph.weight_of(clique.iter().copied()), monitor.progress());
        let status = match at_least {
            _ if !is_complete => Status::Bounded,
            None => Status::Optimal,
            Some(wanted) if weight >= wanted => Status::Found,
            Some(_) => Status::Infeasible,
        };
        let agrees = |verdict: &Verdict| match (verdict.clique, at_least, status) {
            (Some(proven), None, _) => (proven.at_least, proven.at_most) == (weight, upper_bound),
            (Some(proven), Some(wanted), Status::Found) => proven.at_least == wanted,
            (Some(proven), Some(wanted), Status::Infeasible) => proven.at_most < wanted,
            (proven, _, status) => proven.is_none() && at_least.is_some() && status == Status::Bounded,
        };
        if verdict.as_ref().is_some_and(|verdict| !agrees(verdict) || !graph.is_clique(&clique)) {
            let reason = "the proof holds, but is not about the result that the search reports";
            return Err(Rejection::at_line(0, "conclusion", reason).into());
        }
        Ok(Solution {
            status,
            clique,
            weight,
            upper_bound,
            method: None,
            nodes: progress.nodes,
            dominations: progress.dominations,
            verdict,
        })
    }
}
