//! Clauses, with two watched literals and a blocker (Chaff, MiniSat).

use super::{Key, Trail};
use crate::pb::Lit;

/// A clause is a header, twice its length plus one if deleted, and then its literals.
#[derive(Default)]
pub(super) struct Clauses {
    arena: Vec<Lit>,
    watches: Vec<Vec<Watch>>,
}

#[derive(Clone, Copy)]
struct Watch {
    /// A literal of the clause. While it is true, the clause need not be looked at.
    blocker: Lit,
    clause: u32,
}

impl Clauses {
    pub(super) fn push(&mut self, lits: &[Lit]) -> u32 {
        let clause = u32::try_from(self.arena.len()).expect("the live clauses take less than 16 GB");
        self.arena.push(Lit(lits.len() as u32 * 2));
        self.arena.extend_from_slice(lits);
        let needed = lits.last().map_or(0, |lit| (lit.index() | 1) + 1);
        self.watches.resize_with(self.watches.len().max(needed), Vec::new);
        clause
    }

    pub(super) fn lits(&self, clause: u32) -> &[Lit] {
        let start = clause as usize + 1;
        &self.arena[start..start + self.arena[start - 1].index() / 2]
    }

    pub(super) fn delete(&mut self, clause: u32) {
        self.arena[clause as usize].0 |= 1;
    }

    pub(super) fn is_deleted(&self, clause: u32) -> bool {
        self.arena[clause as usize].0 & 1 != 0
    }

    /// Watches two literals that are not false. If there are not two, it watches nothing, and
    /// gives the one that there may be.
    pub(super) fn watch(&mut self, clause: u32, trail: &Trail) -> Result<(), Option<Lit>> {
        let length = self.lits(clause).len();
        let lits = &mut self.arena[clause as usize + 1..][..length];
        for place in 0..2 {
            match (place..length).find(|&at| !trail.assignment.is_false(lits[at])) {
                Some(at) => lits.swap(place, at),
                None => return Err((place == 1).then(|| lits[0])),
            }
        }
        self.watches[lits[0].index()].push(Watch { blocker: lits[1], clause });
        self.watches[lits[1].index()].push(Watch { blocker: lits[0], clause });
        Ok(())
    }

    /// Visits the clauses that watch `falsified`, and stops at one that is violated.
    pub(super) fn propagate(&mut self, falsified: Lit, trail: &mut Trail) -> Result<(), Key> {
        let Some(mut watches) = self.watches.get_mut(falsified.index()).map(std::mem::take) else {
            return Ok(());
        };
        let (mut kept, mut next, mut outcome) = (0, 0, Ok(()));
        while next < watches.len() && outcome.is_ok() {
            let mut watch = watches[next];
            next += 1;
            if trail.assignment.value(watch.blocker) != Some(true) {
                let header = self.arena[watch.clause as usize].index();
                if header & 1 != 0 {
                    continue;
                }
                let lits = &mut self.arena[watch.clause as usize + 1..][..header / 2];
                let other = Lit(lits[0].0 ^ lits[1].0 ^ falsified.0);
                watch.blocker = other;
                if trail.assignment.value(other) != Some(true) {
                    if let Some(at) = (2..lits.len()).find(|&at| !trail.assignment.is_false(lits[at])) {
                        (lits[0], lits[1], lits[at]) = (other, lits[at], falsified);
                        self.watches[lits[1].index()].push(watch);
                        continue;
                    }
                    outcome = trail.assign(other, Key::Clause(watch.clause));
                }
            }
            watches[kept] = watch;
            kept += 1;
        }
        watches.drain(kept..next);
        self.watches[falsified.index()] = watches;
        outcome
    }
}
