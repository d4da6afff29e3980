//! Rules that state what the database holds: `f`, `e`, `ea`, `i`, `ia`, `eobj` and `is_deleted`;
//! and `a`, which only assumes it.

use super::rule::Rule;
use crate::pb::{Checked, refuse};
use crate::verify::constraints::Body;
use crate::verify::verifier::Verifier;

impl Verifier<'_> {
    pub(super) fn formula_size(&mut self) -> Checked {
        if !(self.is_version_2() && self.at_end_of_statement()) {
            let claimed = self.parser.count()?;
            if claimed != self.formula_size {
                let actual = self.formula_size;
                refuse!(
                    "the proof is for a model of {claimed} constraints, but this one has {actual}: is it the same input, with the same options?"
                );
            }
        }
        self.end_of_statement()
    }

    pub(super) fn compare(&mut self, rule: Rule) -> Checked {
        if rule == Rule::EqualsAdd && !self.is_version_2() {
            refuse!("version 3.0 has no such rule: put a label on `e`");
        }
        let target = self.parser.constraint()?;
        let hint = self
            .argument()
            .then(|| self.place().and_then(|place| self.database.usable(place)))
            .transpose()?;
        self.end_of_statement()?;
        let exact = matches!(rule, Rule::Equals | Rule::EqualsAdd);
        let verb = if exact { "equal" } else { "imply" };
        let found = hint
            .or_else(|| if exact { self.database.lookup(&target) } else { self.database.implying(&target) });
        let names = &self.parser.names;
        match found.map(|place| (place, self.database.constraint(place))) {
            Some((place, source)) if !(if exact { *source == target } else { source.implies(&target) }) => {
                refuse!(
                    "constraint {}, {}, does not {verb} {}",
                    self.database.id(place),
                    names.show(&source),
                    names.show(&target)
                )
            }
            None => refuse!("no constraint is found to {verb} {}", names.show(&target)),
            Some(_) => {}
        }
        if matches!(rule, Rule::EqualsAdd | Rule::ImpliesAdd) {
            self.derive(Body::Plain(target));
        } else if let (Some(label), Some(place)) = (self.label.take(), found) {
            self.database.set_label(&label, self.database.handle_for_label(self.database.id(place)));
        }
        Ok(())
    }

    pub(super) fn equal_objective(&mut self) -> Checked {
        if self.parser.objective()? != self.current_objective()?.whole() {
            refuse!("the current objective is a different one");
        }
        self.end_of_statement()
    }

    pub(super) fn is_deleted(&mut self) -> Checked {
        let constraint = self.parser.constraint()?;
        if let Some(&copy) = self.database.copies(&constraint).first() {
            refuse!(
                "{} is still there, as constraint {}",
                self.parser.names.show(&constraint),
                self.database.id(copy)
            );
        }
        self.end_of_statement()
    }

    /// The check goes on, to help whoever is writing the proof, but can no longer succeed.
    pub(super) fn assume(&mut self) -> Checked {
        let constraint = self.parser.constraint()?;
        self.first_assumption.get_or_insert(self.line);
        self.derive(Body::Plain(constraint));
        self.end_of_statement()
    }
}
