//! Seeded tests of lists and counts, and their samples.

mod counts;
mod maximal;

use rand::{Rng, RngExt};

use super::Enumerator;
use crate::graph::{CliqueFilter, Cliques, Graph, Vertex, generate};

type List = Vec<Vec<Vertex>>;

fn sample(seed: u64) -> (Graph, CliqueFilter) {
    let mut rng = generate::seeded(seed);
    let mut graph = generate::twins(rng.random_range(0..20), rng.random_range(0.1..0.8), seed).unwrap();
    let mut filter = CliqueFilter::default();
    filter.at_least = rng.random_range(0..2) * rng.random_range(0..7);
    if rng.random_ratio(1, 3) {
        let weights = graph.vertices().map(|_| rng.random_range(0..5)).collect();
        (graph, filter.at_least) = (graph.with_weights(weights).unwrap(), 2 * filter.at_least);
    }
    filter.containing.extend(graph.vertices().filter(|_| seed.is_multiple_of(3) && rng.random_ratio(1, 8)));
    (if rng.random() { graph.into_lists() } else { graph }, filter)
}

/// In pieces so small that there are many.
fn enumerator<'a>(graph: &'a Graph, filter: &CliqueFilter, seed: u64) -> Enumerator<'a> {
    let mut enumerator = Enumerator::new(graph).filter(filter.clone()).threads(1 + seed as usize % 4);
    enumerator.piece_work = [0, 100, 700, 100_000][seed as usize / 4 % 4];
    enumerator
}

fn collector(list: &mut List) -> impl FnMut(&Cliques) -> std::io::Result<()> + Send {
    |cliques| {
        list.extend(cliques.iter().map(<[Vertex]>::to_vec));
        Ok(())
    }
}

fn sorted(mut list: List) -> List {
    list.sort();
    list
}

/// `graph` has an edge.
fn moved_edge(graph: &Graph, rng: &mut impl Rng) -> Graph {
    let mut edges: Vec<_> = graph.edges().map(|(u, v)| (u.index(), v.index())).collect();
    let at = rng.random_range(0..edges.len());
    edges[at].0 = rng.random_range(0..graph.vertex_count());
    let weights = graph.vertices().map(|v| graph.weight(v)).collect();
    Graph::from_edges(graph.vertex_count(), edges).unwrap().with_weights(weights).unwrap()
}
