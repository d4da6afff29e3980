//! The vertices that are refuted outright. No later lemma need name them.

use std::sync::{Mutex, MutexGuard};

use fixedbitset::FixedBitSet;

use crate::graph::Vertex;
use crate::search::plan::Task;

pub(in crate::search) struct Settled(Mutex<FixedBitSet>);

impl Settled {
    pub(in crate::search) fn none(vertices: usize) -> Settled {
        Settled(Mutex::new(FixedBitSet::with_capacity(vertices)))
    }

    fn set(&self) -> MutexGuard<'_, FixedBitSet> {
        self.0.lock().expect("no thread has panicked")
    }

    pub(in crate::search) fn add(&self, vertices: &[Vertex]) {
        self.set().extend(vertices.iter().map(|v| v.index()));
    }

    pub(in crate::search) fn clear(&self) {
        self.set().clear();
    }

    /// Those of `vertices` that are still open.
    pub(in crate::search) fn open(&self, vertices: &[Vertex]) -> Vec<Vertex> {
        let set = self.set();
        vertices.iter().copied().filter(|v| !set.contains(v.index())).collect()
    }

    /// A task and its excluded vertices, without the settled ones.
    pub(in crate::search) fn reduce(&self, task: &Task, excluded: &[Vertex]) -> (Task, Vec<Vertex>) {
        (Task { candidates: self.open(&task.candidates), ..task.clone() }, self.open(excluded))
    }
}
