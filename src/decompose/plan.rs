//! All that takes no search: whether to reduce at all, the reductions, and the parts that are settled at once.

use super::branching;
use super::settle::settle;
use crate::encoding;
use crate::error::{Error, Result};
use crate::files::memory;
use crate::graph::Graph;
use crate::proof::ReducedFrames;
use crate::reduce::{self, Part, Reduction};
use crate::search::{Settings, Technique};

/// A matrix with more non-edges than this is left to the search.
const MOST_CONFLICTS: u64 = 20_000_000;

pub(crate) struct Plan {
    pub(super) reduction: Reduction,
    pub(super) frames: ReducedFrames,
    /// An optimum of the parts that are settled, and its weight together with what the reductions have gained.
    pub(super) chosen: Vec<u32>,
    pub(crate) settled: u128,
    /// The other components, the smallest first.
    pub(crate) open: Vec<Part>,
}

impl Plan {
    /// `None` if the graph is better searched as it is. That has domination and symmetry, which parts do not.
    pub(crate) fn new(
        graph: &Graph,
        settings: &Settings,
        is_over: &(dyn Fn() -> bool + Sync),
    ) -> Result<Option<Plan>> {
        let (size, conflicts) = (graph.vertex_count(), encoding::non_edge_count(graph));
        let share = conflicts as f64 / (conflicts + graph.edge_count()) as f64;
        let is_dense = share < settings.tuning.conflict_share && conflicts <= MOST_CONFLICTS;
        if !(settings.uses(Technique::Reductions) && (graph.is_implicit() || is_dense)) {
            return Ok(None);
        }
        memory::require("the reductions", 96 * size as u64 + 24 * conflicts).map_err(Error::Usage)?;
        let (mut reduction, mut frames) = (Reduction::new(graph), ReducedFrames::new(graph));
        let rules = super::rules(settings);
        reduce::exhaust(&mut reduction, rules, graph.is_weighted(), is_over, |step| frames.add_step(step));
        let is_small =
            |left: usize| graph.is_implicit() || left as f64 <= settings.tuning.part_share * size as f64;
        // A few steps gain little, and blur the clusters.
        if !is_small(reduction.conflicts.left()) {
            (reduction, frames) = (Reduction::new(graph), ReducedFrames::new(graph));
        }
        let mut plan =
            Plan { settled: reduction.gained, reduction, frames, chosen: Vec::new(), open: Vec::new() };
        for members in reduce::components(&plan.reduction.conflicts) {
            let part = Part::of(&plan.reduction.conflicts, members);
            match (!is_over()).then(|| settle(&part, settings, is_over)).flatten() {
                Some((chosen, proofs)) => {
                    plan.chosen.extend(part.members_at(&chosen));
                    plan.settled += part.weight_of(&chosen);
                    for (members, proof) in proofs {
                        plan.frames.add_part(members, proof);
                    }
                }
                None => plan.open.push(part),
            }
        }
        let pays = |largest: &Part| is_small(largest.len()) || branching::suits(largest, settings, is_over);
        Ok(plan.open.last().is_none_or(pays).then_some(plan))
    }
}
