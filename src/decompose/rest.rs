//! All of a reduced graph but its largest part, as a split stores it, and the way from that part back to the whole.

use std::io::Read;

use serde::{Deserialize, Serialize};

use crate::compact::Kind;
use crate::compact::reduction::Step;
use crate::error::{Error, Result};
use crate::graph::{Graph, Vertex};
use crate::pb::refuse;
use crate::reduce::{Part, Reduction};
use crate::search::Outcome;
use crate::verify::open_frames;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Rest {
    /// The vertices of the largest part, in increasing order.
    pub(super) part: Vec<u32>,
    /// The best set of the other parts, and the bound on all but the largest part.
    pub(super) chosen: Vec<u32>,
    pub(crate) bound: u128,
}

pub(crate) struct Whole {
    pub(crate) graph: Graph,
    pub(crate) rest: Rest,
    reduction: Reduction,
}

impl Whole {
    /// Applies the steps of `proof` again. Gives the largest part too.
    pub(crate) fn replay(graph: Graph, rest: Rest, proof: impl Read) -> Result<(Whole, Graph)> {
        let (mut reduction, (mut frames, _)) = (Reduction::new(&graph), open_frames(&graph, proof)?);
        while let Some(frame) = frames.next_if(|kind| kind == Kind::Steps)? {
            frame.read(|reader| {
                while !reader.is_done() {
                    let step = Step::read(reader, graph.vertex_count())?;
                    if !reduction.fits(&step) {
                        refuse!("the step does not fit the graph");
                    }
                    reduction.apply(&step);
                }
                Ok(())
            })?;
        }
        let is_left = |&v: &u32| (v as usize) < graph.vertex_count() && reduction.conflicts.contains(v);
        if !(rest.part.is_sorted_by(|a, b| a < b) && rest.part.iter().chain(&rest.chosen).all(is_left)) {
            return Err(Error::Usage("the manifest does not fit the reductions".into()));
        }
        let part = Part::of(&reduction.conflicts, rest.part.clone()).as_clique_problem()?;
        Ok((Whole { graph, rest, reduction }, part))
    }

    /// The outcome for the whole, given that for the largest part.
    pub(crate) fn lift(&self, of_part: Outcome) -> Outcome {
        let chosen =
            of_part.clique.iter().map(|v| self.rest.part[v.index()]).chain(self.rest.chosen.iter().copied());
        let clique: Vec<Vertex> = self.reduction.lift(chosen).into_iter().map(Vertex).collect();
        let upper_bound = self.rest.bound.saturating_add(of_part.upper_bound);
        Outcome {
            is_complete: self.graph.weight_of(clique.iter().copied()) == upper_bound,
            clique,
            upper_bound,
        }
    }
}
