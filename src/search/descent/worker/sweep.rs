//! The top of the search on a large sparse search space, where only a neighbourhood gets a matrix.

use super::{Interrupted, Worker};
use crate::bits;
use crate::graph::Vertex;
use crate::proof::Bound;
use crate::search::descent::Reporter;
use crate::search::plan::Remainder;

impl<L: Reporter> Worker<'_, '_, L> {
    pub(super) fn start_on_lists(
        &mut self,
        candidates: Vec<Vertex>,
        targets: Option<Vec<Vertex>>,
    ) -> Result<(), Interrupted> {
        let subgraph = self.search.space.subgraph(candidates, &mut self.numbers, &self.search.settings);
        self.start(&subgraph, bits::full(subgraph.len()), targets, 0)
    }

    /// Branches on the vertices of a search space that has no matrix, building one for each neighbourhood.
    pub(super) fn sweep(
        &mut self,
        mut candidates: Vec<u64>,
        targets: Option<Vec<Vertex>>,
    ) -> Result<(), Interrupted> {
        let (space, graph) = (&self.search.space, self.search.space.graph);
        let listed =
            |candidates: &[u64]| bits::ones(candidates).map(|place| space.order[place]).collect::<Vec<_>>();
        let mut branches =
            targets.map_or_else(|| listed(&candidates), |targets| targets.into_iter().rev().collect());
        let mut last = bits::ones(&candidates).last().unwrap_or(0);
        let remainder = |candidates: &[u64], branches: &[Vertex], current| {
            let branches = branches
                .iter()
                .rev()
                .copied()
                .filter(|&v| bits::contains(candidates, space.place(v)))
                .collect();
            Remainder { candidates: listed(candidates), current, branches, lemmas: Vec::new() }
        };
        while let Some(&v) = branches.last() {
            // A task is interrupted only before a branch that is still open, or its plan would have no part to wait for.
            if !bits::contains(&candidates, space.place(v)) {
                branches.pop();
                continue;
            }
            if self.bounder.work >= self.next_poll && self.poll(0) {
                return Err(vec![remainder(&candidates, &branches, None)]);
            }
            branches.pop();
            while !bits::contains(&candidates, last) {
                last -= 1;
            }
            let is_candidate = |place: &usize| bits::contains(&candidates, *place);
            let mut places: Vec<usize> = match last == space.place(v) {
                true => space.earlier(last).filter(is_candidate).collect(),
                false => graph
                    .neighbours(v)
                    .filter(|&u| space.contains(u))
                    .map(|u| space.place(u))
                    .filter(is_candidate)
                    .collect(),
            };
            places.sort_unstable();
            let had_branches = self
                .branch_on_lists(v, places.into_iter().map(|place| space.order[place]).collect())
                .map_err(|mut open| {
                    open.push(remainder(&candidates, &branches, Some(v)));
                    open
                })?;
            bits::remove(&mut candidates, space.place(v));
            // Whatever a leaf dominates is a leaf too, and no dearer to refute than to find.
            if had_branches && !branches.is_empty() {
                self.discard_dominated(v, &mut candidates, |v| Some(space.place(v)));
            }
        }
        Ok(())
    }

    /// Searches the branch on `v` at the root. Returns whether it had branches of its own.
    fn branch_on_lists(&mut self, v: Vertex, neighbours: Vec<Vertex>) -> Result<bool, Interrupted> {
        let space = &self.search.space;
        self.bounder.work += 100 + (neighbours.len() * neighbours.len()) as u64;
        if space.graph.weight_of(neighbours.iter().copied().chain([v])) <= self.target {
            self.nodes += 1;
            self.reporter.leaf(v, v.0, &Bound::default());
            return Ok(false);
        }
        let subgraph = space.subgraph(neighbours, &mut self.numbers, &self.search.settings);
        self.clique.push(v);
        (self.levels[1].weight, self.levels[1].candidates) =
            (space.graph.weight(v).into(), bits::full(subgraph.len()));
        let count = self.evaluate(&subgraph, 1);
        let has_branches = !self.levels[1].branches.is_empty();
        if !has_branches && self.levels[1].bound.is_by_counting() {
            self.reporter.leaf(v, v.0, &self.levels[1].bound);
        } else {
            self.reporter.enter(v, v.0);
            self.reporter.number(&subgraph);
            if has_branches {
                self.search_node(&subgraph, 1, count)?;
            }
            self.reporter.leave(&self.levels[1].bound);
        }
        self.clique.pop();
        Ok(has_branches)
    }
}
