//! Compact proofs of version 1, which earlier releases have written and which split folders of versions 2 and 3 hold.
//!
//! They differ from version 2 in their `frames`, and in that the top level of a `search` is VeriPB text. The verifier
//! reads that text, and takes each `record` as a statement. All else is checked as in version 2.

mod frames;
mod record;
mod search;

pub(crate) use frames::{SIGNATURE, of_piece, open, write_frame};

use std::io::Read;

use certiclique_check::{Bounds, Listed, Options, enumeration, reduced};

use super::compact::of_bounds;
use super::problem::Problem;
use super::verdict::Verdict;
use crate::compact::{Frames, Kind, damage};
use crate::error::{Error, Result};
use crate::graph::{CliqueFilter, Graph, Plain};

pub(super) fn check_list(
    graph: &Graph,
    filter: &CliqueFilter,
    proof: impl Read,
    mut options: Options,
) -> Result<Listed> {
    let (mut frames, _) = open(graph, proof)?;
    let listed = enumeration::check(graph.plain(), filter, &mut frames, &mut options)?;
    frames.expect_end()?;
    Ok(listed)
}

pub(super) fn verify(problem: Problem, proof: impl Read, mut options: Options) -> Result<Verdict> {
    let graph = problem.graph_of_compact_proof()?;
    let (mut frames, header) = open(graph, proof)?;
    if let Some(frame) = frames.next_if(|kind| kind == Kind::Enumeration)? {
        return Err(frame.rejection(0, "this is the proof of an enumeration: pass `--enumerate`").into());
    }
    let verdict = match header {
        Some(header) => {
            header.expect_question(problem.at_least())?;
            of_bounds(problem, graph, reduced::check(graph.plain(), &mut frames, &mut options, check_part)?)
        }
        None if graph.is_implicit() => {
            search::verify(problem.about(&explicit(graph.plain(), &frames)?), &mut frames, &mut options)?
        }
        None => search::verify(problem, &mut frames, &mut options)?,
    };
    frames.expect_end()?;
    Ok(verdict)
}

/// `graph` with its edges stored, if the proof's account allows that.
pub(crate) fn explicit(graph: &Plain, frames: &Frames) -> Result<Graph> {
    let explicit = frames.account.explicit(graph).map_err(|reason| damage(frames.offset(), &reason))?;
    Ok(Graph::new(explicit.into_owned()))
}

fn check_part(
    part: &Plain,
    at_least: Option<u128>,
    frames: &mut Frames,
    options: &mut Options,
) -> Result<Bounds, Error> {
    let verdict = search::verify(Problem::of_graph(&explicit(part, frames)?, at_least), frames, options)?;
    Ok(Bounds::new(0, verdict.clique.map_or(u128::MAX, |bounds| bounds.at_most)))
}
