//! Simple undirected graphs, their file formats, powers, complements and generators.
//!
//! A graph is stored as adjacency lists or as a bit matrix, whichever is smaller, so memory
//! follows the edges on sparse graphs and stays at a bit a pair on dense ones. The complement of lists is
//! *implicit*: it keeps the lists, as non-neighbours.

mod adjacency;
mod cliques;
mod decimal;
mod formats;
pub mod generate;
pub(crate) mod long_lists;
mod names;
mod ranked;
mod transform;
mod units;

pub use cliques::{CliqueFilter, Cliques, Tally};
pub(crate) use formats::read_graph6_line;
pub use formats::{Column, Condition, Filtered, Format, GraphFile, ReadOptions, Summary, review};
pub use names::Name;
pub use units::Amount;

use crate::bits::BitMatrix;
use crate::error::{Error, Result};
use adjacency::Adjacency;
pub(crate) use decimal::Decimal;
pub(crate) use names::Names;
pub(crate) use ranked::{Neighbourhood, Ranked};
use units::Units;

/// The most vertices that a graph may have.
pub const MAX_VERTICES: usize = 50_000_000;

/// The most edges that an input may list.
pub const MAX_EDGES: u64 = 1_000_000_000;

/// A vertex, by its position in the input. Vertex `i`, from 0, is variable `x{i + 1}` of the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub struct Vertex(pub(crate) u32);

impl Vertex {
    /// The position in the input, from 0. [`Graph::name`] gives what the file calls the vertex.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(crate) fn new(index: usize) -> Vertex {
        Vertex(index as u32)
    }
}

/// A simple undirected graph, with a weight on each vertex if it is weighted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    adjacency: Adjacency,
    weights: Option<Vec<u64>>,
    units: Units,
    names: Names,
}

impl Graph {
    /// A graph on vertices `0..vertices`. Loops and repeated edges are ignored.
    ///
    /// # Errors
    /// If an endpoint is out of range or `vertices` is past [`MAX_VERTICES`].
    pub fn from_edges(vertices: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Result<Graph> {
        if vertices > MAX_VERTICES {
            return Err(Error::Usage(format!("{vertices} vertices are past the limit of {MAX_VERTICES}")));
        }
        let edges = edges.into_iter().map(|(u, v)| match u.max(v) < vertices {
            true => Ok((u as u32, v as u32)),
            false => Err(Error::Usage(format!("edge ({u}, {v}) is out of range for {vertices} vertices"))),
        });
        Ok(Graph::new(Adjacency::from_edges(vertices, &edges.collect::<Result<Vec<_>>>()?)))
    }

    fn new(adjacency: Adjacency) -> Graph {
        Graph { adjacency, weights: None, units: Units::default(), names: Names::default() }
    }

    /// The graph of a symmetric matrix with an empty diagonal.
    pub(crate) fn from_matrix(matrix: BitMatrix) -> Graph {
        Graph::new(Adjacency::from_matrix(matrix))
    }

    /// The graph that joins all pairs but `conflicts`. It has no weights if all are 1.
    pub(crate) fn from_conflicts(
        weights: Vec<u64>,
        conflicts: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Graph> {
        transform::check_matrix_fits(weights.len())?;
        let mut matrix = BitMatrix::new(weights.len());
        for (u, v) in conflicts {
            matrix.join(u, v);
        }
        matrix.complement();
        let weights = weights.iter().any(|&weight| weight != 1).then_some(weights);
        Ok(Graph { weights, ..Graph::from_matrix(matrix) })
    }

    /// The same graph with a weight on each vertex, which makes the problem maximum-weight clique.
    ///
    /// # Errors
    /// Unless there is exactly one weight a vertex.
    pub fn with_weights(self, weights: Vec<u64>) -> Result<Graph> {
        if weights.len() != self.vertex_count() {
            return Err(Error::Usage(format!(
                "{} weights for {} vertices",
                weights.len(),
                self.vertex_count()
            )));
        }
        Ok(Graph { weights: Some(weights), units: Units::default(), ..self })
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.adjacency.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> u64 {
        self.adjacency.edge_count()
    }

    /// The vertex at this position of the input, from 0.
    pub fn vertex(&self, index: usize) -> Option<Vertex> {
        (index < self.vertex_count()).then(|| Vertex::new(index))
    }

    /// Every vertex, in input order.
    pub fn vertices(&self) -> impl DoubleEndedIterator<Item = Vertex> + ExactSizeIterator + Clone + use<> {
        (0..self.vertex_count()).map(Vertex::new)
    }

    /// Every edge once, as `(u, v)` with `u < v`, in lexicographic order.
    pub fn edges(&self) -> impl Iterator<Item = (Vertex, Vertex)> {
        self.vertices().flat_map(|u| self.neighbours(u).filter(move |&v| u < v).map(move |v| (u, v)))
    }

    /// The neighbours of `v`, in increasing order.
    #[inline]
    pub fn neighbours(&self, v: Vertex) -> impl Iterator<Item = Vertex> {
        self.adjacency.neighbours(v)
    }

    /// The number of neighbours of `v`.
    #[inline]
    pub fn degree(&self, v: Vertex) -> usize {
        self.adjacency.degree(v)
    }

    /// Whether `u` and `v` are joined by an edge.
    #[inline]
    pub fn adjacent(&self, u: Vertex, v: Vertex) -> bool {
        self.adjacency.adjacent(u, v)
    }

    /// Whether every two of `vertices` are distinct and adjacent.
    pub fn is_clique(&self, vertices: &[Vertex]) -> bool {
        if !self.is_implicit() {
            return vertices
                .iter()
                .enumerate()
                .all(|(i, &u)| vertices[..i].iter().all(|&v| self.adjacent(u, v)));
        }
        let mut is_member = vec![false; self.vertex_count()];
        vertices.iter().all(|&v| !std::mem::replace(&mut is_member[v.index()], true))
            && vertices.iter().all(|&v| self.non_neighbours(v).all(|u| !is_member[u.index()]))
    }

    /// Whether the vertices carry weights.
    pub fn is_weighted(&self) -> bool {
        self.weights.is_some()
    }

    /// The weight of `v`: 1 in an unweighted graph. [`Graph::amount`] gives it in the units of the input.
    #[inline]
    pub fn weight(&self, v: Vertex) -> u64 {
        self.weights.as_ref().map_or(1, |weights| weights[v.index()])
    }

    /// What the input file calls `v`.
    pub fn name(&self, v: Vertex) -> Name<'_> {
        self.names.name(v)
    }

    /// The label that the file gives `v` besides its name.
    pub fn label(&self, v: Vertex) -> Option<&str> {
        self.names.label(v)
    }

    /// The weight of a set of vertices. 64-bit weights of [`MAX_VERTICES`] vertices fit easily.
    pub(crate) fn weight_of(&self, vertices: impl IntoIterator<Item = Vertex>) -> u128 {
        vertices.into_iter().map(|v| u128::from(self.weight(v))).sum()
    }

    pub(crate) fn names(&self) -> &Names {
        &self.names
    }

    /// The same graph under other names, if there is one for each vertex.
    pub(crate) fn with_names(self, names: Names) -> Option<Graph> {
        names.count().is_none_or(|count| count == self.vertex_count()).then_some(Graph { names, ..self })
    }

    /// Whether vertex `i` is called `i + 1`, as in the model and in DIMACS files.
    pub(crate) fn is_numbered_from_one(&self) -> bool {
        self.vertices().all(|v| self.name(v) == Name::Number(v.index() as u64 + 1) && self.label(v).is_none())
    }

    /// The adjacency matrix, if the graph is stored as one.
    #[inline]
    pub(crate) fn matrix(&self) -> Option<&BitMatrix> {
        self.adjacency.matrix()
    }

    /// Whether the graph is stored as lists of non-neighbours, so that its edges are too many to go through.
    #[inline]
    pub(crate) fn is_implicit(&self) -> bool {
        self.adjacency.is_complement()
    }

    /// The vertices other than `v` that are not its neighbours, in increasing order.
    #[inline]
    pub(crate) fn non_neighbours(&self, v: Vertex) -> impl Iterator<Item = Vertex> {
        self.adjacency.non_neighbours(v)
    }

    /// The number of neighbours of `v` that come before `bound`.
    pub(crate) fn degree_below(&self, v: Vertex, bound: Vertex) -> usize {
        self.adjacency.degree_below(v, bound)
    }

    /// The same graph as adjacency lists, so that tests reach the sparse code on small graphs.
    #[cfg(test)]
    pub(crate) fn into_lists(self) -> Graph {
        let edges: Vec<_> = self.edges().map(|(u, v)| (u.0, v.0)).collect();
        Graph { adjacency: Adjacency::lists_from_edges(self.vertex_count(), &edges), ..self }
    }
}
