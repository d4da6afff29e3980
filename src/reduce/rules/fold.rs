//! Folding (Chen, Kanj and Jia, 2001; with weights, Lamm et al., 2019). If the neighbours of a vertex are
//! independent, and only all of them together outweigh it, then a heaviest set has it or all of them. So they
//! become one vertex, which weighs the difference. Without weights, that is a vertex of degree two.

use super::SMALL_DEGREE;
use crate::compact::reduction::{Step, Vertices};
use crate::reduce::conflicts::Conflicts;

pub(in crate::reduce) fn find(conflicts: &Conflicts, v: u32) -> Option<Step> {
    if !(2..=SMALL_DEGREE).contains(&conflicts.degree(v)) {
        return None;
    }
    let around: Vertices = conflicts.neighbours(v).collect();
    let total = u64::try_from(conflicts.weight_of(around.iter().copied())).ok()?;
    let lightest = around.iter().map(|&u| conflicts.weight(u)).min()?;
    let is_apart = |(at, &u): (usize, &u32)| around[..at].iter().all(|&w| !conflicts.adjacent(u, w));
    let folds =
        (total - lightest..total).contains(&conflicts.weight(v)) && around.iter().enumerate().all(is_apart);
    // The one with the most edges stays, so the fewest are copied.
    let kept = around.iter().copied().max_by_key(|&u| conflicts.degree(u))?;
    folds.then_some(Step::Fold(v, kept))
}
