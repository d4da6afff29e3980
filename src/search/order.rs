//! Vertex orders. The colouring takes vertices from the front, and the search branches from the back.

use crate::bits::{self, BitMatrix};
use crate::graph::{Graph, Vertex};

/// Degeneracy order of `set`: a vertex of least degree goes last, and so on without it. Ties keep
/// their order, so twins stay in the order that their ranks were given in.
#[inline(always)]
pub(super) fn by_degeneracy(rows: &BitMatrix, set: &[u64]) -> Vec<u32> {
    let mut members: Vec<u32> = bits::ones(set).map(|v| v as u32).collect();
    let mut place = vec![0u32; rows.len()];
    (0..).zip(&members).for_each(|(at, &v)| place[v as usize] = at);
    // Degrees, up to a constant that is the same for all. A removed vertex has the largest key.
    let mut keys: Vec<i32> = members.iter().map(|&v| bits::count_common(rows.row(v as usize), set) as i32).collect();
    let (mut left, mut offset, mut end) = (set.to_vec(), 0, members.len());
    let mut order = Vec::with_capacity(members.len());
    for remaining in (0..members.len() as i32).rev() {
        let least = keys[..end].iter().copied().fold(i32::MAX, i32::min);
        let at = last_position(&keys[..end], least);
        let v = members[at] as usize;
        order.push(v as u32);
        keys[at] = i32::MAX;
        bits::remove(&mut left, v);
        // Lowering the neighbours is the same as raising the others, who may be fewer.
        if 2 * (least - offset) <= remaining {
            bits::common(&left, rows.row(v)).for_each(|u| keys[place[u] as usize] -= 1);
        } else {
            bits::difference(&left, rows.row(v)).for_each(|u| keys[place[u] as usize] += 1);
            offset += 1;
        }
        if end > 256 && end > 2 * remaining as usize {
            end = 0;
            for u in bits::ones(&left) {
                (keys[end], members[end], place[u]) = (keys[place[u] as usize], u as u32, end as u32);
                end += 1;
            }
        }
    }
    order.reverse();
    order
}

/// Tests whole blocks first, which vectorises.
#[inline(always)]
fn last_position(keys: &[i32], key: i32) -> usize {
    let passed = keys.rchunks_exact(16).take_while(|block| !block.iter().fold(false, |found, &k| found | (k == key))).count();
    keys[..keys.len() - 16 * passed].iter().rposition(|&k| k == key).expect("the key is present")
}

/// Degeneracy order of a whole graph from its lists, in linear time (Batagelj and Zaversnik, 2003).
pub(super) fn by_cores(graph: &Graph) -> Vec<Vertex> {
    let mut starts = vec![0u32; graph.vertices().map(|v| graph.degree(v)).max().unwrap_or(0) + 2];
    graph.vertices().for_each(|v| starts[graph.degree(v)] += 1);
    for degree in 1..starts.len() {
        starts[degree] += starts[degree - 1];
    }
    // Each vertex's remaining degree and its place, side by side for one cache miss.
    let mut state = Vec::with_capacity(graph.vertex_count());
    let mut order = vec![Vertex(0); graph.vertex_count()];
    for v in graph.vertices() {
        let start = &mut starts[graph.degree(v)];
        *start -= 1;
        order[*start as usize] = v;
        state.push((graph.degree(v) as u32, *start));
    }
    for at in 0..order.len() {
        let v = order[at];
        let core = state[v.index()].0;
        graph.neighbours(v).for_each(|u| {
            let (degree, place) = state[u.index()];
            if degree > core {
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

/// One large independent set after another (Li, Fang and Xu, 2013), so that the greedy colouring
/// finds these classes again. Each set is the best that a search of `effort` steps finds.
pub(super) fn by_independent_sets(rows: &BitMatrix, effort: usize) -> Vec<u32> {
    let mut left = bits::full(rows.len());
    let mut order = Vec::with_capacity(rows.len());
    let mut ceiling = usize::MAX;
    while !bits::is_empty(&left) {
        let mut search = IndependentSets { rows, current: Vec::new(), best: Vec::new(), ceiling, steps: effort };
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
        while self.current.len() + count > self.best.len() && self.best.len() < self.ceiling.min(Self::LARGEST) {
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
