//! What a proof is about.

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
