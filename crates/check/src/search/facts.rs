//! What is known of the optimum at the top level of a search, and the statements that add to that.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Bounds;
use super::dominance::Order;
use super::root::{Premises, possible_under};
use crate::account::Account;
use crate::bits;
use crate::error::{Checked, demand, refuse};
use crate::format::record::{Claim, Reader};
use crate::format::statement::{Receipt, Statement};
use crate::format::{Frame, Kind};
use crate::graph::{Graph, Vertex};

pub(super) struct Facts<'f> {
    graph: &'f Graph,
    account: &'f Account,
    /// The heaviest clique that has been shown.
    best: u128,
    /// The facts are about an optimum of at least this weight. It only rises.
    needed: u128,
    /// There is no such optimum.
    is_refuted: bool,
    /// It lies within these vertices. A record keeps the version that it was given.
    possible: Arc<Vec<u64>>,
    order: Option<Order>,
    /// Pieces from elsewhere must all speak of one optimum, so no order may follow a splice or a receipt.
    may_order: bool,
    /// It has the second vertex of each pair only together with the first.
    dominations: FxHashSet<(Vertex, Vertex)>,
    lemmas: FxHashMap<u64, Claim>,
    receipts: u64,
}

fn bytes_of(claim: &Claim) -> u64 {
    128 + 4 * (claim.chosen.len() + claim.excluded.len() + claim.targets.as_ref().map_or(0, Vec::len)) as u64
}

/// Applies a lemma to a clique that has the sorted `chosen` vertices and lies within `possible`. Returns whether that is
/// a contradiction. A lemma whose conditions are not known to hold does nothing.
fn propagate(lemma: &Claim, chosen: &[Vertex], possible: &mut [u64]) -> bool {
    if lemma.excluded.iter().any(|v| bits::contains(possible, v.index())) {
        return false;
    }
    let mut unknown = lemma.chosen.iter().filter(|v| chosen.binary_search(v).is_err());
    match (unknown.next(), unknown.next(), &lemma.targets) {
        (None, _, None) => return true,
        (None, _, Some(targets)) => targets.iter().for_each(|v| bits::remove(possible, v.index())),
        (Some(v), None, None) => bits::remove(possible, v.index()),
        _ => {}
    }
    false
}

impl<'f> Facts<'f> {
    pub(super) fn new(graph: &'f Graph, needed: u128, account: &'f Account) -> Self {
        Facts {
            graph,
            account,
            best: 0,
            needed,
            is_refuted: false,
            possible: Arc::new(bits::full(graph.vertex_count())),
            order: None,
            may_order: true,
            dominations: FxHashSet::default(),
            lemmas: FxHashMap::default(),
            receipts: 0,
        }
    }

    /// Checks a statement. The last one gives the bounds.
    pub(super) fn state(&mut self, statement: Statement) -> Checked<Option<Bounds>> {
        let (graph, account) = (self.graph, self.account);
        match statement {
            Statement::Clique(members) => {
                account.spend(members.len().saturating_mul(members.len()) / 4)?;
                demand(graph.is_clique(&members), "the vertices are no clique")?;
                self.best = self.best.max(graph.weight_of(members));
                self.needed = self.needed.max(self.best + 1);
            }
            Statement::Floor(weight) => self.needed = self.needed.max(weight + 1),
            Statement::Order { ranked, .. } => {
                demand(std::mem::take(&mut self.may_order), "the search has an order already, or a splice")?;
                self.order = Some(Order::new(graph, &ranked)?);
            }
            Statement::Domination { u, dominated, .. } => {
                for v in dominated {
                    self.order()?.check_domination(graph, &self.possible, u, v, account)?;
                    if self.dominations.insert((u, v)) {
                        account.hold(24)?;
                    }
                }
            }
            Statement::Symmetry { lemma, w, alternatives, moves } => {
                self.order()?.check_symmetry(graph, &self.possible, w, &alternatives, &moves, account)?;
                self.add(lemma, Claim { chosen: vec![w], excluded: alternatives, targets: None })?;
            }
            Statement::Join { lemma, claim, parts } => {
                self.check_join(&claim, parts.iter().map(|part| part.0))?;
                for (part, _) in parts.into_iter().filter(|part| part.1) {
                    self.forget(part);
                }
                self.add(lemma, claim)?;
            }
            Statement::Splice => self.may_order = false,
            Statement::Keep { result, lemma } => {
                let Some(claim) = self.forget(result) else { refuse!("there is no lemma {result}") };
                self.add(lemma, claim)?;
            }
            Statement::End { lower, upper } => return self.conclude(lower, upper).map(Some),
        }
        Ok(None)
    }

    fn order(&self) -> Checked<&Order> {
        self.order.as_ref().ok_or_else(|| "domination and symmetry need an order".into())
    }

    /// Adds the lemma of a record. Nothing that follows may be believed until the record has been checked against the
    /// premises that this returns.
    pub(super) fn assume_record(&mut self, frame: &Frame) -> Checked<Premises> {
        let premises = Premises { needed: self.needed, possible: self.possible.clone() };
        let (mut reader, size) = (Reader::new(&frame.payload), self.graph.vertex_count());
        if frame.kind == Kind::Peeling {
            let targets = Some(reader.peeling(size)?);
            return self.apply(&Claim { chosen: Vec::new(), excluded: Vec::new(), targets }).map(|()| premises);
        }
        let head = reader.head(size)?;
        if let Some((u, v)) = head.dominations.iter().find(|pair| !self.dominations.contains(pair)) {
            refuse!("the record cites that x{} dominates x{}, which has not been shown", u.0 + 1, v.0 + 1);
        }
        self.add(head.lemma, head.claim).map(|()| premises)
    }

    /// Unless it `is_trusted`, the claim has to follow from the lemma of the same number.
    pub(super) fn take_receipt(&mut self, receipt: Receipt, is_trusted: bool) -> Checked {
        self.may_order = false;
        if is_trusted {
            demand(receipt.floor < self.needed, "the receipt assumes a heavier clique than is known")?;
            self.receipts += 1;
        } else {
            demand(self.needed <= receipt.floor + 1, "the proof assumes a heavier clique than the receipt says")?;
            self.check_join(&receipt.claim, [receipt.lemma].into_iter())?;
        }
        self.add(receipt.lemma, receipt.claim)
    }

    fn check_join(&self, claim: &Claim, parts: impl Iterator<Item = u64>) -> Checked {
        let mut possible = possible_under(claim, &self.possible, self.graph, self.account)?;
        let (mut chosen, mut is_contradiction) = (claim.chosen.clone(), false);
        chosen.sort_unstable();
        for part in parts {
            let Some(lemma) = self.lemmas.get(&part) else { refuse!("there is no lemma {part}") };
            self.account.spend(bytes_of(lemma) as usize)?;
            is_contradiction |= propagate(lemma, &chosen, &mut possible);
        }
        let is_refuted = |v: &Vertex| !bits::contains(&possible, v.index());
        let has_targets = claim.targets.as_ref().is_some_and(|targets| targets.iter().all(is_refuted));
        let follows = is_contradiction || has_targets || chosen.iter().any(is_refuted);
        demand(follows, "the claim does not follow from its lemmas")
    }

    fn add(&mut self, number: u64, claim: Claim) -> Checked {
        self.apply(&claim)?;
        self.forget(number);
        self.account.hold(bytes_of(&claim))?;
        self.lemmas.insert(number, claim);
        Ok(())
    }

    /// A lemma that excludes nothing takes effect at once.
    fn apply(&mut self, claim: &Claim) -> Checked {
        self.account.spend(bytes_of(claim) as usize)?;
        if claim.excluded.is_empty() && claim.chosen.len() <= 1 {
            self.account.spend(self.possible.len())?;
            self.is_refuted |= propagate(claim, &[], &mut Arc::make_mut(&mut self.possible)[..]);
        }
        Ok(())
    }

    fn forget(&mut self, number: u64) -> Option<Claim> {
        self.lemmas.remove(&number).inspect(|claim| self.account.release(bytes_of(claim)))
    }

    fn conclude(&self, lower: u128, upper: u128) -> Checked<Bounds> {
        demand(lower <= self.best, "no clique of the lower bound has been shown")?;
        let left = self.graph.weight_of(bits::ones(&self.possible).map(Vertex::new));
        let is_proven = (self.is_refuted || left < self.needed) && self.needed <= upper + 1;
        let total = self.graph.weight_of(self.graph.vertices());
        demand(is_proven || total <= upper, "the upper bound has not been proven")?;
        Ok(Bounds { lower, upper, receipts: self.receipts })
    }
}
