//! Making graphs, and asking about them.

use std::ffi::{CString, c_char};
use std::path::PathBuf;
use std::sync::OnceLock;

use certiclique::{GraphFile, MAX_EDGES, MAX_VERTICES, Name, Result};

use crate::boundary::{
    Code, array, c_string, create, decimal, field, given, guarded, path_of, string, usage,
};

/// A simple undirected graph. Loops and repeated edges are ignored.
pub struct Graph {
    pub(crate) inner: certiclique::Graph,
    /// The file that it was read from, which no proof may replace.
    pub(crate) source: Option<PathBuf>,
    warnings: CString,
    names: OnceLock<Vec<CString>>,
}

impl Graph {
    fn new(inner: certiclique::Graph) -> Graph {
        Graph { inner, source: None, warnings: CString::default(), names: OnceLock::new() }
    }

    /// The graph stays as it was if `change` fails.
    fn change(
        &mut self,
        change: impl FnOnce(certiclique::Graph) -> Result<certiclique::Graph>,
    ) -> Result<()> {
        self.inner = change(self.inner.clone())?;
        Ok(())
    }
}

fn check_limits(vertices: usize, edges: usize) -> Result<()> {
    if vertices > MAX_VERTICES || edges as u64 > 2 * MAX_EDGES {
        return usage(format!("a graph has at most {MAX_VERTICES} vertices and {MAX_EDGES} edges"));
    }
    Ok(())
}

/// Edge `i` joins `ends[2 * i]` and `ends[2 * i + 1]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certiclique_graph_from_edges(
    vertices: usize,
    ends: *const u32,
    edges: usize,
    out: *mut *mut Graph,
) -> Code {
    let make = || {
        check_limits(vertices, edges)?;
        // SAFETY: by the crate's contract, there are two ends for each edge.
        let ends = unsafe { array(ends, 2 * edges, "ends") }?;
        let edges = ends.as_chunks().0.iter().map(|&[u, v]| (u as usize, v as usize));
        certiclique::Graph::from_edges(vertices, edges).map(Graph::new)
    };
    // SAFETY: by the crate's contract.
    unsafe { create(out, make) }
}

/// Compressed rows: vertex `v` is joined to `neighbours[starts[v]]` up to `neighbours[starts[v + 1] - 1]`. `starts` has
/// `vertices + 1` entries, from 0. An edge may be in the row of either end, or of both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certiclique_graph_from_rows(
    vertices: usize,
    starts: *const usize,
    neighbours: *const u32,
    out: *mut *mut Graph,
) -> Code {
    let make = || {
        check_limits(vertices, 0)?;
        // SAFETY: by the crate's contract, there is a start for each vertex, and an end.
        let starts = unsafe { array(starts, vertices + 1, "starts") }?;
        if starts[0] != 0 || !starts.is_sorted() {
            return usage("`starts` must begin with 0, and never fall");
        }
        check_limits(vertices, starts[vertices])?;
        // SAFETY: by the crate's contract, the rows are there up to that end.
        let neighbours = unsafe { array(neighbours, starts[vertices], "neighbours") }?;
        let row = |u: usize| neighbours[starts[u]..starts[u + 1]].iter().map(move |&v| (u, v as usize));
        certiclique::Graph::from_edges(vertices, (0..vertices).flat_map(row)).map(Graph::new)
    };
    // SAFETY: by the crate's contract.
    unsafe { create(out, make) }
}

/// `u` and `v` are joined unless `entries[u * vertices + v]` is 0. The matrix must be symmetric in that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certiclique_graph_from_matrix(
    vertices: usize,
    entries: *const u8,
    out: *mut *mut Graph,
) -> Code {
    let make = || {
        check_limits(vertices, 0)?;
        // SAFETY: by the crate's contract, there is an entry for each pair.
        let entries = unsafe { array(entries, vertices.saturating_mul(vertices), "entries") }?;
        let is_edge = |u: usize, v: usize| entries[u * vertices + v] != 0;
        let pairs = || (0..vertices).flat_map(|u| (0..u).map(move |v| (u, v)));
        if let Some((u, v)) = pairs().find(|&(u, v)| is_edge(u, v) != is_edge(v, u)) {
            return usage(format!("the matrix is not symmetric: just one of ({u}, {v}) and ({v}, {u}) is 0"));
        }
        certiclique::Graph::from_edges(vertices, pairs().filter(|&(u, v)| is_edge(u, v))).map(Graph::new)
    };
    // SAFETY: by the crate's contract.
    unsafe { create(out, make) }
}

/// Reads any file that the command does. `format` is a name that `--format` takes, or null to tell it from the file.
/// With `weighted`, the vertices have the file's weights.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certiclique_graph_read(
    path: *const c_char,
    format: *const c_char,
    weighted: bool,
    out: *mut *mut Graph,
) -> Code {
    // SAFETY: by the crate's contract.
    let (path, format) = unsafe { (string(path), string(format)) };
    let make = || {
        let (path, format) = (path_of(path)?, format.map(|name| name.to_string_lossy().parse()).transpose()?);
        let file = GraphFile::read(&path, format)?;
        let mut warnings = file.notes.clone();
        warnings.extend(file.complement_note.iter().map(|note| format!("for independent sets: {note}")));
        warnings.extend(
            (weighted && !file.has_weights()).then(|| "the file has no weights, so each is 1".into()),
        );
        let inner = if weighted { file.into_weighted()? } else { file.graph };
        Ok(Graph {
            source: path.canonicalize().ok(),
            warnings: c_string(warnings.join("\n")),
            ..Graph::new(inner)
        })
    };
    // SAFETY: by the crate's contract.
    unsafe { create(out, make) }
}

/// A new graph that joins exactly the pairs that `graph` does not, with the same weights and names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certiclique_graph_complement(graph: Option<&Graph>, out: *mut *mut Graph) -> Code {
    let make = || {
        let Graph { inner, source, warnings, .. } = given(graph, "graph")?;
        Ok(Graph {
            source: source.clone(),
            warnings: warnings.clone(),
            ..Graph::new(inner.clone().complement()?)
        })
    };
    // SAFETY: by the crate's contract.
    unsafe { create(out, make) }
}

/// Gives each vertex a weight. `count` must be the number of vertices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certiclique_graph_set_weights(
    graph: Option<&mut Graph>,
    weights: *const u64,
    count: usize,
) -> Code {
    guarded(|| {
        // SAFETY: by the crate's contract.
        let weights = unsafe { array(weights, count, "weights") }?;
        given(graph, "graph")?.change(|inner| inner.with_weights(weights.to_vec()))
    })
}

/// The same with any finite numbers, each rounded to `digits` after the point. It fails if they then do not fit in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certiclique_graph_set_real_weights(
    graph: Option<&mut Graph>,
    weights: *const f64,
    count: usize,
    digits: i32,
) -> Code {
    guarded(|| {
        // SAFETY: by the crate's contract.
        let weights = unsafe { array(weights, count, "weights") }?;
        let texts: Vec<String> = weights.iter().copied().map(decimal).collect();
        given(graph, "graph")?.change(|inner| match inner.with_decimal_weights(&texts, Some(digits))? {
            (_, Some(kept)) if kept < digits => {
                usage(format!("the weights fit in 64 bits with at most {kept} digits"))
            }
            (weighted, _) => Ok(weighted),
        })
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn certiclique_graph_vertex_count(graph: Option<&Graph>) -> usize {
    field(graph, "graph", |graph| Ok(graph.inner.vertex_count()))
}

#[unsafe(no_mangle)]
pub extern "C" fn certiclique_graph_edge_count(graph: Option<&Graph>) -> u64 {
    field(graph, "graph", |graph| Ok(graph.inner.edge_count()))
}

/// What the file calls `vertex`, or without a file its number from 1. It is valid as long as the graph.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_graph_vertex_name(graph: Option<&Graph>, vertex: u32) -> *const c_char {
    field(graph, "graph", |Graph { inner, names, .. }| {
        let name = |v| match inner.name(v) {
            Name::Text(text) => c_string(text),
            other => c_string(other),
        };
        match names.get_or_init(|| inner.vertices().map(name).collect()).get(vertex as usize) {
            Some(name) => Ok(name.as_ptr()),
            None => usage(format!("vertex {vertex} is out of range for {} vertices", inner.vertex_count())),
        }
    })
}

/// The warnings about how its file was read, a line each. Show them to the user. It is valid as long as the graph.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_graph_warnings(graph: Option<&Graph>) -> *const c_char {
    field(graph, "graph", |graph| Ok(graph.warnings.as_ptr()))
}

#[unsafe(no_mangle)]
pub extern "C" fn certiclique_graph_free(graph: Option<Box<Graph>>) {
    drop(graph);
}
