//! Bounding a node of a branching by multiples of its `rows`, under assumptions that nest.
//!
//! Weights are in *units* here: they are divided by their greatest common divisor. **Invariant:** an independent set
//! of the node that is heavier than the floor, and that has the first `k` assumed vertices, has no vertex that was
//! ruled out while at most `k` were assumed. Raising the floor keeps that true.

use super::remainder::{Fate, Remainder};
use super::rows::Rows;
use crate::error::{Checked, ensure, refuse};
use crate::format::cutting::{Bound, Move};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Free,
    Assumed,
    RuledOut,
}

pub struct Relaxation {
    pub unit: u64,
    /// By vertex, in units.
    pub weights: Vec<u64>,
    /// It is no more than all the weights together.
    pub floor: u128,
    total: u128,
    pub rows: Rows,
    statuses: Vec<Status>,
    /// The vertices that are ruled out, in order, and each assumed one with how many of those came before it.
    trail: Vec<u32>,
    pub assumed: Vec<(u32, usize)>,
    /// By vertex, under the last bound: its scaled weight, less what the rows pay for it.
    surpluses: Vec<i128>,
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

fn exact(number: Option<i128>) -> Checked<i128> {
    number.ok_or_else(|| "a bound has a number of more than 127 bits".into())
}

impl Relaxation {
    /// The node stays as it is until the relaxation ends.
    pub(super) fn new(node: &Remainder) -> Relaxation {
        node.account.charge(16 * node.size() as u64);
        let vertices = || 0..node.size() as u32;
        let weights = || vertices().map(|v| if node.is_open(v) { node.weight(v) } else { 0 });
        let unit = weights().fold(0, |unit, weight| if unit == 1 { 1 } else { gcd(weight, unit) }).max(1);
        Relaxation {
            unit,
            weights: weights().map(|weight| weight / unit).collect(),
            floor: 0,
            total: weights().map(|weight| u128::from(weight / unit)).sum(),
            rows: Rows::new(node.size(), node.account.clone()),
            statuses: vertices().map(|v| if node.is_open(v) { Status::Free } else { Status::RuledOut }).collect(),
            trail: Vec::new(),
            assumed: Vec::new(),
            surpluses: Vec::new(),
        }
    }

    /// Checks and makes a move. If that ends the relaxation, the node loses all that is ruled out, and it returns
    /// a bound on the sets that have any of that.
    pub(super) fn apply(&mut self, made: &Move, node: &mut Remainder) -> Checked<Option<u128>> {
        match made {
            &Move::Floor(floor) => self.floor = self.floor.max(floor.min(self.total)),
            Move::Clique(members) => self.rows.add_clique(members, node)?,
            Move::Sum(parts, divisor) => self.rows.add_sum(parts, *divisor)?,
            Move::Window(terms) => self.rows.add_window(terms, node)?,
            &Move::Keep(count) => self.rows.keep(count),
            &Move::Assume(v) => {
                self.require_free(v)?;
                self.statuses[v as usize] = Status::Assumed;
                self.assumed.push((v, self.trail.len()));
                node.listed(v).iter().for_each(|&u| self.rule_out(u));
            }
            Move::RuleOut(bound, vertices) => {
                let room = self.room(bound)?;
                for &v in vertices {
                    self.require_free(v)?;
                    node.account.check()?;
                    ensure!(self.loss(v, node) > room, "a bound does not rule a vertex out");
                }
                vertices.iter().for_each(|&v| self.rule_out(v));
            }
            Move::Refute(bound) => {
                ensure!(self.room(bound)? < 0, "a bound is above the floor");
                let Some((v, before)) = self.assumed.pop() else {
                    self.statuses.fill(Status::RuledOut);
                    return Ok(Some(self.end(node)));
                };
                for u in self.trail.drain(before..).chain([v]) {
                    self.statuses[u as usize] = Status::Free;
                }
                self.rule_out(v);
            }
            Move::Resume if self.assumed.is_empty() => return Ok(Some(self.end(node))),
            Move::Resume => refuse!("a relaxation ends under an assumption"),
        }
        Ok(None)
    }

    fn require_free(&self, v: u32) -> Checked {
        ensure!(self.statuses[v as usize] == Status::Free, "a vertex is assumed or ruled out already");
        Ok(())
    }

    fn rule_out(&mut self, v: u32) {
        if self.statuses[v as usize] == Status::Free {
            self.statuses[v as usize] = Status::RuledOut;
            self.trail.push(v);
        }
    }

    /// How far the scaled bound is above the least scaled weight that passes the floor.
    ///
    /// A set's scaled weight is what the rows pay for it, plus the surpluses of its vertices. The first is at most
    /// the multiples of the rows' bounds. The second is at most those of the assumed vertices and of the free ones
    /// that have a positive one.
    fn room(&mut self, Bound { scale, multipliers }: &Bound) -> Checked<i128> {
        ensure!((1..=1 << 32).contains(scale), "the scale of a bound is not from 1 to 2^32");
        let scale = i128::from(*scale);
        self.rows.account.spend(self.weights.len())?;
        self.surpluses.clear();
        self.surpluses.extend(self.weights.iter().map(|&weight| scale * i128::from(weight)));
        let mut room = -exact(scale.checked_mul(self.floor as i128 + 1))?;
        for &(number, multiplier) in multipliers {
            ensure!(multiplier >> 95 == 0, "a multiplier has more than 95 bits");
            let (row, multiplier) = (self.rows.get(number)?, multiplier as i128);
            self.rows.account.spend(row.terms.len())?;
            room = exact(room.checked_add(multiplier * i128::from(row.bound)))?;
            for &(v, coefficient) in &row.terms {
                let surplus = &mut self.surpluses[v as usize];
                *surplus = exact(surplus.checked_sub(multiplier * i128::from(coefficient)))?;
            }
        }
        for (&surplus, &status) in self.surpluses.iter().zip(&self.statuses) {
            if status == Status::Assumed || status == Status::Free && surplus > 0 {
                room = exact(room.checked_add(surplus))?;
            }
        }
        Ok(room)
    }

    /// What a set with the free vertex `v` falls short of the last bound by, at the least.
    fn loss(&self, v: u32, node: &Remainder) -> i128 {
        let free = node.listed(v).iter().filter(|&&u| self.statuses[u as usize] == Status::Free);
        let own = self.surpluses[v as usize].saturating_neg().max(0);
        free.fold(own, |loss, &u| loss.saturating_add(self.surpluses[u as usize].max(0)))
    }

    fn end(&mut self, node: &mut Remainder) -> u128 {
        self.rows.keep(0);
        for (fate, &status) in node.fates.iter_mut().zip(&self.statuses) {
            if *fate == Fate::Open && status == Status::RuledOut {
                *fate = Fate::Dropped;
            }
        }
        self.floor * u128::from(self.unit)
    }
}
