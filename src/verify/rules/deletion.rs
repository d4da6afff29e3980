//! `del`, `delc`, `deld`, `setlvl` and `wiplvl`.
//!
//! A derived constraint may always go. A core constraint goes by checked deletion if it is
//! redundant given the rest of the core. Once that fails, deletion is unchecked for good: lower
//! bounds and refutations still hold, but solutions logged later say nothing about the input.

use super::rule::Rule;
use crate::pb::{Checked, Constraint, Substitution, refuse};
use crate::verify::database::{Place, Usable};
use crate::verify::goals::{Goals, Preserved};
use crate::verify::verifier::{Effect, Verifier};

/// The most non-edges of a graph that one range may name. Each deleted one has to be stored.
const MAX_NON_EDGES_IN_RANGE: u64 = 1 << 24;

impl Verifier<'_> {
    pub(super) fn set_level(&mut self) -> Checked {
        self.deletions.level = Some(self.parser.count()?);
        self.end_of_statement()
    }

    pub(super) fn wipe_level(&mut self) -> Checked {
        let level = self.parser.count()?;
        self.end_of_statement()?;
        let mut places = Vec::new();
        while let Some(wiped) = self.deletions.levels.last_entry().filter(|last| *last.key() >= level) {
            self.deletions.listed -= wiped.get().len();
            places.extend(
                wiped
                    .remove()
                    .into_iter()
                    .filter(|&handle| self.database.store.get(handle).is_some())
                    .map(Place::Stored),
            );
        }
        let places = self.with_owed_copies(places);
        self.delete_all(places, &Substitution::default(), false)
    }

    pub(super) fn delete(&mut self) -> Checked {
        let places = if self.parser.lexer.eat_word("id") {
            return self.delete_listed(Rule::Delete);
        } else if self.parser.lexer.eat_word("range") {
            let places = self.range(true)?;
            self.with_owed_copies(places)
        } else if self.parser.lexer.eat_word("spec")
            || self.is_version_2() && self.parser.lexer.eat_word("find")
        {
            let constraint = self.parser.constraint()?;
            self.copies_to_delete(constraint)?
        } else {
            return Err(self.parser.expected("`id`, `range` or `spec`"));
        };
        self.delete_with_arguments(places)
    }

    pub(super) fn delete_listed(&mut self, rule: Rule) -> Checked {
        let mut places = Vec::new();
        while self.at_id() {
            let place = self.place()?;
            match (rule, self.database.is_core(place)) {
                (Rule::DeleteCore, false) => {
                    refuse!("constraint {} is derived, not core", self.database.id(place))
                }
                (Rule::DeleteDerived, true) => {
                    refuse!("constraint {} is core, not derived", self.database.id(place))
                }
                _ => places.push(place),
            }
        }
        let places = self.with_owed_copies(places);
        self.delete_with_arguments(places)
    }

    /// The live constraints from one id up to, but without, another.
    pub(super) fn range(&mut self, with_non_edges: bool) -> Checked<Vec<Place>> {
        let (start, end) = (self.id()?, self.id()?);
        if start < end && end > self.database.store.next_id() {
            refuse!("the range ends past the latest constraint, {}", self.database.store.next_id() - 1);
        }
        let non_edges =
            self.database.non_edges.as_ref().filter(|_| with_non_edges).map_or(0, |all| all.count);
        let non_edges = start..end.min(non_edges + 1);
        if non_edges.end.saturating_sub(start) > MAX_NON_EDGES_IN_RANGE {
            refuse!("the range holds more non-edges than the limit of {MAX_NON_EDGES_IN_RANGE}");
        }
        let stored =
            self.database.store.since(start).map(|(handle, _)| handle).take_while(|handle| handle.id < end);
        Ok(non_edges.filter_map(|id| self.database.find(id).ok()).chain(stored.map(Place::Stored)).collect())
    }

    fn copies_to_delete(&mut self, constraint: Constraint) -> Checked<Vec<Place>> {
        let copies = self.database.copies(&constraint);
        if copies.is_empty() {
            refuse!("{} is not in the database", self.parser.names.show(&constraint));
        }
        let owed = self.deletions.owed.remove(&constraint).unwrap_or(0) + 1;
        if owed < copies.len() {
            self.deletions.owed.insert(constraint, owed);
            return Ok(Vec::new());
        }
        Ok(copies.to_vec())
    }

    /// `places` in order of id and without repeats, and with the copies that now have to go too.
    fn with_owed_copies(&mut self, mut places: Vec<Place>) -> Vec<Place> {
        for at in 0..if self.deletions.owed.is_empty() { 0 } else { places.len() } {
            let constraint = self.database.constraint(places[at]).into_owned();
            let Some(&owed) = self.deletions.owed.get(&constraint) else { continue };
            let mut staying = self.database.copies(&constraint);
            staying.retain(|copy| !places.contains(copy));
            if staying.len() <= owed {
                self.deletions.owed.remove(&constraint);
                places.extend(staying);
            }
        }
        places.sort_unstable_by_key(|&place| self.database.id(place));
        places.dedup();
        places
    }

    fn delete_with_arguments(&mut self, places: Vec<Place>) -> Checked {
        let witness = self.witness()?;
        let has_subproof = self.subproof_follows()?;
        self.delete_all(places, &witness, has_subproof)
    }

    fn delete_all(&mut self, mut places: Vec<Place>, witness: &Substitution, has_subproof: bool) -> Checked {
        for &place in &places {
            self.trace(|checker| format!("deletes {}", checker.database.id(place)));
        }
        places.retain(|&place| {
            let core = self.database.is_core(place);
            if !core {
                self.database.delete(place);
            }
            core
        });
        if has_subproof && places.len() != 1 || !witness.is_empty() && places.len() > 1 {
            refuse!(
                "a witness or a subproof goes with one core constraint, but this deletes {}",
                places.len()
            );
        }
        if self.strengthening_to_core && !witness.is_empty() && !places.is_empty() {
            refuse!("a deletion cannot have a witness while strengthening goes to the core");
        }
        if has_subproof && self.deletions.unchecked_since.is_some() {
            refuse!("a deletion cannot have a subproof once deletion is unchecked");
        }
        places.into_iter().rev().try_for_each(|place| self.delete_core(place, witness, has_subproof))
    }

    fn delete_core(&mut self, place: Place, witness: &Substitution, has_subproof: bool) -> Checked {
        if self.moves_preserved(witness) {
            self.solutions.regained_at.get_or_insert(self.line);
        }
        let checked =
            self.deletions.unchecked_since.is_none().then(|| self.database.constraint(place).into_owned());
        self.database.delete(place);
        if let Some(constraint) = checked {
            let negation = constraint.negation();
            if has_subproof || !self.database.core_refutes(&negation) {
                let goals = self.redundance_goals(&constraint, witness.clone(), Preserved::Core);
                let goals = Goals { usable: Usable::CoreOnly, ..goals };
                if has_subproof {
                    return self.open_step(goals, Effect::Nothing, Vec::new(), Some(negation));
                }
                self.deletions.unchecked_since =
                    self.autoprove_step(goals, Some(negation)).err().map(|_| self.line);
            }
        }
        // Dominance may lean on derived constraints only while the core still justifies them.
        if self.deletions.unchecked_since.is_some() {
            self.deletions.derived_may_be_unfounded =
                self.loaded_order.is_none() && !self.strengthening_to_core;
            if !self.deletions.derived_may_be_unfounded {
                self.database.move_all_to_core();
            }
        }
        Ok(())
    }
}
