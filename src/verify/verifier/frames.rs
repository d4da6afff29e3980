//! An open subproof.

use smallvec::SmallVec;

use crate::pb::{Constraint, Linear};
use crate::verify::database::Mark;
use crate::verify::goals::Goals;
use crate::verify::order::Side;

pub(in crate::verify) type Label = SmallVec<[u8; 16]>;

pub(in crate::verify) struct Frame {
    pub(in crate::verify) mark: Mark,
    /// The line and the name of the rule that opened it.
    pub(in crate::verify) line: u64,
    pub(in crate::verify) rule: &'static str,
    pub(in crate::verify) label: Option<Label>,
    pub(in crate::verify) kind: Kind,
}

pub(in crate::verify) enum Kind {
    /// The negation of this constraint is being refuted.
    Contradiction(Constraint),
    Step(Box<(Goals, Effect)>),
    Goal(GoalName),
    Scope(Side),
}

/// What a step does once its goals are proven.
pub(in crate::verify) enum Effect {
    Nothing,
    Strengthen { constraint: Constraint, core: bool },
    IncreaseObjective(Linear),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::verify) enum GoalName {
    Numbered(u64),
    Constraint(u64),
}
