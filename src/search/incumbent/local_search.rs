//! Tabu search for a heavy clique, with add, swap and drop moves (Wu, Hao and Glover, 2012).
//!
//! For each vertex it counts the members that it is not adjacent to. The counts are bit-sliced, a
//! bitset for each binary digit, so a move takes a few word operations whatever the density. Rounds
//! take turns to favour vertices early in the order, none, and those seldom used, which is what
//! finds cliques hidden among low degrees.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::{Rng, RngExt};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::bits;
use crate::graph::{Vertex, generate};
use crate::search::space::Subgraph;
use crate::search::vectors::Isa;

/// The least number of moves for which a removed vertex may not return.
const TENURE: u64 = 7;

/// Which of several possible moves a round favours.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Bias {
    Early,
    None,
    Unused,
}

pub(in crate::search) struct LocalSearch {
    rng: Xoshiro256PlusPlus,
    members: Vec<u64>,
    size: usize,
    weight: u128,
    /// The digits of the counts, least significant first.
    digits: Vec<u64>,
    /// Vertices that are neither members nor tabu, and when each tabu one is free again.
    allowed: Vec<u64>,
    releases: BinaryHeap<Reverse<(u64, u32)>>,
    everyone: Vec<u64>,
    scratch: Vec<u64>,
    uses: Vec<u32>,
    moves: u64,
    round: u64,
    round_ends: u64,
    round_best: u128,
    /// In the bounder's units.
    pub(in crate::search) work: u64,
}

impl LocalSearch {
    pub(in crate::search) fn new(subgraph: &Subgraph, seed: u64) -> LocalSearch {
        let everyone = bits::full(subgraph.len());
        LocalSearch {
            rng: generate::seeded(seed),
            members: vec![0; everyone.len()],
            size: 0,
            weight: 0,
            digits: Vec::new(),
            allowed: everyone.clone(),
            releases: BinaryHeap::new(),
            scratch: everyone.clone(),
            everyone,
            uses: vec![0; subgraph.len()],
            moves: 0,
            round: 0,
            round_ends: 0,
            round_best: 0,
            work: 0,
        }
    }

    /// Searches until its work reaches `until`. Returns the best clique that weighs over `target`.
    pub(in crate::search) fn run(
        &mut self,
        subgraph: &Subgraph,
        until: u64,
        mut target: u128,
        isa: Isa,
    ) -> Option<Vec<Vertex>> {
        let mut best: Option<Vec<u64>> = None;
        isa.run(
            #[inline(always)]
            || {
                while self.work < until && subgraph.len() > 0 {
                    self.step(subgraph);
                    if self.weight > target {
                        target = self.weight;
                        best.get_or_insert_default().clone_from(&self.members);
                    }
                }
            },
        );
        best.map(|members| bits::ones(&members).map(|v| subgraph.vertices[v]).collect())
    }

    #[inline(always)]
    fn step(&mut self, subgraph: &Subgraph) {
        self.moves += 1;
        self.work += 60 + (self.members.len() * 3 + self.digits.len()) as u64;
        if self.weight > self.round_best {
            self.round_best = self.weight;
            self.round_ends = self.moves + 10 * self.size as u64 * (1 + self.round.min(60) / 6);
        }
        if self.moves > self.round_ends {
            return self.start_round(subgraph);
        }
        while let Some(&Reverse((_, v))) = self.releases.peek().filter(|next| next.0.0 <= self.moves) {
            self.releases.pop();
            bits::insert(&mut self.allowed, v as usize);
        }
        if let Some((v, _)) = self.pick(0, subgraph) {
            return self.add(v, subgraph);
        }
        match self.pick(1, subgraph) {
            Some((v, choices)) => {
                let u = bits::difference(&self.members, subgraph.rows.row(v))
                    .next()
                    .expect("one member is in the way");
                let tenure = TENURE + self.rng.random_range(0..=choices.min(64) as u64);
                self.remove(u, tenure, subgraph);
                self.add(v, subgraph);
            }
            None if self.size > 0 => {
                let u = nth(&self.members, self.rng.random_range(0..self.size));
                self.remove(u, TENURE, subgraph);
            }
            None => {}
        }
    }

    #[inline(always)]
    fn bias(&self) -> Bias {
        [Bias::Early, Bias::None, Bias::Unused, Bias::Unused][(self.round as usize + 3) % 4]
    }

    /// Forces in a random vertex and drops the members in its way, or all if the round seeks new ground.
    #[inline(always)]
    fn start_round(&mut self, subgraph: &Subgraph) {
        self.round += 1;
        (self.round_best, self.round_ends) = (0, self.moves + TENURE);
        self.releases.clear();
        let v = if self.round == 1 { 0 } else { self.rng.random_range(0..subgraph.len()) };
        if self.bias() == Bias::Unused {
            self.members.fill(0);
            self.digits.fill(0);
            (self.size, self.weight) = (0, 0);
        }
        for u in bits::difference(&self.members, subgraph.rows.row(v)).collect::<Vec<_>>() {
            self.remove(u, 0, subgraph);
            self.work += self.digits.len() as u64;
        }
        self.releases.clear();
        self.allowed
            .iter_mut()
            .zip(self.everyone.iter().zip(&self.members))
            .for_each(|(allowed, (all, members))| *allowed = all & !members);
        self.add(v, subgraph);
    }

    /// An allowed vertex that is not adjacent to exactly `missing` members, 0 or 1, and how many there are.
    #[inline(always)]
    fn pick(&mut self, missing: usize, subgraph: &Subgraph) -> Option<(usize, usize)> {
        let (bias, choices) = (self.bias(), &mut self.scratch);
        choices.copy_from_slice(&self.allowed);
        for (place, digit) in self.digits.chunks_exact(choices.len()).enumerate() {
            let flip = if place == 0 && missing == 1 { 0 } else { !0 };
            choices.iter_mut().zip(digit).for_each(|(choices, digit)| *choices &= digit ^ flip);
        }
        let count = bits::count(choices);
        if count == 0 || self.size < missing {
            return None;
        }
        let draw = self.rng.next_u64();
        let (a, b) = (
            nth(choices, ((draw >> 32) as usize * count) >> 32),
            nth(choices, (draw as u32 as usize * count) >> 32),
        );
        let v = match bias {
            Bias::Unused => {
                self.work += 2 * count as u64;
                bits::ones(choices).fold(a, |best, v| if self.uses[v] < self.uses[best] { v } else { best })
            }
            _ if subgraph.weight(a) != subgraph.weight(b) => {
                std::cmp::max_by_key(a, b, |&v| subgraph.weight(v))
            }
            Bias::Early if missing == 0 => nth(choices, 0),
            Bias::Early => a.min(b),
            Bias::None => a,
        };
        Some((v, count))
    }

    #[inline(always)]
    fn add(&mut self, v: usize, subgraph: &Subgraph) {
        bits::insert(&mut self.members, v);
        bits::remove(&mut self.allowed, v);
        self.size += 1;
        self.weight += subgraph.weight(v);
        self.uses[v] = self.uses[v].saturating_add(1);
        if self.size >> (self.digits.len() / self.members.len()) != 0 {
            self.digits.resize(self.digits.len() + self.members.len(), 0);
        }
        self.count_non_neighbours(v, 0, subgraph);
    }

    #[inline(always)]
    fn remove(&mut self, v: usize, tenure: u64, subgraph: &Subgraph) {
        bits::remove(&mut self.members, v);
        self.releases.push(Reverse((self.moves + tenure, v as u32)));
        self.size -= 1;
        self.weight -= subgraph.weight(v);
        self.count_non_neighbours(v, !0, subgraph);
    }

    /// Adds 1 to the counts of the non-neighbours of `v`, or takes 1 off if `down` is all ones.
    #[inline(always)]
    fn count_non_neighbours(&mut self, v: usize, down: u64, subgraph: &Subgraph) {
        let carries = &mut self.scratch;
        carries.iter_mut().zip(subgraph.rows.row(v)).for_each(|(carry, row)| *carry = !row);
        for digit in self.digits.chunks_exact_mut(carries.len()) {
            for (digit, carry) in digit.iter_mut().zip(carries.iter_mut()) {
                (*digit, *carry) = (*digit ^ *carry, (*digit ^ down) & *carry);
            }
        }
    }
}

/// The member of `set` that has `index` members before it.
#[inline(always)]
fn nth(set: &[u64], mut index: usize) -> usize {
    for (at, &word) in set.iter().enumerate() {
        match index.checked_sub(word.count_ones() as usize) {
            Some(further) => index = further,
            None => {
                return at * 64
                    + (0..index).fold(word, |word, _| word & (word - 1)).trailing_zeros() as usize;
            }
        }
    }
    unreachable!("the set has more than `index` members")
}
