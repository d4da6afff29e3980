//! From the leaves that the checker meets to batches of cliques.
//!
//! One leaf of a count may stand for more cliques than can ever be listed, so they are passed on as they are made.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use certiclique_check::Leaf;

use super::options::CliqueSink;
use crate::bits;
use crate::graph::{Cliques, Vertex};

/// A batch ends with its record, or at this many vertices.
const MOST_VERTICES: usize = 1 << 16;

pub(super) struct Lister<'l, 's> {
    sink: CliqueSink<'s>,
    /// Without one, a leaf is just its chosen vertices.
    size: Option<usize>,
    has_enough: Option<&'l AtomicBool>,
    members: Vec<Vertex>,
    batch: Cliques,
}

impl<'l, 's> Lister<'l, 's> {
    pub(super) fn new(sink: CliqueSink<'s>, size: Option<usize>, has_enough: Option<&'l AtomicBool>) -> Self {
        Lister { sink, size, has_enough, members: Vec::new(), batch: Cliques::default() }
    }

    fn is_over(&self) -> bool {
        self.has_enough.is_some_and(|flag| flag.load(Relaxed))
    }

    /// `None` ends a record.
    pub(super) fn take(&mut self, leaf: Option<&Leaf>) -> io::Result<()> {
        let Some(&Leaf { chosen, optional, candidates, around }) = leaf else { return self.flush() };
        let Some(missing) = self.size.unwrap_or(chosen.len()).checked_sub(chosen.len()) else {
            return Ok(());
        };
        if self.is_over() {
            return Ok(());
        }
        self.complete(chosen, &[], optional, missing)?;
        for u in bits::ones(candidates).filter(|_| missing >= 1) {
            self.complete(chosen, &[around.vertices[u]], optional, missing - 1)?;
            let neighbours = bits::common(candidates, &around.rows[u * around.width..]);
            for v in neighbours.take_while(|&v| v < u && missing >= 2) {
                self.complete(chosen, &[around.vertices[u], around.vertices[v]], optional, missing - 2)?;
            }
        }
        Ok(())
    }

    /// Lists `chosen` and `more` with each set of `missing` vertices of `optional`.
    fn complete(
        &mut self,
        chosen: &[Vertex],
        more: &[Vertex],
        optional: &[Vertex],
        missing: usize,
    ) -> io::Result<()> {
        let Some(spare) = optional.len().checked_sub(missing) else { return Ok(()) };
        let mut places: Vec<usize> = (0..missing).collect();
        while !self.is_over() {
            self.members.clear();
            self.members
                .extend(chosen.iter().chain(more).chain(places.iter().map(|&place| &optional[place])));
            self.batch.push(&self.members);
            if self.batch.vertices() >= MOST_VERTICES {
                self.flush()?;
            }
            let Some(last) = (0..missing).rfind(|&at| places[at] < spare + at) else { break };
            places[last] += 1;
            for at in last + 1..missing {
                places[at] = places[at - 1] + 1;
            }
        }
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.batch.is_empty() {
            return Ok(());
        }
        let outcome = (self.sink)(&self.batch);
        self.batch.truncate(0);
        outcome
    }
}
