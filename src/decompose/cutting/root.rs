//! The root of a part: rounds of cuts, with the search for heavy sets beside them. It can be left and resumed.
//!
//! Cliques come first, then zero-half cuts, then windows of growing size. Larger windows are taken when a round gains
//! little. The rounds end when they cost more than they save of the tree that is to come.

use std::sync::Arc;

use super::certificate::Certificate;
use super::cuts::is_fractional;
use super::pivot::{Growth, Pivots};
use super::relaxation::Relaxation;
use super::rounding;
use super::row::Row;
use super::tools::{Kinds, SLICE, Solved, Tools};
use crate::decompose::local_search::LocalSearch;
use crate::reduce::Part;
use crate::search::{Settings, Technique};

/// The sizes of windows. The first is none at all.
const WINDOWS: [usize; 8] = [0, 14, 22, 32, 44, 60, 80, 110];

/// Other cuts start once the violated cliques are this few for each fractional vertex, or after this many rounds.
const FEW_CLIQUES: f64 = 0.03;
const CLIQUE_ROUNDS: usize = 30;

/// A round gains much if it closes this share of the gap.
const MUCH: f64 = 0.3;

/// Its windows are large enough if it closes this share of the gap, and takes this off the logarithm of the tree.
const ENOUGH_OF_GAP: f64 = 0.03;
const ENOUGH_OF_TREE: f64 = 0.3;

/// With the largest windows, the rounds end after this many in a row that each take less than this off that logarithm.
const IDLE_ROUNDS: usize = 3;
const NOTHING_OF_TREE: f64 = 0.03;

/// They end sooner if the tree is expected to take at most this many times the work so far, which is mostly too high.
const SMALL_TREE: f64 = 300.0;

/// The part is reduced again once this share of it is ruled out, or the second share if the other choice is a tree.
const SHRINKING: f64 = 0.6;
const SHRINKING_AT_LAST: f64 = 0.2;

/// The shares of the work that go to diving and exact windows, and to the local search: at first, once windows are
/// large or the rounds have gone on for long, and once both hold. Without weights, a program that is slow to find its
/// cliques has many optima and rounds badly, so the last share holds there too.
const ROUNDING_SHARE: f64 = 0.1;
const SEARCH_SHARES: [f64; 3] = [0.1, 0.25, 0.5];
const LONG: u64 = 1_000_000_000;

/// What should come next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Next {
    Round,
    /// No set is heavier than the floor.
    End,
    /// Enough is ruled out for the reductions to get another turn.
    Shrink,
    Branch,
}

pub(super) struct Root {
    /// Its members are places in a node of the proof, and its weights are in units.
    pub(super) part: Part,
    pub(super) relaxation: Relaxation,
    pub(super) tools: Tools,
    pub(super) pivots: Pivots,
    pub(super) search: LocalSearch,
    /// No lighter set is of interest, whatever has been found.
    pub(super) least: u128,
    /// The lowest bound so far.
    pub(super) certificate: Certificate,
    pub(super) next: Next,
    kinds: Kinds,
    has_local_search: bool,
    may_seek_clusters: bool,
    /// The place in `WINDOWS`, and the rounds in a row that have gained next to nothing.
    pub(super) stage: usize,
    idle_rounds: usize,
    /// The objective before each round of cuts other than cliques.
    objectives: Vec<f64>,
    clique_rounds: usize,
    /// How many rows it has started with.
    pub(super) first_rows: usize,
    /// The work that has gone into diving and into exact windows.
    rounding_work: u64,
    growth: Option<Growth>,
}

impl Root {
    /// It starts with the rows that `carry` gives, or else with a cover by cliques.
    pub(super) fn new(
        part: Part,
        settings: &Settings,
        carry: impl FnOnce(&Part, &mut Tools) -> Vec<Arc<Row>>,
    ) -> Root {
        let (mut relaxation, mut tools) =
            (Relaxation::new(&part, settings.seed), Tools::new(&part, settings));
        let mut rows = carry(&part, &mut tools);
        if rows.is_empty() {
            rows = tools.separator.cliques.cover(&part).into_iter().map(Arc::new).collect();
        }
        let certificate = tools.certificate(&part, &relaxation, 1.0);
        let first_rows = rows.len();
        relaxation.add(rows, &mut tools.workspace);
        Root {
            search: LocalSearch::new(&part, settings.seed),
            pivots: Pivots::new(part.len()),
            part,
            relaxation,
            tools,
            least: 0,
            certificate,
            next: Next::Round,
            kinds: settings.into(),
            has_local_search: settings.uses(Technique::LocalSearch),
            may_seek_clusters: settings.uses(Technique::Clusters),
            stage: 0,
            idle_rounds: 0,
            objectives: Vec::new(),
            clique_rounds: 0,
            first_rows,
            rounding_work: 0,
            growth: None,
        }
    }

    pub(super) fn floor(&self) -> u128 {
        self.least.max(self.search.best_weight)
    }

    pub(super) fn work(&self) -> u64 {
        self.tools.work() + self.search.work
    }

    /// Whether it has got past the first cliques.
    pub(super) fn has_cliques(&self) -> bool {
        !self.objectives.is_empty() || self.next != Next::Round
    }

    /// Whether it has tried each kind of cut.
    pub(super) fn has_cuts(&self) -> bool {
        self.stage >= 2
    }

    /// It is probed when it is first needed.
    pub(super) fn growth(&mut self) -> Growth {
        *self.growth.get_or_insert_with(|| self.pivots.probe(&self.part, &self.relaxation, &mut self.tools))
    }

    /// How far the objective has yet to fall.
    pub(super) fn gap(&self) -> f64 {
        (self.relaxation.program.objective() - (self.floor() + 1) as f64).max(0.0)
    }

    /// Does a round, or as much of one as `work` allows.
    pub(super) fn advance(&mut self, work: u64) {
        let floor = self.floor();
        let solved = self.tools.solve(&self.part, &mut self.relaxation, floor, work.min(SLICE));
        let values = self.relaxation.values();
        self.next = match solved {
            Solved::Closed(certificate) => {
                self.certificate = certificate;
                Next::End
            }
            Solved::Unfinished => {
                self.certify();
                self.search_locally();
                Next::Round
            }
            Solved::Open => self.finish_round(&values),
        };
        if self.certificate.bound() <= self.floor() {
            self.next = Next::End;
        }
    }

    /// Adds a row for each cluster, if those alone are below the program's bound.
    pub(super) fn adds_clusters(&mut self) -> bool {
        if !std::mem::take(&mut self.may_seek_clusters) {
            return false;
        }
        let Some(rows) = self.tools.separator.clusters(&self.part, self.floor(), self.certificate.bound())
        else {
            return false;
        };
        let multipliers = rows.iter().map(|row| (row.clone(), 1)).collect();
        self.certificate = Certificate::of(&self.part, &self.relaxation.statuses, 1, multipliers);
        self.relaxation.add(rows, &mut self.tools.workspace);
        self.next = if self.certificate.bound() <= self.floor() { Next::End } else { Next::Round };
        true
    }

    /// Takes the program's bound, if that is no higher than the one so far.
    pub(super) fn certify(&mut self) {
        let objective = self.relaxation.program.objective();
        let margin = (objective.floor() + 1.0 - objective).clamp(1e-3, 0.05);
        let certificate = self.tools.certificate(&self.part, &self.relaxation, margin);
        if certificate.bound() <= self.certificate.bound() {
            self.certificate = certificate;
        }
    }

    /// The local search gets a share of the work.
    fn search_locally(&mut self) {
        if self.has_local_search {
            let is_slow = !self.has_cliques() && !self.part.is_weighted() && self.tools.work() > LONG / 4;
            let phase = match is_slow {
                true => 2,
                false => usize::from(self.has_cuts()) + usize::from(self.tools.work() > LONG),
            };
            let share = (self.tools.work() as f64 * SEARCH_SHARES[phase]) as u64;
            self.search.run(
                &self.part,
                share.saturating_sub(self.search.granted).min(5 * SLICE),
                self.certificate.bound(),
            );
        }
    }

    fn find_sets(&mut self, values: &[f64]) {
        let Root { part, relaxation, tools, search, .. } = self;
        search.offer(part, &rounding::round(part, values, tools));
        let (began, share) = (tools.work(), (tools.work() as f64 * ROUNDING_SHARE) as u64);
        if search.best_weight < self.certificate.bound() && share > 2 * self.rounding_work {
            let work = (share - self.rounding_work).min(5 * SLICE);
            search.offer(part, &rounding::dive(part, relaxation, work, tools));
            let mut is_chosen = search.is_best.clone();
            rounding::improve(part, relaxation, &mut is_chosen, work / 2, tools);
            search.offer(part, &is_chosen);
            self.rounding_work += tools.work() - began;
        }
        self.search_locally();
    }

    pub(super) fn ruled_out(&self) -> Vec<u32> {
        self.certificate.ruled_out(&self.part, &self.relaxation.statuses, self.floor())
    }

    /// Whether it is worth reducing again before a tree.
    pub(super) fn shrinks_at_last(&self) -> bool {
        self.ruled_out().len() as f64 >= SHRINKING_AT_LAST * self.part.len() as f64
    }

    /// Whether cuts have closed more of the gap that the cliques left than they have not.
    pub(super) fn have_cuts_paid(&self) -> bool {
        self.objectives.first().is_some_and(|first| first - self.relaxation.program.objective() >= self.gap())
    }

    fn add(&mut self, rows: Vec<Row>) {
        if !rows.is_empty() {
            self.relaxation.add(rows.into_iter().map(Arc::new).collect(), &mut self.tools.workspace);
        }
    }

    fn finish_round(&mut self, values: &[f64]) -> Next {
        let mut rows = self.tools.separator.cliques(&self.part, values);
        let fractional = values.iter().filter(|&&value| is_fractional(value)).count();
        self.clique_rounds += 1;
        self.certify();
        // No other cut can help while a whole solution is not independent.
        let is_early = self.objectives.is_empty() && self.clique_rounds < CLIQUE_ROUNDS || fractional == 0;
        if is_early && rows.len() as f64 > FEW_CLIQUES * fractional as f64 {
            self.search_locally();
            self.add(rows);
            return Next::Round;
        }
        self.find_sets(values);
        if self.certificate.bound() <= self.floor() {
            return Next::End;
        }
        let (objective, ruled_out) =
            (self.relaxation.program.objective(), self.ruled_out().len() as f64 / self.part.len() as f64);
        if ruled_out >= SHRINKING {
            return Next::Shrink;
        }
        if let Some(&before) = self.objectives.last()
            && !self.goes_on(before - objective)
        {
            return Next::Branch;
        }
        self.objectives.push(objective);
        rows.extend(self.tools.cuts(&self.part, &self.relaxation, values, WINDOWS[self.stage], self.kinds));
        self.add(rows);
        Next::Round
    }

    /// Whether another round should follow one that has gained this much. It may take larger windows for that.
    fn goes_on(&mut self, gain: f64) -> bool {
        let gap = self.gap();
        if gain > MUCH * gap {
            self.idle_rounds = 0;
            return true;
        }
        self.idle_rounds += 1;
        if !self.has_cuts() {
            self.stage += 1;
            return true;
        }
        let Growth { node_work, rate } = self.growth();
        let tree = node_work * (rate * gap).min(100.0).exp();
        if self.idle_rounds >= 2 && tree < SMALL_TREE * self.tools.work() as f64 {
            return false;
        }
        if gain * rate > ENOUGH_OF_TREE && gain > ENOUGH_OF_GAP * gap {
            return true;
        }
        if self.stage + 1 < WINDOWS.len() {
            (self.stage, self.idle_rounds) = (self.stage + 1, 1);
        } else if gain * rate > NOTHING_OF_TREE {
            self.idle_rounds = 0;
        }
        self.idle_rounds < IDLE_ROUNDS
    }
}
