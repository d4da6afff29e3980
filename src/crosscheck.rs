//! Regression testing of domination and reductions: small graphs against brute force and the verifier.

use rand::RngExt;

use crate::error::Result;
use crate::graph::{Graph, Vertex, generate};
use crate::search::{Domination, Settings, Technique, Tuning};
use crate::solver::Solver;

/// The most vertices that a crosscheck's graphs may have: brute force is exponential.
pub(crate) const MAX_VERTICES: usize = 40;

/// The weight of a heaviest clique, by trying every clique.
pub(crate) fn brute_force(graph: &Graph) -> u128 {
    fn best_within(graph: &Graph, candidates: &[Vertex]) -> u128 {
        let with = |(i, &v): (usize, &Vertex)| {
            let rest: Vec<Vertex> =
                candidates[..i].iter().copied().filter(|&u| graph.adjacent(u, v)).collect();
            u128::from(graph.weight(v)) + best_within(graph, &rest)
        };
        candidates.iter().enumerate().map(with).max().unwrap_or(0)
    }
    best_within(graph, &graph.vertices().collect::<Vec<_>>())
}

/// A twin-rich graph of up to `most` vertices. One in four has weights.
pub(crate) fn sample(seed: u64, most: usize) -> Result<Graph> {
    let mut rng = generate::seeded(seed);
    let vertices = rng.random_range(most / 3..=most);
    let graph = generate::twins(vertices, rng.random_range(0.3..0.8), seed)?;
    match rng.random_ratio(1, 4) {
        true => graph.with_weights((0..vertices).map(|_| rng.random_range(1..4)).collect()),
        false => Ok(graph),
    }
}

/// A graph of up to `most` vertices whose non-edges are few, and have twins and triangles. One in two has weights.
pub(crate) fn reducible(seed: u64, most: usize) -> Result<Graph> {
    let mut rng = generate::seeded(seed);
    let vertices = rng.random_range(most / 2..=most);
    let density = (rng.random_range(2.0..9.0) / vertices.max(1) as f64).min(1.0);
    let mut conflicts = match rng.random_range(0..4) {
        0 => generate::twins(vertices, density, seed)?,
        1 => {
            let pairs = (0..vertices / 3).flat_map(|u| (vertices / 3..vertices).map(move |v| (u, v)));
            Graph::from_edges(vertices, pairs.filter(|_| rng.random_bool(0.45)).collect::<Vec<_>>())?
        }
        _ => generate::random(vertices, density, seed)?,
    };
    if rng.random() {
        let heaviest = [3, 20][rng.random_range(0..2)];
        conflicts =
            conflicts.with_weights((0..vertices).map(|_| rng.random_range(1..=heaviest)).collect())?;
    }
    conflicts.complement()
}

/// Solves `graph` in every domination mode, and by reductions. Gives the dominations used, or what went wrong.
///
/// Each mode runs twice: as users run it, and without the techniques that would settle so small a
/// graph before domination comes into play.
pub(crate) fn check(graph: &Graph) -> Result<u64, String> {
    let (expected, mut dominations) = (brute_force(graph), 0);
    let mut all = Vec::new();
    let bare = [Technique::LocalSearch, Technique::Recolouring, Technique::Propagation, Technique::Symmetry];
    for domination in [Domination::Lazy, Domination::Eager, Domination::Off] {
        for (without, tuning) in
            [(Vec::new(), Tuning::new(false)), (bare.to_vec(), Tuning::for_tiny_graphs())]
        {
            all.push((
                format!("{domination:?}"),
                Settings { domination, without, tuning, ..Settings::default() },
            ));
        }
    }
    // Without the stronger rules, the others and both searches of parts come into play.
    let weak = [Technique::Unconfined, Technique::Elimination, Technique::Cutting, Technique::Branching];
    for without in [vec![], weak[..2].to_vec(), weak[..3].to_vec(), weak.to_vec()] {
        let tuning = Tuning::for_tiny_graphs().always_reducing();
        all.push(("Reductions".into(), Settings { without, tuning, ..Settings::default() }));
    }
    for (mode, settings) in all {
        let solution = Solver::new(graph)
            .settings(settings)
            .check(true)
            .solve()
            .map_err(|error| format!("{mode}: {error}"))?;
        if solution.weight != expected {
            return Err(format!("{mode}: the search gives {}, but brute force {expected}", solution.weight));
        }
        dominations += solution.dominations;
    }
    Ok(dominations)
}

/// Removes vertices and edges one at a time for as long as the graph still `fails`.
pub(crate) fn shrink(mut graph: Graph, fails: impl Fn(&Graph) -> bool) -> Graph {
    loop {
        let without_vertex = graph.vertices().map(|v| reduced(&graph, Some(v), None));
        let without_edge = graph.edges().map(|edge| reduced(&graph, None, Some(edge)));
        let smaller = without_vertex.chain(without_edge).flatten().find(&fails);
        match smaller {
            Some(smaller) => graph = smaller,
            None => return graph,
        }
    }
}

fn reduced(graph: &Graph, vertex: Option<Vertex>, edge: Option<(Vertex, Vertex)>) -> Result<Graph> {
    let is_kept = |v: Vertex| Some(v) != vertex;
    let number = |v: Vertex| v.index() - usize::from(vertex.is_some_and(|gone| gone < v));
    let edges = graph
        .edges()
        .filter(|&(u, v)| is_kept(u) && is_kept(v) && Some((u, v)) != edge)
        .map(|(u, v)| (number(u), number(v)));
    let weights: Vec<u64> = graph.vertices().filter(|&v| is_kept(v)).map(|v| graph.weight(v)).collect();
    let reduced = Graph::from_edges(weights.len(), edges)?;
    if graph.is_weighted() { reduced.with_weights(weights) } else { Ok(reduced) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shrinking_leaves_only_what_the_failure_needs() {
        let graph = generate::planted(14, 0.3, 5, 1).unwrap();
        let shrunk = shrink(graph, |graph| brute_force(graph) >= 4);
        assert_eq!((shrunk.vertex_count(), shrunk.edge_count()), (4, 6));
    }
}
