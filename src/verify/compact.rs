//! A compact proof of either version: opening it, and what the checker has found as a verdict.

use std::io::{self, Cursor, Read, Write};

use certiclique_check::{Bounds, Listed, Options, check_frames, enumeration};

use super::header::Header;
use super::options::{CliqueSink, VerifyOptions};
use super::problem::Problem;
use super::verdict::{Bound, Conclusion, Verdict, clique_bounds};
use super::version1;
use crate::compact::{Frames, Kind, SIGNATURE};
use crate::error::{Error, Rejection, Result};
use crate::files::PROOF_STREAM;
use crate::graph::{Cliques, Graph, Vertex, fingerprint};
use crate::pb::Int;

/// Whether the proof is of version 1, and all its bytes again.
fn sniff_version<'p>(mut proof: impl Read + 'p) -> Result<(bool, impl Read + 'p)> {
    let mut start = Vec::new();
    match proof.by_ref().take(SIGNATURE.len() as u64).read_to_end(&mut start) {
        Err(error) if error.raw_os_error().is_some() => Err(Error::io(PROOF_STREAM)(error)),
        Err(error) => Err(damaged(start.len(), &error)),
        Ok(_) => Ok((start == version1::SIGNATURE, Cursor::new(start).chain(proof))),
    }
}

fn damaged(offset: usize, error: &io::Error) -> Error {
    Rejection::at_offset(offset as u64, "frame", &format!("the proof is damaged or cut short: {error}"))
        .into()
}

/// The frames of a proof about `graph` after its header, that header, and whether it is of version 1. There, only a
/// reduced proof has a header.
fn open<'p>(graph: &Graph, proof: impl Read + 'p) -> Result<(Frames<'p>, Option<Header>, bool)> {
    let (is_version_1, proof) = sniff_version(proof)?;
    if is_version_1 {
        return version1::open(graph, proof).map(|(frames, header)| (frames, header, true));
    }
    let mut frames = Frames::of_proof(proof, graph.account())?;
    let header = frames.expect(Kind::Header)?.read(Header::read)?;
    Ok((frames, Some(header), false))
}

/// The frames and the header, for a use other than checking them.
pub(crate) fn open_frames<'p>(graph: &Graph, proof: impl Read + 'p) -> Result<(Frames<'p>, Option<Header>)> {
    let (frames, header, _) = open(graph, proof)?;
    header
        .iter()
        .try_for_each(|header| header.expect_graph(graph))
        .map_err(|fault| Error::Usage(fault.reason.into()))?;
    Ok((frames, header))
}

pub(crate) fn verify_compact(problem: Problem, proof: impl Read, given: VerifyOptions) -> Result<Verdict> {
    let graph = problem.graph_of_compact_proof()?;
    let (mut frames, header, is_version_1) = open(graph, proof)?;
    header.iter().try_for_each(|header| header.expect_graph(graph))?;
    if given.output_formula.is_some() {
        return Err(Rejection::at_offset(
            0,
            "header",
            "the proof has no output section to hold the formula to",
        )
        .into());
    }
    let (threads, mut list) = (given.thread_count(), given.cliques.map(in_batches));
    let mut options = Options::default();
    (options.threads, options.trusts_receipts) = (threads, given.trusts_receipts);
    options.fingerprint = fingerprint;
    options.trace = given.trace.map(|trace| trace as &mut dyn Write);
    options.cliques = list.as_mut().map(|list| list as _);
    if let Problem::MaximalCliques(_, filter) = problem {
        return Ok(of_list(enumeration::check(graph.plain(), &graph.normalised(filter)?, frames, options)?));
    }
    if let Some(frame) = frames.next_if(|kind| kind == Kind::Enumeration)? {
        return Err(frame.rejection(0, "this is the proof of an enumeration: pass `--enumerate`").into());
    }
    header.iter().try_for_each(|header| header.expect_question(problem.at_least()))?;
    if is_version_1 {
        return version1::verify(problem, header.is_some(), frames, options);
    }
    Ok(of_bounds(problem, graph, check_frames(graph.plain(), problem.at_least(), frames, options)?))
}

/// Gathers cliques for `sink` until their record ends, or they are many.
fn in_batches(sink: CliqueSink) -> impl FnMut(Option<&[Vertex]>) -> io::Result<()> {
    const MOST_VERTICES: usize = 1 << 18;
    let mut batch = Cliques::default();
    move |clique| {
        clique.into_iter().for_each(|members| batch.push(members));
        let is_due = clique.is_none() || batch.vertices() >= MOST_VERTICES;
        if is_due && !batch.is_empty() { sink(&std::mem::take(&mut batch)) } else { Ok(()) }
    }
}

fn of_list(Listed { tally, is_complete, .. }: Listed) -> Verdict {
    let conclusion = Conclusion::Enumeration { count: tally.count(), is_complete };
    Verdict { tally: Some(tally), ..Verdict::of(conclusion) }
}

pub(super) fn of_bounds(problem: Problem, graph: &Graph, bounds: Bounds) -> Verdict {
    let total = graph.weight_of(graph.vertices());
    let left_out = |weight: u128| Bound(Some(Int::from(total.saturating_sub(weight))));
    let conclusion = match problem.at_least() {
        None => Conclusion::Bounds { lower: left_out(bounds.upper), upper: left_out(bounds.lower) },
        Some(wanted) if bounds.lower >= wanted => Conclusion::Satisfiable,
        Some(wanted) if bounds.upper < wanted => Conclusion::Unsatisfiable,
        Some(_) => Conclusion::None,
    };
    Verdict {
        clique: clique_bounds(problem, &conclusion),
        receipts: bounds.receipts,
        ..Verdict::of(conclusion)
    }
}
