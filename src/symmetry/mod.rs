//! Automorphisms, and certified symmetry breaking for formulas.
//!
//! Nothing found here is trusted: each symmetry is the witness of a dominance step, which the
//! verifier checks against every constraint.
//!
//! - On any `coloured` graph, a `matcher` refines `cells` to find one automorphism. From those come the
//!   `generators` and the `swaps` of interchangeable rows. A `group` gives orbits and stabilisers. The clique search uses these too.
//! - For a formula, `model` is its graph, `detect` chooses the symmetries and a matching variable
//!   order, `user` reads a modeller's own, `breaking` writes the constraints and their proof, and
//!   `output` adds them to the formula's text.

mod breaking;
mod cells;
mod coloured;
mod detect;
mod exclusive;
mod generators;
mod group;
mod matcher;
mod model;
mod output;
mod swaps;
mod user;

pub(crate) use breaking::Breaking;
pub(crate) use coloured::{ColouredGraph, mix};
pub(crate) use detect::Selection;
pub(crate) use generators::automorphisms;
pub(crate) use group::{Group, Permutation};
pub(crate) use output::{write_as_opb, write_broken};
pub use user::Symmetry;
pub(crate) use user::read_symmetries;

/// The work that detection may still do, in units of about a nanosecond. Counting work, not time,
/// keeps the result the same on every run.
pub(crate) struct Budget(pub(crate) u64);

impl Budget {
    fn spend(&mut self, work: usize) {
        self.0 = self.0.saturating_sub(work as u64);
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.0 == 0
    }
}
