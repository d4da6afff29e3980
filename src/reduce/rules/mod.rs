//! The rules, a file for each. A rule looks at one vertex, or at the whole graph, and proposes a step.

pub(super) mod crown;
pub(super) mod fold;
pub(super) mod funnel;
pub(super) mod neighbourhood;
pub(super) mod simplicial;
pub(super) mod twin;
pub(super) mod unconfined;

use super::conflicts::Conflicts;

/// The rules that test pairs of neighbours look at vertices of up to this degree.
const SMALL_DEGREE: usize = 8;

/// The first two of `vertices` that are not adjacent.
fn missing_edge(conflicts: &Conflicts, vertices: &[u32]) -> Option<[u32; 2]> {
    let mut pairs =
        vertices.iter().enumerate().flat_map(|(at, &v)| vertices[..at].iter().map(move |&u| [u, v]));
    pairs.find(|&[u, v]| !conflicts.adjacent(u, v))
}
