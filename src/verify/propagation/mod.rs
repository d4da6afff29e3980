//! Complete unit propagation over a changing set of constraints.
//!
//! What the constraints force by themselves stays on the trail between checks. Each constraint
//! that is tight when it arrives opens a level, and every level ends at a fixpoint. Deleting the
//! reason of a literal undoes that literal's level and all later ones; the constraints that were
//! tight on those levels then arrive again. So the trail never rests on a deleted constraint.

mod assignment;
mod clauses;
mod weighted;

pub(super) use assignment::Assignment;

use std::collections::VecDeque;

use super::constraints::{Entry, Handle, Index, NonEdges, Pair, variable};
use crate::pb::{Constraint, Lit};
use clauses::Clauses;
use weighted::Weighted;

/// A constraint inside the propagator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Key {
    Clause(u32),
    Weighted(u32),
    /// An assumption, which never stays on the trail, or a non-edge.
    Other,
}

#[derive(Default)]
struct Trail {
    assignment: Assignment,
    /// By variable: its place on the trail, and the constraint that forced it.
    origins: Vec<(u32, Key)>,
}

impl Trail {
    #[inline]
    fn assign(&mut self, lit: Lit, reason: Key) -> Result<(), Key> {
        if let Some(value) = self.assignment.value(lit) {
            return if value { Ok(()) } else { Err(reason) };
        }
        if self.origins.len() <= lit.var().index() {
            self.origins.resize(lit.var().index() + 1, (0, Key::Other));
        }
        self.origins[lit.var().index()] = (self.len() as u32, reason);
        self.assignment.assign(lit);
        Ok(())
    }

    #[inline]
    fn len(&self) -> usize {
        self.assignment.trail().len()
    }
}

/// A constraint that was tight when it arrived, and the length of the trail at that moment.
struct Level {
    opened_by: Key,
    start: usize,
}

#[derive(Default)]
pub(super) struct Propagator {
    trail: Trail,
    /// How much of the trail has been propagated.
    head: usize,
    levels: Vec<Level>,
    /// The constraint that the last level violates.
    conflict: Option<Key>,
    clauses: Clauses,
    weighted: Weighted,
    arrivals: VecDeque<Key>,
    by_slot: Vec<Option<Key>>,
}

impl Index for Propagator {
    fn insert(&mut self, handle: Handle, entry: &Entry) {
        let constraint = entry.body.constraint();
        if constraint.is_trivial() {
            return;
        }
        let key = match constraint.is_clause() {
            true => Key::Clause(self.clauses.push(constraint.lits())),
            false => Key::Weighted(self.weighted.push(constraint)),
        };
        self.by_slot.resize(self.by_slot.len().max(handle.slot as usize + 1), None);
        self.by_slot[handle.slot as usize] = Some(key);
        self.arrivals.push_back(key);
    }
}

impl Propagator {
    pub(super) fn remove(&mut self, handle: Handle) {
        let Some(key) = self.by_slot.get_mut(handle.slot as usize).and_then(Option::take) else { return };
        let forced_at = |lit: Lit| {
            let is_true = self.trail.assignment.value(lit) == Some(true);
            is_true
                .then(|| self.trail.origins[lit.var().index()])
                .filter(|origin| origin.1 == key)
                .map(|origin| origin.0)
        };
        let first_forced = match key {
            Key::Clause(clause) => self.clauses.lits(clause).iter().copied().find_map(forced_at),
            Key::Weighted(index) => self.weighted.lits(index).filter_map(forced_at).min(),
            Key::Other => None,
        };
        match key {
            Key::Clause(clause) => self.clauses.delete(clause),
            Key::Weighted(index) => self.weighted.delete(index),
            Key::Other => {}
        }
        if let Some(at) = first_forced {
            self.undo_from(self.levels.partition_point(|level| level.start <= at as usize) - 1);
        } else if self.conflict == Some(key) {
            self.undo_from(self.levels.len() - 1);
        }
    }

    /// A non-edge can only have forced a literal, or been violated, after one of its ends became true.
    pub(super) fn remove_non_edge(&mut self, (u, v): Pair) {
        let chosen = [u, v]
            .map(variable)
            .into_iter()
            .filter(|var| self.trail.assignment.value(var.lit()) == Some(true));
        if let Some(at) = chosen.map(|var| self.trail.origins[var.index()].0).min() {
            self.undo_from(self.levels.partition_point(|level| level.start <= at as usize) - 1);
        }
    }

    fn undo_from(&mut self, level: usize) {
        self.backtrack(self.levels[level].start);
        self.conflict = None;
        for undone in self.levels.drain(level..).rev() {
            self.arrivals.push_front(undone.opened_by);
        }
    }

    fn backtrack(&mut self, length: usize) {
        self.trail.assignment.truncate(length);
        self.head = length;
        while self.weighted.next_queued().is_some() {}
    }

    /// Reads the assignment that propagation reaches under `assumptions`, unless it is a conflict.
    pub(super) fn propagated<T>(
        &mut self,
        assumptions: &[Constraint],
        non_edges: Option<&NonEdges>,
        read: impl FnOnce(&Assignment) -> T,
    ) -> Option<T> {
        while self.conflict.is_none()
            && let Some(key) = self.arrivals.pop_front()
        {
            self.conflict = self.admit(key).and_then(|()| self.propagate(non_edges)).err();
        }
        if self.conflict.is_some() {
            return None;
        }
        let base = self.trail.len();
        let outcome = self.assume(assumptions, non_edges).ok().map(|()| read(&self.trail.assignment));
        self.backtrack(base);
        outcome
    }

    fn admit(&mut self, key: Key) -> Result<(), Key> {
        let level = Level { opened_by: key, start: self.trail.len() };
        match key {
            Key::Clause(clause) if !self.clauses.is_deleted(clause) => {
                let Err(only) = self.clauses.watch(clause, &self.trail) else { return Ok(()) };
                self.levels.push(level);
                self.trail.assign(only.ok_or(key)?, key)
            }
            Key::Weighted(index) if !self.weighted.is_deleted(index) => {
                let Err(slack) = self.weighted.watch(index, &self.trail) else { return Ok(()) };
                self.levels.push(level);
                self.weighted.force(index, &slack, &mut self.trail)
            }
            _ => Ok(()),
        }
    }

    /// Assumptions are few and short-lived, so they are scanned, not watched.
    fn assume(&mut self, assumptions: &[Constraint], non_edges: Option<&NonEdges>) -> Result<(), Key> {
        let mut forced = Vec::new();
        loop {
            let before = self.trail.len();
            for assumption in assumptions {
                if !assumption.propagate(|lit| self.trail.assignment.value(lit), &mut forced) {
                    return Err(Key::Other);
                }
                forced.drain(..).try_for_each(|lit| self.trail.assign(lit, Key::Other))?;
            }
            if self.trail.len() == before {
                return Ok(());
            }
            self.propagate(non_edges)?;
        }
    }

    fn propagate(&mut self, non_edges: Option<&NonEdges>) -> Result<(), Key> {
        loop {
            while let Some(&lit) = self.trail.assignment.trail().get(self.head) {
                self.head += 1;
                if let Some(non_edges) = non_edges.filter(|_| !lit.is_negated())
                    && let Some(v) = non_edges.vertex(lit.var())
                {
                    non_edges
                        .partners(v)
                        .try_for_each(|u| self.trail.assign(!variable(u).lit(), Key::Other))?;
                }
                self.clauses.propagate(!lit, &mut self.trail)?;
                self.weighted.notify(!lit);
            }
            let Some(index) = self.weighted.next_queued() else { return Ok(()) };
            if let Err(slack) = self.weighted.watch(index, &self.trail) {
                self.weighted.force(index, &slack, &mut self.trail)?;
            }
        }
    }
}
