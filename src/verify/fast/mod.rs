//! A shortcut to the conflicts of clique proofs.
//!
//! It keeps an assignment of the vertex variables with a frame for each open subproof. Non-edges
//! are propagated from the adjacency, and every other constraint once, when it is added. A check
//! then looks at the weight bound and at the latest constraints, and at nothing else, so the
//! thousands of cached lemmas of a long proof cost nothing here.
//!
//! Every assignment made here follows by unit propagation from live constraints, so a conflict is
//! a true one. The top-level frame is rebuilt if a constraint that it rests on is deleted.

mod patience;
mod possible;

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::constraints::{Body, Handle, Store, WeightSum, Weights};
use crate::graph::{Graph, Vertex};
use crate::pb::{Constraint, Lit};
use patience::Patience;
use possible::Possible;

/// How many of the latest top-level constraints a check looks at, at the most.
const WINDOW: usize = 4096;

/// A look at more than this many is left out while such looks seldom find a conflict.
const SHORT_LOOK: usize = 16;

struct Frame {
    chosen: usize,
    recent: usize,
    conflict: bool,
}

pub(super) struct FastPath<'g> {
    graph: Cow<'g, Graph>,
    weights: Rc<Weights>,
    possible: Possible,
    is_chosen: Vec<bool>,
    chosen: Vec<Vertex>,
    conflict: bool,
    frames: Vec<Frame>,
    /// Constraints that may propagate later on, oldest first. Top-level ones may have been deleted.
    recent: Vec<Handle>,
    patience: Patience,
    /// For each `u`, the `v` of the strengthening clauses `u or not v`.
    dominated: FxHashMap<Vertex, Vec<Vertex>>,
    bound: Option<Handle>,
    /// Set only while no frame is open.
    stale: bool,
    forced: Vec<Lit>,
    /// All zero between calls.
    coefficients: Vec<i64>,
}

impl<'g> FastPath<'g> {
    pub(super) fn new(graph: Cow<'g, Graph>, weights: Rc<Weights>) -> Self {
        FastPath {
            possible: Possible::all(&graph, &weights),
            is_chosen: vec![false; graph.vertex_count()],
            coefficients: vec![0; graph.vertex_count()],
            graph,
            weights,
            chosen: Vec::new(),
            conflict: false,
            frames: Vec::new(),
            recent: Vec::new(),
            patience: Patience::default(),
            dominated: FxHashMap::default(),
            bound: None,
            stale: false,
            forced: Vec::new(),
        }
    }

    pub(super) fn weights(&self) -> &Rc<Weights> {
        &self.weights
    }

    pub(super) fn set_bound(&mut self, handle: Handle) {
        self.bound = Some(handle);
    }

    pub(super) fn invalidate(&mut self) {
        debug_assert!(self.frames.is_empty());
        self.stale = true;
    }

    /// The value of a literal inside an open frame.
    #[inline(always)]
    pub(super) fn value(&self, lit: Lit) -> Option<bool> {
        debug_assert!(!self.stale);
        let v = Vertex(lit.var().0);
        match *self.is_chosen.get(v.index())? {
            true => Some(!lit.is_negated()),
            false => (!self.possible.contains(v)).then_some(lit.is_negated()),
        }
    }

    pub(super) fn in_conflict(&self) -> bool {
        self.conflict
    }

    #[inline]
    pub(super) fn open(&mut self, store: &mut Store) {
        if self.stale {
            self.rebuild(store);
        }
        self.frames.push(Frame {
            chosen: self.chosen.len(),
            recent: self.recent.len(),
            conflict: self.conflict,
        });
        self.possible.open();
    }

    #[inline]
    pub(super) fn close(&mut self) {
        let frame = self.frames.pop().expect("a frame is open");
        self.chosen.drain(frame.chosen..).for_each(|v| self.is_chosen[v.index()] = false);
        self.recent.truncate(frame.recent);
        self.conflict = frame.conflict;
        self.possible.close();
    }

    #[cold]
    fn rebuild(&mut self, store: &mut Store) {
        self.possible = Possible::all(&self.graph, &self.weights);
        self.chosen.drain(..).for_each(|v| self.is_chosen[v.index()] = false);
        self.recent.clear();
        self.dominated.clear();
        (self.conflict, self.stale) = (false, false);
        for handle in store.iter().map(|(handle, _)| handle).collect::<Vec<_>>() {
            self.add(handle, store);
        }
    }

    #[inline]
    pub(super) fn add(&mut self, handle: Handle, store: &mut Store) {
        if self.stale {
            return;
        }
        let top_level = self.frames.is_empty();
        let entry = store.at_mut(handle.slot);
        match &entry.body {
            Body::Sum(sum) => self.conflict = self.conflict || !top_level && self.violates(sum),
            Body::Plain(constraint) => {
                let mut relied_on = self.propagate(constraint);
                if top_level && entry.strengthens {
                    relied_on |= self.note_domination(constraint);
                }
                let spent = constraint.lits().len() <= 1;
                entry.relied_on = top_level && relied_on;
                if spent {
                    return;
                }
            }
        }
        if top_level && self.recent.len() >= WINDOW {
            self.recent.drain(..WINDOW / 2);
        }
        self.recent.push(handle);
    }

    fn note_domination(&mut self, constraint: &Constraint) -> bool {
        let (&[a, b], Some(1)) = (constraint.lits(), constraint.cardinality_degree()) else { return false };
        let (u, v) = if b.is_negated() { (a, b) } else { (b, a) };
        let fits = !u.is_negated() && v.is_negated() && b.var().index() < self.is_chosen.len();
        if fits {
            self.dominated.entry(Vertex(u.var().0)).or_default().push(Vertex(v.var().0));
        }
        fits
    }

    /// Assigns what `constraint` forces. Returns whether it forced anything or was violated.
    #[inline]
    fn propagate(&mut self, constraint: &Constraint) -> bool {
        if self.conflict {
            return false;
        }
        if let (&[only], Some(1)) = (constraint.lits(), constraint.cardinality_degree()) {
            let changes = self.value(only) != Some(true);
            self.assign(only);
            return changes;
        }
        let mut forced = std::mem::take(&mut self.forced);
        self.conflict = !constraint.propagate(|lit| self.value(lit), &mut forced);
        let changes = self.conflict || !forced.is_empty();
        forced.drain(..).for_each(|lit| self.assign(lit));
        self.forced = forced;
        changes
    }

    #[inline]
    fn assign(&mut self, lit: Lit) {
        let v = Vertex(lit.var().0);
        match self.value(lit) {
            Some(value) => self.conflict |= !value,
            None if v.index() >= self.is_chosen.len() => {}
            None if lit.is_negated() => self.exclude(v),
            None => {
                self.is_chosen[v.index()] = true;
                self.chosen.push(v);
                self.possible.choose(v, &self.graph, &self.weights);
            }
        }
    }

    /// Makes an open vertex false, and with it those that it dominates.
    #[inline]
    fn exclude(&mut self, first: Vertex) {
        self.possible.exclude(first, &self.weights);
        let (mut next, mut waiting) = (Some(first).filter(|_| !self.dominated.is_empty()), Vec::new());
        while let Some(u) = next {
            for &v in self.dominated.get(&u).into_iter().flatten() {
                if self.is_chosen[v.index()] {
                    self.conflict = true;
                } else if self.possible.contains(v) {
                    self.possible.exclude(v, &self.weights);
                    waiting.push(v);
                }
            }
            next = waiting.pop();
        }
    }

    /// Whether `sum` fails however the open vertices are set. Its magnitude rules out overflow.
    #[inline]
    pub(super) fn violates_with(&self, sum: &WeightSum, coefficients: &mut [i64]) -> bool {
        if sum.terms.iter().any(|term| term.0.index() >= coefficients.len()) {
            return false;
        }
        sum.terms.iter().for_each(|&(var, coefficient)| coefficients[var.index()] += coefficient);
        let mut best = sum.times * self.possible.weight(&self.weights);
        for &(var, _) in &sum.terms {
            let counted = sum.times * self.weights.of[var.index()];
            let whole = counted + std::mem::take(&mut coefficients[var.index()]);
            let gain = if self.is_chosen[var.index()] { whole } else { whole.max(0) };
            best += (gain - counted) * i64::from(self.possible.contains(Vertex(var.0)));
        }
        best < sum.degree
    }

    #[inline]
    fn violates(&mut self, sum: &WeightSum) -> bool {
        let mut coefficients = std::mem::take(&mut self.coefficients);
        let violated = self.violates_with(sum, &mut coefficients);
        self.coefficients = coefficients;
        violated
    }

    /// Whether a quick look finds a conflict under `assumptions`.
    #[inline]
    pub(super) fn refutes(&mut self, assumptions: &[Constraint], store: &mut Store) -> bool {
        if self.conflict && !self.stale {
            return true;
        }
        let own = self.frames.last().map_or(0, |frame| frame.recent);
        let is_long = self.frames.is_empty() && self.recent.len() > SHORT_LOOK;
        if is_long && !self.patience.allows_look() {
            return false;
        }
        if self.frames.is_empty() {
            self.recent.retain(|&handle| store.get(handle).is_some());
        }
        self.open(store);
        assumptions.iter().for_each(|assumption| _ = self.propagate(assumption));
        self.check_sum(self.bound, store);
        for at in own..self.recent.len() {
            if self.conflict {
                break;
            }
            if let Some(Body::Plain(constraint)) = store.get(self.recent[at]).map(|entry| &entry.body) {
                self.propagate(constraint);
            }
        }
        self.check_sum(self.recent.last().copied(), store);
        self.check_sum(self.bound, store);
        let conflict = self.conflict;
        self.close();
        if is_long {
            self.patience.note(conflict);
        }
        conflict
    }

    #[inline]
    fn check_sum(&mut self, handle: Option<Handle>, store: &Store) {
        if !self.conflict
            && let Some(Body::Sum(sum)) = handle.and_then(|handle| store.get(handle)).map(|entry| &entry.body)
        {
            self.conflict = self.violates(sum);
        }
    }

    /// The chosen vertices, if every other vertex is false and nothing is violated.
    pub(super) fn complete_clique(&self) -> Option<&[Vertex]> {
        let is_decided = |v: Vertex| self.is_chosen[v.index()] || !self.possible.contains(v);
        let complete = match self.chosen.first() {
            Some(&first) => self.graph.neighbours(first).all(is_decided),
            None => self.graph.vertices().all(is_decided),
        };
        (complete && !self.conflict).then_some(&self.chosen)
    }
}
