//! Writing the moves of a relaxation. A row is written when a bound first needs it, and is then known by number.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::certificate::Certificate;
use super::row::{Origin, Row};
use crate::compact::cutting::{Bound, Move};
use crate::proof::Moves;

/// The verifier is told to forget the rows of a tree once they have this many terms.
const MOST_TERMS: usize = 1 << 21;

#[derive(Clone)]
pub(super) struct Ledger {
    /// By vertex: its place in the proof's node, which has `size` places.
    places: Arc<[u32]>,
    size: usize,
    /// The rows that the verifier has, and their numbers by address.
    rows: Vec<Arc<Row>>,
    numbers: FxHashMap<usize, u32>,
    /// How many of them are never forgotten, and the terms of the others.
    lasting: usize,
    terms: usize,
    floor: Option<u128>,
}

impl Ledger {
    pub(super) fn new(places: &[u32], size: usize) -> Ledger {
        let (rows, numbers) = Default::default();
        Ledger { places: places.into(), size, rows, numbers, lasting: 0, terms: 0, floor: None }
    }

    fn placed(&self, vertices: impl Iterator<Item = u32>) -> Vec<u32> {
        vertices.map(|v| self.places[v as usize]).collect()
    }

    pub(super) fn raise_floor(&mut self, floor: u128, moves: &mut Moves) {
        if self.floor < Some(floor) {
            self.floor = Some(floor);
            moves.cutting(&Move::Floor(floor), self.size);
        }
    }

    fn number(&mut self, row: &Arc<Row>, moves: &mut Moves) -> u32 {
        if let Some(&number) = self.numbers.get(&row.address()) {
            return number;
        }
        let vertices = self.placed(row.terms.iter().map(|term| term.0));
        let derivation = match &row.origin {
            Origin::Clique => Move::Clique(vertices),
            Origin::Sum(parts, divisor) => Move::Sum(
                parts.iter().map(|(row, times)| (self.number(row, moves), *times)).collect(),
                *divisor,
            ),
            Origin::Window => {
                Move::Window(vertices.into_iter().zip(row.terms.iter().map(|it| it.1)).collect())
            }
        };
        moves.cutting(&derivation, self.size);
        self.terms += row.terms.len();
        self.numbers.insert(row.address(), self.rows.len() as u32);
        self.rows.push(row.clone());
        self.rows.len() as u32 - 1
    }

    /// Writes the certificate's rows, and keeps all that are written so far to the end.
    pub(super) fn keep(&mut self, certificate: &Certificate, moves: &mut Moves) {
        self.bound(certificate, moves);
        (self.lasting, self.terms) = (self.rows.len(), 0);
    }

    /// Goes back to the rows that last, whatever the verifier has had since.
    pub(super) fn forget(&mut self, moves: &mut Moves) {
        for row in self.rows.drain(self.lasting..) {
            self.numbers.remove(&row.address());
        }
        self.terms = 0;
        moves.cutting(&Move::Keep(self.lasting as u32), self.size);
    }

    fn bound(&mut self, certificate: &Certificate, moves: &mut Moves) -> Bound {
        if self.terms > MOST_TERMS && self.lasting > 0 {
            self.forget(moves);
        }
        let numbered = certificate.multipliers.iter().map(|(row, times)| (self.number(row, moves), *times));
        let mut multipliers: Vec<(u32, u128)> = numbered.collect();
        multipliers.sort_unstable();
        Bound { scale: certificate.scale, multipliers }
    }

    pub(super) fn assume(&mut self, v: u32, moves: &mut Moves) {
        moves.cutting(&Move::Assume(self.places[v as usize]), self.size);
    }

    pub(super) fn rule_out(
        &mut self,
        certificate: &Certificate,
        vertices: &[u32],
        floor: u128,
        moves: &mut Moves,
    ) {
        self.raise_floor(floor, moves);
        let bound = self.bound(certificate, moves);
        moves.cutting(&Move::RuleOut(bound, self.placed(vertices.iter().copied())), self.size);
    }

    pub(super) fn refute(&mut self, certificate: &Certificate, floor: u128, moves: &mut Moves) {
        self.raise_floor(floor, moves);
        let bound = self.bound(certificate, moves);
        moves.cutting(&Move::Refute(bound), self.size);
    }

    pub(super) fn resume(&mut self, moves: &mut Moves) {
        moves.cutting(&Move::Resume, self.size);
    }
}
