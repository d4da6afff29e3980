//! Running the parsed steps of a cutting planes derivation: in machine `words` if that is sure not
//! to overflow, and otherwise in `exact` arithmetic.

mod exact;
mod step;
mod words;

pub(super) use step::Step;

use super::constraints::Body;
use super::database::Database;
use crate::pb::{Checked, Int};
use words::WordMachine;

/// Buffers that are reused from one derivation to the next.
#[derive(Default)]
pub(super) struct PolMachine {
    pub(super) steps: Vec<Step>,
    pub(super) scalars: Vec<Int>,
    words: WordMachine,
}

impl PolMachine {
    /// The result of the steps, which leave exactly one constraint.
    #[inline]
    pub(super) fn run(&mut self, database: &Database, variables: usize) -> Checked<Body> {
        if database.has_shortcuts
            && let Some(body) = self.words.run(&self.steps, &self.scalars, database, variables)
        {
            return Ok(body);
        }
        exact::run_exactly(&self.steps, &self.scalars, database, variables).map(Body::Plain)
    }
}
