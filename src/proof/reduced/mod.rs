//! Reduced proofs: writing their `frames`, and their `expansion` to text, which is made of the `steps`, the
//! `set_bounds`, and each `search` of a part.

mod expansion;
mod frames;
mod search;
mod set_bounds;
mod steps;

pub(crate) use expansion::REDUCED_COMMENT;
pub(super) use expansion::ReducedExpansion;
pub(crate) use frames::{ReducedFrames, SetBoundList, write_solution};
