//! Vertex orders. The colouring takes vertices from the front, and the search branches from the back.

use super::peeling::{degree_within, set_of};
use crate::bits::{self, BitMatrix};
use crate::graph::{Graph, Vertex};
use crate::search::vectors::{Isa, Kernel, Keys, Vectors};

/// The most rows that [`by_degeneracy`] takes: a degree has 16 bits.
pub(in crate::search) const MAX_ROWS: usize = (1 << 16) - 1;

/// Degeneracy order of `set`: a vertex of least degree goes last, and so on without it. Ties keep
/// their order, so twins stay in the order that their ranks were given in.
pub(in crate::search) fn by_degeneracy(rows: &BitMatrix, set: &[u64], isa: Isa) -> Vec<u32> {
    struct Sort<'a>(&'a BitMatrix, &'a [u64]);
    impl Kernel for Sort<'_> {
        type Output = Vec<u32>;

        #[inline(always)]
        fn run(self, vectors: impl Vectors) -> Vec<u32> {
            by_degeneracy_with(vectors, self.0, self.1)
        }
    }
    isa.run_kernel(Sort(rows, set))
}

/// The same within a kernel.
#[inline(always)]
pub(in crate::search) fn by_degeneracy_with(
    vectors: impl Vectors,
    rows: &BitMatrix,
    set: &[u64],
) -> Vec<u32> {
    assert!(rows.len() <= MAX_ROWS);
    // A vertex's key is its degree until it has a place. It then rises to the top. Where a byte holds the degree,
    // the other names the vertex, and the least key needs no search.
    let is_named = rows.len() <= 256;
    let mut keys = vec![Keys([u16::MAX; 64]); set.len()];
    for v in bits::ones(set) {
        let degree = bits::count_common(rows.row(v), set) as u16;
        keys[v / 64].0[v % 64] = if is_named { u16::from_be_bytes([degree as u8, !v as u8]) } else { degree };
    }
    let (mut left, mut order) = (set.to_vec(), vec![0; bits::count(set)]);
    let (mut row, step) = (&vec![0; set.len()][..], if is_named { 256 } else { 1 });
    for place in order.iter_mut().rev() {
        while left.pop_if(|word| *word == 0).is_some() {
            keys.pop();
        }
        let least = vectors.lower(&mut keys, step, |at| row[at] & left[at]);
        let v = if is_named { usize::from(!least as u8) } else { vectors.last_with(&keys, least) };
        keys[v / 64].0[v % 64] = u16::MAX;
        bits::remove(&mut left, v);
        (*place, row) = (v as u32, rows.row(v));
    }
    order
}

/// Degeneracy order of `members` from the graph's lists, in linear time (Batagelj and Zaversnik, 2003).
pub(in crate::search) fn by_cores(graph: &Graph, members: &[Vertex]) -> Vec<Vertex> {
    let set = set_of(graph, members);
    let degrees: Vec<usize> = members.iter().map(|&v| degree_within(graph, v, &set)).collect();
    let mut starts = vec![0u32; degrees.iter().max().unwrap_or(&0) + 2];
    degrees.iter().for_each(|&degree| starts[degree] += 1);
    for degree in 1..starts.len() {
        starts[degree] += starts[degree - 1];
    }
    // Each vertex's remaining degree and its place, side by side for one cache miss.
    let mut state = vec![(0, 0); graph.vertex_count()];
    let mut order = members.to_vec();
    for (&v, &degree) in members.iter().zip(&degrees) {
        starts[degree] -= 1;
        order[starts[degree] as usize] = v;
        state[v.index()] = (degree as u32, starts[degree]);
    }
    for at in 0..order.len() {
        let v = order[at];
        let space = state[v.index()].0;
        graph.neighbours(v).filter(|u| bits::contains(&set, u.index())).for_each(|u| {
            let (degree, place) = state[u.index()];
            if degree > space {
                let first = starts[degree as usize];
                order.swap(place as usize, first as usize);
                state[order[place as usize].index()].1 = place;
                state[u.index()] = (degree - 1, first);
                starts[degree as usize] += 1;
            }
        });
    }
    order.reverse();
    order
}

/// `members` in an order in which each has few neighbours after it.
pub(crate) fn degeneracy_order(graph: &Graph, members: &[Vertex]) -> Vec<Vertex> {
    by_cores(graph, members).into_iter().rev().collect()
}

/// The vertex that weighs the least together with its neighbours goes last, and so on without it.
pub(in crate::search) fn by_weighted_degeneracy(rows: &BitMatrix, weights: &[u64]) -> Vec<u32> {
    let mut order = by_removal(rows, weights, |weight, around| around + u128::from(weight));
    order.reverse();
    order
}

/// The lightest vertex goes first, and of equal ones that with the heaviest neighbours left (Östergård, 2001).
pub(in crate::search) fn by_weight(rows: &BitMatrix, weights: &[u64]) -> Vec<u32> {
    by_removal(rows, weights, |weight, around| (weight, std::cmp::Reverse(around)))
}

/// Takes the vertex with the least `key` of its weight and that of its neighbours, again and again.
fn by_removal<K: Ord>(rows: &BitMatrix, weights: &[u64], key: impl Fn(u64, u128) -> K) -> Vec<u32> {
    let mut around: Vec<u128> =
        (0..rows.len()).map(|v| bits::ones(rows.row(v)).map(|u| u128::from(weights[u])).sum()).collect();
    let (mut left, mut order) = (bits::full(rows.len()), Vec::new());
    while let Some(v) = { bits::ones(&left).min_by_key(|&v| key(weights[v], around[v])) } {
        bits::remove(&mut left, v);
        order.push(v as u32);
        for u in bits::common(rows.row(v), &left) {
            around[u] -= u128::from(weights[v]);
        }
    }
    order
}

/// One large independent set after another (Li, Fang and Xu, 2013), so that the greedy colouring
/// finds these classes again. Each set is the best that a search of `effort` steps finds.
pub(in crate::search) fn by_independent_sets(rows: &BitMatrix, effort: usize) -> Vec<u32> {
    let mut left = bits::full(rows.len());
    let mut order = Vec::with_capacity(rows.len());
    let mut ceiling = usize::MAX;
    while !bits::is_empty(&left) {
        let mut search =
            IndependentSets { rows, current: Vec::new(), best: Vec::new(), ceiling, steps: effort };
        search.extend(left.clone());
        ceiling = search.best.len();
        search.best.sort_unstable();
        search.best.iter().for_each(|&v| bits::remove(&mut left, v as usize));
        order.append(&mut search.best);
    }
    order
}

/// A plain search, which is enough where the complement is sparse.
struct IndependentSets<'a> {
    rows: &'a BitMatrix,
    current: Vec<u32>,
    best: Vec<u32>,
    /// The size of the previous set, which this one is not expected to pass.
    ceiling: usize,
    steps: usize,
}

impl IndependentSets<'_> {
    /// Recursion is as deep as an independent set is large, which this bounds.
    const LARGEST: usize = 256;

    fn extend(&mut self, mut open: Vec<u64>) {
        if self.current.len() > self.best.len() {
            self.best.clone_from(&self.current);
        }
        let mut count = bits::count(&open);
        while self.current.len() + count > self.best.len()
            && self.best.len() < self.ceiling.min(Self::LARGEST)
        {
            if self.steps == 0 && self.best.len() > self.current.len() {
                return;
            }
            self.steps = self.steps.saturating_sub(1);
            let v = bits::ones(&open).next().expect("some vertex is open");
            bits::remove(&mut open, v);
            count -= 1;
            self.current.push(v as u32);
            self.extend(open.iter().zip(self.rows.row(v)).map(|(open, row)| open & !row).collect());
            self.current.pop();
        }
    }
}
