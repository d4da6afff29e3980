//! What the search tells a proof about each node. Without a proof, the calls compile away.

use crate::graph::Vertex;
use crate::proof::{Bound, Claim, Lemma, Recorder};
use crate::search::space::Subgraph;

pub(in crate::search) trait Reporter {
    /// Whether bounds are worth recording.
    const RECORDS: bool;

    /// A task starts.
    fn begin(&mut self, _claim: Claim) {}

    /// The open node goes on in `subgraph`, and its vertices are reported by their numbers there.
    #[inline(always)]
    fn number(&mut self, _subgraph: &Subgraph) {}

    /// That numbering is one class after another, of these sizes.
    fn partition(&mut self, _sizes: impl ExactSizeIterator<Item = u32>) {}

    /// The candidate `v` goes, because `u` is refuted and dominates it.
    fn dominated(&mut self, _u: Vertex, _v: Vertex, _number: u32) {}

    /// The branch on `v` is refuted by its bound alone.
    #[inline(always)]
    fn leaf(&mut self, _v: Vertex, _number: u32, _bound: &Bound) {}

    /// The branch on `v` has branches of its own.
    #[inline(always)]
    fn enter(&mut self, _v: Vertex, _number: u32) {}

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

impl Reporter for Recorder<'_, '_> {
    const RECORDS: bool = true;

    fn begin(&mut self, claim: Claim) {
        Recorder::begin(self, claim);
    }

    fn number(&mut self, subgraph: &Subgraph) {
        Recorder::number(self, &subgraph.vertices, &subgraph.origins);
    }

    fn partition(&mut self, sizes: impl ExactSizeIterator<Item = u32>) {
        Recorder::partition(self, sizes);
    }

    fn dominated(&mut self, u: Vertex, v: Vertex, number: u32) {
        Recorder::dominated(self, u, v, number);
    }

    #[inline(always)]
    fn leaf(&mut self, v: Vertex, number: u32, bound: &Bound) {
        Recorder::leaf(self, v, number, bound);
    }

    #[inline]
    fn enter(&mut self, v: Vertex, number: u32) {
        Recorder::enter(self, v, number);
    }

    #[inline]
    fn leave(&mut self, bound: &Bound) {
        Recorder::leave(self, bound);
    }

    fn finish(&mut self, claim: Claim, bound: &Bound) -> Option<Lemma> {
        Some(Recorder::finish(self, claim, bound))
    }

    fn abandon(&mut self) -> Vec<Vec<Lemma>> {
        Recorder::abandon(self)
    }

    fn retire(&mut self) {
        Recorder::retire(self);
    }
}
