//! `red` and `dom`: adding a constraint that is not implied, but that some best solution satisfies.
//!
//! Both give a witness that repairs any assignment that violates the new constraint. Redundance
//! must preserve every constraint and the new one, and get no worse. Dominance need only preserve
//! the core, but must get strictly better.

use crate::pb::{Checked, Constraint, Image, Int, Substitution, refuse};
use crate::verify::goals::{Claim, Goal, Goals, Preserved, change_under};
use crate::verify::order::Side;
use crate::verify::verifier::{Effect, Section, Verifier};

impl Verifier<'_> {
    /// An optional argument of the form `x1 -> ~x2 x3 -> 0`, in which the arrows may be left out.
    pub(super) fn witness(&mut self) -> Checked<Substitution> {
        let mut witness = Substitution::default();
        if !self.argument() {
            return Ok(witness);
        }
        while self.parser.at_literal() {
            let var = self.parser.variable()?;
            self.parser.lexer.eat(b"->");
            let image = match () {
                () if self.parser.lexer.eat_word("0") => Image::Constant(false),
                () if self.parser.lexer.eat_word("1") => Image::Constant(true),
                () => Image::Lit(self.parser.literal()?),
            };
            if !witness.insert(var, image) {
                refuse!("the witness maps {} twice", self.parser.names.show_lit(var.lit()));
            }
        }
        Ok(witness)
    }

    pub(super) fn redundance(&mut self) -> Checked {
        let constraint = self.parser.constraint()?;
        let witness = self.witness()?;
        // With no witness the step is a proof by contradiction, which is how version 2.0 writes one.
        if !(self.frames.is_empty() || witness.is_empty() && self.is_version_2()) {
            refuse!("this rule is not allowed inside a subproof");
        }
        if self.section == Section::Specification {
            self.check_specification_step(&constraint, &witness)?;
        }
        if self.section == Section::Proof && self.moves_preserved(&witness) {
            self.note_loss();
        }
        // In this mode the derived constraints are implied by the core, so they follow it.
        let core = self.strengthening_to_core && !(witness.is_empty() && self.is_version_2());
        // Translated DRAT proofs are nearly all RUP, though each step has its pivot as a witness.
        let is_pivot =
            matches!(witness.support(), [var] if matches!(witness.image(var.lit()), Image::Constant(_)));
        if is_pivot
            && self.database.has_shortcuts
            && self.loaded_order.is_none()
            && self.at_end_of_statement()
            && self.database.refutes(&[constraint.negation()])
        {
            self.take_effect(Effect::Strengthen { constraint, core });
            return self.end_of_statement();
        }
        let goals =
            self.redundance_goals(&constraint, witness, if core { Preserved::Core } else { Preserved::All });
        self.strengthen(constraint, core, goals)
    }

    pub(super) fn redundance_goals(
        &self,
        constraint: &Constraint,
        witness: Substitution,
        preserved: Preserved,
    ) -> Goals {
        let mut numbered =
            vec![Goal::holds(constraint.substituted(|lit| witness.image(lit)), Some(Side::Leq))];
        numbered.extend(self.order_goals(&witness));
        numbered
            .extend(self.objective_gain(&witness, &Int::ZERO).map(|goal| Goal::holds(goal, Some(Side::Leq))));
        Goals { numbered, witness, preserved, ..Goals::default() }
    }

    pub(super) fn dominance(&mut self) -> Checked {
        let constraint = self.parser.constraint()?;
        let witness = self.witness()?;
        self.note_loss();
        let mut numbered = self.order_goals(&witness);
        if let Some(loaded) = &self.loaded_order {
            let claim = Claim::Impossible(loaded.definition(&witness, Side::Geq));
            numbered.push(Some(Goal { claim, scope: Some(Side::Geq), optional: false }));
            numbered.extend(
                self.objective_gain(&witness, &Int::ZERO).map(|goal| Goal::holds(goal, Some(Side::Leq))),
            );
        } else if let Some(goal) = self.objective_gain(&witness, &Int::ONE) {
            numbered.push(Goal::holds(goal, None));
            // An unchecked deletion may have taken away what the derived constraints rest on.
            if std::mem::take(&mut self.deletions.derived_may_be_unfounded) {
                self.database.move_all_to_core();
            }
        } else {
            refuse!("dominance needs a loaded order or an objective");
        }
        let goals = Goals { numbered, witness, preserved: Preserved::Core, ..Goals::default() };
        self.strengthen(constraint, self.strengthening_to_core, goals)
    }

    /// The witness's image is no later in the order. Reflexivity shows it if nothing moves.
    fn order_goals(&self, witness: &Substitution) -> Vec<Option<Goal>> {
        let Some(loaded) = &self.loaded_order else { return Vec::new() };
        let optional = !loaded.is_touched_by(witness);
        let goal =
            |constraint| Some(Goal { claim: Claim::Holds(constraint), scope: Some(Side::Leq), optional });
        loaded.definition(witness, Side::Leq).into_iter().map(goal).collect()
    }

    /// The witness lowers the objective by at least `gain`.
    fn objective_gain(&self, witness: &Substitution, gain: &Int) -> Option<Constraint> {
        let objective = self.objective.as_ref()?;
        Some(change_under(witness, |var| objective.term(var)).negated().at_least(gain))
    }

    fn strengthen(&mut self, constraint: Constraint, core: bool, goals: Goals) -> Checked {
        let negation = Some(constraint.negation());
        if self.subproof_follows()? {
            return self.open_step(goals, Effect::Strengthen { constraint, core }, Vec::new(), negation);
        }
        // The negation of a constraint that is present is a contradiction, whatever the witness.
        if let Err(why) = self.autoprove_step(goals, negation)
            && self.database.lookup(&constraint).is_none()
        {
            refuse!("cannot add {}: {why}", self.parser.names.show(&constraint));
        }
        self.take_effect(Effect::Strengthen { constraint, core });
        Ok(())
    }

    pub(super) fn set_strengthening_to_core(&mut self) -> Checked {
        self.strengthening_to_core = self.parser.lexer.eat_word("on");
        if self.strengthening_to_core {
            self.database.move_all_to_core();
        } else if !self.parser.lexer.eat_word("off") {
            return Err(self.parser.expected("`on` or `off`"));
        }
        self.end_of_statement()
    }
}
