//! Splicing the fragments into one proof.
//!
//! The best clique of all is logged first. What a fragment derived under its own incumbent holds
//! under that one too, and with nothing derived yet, the solution needs no repair.

use std::cell::Cell;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::cases;
use super::folder::{FRAGMENTS, Folder, RECEIPTS, REDUCTIONS, check_hash, premises_name};
use super::fragment::{self, Summary};
use super::receipt::{self, Receipt, Shown};
use crate::compact::statement;
use crate::error::{Error, InputError, Result};
use crate::files::{self, PROOF_STREAM};
use crate::graph::Vertex;
use crate::pipeline;
use crate::proof::{Form, Lemma, Stream, write_solution};
use crate::search::{Halt, Monitor, Outcome, Resumed};
use crate::solver::Solution;
use crate::verification::verify_with;
use crate::verify::{Problem, VerifyOptions};

/// Which subproblems are done.
#[derive(Default)]
pub(crate) struct Inventory {
    summaries: Vec<Option<Summary>>,
    /// Those that stand in for their fragments.
    receipts: Vec<Option<Receipt>>,
    /// How many of them have gone into a proof.
    receipts_used: Cell<u64>,
    /// The parts with work left, in order.
    pub(crate) missing_parts: Vec<usize>,
    /// A line for each fragment that is there but of no use.
    pub(crate) complaints: Vec<String>,
}

impl Inventory {
    /// Reads in full every fragment that has no receipt, or all unless it `uses_receipts`.
    pub(crate) fn take(folder: &Folder, threads: usize, uses_receipts: bool) -> Inventory {
        let mut inventory = Inventory::default();
        let unused = |path: PathBuf, subproblem: usize, why: &str| {
            format!(
                "{} of part {} {why}, and is not used",
                path.display(),
                folder.manifest.assignment[subproblem]
            )
        };
        for subproblem in 0..folder.manifest.assignment.len() {
            let receipt = if uses_receipts { receipt::inspect(folder, subproblem) } else { Ok(None) };
            inventory.complaints.extend(
                receipt.as_ref().err().map(|why| unused(folder.receipt(subproblem), subproblem, why)),
            );
            inventory.receipts.push(receipt.unwrap_or_default());
        }
        let (mut discarded, inspected) = (0, inspect_all(folder, &inventory.receipts, threads));
        for (subproblem, summary) in inspected.into_iter().enumerate() {
            inventory.complaints.extend(
                summary.as_ref().err().map(|why| unused(folder.fragment(subproblem), subproblem, why)),
            );
            let summary = summary.unwrap_or_default();
            discarded +=
                usize::from(summary.is_none() && !uses_receipts && folder.receipt(subproblem).exists());
            inventory
                .missing_parts
                .extend(summary.is_none().then_some(folder.manifest.assignment[subproblem]));
            inventory.summaries.push(summary);
        }
        if discarded > 0 {
            inventory.complaints.push(format!(
                "{discarded} subproblems have only a receipt, which is of no use to --proof or --recheck; \
                 remove {} and run their parts again without --discard",
                folder.path.join(RECEIPTS).display()
            ));
        }
        inventory.missing_parts.sort_unstable();
        inventory.missing_parts.dedup();
        inventory
    }

    pub(super) fn summary(&self, subproblem: usize) -> Option<&Summary> {
        self.summaries[subproblem].as_ref()
    }

    /// The receipt to write in place of a fragment.
    pub(super) fn use_receipt(&self, subproblem: usize) -> Option<&Receipt> {
        self.receipts[subproblem].as_ref().inspect(|_| self.receipts_used.update(|used| used + 1))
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

/// Gives the summary of every receipt or else fragment, on `threads` that each take a run of them.
fn inspect_all(
    folder: &Folder,
    receipts: &[Option<Receipt>],
    threads: usize,
) -> Vec<Result<Option<Summary>, String>> {
    let subproblems: Vec<usize> = (0..folder.manifest.assignment.len()).collect();
    let summary = |&at: &usize| match &receipts[at] {
        Some(receipt) => Ok(Some(receipt.summary.clone())),
        None => fragment::inspect(folder, at),
    };
    let inspect = |run: &[usize]| run.iter().map(summary).collect::<Vec<_>>();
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
    // The pieces of an old folder only go into a compact proof of their own version.
    let frames = if folder.form == Form::Compact { Form::Compact } else { Form::Version1 };
    let form = if form == Form::Text { form } else { frames };
    let trusts_receipts = inventory.receipts.iter().any(Option::is_some);
    let verify = |proof| {
        let options = VerifyOptions { threads: Some(threads), trusts_receipts, ..VerifyOptions::default() };
        verify_with(Problem::MaximumClique(input), proof, options)
    };
    let (outcome, verdict) = pipeline::produce_for(proof, check.then_some(verify), |destination| {
        match (&folder.whole, destination) {
            (None, out) => join_search(folder, inventory, out.map(|out| Stream::new(graph, form, out))),
            (Some(whole), None) => Ok(whole.lift(join_part(folder, inventory, None)?)),
            (Some(whole), Some(out)) => pipeline::in_form(input, form, out, |out| {
                io::copy(&mut files::open(&folder.path.join(REDUCTIONS))?, out)
                    .map_err(Error::io(PROOF_STREAM))?;
                let outcome = whole.lift(join_part(folder, inventory, Some(out))?);
                write_solution(input, &outcome.clique, frames, out)
                    .map(|()| outcome)
                    .map_err(Error::io(PROOF_STREAM))
            }),
        }
    })?;
    if verdict.as_ref().is_some_and(|verdict| verdict.receipts > inventory.receipts_used.get()) {
        let cause = "a fragment holds a receipt in place of its proof; `--recheck` rejects it";
        return Err(InputError::whole(cause).in_file(folder.path.join(FRAGMENTS).display()).into());
    }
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
        None => {
            join_search(folder, inventory, out.map(|out| Stream::of_part(&folder.graph, folder.form, out)))
        }
    }
}

fn join_search<'a>(folder: &'a Folder, inventory: &Inventory, stream: Option<Stream<'a>>) -> Result<Outcome> {
    let (graph, manifest, monitor) = (&folder.graph, &folder.manifest, Monitor::default());
    let (layout, best) = (manifest.layout.as_ref().expect("it has no cases"), inventory.best(folder));
    let stream = stream.map(|stream| stream.numbering_from(layout.first_lemmas().0));
    if let Some(stream) = &stream {
        stream.header(None);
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
        if let Some(&Receipt { fingerprint, shown: Shown::Lemma { floor, ref claim }, .. }) =
            inventory.use_receipt(subproblem)
        {
            let (lemma, claim) = (stream.new_number(), claim.clone());
            return Ok(Some(stream.receipt(&statement::Receipt { fingerprint, floor, lemma, claim })));
        }
        let copy = || copy(&folder.fragment(subproblem), summary.proof_bytes, folder, stream);
        Ok(Some(stream.splice(Lemma::permanent(summary.lemma), copy)?))
    })?;
    drop(search);
    stream.map_or(Ok(()), Stream::finish).map(|()| outcome).map_err(Error::io(PROOF_STREAM))
}
