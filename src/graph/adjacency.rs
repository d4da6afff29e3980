//! The two ways to store edges.

use super::Vertex;
use crate::bits::{self, BitMatrix};

/// Graphs up to this size are always matrices: 2 MB at the most.
const ALWAYS_MATRIX: usize = 4096;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Adjacency {
    /// Running sums of the degrees: the list of vertex `v` is `starts[v]..starts[v + 1]`.
    starts: Vec<usize>,
    storage: Storage,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Storage {
    /// Every vertex's neighbours in increasing order, one list after another.
    Lists(Vec<Vertex>),
    Matrix(BitMatrix),
}

/// The memory that adjacency lists take.
pub(super) fn list_bytes(edges: u64) -> u64 {
    edges.saturating_mul(8)
}

/// Whether to store a graph of this size as a matrix. The matrix is the faster of the two, so it
/// may be up to twice the larger.
pub(super) fn prefers_matrix(vertices: usize, edges: u64) -> bool {
    vertices <= ALWAYS_MATRIX || BitMatrix::bytes_for(vertices) / 2 <= list_bytes(edges)
}

/// The memory that building a graph from its edges takes.
pub(super) fn bytes_to_build(vertices: usize, edges: u64) -> u64 {
    8 * vertices as u64
        + if prefers_matrix(vertices, edges) { BitMatrix::bytes_for(vertices) } else { list_bytes(edges) }
}

impl Adjacency {
    /// Endpoints are in range; loops and repeats are allowed.
    pub(super) fn from_edges(vertices: usize, edges: &[(u32, u32)]) -> Adjacency {
        if !prefers_matrix(vertices, edges.len() as u64) {
            return Adjacency::lists_from_edges(vertices, edges);
        }
        let mut matrix = BitMatrix::new(vertices);
        for &(u, v) in edges.iter().filter(|(u, v)| u != v) {
            matrix.join(u as usize, v as usize);
        }
        Adjacency::from_matrix(matrix)
    }

    pub(super) fn lists_from_edges(vertices: usize, edges: &[(u32, u32)]) -> Adjacency {
        let proper = || edges.iter().filter(|(u, v)| u != v);
        let mut starts = vec![0; vertices + 1];
        for &(u, v) in proper() {
            starts[u as usize] += 1;
            starts[v as usize] += 1;
        }
        // Each entry starts at its list's end and moves down as the list fills.
        for v in 1..=vertices {
            starts[v] += starts[v - 1];
        }
        let mut lists = vec![Vertex(0); starts[vertices]];
        for &(u, v) in proper().rev() {
            for (from, to) in [(u, v), (v, u)] {
                starts[from as usize] -= 1;
                lists[starts[from as usize]] = Vertex(to);
            }
        }
        let mut kept = 0;
        for v in 0..vertices {
            let range = starts[v]..starts[v + 1];
            lists[range.clone()].sort_unstable();
            starts[v] = kept;
            for at in range {
                if kept == starts[v] || lists[kept - 1] != lists[at] {
                    lists[kept] = lists[at];
                    kept += 1;
                }
            }
        }
        starts[vertices] = kept;
        lists.truncate(kept);
        Adjacency::from_lists(starts, lists)
    }

    /// The lists are sorted, symmetric and free of loops and repeats.
    pub(super) fn from_lists(starts: Vec<usize>, mut lists: Vec<Vertex>) -> Adjacency {
        lists.shrink_to_fit();
        Adjacency { starts, storage: Storage::Lists(lists) }
    }

    pub(super) fn from_matrix(matrix: BitMatrix) -> Adjacency {
        let mut starts = vec![0; matrix.len() + 1];
        for v in 0..matrix.len() {
            starts[v + 1] = starts[v] + bits::count(matrix.row(v));
        }
        Adjacency { starts, storage: Storage::Matrix(matrix) }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn edge_count(&self) -> u64 {
        self.starts[self.len()] as u64 / 2
    }

    #[inline]
    pub(super) fn degree(&self, v: Vertex) -> usize {
        self.starts[v.index() + 1] - self.starts[v.index()]
    }

    #[inline]
    pub(super) fn matrix(&self) -> Option<&BitMatrix> {
        match &self.storage {
            Storage::Matrix(matrix) => Some(matrix),
            Storage::Lists(_) => None,
        }
    }

    /// The stored list of `v`, which is empty in a matrix.
    #[inline]
    pub(super) fn list(&self, v: Vertex) -> &[Vertex] {
        match &self.storage {
            Storage::Lists(lists) => &lists[self.starts[v.index()]..self.starts[v.index() + 1]],
            Storage::Matrix(_) => &[],
        }
    }

    #[inline]
    pub(super) fn neighbours(&self, v: Vertex) -> impl Iterator<Item = Vertex> {
        let row = self.matrix().map_or(&[][..], |matrix| matrix.row(v.index()));
        self.list(v).iter().copied().chain(bits::ones(row).map(Vertex::new))
    }

    #[inline]
    pub(super) fn adjacent(&self, u: Vertex, v: Vertex) -> bool {
        match &self.storage {
            Storage::Matrix(matrix) => matrix.get(u.index(), v.index()),
            Storage::Lists(_) if self.degree(u) <= self.degree(v) => self.list(u).binary_search(&v).is_ok(),
            Storage::Lists(_) => self.list(v).binary_search(&u).is_ok(),
        }
    }
}
