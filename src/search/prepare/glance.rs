//! The first stage of the preparation, which writes no proof: enough to tell whether the search is worth starting.

use std::time::Instant;

use super::{Estimator, Preparation, QUICK_LOCAL_SEARCH, peel_graph};
use crate::bits;
use crate::graph::{Graph, Vertex};
use crate::proof::Stream;
use crate::search::incumbent::{Heuristic, Incumbent};
use crate::search::monitor::Monitor;
use crate::search::settings::{Settings, Technique};
use crate::search::space::SearchSpace;

/// A preparation that is paused, and is tied to no proof.
pub(crate) struct Glance<'a> {
    settings: Settings,
    monitor: Monitor,
    deadline: Option<Instant>,
    clique: Vec<Vertex>,
    /// It is there between calls.
    state: Option<State<'a>>,
}

/// What a preparation has worked out.
pub(in crate::search) struct State<'a> {
    pub(super) space: SearchSpace<'a>,
    pub(super) peeled: Vec<Vertex>,
    pub(super) estimate: Option<f64>,
    pub(super) estimated_for: u128,
    pub(super) heuristic: Option<Heuristic>,
    /// The target at the first peeling.
    pub(super) first_target: u128,
    /// Whether the space is in the order of a partition, once one has been sought.
    pub(super) has_partition: Option<bool>,
}

impl<'a> Glance<'a> {
    pub(crate) fn new(
        graph: &'a Graph,
        settings: &Settings,
        monitor: &Monitor,
        deadline: Option<Instant>,
    ) -> Self {
        let incumbent = Incumbent::new(graph, None, settings.at_least, monitor);
        let (order, peeled) = peel_graph(graph, &incumbent, settings);
        let space = SearchSpace::new(graph, order, false, settings);
        let (heuristic, first_target) = (Heuristic::new(&space, settings), incumbent.target());
        let state = State {
            space,
            peeled,
            estimate: None,
            estimated_for: 0,
            heuristic,
            first_target,
            has_partition: None,
        };
        let (settings, monitor, clique) = (settings.clone(), monitor.clone(), incumbent.clique());
        let mut glance = Glance { settings, monitor, deadline, clique, state: Some(state) };
        glance.resume(|preparation| preparation.improve_incumbent(QUICK_LOCAL_SEARCH));
        glance
    }

    fn state(&self) -> &State<'a> {
        self.state.as_ref().expect("it is there between calls")
    }

    fn resume<T>(&mut self, work: impl FnOnce(&mut Preparation) -> T) -> T {
        let (state, monitor) = (self.state.take().expect("it is there between calls"), self.monitor.clone());
        let mut preparation =
            Preparation::with(state, &self.clique, self.settings.clone(), None, &monitor, self.deadline);
        let value = work(&mut preparation);
        self.clique = preparation.incumbent.clique();
        self.state = Some(preparation.into_state());
        value
    }

    /// Goes on with a proof, whose header has been written.
    pub(in crate::search) fn into_preparation<'s>(
        self,
        stream: Option<&'s Stream<'a>>,
        monitor: &'s Monitor,
    ) -> Preparation<'s, 'a> {
        let state = self.state.expect("it is there between calls");
        let mut preparation =
            Preparation::with(state, &self.clique, self.settings, stream, monitor, self.deadline);
        preparation.complete();
        preparation
    }

    pub(crate) fn clique(&self) -> &[Vertex] {
        &self.clique
    }

    pub(crate) fn offer(&mut self, clique: Vec<Vertex>) {
        let weight = |clique: &[Vertex]| self.state().space.graph.weight_of(clique.iter().copied());
        if weight(&clique) > weight(&self.clique) {
            self.clique = clique;
        }
    }

    pub(crate) fn peeled_count(&self) -> usize {
        self.state().peeled.len()
    }

    /// Of the whole search, in roughly nanoseconds. It takes no account of domination, symmetry or partitions.
    pub(crate) fn expected_work(&self) -> Option<f64> {
        self.state().estimate
    }

    /// Roughly how many times shorter symmetry makes the search: each of the first two levels loses its orbits.
    pub(crate) fn symmetry_gain(&self) -> f64 {
        let matrix = self.state().space.matrix.as_ref().filter(|_| self.settings.uses(Technique::Symmetry));
        matrix.map_or(1.0, |matrix| super::orbits::mean_orbit(matrix).powi(2))
    }

    /// Whether its first node would show that no clique is heavier than `bound`.
    pub(crate) fn closes_at(&self, bound: u128) -> bool {
        let space = &self.state().space;
        space.matrix.as_ref().is_some_and(|matrix| {
            let root =
                Estimator::new(space.graph, &self.settings).evaluate(matrix, bits::full(matrix.len()), bound);
            root.branches.is_empty()
        })
    }

    /// Whether the search would keep a partition, and has a clique that misses at most one of its classes.
    pub(crate) fn meets_partition(&mut self) -> bool {
        self.has_partition_of(u128::MAX) && self.has_partition_of(self.clique.len() as u128 + 1)
    }

    /// Whether the search would keep a partition into at most this many classes.
    pub(crate) fn has_partition_of(&mut self, most: u128) -> bool {
        self.resume(|preparation| preparation.has_partition())
            && self.state().space.classes.as_ref().is_some_and(|classes| classes.len() as u128 <= most)
    }
}
