//! Solving, and checking a stored proof. Amounts cross as decimal text, so that they stay exact.

use std::io::{self, Read};
use std::path::PathBuf;
use std::time::Duration;

use certiclique::{
    CliqueFilter, Conclusion, Error, Monitor, Problem, Solver, Status, VerifyOptions, open_proof,
    verify_with, with_proof_file,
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
        Ok(filter)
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

/// A proof that fails to be read once the monitor is stopped.
struct Interruptible<'a, R>(R, &'a Monitor);

impl<R: Read> Read for Interruptible<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.is_stopped() { Err(abandoned()) } else { self.0.read(buffer) }
    }
}

type Proven = (String, Option<(String, String)>, Option<(u64, bool)>);

/// The verdict's line, the bounds on a clique, and the count of a list with whether it is complete. The proof is
/// about a list if there are nodes that its cliques are `containing`, even none.
#[pyfunction]
pub(crate) fn verify(
    graph: &Bound<'_, Graph>,
    proof: PathBuf,
    run: Run,
    containing: Option<Vec<usize>>,
) -> PyResult<Proven> {
    let (py, graph, monitor) = (graph.py(), &*graph.try_borrow()?.0.clone(), &Monitor::default());
    let verdict = Watch { monitor, progress: None }.run(py, || {
        let filter = run.filter(graph, containing.as_deref().unwrap_or_default())?;
        let problem = match (&containing, &run.at_least) {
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
    let list = match verdict.conclusion {
        Conclusion::Enumeration { count, is_complete } => Some((count, is_complete)),
        _ => None,
    };
    Ok((verdict.to_string(), bounds, list))
}
