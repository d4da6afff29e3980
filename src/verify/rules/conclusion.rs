//! The footer of a proof: its output section, its conclusion and its end.
//!
//! A contradiction shows that no solution is better than the best one logged, even after unchecked
//! deletions. That a solution exists takes one logged before any, or one given here for the input.

use super::solution::is_satisfied;
use crate::pb::{Checked, Int, refuse};
use crate::verify::database::{Database, Place};
use crate::verify::objective::Objective;
use crate::verify::verdict::{Bound, Conclusion, OutputGuarantee, Verdict, clique_bounds};
use crate::verify::verifier::Verifier;

impl Verifier<'_> {
    pub(in crate::verify) fn footer(&mut self) -> Checked<Verdict> {
        let output = self.output()?;
        self.start_statement("conclusion");
        self.parser.keyword("conclusion")?;
        let conclusion = self.conclusion()?;
        self.end_of_statement()?;
        self.start_statement("end");
        ["end", "pseudo-Boolean", "proof"].iter().try_for_each(|word| self.parser.keyword(word))?;
        self.end_of_statement()?;
        self.start_statement("end");
        if self.parser.lexer.ahead().first() == Some(&0) {
            self.parser.lexer.bump();
        }
        if !self.parser.lexer.at_end() {
            return Err(self.parser.expected("nothing after the end of the proof"));
        }
        let clique = clique_bounds(self.problem, &conclusion);
        let is_qualified = output == Some(OutputGuarantee::EquioptimalBelow);
        let output_limit = is_qualified.then(|| Bound(self.solutions.best_logged.clone()));
        let is_enumeration = matches!(conclusion, Conclusion::Enumeration { .. });
        Ok(Verdict {
            tally: self.listed.take().filter(|_| is_enumeration),
            conclusion,
            clique,
            output,
            output_limit,
            unchecked_deletion: self.deletions.unchecked_since,
            receipts: 0,
        })
    }

    fn conclusion(&mut self) -> Checked<Conclusion> {
        if self.parser.lexer.eat_word("NONE") {
            return Ok(Conclusion::None);
        }
        if self.parser.lexer.eat_word("BOUNDS") {
            return self.bounds();
        }
        for (word, is_complete) in [("ENUMERATION_COMPLETE", true), ("ENUMERATION_PARTIAL", false)] {
            if self.parser.lexer.eat_word(word) {
                return self.conclude_enumeration(is_complete);
            }
        }
        let satisfiable = self.parser.lexer.eat_word("SAT");
        if !satisfiable && !self.parser.lexer.eat_word("UNSAT") {
            return Err(self.parser.expected("`NONE`, `SAT`, `UNSAT`, `BOUNDS` or an enumeration"));
        }
        if self.objective.is_some() {
            refuse!("a problem with an objective concludes with BOUNDS");
        }
        if satisfiable {
            return self.solution_value().map(|_| Conclusion::Satisfiable);
        }
        let hint = self.argument().then(|| self.place()).transpose()?;
        self.check_infeasible(hint).map(|()| Conclusion::Unsatisfiable)
    }

    fn has_contradiction(&self) -> bool {
        self.database.premises().any(|(_, constraint)| constraint.is_contradiction())
    }

    fn check_infeasible(&self, hint: Option<Place>) -> Checked {
        if self.solutions.best_logged.is_some() {
            refuse!("there is said to be no solution, but a solution or a bound has been logged");
        }
        self.check_contradiction(hint)
    }

    pub(super) fn check_contradiction(&self, hint: Option<Place>) -> Checked {
        match hint {
            Some(place) if !self.database.constraint(place).is_contradiction() => {
                refuse!("constraint {} is no contradiction", self.database.id(place))
            }
            None if !self.has_contradiction() => refuse!("no contradiction has been derived"),
            _ => Ok(()),
        }
    }

    fn bound(&mut self) -> Checked<Option<Int>> {
        if self.parser.lexer.eat_word("INF") { Ok(None) } else { self.parser.integer().map(Some) }
    }

    fn bounds(&mut self) -> Checked<Conclusion> {
        self.current_objective()?;
        let lower = self.bound()?;
        let hint = self.argument().then(|| self.place()).transpose()?;
        let upper = self.bound()?;
        match &lower {
            Some(lower) => self.check_lower_bound(lower, hint)?,
            None => self.check_infeasible(hint)?,
        }
        if let Some(upper) = &upper {
            if lower.as_ref().is_none_or(|lower| lower > upper) {
                refuse!("the lower bound is above the upper bound");
            }
            let value = self.solution_value()?;
            if value != *upper {
                refuse!("the upper bound is {upper}, but the best solution has the value {value}");
            }
        } else if self.argument() {
            self.parser.literals()?;
        }
        Ok(Conclusion::Bounds { lower: Bound(lower), upper: Bound(upper) })
    }

    fn check_lower_bound(&mut self, lower: &Int, hint: Option<Place>) -> Checked {
        if let Some(best) = self.solutions.best_logged.as_ref().filter(|&best| lower > best) {
            refuse!("the lower bound {lower} is above the logged value {best}");
        }
        if self.has_contradiction() {
            return Ok(());
        }
        let claim = self.current_objective()?.whole().at_least(lower);
        let holds = match hint {
            Some(place) => self.database.constraint(place).implies(&claim),
            None => claim.is_trivial() || self.database.implying(&claim).is_some(),
        };
        if !holds {
            refuse!(
                "the lower bound {lower} is not proven: there is no contradiction, and nothing implies it"
            );
        }
        Ok(())
    }

    /// The value of the solution that follows, which must satisfy the input; or else of the best logged.
    fn solution_value(&mut self) -> Checked<Int> {
        if !self.argument() {
            return self.solutions.best_valid.clone().ok_or_else(|| match self.deletions.unchecked_since {
                Some(line) => {
                    format!("no solution was logged before the unchecked deletion on line {line}").into()
                }
                None => "no solution has been logged".into(),
            });
        }
        let lits = self.parser.literals()?;
        let assignment = self.assignment_of(&lits)?;
        let value = |lit| assignment.value(lit);
        let (input, objective) = Database::of_problem(self.problem, false);
        let stored = input
            .premises()
            .find(|(_, constraint)| !is_satisfied(constraint, value))
            .map(|(handle, _)| handle.id);
        if let Some(id) =
            stored.or_else(|| input.non_edges.as_ref().and_then(|all| Some(all.id(all.unsatisfied(value)?))))
        {
            refuse!("the solution does not satisfy constraint {id} of the input");
        }
        self.value_of(objective.map(Objective::new).as_ref(), &assignment)
    }
}
