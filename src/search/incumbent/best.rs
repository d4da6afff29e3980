//! The incumbent, and the dominance constraints that a logged incumbent must satisfy.
//!
//! A verifier checks a solution against everything derived so far. A better clique satisfies all
//! that is merely implied, but may break a dominance constraint. So it is first repaired with those
//! constraints' own witnesses: each repair moves it down the proof's order, so the repairs end. One
//! lock covers both kinds of step, so no constraint can slip in between a repair and its solution.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard};

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::bits;
use crate::graph::{Graph, Vertex};
use crate::proof::{Lemma, Stream};
use crate::search::monitor::Monitor;

#[derive(Default)]
struct State {
    clique: Vec<Vertex>,
    weight: u128,
    has_logged: bool,
    logged_pairs: FxHashSet<(Vertex, Vertex)>,
    /// For each vertex, those that a logged constraint demands along with it.
    dominators: FxHashMap<Vertex, Vec<Vertex>>,
    symmetries: FxHashMap<Vertex, Vec<SymmetryClause>>,
}

struct SymmetryClause {
    alternatives: Vec<Vertex>,
    /// Each first vertex is in the repaired clique if the second is in the broken one.
    witness: Vec<(Vertex, Vertex)>,
}

pub(in crate::search) struct Incumbent<'s, 'a> {
    graph: &'a Graph,
    pub(in crate::search) stream: Option<&'s Stream<'a>>,
    /// In a decision problem, the weight that settles it. Lighter cliques are not logged.
    at_least: Option<u128>,
    monitor: &'s Monitor,
    state: Mutex<State>,
    improvements: AtomicU64,
}

impl<'s, 'a> Incumbent<'s, 'a> {
    pub(in crate::search) fn new(
        graph: &'a Graph,
        stream: Option<&'s Stream<'a>>,
        at_least: Option<u128>,
        monitor: &'s Monitor,
    ) -> Self {
        Incumbent {
            graph,
            stream,
            at_least,
            monitor,
            state: Mutex::default(),
            improvements: AtomicU64::new(0),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().expect("no thread has panicked")
    }

    /// A number that changes whenever the incumbent does.
    #[inline]
    pub(in crate::search) fn version(&self) -> u64 {
        self.improvements.load(Ordering::Acquire)
    }

    pub(in crate::search) fn weight(&self) -> u128 {
        self.state().weight
    }

    pub(in crate::search) fn clique(&self) -> Vec<Vertex> {
        self.state().clique.clone()
    }

    /// The weight that a clique must exceed to be of interest.
    pub(in crate::search) fn target(&self) -> u128 {
        self.weight().max(self.at_least.map_or(0, |weight| weight.saturating_sub(1)))
    }

    /// Whether a decision problem has its clique.
    pub(in crate::search) fn is_satisfied(&self) -> bool {
        self.at_least.is_some_and(|weight| self.weight() >= weight)
    }

    /// Takes `clique`, made maximal, if it is heavier than the incumbent or is the first.
    pub(in crate::search) fn offer(&self, clique: &[Vertex]) {
        let mut state = self.state();
        let is_first = self.version() == 0;
        if !is_first
            && (self.graph.weight_of(clique.iter().copied()) <= state.weight
                || self.at_least.is_some() && state.has_logged)
        {
            return;
        }
        let mut members = FixedBitSet::with_capacity(self.graph.vertex_count());
        members.extend(clique.iter().map(|v| v.index()));
        loop {
            make_maximal(self.graph, &mut members);
            if !state.repair(&mut members) {
                break;
            }
        }
        state.clique = members.ones().map(Vertex::new).collect();
        state.weight = self.graph.weight_of(state.clique.iter().copied());
        if let Some(stream) =
            self.stream.filter(|_| self.at_least.is_none_or(|weight| state.weight >= weight))
        {
            stream.solution(&state.clique, self.at_least.is_some());
            state.has_logged = true;
        }
        self.monitor.set_incumbent(&state.clique, state.weight);
        self.improvements.fetch_add(1, Ordering::Release);
    }

    /// Logs that `u` dominates each of `dominated`, unless that has been logged.
    pub(in crate::search) fn log_dominations(&self, is_eager: bool, u: Vertex, dominated: &[Vertex]) {
        let Some(stream) = self.stream else { return };
        let mut state = self.state();
        let fresh: Vec<Vertex> =
            dominated.iter().copied().filter(|&v| state.logged_pairs.insert((u, v))).collect();
        fresh.iter().for_each(|&v| state.dominators.entry(v).or_default().push(u));
        stream.dominations(is_eager, u, &fresh);
    }

    /// Starts a piece of proof that cannot rely on the pairs logged so far.
    pub(in crate::search) fn forget_logged(&self) {
        let mut state = self.state();
        state.logged_pairs.clear();
        state.dominators.clear();
    }

    /// Logs that `w` comes only with one of `alternatives`.
    pub(in crate::search) fn log_symmetry(
        &self,
        alternatives: Vec<Vertex>,
        w: Vertex,
        witness: Vec<(Vertex, Vertex)>,
    ) -> Option<Lemma> {
        let mut state = self.state();
        let lemma = self.stream?.symmetry(&alternatives, w, &witness);
        state.symmetries.entry(w).or_default().push(SymmetryClause { alternatives, witness });
        Some(lemma)
    }
}

impl State {
    /// Applies the witnesses of violated constraints. Returns whether there were any.
    fn repair(&self, members: &mut FixedBitSet) -> bool {
        let mut repaired = false;
        for v in members.ones().map(Vertex::new).collect::<Vec<_>>() {
            let is_absent = |u: &Vertex| !members.contains(u.index());
            if let Some(&u) = self.dominators.get(&v).into_iter().flatten().find(|u| is_absent(u)) {
                members.remove(v.index());
                members.insert(u.index());
                repaired = true;
            } else if let Some(clause) =
                self.symmetries.get(&v).into_iter().flatten().find(|c| c.alternatives.iter().all(is_absent))
            {
                let before = members.clone();
                clause
                    .witness
                    .iter()
                    .for_each(|(to, from)| members.set(to.index(), before.contains(from.index())));
                return true;
            }
        }
        repaired
    }
}

fn make_maximal(graph: &Graph, members: &mut FixedBitSet) {
    let by_degree = |v: &Vertex| (graph.weight(*v), graph.degree(*v));
    if members.is_clear() {
        members.extend(graph.vertices().max_by_key(by_degree).map(Vertex::index));
    }
    let clique: Vec<Vertex> = members.ones().map(Vertex::new).collect();
    let Some(&narrowest) = clique.iter().min_by_key(|&&v| graph.degree(v)) else { return };
    let mut open: Vec<Vertex> = match graph.matrix() {
        Some(matrix) => {
            let mut common = matrix.row(narrowest.index()).to_vec();
            clique.iter().for_each(|v| bits::intersect(&mut common, matrix.row(v.index())));
            bits::ones(&common).map(Vertex::new).collect()
        }
        None => {
            graph.neighbours(narrowest).filter(|&u| clique.iter().all(|&v| graph.adjacent(u, v))).collect()
        }
    };
    open.sort_by_key(by_degree);
    while let Some(v) = open.pop() {
        members.insert(v.index());
        open.retain(|&u| graph.adjacent(v, u));
    }
}
