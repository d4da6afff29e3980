//! The `best` clique so far, and the `heuristic`s and `local_search` that improve it without branching.

mod best;
mod class_search;
mod edge_weighting;
mod heuristic;
mod local_search;

pub(super) use best::Incumbent;
pub(crate) use edge_weighting::EdgeWeighting;
pub(super) use heuristic::{FIRST_LOCAL_SEARCH, Heuristic, greedy_clique, hubs};
