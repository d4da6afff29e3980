//! A hash of a graph that is the same however the graph is stored. It catches accidents. Only a verdict that takes
//! receipts on trust rests on it.

use super::Plain;

/// The last step of SplitMix64 (Steele, Lea and Flood, 2014).
fn mix(number: u64) -> u64 {
    let number = (number ^ number >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let number = (number ^ number >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    number ^ number >> 31
}

/// What the word at this place of a row adds to the row's sum.
fn term(at: usize, word: u64) -> u128 {
    u128::from(word) * u128::from(mix(at as u64 + 1))
}

fn sum_of(vertices: impl Iterator<Item = usize>) -> u128 {
    vertices.fold(0, |sum, v| sum.wrapping_add(term(v / 64, 1 << (v % 64))))
}

/// A hash of the edges and the weights. It is never 0.
pub(crate) fn fingerprint(graph: &Plain) -> u64 {
    let (mut hash, all) = (0, if graph.is_implicit() { sum_of(0..graph.vertex_count()) } else { 0 });
    for v in graph.vertices() {
        let listed = graph.list(v).iter().map(|u| u.index());
        let sum = match graph.matrix() {
            Some(matrix) => {
                let words = matrix.row(v.index()).iter().enumerate();
                words.fold(0u128, |sum, (at, &word)| sum.wrapping_add(term(at, word)))
            }
            None if graph.is_implicit() => all.wrapping_sub(sum_of(listed.chain([v.index()]))),
            None => sum_of(listed),
        };
        for number in [sum as u64, (sum >> 64) as u64, graph.weight(v)] {
            hash = mix(hash ^ number).wrapping_add(1);
        }
    }
    hash.max(1)
}
