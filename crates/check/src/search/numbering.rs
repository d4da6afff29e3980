//! Some vertices numbered from 0, with their adjacency as rows of bits. The rows come from the
//! verifier's own graph: a record only says which vertices they are.

use std::sync::{Arc, Mutex, OnceLock};

use crate::bits::{self, BitMatrix};
use crate::graph::{Graph, Vertex};

/// In a table of numbers by input vertex: the vertex has none.
pub(super) const UNNUMBERED: u32 = u32::MAX;

/// The vertices are distinct.
pub(super) struct Numbering {
    pub(super) vertices: Vec<Vertex>,
    /// Each row has the vertex itself and its neighbours: all that a clique with it can have.
    pub(super) rows: BitMatrix,
    /// Empty if each is 1.
    pub(super) weights: Vec<u64>,
}

impl Numbering {
    /// The memory of one with `size` vertices, and of the classes of a bound in it.
    pub(super) fn bytes_for(size: usize) -> u64 {
        2 * BitMatrix::bytes_for(size)
    }

    fn new(graph: &Graph, vertices: Vec<Vertex>, rows: BitMatrix) -> Numbering {
        let is_weighted = graph.weights().is_some() && vertices.iter().any(|&v| graph.weight(v) != 1);
        let weights = if is_weighted { vertices.iter().map(|&v| graph.weight(v)).collect() } else { Vec::new() };
        Numbering { vertices, rows, weights }
    }

    /// The numbering of some distinct `ids` of this one.
    pub(super) fn narrowed(&self, ids: &[u32], graph: &Graph) -> Numbering {
        let vertices = ids.iter().map(|&id| self.vertices[id as usize]).collect();
        Numbering::new(graph, vertices, self.rows.induced(ids))
    }

    pub(super) fn len(&self) -> usize {
        self.vertices.len()
    }

    /// The weight of a set, which is given word by word.
    #[inline(always)]
    pub(super) fn weight_of(&self, words: impl Iterator<Item = u64>) -> u128 {
        if self.weights.is_empty() {
            return words.map(u64::count_ones).sum::<u32>().into();
        }
        bits::ones_of(words).map(|id| u128::from(self.weights[id])).sum()
    }
}

/// The graph, with the caches that all threads share.
pub(super) struct Adjacency<'g> {
    pub(super) graph: &'g Graph,
    /// For a graph of lists: each vertex's neighbours of higher degree, with ties broken by number.
    /// Every edge is in just one of these lists, and no list is long.
    higher: OnceLock<Vec<OnceLock<Box<[Vertex]>>>>,
    /// The largest numbering so far, which is likely to be that of the whole search.
    largest: Mutex<Option<Arc<Numbering>>>,
}

impl<'g> Adjacency<'g> {
    pub(super) fn new(graph: &'g Graph) -> Self {
        Adjacency { graph, higher: OnceLock::new(), largest: Mutex::new(None) }
    }

    /// The most steps that the numbering of `vertices` takes, whether or not it is cached.
    pub(super) fn cost(&self, vertices: &[Vertex]) -> usize {
        let (graph, count) = (self.graph, vertices.len());
        let longest = (2 * graph.edge_count()).isqrt() as usize;
        match graph.matrix() {
            Some(matrix) => count * matrix.len().min(64 * count) / 32,
            None => count * count / 32 + vertices.iter().map(|&v| graph.degree(v).min(longest)).sum::<usize>(),
        }
    }

    /// The numbering of distinct `vertices`, whose numbers are also in `numbers`.
    pub(super) fn numbering(&self, vertices: &[Vertex], numbers: &[u32]) -> Arc<Numbering> {
        let largest = || self.largest.lock().expect("nothing panics while it holds the cache");
        let cached = largest().clone();
        if let Some(cached) = cached.as_ref().filter(|cached| cached.vertices == vertices) {
            return cached.clone();
        }
        let numbering = Arc::new(Numbering::new(self.graph, vertices.to_vec(), self.rows(vertices, numbers)));
        if cached.is_none_or(|cached| cached.len() <= numbering.len()) {
            *largest() = Some(numbering.clone());
        }
        numbering
    }

    fn rows(&self, vertices: &[Vertex], numbers: &[u32]) -> BitMatrix {
        let mut rows = match self.graph.matrix() {
            Some(matrix) => matrix.induced(&vertices.iter().map(|v| v.0).collect::<Vec<_>>()),
            None => self.rows_from_lists(vertices, numbers),
        };
        (0..vertices.len()).for_each(|id| bits::insert(rows.row_mut(id), id));
        rows
    }

    fn rows_from_lists(&self, vertices: &[Vertex], numbers: &[u32]) -> BitMatrix {
        let graph = self.graph;
        let higher = self.higher.get_or_init(|| vec![OnceLock::new(); graph.vertex_count()]);
        let mut rows = BitMatrix::new(vertices.len());
        for (id, &v) in vertices.iter().enumerate() {
            let is_higher = |&u: &Vertex| (graph.degree(u), u) > (graph.degree(v), v);
            for u in higher[v.index()].get_or_init(|| graph.neighbours(v).filter(is_higher).collect()) {
                if numbers[u.index()] != UNNUMBERED {
                    rows.join(id, numbers[u.index()] as usize);
                }
            }
        }
        rows
    }
}
