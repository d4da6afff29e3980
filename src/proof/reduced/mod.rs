//! Reduced proofs: writing their `frames` and `moves`, and their `expansion` to text, which is made of the `steps`, the
//! `set_bounds`, and each `branching` or `search` of a part.

mod branching;
mod expansion;
mod frames;
mod moves;
mod search;
mod set_bounds;
mod steps;

pub(crate) use expansion::REDUCED_COMMENT;
pub(super) use expansion::ReducedExpansion;
pub(crate) use frames::{ReducedFrames, SetBoundList, write_receipt, write_solution};
pub(crate) use moves::Moves;
