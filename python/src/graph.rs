//! Building the library's graph from Python's values. Vertex `i` stands for the `i`th node of the caller's list.

use std::path::PathBuf;
use std::sync::Arc;

use certiclique::{Column, GraphFile, Monitor, Name, ReadOptions};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList, PyString};

use crate::errors::guarded;
use crate::running::Watch;

/// A graph of so few edges is built before a signal need be seen, and gets no thread.
const INSTANT_EDGES: usize = 1 << 20;

#[pyclass(module = "certiclique._native")]
pub(crate) struct Graph(pub(crate) Arc<certiclique::Graph>, pub(crate) Origin);

/// What a graph was made from.
#[derive(Default)]
pub(crate) struct Origin {
    pub(crate) pairs: u64,
    /// The vertex of each pair that was a loop.
    pub(crate) loops: Vec<usize>,
    /// What a file's reader says of its loops.
    pub(crate) complement_note: Option<String>,
}

/// The fields of `certiclique.File`.
#[derive(FromPyObject)]
struct FileOptions {
    path: PathBuf,
    format: Option<String>,
    columns: Option<[String; 2]>,
    header: Option<bool>,
    skip_lines: usize,
    literal: bool,
    sheet: Option<String>,
    #[pyo3(attribute("where"))]
    conditions: Vec<String>,
    vertices: Option<PathBuf>,
}

impl FileOptions {
    fn for_reading(&self) -> certiclique::Result<ReadOptions> {
        let column = |text: &String| {
            text.parse::<Column>().map_err(|_| certiclique::Error::Usage(format!("`{text}` is no column")))
        };
        let mut options = ReadOptions::default();
        options.format = self.format.as_deref().map(str::parse).transpose()?;
        if let Some([first, second]) = &self.columns {
            options.columns = Some([column(first)?, column(second)?]);
        }
        (options.header, options.skip_lines) = (self.header, self.skip_lines);
        (options.literal, options.sheet) = (self.literal, self.sheet.clone());
        options.conditions = self.conditions.iter().map(|text| text.parse()).collect::<Result<_, _>>()?;
        options.vertices = self.vertices.clone();
        Ok(options)
    }
}

/// Ctrl-C can end `make`.
fn build(
    py: Python<'_>,
    make: impl FnOnce() -> certiclique::Result<certiclique::Graph> + Send,
) -> PyResult<Graph> {
    let monitor = &Monitor::default();
    let graph = Watch { monitor, progress: None }.run(py, || monitor.interruptible(make))?;
    Ok(Graph(Arc::new(graph), Origin::default()))
}

fn from_edges(
    py: Python<'_>,
    vertices: usize,
    edge_count: usize,
    edges: impl Iterator<Item = (usize, usize)> + Send,
) -> PyResult<Graph> {
    let mut loops = Vec::new();
    let edges = edges.inspect(|&(u, v)| loops.extend((u == v).then_some(v)));
    let make = || certiclique::Graph::from_edges(vertices, edges);
    let graph =
        if edge_count <= INSTANT_EDGES { Arc::new(py.detach(|| guarded(make))?) } else { build(py, make)?.0 };
    Ok(Graph(graph, Origin { pairs: edge_count as u64, loops, complement_note: None }))
}

/// The position of `node`, which is the next one if it is new.
fn position(positions: &Bound<'_, PyDict>, node: &Bound<'_, PyAny>) -> PyResult<usize> {
    if let Some(known) = positions.get_item(node)? {
        return known.extract();
    }
    if node.is_none() || node.ne(node)? {
        return Err(PyValueError::new_err(format!(
            "an edge has {node} as an end: drop it, or name the node"
        )));
    }
    positions.set_item(node, positions.len())?;
    Ok(positions.len() - 1)
}

impl Graph {
    /// Moves the graph out to change it. It is not shared before a search starts.
    fn take(&mut self) -> PyResult<certiclique::Graph> {
        let empty = guarded(|| certiclique::Graph::from_edges(0, []))?;
        Ok(Arc::unwrap_or_clone(std::mem::replace(&mut self.0, Arc::new(empty))))
    }
}

#[pymethods]
impl Graph {
    /// From two arrays of native 32-bit positions.
    #[staticmethod]
    fn from_arrays(py: Python<'_>, vertices: usize, sources: &[u8], targets: &[u8]) -> PyResult<Graph> {
        let number = |bytes: &[u8; 4]| u32::from_ne_bytes(*bytes) as usize;
        let edges = sources.as_chunks().0.iter().map(number).zip(targets.as_chunks().0.iter().map(number));
        from_edges(py, vertices, edges.len(), edges)
    }

    /// From the rows of a sparse matrix: native 64-bit `starts`, and sorted 32-bit `columns`. None if it is asymmetric.
    #[staticmethod]
    fn from_rows(py: Python<'_>, starts: &[u8], columns: &[u8]) -> PyResult<Option<Graph>> {
        let (starts, columns) = (starts.as_chunks::<8>().0, columns.as_chunks::<4>().0);
        let vertices = starts.len().saturating_sub(1);
        let row = |v: usize| {
            let [start, end] = [v, v + 1].map(|at| u64::from_ne_bytes(starts[at]) as usize);
            columns[start..end].iter().map(|&column| u32::from_ne_bytes(column) as usize)
        };
        let upper_half = (0..vertices).flat_map(|v| row(v).filter(move |&u| u >= v).map(move |u| (v, u)));
        let graph = from_edges(py, vertices, columns.len() / 2, upper_half)?;
        let has_all_rows = || {
            Ok(graph.0.vertices().all(|v| {
                graph.0.neighbours(v).map(|u| u.index()).eq(row(v.index()).filter(|&u| u != v.index()))
            }))
        };
        Ok(py.detach(|| guarded(has_all_rows))?.then_some(graph))
    }

    /// From pairs of nodes. `positions` gains the nodes that it lacks.
    #[staticmethod]
    fn from_pairs(positions: &Bound<'_, PyDict>, pairs: &Bound<'_, PyAny>) -> PyResult<Graph> {
        let mut edges = Vec::new();
        for pair in pairs.try_iter()? {
            let pair = pair?;
            let is_text = pair.is_instance_of::<PyString>() || pair.is_instance_of::<PyBytes>();
            let ends = pair.try_iter().and_then(|ends| ends.take(3).collect::<PyResult<Vec<_>>>());
            let (Ok([u, v]), false) = (ends.as_deref(), is_text) else {
                return Err(PyTypeError::new_err(format!(
                    "an edge must be a pair of nodes, not {:.60}: leave out edge data, and pass a matrix as a NumPy \
                     array",
                    pair.repr()?.to_string()
                )));
            };
            edges.push((position(positions, u)?, position(positions, v)?));
            pairs.py().check_signals()?;
        }
        from_edges(pairs.py(), positions.len(), edges.len(), edges.into_iter())
    }

    /// From each node with its neighbours, where both ends list an edge.
    #[staticmethod]
    fn from_adjacency(positions: &Bound<'_, PyDict>, rows: &Bound<'_, PyAny>) -> PyResult<Graph> {
        let mut edges = Vec::new();
        for row in rows.try_iter()? {
            let (node, neighbours): (Bound<PyAny>, Bound<PyAny>) = row?.extract()?;
            let u = position(positions, &node)?;
            for neighbour in neighbours.try_iter()? {
                let v = position(positions, &neighbour?)?;
                if u <= v {
                    edges.push((u, v));
                }
            }
            rows.py().check_signals()?;
        }
        from_edges(rows.py(), positions.len(), edges.len(), edges.into_iter())
    }

    /// The graph of a file, the reader's warnings, and whether the file has weights.
    #[staticmethod]
    fn read(
        py: Python<'_>,
        file: FileOptions,
        is_weighted: bool,
        attribute: Option<String>,
        rounding: Option<i32>,
    ) -> PyResult<(Graph, Vec<String>, bool)> {
        let (mut notes, mut has_weights, mut complement_note) = (Vec::new(), false, None);
        let mut graph = build(py, || {
            let mut options = file.for_reading()?;
            (options.weight_attribute, options.round_weights) = (attribute, rounding);
            let file = GraphFile::read_with(&file.path, &options)?;
            (notes, has_weights) = (file.notes.clone(), file.has_weights());
            complement_note = file.complement_note.clone();
            if is_weighted { file.into_weighted() } else { Ok(file.graph) }
        })?;
        graph.1.complement_note = complement_note;
        Ok((graph, notes, has_weights))
    }

    /// Adds vertices without edges, up to this many in all.
    fn pad(&mut self, py: Python<'_>, vertices: usize) -> PyResult<()> {
        let edges = self.0.edges().map(|(u, v)| (u.index(), v.index()));
        self.0 = build(py, || certiclique::Graph::from_edges(vertices, edges))?.0;
        Ok(())
    }

    /// Whether nearly every two vertices are joined.
    #[getter]
    fn is_nearly_complete(&self) -> bool {
        certiclique::review::is_nearly_complete(self.0.vertex_count() as u64, self.0.edge_count())
    }

    /// What a file calls the vertices.
    fn names<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let names = PyList::empty(py);
        for v in self.0.vertices() {
            match self.0.name(v) {
                Name::Number(number) => names.append(number),
                Name::Text(text) => names.append(text),
                other => names.append(other.to_string()),
            }?;
        }
        Ok(names)
    }

    /// Returns the digits after the point that were kept, if a weight was rounded.
    fn set_weights(
        &mut self,
        py: Python<'_>,
        weights: Vec<String>,
        rounding: Option<i32>,
    ) -> PyResult<Option<i32>> {
        let graph = self.take()?;
        let (graph, kept) = py.detach(|| guarded(|| graph.with_decimal_weights(&weights, rounding)))?;
        self.0 = Arc::new(graph);
        Ok(kept)
    }

    fn transform(&mut self, py: Python<'_>, power: u32, complement: bool) -> PyResult<()> {
        if power != 1 {
            let graph = self.take()?;
            *self = build(py, || graph.power(power))?;
        }
        if complement {
            let graph = self.take()?;
            self.0 = Arc::new(py.detach(|| guarded(|| graph.complement()))?);
        }
        Ok(())
    }
}
