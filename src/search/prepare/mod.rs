//! What comes before the branching: an incumbent, the search space, its order and its orbits.
//!
//! Each step costs in proportion to the search that it is expected to save, so an easy graph does
//! not wait for any of them.

mod estimate;
mod orbits;

pub(super) use estimate::{Estimator, Sampled};

use std::time::Instant;

use crate::bits;
use crate::graph::{Graph, Vertex};
use crate::proof::Stream;
use crate::search::branch::Search;
use crate::search::incumbent::{FIRST_LOCAL_SEARCH, Heuristic, Incumbent, greedy_clique, hubs};
use crate::search::monitor::Monitor;
use crate::search::plan::CutTree;
use crate::search::settings::{Settings, Technique};
use crate::search::space::peeling::{peel, peel_unsorted};
use crate::search::space::{Dominance, SearchSpace, order};
use orbits::Orbits;

/// The order by independent sets is only tried from this density on, and up to this many vertices.
const INDEPENDENT_SET_DENSITY: f64 = 0.45;
const ESTIMATED_VERTICES: usize = 4096;

/// The most work that goes into finding independent sets.
const MOST_ORDERING: f64 = 5e7;

/// Offers a greedy clique, and returns what is left to search, in degeneracy order, and what is peeled.
fn peel_graph(graph: &Graph, incumbent: &Incumbent, settings: &Settings) -> (Vec<Vertex>, Vec<Vertex>) {
    let (mut order, mut peeled) = match graph.matrix().filter(|matrix| matrix.len() <= order::MAX_ROWS) {
        Some(matrix) => {
            let order = settings.isa.run(
                #[inline(always)]
                || order::by_degeneracy(matrix, &bits::full(matrix.len())),
            );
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
    heuristic: Option<Heuristic>,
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
        let incumbent = Incumbent::new(graph, stream, settings.at_least, monitor);
        let (order, peeled) = peel_graph(graph, &incumbent, &settings);
        let space = SearchSpace::new(graph, order, false, &settings);
        let heuristic = Heuristic::new(&space, &settings);
        let mut preparation =
            Preparation { settings, monitor, incumbent, space, peeled, estimate: None, heuristic, deadline };
        preparation.improve_incumbent();
        preparation.choose_order();
        preparation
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

    fn estimate_on(&self, space: &SearchSpace, share: f64) -> Option<f64> {
        let matrix =
            space.matrix.as_ref().filter(|matrix| matrix.len() <= ESTIMATED_VERTICES && !self.is_over())?;
        let mut estimator = Estimator::new(space.graph, &self.settings);
        let root = estimator.evaluate(matrix, bits::full(matrix.len()), self.incumbent.target());
        Some(estimator.estimate(matrix, &root, 2, share, 20_000_000))
    }

    fn improve_incumbent(&mut self) {
        let (first, width) = (self.incumbent.target(), bits::words_for(self.space.len().min(1 << 16)) as u64);
        let mut budget = ((100 + 10 * width) * (50 + 4 * self.incumbent.clique().len() as u64))
            .min(3 * FIRST_LOCAL_SEARCH);
        while !self.is_over() {
            let before = self.incumbent.target();
            self.run_heuristic(budget);
            if self.estimate.is_none() || self.incumbent.target() > before {
                self.estimate = self.estimate_on(&self.space, 0.002);
            }
            let affordable =
                self.estimate.map_or(0.0, |work| work / 20.0).min(FIRST_LOCAL_SEARCH as f64) as u64;
            if self.heuristic.is_none() || affordable <= budget {
                break;
            }
            budget = affordable.min(4 * budget);
        }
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
        let work = self.heuristic.as_ref().map_or(0, |heuristic| heuristic.search.work);
        self.heuristic = Heuristic::new(&space, &self.settings);
        self.heuristic.iter_mut().for_each(|heuristic| heuristic.search.work = work);
        self.space = space;
    }

    /// Tries the other orders, and takes one if its search is expected to be clearly shorter.
    fn choose_order(&mut self) {
        let (Some(matrix), Some(mut least)) = (&self.space.matrix, self.estimate) else { return };
        let (graph, n) = (self.space.graph, matrix.len() as f64);
        let affordable = least / self.settings.tuning.search_per_preparation;
        let mut orders: Vec<Vec<Vertex>> = Vec::new();
        if self.settings.uses(Technique::IndependentSetOrder)
            && matrix.density() >= INDEPENDENT_SET_DENSITY
            && affordable >= 3.0 * n * n
        {
            let effort = (affordable.min(MOST_ORDERING) / (20.0 * n)) as usize;
            orders.push(
                order::by_independent_sets(&matrix.rows, effort)
                    .into_iter()
                    .map(|v| matrix.vertices[v as usize])
                    .collect(),
            );
        }
        if graph.is_weighted() {
            for sign in [1, -1] {
                orders.push(self.space.order.clone());
                orders
                    .last_mut()
                    .into_iter()
                    .for_each(|order| order.sort_by_key(|&v| sign * i128::from(graph.weight(v))));
            }
        }
        if orders.is_empty() {
            return;
        }
        least = self.estimate_on(&self.space, 0.01).unwrap_or(least);
        self.estimate = Some(least);
        for order in orders {
            let space = SearchSpace::new(graph, order, true, &self.settings);
            let estimate = self.estimate_on(&space, 0.01);
            if let Some(estimate) = estimate.filter(|&estimate| 2.0 * estimate < least) {
                (least, self.estimate) = (estimate, Some(estimate));
                self.replace_space(space);
            }
        }
    }

    /// Logs what the search rests on, and gives its cut tree.
    pub(in crate::search) fn start(self) -> (Search<'s, 'a>, CutTree) {
        let plan = |estimate| {
            Orbits::plan(&self.space, self.space.root(), estimate, &self.settings, &self.incumbent, || {
                self.is_over()
            })
        };
        let orbits = self.estimate.filter(|_| !self.is_over()).map(plan).unwrap_or_default();
        let dominance = Dominance::new(&self.space, &orbits.leaders);
        let mut search = Search::new(self.space, dominance, self.incumbent, self.settings, self.monitor)
            .beside(self.heuristic);
        search.log_premises(&self.peeled, self.deadline);
        let cut_tree = orbits.into_cut_tree(&search.incumbent);
        (search, cut_tree)
    }
}
