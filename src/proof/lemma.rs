//! What a piece of the search proves, and the handle by which later steps cite it.

use crate::compact::record;
use crate::graph::Vertex;

/// A top-level constraint that later steps can cite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Lemma {
    number: u64,
    /// Kept to the end, because a verifier may have propagated it at the top level.
    permanent: bool,
}

impl Lemma {
    /// The lemma with this number, which nothing will delete.
    pub(crate) fn permanent(number: u64) -> Lemma {
        Lemma { number, permanent: true }
    }

    /// The lemma that states `claim`. Only one with several conditions is ever deleted.
    pub(super) fn stating(claim: Claim, number: u64) -> Lemma {
        let conditions = claim.chosen.len() + claim.excluded.len();
        Lemma { number, permanent: conditions + usize::from(claim.targets.is_some()) <= 1 }
    }

    pub(super) fn passing(number: u64) -> Lemma {
        Lemma { number, permanent: false }
    }

    pub(super) fn is_permanent(self) -> bool {
        self.permanent
    }

    pub(crate) fn number(self) -> u64 {
        self.number
    }
}

/// "A clique heavier than the incumbent that has all of `chosen` and none of `excluded` has none of
/// `targets`", or without targets, "there is no such clique".
#[derive(Clone, Copy)]
pub(crate) struct Claim<'a> {
    pub(crate) chosen: &'a [Vertex],
    pub(crate) excluded: &'a [Vertex],
    pub(crate) targets: Option<&'a [Vertex]>,
}

impl<'a> From<&'a record::Claim> for Claim<'a> {
    fn from(claim: &'a record::Claim) -> Self {
        Claim { chosen: &claim.chosen, excluded: &claim.excluded, targets: claim.targets.as_deref() }
    }
}

impl Claim<'_> {
    pub(crate) fn owned(self) -> record::Claim {
        record::Claim {
            chosen: self.chosen.into(),
            excluded: self.excluded.into(),
            targets: self.targets.map(Vec::from),
        }
    }

    /// Whether the claim holds outright, so that every later step may rely on it unasked.
    pub(crate) fn is_unconditional(&self) -> bool {
        self.chosen.is_empty() && self.excluded.is_empty()
    }
}
