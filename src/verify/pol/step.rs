//! A parsed step of a derivation.

use crate::pb::{Lit, Var};
use crate::verify::constraints::Pair;

/// The most terms in all the operands of one derivation together.
pub(super) const MAX_TERMS: usize = 1 << 26;

#[derive(Clone, Copy)]
pub(in crate::verify) enum Step {
    Stored(u32),
    NonEdge(Pair),
    Axiom(Lit),
    Add,
    Saturate,
    Weaken(Var),
    /// An operator (`*`, `d`, `c`, `n`, `m` or `-`), and the place of its number among the scalars.
    Scalar(u8, u32),
}
