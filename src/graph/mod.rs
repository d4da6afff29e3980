//! Simple undirected graphs, their file formats, powers, complements and generators.
//!
//! A graph is the checker's plain one, with names and units. It is stored as adjacency lists or as a bit matrix,
//! whichever is smaller, so memory follows the edges on sparse graphs and stays at a bit a pair on dense ones.

mod adjacency;
mod cliques;
mod counts;
mod decimal;
mod fingerprint;
mod formats;
pub mod generate;
mod names;
mod recipe;
mod transform;
mod units;

pub(crate) use certiclique_check::Graph as Plain;
pub(crate) use certiclique_check::enumeration::{Census, Neighbourhood, Ranked};
pub use certiclique_check::{CliqueFilter, Vertex};
pub use cliques::Cliques;
pub use counts::{Counts, Tally};
pub(crate) use formats::read_graph6_line;
pub use formats::{Column, Condition, Filtered, Format, GraphFile, ReadOptions, Summary, review};
pub use names::Name;
pub use units::Amount;

use crate::bits::{self, BitMatrix};
use crate::error::{Error, Result};
use crate::files::memory;
use certiclique_check::account::Account;
pub(crate) use decimal::Decimal;
pub(crate) use fingerprint::fingerprint;
pub(crate) use names::Names;
use recipe::Origin;
pub(crate) use recipe::Recipe;
use units::Units;

/// The most vertices that a graph may have.
pub const MAX_VERTICES: usize = 50_000_000;

/// The most edges that an input may list.
pub const MAX_EDGES: u64 = 1_000_000_000;

/// A simple undirected graph, with a weight on each vertex if it is weighted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    plain: Plain,
    origin: Origin,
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
        Ok(Graph::new(adjacency::from_edges(vertices, &edges.collect::<Result<Vec<_>>>()?)))
    }

    pub(crate) fn new(plain: Plain) -> Graph {
        Graph { plain, origin: Origin::default(), units: Units::default(), names: Names::default() }
    }

    /// The graph of a symmetric matrix with an empty diagonal.
    pub(crate) fn from_matrix(matrix: BitMatrix) -> Graph {
        Graph::new(Plain::from_matrix(matrix))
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
        Ok(Graph::new(Plain::from_matrix(matrix).with_weights(weights)))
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
        Ok(Graph { plain: self.plain.with_weights(Some(weights)), units: Units::default(), ..self })
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.plain.vertex_count()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> u64 {
        self.plain.edge_count()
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
        self.plain.neighbours(v)
    }

    /// The number of neighbours of `v`.
    #[inline]
    pub fn degree(&self, v: Vertex) -> usize {
        self.plain.degree(v)
    }

    /// Whether `u` and `v` are joined by an edge.
    #[inline]
    pub fn adjacent(&self, u: Vertex, v: Vertex) -> bool {
        self.plain.adjacent(u, v)
    }

    /// Whether every two of `vertices` are distinct and adjacent.
    pub fn is_clique(&self, vertices: &[Vertex]) -> bool {
        self.plain.is_clique(vertices)
    }

    /// Whether the vertices carry weights.
    pub fn is_weighted(&self) -> bool {
        self.plain.weights().is_some()
    }

    /// The weight of `v`: 1 in an unweighted graph. [`Graph::amount`] gives it in the units of the input.
    #[inline]
    pub fn weight(&self, v: Vertex) -> u64 {
        self.plain.weight(v)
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
        self.plain.weight_of(vertices)
    }

    /// The edges and the weights, which are all that the checker sees.
    #[inline]
    pub(crate) fn plain(&self) -> &Plain {
        &self.plain
    }

    /// The same vertices, with their weights, and the edges of `other`.
    fn with_edges_of(self, other: Plain) -> Graph {
        Graph { plain: other.with_weights(self.plain.weights().map(Vec::from)), ..self }
    }

    pub(crate) fn fingerprint(&self) -> u64 {
        fingerprint(&self.plain)
    }

    pub(crate) fn non_edge_count(&self) -> u64 {
        let n = self.vertex_count() as u64;
        n * n.saturating_sub(1) / 2 - self.edge_count()
    }

    /// The options that have made it from its file.
    pub(crate) fn recipe(&self) -> Recipe {
        Recipe { is_weighted: self.is_weighted(), ..self.origin.0.clone() }
    }

    /// Notes the options that it was read with, as a command line has them.
    pub(crate) fn read_with(mut self, options: String) -> Graph {
        self.origin.0.others = options;
        self
    }

    /// The account of a compact proof about it.
    pub(crate) fn account(&self) -> Account {
        Account::new(&self.plain, memory::require_for_check)
    }

    /// The one form of `filter`, if it suits this graph.
    pub(crate) fn normalised(&self, filter: &CliqueFilter) -> Result<CliqueFilter> {
        if filter.containing.iter().any(|v| v.index() >= self.vertex_count()) {
            return Err(Error::Usage("a vertex that the cliques must contain is not in the graph".into()));
        }
        if filter.at_least > 0 && self.has_negative_weights() {
            return Err(Error::Usage(
                "maximal cliques cannot be listed by weight where some weights are negative".into(),
            ));
        }
        if filter.size.is_some() {
            return Err(Error::Usage("a list of maximal cliques cannot ask for one size".into()));
        }
        Ok(filter.normalised(&self.plain))
    }

    /// The same for a count of all cliques.
    pub(crate) fn normalised_for_count(&self, filter: &CliqueFilter) -> Result<CliqueFilter> {
        if filter.at_least > 0 {
            return Err(Error::Usage("a least size or weight is for maximal cliques only".into()));
        }
        if filter.size.is_some_and(|size| !(1..=MAX_VERTICES).contains(&size)) {
            return Err(Error::Usage(format!("the size must be from 1 to {MAX_VERTICES}")));
        }
        let mut normal = filter.clone();
        normal.size = None;
        normal = self.normalised(&normal)?;
        (normal.at_least, normal.size) = (0, filter.size);
        Ok(normal)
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
        self.plain.matrix()
    }

    /// Whether the graph is stored as lists of non-neighbours, so that its edges are too many to go through.
    #[inline]
    pub(crate) fn is_implicit(&self) -> bool {
        self.plain.is_implicit()
    }

    /// The vertices other than `v` that are not its neighbours, in increasing order.
    #[inline]
    pub(crate) fn non_neighbours(&self, v: Vertex) -> impl Iterator<Item = Vertex> {
        self.plain.non_neighbours(v)
    }

    /// The number of neighbours of `v` that come before `bound`.
    pub(crate) fn degree_below(&self, v: Vertex, bound: Vertex) -> usize {
        let listed = self.plain.list(v).partition_point(|&u| u < bound);
        match self.matrix() {
            Some(matrix) => bits::count_in(matrix.row(v.index()), 0..bound.index()),
            None if self.is_implicit() => bound.index() - usize::from(v < bound) - listed,
            None => listed,
        }
    }

    /// The same graph as adjacency lists, so that tests reach the sparse code on small graphs.
    #[cfg(test)]
    pub(crate) fn into_lists(self) -> Graph {
        let edges: Vec<_> = self.edges().map(|(u, v)| (u.0, v.0)).collect();
        let lists = adjacency::lists_from_edges(self.vertex_count(), &edges);
        self.with_edges_of(lists)
    }
}
