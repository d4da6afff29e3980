//! Proof goals: what a witness has to preserve.

use rustc_hash::FxHashSet;

use super::constraints::Handle;
use super::database::Usable;
use super::order::Side;
use crate::pb::{Constraint, Image, Int, Linear, Lit, Substitution, Var};

pub(super) enum Claim {
    /// The constraint follows from the database.
    Holds(Constraint),
    /// These constraints contradict the database.
    Impossible(Vec<Constraint>),
}

/// A goal that the proof calls `#1`, `#2` and so on.
pub(super) struct Goal {
    pub(super) claim: Claim,
    /// The only scope that it may be proven in, apart from none.
    pub(super) scope: Option<Side>,
    /// Known to hold, so that it needs no proof, though it may have one.
    pub(super) optional: bool,
}

impl Goal {
    pub(super) fn holds(constraint: Constraint, scope: Option<Side>) -> Option<Goal> {
        Some(Goal { claim: Claim::Holds(constraint), scope, optional: false })
    }
}

/// Which constraints must still hold after the witness is applied.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Preserved {
    #[default]
    Nothing,
    Core,
    All,
}

/// Everything that a step has to show.
#[derive(Default)]
pub(super) struct Goals {
    /// `None` once proven.
    pub(super) numbered: Vec<Option<Goal>>,
    pub(super) witness: Substitution,
    pub(super) preserved: Preserved,
    /// What the proofs of the goals may use.
    pub(super) usable: Usable,
    /// The ids of the constraints whose images have been proven explicitly.
    pub(super) proven: FxHashSet<u64>,
    /// The negation of the constraint that is being added or deleted.
    pub(super) negation: Option<Handle>,
}

/// By how much `witness` changes a sum, given the term that the sum has for each variable.
pub(super) fn change_under(witness: &Substitution, term_of: impl Fn(Var) -> Option<(Lit, Int)>) -> Linear {
    let mut change = Linear::default();
    for (lit, coefficient) in witness.support().iter().filter_map(|&var| term_of(var)) {
        change.push(-&coefficient, Image::Lit(lit));
        change.push(coefficient, witness.image(lit));
    }
    change
}
