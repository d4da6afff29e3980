//! Compact proofs of version 1, which earlier releases have written and which split folders of versions 2 and 3 hold.
//!
//! They differ from version 2 in their `frames`, and in that the top level of a `search` is VeriPB text. The verifier
//! reads that text, and takes each `record` as a statement. All else is checked as in version 2.

mod frames;
mod record;
mod search;

pub(crate) use frames::{SIGNATURE, of_piece, open, write_frame};

use certiclique_check::{Bounds, Options, reduced};

use super::compact::of_bounds;
use super::problem::Problem;
use super::verdict::Verdict;
use crate::compact::{Frames, damage};
use crate::error::{Error, Result};
use crate::graph::{Graph, Plain};

/// Checks the frames of a search, or those after the header of a proof that `is_reduced`.
pub(super) fn verify(
    problem: Problem,
    is_reduced: bool,
    mut frames: Frames,
    options: Options,
) -> Result<Verdict> {
    let graph = problem.graph_of_compact_proof()?;
    let verdict = if is_reduced {
        of_bounds(problem, graph, reduced::check(graph.plain(), &mut frames, &options, check_part)?)
    } else if graph.is_implicit() {
        search::verify(problem.about(&explicit(graph.plain(), &frames)?), &mut frames, &options)?
    } else {
        search::verify(problem, &mut frames, &options)?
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
    options: &Options,
) -> Result<Bounds, Error> {
    let verdict = search::verify(Problem::of_graph(&explicit(part, frames)?, at_least), frames, options)?;
    Ok(Bounds { lower: 0, upper: verdict.clique.map_or(u128::MAX, |bounds| bounds.at_most), receipts: 0 })
}
