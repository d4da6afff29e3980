//! How constraints are held: in the `store`, as the computed `non_edges` of a graph, or as a
//! `weight_sum` that does not spell out every vertex.

mod non_edges;
mod store;
mod weight_sum;

pub(super) use non_edges::{NonEdges, Pair, non_edge_clause, variable};
pub(super) use store::{Body, Entry, Handle, Index, Store};
pub(super) use weight_sum::{MAX_MAGNITUDE, WeightSum, Weights};
