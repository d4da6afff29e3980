//! Funnels (Xiao and Nagamochi, 2013). If the neighbours of `v` are `u` and a clique of vertices that weigh no
//! more than `v`, then a heaviest set has `u` or `v`. So a member of the clique comes only with `u`, and gets its
//! neighbours. `v` goes, and `u` keeps what it weighs beyond `v`, which without weights is nothing.

use super::{SMALL_DEGREE, missing_edge};
use crate::compact::reduction::{Step, Vertices};
use crate::reduce::conflicts::Conflicts;

/// The most edges that one funnel may copy. If `u` stays, so do its edges, and copies make the graph harder to split.
const MOST_EDGES: usize = 256;
const MOST_EDGES_IF_KEPT: usize = 2;

pub(in crate::reduce) fn find(conflicts: &Conflicts, v: u32) -> Option<Step> {
    if !(2..=SMALL_DEGREE).contains(&conflicts.degree(v)) {
        return None;
    }
    let around: Vertices = conflicts.neighbours(v).collect();
    missing_edge(conflicts, &around)?.into_iter().find_map(|u| {
        let clique: Vertices = around.iter().copied().filter(|&c| c != u).collect();
        let is_light = clique.iter().all(|&c| conflicts.weight(c) <= conflicts.weight(v));
        if !is_light || missing_edge(conflicts, &clique).is_some() {
            return None;
        }
        if let Some(&dominated) = clique.iter().find(|&&c| conflicts.adjacent(c, u)) {
            return Some(Step::Drop(dominated, Vertices::from_slice(&[v])));
        }
        let most = if conflicts.weight(u) > conflicts.weight(v) { MOST_EDGES_IF_KEPT } else { MOST_EDGES };
        let is_cheap = clique.len() * conflicts.degree(u) <= most;
        (is_cheap && conflicts.weight(u) >= conflicts.weight(v)).then_some(Step::Funnel(v, u))
    })
}
