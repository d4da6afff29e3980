//! Iterated local search for a heavy independent set of a sparse graph (Andrade, Resende and Werneck, 2012; with
//! weights, Nogueira, Pinheiro and Subramanian, 2018).
//!
//! A round forces a vertex in, and then improves around it: by a vertex that outweighs its chosen neighbours, or by
//! two in place of one. A round that loses weight is nearly always undone. So each costs its neighbourhood alone.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::graph::generate;
use crate::reduce::Part;

/// The search goes back to its best set after this many changes without one as good.
const LONGEST_DETOUR: usize = 256;

/// The pairs that can replace a vertex are sought among this many of its neighbours.
const MOST_PAIRED: usize = 32;

pub(super) struct LocalSearch<'p> {
    pub(super) part: &'p Part,
    rng: Xoshiro256PlusPlus,
    is_chosen: Vec<bool>,
    /// By vertex: the number, the weight and the exclusive or of its chosen neighbours.
    blockers: Vec<(u32, u128, u32)>,
    weight: u128,
    pub(super) best_weight: u128,
    /// The vertices that have changed since the best set, in order.
    detour: Vec<u32>,
    /// The vertices that have lost a chosen neighbour.
    loosened: Vec<u32>,
    /// The entries of lists that have been read.
    work: u64,
}

impl<'p> LocalSearch<'p> {
    /// Starts from a greedy set.
    pub(super) fn new(part: &'p Part, seed: u64) -> Self {
        let mut search = LocalSearch {
            part,
            rng: generate::seeded(seed),
            is_chosen: vec![false; part.len()],
            blockers: vec![(0, 0, 0); part.len()],
            weight: 0,
            best_weight: 0,
            detour: Vec::new(),
            loosened: (0..part.len() as u32).collect(),
            work: 0,
        };
        let promise = |v: u32| part.weights[v as usize] as f64 / (1 + part.lists[v as usize].len()) as f64;
        search.loosened.sort_by(|&a, &b| promise(a).total_cmp(&promise(b)));
        search.improve(u32::MAX);
        search.keep();
        search
    }

    /// Goes on for this much `work`, or until it reaches `enough`.
    pub(super) fn run(&mut self, work: u64, enough: u128) {
        let end = self.work + work;
        while self.work < end && self.best_weight < enough {
            let (v, before, weight) =
                (self.rng.random_range(0..self.part.len() as u32), self.detour.len(), self.weight);
            self.work += 4;
            if self.is_chosen[v as usize] {
                continue;
            }
            self.force(v);
            self.improve(v);
            if self.weight >= self.best_weight {
                self.keep();
            } else if self.detour.len() > LONGEST_DETOUR {
                self.undo_to(0);
            } else if self.weight < weight && !self.rng.random_ratio(1, 16) {
                self.undo_to(before);
            }
        }
    }

    pub(super) fn work_per_vertex(&self) -> u64 {
        self.work / self.part.len() as u64
    }

    /// The places of the best set.
    pub(super) fn best(&mut self) -> Vec<u32> {
        self.undo_to(0);
        (0..self.part.len() as u32).filter(|&v| self.is_chosen[v as usize]).collect()
    }

    fn keep(&mut self) {
        self.best_weight = self.weight;
        self.detour.clear();
    }

    fn undo_to(&mut self, length: usize) {
        for v in self.detour.split_off(length).into_iter().rev() {
            self.flip(v);
        }
        self.detour.truncate(length);
        self.loosened.clear();
    }

    fn flip(&mut self, v: u32) {
        let (list, weight) = (&self.part.lists[v as usize], u128::from(self.part.weights[v as usize]));
        self.is_chosen[v as usize] ^= true;
        let is_added = self.is_chosen[v as usize];
        self.weight = if is_added { self.weight + weight } else { self.weight - weight };
        for &u in list {
            let (count, total, all) = self.blockers[u as usize];
            self.blockers[u as usize] = if is_added {
                (count + 1, total + weight, all ^ v)
            } else {
                (count - 1, total - weight, all ^ v)
            };
        }
        if !is_added {
            self.loosened.extend_from_slice(list);
        }
        self.detour.push(v);
        self.work += list.len() as u64;
    }

    /// Chooses `v`, in place of its chosen neighbours.
    fn force(&mut self, v: u32) {
        for &u in &self.part.lists[v as usize] {
            if self.is_chosen[u as usize] {
                self.flip(u);
            }
        }
        self.flip(v);
    }

    /// Makes improving moves around the loosened vertices, but none that removes `kept`.
    fn improve(&mut self, kept: u32) {
        let part = self.part;
        while let Some(v) = self.loosened.pop() {
            let ((count, total, sole), weight) =
                (self.blockers[v as usize], u128::from(part.weights[v as usize]));
            let list = &part.lists[v as usize];
            if self.is_chosen[v as usize] || weight <= total && count > 1 || list.binary_search(&kept).is_ok()
            {
                continue;
            }
            if weight > total || count == 0 {
                self.force(v);
                continue;
            }
            let fits = |&&u: &&u32| {
                u != v
                    && self.blockers[u as usize].0 == 1
                    && weight + u128::from(part.weights[u as usize]) > total
                    && list.binary_search(&u).is_err()
            };
            self.work += part.lists[sole as usize].len().min(MOST_PAIRED) as u64;
            if let Some(&partner) = part.lists[sole as usize].iter().take(MOST_PAIRED).find(fits) {
                self.force(v);
                self.flip(partner);
            }
        }
    }
}
