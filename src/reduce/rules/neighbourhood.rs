//! Neighbourhood removal (Lamm et al., 2019): a vertex that outweighs its neighbours together is in a heaviest
//! set. Without weights, those are the isolated and the pendant vertices. One that weighs nothing is not needed.

use crate::compact::reduction::{Step, Vertices};
use crate::reduce::conflicts::Conflicts;

/// The test is left out past this degree, so that a hub is not summed again for each neighbour that it loses.
const MOST_DEGREE: usize = 64;

/// The same test of a hub, which the worklist makes only now and then.
pub(in crate::reduce) fn find_at_hub(conflicts: &Conflicts, v: u32) -> Option<Step> {
    let outweighs = || u128::from(conflicts.weight(v)) >= conflicts.weight_of(conflicts.neighbours(v));
    (conflicts.contains(v) && conflicts.degree(v) > MOST_DEGREE && outweighs()).then_some(Step::Take(v))
}

pub(in crate::reduce) fn find(conflicts: &Conflicts, v: u32) -> Option<Step> {
    let mut spare = conflicts.weight(v);
    if spare == 0 {
        return Some(Step::Drop(v, Vertices::new()));
    }
    if conflicts.degree(v) > MOST_DEGREE {
        return None;
    }
    for u in conflicts.neighbours(v) {
        spare = spare.checked_sub(conflicts.weight(u))?;
    }
    Some(Step::Take(v))
}
