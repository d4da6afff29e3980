//! One node of the proof: its root's rounds, and then a tree, or reductions and a node for each component.
//!
//! A node works out its bound just as the verifier will. Weights are the part's own here, and in units in the root.

use std::sync::Arc;

use num_integer::Integer;

use super::carry::carry;
use super::ledger::Ledger;
use super::root::{Next, Root};
use super::row::Row;
use super::terms::Terms;
use super::tree;
use crate::compact::branching::Cover;
use crate::decompose::local_search::{LocalSearch, members};
use crate::decompose::outlet::Outlet;
use crate::reduce::{self, Part, Reduction};
use crate::search::Settings;

pub(super) struct Node {
    pub(super) root: Root,
    /// The greatest common divisor of the weights.
    pub(super) unit: u128,
}

/// Rows of the node below, and by place in this one the number that they know a vertex by.
pub(super) struct Inherited<'i> {
    rows: &'i [Arc<Row>],
    numbers: &'i [u32],
}

/// Hears of the weight of each heavier set, and says whether that is enough.
type Report<'r> = &'r (dyn Fn(u128) -> bool + Sync);

impl Node {
    pub(super) fn new(part: &Part, settings: &Settings, inherited: Option<Inherited>) -> Node {
        let mut part = part.breadth_first();
        let unit = part.weights.iter().fold(0, |unit, weight| weight.gcd(&unit)).max(1);
        part.weights.iter_mut().for_each(|weight| *weight /= unit);
        let root = Root::new(part, settings, |part, tools| {
            let Some(Inherited { rows, numbers }) = inherited else { return Vec::new() };
            let old = part.members.iter().map(|&place| numbers[place as usize]);
            let renumbered: rustc_hash::FxHashMap<u32, u32> = old.zip(0..).collect();
            carry(rows, &|v| renumbered.get(&v).copied(), part, tools)
        });
        Node { root, unit: unit.into() }
    }

    /// Takes note of an independent set, by place.
    pub(super) fn offer(&mut self, chosen: &[u32]) {
        let mut is_chosen = vec![false; self.root.part.len()];
        chosen.iter().for_each(|&place| is_chosen[place as usize] = true);
        let is_chosen: Vec<bool> =
            self.root.part.members.iter().map(|&place| is_chosen[place as usize]).collect();
        self.root.search.offer(&self.root.part, &is_chosen);
    }

    /// The places of the best set.
    pub(super) fn chosen(&self, search: &LocalSearch) -> Vec<u32> {
        let mut chosen: Vec<u32> = self.root.part.members_at(&search.best()).collect();
        chosen.sort_unstable();
        chosen
    }

    fn weight(&self) -> u128 {
        self.root.search.best_weight * self.unit
    }

    fn ledger(&self) -> Ledger {
        Ledger::new(&self.root.part.members, self.root.part.len())
    }

    /// Makes a try on the whole part, and another with the root's bound if that is the lower.
    pub(super) fn solve_whole(
        &mut self,
        least: u128,
        at_least: Option<u128>,
        terms: &Terms,
        outlet: &mut Outlet,
    ) -> (u128, Vec<u32>) {
        let report = |weight: u128| {
            terms.monitor.set_incumbent(&[], weight);
            at_least.is_some_and(|wanted| weight >= wanted)
        };
        let mut bound =
            self.solve(least, terms, &report, &|bound| terms.monitor.lower_upper_bound(bound), outlet);
        if self.root.certificate.bound() * self.unit < bound {
            bound = self.close_at_root(outlet);
        }
        (bound, self.chosen(&self.root.search))
    }

    /// Closes the node, and gives its bound. Sets up to the `least` weight are of no interest.
    fn solve(
        &mut self,
        least: u128,
        terms: &Terms,
        report: Report,
        bounded: &dyn Fn(u128),
        outlet: &mut Outlet,
    ) -> u128 {
        self.root.least = least / self.unit;
        loop {
            bounded(self.root.certificate.bound() * self.unit);
            if report(self.weight())
                || (terms.is_over)()
                || self.root.certificate.bound() <= self.root.floor()
            {
                return self.close_at_root(outlet);
            }
            match self.root.next {
                Next::Round => self.root.advance(u64::MAX),
                Next::Shrink => return self.shrink(terms, report, outlet),
                Next::Branch if self.root.shrinks_at_last() => return self.shrink(terms, report, outlet),
                Next::Branch | Next::End => break,
            }
        }
        let (mut ledger, unit) = (self.ledger(), self.unit);
        outlet.record(|moves| {
            ledger.raise_floor(self.root.floor(), moves);
            ledger.keep(&self.root.certificate, moves);
        });
        let floor = self.root.floor();
        let bound =
            tree::search(&mut self.root, ledger, terms, &|search| report(search.best_weight * unit), outlet);
        outlet.record(|moves| moves.end(&Cover::default(), 0));
        bound.max(floor) * unit
    }

    fn close_at_root(&mut self, outlet: &mut Outlet) -> u128 {
        let (certificate, mut ledger) = (&self.root.certificate, self.ledger());
        outlet.record(|moves| {
            ledger.refute(certificate, certificate.bound(), moves);
            moves.end(&Cover::default(), 0);
        });
        certificate.bound().min(self.root.part.total_weight()) * self.unit
    }

    /// Removes what the root rules out, reduces the rest, and solves each component.
    fn shrink(&mut self, terms: &Terms, report: Report, outlet: &mut Outlet) -> u128 {
        let (root, mut ledger) = (&self.root, self.ledger());
        let (part, ruled_out, floor) = (&root.part, root.ruled_out(), root.floor());
        outlet.record(|moves| {
            ledger.rule_out(&root.certificate, &ruled_out, floor, moves);
            ledger.resume(moves);
        });
        let mut numbers = vec![0; part.len()];
        part.members.iter().zip(0..).for_each(|(&place, v)| numbers[place as usize] = v);
        let mut reduction = Reduction::of(part.conflicts_by_member(&numbers, &ruled_out, self.unit as u64));
        let record = |step: &_| outlet.record(|moves| moves.step(step, part.len()));
        reduce::exhaust(
            &mut reduction,
            crate::decompose::rules(terms.settings),
            part.is_weighted(),
            terms.is_over,
            record,
        );

        let components = reduce::components(&reduction.conflicts);
        let rows = rows_by_component(root, &components, &numbers);
        let (floor, best, count) = (floor * self.unit, self.weight(), components.len());
        let (mut chosen, mut weight, mut bound) = (Vec::new(), reduction.gained, reduction.gained);
        for (at, (places, rows)) in components.into_iter().zip(rows).enumerate() {
            outlet.record(|moves| moves.piece(&places, part.len()));
            let piece = Part::of(&reduction.conflicts, places);
            let numbers: Vec<u32> = piece.members.iter().map(|&place| numbers[place as usize]).collect();
            let mut node =
                Node::new(&piece, terms.settings, Some(Inherited { rows: &rows, numbers: &numbers }));
            node.offer(&members(&inherited_set(&piece, |place| {
                root.search.is_best[numbers[place as usize] as usize]
            })));
            node.root.stage = root.stage;
            // The last need only make up the rest.
            let is_last = at + 1 == count;
            let least = if is_last { floor.saturating_sub(bound) } else { 0 };
            let report = |own: u128| is_last && weight + own > best && report(weight + own);
            bound += node.solve(least, terms, &report, &|_| {}, outlet);
            weight += node.weight();
            chosen.extend(piece.members_at(&node.chosen(&node.root.search)));
        }
        outlet.record(|moves| moves.end(&Cover::default(), 0));
        self.offer(&reduction.lift(chosen));
        bound.max(floor)
    }
}

/// A maximal independent set of a piece that has as much as fits of an earlier one.
fn inherited_set(piece: &Part, was_chosen: impl Fn(u32) -> bool) -> Vec<bool> {
    let all = 0..piece.len() as u32;
    crate::decompose::local_search::greedy(piece, all.clone().filter(|&place| was_chosen(place)).chain(all))
}

/// The root's rows that have a vertex of each component. Those are of places, which have these `numbers` in the root.
fn rows_by_component(root: &Root, components: &[Vec<u32>], numbers: &[u32]) -> Vec<Vec<Arc<Row>>> {
    let (mut homes, mut rows) = (vec![None; numbers.len()], vec![Vec::<Arc<Row>>::new(); components.len()]);
    for (home, members) in components.iter().enumerate() {
        members.iter().for_each(|&place| homes[numbers[place as usize] as usize] = Some(home));
    }
    for row in root.relaxation.rows() {
        for home in row.terms.iter().filter_map(|term| homes[term.0 as usize]) {
            if rows[home].last().is_none_or(|last| !Arc::ptr_eq(last, row)) {
                rows[home].push(row.clone());
            }
        }
    }
    rows
}
