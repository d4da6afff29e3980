//! Checking a fragment where it is made, and the receipt that says so.
//!
//! A receipt holds the very claim that the checker has accepted, with the fingerprint of the graph that it was checked
//! on. Its checksum catches damage. Nothing but trust in whoever can write to the folder shows that it is honest.

use std::fs;
use std::io::{self, BufWriter, PipeWriter, Write};

use certiclique_check::{Bounds, Options};
use serde::{Deserialize, Serialize};

use super::folder::{Folder, RECEIPTS, check_hash, premises_name};
use super::fragment::Summary;
use super::sha256;
use crate::compact::record::Claim;
use crate::compact::statement::{self, byte};
use crate::compact::{self, Frames, Kind};
use crate::decompose::Case;
use crate::error::{Error, Result};
use crate::files::{self, Output, PROOF_STREAM, memory};
use crate::graph::{Graph, Vertex};
use crate::proof::{Form, ReducedFrames, Stream, write_header, write_solution};

const FORMAT: &str = "certiclique receipt";
const VERSION: u64 = 1;

/// What a fragment is to show.
pub(super) enum Subject<'s> {
    Task(Claim),
    Case(&'s Case),
}

/// What it has been checked to show.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Shown {
    /// The claim holds of the optimum, if that weighs more than `floor`.
    Lemma { floor: u128, claim: Claim },
    /// No clique of these vertices weighs more than `bound`.
    Bound { vertices: Vec<Vertex>, bound: u128 },
}

#[derive(Serialize, Deserialize)]
pub(super) struct Receipt {
    pub(super) summary: Summary,
    pub(super) fingerprint: u64,
    pub(super) shown: Shown,
}

/// The file. `sha256` is that of the JSON of `receipt`.
#[derive(Serialize, Deserialize)]
struct Envelope {
    format: String,
    version: u64,
    receipt: Receipt,
    sha256: String,
}

impl Receipt {
    fn sha256(&self) -> io::Result<String> {
        sha256(&serde_json::to_vec(self)?[..])
    }

    fn store(self, folder: &Folder) -> Result<()> {
        let path = folder.receipt(self.summary.subproblem);
        fs::create_dir_all(folder.path.join(RECEIPTS)).map_err(Error::io(path.display()))?;
        Output::write_with(&path, |out| {
            let envelope =
                Envelope { format: FORMAT.into(), version: VERSION, sha256: self.sha256()?, receipt: self };
            Ok(serde_json::to_writer(out, &envelope)?)
        })
    }
}

/// The receipt of a subproblem, `None` if there is no file, or why it is of no use.
pub(super) fn inspect(folder: &Folder, subproblem: usize) -> Result<Option<Receipt>, String> {
    let bytes = match fs::read(folder.receipt(subproblem)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        other => other.map_err(|error| format!("cannot be read ({error})"))?,
    };
    let is_intact = |it: &Envelope| {
        (&it.format[..], it.version) == (FORMAT, VERSION)
            && it.receipt.sha256().is_ok_and(|hash| hash == it.sha256)
    };
    let envelope = serde_json::from_slice(&bytes).ok().filter(is_intact);
    let receipt = envelope.ok_or("is damaged, or of a later version")?.receipt;
    if matches!(receipt.shown, Shown::Bound { .. }) != folder.manifest.cases.is_some()
        || folder.form != Form::Compact
    {
        return Err("is of another kind of split".into());
    }
    receipt.summary.belongs_to(folder, subproblem).map(|()| Some(receipt))
}

/// Checks the fragment that `write` puts into the pipe, and stores its receipt. `write` gives the summary unless the
/// subproblem is unfinished, and must have dropped the pipe by then.
pub(super) fn check(
    folder: &Folder,
    subject: Subject,
    threads: usize,
    write: impl FnOnce(PipeWriter) -> Result<Option<Summary>>,
) -> Result<Option<Summary>> {
    let failed = || Error::io(PROOF_STREAM);
    let (summary, fingerprint, shown) = match subject {
        Subject::Task(claim) => {
            let (graph, fingerprint) = (&folder.graph, folder.graph.fingerprint());
            let floor = |summary: &Summary| graph.weight_of(summary.incumbent.iter().copied());
            let (summary, _) = checked(graph, threads, |pipe| {
                write_premises(folder, pipe)?;
                let summary = write(pipe.try_clone().map_err(failed())?)?;
                let stream = Stream::new(graph, Form::Compact, pipe);
                if let Some(summary) = &summary {
                    let (floor, lemma, claim) = (floor(summary), summary.lemma, claim.clone());
                    stream.receipt(&statement::Receipt { fingerprint, floor, lemma, claim });
                }
                stream.conclude(0, graph.weight_of(graph.vertices()));
                stream.finish().map(|()| summary).map_err(failed())
            })?;
            let Some(summary) = summary else { return Ok(None) };
            let floor = floor(&summary);
            (summary, fingerprint, Shown::Lemma { floor, claim })
        }
        Subject::Case(case) => {
            let graph = &case.graph(&folder.graph)?;
            let (summary, bounds) = checked(graph, threads, |pipe| {
                let all: Vec<u32> = graph.vertices().map(|v| v.0).collect();
                ReducedFrames::new(graph).open_part(&all, None, pipe).map_err(failed())?;
                // Even if no move follows, the part is one with a branching.
                compact::write_frame(Kind::Branching, &[], pipe).map_err(failed())?;
                let summary = write(pipe.try_clone().map_err(failed())?)?;
                write_solution(graph, &[], Form::Compact, pipe).map(|()| summary).map_err(failed())
            })?;
            let Some(summary) = summary else { return Ok(None) };
            (
                summary,
                graph.fingerprint(),
                Shown::Bound { vertices: case.vertices().into(), bound: bounds.upper },
            )
        }
    };
    Receipt { summary: summary.clone(), fingerprint, shown }.store(folder).map(|()| Some(summary))
}

/// Checks the proof that `write` puts after a header.
fn checked<T>(
    graph: &Graph,
    threads: usize,
    write: impl FnOnce(&mut PipeWriter) -> Result<T>,
) -> Result<(T, Bounds)> {
    let (reader, mut pipe) = io::pipe().map_err(Error::io(PROOF_STREAM))?;
    std::thread::scope(|scope| {
        let checking = scope.spawn(move || {
            let mut options = Options::default();
            (options.threads, options.require_memory) = (threads, memory::require_for_check);
            options.fingerprint = crate::graph::fingerprint;
            certiclique_check::check(graph.plain(), None, reader, options)
        });
        let written = write_header(graph, None, &mut pipe)
            .map_err(Error::io(PROOF_STREAM))
            .and_then(|()| write(&mut pipe));
        drop(pipe);
        match (written, checking.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))) {
            (Err(Error::Io { source, .. }), Err(fault)) if source.kind() == io::ErrorKind::BrokenPipe => {
                Err(fault.into())
            }
            (written, bounds) => Ok((written?, bounds?)),
        }
    })
}

/// Writes what all fragments rest on. Only the join cites the symmetries, so those are left to it.
fn write_premises(folder: &Folder, pipe: &mut PipeWriter) -> Result<()> {
    let path = folder.path.join(premises_name(folder.form));
    check_hash(&path, &folder.manifest.premises_sha256)?;
    let (mut frames, mut out) =
        (Frames::of_piece(files::open(&path)?, folder.graph.account()), BufWriter::new(pipe));
    while let Some(frame) = frames.next_if(|_| true)? {
        if (frame.kind, frame.payload.first()) != (Kind::Statement, Some(&byte::SYMMETRY)) {
            compact::write_frame(frame.kind, &[&frame.payload], &mut out).map_err(Error::io(PROOF_STREAM))?;
        }
    }
    // After it, a fragment cannot state an order of its own.
    compact::write_frame(Kind::Statement, &[&[byte::SPLICE]], &mut out)
        .and_then(|()| out.flush())
        .map_err(Error::io(PROOF_STREAM))
}
