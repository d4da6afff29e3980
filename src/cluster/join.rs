//! Splicing the fragments into one proof.
//!
//! The best clique of all is logged first. What a fragment derived under its own incumbent holds
//! under that one too, and with nothing derived yet, the solution needs no repair.

use std::io::{self, Read, Write};
use std::path::Path;

use super::cases;
use super::folder::{Folder, REDUCTIONS, check_hash, premises_name};
use super::fragment::{self, Summary};
use crate::error::{Error, InputError, Result};
use crate::files::{self, PROOF_STREAM};
use crate::graph::Vertex;
use crate::pipeline;
use crate::proof::{Form, Lemma, Stream, write_solution};
use crate::search::{Halt, Monitor, Outcome, Resumed};
use crate::solver::Solution;
use crate::verify::Problem;

/// Which subproblems are done.
pub(crate) struct Inventory {
    summaries: Vec<Option<Summary>>,
    /// The parts with work left, in order.
    pub(crate) missing_parts: Vec<usize>,
    /// A line for each fragment that is there but of no use.
    pub(crate) complaints: Vec<String>,
}

impl Inventory {
    /// Reads every fragment in full.
    pub(crate) fn take(folder: &Folder, threads: usize) -> Inventory {
        let mut inventory =
            Inventory { summaries: Vec::new(), missing_parts: Vec::new(), complaints: Vec::new() };
        for (subproblem, inspected) in inspect_all(folder, threads).into_iter().enumerate() {
            let part = folder.manifest.assignment[subproblem];
            let summary = inspected.unwrap_or_else(|why| {
                inventory.complaints.push(format!(
                    "{} of part {part} {why}, and is not used",
                    folder.fragment(subproblem).display()
                ));
                None
            });
            inventory.missing_parts.extend(summary.is_none().then_some(part));
            inventory.summaries.push(summary);
        }
        inventory.missing_parts.sort_unstable();
        inventory.missing_parts.dedup();
        inventory
    }

    pub(super) fn summary(&self, subproblem: usize) -> Option<&Summary> {
        self.summaries[subproblem].as_ref()
    }

    /// The best clique that the folder has anywhere.
    pub(super) fn best(&self, folder: &Folder) -> Vec<Vertex> {
        let published = folder.published_above(0);
        let cliques = self.summaries.iter().flatten().map(|summary| &summary.incumbent).chain(&published);
        let weight_of = |clique: &&[Vertex]| folder.graph.weight_of(clique.iter().copied());
        let best = cliques
            .fold(folder.manifest.incumbent(), |best, clique| std::cmp::max_by_key(clique, best, weight_of));
        best.to_vec()
    }
}

/// Inspects every fragment, on `threads` that each take a run of them.
fn inspect_all(folder: &Folder, threads: usize) -> Vec<Result<Option<Summary>, String>> {
    let subproblems: Vec<usize> = (0..folder.manifest.assignment.len()).collect();
    let inspect = |run: &[usize]| run.iter().map(|&at| fragment::inspect(folder, at)).collect::<Vec<_>>();
    std::thread::scope(|scope| {
        let runs = subproblems.chunks(subproblems.len().div_ceil(threads).max(1));
        let started: Vec<_> = runs
            .map(|run| (run, std::thread::Builder::new().spawn_scoped(scope, move || inspect(run))))
            .collect();
        let mut outcomes = Vec::new();
        for (run, thread) in started {
            outcomes.extend(match thread {
                Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                Err(_) => inspect(run),
            });
        }
        outcomes
    })
}

/// Copies the first `bytes` of a file of the folder into the proof.
fn copy(path: &Path, bytes: u64, folder: &Folder, stream: &Stream) -> Result<()> {
    let mut piece: Box<dyn Read> = Box::new(files::open(path)?.take(bytes));
    if folder.form == Form::Text {
        piece = files::decompress(piece).map_err(Error::io(path.display()))?;
    }
    stream.copy(piece, folder.form).map_err(|error| match error {
        Error::Io { source, .. } => Error::io(path.display())(source),
        other => InputError::whole(other.to_string()).in_file(path.display()).into(),
    })
}

/// The result, with a proof in this `form` to `proof`, and a check on `threads` if wanted. With parts
/// missing it is a bound.
pub(crate) fn join(
    folder: &Folder,
    inventory: &Inventory,
    proof: Option<&mut (dyn Write + Send)>,
    form: Form,
    check: bool,
    threads: usize,
) -> Result<Solution> {
    let (graph, input) = (&folder.graph, folder.input());
    let (outcome, verdict) = pipeline::produce(
        proof,
        check.then_some(Problem::MaximumClique(input)),
        threads,
        |destination| match (&folder.whole, destination) {
            (None, out) => join_search(folder, inventory, out.map(|out| Stream::new(graph, form, out))),
            (Some(whole), None) => Ok(whole.lift(join_part(folder, inventory, None)?)),
            (Some(whole), Some(out)) => pipeline::in_form(input, form, out, |out| {
                io::copy(&mut files::open(&folder.path.join(REDUCTIONS))?, out)
                    .map_err(Error::io(PROOF_STREAM))?;
                let outcome = whole.lift(join_part(folder, inventory, Some(out))?);
                write_solution(input, &outcome.clique, out).map(|()| outcome).map_err(Error::io(PROOF_STREAM))
            }),
        },
    )?;
    let mut solution = Solution::new(input, outcome, None, verdict, &Monitor::default())?;
    for summary in inventory.summaries.iter().flatten() {
        solution.nodes += summary.nodes;
        solution.dominations += summary.dominations;
    }
    Ok(solution)
}

/// The largest part of a reduced graph.
fn join_part(
    folder: &Folder,
    inventory: &Inventory,
    out: Option<&mut (dyn Write + Send)>,
) -> Result<Outcome> {
    match &folder.manifest.cases {
        Some(cases) => cases::join(folder, cases, inventory, out.map(|out| out as &mut dyn Write)),
        None => join_search(folder, inventory, out.map(|out| Stream::of_part(&folder.graph, out))),
    }
}

fn join_search<'a>(folder: &'a Folder, inventory: &Inventory, stream: Option<Stream<'a>>) -> Result<Outcome> {
    let (graph, manifest, monitor) = (&folder.graph, &folder.manifest, Monitor::default());
    let (layout, best) = (manifest.layout.as_ref().expect("it has no cases"), inventory.best(folder));
    let stream = stream.map(|stream| stream.numbering_from(layout.first_lemmas().0));
    if let Some(stream) = &stream {
        stream.header(false);
    }
    let settings = manifest.options.settings(1, stream.as_ref().map_or(Form::Compact, Stream::form));
    let search = Resumed::new(graph, layout, &best, settings, stream.as_ref(), &monitor);
    if let Some(stream) = &stream {
        let premises = folder.path.join(premises_name(folder.form));
        check_hash(&premises, &manifest.premises_sha256)?;
        copy(&premises, u64::MAX, folder, stream)?;
    }
    let outcome = search.join(|subproblem| {
        let summary = inventory.summary(subproblem).ok_or(Halt::Unfinished)?;
        let Some(stream) = &stream else { return Ok(None) };
        if stream.has_failed() {
            return Err(Halt::Unfinished);
        }
        let copy = || copy(&folder.fragment(subproblem), summary.proof_bytes, folder, stream);
        Ok(Some(stream.splice(Lemma::permanent(summary.lemma), copy)?))
    })?;
    drop(search);
    stream.map_or(Ok(()), Stream::finish).map(|()| outcome).map_err(Error::io(PROOF_STREAM))
}
