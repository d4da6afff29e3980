//! The syntax of compact proofs, which `docs/compact.md` specifies: a sequence of `frames`. After the header, each holds
//! a `statement` or a `record` of a search, steps of a `reduction`, moves of a `branching` and its `cutting`, or part of
//! an `enumeration`. What they prove is for the other modules to say.

pub mod branching;
pub mod cutting;
pub mod enumeration;
mod frames;
pub mod record;
pub mod reduction;
pub mod statement;

pub use frames::{Bytes, Frame, Frames, Kind, SIGNATURE, Source, damage, write_frame};
