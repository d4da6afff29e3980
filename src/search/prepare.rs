//! What comes before the branching, and the state that the threads then share.
//!
//! Each step costs in proportion to the search that it is expected to save, so an easy graph does
//! not wait for any of them. The local search goes on beside the exact one, with a falling share.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use super::core::{self, Core};
use super::domination::Dominance;
use super::estimate::Estimator;
use super::kernel::{Kernel, Node};
use super::ledger::Ledger;
use super::local_search::LocalSearch;
use super::orbits::Orbits;
use super::order;
use super::outline::Outline;
use super::schedule::{Settled, Shift};
use super::subgraph::Subgraph;
use super::{Domination, Monitor, Settings, Technique};
use crate::bits;
use crate::graph::{Graph, Vertex};
use crate::proof::{Claim, Stream};

/// On a core with no matrix, the local search looks at this many of the densest vertices.
const LOCAL_SEARCH_VERTICES: usize = 2048;

/// The local search gets at most this much work before the exact search starts.
const FIRST_LOCAL_SEARCH: u64 = 30_000_000;

/// The order by independent sets is only tried from this density on, and up to this many vertices.
const INDEPENDENT_SET_DENSITY: f64 = 0.45;
const ESTIMATED_VERTICES: usize = 4096;

/// The most work that goes into finding independent sets.
const MOST_ORDERING: f64 = 5e7;

/// The least work between two updates of the displayed upper bound.
const BOUND_INTERVAL: u64 = 300_000_000;

pub(super) struct Search<'s, 'a> {
    pub(super) settings: Settings,
    pub(super) monitor: &'s Monitor,
    pub(super) ledger: Ledger<'s, 'a>,
    pub(super) core: Core<'a>,
    pub(super) dominance: Dominance,
    pub(super) settled: Settled,
    heuristic: Mutex<Option<Heuristic>>,
    work: AtomicU64,
    last_bound: AtomicU64,
}

/// A local search and the part of the core that it runs on, unless that is the core's own matrix.
struct Heuristic {
    search: LocalSearch,
    part: Option<Subgraph>,
}

impl Heuristic {
    fn new(core: &Core, settings: &Settings) -> Option<Heuristic> {
        settings.uses(Technique::LocalSearch).then(|| {
            let densest = || core.order[..core.len().min(LOCAL_SEARCH_VERTICES)].to_vec();
            let part = core.matrix.is_none().then(|| core.subgraph(densest(), &mut Vec::new(), settings));
            let subgraph = part.as_ref().or(core.matrix.as_ref()).expect("one of them is there");
            Heuristic { search: LocalSearch::new(subgraph, settings.seed), part }
        })
    }

    /// Runs until its work reaches `until`, and offers what it finds.
    fn run(&mut self, until: u64, core: &Core, ledger: &Ledger, settings: &Settings) {
        let subgraph = self.part.as_ref().or(core.matrix.as_ref()).expect("one of them is there");
        if let Some(clique) = self.search.run(subgraph, until, ledger.weight(), settings.isa) {
            ledger.offer(&clique);
        }
    }
}

/// Each vertex in turn that is adjacent to all those taken so far.
fn greedy_clique(graph: &Graph, order: &[Vertex]) -> Vec<Vertex> {
    let mut clique = Vec::new();
    match graph.matrix() {
        Some(matrix) => {
            let mut open = bits::full(graph.vertex_count());
            for &v in order {
                if bits::contains(&open, v.index()) {
                    clique.push(v);
                    bits::intersect(&mut open, matrix.row(v.index()));
                }
            }
        }
        None => {
            for &v in order.iter().take(LOCAL_SEARCH_VERTICES) {
                if clique.iter().all(|&u| graph.adjacent(u, v)) {
                    clique.push(v);
                }
            }
        }
    }
    clique
}

fn degeneracy_order(graph: &Graph, settings: &Settings) -> Vec<Vertex> {
    let Some(matrix) = graph.matrix().filter(|matrix| matrix.len() <= order::MAX_ROWS) else {
        return order::by_cores(graph);
    };
    let order = settings.isa.run(
        #[inline(always)]
        || order::by_degeneracy(matrix, &bits::full(matrix.len())),
    );
    order.into_iter().map(Vertex).collect()
}

/// A search that has its incumbent, core and order, but has logged no dominance step yet.
pub(super) struct Preparation<'s, 'a> {
    pub(super) settings: Settings,
    pub(super) monitor: &'s Monitor,
    pub(super) ledger: Ledger<'s, 'a>,
    pub(super) core: Core<'a>,
    pub(super) peeled: Vec<Vertex>,
    /// The expected work of the search, if the core is small enough to tell cheaply.
    pub(super) estimate: Option<f64>,
    heuristic: Option<Heuristic>,
    deadline: Option<Instant>,
}

impl<'s, 'a> Preparation<'s, 'a> {
    pub(super) fn new(
        graph: &'a Graph,
        settings: Settings,
        stream: Option<&'s Stream<'a>>,
        monitor: &'s Monitor,
        deadline: Option<Instant>,
    ) -> Self {
        let ledger = Ledger::new(graph, stream, settings.at_least, monitor);
        let mut order = degeneracy_order(graph, &settings);
        ledger.offer(&greedy_clique(graph, &order));
        let peeled = core::peel(graph, &mut order, ledger.target());
        let core = Core::new(graph, order, false, &settings);
        let heuristic = Heuristic::new(&core, &settings);
        let mut preparation =
            Preparation { settings, monitor, ledger, core, peeled, estimate: None, heuristic, deadline };
        preparation.improve_incumbent();
        preparation.choose_order();
        preparation
    }

    fn is_over(&self) -> bool {
        self.monitor.is_stopped()
            || self.ledger.is_satisfied()
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    fn run_heuristic(&mut self, until: u64) {
        if let Some(heuristic) = &mut self.heuristic {
            heuristic.run(until, &self.core, &self.ledger, &self.settings);
        }
    }

    fn estimate_on(&self, core: &Core, share: f64) -> Option<f64> {
        let matrix =
            core.matrix.as_ref().filter(|matrix| matrix.len() <= ESTIMATED_VERTICES && !self.is_over())?;
        let mut estimator = Estimator::new(core.graph, &self.settings);
        let root = estimator.evaluate(matrix, bits::full(matrix.len()), self.ledger.target());
        Some(estimator.estimate(matrix, &root, 2, share, 20_000_000))
    }

    fn improve_incumbent(&mut self) {
        let (first, width) = (self.ledger.target(), bits::words_for(self.core.len().min(1 << 16)) as u64);
        let mut budget =
            ((100 + 10 * width) * (50 + 4 * self.ledger.clique().len() as u64)).min(3 * FIRST_LOCAL_SEARCH);
        while !self.is_over() {
            let before = self.ledger.target();
            self.run_heuristic(budget);
            if self.estimate.is_none() || self.ledger.target() > before {
                self.estimate = self.estimate_on(&self.core, 0.002);
            }
            let affordable =
                self.estimate.map_or(0.0, |work| work / 20.0).min(FIRST_LOCAL_SEARCH as f64) as u64;
            if self.heuristic.is_none() || affordable <= budget {
                break;
            }
            budget = affordable.min(4 * budget);
        }
        if self.ledger.target() > first && !self.is_over() {
            let mut order = self.core.order.clone();
            let peeled = core::peel(self.core.graph, &mut order, self.ledger.target());
            if 10 * peeled.len() > self.core.len() {
                self.peeled.extend(peeled);
                self.replace_core(Core::new(self.core.graph, order, false, &self.settings));
            }
        }
    }

    fn replace_core(&mut self, core: Core<'a>) {
        let work = self.heuristic.as_ref().map_or(0, |heuristic| heuristic.search.work);
        self.heuristic = Heuristic::new(&core, &self.settings);
        self.heuristic.iter_mut().for_each(|heuristic| heuristic.search.work = work);
        self.core = core;
    }

    /// Tries the other orders, and takes one if its search is expected to be clearly shorter.
    fn choose_order(&mut self) {
        let (Some(matrix), Some(mut least)) = (&self.core.matrix, self.estimate) else { return };
        let (graph, n) = (self.core.graph, matrix.len() as f64);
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
                orders.push(self.core.order.clone());
                orders
                    .last_mut()
                    .into_iter()
                    .for_each(|order| order.sort_by_key(|&v| sign * i128::from(graph.weight(v))));
            }
        }
        if orders.is_empty() {
            return;
        }
        least = self.estimate_on(&self.core, 0.01).unwrap_or(least);
        self.estimate = Some(least);
        for order in orders {
            let core = Core::new(graph, order, true, &self.settings);
            let estimate = self.estimate_on(&core, 0.01);
            if let Some(estimate) = estimate.filter(|&estimate| 2.0 * estimate < least) {
                (least, self.estimate) = (estimate, Some(estimate));
                self.replace_core(core);
            }
        }
    }

    /// Logs what the search rests on, and gives its outline.
    pub(super) fn start(self) -> (Search<'s, 'a>, Outline) {
        let plan = |estimate| {
            Orbits::plan(&self.core, self.core.root(), estimate, &self.settings, &self.ledger, || {
                self.is_over()
            })
        };
        let orbits = self.estimate.filter(|_| !self.is_over()).map(plan).unwrap_or_default();
        let dominance = Dominance::new(&self.core, &orbits.leaders);
        let search = Search::new(self.core, dominance, self.ledger, self.settings, self.monitor);
        let search = Search { heuristic: Mutex::new(self.heuristic), ..search };
        search.log_premises(&self.peeled);
        let outline = orbits.into_outline(&search.ledger);
        (search, outline)
    }
}

impl<'s, 'a> Search<'s, 'a> {
    /// A search with no local search beside it.
    pub(super) fn new(
        core: Core<'a>,
        dominance: Dominance,
        ledger: Ledger<'s, 'a>,
        settings: Settings,
        monitor: &'s Monitor,
    ) -> Self {
        let (settled, work, last_bound) =
            (Settled::none(core.graph.vertex_count()), AtomicU64::new(0), AtomicU64::new(0));
        Search {
            settings,
            monitor,
            ledger,
            core,
            dominance,
            settled,
            heuristic: Mutex::new(None),
            work,
            last_bound,
        }
    }

    /// The work that the exact search has done.
    pub(super) fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }

    /// Logs the peeling, the order, and in eager mode every dominating pair. Loading the order moves
    /// the peeled vertices' units to the core, where no witness touches them.
    pub(super) fn log_premises(&self, peeled: &[Vertex]) {
        let leaders = self.dominance.leaders;
        if self.ledger.is_satisfied() {
            return;
        }
        if let Some(stream) = self.ledger.stream {
            stream.peel(peeled);
            if self.core.len() > 0 && (self.settings.domination == Domination::Lazy || leaders > 0) {
                stream.load_order(&self.dominance.ranked, leaders);
            }
        }
        if self.settings.domination == Domination::Eager {
            // Redundance must preserve the earlier pairs, which it does if they come by falling rank.
            for &u in self.dominance.ranked.iter().rev().take_while(|_| !self.monitor.is_stopped()) {
                self.ledger.log_dominations("red", u, self.dominance.dominated_by(u, &self.core));
            }
        }
    }

    pub(super) fn should_stop(&self, shift: &Shift) -> bool {
        self.monitor.is_stopped()
            || self.ledger.stream.is_some_and(Stream::has_failed)
            || self.settings.at_least.is_some() && self.ledger.is_satisfied()
            || shift.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Counts work done, and spends the local search's share of it.
    pub(super) fn note_work(&self, work: u64, shift: &Shift) {
        let total = self.work.fetch_add(work, Relaxed) + work;
        let share = (total / 16).min(FIRST_LOCAL_SEARCH) + total / 64;
        if shift.floor == 0 {
            self.run_local_search(share);
        }
        if total >= self.last_bound.load(Relaxed) + BOUND_INTERVAL && shift.floor == 0 {
            self.last_bound.store(total, Relaxed);
            self.monitor.lower_upper_bound(self.quick_bound(&self.settled.open(&self.core.order)));
        }
    }

    /// Runs the local search until its work reaches `until`, unless another thread is at it.
    pub(super) fn run_local_search(&self, until: u64) {
        if let Ok(Some(heuristic)) = self.heuristic.try_lock().as_deref_mut() {
            heuristic.run(until, &self.core, &self.ledger, &self.settings);
        }
    }

    /// Notes the targets of a proven claim, if it has no conditions.
    pub(super) fn settle(&self, claim: Claim, shift: &Shift) {
        let Some(targets) = claim.targets.filter(|_| claim.is_unconditional() && !shift.is_trial) else {
            return;
        };
        self.settled.add(targets);
    }

    /// A weight that no clique of the `open` vertices exceeds, and that takes no branching to prove.
    pub(super) fn quick_bound(&self, open: &[Vertex]) -> u128 {
        let (core, graph, candidates) = (&self.core, self.core.graph, self.core.places_of(open));
        let Some(subgraph) = &core.matrix else {
            let with_earlier = |place: usize| {
                core.earlier(place).filter(|&other| bits::contains(&candidates, other)).chain([place])
            };
            let weights = bits::ones(&candidates)
                .map(|place| graph.weight_of(with_earlier(place).map(|place| core.order[place])));
            return weights.fold(self.ledger.target(), u128::max);
        };
        let (mut kernel, mut branches) = (Kernel::new(self.settings.isa), Vec::new());
        let mut low = self.ledger.target();
        let mut high = graph.weight_of(open.iter().copied()).max(low);
        while low < high && high - low > high >> 10 {
            let room = low + (high - low).min(2 * low + 2) / 2;
            kernel.bound(Node {
                subgraph,
                candidates: &candidates,
                room,
                branches: &mut branches,
                bound: None,
            });
            if branches.is_empty() { high = room } else { low = room + 1 }
        }
        high
    }
}
