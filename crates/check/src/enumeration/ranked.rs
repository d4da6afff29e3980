//! Some vertices of a graph in an order, and the neighbourhood of each as rows of bits.
//!
//! A clique belongs to its *root*, the member that is first in the order. So only the root's later neighbours can be
//! members, and its earlier ones only tell whether a clique is maximal. In degeneracy order the later ones are few.

use crate::bits;
use crate::graph::{Graph, Vertex};

const NONE: u32 = u32::MAX;

pub struct Ranked<'g> {
    pub graph: &'g Graph,
    pub order: Vec<Vertex>,
    /// The cliques need not be maximal, and every vertex weighs 1.
    pub is_count: bool,
    /// By rank: where its neighbours start in `lists`, and where the later ones do. One more entry ends the last.
    starts: Vec<[usize; 2]>,
    /// The ranks of the neighbours, each list in increasing order.
    lists: Vec<u32>,
}

impl<'g> Ranked<'g> {
    /// The memory that the ranking in this `order` takes.
    pub fn bytes_for(graph: &Graph, order: &[Vertex]) -> u64 {
        let entries: u64 = order.iter().map(|&v| graph.degree(v).min(order.len()) as u64).sum();
        4 * entries + 32 * graph.vertex_count() as u64
    }

    /// The vertices of `order` are distinct.
    pub fn new(graph: &'g Graph, order: Vec<Vertex>, is_count: bool) -> Self {
        let mut ranks = vec![NONE; graph.vertex_count()];
        for (rank, v) in (0..).zip(&order) {
            ranks[v.index()] = rank;
        }
        let ranks_around = |v: Vertex| graph.neighbours(v).map(|u| ranks[u.index()]).filter(|&rank| rank != NONE);
        let (mut starts, mut end) = (Vec::with_capacity(order.len() + 1), 0);
        for &v in &order {
            starts.push([end; 2]);
            end += if order.len() == ranks.len() { graph.degree(v) } else { ranks_around(v).count() };
        }
        starts.push([end; 2]);
        // Each rank is added to its neighbours' lists in turn, by when its own has just the earlier ones.
        let (mut lists, mut ends) = (vec![0; end], starts.iter().map(|start| start[0]).collect::<Vec<_>>());
        for (rank, &v) in order.iter().enumerate() {
            starts[rank][1] = ends[rank];
            ranks_around(v).for_each(|other| {
                lists[ends[other as usize]] = rank as u32;
                ends[other as usize] += 1;
            });
        }
        Ranked { graph, order, is_count, starts, lists }
    }

    /// The memory of the largest neighbourhood, with sets for a search to its full depth.
    pub fn bytes_per_thread(&self) -> u64 {
        let words = |root: usize| {
            let (members, earlier) = (self.later(root).len(), self.earlier(root).len());
            (4 * members + earlier + 3) * bits::words_for(members) + (2 * members + 1) * bits::words_for(earlier)
        };
        8 * (0..self.order.len()).map(words).max().unwrap_or(0) as u64
    }

    #[inline]
    fn earlier(&self, rank: usize) -> &[u32] {
        &self.lists[self.starts[rank][0]..self.starts[rank][1]]
    }

    #[inline]
    fn later(&self, rank: usize) -> &[u32] {
        &self.lists[self.starts[rank][1]..self.starts[rank + 1][0]]
    }

    #[inline]
    pub fn weight(&self, v: Vertex) -> u64 {
        if self.is_count { 1 } else { self.graph.weight(v) }
    }

    /// The weight of the `chosen` vertices, and that with the later neighbours of `root`.
    pub fn weights(&self, chosen: &[Vertex], root: usize) -> (u128, u128) {
        let own = chosen.iter().map(|&v| u128::from(self.weight(v))).sum();
        let later = self.later(root).iter().map(|&rank| u128::from(self.weight(self.order[rank as usize])));
        let is_unit = self.is_count || self.graph.weights().is_none();
        (own, own + if is_unit { later.len() as u128 } else { later.sum() })
    }
}

/// The neighbours of a root, with *ids*: first the later ones by rank, which are the *members*, and then the
/// *outsiders*: by falling rank, the earlier ones that are adjacent to some member. A count has none.
#[derive(Default)]
pub struct Neighbourhood {
    /// The root that it is built for.
    root: Option<usize>,
    /// By id, and for the members alone.
    pub vertices: Vec<Vertex>,
    pub weights: Vec<u64>,
    /// The words in a set of members, which is at least 1, and in a set of outsiders.
    pub width: usize,
    pub outer_width: usize,
    /// By id: its neighbours among the members. By member: those among the outsiders, which count from 0 here.
    pub rows: Vec<u64>,
    pub outer_rows: Vec<u64>,
    /// An earlier neighbour that is adjacent to all members. If there is one, nothing else is built.
    pub cover: Option<Vertex>,
    /// The entries of lists that building it has read.
    pub(super) cost: usize,
    /// By rank: its id if it is a member, while the rows are built.
    ids: Vec<u32>,
}

impl Neighbourhood {
    pub fn members(&self) -> usize {
        self.weights.len()
    }

    /// The cliques of no, one and two members of `set`.
    #[inline(always)]
    pub fn small_cliques(&self, set: &[u64]) -> [u64; 3] {
        let (mut vertices, mut ends) = (0, 0);
        for row in bits::ones(set).map(|id| &self.rows[id * set.len()..][..set.len()]) {
            (vertices, ends) = (vertices + 1, ends + bits::count_common(set, row) as u64);
        }
        [1, vertices, ends / 2]
    }

    #[inline(always)]
    pub fn build(&mut self, ranked: &Ranked, root: usize) {
        if self.root.replace(root) == Some(root) {
            return;
        }
        let later = ranked.later(root);
        self.ids.resize(ranked.order.len(), NONE);
        (0..).zip(later).for_each(|(id, &rank)| self.ids[rank as usize] = id);
        self.cost = 0;
        self.vertices.clear();
        self.vertices.extend(later.iter().map(|&rank| ranked.order[rank as usize]));
        self.weights.clear();
        self.weights.extend(self.vertices.iter().map(|&v| ranked.weight(v)));
        self.width = bits::words_for(later.len()).max(1);
        self.rows.clear();
        self.rows.resize(later.len() * self.width, 0);
        self.cover = if ranked.is_count { None } else { self.add_outsiders(ranked, root) };
        if self.cover.is_none() {
            self.join_members(ranked, later);
        }
        later.iter().for_each(|&rank| self.ids[rank as usize] = NONE);
    }

    /// Ends early with an earlier neighbour that is adjacent to all members.
    #[inline(always)]
    fn add_outsiders(&mut self, ranked: &Ranked, root: usize) -> Option<Vertex> {
        for &rank in ranked.earlier(root).iter().rev() {
            let (start, vertex) = (self.rows.len(), ranked.order[rank as usize]);
            self.rows.resize(start + self.width, 0);
            self.cost += ranked.later(rank as usize).len() + self.width;
            mark_members(ranked.later(rank as usize), &self.ids, &mut self.rows[start..]);
            match bits::count(&self.rows[start..]) {
                count if count == self.members() => return Some(vertex),
                0 => self.rows.truncate(start),
                _ => self.vertices.push(vertex),
            }
        }
        None
    }

    #[inline(always)]
    fn join_members(&mut self, ranked: &Ranked, later: &[u32]) {
        let (width, members) = (self.width, later.len());
        // From the last, so that a row has only its later neighbours when it is mirrored.
        for (id, &rank) in later.iter().enumerate().rev() {
            let (own, after) = self.rows[id * width..].split_at_mut(width);
            mark_members(ranked.later(rank as usize), &self.ids, own);
            self.cost += ranked.later(rank as usize).len() + width;
            for other in bits::ones(own) {
                bits::insert(&mut after[(other - id - 1) * width..], id);
            }
        }
        self.outer_width = bits::words_for(self.vertices.len() - members);
        self.outer_rows.clear();
        self.outer_rows.resize(members * self.outer_width, 0);
        for (outsider, row) in self.rows[members * width..].chunks_exact(width).enumerate() {
            for id in bits::ones(row) {
                bits::insert(&mut self.outer_rows[id * self.outer_width..], outsider);
            }
        }
    }
}

/// Adds to `row` the ids of those `ranks` that have one. On one word it takes no branch.
#[inline(always)]
fn mark_members(ranks: &[u32], ids: &[u32], row: &mut [u64]) {
    let ids = ranks.iter().map(|&rank| ids[rank as usize]);
    match row {
        [word] => *word |= ids.fold(0, |word, id| word | u64::from(id != NONE) << (id % 64)),
        _ => ids.filter(|&id| id != NONE).for_each(|id| bits::insert(row, id as usize)),
    }
}
