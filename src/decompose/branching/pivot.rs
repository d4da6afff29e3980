//! The vertex to branch on: one that removes many edges, and leaves its neighbours to the reductions.

use crate::reduce::{Conflicts, Marks};

/// The graph is not empty.
pub(super) fn choose(conflicts: &Conflicts, marks: &mut Marks) -> u32 {
    let highest = conflicts.vertices().map(|v| conflicts.degree(v)).max().unwrap_or(0);
    let candidates = conflicts.vertices().filter(|&v| conflicts.degree(v) + 1 >= highest);
    candidates.max_by_key(|&v| promise(conflicts, v, marks)).expect("some vertex has the highest degree")
}

fn promise(conflicts: &Conflicts, v: u32, marks: &mut Marks) -> isize {
    marks.clear();
    let mut promise = 0;
    for u in conflicts.neighbours(v) {
        // Without `v`, a neighbour of degree three is folded.
        promise += match conflicts.degree(u) {
            3 => 14,
            4 => 10,
            _ => 8,
        };
        promise -= conflicts.neighbours(u).filter(|&w| marks.contains(w)).count() as isize;
        marks.insert(u);
    }
    promise
}
