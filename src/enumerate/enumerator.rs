//! The library's way to list maximal cliques, with a proof and a check if wanted.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use super::schedule;
use super::search::Terms;
use crate::encoding;
use crate::error::{Error, Rejection, Result};
use crate::files::{PROOF_STREAM, memory};
use crate::graph::{CliqueFilter, Cliques, Graph, Ranked, Tally, Vertex};
use crate::pipeline;
use crate::proof::{Form, write_enumeration_end, write_enumeration_header};
use crate::search::{Monitor, degeneracy_order};
use crate::solver::{Solver, Status};
use crate::threads;
use crate::verification::verify_with;
use crate::verify::{CliqueSink, Conclusion, LIST_STREAM, Problem, Verdict, VerifyOptions};

/// The work in one piece: short enough for the first clique to come at once, and long against handing it on.
const PIECE_WORK: u64 = 1_000_000;

type Sink<'s> = &'s mut (dyn FnMut(&Cliques) -> io::Result<()> + Send);

/// A search for the maximal cliques of a graph. They come in the same order on every run and any number of threads.
///
/// ```
/// use certiclique::{Enumerator, Graph};
///
/// // A triangle with a tail.
/// let graph = Graph::from_edges(4, [(0, 1), (1, 2), (0, 2), (2, 3)])?;
/// let enumeration = Enumerator::new(&graph).check(true).count()?;
/// assert!(enumeration.is_complete && enumeration.tally.count() == 2);
/// # Ok::<(), certiclique::Error>(())
/// ```
#[must_use]
pub struct Enumerator<'a> {
    graph: &'a Graph,
    filter: CliqueFilter,
    only_maximum: bool,
    limit: u64,
    threads: Option<usize>,
    time_limit: Option<Duration>,
    proof: Option<&'a mut (dyn Write + Send)>,
    compact: bool,
    check: bool,
    monitor: Monitor,
    pub(super) piece_work: u64,
}

/// How an enumeration ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Enumeration {
    /// No clique is missing. Otherwise a limit or a stop has cut the list short.
    pub is_complete: bool,
    /// The cliques that were listed.
    pub tally: Tally,
    /// What the list and its proof are about. With [`Enumerator::maximum`], it asks for the maximum weight.
    pub filter: CliqueFilter,
    /// What the verifier made of the proof, if [`Enumerator::check`] asked for that.
    pub verdict: Option<Verdict>,
    /// With [`Enumerator::maximum`] and the check, a proof of its own has shown that no clique is heavier.
    pub is_maximum_verified: bool,
}

impl<'a> Enumerator<'a> {
    /// All maximal cliques, on all cores, with no proof and no limit.
    pub fn new(graph: &'a Graph) -> Self {
        Enumerator {
            graph,
            filter: CliqueFilter::default(),
            only_maximum: false,
            limit: u64::MAX,
            threads: None,
            time_limit: None,
            proof: None,
            compact: false,
            check: false,
            monitor: Monitor::default(),
            piece_work: PIECE_WORK,
        }
    }

    /// Only the cliques that pass `filter`.
    pub fn filter(self, filter: CliqueFilter) -> Self {
        Enumerator { filter, ..self }
    }

    /// Of those, only the largest, or in a weighted graph the heaviest.
    pub fn maximum(self, only_maximum: bool) -> Self {
        Enumerator { only_maximum, ..self }
    }

    /// At most this many cliques.
    pub fn limit(self, limit: u64) -> Self {
        Enumerator { limit, ..self }
    }

    /// The number of search threads, at least 1. The check has as many again.
    pub fn threads(self, threads: usize) -> Self {
        Enumerator { threads: Some(threads), ..self }
    }

    /// Ends with a partial list after this long.
    pub fn time_limit(self, limit: Duration) -> Self {
        Enumerator { time_limit: Some(limit), ..self }
    }

    /// Streams a proof to `out`, as VeriPB text with the conclusions of its development version.
    pub fn proof(self, out: &'a mut (dyn Write + Send)) -> Self {
        Enumerator { proof: Some(out), ..self }
    }

    /// Writes the [`proof`](Enumerator::proof) in the compact form.
    pub fn compact(self, compact: bool) -> Self {
        Enumerator { compact, ..self }
    }

    /// Has the verifier check a proof while the search runs. It is then the verifier that lists the cliques.
    pub fn check(self, check: bool) -> Self {
        Enumerator { check, ..self }
    }

    /// Lets `monitor` watch and stop the search.
    pub fn monitor(self, monitor: &Monitor) -> Self {
        Enumerator { monitor: monitor.clone(), ..self }
    }

    /// Only counts the cliques.
    ///
    /// # Errors
    /// If the filter does not fit the graph, the proof cannot be written, or the check rejects it.
    pub fn count(self) -> Result<Enumeration> {
        self.run(None)
    }

    /// Hands the cliques to `take` as they are found, a batch at a time.
    ///
    /// # Errors
    /// As for [`Enumerator::count`], and if `take` fails, which ends the search.
    pub fn for_each(self, mut take: impl FnMut(&Cliques) -> io::Result<()> + Send) -> Result<Enumeration> {
        self.run(Some(&mut take))
    }

    fn run(mut self, mut sink: Option<Sink>) -> Result<Enumeration> {
        let (deadline, graph) =
            (self.time_limit.and_then(|limit| Instant::now().checked_add(limit)), &*self.graph.explicit()?);
        let threads = threads::affordable(self.threads.unwrap_or_else(threads::cores));
        let form = if self.proof.is_some() && !self.compact { Form::Text } else { Form::Compact };
        if self.check && form == Form::Text {
            encoding::require_enumeration_formula(graph)?;
        }
        let mut filter = graph.normalised(&self.filter)?;
        let others = filter.others(graph.plain());
        let (mut is_cut_short, mut is_maximum_verified) = (false, false);
        if let Some(others) = others.as_ref().filter(|_| self.only_maximum) {
            let (weight, is_maximum, is_verified) = self.heaviest(graph, others, threads)?;
            filter.at_least =
                filter.at_least.max(weight + graph.weight_of(filter.containing.iter().copied()));
            (filter, is_cut_short) = (graph.normalised(&filter)?, !is_maximum);
            is_maximum_verified = is_maximum && is_verified;
        }
        self.monitor.reset();
        let is_alone = others.as_ref().is_some_and(Vec::is_empty)
            && graph.weight_of(filter.containing.iter().copied()) >= filter.at_least;
        let order = degeneracy_order(graph, &others.unwrap_or_default());
        memory::require("the enumeration", Ranked::bytes_for(graph.plain(), &order)).map_err(Error::Usage)?;
        let ranked = Ranked::new(graph.plain(), order);
        memory::require("a neighbourhood in this order", ranked.bytes_per_thread()).map_err(Error::Usage)?;
        let checked_sink = sink.take_if(|_| self.check);
        let check = self.check.then_some(|proof| {
            let cliques = checked_sink.map(|sink| sink as CliqueSink);
            verify_with(
                Problem::MaximalCliques(graph, &filter),
                proof,
                VerifyOptions { threads: Some(threads), cliques, ..VerifyOptions::default() },
            )
        });
        let keeps_steps = self.check || self.proof.is_some();
        // The text of a piece is many times its size, and has to be written and checked after a stop.
        let piece_work = if form == Form::Text { self.piece_work / 64 } else { self.piece_work };
        let terms = Terms {
            ranked: &ranked,
            filter: &filter,
            keeps_cliques: sink.is_some(),
            keeps_steps,
            piece_work,
        };
        let is_over = || {
            is_cut_short
                || self.monitor.is_stopped()
                || deadline.is_some_and(|deadline| Instant::now() >= deadline)
        };
        let mut listing =
            Listing { graph, terms: &terms, monitor: &self.monitor, sink, tally: Tally::default() };
        let mut list =
            |out: Option<&mut (dyn Write + Send)>| listing.run(out, threads, self.limit, is_alone, is_over);
        let (is_complete, verdict) =
            pipeline::produce_for(self.proof.take(), check, |destination| match destination {
                Some(out) => pipeline::in_form(graph, form, out, |out| list(Some(out))),
                None => list(None),
            })?;
        let tally = listing.tally;
        let agrees = |verdict: &Verdict| {
            verdict.conclusion == Conclusion::Enumeration { count: tally.count(), is_complete }
                && verdict.tally.as_ref() == Some(&tally)
        };
        // With a heavier clique in a complete list, the others would not be maximum ones.
        if verdict.as_ref().is_some_and(|verdict| !agrees(verdict))
            || self.only_maximum && tally.heaviest > filter.at_least
        {
            return Err(Rejection::at_line(
                0,
                "conclusion",
                "the proof holds, but is not about the list that the search reports",
            )
            .into());
        }
        Ok(Enumeration { is_complete, tally, filter, verdict, is_maximum_verified })
    }

    /// The weight of the best clique found among `vertices`, whether it is a maximum one, and whether the verifier
    /// has proven its bound.
    fn heaviest(&self, graph: &Graph, vertices: &[Vertex], threads: usize) -> Result<(u128, bool, bool)> {
        let part = (vertices.len() < graph.vertex_count()).then(|| graph.induced(vertices)).transpose()?;
        let mut solver = Solver::new(part.as_ref().unwrap_or(graph)).threads(threads).monitor(&self.monitor);
        // An empty list would be complete for a weight that is too high, and one cut short shows no maximum.
        solver = solver.check(self.check);
        if let Some(limit) = self.time_limit {
            solver = solver.time_limit(limit);
        }
        let solution = solver.solve()?;
        Ok((solution.weight, solution.status == Status::Optimal, solution.is_upper_bound_verified()))
    }
}

/// Where the pieces of a search go.
struct Listing<'l, 's> {
    graph: &'l Graph,
    terms: &'l Terms<'l>,
    monitor: &'l Monitor,
    sink: Option<Sink<'s>>,
    tally: Tally,
}

impl Listing<'_, '_> {
    fn pass_on(&mut self, cliques: &Cliques, tally: &Tally) -> Result<()> {
        self.tally.merge(tally);
        self.monitor.count_cliques(tally.count());
        let sink = self.sink.as_mut().filter(|_| !cliques.is_empty());
        sink.map_or(Ok(()), |sink| sink(cliques)).map_err(Error::io(LIST_STREAM))
    }

    /// Returns whether the list is complete. If the filter's clique `is_alone`, there is no search.
    fn run(
        &mut self,
        mut out: Option<&mut (dyn Write + Send)>,
        threads: usize,
        limit: u64,
        is_alone: bool,
        is_over: impl Fn() -> bool,
    ) -> Result<bool> {
        let (terms, failed) = (self.terms, || Error::io(PROOF_STREAM));
        if let Some(out) = &mut out {
            write_enumeration_header(self.graph, &terms.ranked.order, terms.filter, out)
                .and_then(|()| out.flush())
                .map_err(failed())?;
        }
        let mut flushed = None;
        let is_searched = schedule::run(terms, threads, limit, is_over, |piece| {
            if let Some(out) = &mut out {
                piece.steps.write(&piece.start, piece.nodes, out).map_err(failed())?;
                // The verifier lists only what has reached it.
                if flushed.is_none_or(|then: Instant| then.elapsed() >= Duration::from_millis(5)) {
                    out.flush().map_err(failed())?;
                    flushed = Some(Instant::now());
                }
            }
            self.monitor.count(piece.nodes, 0);
            self.pass_on(&piece.cliques, &piece.tally)
        })?;
        if is_alone && limit > 0 {
            let (mut cliques, mut tally, members) =
                (Cliques::default(), Tally::default(), &terms.filter.containing);
            cliques.push(members);
            tally.add(members.len(), 1, terms.ranked.graph.weight_of(members.iter().copied()));
            self.pass_on(&cliques, &tally)?;
        }
        let is_complete = is_searched && !(is_alone && limit == 0);
        out.map_or(Ok(()), |out| write_enumeration_end(self.tally.count(), is_complete, out))
            .map_err(failed())?;
        Ok(is_complete)
    }
}
