//! All that takes no search: whether to reduce at all, the reductions, and the parts that are settled at once.

use super::clusters::Clustering;
use super::cover;
use super::elimination::{self, Budget, Solved};
use super::local_search::LocalSearch;
use crate::encoding;
use crate::error::{Error, Result};
use crate::files::memory;
use crate::graph::Graph;
use crate::proof::{ReducedFrames, SetBoundList};
use crate::reduce::{self, Part, Reduction, Rules};
use crate::search::{Settings, Technique};

/// A matrix with more non-edges than this is left to the search.
const MOST_CONFLICTS: u64 = 20_000_000;

/// Clusters are sought in parts up to this size and mean degree.
const CLUSTERED_VERTICES: usize = 4096;
const CLUSTERED_DEGREE: usize = 48;
const RESOLUTIONS: [f64; 4] = [2.0, 1.0, 4.0, 8.0];
const LARGEST_CLUSTER: usize = 64;
const SETS_PER_CLUSTER: usize = 20_000;

/// The local search that tries to meet the clusters' bound gets this much work for each entry of the lists.
const WORK_PER_ENTRY: u64 = 2000;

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
        is_over: &dyn Fn() -> bool,
    ) -> Result<Option<Plan>> {
        let (size, conflicts) = (graph.vertex_count(), encoding::non_edge_count(graph));
        let share = conflicts as f64 / (conflicts + graph.edge_count()) as f64;
        let is_dense = share < settings.tuning.conflict_share && conflicts <= MOST_CONFLICTS;
        if !(settings.uses(Technique::Reductions) && (graph.is_implicit() || is_dense)) {
            return Ok(None);
        }
        memory::require("the reductions", 96 * size as u64 + 24 * conflicts).map_err(Error::Usage)?;
        let (mut reduction, mut frames) = (Reduction::new(graph), ReducedFrames::new(graph));
        let rules = Rules {
            folding: settings.uses(Technique::Folding),
            twins: settings.uses(Technique::Twins),
            funnels: settings.uses(Technique::Funnels),
            unconfined: settings.uses(Technique::Unconfined),
            crown: settings.uses(Technique::Crown),
        };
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
                    for (members, bounds) in proofs {
                        plan.frames.add_part(members, bounds);
                    }
                }
                None => plan.open.push(part),
            }
        }
        Ok(is_small(plan.open.last().map_or(0, Part::len)).then_some(plan))
    }
}

/// An optimum of a part, and pieces of the part with bounds that add up to it.
type Settlement = (Vec<u32>, Vec<(Vec<u32>, SetBoundList)>);

fn settle(part: &Part, settings: &Settings, is_over: &dyn Fn() -> bool) -> Option<Settlement> {
    // A search takes about as long as this many sets, unless it takes far longer.
    let sets = 400 + part.len().saturating_pow(3) / 64;
    // With weights its bounds are weaker, and it more often does.
    let is_even = part.weights.iter().all(|&weight| weight == part.weights[0]);
    let budget = Budget { sets, sets_if_sure: if is_even { 0 } else { (part.len() / 4).saturating_pow(4) } };
    if let Some(solved) =
        settings.uses(Technique::Elimination).then(|| elimination::solve(part, budget, is_over)).flatten()
    {
        return Some((solved.chosen, vec![(part.members.clone(), solved.bounds)]));
    }
    let entries = part.edges().count();
    if !settings.uses(Technique::Clusters)
        || part.len() > CLUSTERED_VERTICES
        || entries > CLUSTERED_DEGREE * part.len()
    {
        return None;
    }
    let (clustering, cliques) = (Clustering::new(part), cover::cliques(part));
    let mut search = LocalSearch::new(part, settings.seed);
    let (mut least, mut best) = (cover::bound(part, &cliques), None);
    search.run(entries as u64 * 20, least);
    for resolution in RESOLUTIONS {
        let Some(pieces) =
            (least > search.best_weight).then(|| solve_clusters(part, &clustering.at(resolution))).flatten()
        else {
            continue;
        };
        let bound = pieces.iter().map(|(piece, solved)| piece.weight_of(&solved.chosen)).sum();
        if bound < least {
            (least, best) = (bound, Some(pieces));
        }
    }
    // A bound that is far off will not be met.
    if 10 * search.best_weight >= 9 * least {
        search.run(entries as u64 * WORK_PER_ENTRY, least);
    }
    (search.best_weight == least).then(|| {
        let pieces = best.unwrap_or_else(|| cover::solved(part, &cliques).collect());
        (search.best(), pieces.into_iter().map(|(piece, solved)| (piece.members, solved.bounds)).collect())
    })
}

/// Nothing if a cluster is too large, or if most edges run between clusters.
fn solve_clusters(part: &Part, clusters: &[Vec<u32>]) -> Option<Vec<(Part, Solved)>> {
    let pieces: Vec<Part> = clusters.iter().map(|places| part.narrowed(places)).collect();
    let inside: usize = pieces.iter().map(|piece| piece.edges().count()).sum();
    if pieces.iter().any(|piece| piece.len() > LARGEST_CLUSTER) || 2 * inside < part.edges().count() {
        return None;
    }
    pieces
        .into_iter()
        .map(|piece| {
            elimination::solve(&piece, Budget::of(SETS_PER_CLUSTER), &|| false).map(|solved| (piece, solved))
        })
        .collect()
}
