//! Ending a search: the upper bound of a stopped one, and the conclusion.

use super::bound::{Bounder, Node};
use super::descent::Search;
use crate::graph::Vertex;
use crate::proof::{Bound, Claim, Recorder};

pub(crate) struct Outcome {
    pub(crate) clique: Vec<Vertex>,
    pub(crate) upper_bound: u128,
    /// Whether the question was answered, and not merely bounded.
    pub(crate) is_complete: bool,
}

impl Search<'_, '_> {
    /// Proves a bound that needs no branching. What is settled may rest on the assumption of `floor`.
    pub(super) fn prove_quick_bound(&self, floor: u128) -> u128 {
        let open = self.settled.open(&self.space.order);
        let room = self.quick_bound(&open);
        let Some(stream) = self.incumbent.stream.filter(|_| !self.incumbent.is_satisfied()) else {
            return room.max(floor);
        };
        if room > self.incumbent.target() {
            if self.settings.at_least.is_some() {
                return room;
            }
            stream.assume_weight(room);
        }
        let claim = Claim { chosen: &[], excluded: &[], targets: None };
        let (mut recorder, mut bound) = (Recorder::new(stream, 0, 1, 0), Bound::default());
        recorder.begin(claim);
        match &self.space.matrix {
            Some(subgraph) => {
                let (candidates, branches) = (&self.space.places_of(&open), &mut Vec::new());
                let node = Node { subgraph, candidates, room, branches, bound: Some(&mut bound) };
                Bounder::new(self.settings.isa).bound(node);
                recorder.number(&subgraph.vertices, &[]);
            }
            None => stream.peel(&open.into_iter().rev().collect::<Vec<_>>()),
        }
        recorder.finish(claim, &bound);
        room.max(floor)
    }

    pub(super) fn conclude(&self, bound: u128) -> Outcome {
        let (best, total) =
            (self.incumbent.weight(), self.space.graph.weight_of(self.space.graph.vertices()));
        let (is_complete, lower, upper) = match self.settings.at_least {
            None => (bound <= best, best, bound.max(best)),
            Some(weight) if self.incumbent.is_satisfied() => (true, weight, total),
            Some(weight) if bound < weight => (true, 0, total.min(weight - 1)),
            Some(_) => (false, 0, total),
        };
        if let Some(stream) = self.incumbent.stream {
            stream.conclude(lower, upper);
        }
        let upper_bound = bound.clamp(best, total);
        self.monitor.lower_upper_bound(upper_bound);
        Outcome { clique: self.incumbent.clique(), upper_bound, is_complete }
    }
}
