//! The LP reduction (Nemhauser and Trotter, 1975), as a crown.
//!
//! Match a left copy of the vertices to a right copy along the edges, as far as possible. The vertices that
//! alternating paths reach from an unmatched left one, on the left and not on the right, are independent, and
//! their neighbours are matched into them. So taking the partners of those neighbours loses nothing.

use crate::compact::reduction::{Step, Vertices};
use crate::reduce::conflicts::Conflicts;
use crate::reduce::marks::Marks;

const NONE: u32 = u32::MAX;

/// The most passes that seek augmenting paths.
const MOST_PHASES: usize = 48;

/// All weights are equal.
pub(in crate::reduce) fn find(conflicts: &Conflicts) -> Option<Step> {
    let mut partner_of_right = vec![NONE; conflicts.size()];
    let mut unmatched: Vec<u32> = conflicts.vertices().collect();
    let (mut left, mut right) = (Marks::new(conflicts.size()), Marks::new(conflicts.size()));
    for _ in 0..MOST_PHASES {
        left.clear();
        right.clear();
        let before = unmatched.len();
        unmatched.retain(|&v| !augment(conflicts, v, &mut partner_of_right, &mut left, &mut right));
        if unmatched.len() == before {
            // No path was found, so the marks are all that alternating paths reach.
            let heads = conflicts.vertices().filter(|&head| right.contains(head) && !left.contains(head));
            let pairs: Vertices = heads.flat_map(|head| [partner_of_right[head as usize], head]).collect();
            return (!pairs.is_empty()).then_some(Step::Crown(pairs));
        }
    }
    None
}

/// A depth-first search that looks for a free neighbour first (Pothen and Fan, 1990).
fn augment(
    conflicts: &Conflicts,
    start: u32,
    partners: &mut [u32],
    left: &mut Marks,
    right: &mut Marks,
) -> bool {
    // Each left vertex of the path, the right one that led to it, and its untried neighbours.
    let mut path = Vec::new();
    let mut next = Some((start, NONE));
    loop {
        if let Some((v, from)) = next.take() {
            left.insert(v);
            path.push((v, from, conflicts.neighbours(v)));
            if let Some(mut free) = conflicts.neighbours(v).find(|&u| partners[u as usize] == NONE) {
                for (v, from, _) in path.into_iter().rev() {
                    partners[free as usize] = v;
                    free = from;
                }
                return true;
            }
        }
        let Some((_, _, untried)) = path.last_mut() else { return false };
        match untried.find(|&u| right.insert(u)) {
            Some(u) => next = Some((partners[u as usize], u)),
            None => _ = path.pop(),
        }
    }
}
