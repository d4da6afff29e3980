//! Local search that keeps one vertex of each class, and lowers the weight of the non-edges among them.
//!
//! Where no move helps, the non-edges in the way get heavier, and later they are slowly forgotten: the edge
//! weighting of NuMVC (Cai, Su, Luo and Sattar, 2013), on the moves of a constraint problem.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::graph::{Vertex, generate};
use crate::search::space::Subgraph;
use crate::search::space::partition::Classes;
use crate::search::vectors::Isa;

/// What a non-edge weighs at the least.
const BASE: u16 = 12;

/// All raised weights fall by 1 after this many raises.
const FORGETTING: u64 = 30;

/// The most moves for which a vertex may not return.
const TENURE: u64 = 3;

pub(in crate::search) struct ClassSearch {
    rng: Xoshiro256PlusPlus,
    /// A row for each vertex: the weight of its non-edge with each vertex of another class, or else 0.
    weights: Vec<u16>,
    /// The pairs that weigh more than the base.
    raised: Vec<(usize, usize)>,
    /// By class.
    chosen: Vec<usize>,
    /// By vertex: the weight of its non-edges with the chosen ones, and the move from which it may return.
    costs: Vec<u16>,
    returns: Vec<u64>,
    /// The chosen vertices that have a cost.
    troubled: Vec<usize>,
    moves: u64,
    raises: u64,
    /// In the bounder's units.
    pub(in crate::search) work: u64,
}

impl ClassSearch {
    /// There are few enough classes for a cost to fit its 16 bits.
    pub(in crate::search) fn new(subgraph: &Subgraph, classes: &Classes, seed: u64) -> ClassSearch {
        let (size, mut rng) = (subgraph.len(), generate::seeded(seed));
        let mut weights = vec![0; size * size];
        for (v, row) in weights.chunks_exact_mut(size.max(1)).enumerate() {
            for u in
                crate::bits::ones_of(subgraph.rows.row(v).iter().map(|word| !word)).take_while(|&u| u < size)
            {
                row[u] = BASE;
            }
            row[classes.members(classes.of(v))].fill(0);
        }
        let chosen: Vec<usize> =
            (0..classes.len()).map(|class| rng.random_range(classes.members(class))).collect();
        let costs = (0..size).map(|v| chosen.iter().map(|&u| weights[v * size + u]).sum()).collect();
        let returns = vec![0; size];
        ClassSearch {
            rng,
            weights,
            raised: Vec::new(),
            chosen,
            costs,
            returns,
            troubled: Vec::new(),
            moves: 0,
            raises: 0,
            work: 0,
        }
    }

    /// Searches until its work reaches `until`. Returns the best clique that is larger than `target`.
    pub(in crate::search) fn run(
        &mut self,
        subgraph: &Subgraph,
        classes: &Classes,
        until: u64,
        mut target: usize,
        isa: Isa,
    ) -> Option<Vec<Vertex>> {
        let mut best = None;
        isa.run(
            #[inline(always)]
            || {
                while self.work < until && target < classes.len() {
                    self.troubled.clear();
                    self.troubled.extend(self.chosen.iter().filter(|&&v| self.costs[v] > 0));
                    if classes.len() - self.troubled.len() / 2 > target {
                        let clique = self.clique(subgraph);
                        if clique.len() > target {
                            target = clique.len();
                            best = Some(clique);
                        }
                    }
                    self.step(classes);
                }
            },
        );
        best
    }

    /// The chosen vertices, less an end of each non-edge.
    fn clique(&self, subgraph: &Subgraph) -> Vec<Vertex> {
        let mut kept: Vec<usize> = Vec::new();
        for &v in &self.troubled {
            if kept.iter().all(|&u| subgraph.rows.get(u, v)) {
                kept.push(v);
            }
        }
        kept.extend(self.chosen.iter().filter(|&&v| self.costs[v] == 0));
        kept.into_iter().map(|v| subgraph.vertices[v]).collect()
    }

    /// Makes the best move within a class that is in trouble, and of equal ones the least recent.
    #[inline(always)]
    fn step(&mut self, classes: &Classes) {
        let size = self.costs.len();
        self.moves += 1;
        self.work += (100 + size / 8 + 2 * classes.len() + 30 * self.troubled.len()) as u64;
        let (mut least, mut best) = (i64::MAX, None);
        for &old in &self.troubled {
            for v in classes.members(classes.of(old)) {
                let key =
                    ((i64::from(self.costs[v]) - i64::from(self.costs[old])) << 44) + self.returns[v] as i64;
                if key < least && v != old && self.returns[v] <= self.moves {
                    (least, best) = (key, Some(v));
                }
            }
        }
        if least >= 0 {
            self.raise_weights(classes);
        }
        let Some(new) = best else { return };
        let old = std::mem::replace(&mut self.chosen[classes.of(new)], new);
        self.returns[old] = self.moves + 1 + self.rng.random_range(0..=TENURE);
        let rows = self.weights[new * size..][..size].iter().zip(&self.weights[old * size..][..size]);
        for (cost, (&added, &removed)) in self.costs.iter_mut().zip(rows) {
            *cost = cost.wrapping_add(added).wrapping_sub(removed);
        }
    }

    fn raise_weights(&mut self, classes: &Classes) {
        let (size, heaviest) = (self.costs.len(), (usize::from(u16::MAX) / classes.len()) as u16);
        for (at, &v) in self.troubled.iter().enumerate() {
            for &u in &self.troubled[..at] {
                let weight = self.weights[v * size + u];
                if weight == 0 || weight >= heaviest {
                    continue;
                }
                self.raised.extend((weight == BASE).then_some((u, v)));
                for (from, to) in [(u, v), (v, u)] {
                    self.weights[from * size + to] += 1;
                    self.costs[from] += 1;
                }
            }
        }
        self.raises += 1;
        if !self.raises.is_multiple_of(FORGETTING) {
            return;
        }
        self.raised.retain(|&(u, v)| {
            for (from, to) in [(u, v), (v, u)] {
                self.weights[from * size + to] -= 1;
                self.costs[to] -= u16::from(self.chosen[classes.of(from)] == from);
            }
            self.weights[u * size + v] > BASE
        });
    }
}
