//! Solving a graph with few non-edges as an independent set: reduce it, and bound what is left part by part.
//!
//! `plan` does all that takes no search. It settles a part by `elimination` if that is narrow, or if the sum over
//! its `clusters` or its `cover` meets what the `local_search` finds. `run` searches the others, and ends the proof.
//! A split stores the `rest`, and searches the largest part on a cluster.

mod clusters;
mod cover;
mod elimination;
mod local_search;
mod plan;
mod rest;
mod run;
#[cfg(test)]
mod tests;

pub(crate) use plan::Plan;
pub(crate) use rest::{Rest, Whole};
