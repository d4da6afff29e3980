//! Solving, counting, and checking a stored proof. Amounts cross as decimal text, so that they stay exact.

use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::time::Duration;

use certiclique::{
    CliqueFilter, Conclusion, Counts, Enumerator, Error, Monitor, Problem, Solver, Status, VerifyOptions,
    open_proof, verify_with, with_proof_file,
};
use pyo3::prelude::*;

use crate::errors::guarded;
use crate::graph::Graph;
use crate::running::{Watch, abandoned, unless_stopped};

/// A search of so few vertices is over before a signal need be seen, and gets no thread.
pub(crate) const INSTANT_VERTICES: usize = 48;

/// The fields of `certiclique._options.Run`.
#[derive(FromPyObject)]
pub(crate) struct Run {
    pub(crate) check: bool,
    pub(crate) proof: Option<PathBuf>,
    pub(crate) compact: bool,
    time_limit: Option<f64>,
    pub(crate) threads: Option<usize>,
    pub(crate) at_least: Option<String>,
    size: Option<usize>,
}

impl Run {
    pub(crate) fn time_limit(&self) -> Duration {
        self.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).unwrap_or(Duration::MAX)
    }

    pub(crate) fn filter(
        &self,
        graph: &certiclique::Graph,
        containing: &[usize],
    ) -> certiclique::Result<CliqueFilter> {
        let vertex =
            |&index| graph.vertex(index).ok_or_else(|| Error::Usage(format!("there is no vertex {index}")));
        let mut filter = CliqueFilter::default();
        filter.at_least = self.at_least.as_ref().map_or(Ok(0), |amount| graph.weight_for(amount))?;
        filter.containing = containing.iter().map(vertex).collect::<Result<_, _>>()?;
        filter.size = self.size;
        Ok(filter)
    }

    pub(crate) fn enumerator<'a>(
        &self,
        graph: &'a certiclique::Graph,
        proof: Option<&'a mut (dyn Write + Send + '_)>,
        monitor: &Monitor,
    ) -> Enumerator<'a> {
        let mut enumerator =
            Enumerator::new(graph).check(self.check).time_limit(self.time_limit()).monitor(monitor);
        if let Some(threads) = self.threads {
            enumerator = enumerator.threads(threads);
        }
        match proof {
            Some(proof) => enumerator.proof(proof).compact(self.compact),
            None => enumerator,
        }
    }
}

/// The status, the clique, its weight, the bound, and whether the status and the bound are verified.
type Solved = (&'static str, Vec<usize>, String, String, bool, bool);

/// For a `cover`, the weight and the bound are those of the vertices outside.
#[pyfunction]
pub(crate) fn solve(
    graph: &Bound<'_, Graph>,
    run: Run,
    cover: bool,
    progress: Option<Py<PyAny>>,
) -> PyResult<Solved> {
    let (py, graph, monitor) = (graph.py(), &*graph.try_borrow()?.0.clone(), &Monitor::default());
    let search = || {
        with_proof_file(run.proof.as_deref(), |proof| {
            let mut solver =
                Solver::new(graph).check(run.check).monitor(monitor).time_limit(run.time_limit());
            if let Some(threads) = run.threads {
                solver = solver.threads(threads);
            }
            if let Some(amount) = &run.at_least {
                solver = solver.at_least(graph.weight_for(amount)?);
            }
            if let Some(proof) = proof {
                solver = solver.proof(proof).compact(run.compact);
            }
            unless_stopped(monitor, solver.solve()?)
        })
    };
    let solution = if graph.vertex_count() <= INSTANT_VERTICES && run.proof.is_none() {
        py.detach(|| guarded(search))?
    } else {
        Watch { monitor, progress: progress.as_ref().zip(Some(graph)) }.run(py, search)?
    };
    let status = match solution.status {
        Status::Optimal => "optimal",
        Status::Found => "found",
        Status::Infeasible => "infeasible",
        _ => "bounded",
    };
    let amount = |weight| if cover { graph.amount_outside(weight) } else { graph.amount(weight) }.to_string();
    let is_bound_verified = solution.is_upper_bound_verified();
    let is_verified = solution.verdict.is_some_and(|verdict| verdict.clique.is_some());
    let clique = solution.clique.iter().map(|v| v.index()).collect();
    Ok((
        status,
        clique,
        amount(solution.weight),
        amount(solution.upper_bound),
        is_verified,
        is_bound_verified,
    ))
}

/// Each size with its count, in hexadecimal, which Python reads at any length.
type Sizes = Vec<(usize, String)>;

fn sizes(counts: &Counts) -> Sizes {
    counts.by_size().map(|(size, count)| (size, format!("{count:x}"))).collect()
}

/// The counts of all cliques, whether they are complete, and whether they are verified.
#[pyfunction]
pub(crate) fn count(
    graph: &Bound<'_, Graph>,
    run: Run,
    containing: Vec<usize>,
    progress: Option<Py<PyAny>>,
) -> PyResult<(Sizes, bool, bool)> {
    let (py, graph, monitor) = (graph.py(), &*graph.try_borrow()?.0.clone(), &Monitor::default());
    let count = Watch { monitor, progress: progress.as_ref().zip(Some(graph)) }.run(py, || {
        with_proof_file(run.proof.as_deref(), |proof| {
            let enumerator = run.enumerator(graph, proof, monitor).filter(run.filter(graph, &containing)?);
            unless_stopped(monitor, enumerator.count_all()?)
        })
    })?;
    Ok((sizes(&count.counts), count.is_complete, count.verdict.is_some()))
}

/// A proof that fails to be read once the monitor is stopped.
struct Interruptible<'a, R>(R, &'a Monitor);

impl<R: Read> Read for Interruptible<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.is_stopped() { Err(abandoned()) } else { self.0.read(buffer) }
    }
}

type Proven = (String, Option<(String, String)>, Option<(Sizes, bool)>);

/// The verdict's line, the bounds on a clique, and the counts of a list with whether it is complete. The proof is
/// about a list or a count if there are nodes that its cliques are `containing`, even none.
#[pyfunction]
pub(crate) fn verify(
    graph: &Bound<'_, Graph>,
    proof: PathBuf,
    run: Run,
    containing: Option<Vec<usize>>,
    is_count: bool,
) -> PyResult<Proven> {
    let (py, graph, monitor) = (graph.py(), &*graph.try_borrow()?.0.clone(), &Monitor::default());
    let verdict = Watch { monitor, progress: None }.run(py, || {
        let filter = run.filter(graph, containing.as_deref().unwrap_or_default())?;
        let problem = match (&containing, &run.at_least) {
            (Some(_), _) if is_count => Problem::AllCliques(graph, &filter),
            (Some(_), _) => Problem::MaximalCliques(graph, &filter),
            (None, Some(_)) => Problem::CliqueOfAtLeast(graph, filter.at_least),
            (None, None) => Problem::MaximumClique(graph),
        };
        let mut options = VerifyOptions::default();
        options.threads = run.threads;
        verify_with(problem, Interruptible(open_proof(&proof)?, monitor), options)
    })?;
    let amount = |weight| graph.amount(weight).to_string();
    let bounds = verdict.clique.map(|bounds| (amount(bounds.at_least), amount(bounds.at_most)));
    let list = match (&verdict.conclusion, &verdict.tally) {
        (Conclusion::Enumeration { is_complete, .. }, Some(tally)) => {
            Some((sizes(&tally.into()), *is_complete))
        }
        (Conclusion::Count { counts, is_complete, .. }, _) => Some((sizes(counts), *is_complete)),
        _ => None,
    };
    Ok((verdict.to_string(), bounds, list))
}
