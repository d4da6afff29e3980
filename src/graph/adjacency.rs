//! Storing the edges of a graph, as lists or as a matrix.

use super::{Plain, Vertex};
use crate::bits::BitMatrix;
use crate::files::interruption;

/// Graphs up to this size are always matrices: 2 MB at the most.
const ALWAYS_MATRIX: usize = 4096;

/// The memory that adjacency lists take.
pub(super) fn list_bytes(edges: u64) -> u64 {
    edges.saturating_mul(8)
}

/// Whether to store a graph of this size as a matrix. The matrix is the faster of the two, so it
/// may be up to twice the larger.
pub(super) fn prefers_matrix(vertices: usize, edges: u64) -> bool {
    vertices <= ALWAYS_MATRIX || BitMatrix::bytes_for(vertices) / 2 <= list_bytes(edges)
}

/// The memory that building a graph from its edges takes.
pub(super) fn bytes_to_build(vertices: usize, edges: u64) -> u64 {
    8 * vertices as u64
        + if prefers_matrix(vertices, edges) { BitMatrix::bytes_for(vertices) } else { list_bytes(edges) }
}

/// Endpoints are in range; loops and repeats are allowed.
pub(super) fn from_edges(vertices: usize, edges: &[(u32, u32)]) -> Plain {
    if !prefers_matrix(vertices, edges.len() as u64) {
        return lists_from_edges(vertices, edges);
    }
    let mut matrix = BitMatrix::new(vertices);
    for &(u, v) in interruption::checked(edges).filter(|(u, v)| u != v) {
        matrix.join(u as usize, v as usize);
    }
    Plain::from_matrix(matrix)
}

pub(super) fn lists_from_edges(vertices: usize, edges: &[(u32, u32)]) -> Plain {
    let proper = || interruption::checked(edges).filter(|(u, v)| u != v);
    let mut starts = vec![0; vertices + 1];
    for &(u, v) in proper() {
        starts[u as usize] += 1;
        starts[v as usize] += 1;
    }
    // Each entry starts at its list's end and moves down as the list fills.
    for v in 1..=vertices {
        starts[v] += starts[v - 1];
    }
    let mut lists = vec![Vertex(0); starts[vertices]];
    for &(u, v) in proper().rev() {
        for (from, to) in [(u, v), (v, u)] {
            starts[from as usize] -= 1;
            lists[starts[from as usize]] = Vertex(to);
        }
    }
    let mut kept = 0;
    for v in 0..vertices {
        interruption::check_at(v as u64);
        let range = starts[v]..starts[v + 1];
        lists[range.clone()].sort_unstable();
        starts[v] = kept;
        for at in range {
            if kept == starts[v] || lists[kept - 1] != lists[at] {
                lists[kept] = lists[at];
                kept += 1;
            }
        }
    }
    starts[vertices] = kept;
    lists.truncate(kept);
    Plain::from_lists(starts, lists)
}
