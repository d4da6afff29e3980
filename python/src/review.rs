//! The library's conditions on edges, and its review of a graph, for input that Python holds.

use certiclique::review::{Doubt, Remedy, Review, Score, loops_under_complement};
use certiclique::{Name, Vertex};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use crate::errors::guarded;
use crate::graph::Graph;

#[pyclass(module = "certiclique._native", frozen)]
pub(crate) struct Condition(certiclique::Condition);

#[pymethods]
impl Condition {
    #[new]
    fn new(text: &str) -> PyResult<Condition> {
        guarded(|| text.parse().map(Condition))
    }

    #[getter]
    fn subject(&self) -> &str {
        self.0.subject()
    }

    /// A byte for each value, as it prints: 0 if it fails, 1 if it passes, and 2 if it is missing.
    fn outcomes<'py>(&self, values: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
        let mut outcomes = Vec::new();
        for value in values.try_iter()? {
            let text = value?.str()?;
            let text = text.to_cow()?;
            outcomes.push(guarded(|| self.0.test(&text))?.map_or(2, u8::from));
            values.py().check_signals()?;
        }
        Ok(PyBytes::new(values.py(), &outcomes))
    }
}

/// Each doubt about `graph` as its cause, its remedy, and whether it is grave. `score` has the ignored columns' titles,
/// and whether the first has only truth values.
#[pyfunction]
pub(crate) fn review(
    graph: &Graph,
    nodes: &Bound<'_, PyAny>,
    score: Option<(Vec<String>, bool)>,
    are_names_cut: bool,
) -> PyResult<Vec<(String, String, bool)>> {
    let mut texts = Vec::new();
    for (v, node) in graph.0.vertices().zip(nodes.try_iter()?) {
        if let Ok(text) = node?.cast::<PyString>() {
            texts.push((v, text.to_string_lossy().into_owned()));
        }
    }
    let names: Vec<(Vertex, &str)> = texts.iter().map(|(v, text)| (*v, text.as_str())).collect();
    let score = score.map(|(subjects, is_truth)| Score { subjects, is_truth });
    let (pairs, loops) = (graph.1.pairs, graph.1.loops.len() as u64);
    let review =
        Review { graph: &graph.0, pairs, loops, ignored_score: score.as_ref(), names: &names, are_names_cut };
    let worded = |Doubt { cause, remedy, is_grave }| match remedy {
        Remedy::Columns => (cause, "name the columns with the ends, as in columns=[a, b]".into(), is_grave),
        Remedy::Where(condition) => {
            (cause, format!("choose the edges as with where={condition:?}"), is_grave)
        }
        Remedy::Quotes => (cause, "look at how the table was read".into(), false),
        Remedy::DropRows => (cause, "drop it if it stands for no node".into(), is_grave),
    };
    Ok(review.doubts().into_iter().map(worded).collect())
}

/// The warning for a complement, if some of the `nodes` have a loop.
#[pyfunction]
pub(crate) fn complement_note(graph: &Graph, nodes: &Bound<'_, PyAny>) -> PyResult<Option<String>> {
    let mut looped = graph.1.loops.clone();
    looped.sort_unstable();
    looped.dedup();
    let Some(&first) = looped.first() else { return Ok(graph.1.complement_note.clone()) };
    let name = nodes.get_item(first)?.str()?.to_string();
    Ok(loops_under_complement(looped.len(), graph.0.vertex_count(), Name::Text(&name)))
}
