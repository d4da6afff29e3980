//! The syntax of compact proofs, which `docs/compact.md` specifies: a sequence of `frames`, each of
//! which holds VeriPB text, a `record`, steps of a `reduction`, moves of a `branching` and its `cutting`, or part
//! of a `listing`. What a record proves is for the verifier to say.

pub(crate) mod branching;
pub(crate) mod cutting;
mod frames;
pub(crate) mod listing;
pub(crate) mod record;
pub(crate) mod reduction;

pub(crate) use frames::{Frame, Frames, Kind, SIGNATURE, SIGNATURE_2, damage, seal, sniff};
