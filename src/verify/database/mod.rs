//! The live constraints, core and derived, and the questions that rules ask of them.
//!
//! Constraints are deleted one at a time only at the top level of a proof. Inside a subproof they
//! are only added, and all go when it closes.

mod facts;
mod index;
mod labels;
mod load;

use std::borrow::Cow;

use smallvec::SmallVec;

use super::constraints::{Body, Entry, Handle, Index, NonEdges, Pair, Store, non_edge_clause};
use super::fast::FastPath;
use super::propagation::{Assignment, Propagator};
use crate::error::excerpt;
use crate::pb::{Checked, Constraint, Int, Lit, Var, refuse};
use facts::Facts;
use index::{Contents, Lazy, Occurrences};
use labels::Labels;

/// A live constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Place {
    Stored(Handle),
    NonEdge(Pair),
}

/// The constraints that a subproof may use.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Usable {
    /// Whatever may be used where it is opened.
    #[default]
    Inherited,
    /// The core alone. What the subproof adds counts as core.
    CoreOnly,
}

/// An open subproof. It cannot be copied, and closing it is the only way to end its restriction.
#[must_use]
pub(super) struct Mark {
    pub(super) first_id: u64,
    was_core_only: bool,
}

/// An index over all the constraints, and the same over the core.
#[derive(Default)]
struct Both<T> {
    all: Lazy<T>,
    core: Lazy<T>,
}

impl<T: Index> Both<T> {
    fn get(&mut self, store: &Store, core_only: bool) -> &mut T {
        if core_only { self.core.get(store, true) } else { self.all.get(store, false) }
    }
}

pub(super) struct Database<'a> {
    pub(super) store: Store,
    pub(super) non_edges: Option<NonEdges<'a>>,
    /// Whether an open subproof is [`Usable::CoreOnly`]. Only `open` and `close` change it.
    core_only: bool,
    /// Whether the special cases that only save time may be used.
    pub(super) has_shortcuts: bool,
    /// Kept from the first record on.
    facts: Option<Facts>,
    fast: Option<FastPath<'a>>,
    /// Ids up to this are the non-edges of a formula that the fast path has taken as its graph.
    stored_non_edges: u64,
    derived: usize,
    labels: Labels,
    propagators: Both<Propagator>,
    occurrences: Both<Occurrences>,
    contents: Lazy<Contents>,
}

impl<'a> Database<'a> {
    pub(super) fn empty() -> Self {
        Database {
            store: Store::starting_at(1),
            non_edges: None,
            core_only: false,
            has_shortcuts: false,
            facts: None,
            fast: None,
            stored_non_edges: 0,
            derived: 0,
            labels: Labels::default(),
            propagators: Both::default(),
            occurrences: Both::default(),
            contents: Lazy::default(),
        }
    }

    /// Leaves an empty database in its place.
    pub(super) fn take(&mut self) -> Self {
        std::mem::replace(self, Database { has_shortcuts: self.has_shortcuts, ..Database::empty() })
    }

    #[inline]
    pub(super) fn is_core_only(&self) -> bool {
        self.core_only
    }

    /// What the live constraints say outright about the first `vertices` variables.
    pub(super) fn facts(&mut self, vertices: usize) -> &Facts {
        self.facts.get_or_insert_with(|| {
            let mut facts = Facts::none(vertices);
            for (_, entry) in self.store.iter() {
                facts.count(&entry.body, 1);
            }
            facts
        })
    }

    #[inline]
    pub(super) fn add(&mut self, body: Body, core: bool) -> Handle {
        let handle = self.store.insert(body, core || self.core_only, false);
        self.announce(handle)
    }

    /// Adds what redundance or dominance has derived.
    pub(super) fn add_strengthening(&mut self, constraint: Constraint, core: bool) -> Handle {
        let handle = self.store.insert(Body::Plain(constraint), core || self.core_only, false);
        self.store.at_mut(handle.slot).strengthens = true;
        self.announce(handle)
    }

    /// Adds, to the core, a bound on the objective or on the weight of a clique.
    pub(super) fn add_weight_bound(&mut self, body: Body) -> Handle {
        let handle = self.add(body, true);
        if let Some(fast) = &mut self.fast {
            fast.set_bound(handle);
        }
        handle
    }

    /// Adds a premise that takes no id, to a subproof in which nothing further is derived.
    pub(super) fn add_hidden(&mut self, constraint: Constraint) -> Handle {
        let handle = self.store.insert(Body::Plain(constraint), self.core_only, true);
        self.announce(handle)
    }

    #[inline]
    fn announce(&mut self, handle: Handle) -> Handle {
        self.propagators.all.added(handle);
        self.occurrences.all.added(handle);
        self.contents.added(handle);
        if let Some(facts) = &mut self.facts {
            facts.count(&self.store.at(handle.slot).body, 1);
        }
        if self.store.at(handle.slot).core {
            self.propagators.core.added(handle);
            self.occurrences.core.added(handle);
        } else {
            self.derived += 1;
        }
        if let Some(fast) = self.fast.as_mut().filter(|_| !self.core_only) {
            fast.add(handle, &mut self.store);
        }
        handle
    }

    pub(super) fn delete(&mut self, place: Place) {
        match place {
            Place::Stored(handle) => {
                if handle.id <= self.stored_non_edges {
                    (self.fast, self.stored_non_edges) = (None, 0);
                }
                self.remove(handle);
            }
            Place::NonEdge(pair) => {
                if let Some(non_edges) = &mut self.non_edges {
                    non_edges.delete(pair);
                }
                self.fast = None;
                for propagators in [&mut self.propagators.all, &mut self.propagators.core] {
                    if let Some(propagator) = propagators.removed(self.store.len()) {
                        propagator.remove_non_edge(pair);
                    }
                }
            }
        }
    }

    #[inline]
    fn remove(&mut self, handle: Handle) {
        let entry = self.store.remove(handle);
        let live = self.store.len();
        if let Some(facts) = &mut self.facts {
            facts.count(&entry.body, -1);
        }
        if let Some(propagator) = self.propagators.all.removed(live) {
            propagator.remove(handle);
        }
        self.occurrences.all.removed(live);
        self.contents.removed(live);
        if entry.core {
            if let Some(propagator) = self.propagators.core.removed(live) {
                propagator.remove(handle);
            }
            self.occurrences.core.removed(live);
        } else {
            self.derived -= 1;
        }
        if entry.relied_on
            && let Some(fast) = &mut self.fast
        {
            fast.invalidate();
        }
    }

    pub(super) fn move_to_core(&mut self, handle: Handle) {
        if !std::mem::replace(&mut self.store.at_mut(handle.slot).core, true) {
            self.derived -= 1;
            self.propagators.core.added(handle);
            self.occurrences.core.added(handle);
        }
    }

    pub(super) fn move_all_to_core(&mut self) {
        let derived = self.store.iter().rev().filter(|(_, entry)| !entry.core).take(self.derived);
        for handle in derived.map(|(handle, _)| handle).collect::<Vec<_>>().into_iter().rev() {
            self.move_to_core(handle);
        }
    }

    #[inline]
    pub(super) fn open(&mut self, usable: Usable) -> Mark {
        let was_core_only = self.core_only;
        self.core_only |= usable == Usable::CoreOnly;
        if let Some(fast) = self.fast.as_mut().filter(|_| !self.core_only) {
            fast.open(&mut self.store);
        }
        Mark { first_id: self.store.next_id(), was_core_only }
    }

    /// Deletes everything added since `mark`, which is the latest open one.
    #[inline]
    pub(super) fn close(&mut self, mark: Mark) {
        while let Some(newest) = self.store.newest().filter(|newest| newest.id >= mark.first_id) {
            self.remove(newest);
        }
        if let Some(fast) = self.fast.as_mut().filter(|_| !self.core_only) {
            fast.close();
        }
        self.core_only = mark.was_core_only;
    }

    /// Whether unit propagation on the core and `assumption` reaches a conflict.
    pub(super) fn core_refutes(&mut self, assumption: &Constraint) -> bool {
        let mark = self.open(Usable::CoreOnly);
        let is_refuted = self.refutes(std::slice::from_ref(assumption));
        self.close(mark);
        is_refuted
    }

    /// The live constraint with this id.
    #[inline]
    pub(super) fn find(&self, id: u64) -> Checked<Place> {
        match self.try_find(id) {
            Some(place) => Ok(place),
            None if (1..self.store.next_id()).contains(&id) => refuse!("constraint {id} has been deleted"),
            None => refuse!("there is no constraint {id}: the latest is {}", self.store.next_id() - 1),
        }
    }

    #[inline(always)]
    pub(super) fn try_find(&self, id: u64) -> Option<Place> {
        match &self.non_edges {
            Some(non_edges) if (1..=non_edges.count).contains(&id) => {
                Some(non_edges.ends(id)).filter(|&pair| !non_edges.is_deleted(pair)).map(Place::NonEdge)
            }
            _ => self.store.find(id).map(Place::Stored),
        }
    }

    /// The live constraint with this label.
    #[inline(always)]
    pub(super) fn find_label(&self, label: &[u8]) -> Checked<Place> {
        match self.labels.get(label) {
            Some(handle) if self.store.get(handle).is_some() => Ok(Place::Stored(handle)),
            Some(handle) => self.find(handle.id),
            None => match self
                .non_edges
                .as_ref()
                .and_then(|all| all.labelled(label).filter(|&pair| !all.is_deleted(pair)))
            {
                Some(pair) => Ok(Place::NonEdge(pair)),
                None => self.find(self.label_id(label)?),
            },
        }
    }

    /// The stored, live constraint with a label of up to 8 bytes, given as a little-endian number.
    #[inline(always)]
    pub(super) fn find_packed_label(&self, label: u64) -> Option<Handle> {
        self.labels.get_packed(label).filter(|&handle| self.store.get(handle).is_some())
    }

    /// The id that a label stands for, live or not.
    pub(super) fn label_id(&self, label: &[u8]) -> Checked<u64> {
        let of_non_edge = || self.non_edges.as_ref().and_then(|all| Some(all.id(all.labelled(label)?)));
        match self.labels.get(label).map(|handle| handle.id).or_else(of_non_edge) {
            Some(id) => Ok(id),
            None => refuse!("no constraint has the label {}", excerpt(label)),
        }
    }

    /// What a label holds for `id`. A non-edge has no slot, and is found by its id.
    pub(super) fn handle_for_label(&self, id: u64) -> Handle {
        self.store.find(id).unwrap_or(Handle { id, slot: u32::MAX })
    }

    pub(super) fn set_label(&mut self, label: &[u8], handle: Handle) {
        self.labels.set(label, handle, |handle| handle.slot == u32::MAX || self.store.get(handle).is_some());
    }

    pub(super) fn id(&self, place: Place) -> u64 {
        match place {
            Place::Stored(handle) => handle.id,
            Place::NonEdge(pair) => self.non_edges.as_ref().map_or(0, |non_edges| non_edges.id(pair)),
        }
    }

    pub(super) fn constraint(&self, place: Place) -> Cow<'_, Constraint> {
        match place {
            Place::Stored(handle) => Cow::Borrowed(self.store.at(handle.slot).body.constraint()),
            Place::NonEdge(pair) => Cow::Owned(non_edge_clause(pair)),
        }
    }

    #[inline]
    pub(super) fn is_core(&self, place: Place) -> bool {
        !matches!(place, Place::Stored(handle) if !self.store.at(handle.slot).core)
    }

    /// `place`, unless it is derived and only the core may be used.
    #[inline]
    pub(super) fn usable(&self, place: Place) -> Checked<Place> {
        if self.core_only && !self.is_core(place) {
            refuse!("constraint {} is derived, and this step may use core constraints only", self.id(place));
        }
        Ok(place)
    }

    /// The stored constraints that the current step may use, newest first.
    pub(super) fn premises(&self) -> impl Iterator<Item = (Handle, &Constraint)> {
        let usable = self.store.iter().rev().filter(|(_, entry)| entry.core || !self.core_only);
        usable.map(|(handle, entry)| (handle, entry.body.constraint()))
    }

    /// The stored constraints that are not non-edges of a recognised clique model.
    pub(super) fn beyond_non_edges(&self) -> impl Iterator<Item = (Handle, &Entry)> {
        self.store.since(self.stored_non_edges + 1)
    }

    /// The live copies of `constraint`, derived ones too.
    pub(super) fn copies(&mut self, constraint: &Constraint) -> SmallVec<[Place; 2]> {
        let non_edge = match (&self.non_edges, constraint.lits(), constraint.cardinality_degree()) {
            (Some(non_edges), &[a, b], Some(1)) => non_edges.with_literals(a, b),
            _ => None,
        };
        let stored = self.contents.get(&self.store, false).copies(constraint, &self.store);
        non_edge.map(Place::NonEdge).into_iter().chain(stored.into_iter().map(Place::Stored)).collect()
    }

    /// A copy of `constraint` that the current step may use.
    pub(super) fn lookup(&mut self, constraint: &Constraint) -> Option<Place> {
        self.copies(constraint).into_iter().find(|&place| !self.core_only || self.is_core(place))
    }

    /// A constraint that the current step may use and that implies `target` syntactically.
    pub(super) fn implying(&mut self, target: &Constraint) -> Option<Place> {
        let stored = |database: &Self| {
            database.premises().find(|(_, premise)| premise.implies(target)).map(|found| found.0)
        };
        self.lookup(target).or_else(|| stored(self).map(Place::Stored)).or_else(|| {
            // A clause implies no constraint of a higher degree.
            let lits: &[Lit] = if *target.degree() <= Int::ONE { target.lits() } else { &[] };
            let mut pairs =
                lits.iter().enumerate().flat_map(|(i, &a)| lits[..i].iter().map(move |&b| (a, b)));
            let non_edges = self.non_edges.as_ref()?;
            pairs.find_map(|(a, b)| non_edges.with_literals(a, b)).map(Place::NonEdge)
        })
    }

    /// The stored constraints, or the core ones, that may mention one of `variables`.
    pub(super) fn touching(&mut self, variables: &[Var], core_only: bool) -> Vec<Handle> {
        self.occurrences.get(&self.store, core_only).touching(variables, &self.store)
    }

    /// The fast path, if there is one and the current step may use it.
    #[inline]
    pub(super) fn fast(&self) -> Option<&FastPath<'a>> {
        self.fast.as_ref().filter(|_| !self.core_only)
    }

    /// Whether unit propagation on the usable constraints and `assumptions` reaches a conflict.
    #[inline]
    pub(super) fn refutes(&mut self, assumptions: &[Constraint]) -> bool {
        if let Some(fast) = self.fast.as_mut().filter(|_| !self.core_only)
            && fast.refutes(assumptions, &mut self.store)
        {
            return true;
        }
        self.propagated(assumptions, |_| ()).is_none()
    }

    /// Reads the assignment that unit propagation reaches, unless it reaches a conflict.
    pub(super) fn propagated<T>(
        &mut self,
        assumptions: &[Constraint],
        read: impl FnOnce(&Assignment) -> T,
    ) -> Option<T> {
        let propagator = self.propagators.get(&self.store, self.core_only && self.derived > 0);
        propagator.propagated(assumptions, self.non_edges.as_ref(), read)
    }
}
