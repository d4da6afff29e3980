//! Peeling: a vertex that, with all its remaining neighbours, weighs no more than the
//! incumbent is in no better clique. In the order of removal, each is a `rup` step.

use crate::bits;
use crate::graph::{Graph, Vertex};

pub(in crate::search) fn set_of(graph: &Graph, vertices: &[Vertex]) -> Vec<u64> {
    let mut set = vec![0; bits::words_for(graph.vertex_count())];
    vertices.iter().for_each(|v| bits::insert(&mut set, v.index()));
    set
}

#[inline]
pub(in crate::search) fn degree_within(graph: &Graph, v: Vertex, set: &[u64]) -> usize {
    match graph.matrix() {
        Some(matrix) => bits::count_common(matrix.row(v.index()), set),
        None => graph.neighbours(v).map(|u| usize::from(bits::contains(set, u.index()))).sum(),
    }
}

/// Removes from `order`, back to front, each vertex that with its remaining neighbours weighs at
/// most `target`. Returns those in the order removed.
pub(in crate::search) fn peel(graph: &Graph, order: &mut Vec<Vertex>, target: u128) -> Vec<Vertex> {
    let mut alive = set_of(graph, order);
    let mut peeled = Vec::new();
    for &v in order.iter().rev() {
        let is_light = if graph.is_weighted() {
            let neighbours = graph.neighbours(v).filter(|u| bits::contains(&alive, u.index()));
            graph.weight_of(neighbours.chain([v])) <= target
        } else {
            (graph.degree(v) as u128) < target || (degree_within(graph, v, &alive) as u128) < target
        };
        if is_light {
            bits::remove(&mut alive, v.index());
            peeled.push(v);
        }
    }
    order.retain(|v| bits::contains(&alive, v.index()));
    peeled
}

/// Peels a whole graph in passes, for as long as they remove much. A pass reads the lists one after
/// another, which costs far less than sorting by degeneracy. Returns the survivors and the peeled.
pub(in crate::search) fn peel_unsorted(graph: &Graph, target: u128) -> (Vec<Vertex>, Vec<Vertex>) {
    let (mut peeled, mut survivors): (Vec<Vertex>, Vec<Vertex>) =
        graph.vertices().partition(|&v| !graph.is_weighted() && (graph.degree(v) as u128) < target);
    loop {
        let before = survivors.len();
        peeled.extend(peel(graph, &mut survivors, target));
        if 4 * survivors.len() >= 3 * before {
            return (survivors, peeled);
        }
    }
}
