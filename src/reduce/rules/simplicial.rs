//! A vertex whose neighbours are a clique dominates those that weigh no more. The others each give up its
//! weight, which is then gained whichever is chosen (Lamm et al., 2019).

use super::{SMALL_DEGREE, missing_edge};
use crate::compact::reduction::{Step, Vertices};
use crate::reduce::conflicts::Conflicts;

pub(in crate::reduce) fn find(conflicts: &Conflicts, v: u32) -> Option<Step> {
    let degree = conflicts.degree(v);
    if degree > 4 * SMALL_DEGREE || conflicts.neighbours(v).any(|u| conflicts.degree(u) < degree) {
        return None;
    }
    let around: Vertices = conflicts.neighbours(v).collect();
    if missing_edge(conflicts, &around).is_some() {
        return None;
    }
    Some(match around.iter().find(|&&u| conflicts.weight(u) <= conflicts.weight(v)) {
        Some(&u) => Step::Drop(u, Vertices::from_slice(&[v])),
        None => Step::Simplicial(v),
    })
}
