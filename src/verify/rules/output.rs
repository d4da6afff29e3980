//! `output`: what the core constraints at the end of a proof have to do with its input.

use rustc_hash::FxHashSet;

use crate::pb::{Checked, Constraint, Formula, Image, Lit, Var, refuse};
use crate::verify::database::Place;
use crate::verify::verdict::OutputGuarantee;
use crate::verify::verifier::Verifier;

/// A proof that defines this label lets its `output ... FILE` be read as `IMPLICIT` where no file is given.
pub(crate) const FILE_OPTIONAL_LABEL: &str = "@file_optional";

impl Verifier<'_> {
    pub(super) fn output(&mut self) -> Checked<Option<OutputGuarantee>> {
        self.parser.keyword("output")?;
        let guarantee = match self.parser.lexer.peek_word() {
            b"NONE" => None,
            b"DERIVABLE" => Some(OutputGuarantee::Derivable),
            b"EQUISATISFIABLE" => Some(OutputGuarantee::Equisatisfiable),
            b"EQUIOPTIMAL" => Some(OutputGuarantee::Equioptimal),
            _ => return Err(self.parser.expected("`NONE`, `DERIVABLE`, `EQUISATISFIABLE` or `EQUIOPTIMAL`")),
        };
        self.parser.lexer.word();
        let Some(mut guarantee) = guarantee else {
            if self.output_formula.is_some() {
                refuse!("an output formula is given, but the proof says nothing of one");
            }
            return self.end_of_statement().map(|()| None);
        };
        if guarantee != OutputGuarantee::Derivable {
            if let Some(line) = self.deletions.unchecked_since {
                refuse!("{guarantee} needs checked deletion, but the deletion on line {line} is unchecked");
            }
            if self.objective.is_some() != (guarantee == OutputGuarantee::Equioptimal) {
                refuse!("a problem with an objective is EQUIOPTIMAL, and one without is EQUISATISFIABLE");
            }
            if self.solutions.best_logged != self.solutions.best_valid {
                refuse!(
                    "{guarantee} does not hold once a bound has been assumed that no logged solution meets"
                );
            }
            if self.solutions.any_excluded && self.objective.is_none() {
                refuse!("{guarantee} does not hold once solutions have been excluded");
            }
            if self.solutions.any_excluded {
                guarantee = OutputGuarantee::EquioptimalBelow;
            }
        }
        if self.parser.lexer.eat_word("PERMUTATION") {
            self.check_permutation()?;
        } else if self.parser.lexer.eat_word("FILE") {
            if self.output_formula.is_none()
                && self.database.label_id(FILE_OPTIONAL_LABEL.as_bytes()).is_err()
            {
                refuse!("the proof speaks of an output formula, but none is given: pass `--output-formula`");
            }
            self.end_of_statement()?;
        } else if self.parser.lexer.eat_word("IMPLICIT") {
            self.end_of_statement()?;
        } else {
            return Err(self.parser.expected("`FILE`, `IMPLICIT` or `PERMUTATION`"));
        }
        if let Some(formula) = self.output_formula {
            self.check_output_formula(formula)?;
        }
        Ok(Some(guarantee))
    }

    /// Version 2.0 puts the ids on a line of their own.
    fn check_permutation(&mut self) -> Checked {
        let mut listed = FxHashSet::default();
        if self.is_version_2() {
            self.start_statement(self.rule);
        }
        while self.at_id() {
            let place = self.place()?;
            if !self.database.is_core(place) || !listed.insert(place) {
                refuse!("constraint {} is derived, or is listed twice", self.database.id(place));
            }
        }
        self.check_covers_core(&listed)?;
        if self.is_version_2() { Ok(()) } else { self.end_of_statement() }
    }

    fn check_output_formula(&mut self, formula: &Formula) -> Checked {
        let name = |index: usize| formula.names.show_lit(Var(index as u32).lit()).to_string();
        let own: Vec<Var> = (0..formula.names.len())
            .map(|index| self.parser.names.intern(name(index).as_bytes()))
            .collect::<Checked<_>>()?;
        let translate = |lit: Lit| own[lit.var().index()].lit().negated_if(lit.is_negated());
        let mut objective = formula.objective.clone();
        if let Some(objective) = &mut objective {
            objective.terms.iter_mut().for_each(|term| term.0 = translate(term.0));
            objective.normalise();
        }
        if objective != self.objective.as_ref().map(|current| current.whole()) {
            refuse!("the output formula's objective is not the current one");
        }
        let mut listed = FxHashSet::default();
        for constraint in &formula.constraints {
            let constraint: Constraint = constraint.substituted(|lit| Image::Lit(translate(lit)));
            let mut copies = self.database.copies(&constraint);
            copies.retain(|copy| self.database.is_core(*copy));
            if copies.is_empty() {
                refuse!(
                    "{} of the output formula is not a core constraint",
                    self.parser.names.show(&constraint)
                );
            }
            listed.extend(copies);
        }
        self.check_covers_core(&listed)
    }

    /// `listed` holds core constraints only.
    fn check_covers_core(&self, listed: &FxHashSet<Place>) -> Checked {
        let missing = self
            .database
            .store
            .iter()
            .find(|(handle, entry)| entry.core && !listed.contains(&Place::Stored(*handle)));
        if let Some((handle, entry)) = missing {
            refuse!(
                "core constraint {}, {}, is not in the output",
                handle.id,
                self.parser.names.show(entry.body.constraint())
            );
        }
        let non_edges = listed.iter().filter(|place| matches!(place, Place::NonEdge(_))).count() as u64;
        if non_edges != self.database.non_edges.as_ref().map_or(0, |all| all.live_count()) {
            refuse!("some non-edges of the core are not in the output");
        }
        Ok(())
    }
}
