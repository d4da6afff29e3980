//! What is searched: the `survivors` of `peeling` in an `order`, the `subgraph`s that subproblems are
//! renumbered into, and the `domination` among the vertices.

mod domination;
pub(super) mod order;
pub(super) mod partition;
pub(super) mod peeling;
mod subgraph;
mod survivors;

pub(super) use domination::Dominance;
pub(crate) use order::degeneracy_order;
pub(super) use subgraph::Subgraph;
pub(super) use survivors::SearchSpace;
