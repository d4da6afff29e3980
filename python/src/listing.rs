//! A running enumeration. Its thread waits while the batches are not taken, and is joined when it is dropped.

use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use certiclique::{Cliques, Enumeration, Monitor, with_proof_file};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::errors::guarded;
use crate::graph::Graph;
use crate::running::{Watch, abandoned, unless_stopped, worker};
use crate::solving::Run;

/// The batches that may wait to be taken.
const BACKLOG: usize = 4;

#[pyclass(module = "certiclique._native")]
pub(crate) struct Listing {
    graph: Arc<certiclique::Graph>,
    monitor: Monitor,
    running: Option<Running>,
    /// Once the list has ended: whether it is complete, and whether it is verified.
    #[pyo3(get)]
    outcome: Option<(bool, bool)>,
}

struct Running {
    /// The lock is never contended. It lets Python hand the object to another thread.
    batches: Mutex<Receiver<Cliques>>,
    thread: JoinHandle<PyResult<Enumeration>>,
    /// A forked child has this value, but not the thread.
    process: u32,
}

impl Listing {
    fn join(&mut self) -> Option<PyResult<Enumeration>> {
        let Running { batches, thread, .. } = self.running.take()?;
        drop(batches);
        thread.join().ok()
    }

    fn is_inherited(&self) -> bool {
        self.running.as_ref().is_some_and(|running| running.process != std::process::id())
    }

    fn abandon(&mut self) {
        if self.is_inherited() {
            // The thread may have held any of its locks at the fork, and the search is the parent's to end.
            std::mem::forget(self.running.take());
            return;
        }
        self.monitor.stop();
        self.join();
    }
}

impl Drop for Listing {
    fn drop(&mut self) {
        self.abandon();
    }
}

#[pymethods]
impl Listing {
    #[new]
    fn new(
        graph: &Graph,
        run: Run,
        containing: Vec<usize>,
        maximum: bool,
        limit: Option<u64>,
    ) -> PyResult<Listing> {
        let (filter, (sender, batches)) =
            (guarded(|| run.filter(&graph.0, &containing))?, mpsc::sync_channel(BACKLOG));
        let mut listing =
            Listing { graph: graph.0.clone(), monitor: Monitor::default(), running: None, outcome: None };
        let (graph, monitor) = (listing.graph.clone(), listing.monitor.clone());
        let list = move || {
            with_proof_file(run.proof.as_deref(), |proof| {
                let enumerator = run
                    .enumerator(&graph, proof, &monitor)
                    .filter(filter)
                    .maximum(maximum)
                    .limit(limit.unwrap_or(u64::MAX));
                let enumeration =
                    enumerator.for_each(|cliques| sender.send(cliques.clone()).map_err(|_| abandoned()))?;
                unless_stopped(&monitor, enumeration)
            })
        };
        listing.running = Some(Running {
            batches: Mutex::new(batches),
            thread: worker().spawn(|| guarded(list))?,
            process: std::process::id(),
        });
        Ok(listing)
    }

    /// Some more cliques, each a list of `nodes`, or none at the end.
    fn next_batch<'py>(
        &mut self,
        nodes: &Bound<'py, PyAny>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Option<Bound<'py, PyList>>> {
        if self.is_inherited() {
            return Err(PyRuntimeError::new_err(
                "this search runs in the parent process: call `cliques` again after a fork",
            ));
        }
        let (py, Some(Running { batches, .. })) = (nodes.py(), &self.running) else { return Ok(None) };
        let watch = Watch { monitor: &self.monitor, progress: progress.as_ref().zip(Some(&*self.graph)) };
        let receive = || watch.receive(&batches.lock().unwrap_or_else(PoisonError::into_inner));
        let received = watch.attend(py).and_then(|()| py.detach(receive));
        let Some(cliques) = received.inspect_err(|_| self.close(py))? else {
            let enumeration = py.detach(|| self.join()).ok_or_else(abandoned)??;
            self.outcome = Some((enumeration.is_complete, enumeration.verdict.is_some()));
            return Ok(None);
        };
        let (nodes, batch, mut members) = (nodes.cast::<PyList>()?, PyList::empty(py), Vec::new());
        for clique in cliques.iter() {
            for v in clique {
                members.push(nodes.get_item(v.index())?);
            }
            batch.append(PyList::new(py, members.drain(..))?)?;
        }
        Ok(Some(batch))
    }

    fn close(&mut self, py: Python<'_>) {
        py.detach(|| self.abandon());
    }
}
