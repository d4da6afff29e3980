//! What the search tells a proof about each node. Without a proof, the calls compile away.

use crate::graph::Vertex;
use crate::proof::{Bound, Claim, Lemma, SubtreeWriter};

pub(in crate::search) trait Reporter {
    /// Whether bounds are worth recording.
    const RECORDS: bool;

    /// A task starts.
    fn begin(&mut self, _claim: Claim) {}

    /// The branch on `v` is refuted by its bound alone.
    #[inline(always)]
    fn leaf(&mut self, _v: Vertex, _bound: &Bound) {}

    /// The branch on `v` has branches of its own.
    #[inline(always)]
    fn enter(&mut self, _v: Vertex) {}

    /// Those branches are refuted, and `bound` covers the other candidates.
    #[inline(always)]
    fn leave(&mut self, _bound: &Bound) {}

    /// The task is done.
    fn finish(&mut self, _claim: Claim, _bound: &Bound) -> Option<Lemma> {
        None
    }

    /// The task is interrupted. Gives the lemmas for the refuted branches of each open node.
    fn abandon(&mut self) -> Vec<Vec<Lemma>> {
        Vec::new()
    }

    /// No further task follows.
    fn retire(&mut self) {}
}

pub(in crate::search) struct NoReport;

impl Reporter for NoReport {
    const RECORDS: bool = false;
}

impl Reporter for SubtreeWriter<'_, '_> {
    const RECORDS: bool = true;

    fn begin(&mut self, claim: Claim) {
        SubtreeWriter::begin(self, claim);
    }

    #[inline]
    fn leaf(&mut self, v: Vertex, bound: &Bound) {
        SubtreeWriter::leaf(self, v, bound);
    }

    #[inline]
    fn enter(&mut self, v: Vertex) {
        SubtreeWriter::enter(self, v);
    }

    #[inline]
    fn leave(&mut self, bound: &Bound) {
        SubtreeWriter::leave(self, bound);
    }

    fn finish(&mut self, claim: Claim, bound: &Bound) -> Option<Lemma> {
        Some(SubtreeWriter::finish(self, claim, bound))
    }

    fn abandon(&mut self) -> Vec<Vec<Lemma>> {
        SubtreeWriter::abandon(self)
    }

    fn retire(&mut self) {
        SubtreeWriter::retire(self);
    }
}
