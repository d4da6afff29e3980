//! DRAT steps as VeriPB steps.
//!
//! A RAT lemma is redundance with its first literal made true. DRAT checkers keep a unit even when
//! the clause that forced it is deleted, and some solvers rely on that, so each unit that the
//! clauses force is derived in its own right.

use rustc_hash::{FxHashMap, FxHashSet};

use super::drat::Step;
use crate::pb::{Lit, Names};
use crate::proof::Text;

const PIECE: usize = 1 << 16;

pub(super) struct Translator<'a> {
    names: &'a Names,
    emit: &'a mut dyn FnMut(&[u8]),
    text: Text,
    next_id: u64,
    uses_only_rup: bool,
    /// The live clauses: their ids by their sorted literals, and their literals by id.
    ids: FxHashMap<Box<[Lit]>, Vec<u64>>,
    clauses: FxHashMap<u64, Box<[Lit]>>,
    /// The clauses whose first two literals include this one.
    watches: FxHashMap<Lit, Vec<u64>>,
    deletions: usize,
    units: FxHashSet<Lit>,
    /// Unit propagation has reached a conflict, which alone ends a proof.
    is_refuted: bool,
}

fn sorted(lits: &[Lit]) -> Box<[Lit]> {
    let mut lits = lits.to_vec();
    lits.sort_unstable();
    lits.dedup();
    lits.into()
}

impl<'a> Translator<'a> {
    pub(super) fn new(
        names: &'a Names,
        next_id: u64,
        uses_only_rup: bool,
        emit: &'a mut dyn FnMut(&[u8]),
    ) -> Self {
        let (ids, clauses, watches, units) = Default::default();
        Translator {
            names,
            emit,
            text: Text::default(),
            next_id,
            uses_only_rup,
            ids,
            clauses,
            watches,
            deletions: 0,
            units,
            is_refuted: false,
        }
    }

    /// Takes note of a clause that is in the proof already.
    pub(super) fn keep(&mut self, id: u64, lits: &[Lit]) {
        let lits = sorted(lits);
        self.ids.entry(lits.clone()).or_default().push(id);
        self.clauses.insert(id, lits);
        let mut unwatched = vec![(id, None)];
        while let Some((id, falsified)) = unwatched.pop() {
            let Some(unit) = self.watch(id, falsified) else { continue };
            self.units.insert(unit);
            self.write("rup", &[unit]).put(";\n");
            unwatched.extend(self.watches.remove(&!unit).into_iter().flatten().map(|id| (id, Some(!unit))));
        }
    }

    /// Watches literals that are not false: two, or one in place of `falsified`. Gives the literal
    /// that the clause newly forces, if any.
    fn watch(&mut self, id: u64, falsified: Option<Lit>) -> Option<Lit> {
        let lits =
            self.clauses.get_mut(&id).filter(|lits| !lits.iter().any(|lit| self.units.contains(lit)))?;
        let watched: Vec<Lit> =
            lits.iter().take(2).copied().filter(|&lit| falsified.is_some_and(|gone| lit != gone)).collect();
        lits.sort_by_key(|&lit| self.units.contains(&!lit));
        match lits.iter().take_while(|&&lit| !self.units.contains(&!lit)).take(2).count() {
            0 => {
                self.is_refuted = true;
                None
            }
            1 => Some(lits[0]),
            _ => {
                lits[..2]
                    .iter()
                    .filter(|lit| !watched.contains(lit))
                    .for_each(|&lit| self.watches.entry(lit).or_default().push(id));
                None
            }
        }
    }

    fn literal(&mut self, lit: Lit) -> &mut Text {
        match lit.var().index() < self.names.len() {
            true => self.text.literal(lit, self.names),
            false => self.text.put(if lit.is_negated() { "~_e" } else { "_e" }).number(lit.var().0.into()),
        }
    }

    fn write(&mut self, rule: &str, lits: &[Lit]) -> &mut Text {
        self.next_id += 1;
        self.text.put(rule);
        for &lit in lits {
            self.text.put(" 1 ");
            self.literal(lit);
        }
        self.text.put(" >= 1")
    }

    pub(super) fn step(&mut self, step: Step, given: &[Lit]) {
        let lits = sorted(given);
        if self.is_refuted || lits.windows(2).any(|pair| pair[0] == !pair[1]) {
            return;
        }
        match (step, given.first()) {
            (Step::Add, None) => {}
            (Step::Add, Some(&pivot)) => {
                if self.uses_only_rup {
                    self.write("rup", &lits).put(";\n");
                } else {
                    self.write("red", &lits).put(" : ");
                    self.literal(pivot.var().lit()).put(if pivot.is_negated() { " 0;\n" } else { " 1;\n" });
                }
                self.keep(self.next_id - 1, &lits);
            }
            (Step::Delete, _) => self.delete(lits),
        }
        if self.text.len() > PIECE {
            (self.emit)(self.text.as_bytes());
            self.text.clear();
        }
    }

    /// As in DRAT checkers, deleting a clause that is not there does nothing.
    fn delete(&mut self, lits: Box<[Lit]>) {
        let Some(mut ids) = self.ids.remove(&lits) else { return };
        if let Some(id) = ids.pop() {
            self.clauses.remove(&id);
            self.text.put("del id ").number(id).put(";\n");
        }
        self.ids.extend((!ids.is_empty()).then_some((lits, ids)));
        self.deletions += 1;
        if self.deletions > self.clauses.len() + self.watches.len() {
            self.watches.values_mut().for_each(|ids| ids.retain(|id| self.clauses.contains_key(id)));
            self.deletions = 0;
        }
    }

    pub(super) fn is_refuted(&self) -> bool {
        self.is_refuted
    }

    pub(super) fn conclude(mut self) {
        self.text.put("rup >= 1;\noutput NONE;\nconclusion UNSAT : -1;\nend pseudo-Boolean proof;\n");
        (self.emit)(self.text.as_bytes());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pb::Formula;
    use crate::sat::from_dimacs;
    use crate::{Conclusion, Problem, verify};

    /// The proof deletes the reason of unit 2 and then relies on the unit, and defines variable 5 by RAT.
    #[test]
    fn deleted_reasons_and_rat_lemmas_translate() {
        let formula = Formula::parse(
            b"p cnf 4 6\n1 0\n-1 2 0\n-2 3 4 0\n-2 3 -4 0\n-2 -3 4 0\n-2 -3 -4 0\n",
            "f.cnf",
            None,
        )
        .unwrap();
        let mut proof = b"pseudo-Boolean proof version 3.0\n".to_vec();
        let mut emit = |bytes: &[u8]| proof.extend_from_slice(bytes);
        let mut translator = Translator::new(&formula.names, 7, false, &mut emit);
        (1..).zip(&formula.constraints).for_each(|(id, clause)| translator.keep(id, clause.lits()));
        for (step, numbers) in [
            (Step::Delete, &[-1, 2][..]),
            (Step::Add, &[5, -3]),
            (Step::Add, &[-5, 3]),
            (Step::Add, &[5]),
            (Step::Add, &[]),
        ] {
            translator
                .step(step, &numbers.iter().filter_map(|&number| from_dimacs(number)).collect::<Vec<_>>());
        }
        translator.conclude();
        assert_eq!(
            verify(Problem::Formula(&formula), &proof[..]).unwrap().conclusion,
            Conclusion::Unsatisfiable
        );
    }
}
