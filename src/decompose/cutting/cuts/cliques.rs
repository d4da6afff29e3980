//! Clique rows: a heavy clique among the vertices that are not 0, grown to a maximal one.

use std::cmp::Reverse;

use super::VIOLATED;
use crate::bits;
use crate::decompose::cutting::row::Row;
use crate::reduce::Part;

/// The search around one vertex looks at this many neighbours, the heaviest, and at this many nodes.
const MOST_NEIGHBOURS: usize = 64;
const MOST_NODES: u32 = 100;

/// The words of a set that are not 0, each after its index.
type Blocks = Vec<(u32, u64)>;

pub(in crate::decompose::cutting) struct Cliques {
    /// By vertex: its neighbours. They are few words both where they are many, and where they are near each other.
    neighbours: Vec<Blocks>,
    /// An empty set, between uses.
    spread: Vec<u64>,
    /// By vertex: one more than its place in the search, or 0.
    places: Vec<u8>,
    pub(super) work: u64,
}

/// The search for a heaviest clique among some neighbours, which are by falling value.
struct Search<'s> {
    rows: &'s [u64],
    values: &'s [f64],
    best: (f64, u64),
    nodes: u32,
}

impl Search<'_> {
    fn extend(&mut self, clique: u64, value: f64, mut fitting: u64) {
        self.nodes += 1;
        if value > self.best.0 {
            self.best = (value, clique);
        }
        let mut reach: f64 = value + bits::ones(&[fitting]).map(|at| self.values[at]).sum::<f64>();
        while fitting != 0 && reach > self.best.0 && self.nodes < MOST_NODES {
            let next = fitting.trailing_zeros() as usize;
            fitting &= fitting - 1;
            self.extend(clique | 1 << next, value + self.values[next], fitting & self.rows[next]);
            reach -= self.values[next];
        }
    }
}

impl Cliques {
    pub(super) fn new(part: &Part) -> Cliques {
        let blocks = |list: &Vec<u32>| {
            let block = |run: &[u32]| (run[0] / 64, run.iter().fold(0, |word, v| word | 1 << (v % 64)));
            list.chunk_by(|a, b| a / 64 == b / 64).map(block).collect()
        };
        Cliques {
            neighbours: part.lists.iter().map(blocks).collect(),
            spread: vec![0; bits::words_for(part.len())],
            places: vec![0; part.len()],
            work: 2 * part.entries() as u64,
        }
    }

    /// Maximal cliques that have every vertex between them.
    pub(in crate::decompose::cutting) fn cover(&mut self, part: &Part) -> Vec<Row> {
        let (mut is_covered, mut rows) = (vec![false; part.len()], Vec::new());
        let mut order: Vec<u32> = (0..part.len() as u32).collect();
        order.sort_by_key(|&v| Reverse(part.weights[v as usize]));
        for v in order {
            if !is_covered[v as usize] {
                let row = self.grown(vec![v]);
                row.terms.iter().for_each(|term| is_covered[term.0 as usize] = true);
                rows.push(row);
            }
        }
        rows
    }

    /// Cliques that `values` violate: for each vertex that is in none yet, the one that it finds around that.
    pub(super) fn find(&mut self, part: &Part, values: &[f64]) -> Vec<Row> {
        let mut present: Vec<u32> = (0..part.len() as u32).filter(|&v| values[v as usize] > 0.0).collect();
        present.iter().for_each(|&v| bits::insert(&mut self.spread, v as usize));
        let (mut starts, mut lists) = (vec![0; part.len() + 1], Vec::new());
        for v in 0..part.len() {
            for &(at, word) in self.neighbours[v].iter().filter(|_| values[v] > 0.0) {
                lists.extend(bits::ones(&[word & self.spread[at as usize]]).map(|bit| 64 * at + bit as u32));
            }
            starts[v + 1] = lists.len();
        }
        self.spread.fill(0);
        self.work += (4 * part.len() + 20 * present.len() + 4 * lists.len()) as u64;
        let around = |v: u32| &lists[starts[v as usize]..starts[v as usize + 1]];
        let (mut is_covered, mut rows, mut near) = (vec![false; part.len()], Vec::new(), Vec::new());
        present.retain(|&v| {
            values[v as usize] + around(v).iter().map(|&u| values[u as usize]).sum::<f64>() > 1.0
        });
        for v in present {
            if is_covered[v as usize] {
                continue;
            }
            near.clear();
            near.extend(around(v));
            near.sort_by(|&a, &b| values[b as usize].total_cmp(&values[a as usize]));
            near.truncate(MOST_NEIGHBOURS);
            let found = self.heaviest(&near, values, 1.0 + VIOLATED - values[v as usize], around);
            if found != 0 {
                let clique: Vec<u32> = bits::ones(&[found]).map(|at| near[at]).chain([v]).collect();
                clique.iter().for_each(|&u| is_covered[u as usize] = true);
                rows.push(self.grown(clique));
            }
        }
        rows
    }

    /// The places in `near` of a clique whose values pass `least`, or none.
    fn heaviest<'l>(
        &mut self,
        near: &[u32],
        values: &[f64],
        least: f64,
        around: impl Fn(u32) -> &'l [u32],
    ) -> u64 {
        let (mut rows, mut own) = ([0; MOST_NEIGHBOURS], [0.0; MOST_NEIGHBOURS]);
        near.iter().zip(1..).for_each(|(&u, place)| self.places[u as usize] = place);
        for (at, &u) in near.iter().enumerate() {
            let row = around(u).iter().fold(0u128, |row, &w| row | 1 << self.places[w as usize]);
            (rows[at], own[at]) = ((row >> 1) as u64, values[u as usize]);
            self.work += 20 + 2 * around(u).len() as u64;
        }
        near.iter().for_each(|&u| self.places[u as usize] = 0);
        let mut search = Search { rows: &rows, values: &own, best: (least, 0), nodes: 0 };
        search.extend(0, 0.0, ((1u128 << near.len()) - 1) as u64);
        self.work += 30 * u64::from(search.nodes);
        search.best.1
    }

    /// Adds vertices while they fit, first those that fit with the most others.
    pub(in crate::decompose::cutting) fn grown(&mut self, mut clique: Vec<u32>) -> Row {
        let mut fitting = self.neighbours[clique[0] as usize].clone();
        clique[1..].iter().for_each(|&v| self.narrow(&mut fitting, v));
        fitting.iter().for_each(|&(at, word)| self.spread[at as usize] = word);
        let mut ranked = Vec::new();
        for &(at, word) in &fitting {
            for v in bits::ones(&[word]).map(|bit| 64 * at + bit as u32) {
                let blocks = &self.neighbours[v as usize];
                let common: u32 =
                    blocks.iter().map(|&(at, word)| (word & self.spread[at as usize]).count_ones()).sum();
                ranked.push((Reverse(common), v));
                self.work += 25 + 2 * blocks.len() as u64;
            }
        }
        fitting.iter().for_each(|&(at, _)| self.spread[at as usize] = 0);
        ranked.sort_unstable();
        for (_, v) in ranked {
            let block = fitting.binary_search_by_key(&(v / 64), |block| block.0);
            if block.is_ok_and(|at| fitting[at].1 >> (v % 64) & 1 != 0) {
                clique.push(v);
                self.narrow(&mut fitting, v);
            }
        }
        clique.sort_unstable();
        Row::clique(clique)
    }

    fn narrow(&mut self, set: &mut Blocks, v: u32) {
        let blocks = &self.neighbours[v as usize];
        self.work += 20 + 2 * (blocks.len() + set.len()) as u64;
        let mut others = blocks.iter().peekable();
        set.retain_mut(|(at, word)| {
            while others.next_if(|other| other.0 < *at).is_some() {}
            *word &= others.peek().filter(|other| other.0 == *at).map_or(0, |other| other.1);
            *word != 0
        });
    }
}
