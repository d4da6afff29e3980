//! What a proof is about.

use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::pb::Formula;

/// What a proof is about.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Problem<'a> {
    /// The maximum clique of a graph, by weight if it has weights. The verifier derives the model.
    MaximumClique(&'a Graph),
    /// Whether a graph has a clique of at least this size, or weight if it has weights.
    CliqueOfAtLeast(&'a Graph, u128),
    /// A pseudo-Boolean formula.
    Formula(&'a Formula),
}
impl<'a> Problem<'a> {
    /// The graph, without which the records of a compact proof mean nothing.
    pub(crate) fn graph_of_compact_proof(self) -> Result<&'a Graph> {
        match self {
            Problem::MaximumClique(graph) | Problem::CliqueOfAtLeast(graph, _) => Ok(graph),
            Problem::Formula(_) => Err(Error::Usage(
                "a compact proof is checked against its graph; for a formula, `expand` it to text first"
                    .into(),
            )),
        }
    }
}
