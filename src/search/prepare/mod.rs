//! What comes before the branching: an incumbent, the search space, its order and its orbits.
//!
//! Each step costs in proportion to the search that it is expected to save, so an easy graph does
//! not wait for any of them.

mod classes;
mod estimate;
mod glance;
mod orbits;

pub(crate) use estimate::can_prove;
pub(super) use estimate::{Estimator, Sampled};
pub(crate) use glance::Glance;

use std::time::Instant;

use rustc_hash::FxHashSet;

use crate::bits;
use crate::graph::{Graph, Vertex};
use crate::proof::Stream;
use crate::search::descent::Search;
use crate::search::incumbent::{FIRST_LOCAL_SEARCH, Heuristic, Incumbent, greedy_clique, hubs};
use crate::search::monitor::Monitor;
use crate::search::plan::CutTree;
use crate::search::settings::{Settings, Technique};
use crate::search::space::peeling::{peel, peel_unsorted};
use crate::search::space::{Dominance, SearchSpace, order};
use glance::State;
use orbits::Orbits;

/// The order by independent sets is only tried from this density on, and up to this many vertices.
const INDEPENDENT_SET_DENSITY: f64 = 0.45;
const ESTIMATED_VERTICES: usize = 4096;

/// The most entries in the lists that automorphisms are sought on, in a larger search space.
const MOST_LISTED: f64 = 2e7;

/// The local search that comes before a partition is sought.
const QUICK_LOCAL_SEARCH: u64 = 500_000;

/// Where this many vertices share a weight on average, independent sets break the ties of the order by weight.
const VERTICES_PER_WEIGHT: usize = 8;

/// With weights, a larger estimate says nothing: a search of a second can get one of a million years.
const MOST_TRUSTED: f64 = 1e12;

/// An estimate past this affords all of the local search, the partition and the orders.
const AMPLE: f64 = 1e10;

/// How close an estimate must be.
#[derive(Clone, Copy)]
enum Precision {
    /// Two paths.
    Glance,
    /// To decide how much preparation is affordable.
    Budget,
    /// To choose between two search spaces.
    Comparison,
}

/// The most work that goes into finding independent sets.
const MOST_ORDERING: f64 = 5e7;

/// Offers a greedy clique, and returns what is left to search, in degeneracy order, and what is peeled.
fn peel_graph(graph: &Graph, incumbent: &Incumbent, settings: &Settings) -> (Vec<Vertex>, Vec<Vertex>) {
    let (mut order, mut peeled) = match graph.matrix().filter(|matrix| matrix.len() <= order::MAX_ROWS) {
        Some(matrix) => {
            let order = order::by_degeneracy(matrix, &bits::full(matrix.len()), settings.isa);
            (order.into_iter().map(Vertex).collect(), Vec::new())
        }
        None => {
            incumbent.offer(&greedy_clique(graph, &hubs(graph)));
            let (survivors, peeled) = peel_unsorted(graph, incumbent.target());
            (order::by_cores(graph, &survivors), peeled)
        }
    };
    if !settings.first_clique.is_empty() {
        incumbent.offer(&settings.first_clique);
    }
    incumbent.offer(&greedy_clique(graph, &order));
    peeled.extend(peel(graph, &mut order, incumbent.target()));
    (order, peeled)
}

/// A search that has its incumbent, search space and order, but has logged no dominance step yet.
pub(in crate::search) struct Preparation<'s, 'a> {
    pub(in crate::search) settings: Settings,
    pub(in crate::search) monitor: &'s Monitor,
    pub(in crate::search) incumbent: Incumbent<'s, 'a>,
    pub(in crate::search) space: SearchSpace<'a>,
    pub(in crate::search) peeled: Vec<Vertex>,
    /// The expected work of the search, if the search space is small enough to tell cheaply.
    pub(in crate::search) estimate: Option<f64>,
    /// The target that the local search had reached when it last renewed the estimate.
    estimated_for: u128,
    heuristic: Option<Heuristic>,
    first_target: u128,
    has_partition: Option<bool>,
    deadline: Option<Instant>,
}

impl<'s, 'a> Preparation<'s, 'a> {
    pub(in crate::search) fn new(
        graph: &'a Graph,
        settings: Settings,
        stream: Option<&'s Stream<'a>>,
        monitor: &'s Monitor,
        deadline: Option<Instant>,
    ) -> Self {
        Glance::new(graph, &settings, monitor, deadline).into_preparation(stream, monitor)
    }

    /// Goes on from a `state`, with a `clique` as the incumbent.
    fn with(
        state: State<'a>,
        clique: &[Vertex],
        settings: Settings,
        stream: Option<&'s Stream<'a>>,
        monitor: &'s Monitor,
        deadline: Option<Instant>,
    ) -> Self {
        let State { space, peeled, estimate, estimated_for, heuristic, first_target, has_partition } = state;
        let incumbent = Incumbent::new(space.graph, stream, settings.at_least, monitor);
        incumbent.offer(clique);
        Preparation {
            settings,
            monitor,
            incumbent,
            space,
            peeled,
            estimate,
            estimated_for,
            heuristic,
            first_target,
            has_partition,
            deadline,
        }
    }

    fn into_state(self) -> State<'a> {
        let Preparation {
            space,
            peeled,
            estimate,
            estimated_for,
            heuristic,
            first_target,
            has_partition,
            ..
        } = self;
        State { space, peeled, estimate, estimated_for, heuristic, first_target, has_partition }
    }

    fn has_partition(&mut self) -> bool {
        if self.has_partition.is_none() {
            self.has_partition = Some(self.choose_partition());
        }
        self.has_partition == Some(true)
    }

    /// Does all that comes after a glance.
    fn complete(&mut self) {
        if !self.has_partition() {
            self.improve_incumbent(FIRST_LOCAL_SEARCH);
            self.peel_again(self.first_target);
            self.choose_order();
        }
    }

    fn is_over(&self) -> bool {
        self.monitor.is_stopped()
            || self.incumbent.is_satisfied()
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    fn run_heuristic(&mut self, until: u64) {
        if let Some(heuristic) = &mut self.heuristic {
            heuristic.run(until, &self.space, &self.incumbent, &self.settings);
        }
    }

    fn estimate_on(&self, space: &SearchSpace, precision: Precision) -> Option<f64> {
        (space.len() <= ESTIMATED_VERTICES).then(|| self.estimate_at_any_size(space, precision)).flatten()
    }

    /// The estimate that decides on symmetry. A large space gets one only if its edges or its non-edges are few.
    fn estimate_for_orbits(&self) -> Option<f64> {
        let Some(matrix) = self.space.matrix.as_ref().filter(|matrix| matrix.len() > ESTIMATED_VERTICES)
        else {
            return self.estimate;
        };
        let (size, density) = (matrix.len() as f64, matrix.density());
        let is_affordable = density.min(1.0 - density) * size * size <= MOST_LISTED
            && self.settings.uses(Technique::Symmetry);
        is_affordable.then(|| self.estimate_at_any_size(&self.space, Precision::Glance)).flatten()
    }

    fn estimate_at_any_size(&self, space: &SearchSpace, precision: Precision) -> Option<f64> {
        let matrix = space.matrix.as_ref().filter(|_| !self.is_over())?;
        let mut estimator = Estimator::new(space.graph, &self.settings);
        let share;
        (share, estimator.ample) = match precision {
            Precision::Glance => (0.0, f64::INFINITY),
            Precision::Budget => (0.002, AMPLE),
            Precision::Comparison => (0.01, f64::INFINITY),
        };
        let root = estimator.evaluate(matrix, bits::full(matrix.len()), self.incumbent.target());
        Some(estimator.estimate(matrix, &root, 2, share, 20_000_000))
    }

    /// Runs the local search for its share of the estimated search, but for no more than `most` work in all.
    fn improve_incumbent(&mut self, most: u64) {
        let width = bits::words_for(self.space.len().min(1 << 16)) as u64;
        let mut budget = ((100 + 10 * width) * (50 + 4 * self.incumbent.clique().len() as u64))
            .min(3 * FIRST_LOCAL_SEARCH);
        while !self.is_over() {
            self.run_heuristic(budget);
            if self.estimate.is_none() || self.incumbent.target() > self.estimated_for {
                self.estimated_for = self.incumbent.target();
                self.estimate = self.estimate_on(&self.space, Precision::Budget);
            }
            let affordable = self.estimate.map_or(0.0, |work| work / 20.0).min(most as f64) as u64;
            if self.heuristic.is_none() || affordable <= budget {
                break;
            }
            budget = affordable.min(2 * budget);
        }
    }

    /// If the incumbent has grown since the `first` peeling.
    fn peel_again(&mut self, first: u128) {
        if self.incumbent.target() > first && !self.is_over() {
            let mut order = self.space.order.clone();
            let peeled = peel(self.space.graph, &mut order, self.incumbent.target());
            if 10 * peeled.len() > self.space.len() {
                self.peeled.extend(peeled);
                self.replace_space(SearchSpace::new(self.space.graph, order, false, &self.settings));
            }
        }
    }

    fn replace_space(&mut self, space: SearchSpace<'a>) {
        self.space = space;
        self.restart_heuristic();
    }

    /// The work that the tabu search has done still counts.
    fn restart_heuristic(&mut self) {
        let work = self.heuristic.as_ref().map_or(0, |heuristic| heuristic.search.work);
        self.heuristic = Heuristic::new(&self.space, &self.settings);
        if let Some(heuristic) = &mut self.heuristic {
            heuristic.search.work = work;
        }
    }

    /// Tries the other orders, and takes one if its search is expected to be clearly shorter.
    fn choose_order(&mut self) {
        let (Some(matrix), Some(estimate)) = (&self.space.matrix, self.estimate) else { return };
        let (graph, n) = (self.space.graph, matrix.len() as f64);
        let affordable = estimate / self.settings.tuning.search_per_preparation;
        if affordable < 3.0 * n * n {
            return;
        }
        let vertices = |order: Vec<u32>| order.into_iter().map(|v| matrix.vertices[v as usize]).collect();
        let suits_sets =
            self.settings.uses(Technique::IndependentSetOrder) && matrix.density() >= INDEPENDENT_SET_DENSITY;
        let by_sets = || {
            order::by_independent_sets(&matrix.rows, (affordable.min(MOST_ORDERING) / (20.0 * n)) as usize)
        };
        let other = if graph.is_weighted() {
            let levels = matrix.weights.iter().collect::<FxHashSet<_>>().len();
            let other = if suits_sets && VERTICES_PER_WEIGHT * levels <= matrix.len() {
                let mut order = by_sets();
                order.sort_by_key(|&v| matrix.weights[v as usize]);
                order
            } else {
                order::by_weight(&matrix.rows, &matrix.weights)
            };
            // Estimates err widely with weights, so the order that is seldom bad is taken without one.
            let [usual, other] =
                [order::by_weighted_degeneracy(&matrix.rows, &matrix.weights), other].map(vertices);
            self.replace_space(SearchSpace::new(graph, usual, true, &self.settings));
            other
        } else if suits_sets {
            vertices(by_sets())
        } else {
            return;
        };
        let least = self.estimate_on(&self.space, Precision::Comparison).unwrap_or(estimate);
        self.estimate = Some(least);
        let space = SearchSpace::new(graph, other, true, &self.settings);
        let enough = if graph.is_weighted() { (least / 2.0).min(MOST_TRUSTED) } else { least / 2.0 };
        if let Some(estimate) =
            self.estimate_on(&space, Precision::Comparison).filter(|&estimate| estimate < enough)
        {
            self.estimate = Some(estimate);
            self.replace_space(space);
        }
    }

    /// Logs what the search rests on, and gives its cut tree.
    pub(in crate::search) fn start(self) -> (Search<'s, 'a>, CutTree) {
        let plan = |estimate| {
            Orbits::plan(&self.space, self.space.root(), estimate, &self.settings, &self.incumbent, || {
                self.is_over()
            })
        };
        let orbits = self.estimate_for_orbits().filter(|_| !self.is_over()).map(plan).unwrap_or_default();
        let dominance = Dominance::new(&self.space, &orbits.leaders);
        let mut search = Search::new(self.space, dominance, self.incumbent, self.settings, self.monitor)
            .beside(self.heuristic, self.estimate);
        search.log_premises(&self.peeled, self.deadline);
        let cut_tree = orbits.into_cut_tree(&search.incumbent);
        (search, cut_tree)
    }
}
