//! The best clique or independent set, and the check of a stored proof.

use std::ffi::{CStr, c_char};
use std::io::{self, Read};
use std::panic::resume_unwind;
use std::thread;

use certiclique::{
    Conclusion, Error, Monitor, Problem, Result, Solver, Verdict, VerifyOptions, open_proof, verify_with,
};

use crate::boundary::{Code, create, given, path_of, string, usage};
use crate::graph::Graph;
use crate::options::Options;
use crate::outcome::{Outcome, Status, Weight};

/// A search of so few vertices needs little stack, and gets no thread.
const FEW_VERTICES: usize = 48;

/// As much as a process's first thread has.
const STACK_BYTES: usize = 8 << 20;

/// Runs `work` on a thread with a stack of its own, and `meanwhile` on the caller's.
pub(crate) fn beside<T: Send>(
    work: impl FnOnce() -> Result<T> + Send,
    meanwhile: impl FnOnce(),
) -> Result<T> {
    thread::scope(|scope| {
        let started = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let thread = started.map_err(|source| Error::Io { what: "a new thread".into(), source })?;
        meanwhile();
        thread.join().unwrap_or_else(|panic| resume_unwind(panic))
    })
}

fn solve(handle: &Graph, graph: &certiclique::Graph, options: &Options) -> Result<Outcome> {
    let search = |monitor: &Monitor| {
        options.with_proof(handle, |proof| {
            let mut solver = Solver::new(graph).check(!options.is_unchecked).monitor(monitor);
            if let Some(threads) = options.threads {
                solver = solver.threads(threads);
            }
            if let Some(limit) = options.time_limit {
                solver = solver.time_limit(limit);
            }
            if let Some(weight) = options.at_least(graph)? {
                solver = solver.at_least(weight);
            }
            match proof {
                Some(proof) => solver.proof(proof).compact(options.is_compact).solve(),
                None => solver.solve(),
            }
        })
    };
    let is_small = graph.vertex_count() <= FEW_VERTICES && options.proof.is_none();
    let solution = if is_small { options.watch(search) } else { beside(|| options.watch(search), || ()) }?;
    Ok(Outcome {
        status: match solution.status {
            certiclique::Status::Optimal => Status::CERTICLIQUE_OPTIMAL,
            certiclique::Status::Found => Status::CERTICLIQUE_FOUND,
            certiclique::Status::Infeasible => Status::CERTICLIQUE_INFEASIBLE,
            _ => Status::CERTICLIQUE_BOUNDED,
        },
        vertices: solution.clique.iter().map(|v| v.index() as u32).collect(),
        weight: Weight::of(graph, solution.weight),
        upper_bound: Weight::of(graph, solution.upper_bound),
        count: 0,
        is_verified: solution.verdict.as_ref().is_some_and(|verdict| verdict.clique.is_some()),
        is_upper_bound_verified: solution.is_upper_bound_verified(),
    })
}

/// Finds a largest clique, or with weights a heaviest one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certiclique_max_clique(
    graph: Option<&Graph>,
    options: Option<&Options>,
    out: *mut *mut Outcome,
) -> Code {
    let make = || {
        let graph = given(graph, "graph")?;
        solve(graph, &graph.inner, options.unwrap_or(&Options::default()))
    };
    // SAFETY: by the crate's contract.
    unsafe { create(out, make) }
}

/// The same for an independent set. Its proof is about the complement.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certiclique_max_independent_set(
    graph: Option<&Graph>,
    options: Option<&Options>,
    out: *mut *mut Outcome,
) -> Code {
    let make = || {
        let graph = given(graph, "graph")?;
        solve(graph, &graph.inner.clone().complement()?, options.unwrap_or(&Options::default()))
    };
    // SAFETY: by the crate's contract.
    unsafe { create(out, make) }
}

/// A proof that fails to be read once the monitor is stopped.
struct Interruptible<'a, R>(R, &'a Monitor);

impl<R: Read> Read for Interruptible<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.is_stopped() { Err(io::Error::other("cancelled")) } else { self.0.read(buffer) }
    }
}

fn proven(graph: &certiclique::Graph, verdict: Verdict) -> Result<Outcome> {
    let of_list =
        |is_complete| if is_complete { Status::CERTICLIQUE_COMPLETE } else { Status::CERTICLIQUE_PARTIAL };
    let (status, count) = match (verdict.conclusion, verdict.clique) {
        (Conclusion::Enumeration { count, is_complete }, _) => (of_list(is_complete), count),
        (Conclusion::Count { counts, is_complete, .. }, _) => match counts.total().try_into() {
            Ok(count) => (of_list(is_complete), count),
            Err(_) => return usage("the proof holds, but its count does not fit in 64 bits"),
        },
        (_, None) => return Ok(Outcome::default()),
        (Conclusion::Satisfiable, _) => (Status::CERTICLIQUE_FOUND, 0),
        (Conclusion::Unsatisfiable, _) => (Status::CERTICLIQUE_INFEASIBLE, 0),
        (_, Some(bounds)) if bounds.at_least == bounds.at_most => (Status::CERTICLIQUE_OPTIMAL, 0),
        _ => (Status::CERTICLIQUE_BOUNDED, 0),
    };
    let mut outcome = Outcome { status, count, is_verified: true, ..Outcome::default() };
    if let Some(bounds) = verdict.clique {
        (outcome.weight, outcome.upper_bound) =
            (Weight::of(graph, bounds.at_least), Weight::of(graph, bounds.at_most));
        outcome.is_upper_bound_verified = true;
    }
    Ok(outcome)
}

fn verify(graph: Option<&Graph>, path: Option<&CStr>, is_list: bool, options: &Options) -> Result<Outcome> {
    let (graph, path) = (&given(graph, "graph")?.inner, path_of(path)?);
    let filter = options.filter(graph)?;
    let problem = match options.at_least(graph)? {
        _ if is_list && filter.size.is_some() => Problem::AllCliques(graph, &filter),
        _ if is_list => Problem::MaximalCliques(graph, &filter),
        Some(weight) => Problem::CliqueOfAtLeast(graph, weight),
        None => Problem::MaximumClique(graph),
    };
    let check = |monitor: &Monitor| {
        let mut given = VerifyOptions::default();
        given.threads = options.threads;
        match verify_with(problem, Interruptible(open_proof(&path)?, monitor), given) {
            Err(_) if monitor.is_stopped() => Ok(Outcome::default()),
            verdict => proven(graph, verdict?),
        }
    };
    beside(|| options.watch(check), || ())
}

/// Checks a stored proof of `certiclique_max_clique`, in either form. The options must have the same least weight. The
/// result has the proven bounds, and no vertices. If it is cancelled, the status is unknown.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certiclique_verify(
    graph: Option<&Graph>,
    path: *const c_char,
    options: Option<&Options>,
    out: *mut *mut Outcome,
) -> Code {
    // SAFETY: by the crate's contract.
    unsafe { create(out, || verify(graph, string(path), false, options.unwrap_or(&Options::default()))) }
}

/// The same for a proof of `certiclique_list_cliques`. The options must have the same least weight or size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certiclique_verify_list(
    graph: Option<&Graph>,
    path: *const c_char,
    options: Option<&Options>,
    out: *mut *mut Outcome,
) -> Code {
    // SAFETY: by the crate's contract.
    unsafe { create(out, || verify(graph, string(path), true, options.unwrap_or(&Options::default()))) }
}
