//! `rup`: reverse unit propagation, on the whole database or on the hinted constraints alone.

use std::borrow::Cow;

use crate::pb::{Checked, Constraint, refuse};
use crate::verify::constraints::Body;
use crate::verify::database::Place;
use crate::verify::propagation::Assignment;
use crate::verify::verifier::Verifier;

impl Verifier<'_> {
    pub(super) fn rup(&mut self) -> Checked {
        let constraint = self.parser.constraint()?;
        let hints = self.argument().then(|| self.hints()).transpose()?;
        self.end_of_statement()?;
        let negation = constraint.negation();
        let (holds, premises) = match hints {
            Some(hints) => (self.refuted_by_hints(&negation, &hints), "the hinted constraints"),
            None if self.database.is_core_only() => {
                (self.database.refutes(&[negation]), "the core constraints")
            }
            None => (self.database.refutes(&[negation]), "the database"),
        };
        if !holds {
            let constraint = self.parser.names.show(&constraint);
            refuse!(
                "{constraint} does not follow: unit propagation on its negation and {premises} finds no conflict"
            );
        }
        self.derive(Body::Plain(constraint));
        Ok(())
    }

    /// `None` stands for the negation, which always comes first.
    fn hints(&mut self) -> Checked<Vec<Option<Place>>> {
        let mut hints = vec![None];
        loop {
            if self.parser.lexer.eat_word("~") {
                hints.push(None);
            } else if self.at_id() {
                let place = self.place()?;
                hints.push(Some(self.database.usable(place)?));
            } else {
                return Ok(hints);
            }
        }
    }

    fn refuted_by_hints(&mut self, negation: &Constraint, hints: &[Option<Place>]) -> bool {
        let assignment: &mut Assignment = &mut self.hint_assignment;
        assignment.truncate(0);
        let mut forced = Vec::new();
        loop {
            let before = assignment.trail().len();
            for hint in hints {
                let constraint =
                    hint.map_or(Cow::Borrowed(negation), |place| self.database.constraint(place));
                if !constraint.propagate(|lit| assignment.value(lit), &mut forced) {
                    return true;
                }
                forced.drain(..).for_each(|lit| _ = assignment.assign(lit));
            }
            if assignment.trail().len() == before {
                return false;
            }
        }
    }
}
