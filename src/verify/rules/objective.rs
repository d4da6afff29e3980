//! `obju` and `obji`: rewriting the objective, and assuming a bound on it.

use crate::pb::{Checked, Int, Linear, refuse};
use crate::verify::constraints::Body;
use crate::verify::database::Usable;
use crate::verify::goals::{Goal, Goals};
use crate::verify::objective::Objective;
use crate::verify::verifier::{Effect, Verifier};

impl Verifier<'_> {
    pub(super) fn current_objective(&self) -> Checked<&Objective> {
        self.objective.as_ref().ok_or_else(|| "the problem has no objective".into())
    }

    /// The core alone must show that the two objectives are equal.
    pub(super) fn objective_update(&mut self) -> Checked {
        let is_difference = self.parser.lexer.eat_word("diff");
        if !is_difference && !self.parser.lexer.eat_word("new") {
            return Err(self.parser.expected("`new` or `diff`"));
        }
        let mut increase = self.parser.objective()?;
        let old = self.current_objective()?;
        if !is_difference {
            increase.add(old.whole().negated());
        }
        let goal = |difference: Linear| Goal::holds(difference.at_least(&Int::ZERO), None);
        let numbered = vec![goal(increase.clone()), goal(increase.clone().negated())];
        let goals = Goals { numbered, usable: Usable::CoreOnly, ..Goals::default() };
        if self.subproof_follows()? {
            return self.open_step(goals, Effect::IncreaseObjective(increase), Vec::new(), None);
        }
        self.autoprove_step(goals, None)?;
        self.take_effect(Effect::IncreaseObjective(increase));
        Ok(())
    }

    /// No solution is claimed, so the conclusion's lower bound may not pass this value.
    pub(super) fn objective_bound(&mut self) -> Checked {
        let value = self.parser.integer()?;
        self.end_of_statement()?;
        self.demand_better_than(value)
    }

    /// Adds `objective < value` to the core.
    pub(super) fn demand_better_than(&mut self, value: Int) -> Checked {
        let Some(objective) = &self.objective else { refuse!("the problem has no objective") };
        // The objective of a clique model is its constant, plus all the weight, less the clique's.
        let as_weight = self.database.fast().filter(|_| !self.objective_updated).and_then(|fast| {
            let most = &objective.constant + &Int::Small(fast.weights().total);
            self.database.weight_at_least(&(&(&most - &value) + &Int::ONE))
        });
        let body = as_weight
            .unwrap_or_else(|| Body::Plain(objective.whole().negated().at_least(&(&Int::ONE - &value))));
        self.solutions.note_bound(value);
        self.solutions.any_excluded = true;
        self.note_loss();
        let handle = self.database.add_weight_bound(body);
        self.record(handle);
        Ok(())
    }
}
