//! Simple undirected graphs with a weight on each vertex.
//!
//! The edges are stored as lists or as a bit matrix. The complement of lists is *implicit*: it keeps the lists, as
//! non-neighbours. All three are symmetric and have no loops, and lists are sorted and have no repeats.

use either::Either;

use crate::bits::{self, BitMatrix};

/// A vertex, by its position in the input. Vertex `i`, from 0, is variable `x{i + 1}` of the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Vertex(#[doc(hidden)] pub u32);

impl Vertex {
    /// The position in the input, from 0.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[doc(hidden)]
    #[inline]
    pub fn new(index: usize) -> Vertex {
        Vertex(index as u32)
    }
}

/// A simple undirected graph. Its vertices weigh 1 unless it is given weights.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    /// Running sums of what is stored: the list of vertex `v` is `starts[v]..starts[v + 1]`.
    starts: Vec<usize>,
    storage: Storage,
    weights: Option<Vec<u64>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Storage {
    /// Every vertex's neighbours, one list after another.
    Lists(Vec<Vertex>),
    /// The same for the vertices that are not its neighbours.
    Complement(Vec<Vertex>),
    Matrix(BitMatrix),
}

impl Graph {
    /// The graph on the vertices `0..vertices`, if each edge is within those. Loops and repeats are ignored.
    pub fn from_edges(vertices: u32, edges: impl IntoIterator<Item = (u32, u32)>) -> Option<Graph> {
        let mut pairs: Vec<_> = edges.into_iter().flat_map(|(u, v)| [(u, v), (v, u)]).collect();
        if pairs.iter().any(|pair| pair.0 >= vertices) {
            return None;
        }
        pairs.retain(|(u, v)| u != v);
        pairs.sort_unstable();
        pairs.dedup();
        let starts = (0..=vertices).map(|v| pairs.partition_point(|pair| pair.0 < v)).collect();
        Some(Graph::from_lists(starts, pairs.iter().map(|pair| Vertex(pair.1)).collect()))
    }

    /// The caller vouches for the module's invariants.
    pub fn from_lists(starts: Vec<usize>, mut lists: Vec<Vertex>) -> Graph {
        lists.shrink_to_fit();
        Graph { starts, storage: Storage::Lists(lists), weights: None }
    }

    /// The caller vouches for the module's invariants.
    pub fn from_matrix(matrix: BitMatrix) -> Graph {
        let mut starts = vec![0; matrix.len() + 1];
        for v in 0..matrix.len() {
            starts[v + 1] = starts[v] + bits::count(matrix.row(v));
        }
        Graph { starts, storage: Storage::Matrix(matrix), weights: None }
    }

    /// The same graph with these weights, or with none.
    ///
    /// # Panics
    /// Unless there is one for each vertex.
    pub fn with_weights(self, weights: Option<Vec<u64>>) -> Graph {
        assert!(weights.as_ref().is_none_or(|weights| weights.len() == self.vertex_count()));
        Graph { weights, ..self }
    }

    /// The graph that joins exactly the pairs that this one does not. It takes no more memory.
    pub fn complement(self) -> Graph {
        let storage = match self.storage {
            Storage::Lists(lists) => Storage::Complement(lists),
            Storage::Complement(lists) => Storage::Lists(lists),
            Storage::Matrix(mut matrix) => {
                matrix.complement();
                return Graph::from_matrix(matrix).with_weights(self.weights);
            }
        };
        Graph { storage, ..self }
    }

    /// The same graph, stored as a matrix. It takes time in the number of non-edges.
    pub fn as_matrix(&self) -> Graph {
        let mut matrix = BitMatrix::new(self.vertex_count());
        for v in self.vertices() {
            self.non_neighbours(v).for_each(|u| bits::insert(matrix.row_mut(v.index()), u.index()));
        }
        matrix.complement();
        Graph::from_matrix(matrix).with_weights(self.weights.clone())
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// Every vertex, in order.
    #[inline]
    pub fn vertices(&self) -> impl DoubleEndedIterator<Item = Vertex> + ExactSizeIterator + Clone + use<> {
        (0..self.vertex_count()).map(Vertex::new)
    }

    /// The number of edges.
    pub fn edge_count(&self) -> u64 {
        let (n, stored) = (self.vertex_count() as u64, self.starts[self.vertex_count()] as u64 / 2);
        if self.is_implicit() { n * n.saturating_sub(1) / 2 - stored } else { stored }
    }

    /// Its share of an account: the vertices, and the entries of the lists or a quarter of those of the matrix.
    pub(crate) fn size(&self) -> u64 {
        let n = self.vertex_count() as u64;
        n + if self.matrix().is_some() { n * n / 4 } else { self.starts[n as usize] as u64 }
    }

    /// Whether it is stored as lists of non-neighbours, so that its edges are too many to go through.
    #[inline]
    pub fn is_implicit(&self) -> bool {
        matches!(self.storage, Storage::Complement(_))
    }

    /// The weights, if it has been given any.
    #[inline]
    pub fn weights(&self) -> Option<&[u64]> {
        self.weights.as_deref()
    }

    /// The weight of `v`.
    #[inline]
    pub fn weight(&self, v: Vertex) -> u64 {
        self.weights.as_ref().map_or(1, |weights| weights[v.index()])
    }

    /// The weight of some vertices together.
    #[inline]
    pub fn weight_of(&self, vertices: impl IntoIterator<Item = Vertex>) -> u128 {
        vertices.into_iter().map(|v| u128::from(self.weight(v))).sum()
    }

    /// Whether every two of `vertices` are distinct and adjacent.
    pub fn is_clique(&self, vertices: &[Vertex]) -> bool {
        if !self.is_implicit() {
            return vertices.iter().enumerate().all(|(i, &u)| vertices[..i].iter().all(|&v| self.adjacent(u, v)));
        }
        let mut is_member = vec![false; self.vertex_count()];
        vertices.iter().all(|&v| !std::mem::replace(&mut is_member[v.index()], true))
            && vertices.iter().all(|&v| self.non_neighbours(v).all(|u| !is_member[u.index()]))
    }

    /// The number of neighbours of `v`.
    #[inline]
    pub fn degree(&self, v: Vertex) -> usize {
        let stored = self.starts[v.index() + 1] - self.starts[v.index()];
        if self.is_implicit() { self.vertex_count() - 1 - stored } else { stored }
    }

    #[inline]
    pub fn matrix(&self) -> Option<&BitMatrix> {
        match &self.storage {
            Storage::Matrix(matrix) => Some(matrix),
            Storage::Lists(_) | Storage::Complement(_) => None,
        }
    }

    /// The stored list of `v`, which is empty in a matrix.
    #[inline]
    pub fn list(&self, v: Vertex) -> &[Vertex] {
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
        (0..self.vertex_count()).map(Vertex::new).filter(move |&u| listed.next_if_eq(&&u).is_none() && u != v)
    }

    /// The neighbours of `v`, in increasing order.
    #[inline]
    pub fn neighbours(&self, v: Vertex) -> impl Iterator<Item = Vertex> {
        match &self.storage {
            Storage::Lists(_) => Either::Left(self.list(v).iter().copied()),
            Storage::Complement(_) => Either::Right(Either::Left(self.unlisted(v))),
            Storage::Matrix(matrix) => Either::Right(Either::Right(bits::ones(matrix.row(v.index())).map(Vertex::new))),
        }
    }

    /// The other vertices besides `v`, in increasing order.
    #[inline]
    pub fn non_neighbours(&self, v: Vertex) -> impl Iterator<Item = Vertex> {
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

    /// Whether `u` and `v` are joined by an edge.
    #[inline]
    pub fn adjacent(&self, u: Vertex, v: Vertex) -> bool {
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
