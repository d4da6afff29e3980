//! What an accepted proof establishes.

use std::fmt;

use num_traits::ToPrimitive;

use super::problem::Problem;
use crate::graph::{Counts, Graph, Tally};
use crate::pb::Int;

/// What an accepted proof establishes. It displays as VeriPB's `s VERIFIED ...` line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// The claim about the formula or the graph's model.
    pub conclusion: Conclusion,
    /// The same claim in terms of cliques, if the problem was a graph and there is a conclusion.
    pub clique: Option<CliqueBounds>,
    /// How the proof's output formula relates to its input, if it says so.
    pub output: Option<OutputGuarantee>,
    /// With [`OutputGuarantee::EquioptimalBelow`], the best logged value.
    pub output_limit: Option<Bound>,
    /// The line from which deletions were unchecked. Solutions logged after it count for nothing.
    pub unchecked_deletion: Option<u64>,
    /// The cliques that the proof lists, if the problem was to enumerate them.
    pub tally: Option<Tally>,
    /// The receipts of a cluster's parts that it takes on trust. Only `join` has any.
    pub(crate) receipts: u64,
}

/// A proof's claim about its formula.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conclusion {
    /// Every step holds, but nothing is claimed.
    None,
    /// The formula has a solution.
    Satisfiable,
    /// The formula has no solution.
    Unsatisfiable,
    /// The least value of the objective lies between the two bounds.
    Bounds {
        /// No solution is below this.
        lower: Bound,
        /// Some solution is at or below this, unless it is infinite.
        upper: Bound,
    },
    /// The proof lists solutions, none of them twice.
    Enumeration {
        /// How many it lists.
        count: u64,
        /// There is no other.
        is_complete: bool,
    },
    /// The graph has at least so many cliques, maximal or not.
    #[non_exhaustive]
    Count {
        /// By size.
        counts: Counts,
        /// The one size that was counted, unless all were.
        size: Option<usize>,
        /// There is no other.
        is_complete: bool,
    },
}

/// An integer of any size, or infinity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound(pub(super) Option<Int>);

impl Bound {
    /// The value, if it is finite and fits.
    pub fn to_i128(&self) -> Option<i128> {
        self.0.as_ref()?.big().to_i128()
    }

    /// Whether the bound is `INF`.
    pub fn is_infinite(&self) -> bool {
        self.0.is_none()
    }
}

/// Proven bounds on the size of a maximum clique, or on its weight in a weighted graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CliqueBounds {
    /// Some clique has this size or more.
    pub at_least: u128,
    /// No clique is larger.
    pub at_most: u128,
}

/// How the core constraints at the end of a proof relate to its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputGuarantee {
    /// They can be derived from it.
    Derivable,
    /// They have a solution exactly if it has.
    Equisatisfiable,
    /// They have the same optimum.
    Equioptimal,
    /// They have the same optimum if that is below [`Verdict::output_limit`]. Other solutions may be cut off.
    EquioptimalBelow,
}

impl Verdict {
    /// A verdict that says nothing else.
    pub(super) fn of(conclusion: Conclusion) -> Verdict {
        Verdict {
            conclusion,
            clique: None,
            output: None,
            output_limit: None,
            unchecked_deletion: None,
            tally: None,
            receipts: 0,
        }
    }

    /// What follows `s VERIFIED OUTPUT`.
    pub(crate) fn output_claim(&self) -> Option<String> {
        let guarantee = self.output?;
        Some(
            self.output_limit
                .as_ref()
                .map_or(guarantee.to_string(), |limit| format!("EQUIOPTIMAL FOR obj < {limit}")),
        )
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(value) => value.fmt(f),
            None => f.write_str("INF"),
        }
    }
}

impl fmt::Display for OutputGuarantee {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            OutputGuarantee::Derivable => "DERIVABLE",
            OutputGuarantee::Equisatisfiable => "EQUISATISFIABLE",
            OutputGuarantee::Equioptimal => "EQUIOPTIMAL",
            OutputGuarantee::EquioptimalBelow => "EQUIOPTIMAL BELOW THE BEST LOGGED VALUE",
        })
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.conclusion {
            Conclusion::None => f.write_str("s VERIFIED NO CONCLUSION"),
            Conclusion::Satisfiable => f.write_str("s VERIFIED SATISFIABLE"),
            Conclusion::Unsatisfiable => f.write_str("s VERIFIED UNSATISFIABLE"),
            Conclusion::Bounds { lower, upper } => write!(f, "s VERIFIED BOUNDS {lower} <= obj <= {upper}"),
            Conclusion::Enumeration { count, is_complete } => {
                write!(
                    f,
                    "s VERIFIED {} ENUMERATION OF {count} SOLUTIONS",
                    if *is_complete { "COMPLETE" } else { "PARTIAL" }
                )
            }
            Conclusion::Count { counts, size, is_complete } => {
                let extent = if *is_complete { "" } else { "AT LEAST " };
                write!(f, "s VERIFIED COUNT OF {extent}{} CLIQUES", counts.total())?;
                size.map_or(Ok(()), |size| write!(f, " OF SIZE {size}"))
            }
        }
    }
}

/// A conclusion about a graph's model, in terms of its cliques.
pub(super) fn clique_bounds(problem: Problem, conclusion: &Conclusion) -> Option<CliqueBounds> {
    let total = |graph: &Graph| graph.weight_of(graph.vertices());
    let (at_least, at_most) = match (problem, conclusion) {
        (Problem::MaximumClique(graph), Conclusion::Bounds { lower, upper }) => {
            // The objective is the weight left out, so a bound below 0 says no more than 0 does.
            let inside =
                |left_out: &Bound| Some(total(graph).saturating_sub(left_out.to_i128()?.try_into().ok()?));
            (inside(upper).unwrap_or(0), inside(lower).unwrap_or(total(graph)))
        }
        (Problem::CliqueOfAtLeast(graph, weight), Conclusion::Satisfiable) => (weight, total(graph)),
        (Problem::CliqueOfAtLeast(_, weight), Conclusion::Unsatisfiable) => (0, weight.saturating_sub(1)),
        _ => return None,
    };
    Some(CliqueBounds { at_least, at_most })
}
