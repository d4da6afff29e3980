//! Counting the solutions that `solx` logs, and the conclusions about that count.
//!
//! Solutions are told apart by the formula's *preserved* variables. A witness that leaves those alone neither loses
//! nor gains one.

use crate::graph::{Cliques, Vertex};
use crate::pb::{Checked, Lit, Substitution, Var, refuse};
use crate::verify::LIST_STREAM;
use crate::verify::problem::Problem;
use crate::verify::propagation::Assignment;
use crate::verify::verdict::Conclusion;
use crate::verify::verifier::Verifier;

impl<'a> Verifier<'a> {
    /// In increasing order.
    fn preserved(&self) -> Option<&'a [Var]> {
        if let Problem::Formula(formula) = self.problem { formula.preserved.as_deref() } else { None }
    }

    pub(super) fn moves_preserved(&self, witness: &Substitution) -> bool {
        self.preserved()
            .is_some_and(|preserved| witness.support().iter().any(|var| preserved.binary_search(var).is_ok()))
    }

    /// The current step may lose solutions.
    pub(super) fn note_loss(&mut self) {
        self.solutions.lost_at.get_or_insert(self.line);
    }

    /// Counts a solution, and gives those of its literals that are to be excluded together.
    pub(super) fn enumerate(&mut self, solution: &Assignment) -> Checked<Vec<Lit>> {
        let Some(preserved) = self.preserved() else { return Ok(solution.trail().to_vec()) };
        if self.objective.is_some() {
            refuse!("solutions cannot be excluded by their preserved variables where there is an objective");
        }
        let as_set = |var: &Var| match solution.value(var.lit()) {
            Some(value) => Ok(var.lit().negated_if(!value)),
            None => refuse!(
                "the solution leaves the preserved variable {} open",
                self.parser.names.show_lit(var.lit())
            ),
        };
        let lits: Vec<Lit> = preserved.iter().map(as_set).collect::<Checked<_>>()?;
        self.solutions.enumerated += 1;
        if self.solutions.regained_at.or(self.deletions.unchecked_since).is_some() {
            self.solutions.doubtful_at.get_or_insert(self.line);
        } else if let Some(tally) = &mut self.listed {
            let clique: Vec<Vertex> =
                lits.iter().filter(|lit| !lit.is_negated()).map(|lit| Vertex(lit.var().0)).collect();
            tally.add(clique.len(), 1);
            if let Some(list) = &mut self.cliques {
                let mut cliques = Cliques::default();
                cliques.push(&clique);
                self.output_failure =
                    self.output_failure.take().or(list(&cliques).err().map(|error| (LIST_STREAM, error)));
            }
        }
        Ok(lits)
    }

    pub(super) fn conclude_enumeration(&mut self, is_complete: bool) -> Checked<Conclusion> {
        let (count, solutions) = (self.parser.count()?, &self.solutions);
        if self.preserved().is_none() {
            refuse!("the problem is no enumeration: a formula needs `preserved:`, and a graph `--enumerate`");
        }
        if let Some(line) = solutions.doubtful_at {
            refuse!(
                "the solution on line {line} does not count: a deletion before it may have added solutions"
            );
        }
        if count != solutions.enumerated {
            refuse!("the proof counts {count} solutions, but has logged {}", solutions.enumerated);
        }
        if let Some(line) = solutions.lost_at.filter(|_| is_complete) {
            refuse!("the enumeration may not be complete: the step on line {line} can lose solutions");
        }
        if is_complete {
            let hint = self.argument().then(|| self.place()).transpose()?;
            self.check_contradiction(hint)?;
        }
        Ok(Conclusion::Enumeration { count, is_complete })
    }
}
