//! What a proof is about.

use crate::error::{Error, Result};
use crate::graph::{CliqueFilter, Graph};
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
    /// The list of a graph's maximal cliques that pass a filter.
    MaximalCliques(&'a Graph, &'a CliqueFilter),
    /// The count of those that pass it, maximal or not. Its proof is compact.
    AllCliques(&'a Graph, &'a CliqueFilter),
}

impl<'a> Problem<'a> {
    /// The maximum clique, or whether one weighs `at_least` this much.
    pub(crate) fn of_graph(graph: &'a Graph, at_least: Option<u128>) -> Self {
        at_least.map_or(Problem::MaximumClique(graph), |weight| Problem::CliqueOfAtLeast(graph, weight))
    }

    pub(crate) fn at_least(self) -> Option<u128> {
        if let Problem::CliqueOfAtLeast(_, weight) = self { Some(weight) } else { None }
    }

    /// The same question about `graph`.
    pub(crate) fn about(self, graph: &Graph) -> Problem<'_> {
        Problem::of_graph(graph, self.at_least())
    }

    /// The graph, without which the records of a compact proof mean nothing.
    pub(crate) fn graph_of_compact_proof(self) -> Result<&'a Graph> {
        match self {
            Problem::MaximumClique(graph)
            | Problem::CliqueOfAtLeast(graph, _)
            | Problem::MaximalCliques(graph, _)
            | Problem::AllCliques(graph, _) => Ok(graph),
            Problem::Formula(_) => Err(Error::Usage(
                "a compact proof is checked against its graph; for a formula, `expand` it to text first"
                    .into(),
            )),
        }
    }
}
