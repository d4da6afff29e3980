//! A compact proof of either version: opening it, and what the checker has found as a verdict.

use std::io::{self, Cursor, Read, Write};

use certiclique_check::{Bounds, Listed, Options};

use super::options::{CliqueSink, VerifyOptions};
use super::problem::Problem;
use super::verdict::{Bound, Conclusion, Verdict, clique_bounds};
use super::version1;
use crate::compact::header::Header;
use crate::compact::{Frames, Kind, SIGNATURE};
use crate::error::{Error, Rejection, Result};
use crate::files::{PROOF_STREAM, memory};
use crate::graph::Graph;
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

/// The frames of a proof about `graph`, and its header. In version 1, only a reduced proof has one.
pub(crate) fn open_frames<'p>(graph: &Graph, proof: impl Read + 'p) -> Result<(Frames<'p>, Option<Header>)> {
    let (is_version_1, proof) = sniff_version(proof)?;
    if is_version_1 {
        return version1::open(graph, proof);
    }
    let mut frames = Frames::of_proof(proof, graph.account())?;
    let header = frames.expect(Kind::Header)?.read(Header::read)?;
    header.expect_graph(graph.plain()).map_err(|fault| Error::Usage(fault.reason.into()))?;
    Ok((frames, Some(header)))
}

pub(crate) fn verify_compact(problem: Problem, proof: impl Read, given: VerifyOptions) -> Result<Verdict> {
    let (graph, (is_version_1, proof)) = (problem.graph_of_compact_proof()?, sniff_version(proof)?);
    if given.output_formula.is_some() {
        return Err(Rejection::at_offset(
            0,
            "header",
            "the proof has no output section to hold the formula to",
        )
        .into());
    }
    let mut options = Options::default();
    (options.threads, options.trusts_receipts) = (given.thread_count(), given.trusts_receipts);
    options.require_memory = memory::require_for_check;
    options.trace = given.trace.map(|trace| trace as &mut dyn Write);
    options.cliques = given.cliques.map(|sink| sink as CliqueSink);
    match problem {
        Problem::MaximalCliques(_, filter) => {
            let filter = graph.normalised(filter)?;
            Ok(of_list(match is_version_1 {
                true => version1::check_list(graph, &filter, proof, options)?,
                false => certiclique_check::check_list(graph.plain(), &filter, proof, options)?,
            }))
        }
        _ if is_version_1 => version1::verify(problem, proof, options),
        _ => Ok(of_bounds(
            problem,
            graph,
            certiclique_check::check(graph.plain(), problem.at_least(), proof, options)?,
        )),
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
