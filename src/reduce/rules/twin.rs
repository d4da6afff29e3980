//! Twins: two vertices with the same neighbours are chosen together, and become one (Xiao and Nagamochi, 2013).
//! Without weights only twins of degree three are merged, as the other rules then remove the heavier vertex.

use super::SMALL_DEGREE;
use crate::compact::reduction::Step;
use crate::reduce::conflicts::Conflicts;

/// A twin is sought among the neighbours of a neighbour, if it has up to this many.
const MOST_CANDIDATES: usize = 256;

pub(in crate::reduce) fn find(conflicts: &Conflicts, v: u32, is_weighted: bool) -> Option<Step> {
    let degree = conflicts.degree(v);
    if degree != 3 && !(is_weighted && degree <= SMALL_DEGREE) {
        return None;
    }
    let narrowest = conflicts.neighbours(v).min_by_key(|&u| conflicts.degree(u))?;
    let is_twin = |&u: &u32| {
        u != v
            && conflicts.degree(u) == degree
            && conflicts.weight(u).checked_add(conflicts.weight(v)).is_some()
            && conflicts.neighbours(v).all(|w| w != u && conflicts.adjacent(u, w))
    };
    conflicts.some_neighbours(narrowest, MOST_CANDIDATES).find(is_twin).map(|u| Step::Twin(v, u))
}
