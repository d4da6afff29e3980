//! A compact proof of either version: opening it, and what the checker has found as a verdict.

use std::io::{self, Cursor, Read};

use certiclique_check::{Bounds, Leaf, Listed, Options, check_frames, enumeration};

use super::header::Header;
use super::listing::Lister;
use super::options::VerifyOptions;
use super::problem::Problem;
use super::verdict::{Bound, Conclusion, Verdict, clique_bounds};
use super::version1;
use crate::compact::{Frame, Frames, Kind, SIGNATURE};
use crate::error::{Error, Rejection, Result};
use crate::files::PROOF_STREAM;
use crate::graph::{CliqueFilter, Counts, Graph, fingerprint};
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
    let size = if let Problem::AllCliques(_, filter) = problem { Some(filter.size) } else { None };
    if size == Some(None) && given.cliques.is_some() {
        return Err(Error::Usage("the cliques of a count are listed for one size only".into()));
    }
    let threads = given.thread_count();
    let lister = given.cliques.map(|sink| Lister::new(sink, size.flatten(), given.has_enough));
    let mut list = lister.map(|mut lister| move |leaf: Option<&Leaf>| lister.take(leaf));
    let mut options = Options::default();
    (options.threads, options.trusts_receipts) = (threads, given.trusts_receipts);
    options.fingerprint = fingerprint;
    options.cliques = list.as_mut().map(|list| list as _);
    let (plain, kind) = (graph.plain(), frames.peek()?);
    match (problem, kind) {
        (Problem::AllCliques(_, filter), Some(kind @ Kind::AllCliques)) => {
            let filter = graph.normalised_for_count(filter)?;
            return Ok(of_count(enumeration::check(plain, kind, |found| *found == filter, frames, options)?));
        }
        (Problem::MaximumClique(_), Some(kind @ Kind::AllCliques)) if given.accepts_count => {
            let is_wanted = |found: &CliqueFilter| found.containing.is_empty();
            return Ok(of_count(enumeration::check(plain, kind, is_wanted, frames, options)?));
        }
        (_, Some(Kind::AllCliques)) => return Err(other_kind(frames, "a count: pass `--count` or `--size`")),
        (Problem::MaximalCliques(_, filter), _) => {
            let filter = graph.normalised(filter)?;
            let listed =
                enumeration::check(plain, Kind::Enumeration, |found| *found == filter, frames, options)?;
            return Ok(of_list(listed));
        }
        (_, Some(Kind::Enumeration)) => return Err(other_kind(frames, "an enumeration: pass `--enumerate`")),
        (Problem::AllCliques(..), _) => return Err(other_kind(frames, "a maximum, and no count")),
        _ => {}
    }
    header.iter().try_for_each(|header| header.expect_question(problem.at_least()))?;
    if is_version_1 {
        return version1::verify(problem, header.is_some(), frames, options);
    }
    Ok(of_bounds(problem, graph, check_frames(graph.plain(), problem.at_least(), frames, options)?))
}

/// The rejection of the next frame, which starts the proof of `what`.
fn other_kind(mut frames: Frames, what: &str) -> Error {
    let rejection = |frame: Frame| frame.rejection(0, &format!("this is the proof of {what}")).into();
    frames.expect_if(|_| true).map_or_else(Error::from, rejection)
}

fn of_list(Listed { by_size, is_complete, .. }: Listed) -> Verdict {
    let tally =
        Counts::new(by_size).tally().expect("the checker has compared their total with a 64-bit number");
    let conclusion = Conclusion::Enumeration { count: tally.count(), is_complete };
    Verdict { tally: Some(tally), ..Verdict::of(conclusion) }
}

fn of_count(Listed { filter, by_size, is_complete, .. }: Listed) -> Verdict {
    Verdict::of(Conclusion::Count { counts: Counts::new(by_size), size: filter.size, is_complete })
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
