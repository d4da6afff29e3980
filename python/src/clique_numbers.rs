//! The size of the largest clique at each vertex, checked.

use certiclique::{Enumerator, Graph as Native, Monitor, Result, Solver, Vertex};
use pyo3::prelude::*;

use crate::errors::guarded;
use crate::graph::Graph;
use crate::running::{Watch, unless_stopped};
use crate::solving::INSTANT_VERTICES;

/// Listing this many cliques costs about as much as one search.
const CLIQUES_PER_SEARCH: u64 = 200;

/// Up to this many vertices, a search for each is over before a listing's threads have started.
const FEW_VERTICES: usize = 24;

fn by_search(graph: &Native, v: Vertex, monitor: &Monitor) -> Result<usize> {
    let around: Vec<Vertex> = graph.neighbours(v).collect();
    if around.len() < 2 {
        return Ok(1 + around.len());
    }
    let mut edges = Vec::new();
    for (at, &u) in around.iter().enumerate() {
        if graph.degree(u) < at {
            edges
                .extend(graph.neighbours(u).filter_map(|w| Some((at, around[..at].binary_search(&w).ok()?))));
        } else {
            edges.extend((0..at).filter(|&other| graph.adjacent(u, around[other])).map(|other| (at, other)));
        }
    }
    let part = Native::from_edges(around.len(), edges)?;
    let solution = Solver::new(&part).check(true).monitor(monitor).solve_one_of_many()?;
    unless_stopped(monitor, 1 + solution.clique.len())
}

/// From one list of all maximal cliques, unless there are too many.
fn by_listing(graph: &Native, monitor: &Monitor) -> Result<Option<Vec<usize>>> {
    let mut sizes = vec![0; graph.vertex_count()];
    let limit = CLIQUES_PER_SEARCH * graph.vertex_count() as u64;
    let listing = Enumerator::new(graph).check(true).limit(limit).monitor(monitor).for_each(|cliques| {
        for clique in cliques.iter() {
            clique.iter().for_each(|v| sizes[v.index()] = sizes[v.index()].max(clique.len()));
        }
        Ok(())
    })?;
    unless_stopped(monitor, listing.is_complete.then_some(sizes))
}

/// For the `wanted` vertices, or for all.
#[pyfunction]
pub(crate) fn clique_numbers(graph: &Bound<'_, Graph>, wanted: Option<Vec<usize>>) -> PyResult<Vec<usize>> {
    let (py, graph, monitor) = (graph.py(), &*graph.try_borrow()?.0.clone(), &Monitor::default());
    let work = || {
        let is_for_listing = wanted.is_none() && graph.vertex_count() > FEW_VERTICES;
        if is_for_listing && let Some(sizes) = by_listing(graph, monitor)? {
            return Ok(sizes);
        }
        let vertices: Vec<Vertex> = match &wanted {
            Some(wanted) => wanted.iter().filter_map(|&index| graph.vertex(index)).collect(),
            None => graph.vertices().collect(),
        };
        vertices.into_iter().map(|v| by_search(graph, v, monitor)).collect()
    };
    if graph.vertex_count() <= INSTANT_VERTICES {
        return py.detach(|| guarded(work));
    }
    Watch { monitor, progress: None }.run(py, work)
}
