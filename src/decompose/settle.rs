//! Settling a part at once: by elimination if it is narrow, or by bounds on its pieces that a local search meets.

use super::branching::{self, Branching, Goal};
use super::clusters::Clustering;
use super::cover;
use super::elimination::{self, Budget, Solved};
use super::local_search::LocalSearch;
use crate::proof::PartProof;
use crate::reduce::Part;
use crate::search::{Monitor, Settings, Technique};

/// The nodes of a short try at branching, times the part's vertices.
const SHORT_TRY: usize = 1 << 20;

/// An elimination with this budget is quicker than that.
const QUICK_SETS_PER_VERTEX: usize = 32;

/// Clusters are sought in parts up to this size and mean degree.
const CLUSTERED_VERTICES: usize = 4096;
const CLUSTERED_DEGREE: usize = 48;
const RESOLUTIONS: [f64; 4] = [2.0, 1.0, 4.0, 8.0];
const LARGEST_CLUSTER: usize = 64;
const SETS_PER_CLUSTER: usize = 20_000;

/// The local search that tries to meet the clusters' bound gets this much work for each entry of the lists.
const WORK_PER_ENTRY: u64 = 2000;

/// An optimum of a part, and pieces of the part with bounds that add up to it.
pub(super) type Settlement = (Vec<u32>, Vec<(Vec<u32>, PartProof)>);

pub(super) fn settle(
    part: &Part,
    settings: &Settings,
    is_over: &(dyn Fn() -> bool + Sync),
) -> Option<Settlement> {
    by_elimination(part, settings, is_over).or_else(|| by_clusters(part, settings))
}

fn by_elimination(
    part: &Part,
    settings: &Settings,
    is_over: &(dyn Fn() -> bool + Sync),
) -> Option<Settlement> {
    if !settings.uses(Technique::Elimination) {
        return None;
    }
    // A search takes about as long as this many sets, unless it takes far longer.
    let sets = 400 + part.len().saturating_pow(3) / 64;
    // With weights its bounds are weaker, and it more often does.
    let sets_if_sure = if part.is_weighted() { (part.len() / 4).saturating_pow(4) } else { 0 };
    let within = |budget| {
        let Solved { chosen, bounds } = elimination::solve(part, budget, is_over)?;
        Some((chosen, vec![(part.members.clone(), PartProof::SetBounds(bounds))]))
    };
    // So large a budget can take half a minute, where branching often needs a fraction of a second.
    if sets_if_sure > SHORT_TRY && branching::suits(part, settings, is_over) {
        let quick = within(Budget::of(QUICK_SETS_PER_VERTEX * part.len()))
            .or_else(|| by_branching(part, settings, is_over));
        if quick.is_some() {
            return quick;
        }
    }
    within(Budget { sets, sets_if_sure })
}

fn by_branching(part: &Part, settings: &Settings, is_over: &(dyn Fn() -> bool + Sync)) -> Option<Settlement> {
    let (unwatched, mut frames) = (Monitor::default(), Vec::new());
    let mut branching = Branching::new(LocalSearch::new(part, settings.seed), settings, &unwatched);
    let goal = Goal { floor: 0, enough: None, most_nodes: (SHORT_TRY / part.len()) as u64, threads: 1 };
    let has_closed = branching.attempt(goal, is_over, Some(&mut frames)).ok()?;
    has_closed.then(|| (branching.chosen, vec![(part.members.clone(), PartProof::Branching(frames))]))
}

fn by_clusters(part: &Part, settings: &Settings) -> Option<Settlement> {
    let entries = part.entries();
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
        if least <= search.best_weight {
            break;
        }
        let pieces: Vec<Part> =
            clustering.at(resolution).iter().map(|places| part.narrowed(places)).collect();
        let inside: usize = pieces.iter().map(Part::entries).sum();
        // Most edges must lie inside. From so few, no other resolution gets there.
        if 3 * inside < entries {
            break;
        }
        let Some(pieces) = (2 * inside >= entries).then(|| solve_clusters(pieces)).flatten() else {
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
        (
            search.best(),
            pieces
                .into_iter()
                .map(|(piece, solved)| (piece.members, PartProof::SetBounds(solved.bounds)))
                .collect(),
        )
    })
}

/// Nothing if a cluster is too large.
fn solve_clusters(pieces: Vec<Part>) -> Option<Vec<(Part, Solved)>> {
    if pieces.iter().any(|piece| piece.len() > LARGEST_CLUSTER) {
        return None;
    }
    pieces
        .into_iter()
        .map(|piece| {
            elimination::solve(&piece, Budget::of(SETS_PER_CLUSTER), &|| false).map(|solved| (piece, solved))
        })
        .collect()
}
