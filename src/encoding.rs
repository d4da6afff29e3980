//! The graph as a pseudo-Boolean model, the same one that CakePB uses.
//!
//! Variable `xi` is vertex `i`, from 1. The objective minimises the weight left out of the clique.
//! Each non-edge `u < v` gives `@noedgeU_V 1 ~xu 1 ~xv >= 1`, in lexicographic order, so its id
//! follows from the graph and nobody stores it. A decision model has no objective, and ends with
//! `@atleast`, which asks for a given weight. The model of an enumeration starts with `@maximalV` for each vertex.

use std::io::{self, Write};

use crate::error::{Error, Result};
use crate::files::memory;
use crate::graph::{CliqueFilter, Graph, Name, Vertex};
use crate::pb::{Formula, FormulaFormat};

/// The label of the last constraint of a decision model.
pub(crate) const AT_LEAST_LABEL: &str = "@atleast";

/// Every non-edge, in the order of the model.
pub(crate) fn non_edges(graph: &Graph) -> impl Iterator<Item = (Vertex, Vertex)> {
    graph.vertices().flat_map(|u| graph.non_neighbours(u).filter(move |&v| u < v).map(move |v| (u, v)))
}

/// Converts between non-edges and their constraint ids, in space linear in the vertices.
pub(crate) struct NonEdgeIds<'g> {
    graph: &'g Graph,
    /// How many non-edges start at an earlier vertex.
    before: Vec<u64>,
}

impl<'g> NonEdgeIds<'g> {
    pub(crate) fn new(graph: &'g Graph) -> Self {
        let mut total = 0;
        let before = graph.vertices().map(|u| {
            let later_neighbours = graph.degree(u) - graph.degree_below(u, u);
            let own = graph.vertex_count() - 1 - u.index() - later_neighbours;
            total += own as u64;
            total - own as u64
        });
        NonEdgeIds { graph, before: before.collect() }
    }

    /// How many non-neighbours `u` has after itself, up to and including `v`.
    fn up_to(&self, u: Vertex, v: Vertex) -> u64 {
        let neighbours = self.graph.degree_below(u, v) - self.graph.degree_below(u, u);
        (v.index() - u.index() - neighbours - usize::from(self.graph.adjacent(u, v))) as u64
    }

    /// The id of the non-edge between `a` and `b`.
    pub(crate) fn id(&self, a: Vertex, b: Vertex) -> u64 {
        let (u, v) = (a.min(b), a.max(b));
        self.before[u.index()] + self.up_to(u, v)
    }

    /// The non-edge with this id, which is from 1 to [`non_edge_count`].
    pub(crate) fn ends(&self, id: u64) -> (Vertex, Vertex) {
        let u = Vertex::new(self.before.partition_point(|&before| before < id) - 1);
        let (mut low, mut high) = (u.index() + 1, self.graph.vertex_count() - 1);
        while low < high {
            let middle = (low + high) / 2;
            if self.up_to(u, Vertex::new(middle)) < id - self.before[u.index()] {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        (u, Vertex::new(low))
    }
}

/// The size of the model's non-edge lines, which make up nearly all of it.
pub(crate) fn model_bytes(graph: &Graph) -> u128 {
    let n = graph.vertex_count();
    let digits = |v: Vertex| (u128::from((v.0 + 1).ilog10()) + 1) * (n - 1 - graph.degree(v)) as u128;
    let fixed = "@noedge_ 1 ~x 1 ~x >= 1 ;\n".len() as u128;
    fixed * u128::from(graph.non_edge_count()) + 2 * graph.vertices().map(digits).sum::<u128>()
}

/// Writes the OPB model of `graph`: of its maximum clique, or of a clique of weight `at_least`.
///
/// Comments say which variable is which vertex, unless the vertices are numbered from 1 anyway.
/// The model has a line for every non-edge, so its size is quadratic in a sparse graph's.
pub fn write_model(graph: &Graph, at_least: Option<u128>, out: impl Write) -> io::Result<()> {
    let mut out = io::BufWriter::new(out);
    write_comments(graph, graph.non_edge_count() + u64::from(at_least.is_some()), &mut out)?;
    if at_least.is_none() {
        write!(out, "min:")?;
        graph.vertices().try_for_each(|v| write!(out, " {} ~x{}", graph.weight(v), v.0 + 1))?;
        writeln!(out, " ;")?;
    }
    write_cliques(graph, at_least, &mut out)?;
    out.flush()
}

/// The number of constraints in the model of an enumeration. `filter` is normalised.
pub(crate) fn enumeration_size(graph: &Graph, filter: &CliqueFilter) -> u64 {
    (graph.vertex_count() + filter.containing.len()) as u64
        + graph.non_edge_count()
        + u64::from(filter.at_least > 0)
}

/// Writes the OPB model whose solutions are the maximal cliques of `graph` that pass `filter`.
///
/// # Errors
/// If the filter names a vertex that the graph does not have, or writing fails.
pub fn write_enumeration_model(graph: &Graph, filter: &CliqueFilter, out: impl Write) -> io::Result<()> {
    let (filter, mut out) = (graph.normalised(filter).map_err(io::Error::other)?, io::BufWriter::new(out));
    write_comments(graph, enumeration_size(graph, &filter), &mut out)?;
    write!(out, "preserved:")?;
    graph.vertices().try_for_each(|v| write!(out, " x{}", v.0 + 1))?;
    writeln!(out, " ;")?;
    for v in graph.vertices() {
        write!(out, "@maximal{0} 1 x{0}", v.0 + 1)?;
        graph.non_neighbours(v).try_for_each(|u| write!(out, " 1 x{}", u.0 + 1))?;
        writeln!(out, " >= 1 ;")?;
    }
    write_cliques(graph, Some(filter.at_least).filter(|&weight| weight > 0), &mut out)?;
    filter.containing.iter().try_for_each(|v| writeln!(out, "@contains{0} 1 x{0} >= 1 ;", v.0 + 1))?;
    out.flush()
}

/// Fails unless the model of an enumeration fits in memory.
pub(crate) fn require_enumeration_formula(graph: &Graph) -> Result<()> {
    let needs =
        memory::require("checking an enumeration as text", graph.non_edge_count().saturating_mul(300));
    needs.map_err(|shortage| Error::Usage(format!("{shortage}; the compact form needs far less")))
}

/// The model of an enumeration, in which variable `i` is vertex `i`.
pub(crate) fn enumeration_formula(graph: &Graph, filter: &CliqueFilter) -> Result<Formula> {
    require_enumeration_formula(graph)?;
    let mut text = Vec::new();
    write_enumeration_model(graph, filter, &mut text).map_err(Error::io("the model"))?;
    Ok(Formula::parse(&text, "the model", Some(FormulaFormat::Opb))?)
}

fn write_comments(graph: &Graph, constraints: u64, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "* #variable= {} #constraint= {constraints}", graph.vertex_count())?;
    if graph.weight_scale() != 0 {
        writeln!(out, "* the weights are those of the input times 10^{}", graph.weight_scale())?;
    }
    if graph.has_negative_weights() {
        writeln!(out, "* a negative weight is 0 here, as no heaviest clique needs its vertex")?;
    }
    if !graph.is_numbered_from_one() {
        for v in graph.vertices() {
            let label = graph.label(v).map(|label| format!(" {}", Name::Text(label))).unwrap_or_default();
            writeln!(out, "* x{} is vertex {}{label}", v.0 + 1, graph.name(v))?;
        }
    }
    Ok(())
}

/// The constraints that make the solutions cliques of weight `at_least`.
fn write_cliques(graph: &Graph, at_least: Option<u128>, out: &mut impl Write) -> io::Result<()> {
    for (u, v) in non_edges(graph) {
        writeln!(out, "@noedge{0}_{1} 1 ~x{0} 1 ~x{1} >= 1 ;", u.0 + 1, v.0 + 1)?;
    }
    let Some(weight) = at_least else { return Ok(()) };
    write!(out, "{AT_LEAST_LABEL}")?;
    graph.vertices().try_for_each(|v| write!(out, " {} x{}", graph.weight(v), v.0 + 1))?;
    writeln!(out, " >= {weight} ;")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::generate;

    #[test]
    fn ids_follow_the_order_of_the_model() {
        for density in [0.0, 0.3, 0.95] {
            let dense = generate::random(70, density, 1).unwrap();
            for graph in [dense.clone().into_lists(), dense] {
                let ids = NonEdgeIds::new(&graph);
                assert_eq!(non_edges(&graph).count() as u64, graph.non_edge_count());
                for (id, (u, v)) in (1..).zip(non_edges(&graph)) {
                    assert_eq!((ids.id(v, u), ids.ends(id)), (id, (u, v)));
                }
            }
        }
    }

    #[test]
    fn the_size_of_the_non_edge_lines_is_exact() {
        let graph = generate::random(120, 0.5, 2).unwrap();
        let mut model = Vec::new();
        write_model(&graph, None, &mut model).unwrap();
        let lines = model.split_inclusive(|&byte| byte == b'\n').filter(|line| line[0] == b'@');
        assert_eq!(lines.map(<[u8]>::len).sum::<usize>() as u128, model_bytes(&graph));
    }
}
