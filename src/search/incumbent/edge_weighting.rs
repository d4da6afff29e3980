//! Local search that keeps a set one larger than the best clique, and lowers the weight of the non-edges within it.
//!
//! Each move adds the cheapest vertex and drops an end of some non-edge. The non-edges that stay get heavier, and
//! all are forgotten in part once they are heavy: NuMVC (Cai, Su, Luo and Sattar, 2013), on a matrix of weights.
//! Costs may wrap around, which can spoil a move but not a result: `conflicts` has every non-edge of the set.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::bits::{self, BitMatrix};
use crate::graph::generate;
use crate::search::vectors::Isa;

/// What a member adds to its own cost, so that it is never the cheapest.
const MEMBER: u16 = 0x8000;

/// The mean weight at which two thirds of each are forgotten.
const HEAVY: usize = 200;

/// Rows are padded to whole blocks of costs, each of which is a few vectors.
const BLOCK: usize = 64;

/// It holds no reference to its graph's `rows`, which every call must be given.
pub(crate) struct EdgeWeighting {
    rng: Xoshiro256PlusPlus,
    /// A row for each vertex: the weight of its non-edge with each other one, or else 0.
    weights: Vec<u16>,
    non_edges: usize,
    total_weight: usize,
    members: Vec<u64>,
    size: usize,
    conflicts: Vec<(usize, usize)>,
    /// By vertex: the weight of its non-edges with the members, and its last move.
    costs: Vec<u16>,
    moved: Vec<u64>,
    /// The vertices that have seen a non-neighbour move since they were added. Others would only undo a move.
    may_leave: Vec<u64>,
    last_dropped: usize,
    moves: u64,
    /// In the bounder's units.
    pub(crate) work: u64,
}

impl EdgeWeighting {
    /// The weights of this many vertices take 32 MB.
    pub(crate) const MOST_VERTICES: usize = 4096;

    pub(crate) fn new(rows: &BitMatrix, seed: u64) -> EdgeWeighting {
        let (count, stride) = (rows.len(), rows.len().next_multiple_of(BLOCK));
        let mut weights = vec![0; count * stride];
        for v in 0..count {
            let row = &mut weights[v * stride..][..count];
            for (block, word) in row.chunks_mut(64).zip(rows.row(v)) {
                for (bit, weight) in block.iter_mut().enumerate() {
                    *weight = (!word >> bit & 1) as u16;
                }
            }
            row[v] = MEMBER;
        }
        let mut costs = vec![0; count];
        costs.resize(stride, u16::MAX);
        let non_edges = (count * count - count - bits::count(rows.words())) / 2;
        EdgeWeighting {
            rng: generate::seeded(seed),
            weights,
            non_edges,
            total_weight: non_edges,
            members: vec![0; rows.width()],
            size: 0,
            conflicts: Vec::new(),
            costs,
            moved: vec![0; stride],
            may_leave: bits::full(count),
            last_dropped: 0,
            moves: 0,
            work: 0,
        }
    }

    /// Searches until its work reaches `until`. Returns the best clique that is larger than `target`.
    pub(crate) fn run(
        &mut self,
        rows: &BitMatrix,
        until: u64,
        mut target: usize,
        isa: Isa,
    ) -> Option<Vec<usize>> {
        let mut best = None;
        isa.run(
            #[inline(always)]
            || {
                while self.work < until && self.size + 1 < rows.len() {
                    self.moves += 1;
                    self.work += (100 + rows.len() / 4) as u64;
                    let grows = self.conflicts.is_empty();
                    if grows && self.size > target {
                        target = self.size;
                        best = Some(bits::ones(&self.members).collect());
                    }
                    let cheapest = self.cheapest();
                    self.add(cheapest, rows);
                    if !grows {
                        self.drop_one(rows);
                        self.raise_weights();
                    }
                }
            },
        );
        best
    }

    /// Of equal ones it is the one that moved longest ago, and it is not the one dropped last.
    #[inline(always)]
    fn cheapest(&mut self) -> usize {
        let hidden = std::mem::replace(&mut self.costs[self.last_dropped], u16::MAX);
        let least = self.costs.iter().copied().fold(u16::MAX, u16::min);
        let mut oldest = (u64::MAX, 0);
        for (at, block) in self.costs.as_chunks::<16>().0.iter().enumerate() {
            if block.iter().fold(false, |any, &cost| any | (cost == least)) {
                for v in (16 * at..16 * at + 16).filter(|&v| self.costs[v] == least) {
                    oldest = oldest.min((self.moved[v], v));
                }
            }
        }
        self.costs[self.last_dropped] = hidden;
        oldest.1
    }

    #[inline(always)]
    fn add(&mut self, v: usize, rows: &BitMatrix) {
        if v >= rows.len() || bits::contains(&self.members, v) {
            return;
        }
        self.conflicts.extend(bits::difference(&self.members, rows.row(v)).map(|u| (u, v)));
        bits::insert(&mut self.members, v);
        self.size += 1;
        self.note_move(v, rows, u16::wrapping_add);
        bits::remove(&mut self.may_leave, v);
    }

    /// Drops the dearer end of a random non-edge.
    #[inline(always)]
    fn drop_one(&mut self, rows: &BitMatrix) {
        let (a, b) = self.conflicts[self.rng.random_range(0..self.conflicts.len())];
        let key = |&v: &usize| (bits::contains(&self.may_leave, v), self.costs[v], !self.moved[v]);
        let v = std::cmp::max_by_key(a, b, key);
        self.conflicts.retain(|&(a, b)| a != v && b != v);
        bits::remove(&mut self.members, v);
        self.size -= 1;
        self.last_dropped = v;
        self.note_move(v, rows, u16::wrapping_sub);
    }

    #[inline(always)]
    fn note_move(&mut self, v: usize, rows: &BitMatrix, change: impl Fn(u16, u16) -> u16) {
        let row = &self.weights[v * self.costs.len()..];
        for (cost, &weight) in self.costs.iter_mut().zip(row) {
            *cost = change(*cost, weight);
        }
        for (may_leave, row) in self.may_leave.iter_mut().zip(rows.row(v)) {
            *may_leave |= !row;
        }
        self.moved[v] = self.moves;
    }

    #[inline(always)]
    fn raise_weights(&mut self) {
        let stride = self.costs.len();
        for &(a, b) in &self.conflicts {
            for (from, to) in [(a, b), (b, a)] {
                self.weights[from * stride + to] = self.weights[from * stride + to].wrapping_add(1);
                self.costs[to] = self.costs[to].wrapping_add(1);
            }
        }
        self.total_weight += self.conflicts.len();
        if self.total_weight > HEAVY * self.non_edges {
            self.forget();
        }
    }

    #[cold]
    fn forget(&mut self) {
        let (stride, count) = (self.costs.len(), self.weights.len() / self.costs.len());
        self.total_weight /= 3;
        self.costs[..count].fill(0);
        for (v, row) in self.weights.chunks_exact_mut(stride).enumerate() {
            row.iter_mut().for_each(|weight| *weight = weight.div_ceil(3));
            row[v] = MEMBER;
            if bits::contains(&self.members, v) {
                self.costs.iter_mut().zip(row).for_each(|(cost, weight)| *cost = cost.wrapping_add(*weight));
            }
        }
    }
}
