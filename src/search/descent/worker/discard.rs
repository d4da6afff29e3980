//! Discarding the candidates that a refuted vertex dominates, and logging each pair on first use.

use super::Worker;
use crate::bits;
use crate::graph::Vertex;
use crate::search::descent::Reporter;
use crate::search::settings::Domination;
use crate::search::space::Subgraph;

impl<'w, L: Reporter> Worker<'w, '_, L> {
    #[inline(always)]
    pub(super) fn dominated_by(&self, u: Vertex) -> &'w [Vertex] {
        match self.search.settings.domination {
            Domination::Off => &[],
            Domination::Lazy | Domination::Eager => self.search.dominance.dominated_by(u, &self.search.space),
        }
    }

    /// Goes through the dominated vertices or the candidates, whichever are fewer.
    pub(super) fn discard_in(&mut self, subgraph: &Subgraph, u: Vertex, candidates: &mut [u64]) {
        let dominated = self.dominated_by(u);
        if dominated.len() < 4 * subgraph.len() {
            return self.discard_dominated(u, candidates, |v| subgraph.number(v));
        }
        let found = bits::ones(candidates)
            .map(|v| (subgraph.vertices[v], v))
            .filter(|(v, _)| dominated.binary_search(v).is_ok());
        self.discard(u, found.collect(), candidates);
    }

    /// Removes the vertices that `u` dominates from `candidates`, in which `number` finds them.
    pub(super) fn discard_dominated(
        &mut self,
        u: Vertex,
        candidates: &mut [u64],
        number: impl Fn(Vertex) -> Option<usize>,
    ) {
        let found = self
            .dominated_by(u)
            .iter()
            .filter_map(|&v| Some((v, number(v).filter(|&v| bits::contains(candidates, v))?)));
        self.discard(u, found.collect(), candidates);
    }

    fn discard(&mut self, u: Vertex, found: Vec<(Vertex, usize)>, candidates: &mut [u64]) {
        self.dominations += found.len() as u64;
        for &(v, number) in &found {
            bits::remove(candidates, number);
            self.reporter.dominated(u, v, number as u32);
        }
        if L::RECORDS && self.search.settings.domination == Domination::Lazy {
            let fresh: Vec<Vertex> =
                found.iter().map(|&(v, _)| v).filter(|&v| self.logged_pairs.insert((u, v))).collect();
            if !fresh.is_empty() {
                self.search.incumbent.log_dominations(false, u, &fresh);
            }
        }
    }
}
