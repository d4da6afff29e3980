//! `sol`, `soli` and `solx`: logging a solution of the current database.

use super::rule::Rule;
use crate::pb::{Checked, Constraint, Int, Lit, refuse};
use crate::verify::constraints::{Body, Entry, Handle, non_edge_clause};
use crate::verify::database::Usable;
use crate::verify::objective::Objective;
use crate::verify::propagation::Assignment;
use crate::verify::verifier::Verifier;

pub(super) fn is_satisfied(constraint: &Constraint, value: impl Fn(Lit) -> Option<bool>) -> bool {
    !constraint.slack(|lit| value(lit) != Some(true)).is_negative()
}

impl Verifier<'_> {
    pub(super) fn solution(&mut self, rule: Rule) -> Checked {
        let lits = self.parser.literals()?;
        let claimed =
            (rule != Rule::ExcludedSolution && self.argument()).then(|| self.parser.integer()).transpose()?;
        self.end_of_statement()?;
        let given = self.assignment_of(&lits)?;
        let clique_value =
            if rule == Rule::ExcludedSolution { None } else { self.maximal_clique_value(&given) };
        let (value, assignment) = match clique_value {
            Some(value) => (value, given),
            None => {
                let assignment = self.completed(given)?;
                (self.value_of(self.objective.as_ref(), &assignment)?, assignment)
            }
        };
        if let Some(claimed) = claimed.filter(|claimed| *claimed != value || self.objective.is_none()) {
            self.current_objective()?;
            refuse!("the solution has the value {value}, not {claimed}");
        }
        if self.deletions.unchecked_since.is_none() {
            self.solutions.note_valid(value.clone());
        }
        self.solutions.note_bound(value.clone());
        match rule {
            Rule::ImprovingSolution => self.demand_better_than(value)?,
            Rule::ExcludedSolution => {
                self.solutions.any_excluded = true;
                let clause =
                    Constraint::cardinality(self.enumerate(&assignment)?.into_iter().map(|lit| !lit), 1);
                let handle = self.database.add(Body::Plain(clause), true);
                self.record(handle);
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn assignment_of(&self, lits: &[Lit]) -> Checked<Assignment> {
        let mut assignment = Assignment::default();
        match lits.iter().find(|&&lit| !assignment.assign(lit)) {
            Some(lit) => {
                refuse!("the solution sets {} both ways", self.parser.names.show_lit(lit.var().lit()))
            }
            None => Ok(assignment),
        }
    }

    /// The value of an objective, or 0 for none.
    pub(super) fn value_of(&self, objective: Option<&Objective>, assignment: &Assignment) -> Checked<Int> {
        match objective.map_or(Ok(Int::ZERO), |objective| objective.evaluate(|lit| assignment.value(lit))) {
            Ok(value) => Ok(value),
            Err(open) => refuse!(
                "the solution leaves {} of the objective open",
                self.parser.names.show_lit(open.var().lit())
            ),
        }
    }

    /// `given` if it satisfies every constraint, or else what propagation makes of it if that does.
    fn completed(&mut self, given: Assignment) -> Checked<Assignment> {
        let Some(mut failure) = self.first_unsatisfied(&given) else { return Ok(given) };
        let all = Constraint::cardinality(given.trail().iter().copied(), given.trail().len() as i64);
        if let Some(propagated) = self.database.propagated(&[all], Clone::clone) {
            match self.first_unsatisfied(&propagated) {
                Some(remaining) => failure = remaining,
                None => return Ok(propagated),
            }
        }
        refuse!(
            "the solution does not satisfy constraint {}, {}",
            failure.0,
            self.parser.names.show(&failure.1)
        )
    }

    /// The constraint to blame: one that is violated outright, if there is one.
    fn first_unsatisfied(&self, assignment: &Assignment) -> Option<(u64, Constraint)> {
        let mut worst = None;
        for value in
            [&(|lit| assignment.value(lit)) as &dyn Fn(Lit) -> _, &|lit| assignment.value(lit).or(Some(true))]
        {
            let stored = self.database.premises().find(|(_, constraint)| !is_satisfied(constraint, value));
            let non_edge = || {
                let all = self.database.non_edges.as_ref()?;
                all.unsatisfied(|lit| value(!lit).map(|negation| !negation))
                    .map(|pair| (all.id(pair), non_edge_clause(pair)))
            };
            match stored.map(|(handle, constraint)| (handle.id, constraint.clone())).or_else(non_edge) {
                Some(found) => worst = Some(found),
                None => break,
            }
        }
        worst
    }

    /// The value of `given` if its non-edges make every other vertex false, and that is a solution.
    /// Unlike the general check, this never spells out a constraint over all the vertices.
    fn maximal_clique_value(&mut self, given: &Assignment) -> Option<Int> {
        self.database.fast()?;
        let mark = self.database.open(Usable::Inherited);
        self.database
            .add_hidden(Constraint::cardinality(given.trail().iter().copied(), given.trail().len() as i64));
        let value = self.database.fast().and_then(|fast| {
            let clique = fast.complete_clique()?;
            let holds = |(_, entry): (Handle, &Entry)| match &entry.body {
                Body::Sum(sum) if sum.terms.is_empty() => {
                    clique.iter().map(|v| sum.weight_term(crate::pb::Var(v.0))).sum::<i64>() >= sum.degree
                }
                body => is_satisfied(body.constraint(), |lit| fast.value(lit)),
            };
            self.database.beyond_non_edges().all(holds).then_some(())?;
            self.objective
                .as_ref()
                .map_or(Some(Int::ZERO), |objective| objective.evaluate(|lit| fast.value(lit)).ok())
        });
        self.database.close(mark);
        value
    }
}
