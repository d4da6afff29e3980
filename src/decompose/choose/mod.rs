//! The one place that chooses a method, by short tries.
//!
//! The linear program runs in a *race* whose work doubles from lap to lap. It stays in while it is gaining fast, or
//! while its bound is near and none of its `rivals` can prove as much with a share of that work. Work is counted and
//! not timed, so a choice is the same on every run.

mod rivals;

use super::branching::FirstNode;
use super::cutting::{Cutting, Standing};
use super::elimination::{self, Solved};
use super::local_search::{first_set, members};
use crate::graph::Graph;
use crate::reduce::Part;
use crate::search::{Glance, Settings, Technique};
use rivals::Rivals;

/// The program is gaining if a lap leaves at most this share of its gap, and is stuck if it leaves this share.
const GAINING: f64 = 0.75;
const STUCK: f64 = 0.995;

/// Its bound is near if the gap is at most this share of the best set.
const NEAR: f64 = 0.25;

/// A smaller share is lost in its rounding errors, so that it cannot close the gap.
const BLURRED: f64 = 2e-13;

/// A rival is ahead if it proves a bound that leaves this share of the gap.
const AHEAD: f64 = 0.8;

/// A try may take one part in this many of the work that the bitset search is expected to need. If its bound is
/// twice as near it may take more than all of that, since estimates are mostly too low.
const SHARE_OF_SEARCH: f64 = 60.0;
const SHARE_IF_CLOSE: f64 = 0.5;

/// An elimination gets one set for this much of the race's work, which is a tenth of that work. Its order takes
/// this much of the race's work for each pair of vertices.
const WORK_PER_SET: u64 = 2000;
const WORK_PER_PAIR: u64 = 40;

/// On a dense graph, the program has this many times the first lap to find its cliques.
const PATIENCE: u64 = 8;

/// A dense graph gets no race if one vertex in this many is peeled.
const MOST_PEELED: usize = 4;

/// The bitset search may need only milliseconds for a part of up to this size.
const QUICKLY_SEARCHED: usize = 600;

/// After this much work a stop is likely, and a cover is made ready for it: the program may not have converged by then.
const LONG: u64 = 200_000_000;

/// A part of up to this size is eliminated before any race, if it is narrow enough.
const SMALL: usize = 64;

/// What has answered the question, or was at work on it when the run was stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// Reductions alone.
    Reductions,
    /// Branching into remembered components, on a graph of small treewidth.
    Elimination,
    /// Bounds from linear programming, with cuts, and branching if those leave a gap.
    BranchAndCut,
    /// Branching with reductions in every node.
    BranchAndReduce,
    /// Branch and bound on bitsets, with bounds from colouring.
    BitsetSearch,
}

impl std::fmt::Display for Method {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Method::Reductions => "reductions",
            Method::Elimination => "elimination",
            Method::BranchAndCut => "branch-and-cut",
            Method::BranchAndReduce => "branch-and-reduce",
            Method::BitsetSearch => "bitset-search",
        })
    }
}

/// What the tries may use.
#[derive(Clone, Copy)]
pub(super) struct Tries<'r> {
    pub(super) settings: &'r Settings,
    pub(super) is_over: &'r (dyn Fn() -> bool + Sync),
}

/// The work of the first lap on a graph with so many vertices and conflicts.
fn first_lap(vertices: usize, conflicts: u64) -> u64 {
    1000 * vertices as u64 + 60 * conflicts
}

/// Whether the reductions would apply often enough in a search of `part`. A small part without weights must be
/// sparser by half, since the bitset search has vector code for it.
pub(super) fn is_sparse(part: &Part, settings: &Settings) -> bool {
    let least = settings.tuning.vertices_per_degree;
    let least = if part.len() <= QUICKLY_SEARCHED && !part.is_weighted() { least * 3 / 2 } else { least };
    part.entries() * least <= part.len() * part.len()
}

/// The least work of a bitset search that is worth two laps of a race.
pub(super) fn least_raced(graph: &Graph, conflicts: u64) -> f64 {
    2.0 * SHARE_OF_SEARCH * first_lap(graph.vertex_count(), conflicts) as f64
}

/// A race for a dense graph, unless the bitset search's `glance` at it shows that to be a waste.
pub(super) fn race_for_dense(graph: &Graph, conflicts: u64, glance: &Glance) -> Option<Race> {
    let weight = graph.weight_of(glance.clique().iter().copied());
    // With weights an estimate can be far too low. Where colouring comes near, the program is likely to close.
    let is_near = graph.is_weighted()
        && !glance.closes_at(weight)
        && glance.closes_at(weight + (weight as f64 * NEAR) as u128);
    let least = least_raced(graph, conflicts);
    let with_symmetry = |work: f64| if work > least { work / glance.symmetry_gain() } else { work };
    let search_work = glance.expected_work().filter(|_| !is_near).map(with_symmetry);
    // Estimates know nothing of domination, which solves the powers of networks. Those are told by how much is peeled.
    let is_uneven = glance.peeled_count() * MOST_PEELED > graph.vertex_count();
    (!is_uneven && search_work.map_or(graph.is_weighted(), |work| work > least)).then(|| {
        let mut race = Race { is_dense: true, search_work, ..Race::new(Part::of_graph(graph)) };
        race.offer(glance.clique().iter().map(|v| v.0).collect());
        race
    })
}

/// A part, and what the tries have shown of it.
pub(super) struct Race {
    pub(super) part: Part,
    /// The places of the best set so far.
    pub(super) chosen: Vec<u32>,
    pub(super) cutting: Option<Box<Cutting>>,
    pub(super) eliminated: Option<Solved>,
    /// It is set once the race has ended.
    pub(super) method: Option<Method>,
    /// The work at which this lap ends, and the program's gap and bound after the last.
    lap: u64,
    before: Option<(f64, f64)>,
    /// Whether the part is a whole graph with too many conflicts to be reduced. There the program must come near to stay in.
    is_dense: bool,
    /// What the bitset search is expected to need.
    search_work: Option<f64>,
    rivals: Rivals,
}

impl Race {
    pub(super) fn new(part: Part) -> Race {
        Race {
            lap: first_lap(part.len(), part.entries() as u64 / 2),
            chosen: members(&first_set(&part)),
            part,
            cutting: None,
            eliminated: None,
            method: None,
            before: None,
            is_dense: false,
            search_work: None,
            rivals: Rivals::default(),
        }
    }

    pub(super) fn weight(&self) -> u128 {
        self.part.weight_of(&self.chosen)
    }

    pub(super) fn bound(&self) -> u128 {
        match &self.cutting {
            _ if self.eliminated.is_some() => self.weight(),
            Some(cutting) => cutting.bound(),
            None => self.part.total_weight(),
        }
    }

    pub(super) fn offer(&mut self, chosen: Vec<u32>) {
        if self.part.weight_of(&chosen) > self.weight() {
            self.chosen = chosen;
        }
    }

    /// The cover that the race has made, if it has.
    pub(super) fn take_first_node(&mut self) -> Option<FirstNode> {
        self.rivals.first_node.take()
    }

    /// Runs one lap. `show` hears of the best weight and the bound as they change.
    pub(super) fn run_lap(&mut self, tries: Tries, show: &dyn Fn(u128, u128)) {
        let (size, has_cutting) = (self.part.len(), tries.settings.uses(Technique::Cutting));
        // A search takes about as long as this many sets, unless it takes far longer.
        let sets = 400 + size.saturating_pow(3) / 64;
        if self.cutting.is_none()
            && !self.is_dense
            && (size <= SMALL || !has_cutting)
            && self.eliminates(sets, tries)
        {
            return;
        }
        if !has_cutting {
            self.method = Some(self.rivals.best(&self.part, tries));
            return;
        }
        let cutting = self.cutting.get_or_insert_with(|| {
            let mut cutting = Cutting::new(&self.part, tries.settings);
            cutting.offer(&self.chosen);
            Box::new(cutting)
        });
        while cutting.has_rounds() && cutting.work() < self.lap && !(tries.is_over)() {
            cutting.advance(self.lap - cutting.work());
            show(cutting.weight(), cutting.bound());
        }
        (self.chosen, self.lap) = (cutting.chosen(), 2 * cutting.work());
        if cutting.is_decisive() || tries.settings.tuning.is_cutting_unrivalled {
            self.method = Some(Method::BranchAndCut);
        } else if !(tries.is_over)() {
            let standing = cutting.standing();
            if standing.work > LONG {
                self.rivals.first_node(&self.part, tries);
            }
            self.method = self.judge(standing, tries);
        }
    }

    fn eliminates(&mut self, sets: usize, tries: Tries) -> bool {
        if tries.settings.uses(Technique::Elimination)
            && let Some(solved) = elimination::solve(&self.part, sets, tries.is_over)
        {
            self.chosen.clone_from(&solved.chosen);
            (self.eliminated, self.cutting, self.method) = (Some(solved), None, Some(Method::Elimination));
        }
        self.eliminated.is_some()
    }

    /// The winner, if there is one yet.
    fn judge(&mut self, now: Standing, tries: Tries) -> Option<Method> {
        let weight = self.weight();
        let gap_of = |objective: f64| objective - weight as f64;
        let (gap, before) =
            (gap_of(now.objective), self.before.replace((gap_of(now.objective), now.objective)));
        let is_stuck = before.is_some_and(|(_, objective)| gap >= STUCK * gap_of(objective));
        let is_gaining = !is_stuck && before.is_none_or(|(earlier, _)| gap <= GAINING * earlier);
        let share = (self.bound() - weight) as f64 / weight as f64;
        // It is no better than a partition into cliques, or the gap is lost in its rounding errors.
        let is_futile =
            is_stuck && now.partition.is_some_and(|bound| gap >= STUCK * gap_of(bound)) || share < BLURRED;
        // A program with many optima can stand still for some rounds, and then fall.
        let is_promising = is_gaining || is_stuck && now.has_cliques && !now.has_cuts;
        if !is_futile
            && !is_gaining
            && share > NEAR / 2.0
            && !self.is_dense
            && self.cutting.as_mut().is_some_and(|cutting| cutting.adds_clusters())
        {
            return None;
        }
        if !is_futile
            && now.has_rounds
            && (is_promising || !now.has_cliques && self.may_seek_cliques(now.work, tries))
        {
            return (!self.affords(now.work, share)).then_some(Method::BitsetSearch);
        }
        if is_futile || !self.affords(now.work, share) || self.is_dense && share > NEAR {
            return Some(self.loser_to(now.work, tries));
        }
        if is_stuck && self.rivals.finds_partition(&self.part, self.bound(), tries) {
            return Some(Method::BitsetSearch);
        }
        let ahead = ((self.bound() - weight) as f64 * AHEAD) as u128;
        if self.rivals.can_prove(&self.part, weight, ahead, now.work, tries) {
            return Some(self.loser_to(now.work, tries));
        }
        // A tree comes next if there are no more rounds, which is worth a longer try.
        match self.tries_elimination(if now.has_rounds { now.work } else { 10 * now.work }, tries) {
            true => Some(Method::Elimination),
            false => (!now.has_rounds).then_some(Method::BranchAndCut),
        }
    }

    /// Whether this much `work` is in proportion to the bitset search, where the gap is this `share` of the best set.
    fn affords(&self, work: u64, share: f64) -> bool {
        let parts = if share <= NEAR / 2.0 { SHARE_IF_CLOSE } else { SHARE_OF_SEARCH };
        self.search_work.is_none_or(|expected| parts * (work as f64) < expected)
    }

    /// Until it has its cliques, the program's bound says little. But the bitset search can finish a small part in
    /// less time than they take, so that is estimated first.
    fn may_seek_cliques(&mut self, work: u64, tries: Tries) -> bool {
        if self.is_dense {
            return work < PATIENCE * first_lap(self.part.len(), self.part.entries() as u64 / 2);
        }
        if self.search_work.is_none()
            && self.part.len() <= QUICKLY_SEARCHED
            && self.rivals.best(&self.part, tries) == Method::BitsetSearch
        {
            self.search_work = Some(rivals::expected_search(&self.part, tries));
        }
        true
    }

    /// With a share of this much `work`. Finding its order takes time in the square of the size.
    fn tries_elimination(&mut self, work: u64, tries: Tries) -> bool {
        WORK_PER_PAIR * (self.part.len() as u64).pow(2) <= work
            && self.eliminates((work / WORK_PER_SET) as usize, tries)
    }

    /// The method for a part that the program has lost after this much `work`.
    fn loser_to(&mut self, work: u64, tries: Tries) -> Method {
        if self.is_dense {
            Method::BitsetSearch
        } else if self.tries_elimination(10 * work, tries) {
            Method::Elimination
        } else {
            self.rivals.best(&self.part, tries)
        }
    }
}
