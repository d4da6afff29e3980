//! The ways to store edges.

use either::Either;

use super::Vertex;
use crate::bits::{self, BitMatrix};
use crate::files::interruption;

/// Graphs up to this size are always matrices: 2 MB at the most.
const ALWAYS_MATRIX: usize = 4096;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Adjacency {
    /// Running sums of what is stored: the list of vertex `v` is `starts[v]..starts[v + 1]`.
    starts: Vec<usize>,
    storage: Storage,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Storage {
    /// Every vertex's neighbours in increasing order, one list after another.
    Lists(Vec<Vertex>),
    /// The same for the vertices that are not its neighbours.
    Complement(Vec<Vertex>),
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
        for &(u, v) in interruption::checked(edges).filter(|(u, v)| u != v) {
            matrix.join(u as usize, v as usize);
        }
        Adjacency::from_matrix(matrix)
    }

    pub(super) fn lists_from_edges(vertices: usize, edges: &[(u32, u32)]) -> Adjacency {
        let proper = || interruption::checked(edges).filter(|(u, v)| u != v);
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
            interruption::check_at(v as u64);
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

    /// Swaps edges and non-edges. Lists stay as they are, and change their meaning.
    pub(super) fn complement(self) -> Adjacency {
        let storage = match self.storage {
            Storage::Lists(lists) => Storage::Complement(lists),
            Storage::Complement(lists) => Storage::Lists(lists),
            Storage::Matrix(mut matrix) => {
                matrix.complement();
                return Adjacency::from_matrix(matrix);
            }
        };
        Adjacency { starts: self.starts, storage }
    }

    #[inline]
    pub(super) fn is_complement(&self) -> bool {
        matches!(self.storage, Storage::Complement(_))
    }

    pub(super) fn edge_count(&self) -> u64 {
        let (n, stored) = (self.len() as u64, self.starts[self.len()] as u64 / 2);
        if self.is_complement() { n * n.saturating_sub(1) / 2 - stored } else { stored }
    }

    #[inline]
    pub(super) fn degree(&self, v: Vertex) -> usize {
        let stored = self.starts[v.index() + 1] - self.starts[v.index()];
        if self.is_complement() { self.len() - 1 - stored } else { stored }
    }

    /// The number of neighbours of `v` that come before `bound`.
    pub(super) fn degree_below(&self, v: Vertex, bound: Vertex) -> usize {
        let listed = || self.list(v).partition_point(|&u| u < bound);
        match &self.storage {
            Storage::Lists(_) => listed(),
            Storage::Complement(_) => bound.index() - usize::from(v < bound) - listed(),
            Storage::Matrix(matrix) => {
                let (row, word) = (matrix.row(v.index()), bound.index() / 64);
                bits::count(&row[..word])
                    + (row[word] & ((1 << (bound.index() % 64)) - 1)).count_ones() as usize
            }
        }
    }

    #[inline]
    pub(super) fn matrix(&self) -> Option<&BitMatrix> {
        match &self.storage {
            Storage::Matrix(matrix) => Some(matrix),
            Storage::Lists(_) | Storage::Complement(_) => None,
        }
    }

    /// The stored list of `v`, which is empty in a matrix.
    #[inline]
    pub(super) fn list(&self, v: Vertex) -> &[Vertex] {
        match &self.storage {
            Storage::Lists(lists) | Storage::Complement(lists) => {
                &lists[self.starts[v.index()]..self.starts[v.index() + 1]]
            }
            Storage::Matrix(_) => &[],
        }
    }

    /// The vertices other than `v` that are not in its list.
    fn unlisted(&self, v: Vertex) -> impl Iterator<Item = Vertex> {
        let mut listed = self.list(v).iter().peekable();
        (0..self.len()).map(Vertex::new).filter(move |&u| listed.next_if_eq(&&u).is_none() && u != v)
    }

    #[inline]
    pub(super) fn neighbours(&self, v: Vertex) -> impl Iterator<Item = Vertex> {
        match &self.storage {
            Storage::Lists(_) => Either::Left(self.list(v).iter().copied()),
            Storage::Complement(_) => Either::Right(Either::Left(self.unlisted(v))),
            Storage::Matrix(matrix) => {
                Either::Right(Either::Right(bits::ones(matrix.row(v.index())).map(Vertex::new)))
            }
        }
    }

    #[inline]
    pub(super) fn non_neighbours(&self, v: Vertex) -> impl Iterator<Item = Vertex> {
        match &self.storage {
            Storage::Complement(_) => Either::Left(self.list(v).iter().copied()),
            Storage::Lists(_) => Either::Right(Either::Left(self.unlisted(v))),
            Storage::Matrix(matrix) => {
                let zeros = matrix.row(v.index()).iter().enumerate().map(move |(at, word)| {
                    let own = u64::from(at == v.index() / 64) << (v.index() % 64);
                    !(word | own) & u64::MAX >> (64 * (at + 1)).saturating_sub(matrix.len())
                });
                Either::Right(Either::Right(bits::ones_of(zeros).map(Vertex::new)))
            }
        }
    }

    #[inline]
    pub(super) fn adjacent(&self, u: Vertex, v: Vertex) -> bool {
        let is_listed = || match self.list(u).len() <= self.list(v).len() {
            true => self.list(u).binary_search(&v).is_ok(),
            false => self.list(v).binary_search(&u).is_ok(),
        };
        match &self.storage {
            Storage::Matrix(matrix) => matrix.get(u.index(), v.index()),
            Storage::Lists(_) => is_listed(),
            Storage::Complement(_) => u != v && !is_listed(),
        }
    }
}
