//! Running a search with its check: for maximal cliques, for a count, or for the cliques of one size.

use std::borrow::Cow;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use certiclique_check::enumeration::Header;

use super::enumerator::{Count, Enumeration, Enumerator};
use super::outlet::{Outlet, Sink};
use super::search::Terms;
use crate::encoding;
use crate::error::{Error, Rejection, Result};
use crate::files::memory;
use crate::graph::{Census, Cliques, Counts, Graph, Ranked, Tally, Vertex};
use crate::pipeline;
use crate::proof::Form;
use crate::search::degeneracy_order;
use crate::solver::{Solver, Status};
use crate::threads;
use crate::verification::verify_with;
use crate::verify::{COUNT_HAS_NO_TEXT, CliqueSink, Conclusion, Problem, Verdict, VerifyOptions};

impl Enumerator<'_> {
    fn thread_count(&self) -> usize {
        threads::affordable(self.threads.unwrap_or_else(threads::cores))
    }

    /// Tells from now on whether the time is up or the monitor is stopped.
    fn clock(&self) -> impl Fn() -> bool + Sync + use<> {
        let monitor = self.monitor.clone();
        let deadline = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        move || monitor.is_stopped() || deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(super) fn list_maximal(mut self, sink: Option<Sink>) -> Result<Enumeration> {
        let (is_over, graph) = (self.clock(), &*self.graph.explicit()?);
        if self.check && self.proof.is_some() && !self.compact {
            encoding::require_enumeration_formula(graph)?;
        }
        self.filter = graph.normalised(&self.filter)?;
        let (mut is_cut_short, mut is_maximum_verified) = (false, false);
        if let Some(others) = self.only_maximum.then(|| self.filter.others(graph.plain())).flatten() {
            let (weight, is_maximum, is_verified) = self.heaviest(graph, &others)?;
            let weight = weight + graph.weight_of(self.filter.containing.iter().copied());
            self.filter.at_least = self.filter.at_least.max(weight);
            (self.filter, is_cut_short) = (graph.normalised(&self.filter)?, !is_maximum);
            is_maximum_verified = is_maximum && is_verified;
        }
        let Count { is_complete, counts, verdict } =
            self.search(graph, false, sink, None, || is_cut_short || is_over())?;
        let tally = counts.tally().expect("they were found one by one");
        let agrees = |verdict: &Verdict| {
            verdict.conclusion == Conclusion::Enumeration { count: tally.count(), is_complete }
                && verdict.tally.as_ref() == Some(&tally)
        };
        if verdict.as_ref().is_some_and(|verdict| !agrees(verdict)) {
            return Err(disagreement());
        }
        Ok(Enumeration { is_complete, tally, filter: self.filter, verdict, is_maximum_verified })
    }

    /// It is always the verifier that lists these, from the leaves of their count.
    pub(super) fn list_of_size(mut self, sink: Sink) -> Result<Enumeration> {
        let (is_over, monitor, limit) = (self.clock(), self.monitor.clone(), self.limit);
        let (has_enough, mut tally) = (AtomicBool::new(false), Tally::default());
        let (size, is_checked) =
            (self.filter.size.unwrap_or_default(), std::mem::replace(&mut self.check, true));
        let mut take = |cliques: &Cliques| {
            let room = if is_over() { 0 } else { limit - tally.count() };
            let mut kept = Cow::Borrowed(cliques);
            if room < cliques.len() as u64 {
                kept.to_mut().truncate(room as usize);
                has_enough.store(true, Relaxed);
            }
            if kept.is_empty() {
                return Ok(());
            }
            tally.add(size, kept.len() as u64);
            monitor.count_cliques(kept.len() as u64);
            sink(&kept)
        };
        self.limit = u64::MAX;
        let count = self.count_or_list(Some((&mut take, &has_enough)))?;
        if !has_enough.load(Relaxed) && count.counts != Counts::from(&tally) {
            return Err(disagreement());
        }
        let (is_complete, verdict) =
            (count.is_complete && !has_enough.into_inner(), count.verdict.filter(|_| is_checked));
        Ok(Enumeration { is_complete, tally, filter: self.filter, verdict, is_maximum_verified: false })
    }

    /// Counts, and has the verifier `list` the cliques until the flag is set.
    pub(super) fn count_or_list(&mut self, list: Option<(Sink, &AtomicBool)>) -> Result<Count> {
        if self.only_maximum {
            return Err(Error::Usage("the maximum is asked for among maximal cliques only".into()));
        }
        if self.proof.is_some() && !self.compact {
            return Err(Error::Usage(format!(
                "{COUNT_HAS_NO_TEXT}: ask for the compact form, with `--compact`"
            )));
        }
        let (is_over, graph) = (self.clock(), &*self.graph.explicit()?);
        self.filter = graph.normalised_for_count(&self.filter)?;
        let (sink, has_enough) = list.unzip();
        let is_over = || is_over() || has_enough.is_some_and(|flag| flag.load(Relaxed));
        let count = self.search(graph, true, sink, has_enough, is_over)?;
        match count.verdict.as_ref().map(|verdict| &verdict.conclusion) {
            None => Ok(count),
            Some(Conclusion::Count { counts, is_complete, .. }) => {
                Ok(Count { is_complete: *is_complete, counts: counts.clone(), ..count })
            }
            Some(_) => Err(disagreement()),
        }
    }

    /// The counts are the search's own, which are none in a checked count. `graph` is explicit, and the filter normalised.
    fn search(
        &mut self,
        graph: &Graph,
        is_count: bool,
        mut sink: Option<Sink>,
        has_enough: Option<&AtomicBool>,
        is_over: impl Fn() -> bool,
    ) -> Result<Count> {
        let (threads, filter) = (self.thread_count(), &self.filter);
        let form = if self.proof.is_some() && !self.compact { Form::Text } else { Form::Compact };
        self.monitor.reset();
        let order = degeneracy_order(graph, &filter.others(graph.plain()).unwrap_or_default());
        memory::require("the enumeration", Ranked::bytes_for(graph.plain(), &order)).map_err(Error::Usage)?;
        let header = Header::new(graph.plain(), filter.clone(), order, is_count);
        memory::require("a neighbourhood in this order", header.ranked.bytes_per_thread())
            .map_err(Error::Usage)?;
        let checked_sink = sink.take_if(|_| self.check);
        let check = self.check.then_some(|proof| {
            let problem = if is_count {
                Problem::AllCliques(graph, filter)
            } else {
                Problem::MaximalCliques(graph, filter)
            };
            let (threads, cliques) = (Some(threads), checked_sink.map(|sink| sink as CliqueSink));
            verify_with(
                problem,
                proof,
                VerifyOptions { threads, cliques, has_enough, ..VerifyOptions::default() },
            )
        });
        let terms = Terms {
            header: &header,
            keeps_census: !self.check,
            keeps_cliques: sink.is_some(),
            keeps_steps: self.check || self.proof.is_some(),
            // The text of a piece is many times its size, and has to be written and checked after a stop.
            piece_work: if form == Form::Text { self.piece_work / 64 } else { self.piece_work },
        };
        let mut outlet = Outlet {
            graph,
            terms: &terms,
            monitor: &self.monitor,
            sink,
            census: Census::default(),
            heaviest: 0,
        };
        let mut run = |out: Option<&mut (dyn Write + Send)>| outlet.run(out, threads, self.limit, &is_over);
        let (is_complete, verdict) =
            pipeline::produce_for(self.proof.take(), check, |destination| match destination {
                Some(out) => pipeline::in_form(graph, form, out, |out| run(Some(out))),
                None => run(None),
            })?;
        // With a heavier clique in the list, the others would not be maximum ones.
        if self.only_maximum && outlet.heaviest > filter.at_least {
            return Err(disagreement());
        }
        Ok(Count { is_complete, counts: Counts::new(outlet.census.by_size(filter.size)), verdict })
    }

    /// The weight of the best clique found among `vertices`, whether it is a maximum one, and whether the verifier
    /// has proven its bound.
    fn heaviest(&self, graph: &Graph, vertices: &[Vertex]) -> Result<(u128, bool, bool)> {
        let part = (vertices.len() < graph.vertex_count()).then(|| graph.induced(vertices)).transpose()?;
        let mut solver =
            Solver::new(part.as_ref().unwrap_or(graph)).threads(self.thread_count()).monitor(&self.monitor);
        // An empty list would be complete for a weight that is too high, and one cut short shows no maximum.
        solver = solver.check(self.check);
        if let Some(limit) = self.time_limit {
            solver = solver.time_limit(limit);
        }
        let solution = solver.solve()?;
        Ok((solution.weight, solution.status == Status::Optimal, solution.is_upper_bound_verified()))
    }
}

fn disagreement() -> Error {
    let reason = "the proof holds, but is not about the list that the search reports";
    Rejection::at_line(0, "conclusion", reason).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// As if the solver had taken an edge of a triangle for a maximum clique.
    #[test]
    fn a_clique_above_the_claimed_maximum_is_rejected() {
        let graph = Graph::from_edges(3, [(0, 1), (1, 2), (0, 2)]).unwrap();
        let search = |claimed| {
            let mut enumerator = Enumerator::new(&graph).maximum(true);
            enumerator.filter.at_least = claimed;
            enumerator.search(&graph, false, None, None, || false)
        };
        assert!(matches!(search(2), Err(Error::Rejected(_))));
        assert_eq!(search(3).unwrap().counts.to_string(), "3:1");
    }
}
