//! Constraints other than clauses. Each watches enough literals to keep its slack at or above its
//! largest coefficient (Devriendt, "Watched propagation of 0-1 integer linear constraints").
//!
//! A constraint whose watch is falsified is only queued. It is inspected once the clauses are done,
//! so that a long constraint is scanned once for many assignments.

use super::{Key, Trail};
use crate::pb::{Constraint, Int, Lit};

#[derive(Default)]
pub(super) struct Weighted {
    constraints: Vec<Watched>,
    /// By literal: the constraint, and the place of the term in it.
    watches: Vec<Vec<(u32, u32)>>,
    queue: Vec<u32>,
}

struct Watched {
    /// By falling coefficient. Empty once the constraint is deleted.
    terms: Vec<Term>,
    degree: Int,
    queued: bool,
    deleted: bool,
}

struct Term {
    lit: Lit,
    coefficient: Int,
    watched: bool,
    /// In the literal's watch list, which drops a term only when it next comes across it.
    listed: bool,
}

impl Weighted {
    pub(super) fn push(&mut self, constraint: &Constraint) -> u32 {
        let term = |(lit, coefficient): (Lit, &Int)| Term {
            lit,
            coefficient: coefficient.clone(),
            watched: false,
            listed: false,
        };
        let mut terms: Vec<Term> = constraint.terms().map(term).collect();
        terms.sort_by(|a, b| b.coefficient.cmp(&a.coefficient));
        let needed = constraint.lits().last().map_or(0, |lit| (lit.index() | 1) + 1);
        self.watches.resize_with(self.watches.len().max(needed), Vec::new);
        self.constraints.push(Watched {
            terms,
            degree: constraint.degree().clone(),
            queued: false,
            deleted: false,
        });
        self.constraints.len() as u32 - 1
    }

    pub(super) fn lits(&self, index: u32) -> impl Iterator<Item = Lit> {
        self.constraints[index as usize].terms.iter().map(|term| term.lit)
    }

    pub(super) fn delete(&mut self, index: u32) {
        self.constraints[index as usize] =
            Watched { terms: Vec::new(), degree: Int::ZERO, queued: false, deleted: true };
    }

    pub(super) fn is_deleted(&self, index: u32) -> bool {
        self.constraints[index as usize].deleted
    }

    /// Queues the constraints that watch `falsified`.
    #[inline]
    pub(super) fn notify(&mut self, falsified: Lit) {
        let Some(watches) = self.watches.get_mut(falsified.index()) else { return };
        watches.retain(|&(index, at)| {
            let constraint = &mut self.constraints[index as usize];
            let Some(term) = constraint.terms.get_mut(at as usize) else { return false };
            term.listed = term.watched;
            if term.watched && !std::mem::replace(&mut constraint.queued, true) {
                self.queue.push(index);
            }
            term.watched
        });
    }

    pub(super) fn next_queued(&mut self) -> Option<u32> {
        let index = self.queue.pop()?;
        self.constraints[index as usize].queued = false;
        Some(index)
    }

    /// Moves the watches off false literals, if enough others are left. Otherwise it watches every
    /// literal that is not false, keeps the false watches for when they are open again, and gives
    /// the slack.
    pub(super) fn watch(&mut self, index: u32, trail: &Trail) -> Result<(), Int> {
        let Watched { terms, degree, .. } = &mut self.constraints[index as usize];
        let largest = terms.first().map_or(Int::ZERO, |term| term.coefficient.clone());
        let mut slack = -&*degree;
        for term in terms.iter().filter(|term| term.watched && !trail.assignment.is_false(term.lit)) {
            slack += &term.coefficient;
        }
        for (at, term) in terms.iter_mut().enumerate() {
            if slack >= largest {
                break;
            }
            if !term.watched && !trail.assignment.is_false(term.lit) {
                slack += &term.coefficient;
                term.watched = true;
                if !std::mem::replace(&mut term.listed, true) {
                    self.watches[term.lit.index()].push((index, at as u32));
                }
            }
        }
        if slack < largest {
            return Err(slack);
        }
        terms.iter_mut().for_each(|term| term.watched &= !trail.assignment.is_false(term.lit));
        Ok(())
    }

    /// Assigns the open literals whose coefficient is above `slack`.
    pub(super) fn force(&self, index: u32, slack: &Int, trail: &mut Trail) -> Result<(), Key> {
        if slack.is_negative() {
            return Err(Key::Weighted(index));
        }
        for term in self.constraints[index as usize].terms.iter().take_while(|term| term.coefficient > *slack)
        {
            if trail.assignment.value(term.lit).is_none() {
                trail.assign(term.lit, Key::Weighted(index))?;
            }
        }
        Ok(())
    }
}
