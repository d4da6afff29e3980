//! Exact reductions, in the words of independent sets.
//!
//! The `conflicts` are the non-edges of the clique problem. Each of the `rules` proposes steps, the `worklist` has a
//! `reduction` apply them until none is left, and what remains falls into `parts`.

mod conflicts;
mod marks;
mod parts;
mod reduction;
mod rules;
mod worklist;

pub(crate) use conflicts::Conflicts;
pub(crate) use marks::Marks;
pub(crate) use parts::{Part, components};
pub(crate) use reduction::{Reduction, Stage};
pub(crate) use worklist::{Rules, Worklist, exhaust};
