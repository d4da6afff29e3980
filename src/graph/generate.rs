//! Seeded generators. The same arguments give the same graph on every machine.
//!
//! Each returns an error for parameters that make no sense or a graph past the size limits.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{Graph, MAX_EDGES, MAX_VERTICES, Vertex};
use crate::bits::BitMatrix;
use crate::error::{Error, Result};
use crate::files::memory;

/// The most vertices in a family that is built by testing every pair.
const MAX_DENSE: usize = 1 << 16;

/// The project's one source of randomness.
pub(crate) fn seeded(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

fn require(holds: bool, rule: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Usage(rule.into())) }
}

fn require_dense(vertices: usize) -> Result<()> {
    require(vertices <= MAX_DENSE, &format!("this family is limited to {MAX_DENSE} vertices"))?;
    memory::require("the graph", BitMatrix::bytes_for(vertices)).map_err(Error::Usage)
}

fn require_probability(density: f64) -> Result<()> {
    require((0.0..=1.0).contains(&density), "the density must be between 0 and 1")
}

fn by_pairs(vertices: usize, mut adjacent: impl FnMut(usize, usize) -> bool) -> Result<Graph> {
    require_dense(vertices)?;
    let mut matrix = BitMatrix::new(vertices);
    for u in 0..vertices {
        (0..u).filter(|&v| adjacent(u, v)).for_each(|v| matrix.join(u, v));
    }
    Ok(Graph::from_matrix(matrix))
}

fn permutation(len: usize, rng: &mut impl Rng) -> Vec<usize> {
    let mut order: Vec<usize> = (0..len).collect();
    order.shuffle(rng);
    order
}

/// Each pair is an edge with probability `density`.
pub fn random(vertices: usize, density: f64, seed: u64) -> Result<Graph> {
    planted(vertices, density, 0, seed)
}

/// A constraint problem of Model RB (Xu and Li, 2000) at its threshold, as in BHOSLIB: a class of n^0.8 vertices
/// for each of n `variables`. If it `is_planted`, some clique has a vertex of each class.
pub fn model_rb(variables: usize, is_planted: bool, seed: u64) -> Result<Graph> {
    require((2..=400).contains(&variables), "the number of variables must be from 2 to 400")?;
    let (n, mut rng) = (variables as f64, seeded(seed));
    let size = n.powf(0.8).round() as usize;
    let constraints = (0.8 / (4f64 / 3.0).ln() * n * n.ln()).round() as usize;
    require_dense(variables * size)?;
    let solution: Vec<usize> = (0..variables).map(|class| class * size + rng.random_range(0..size)).collect();
    let mut forbidden = BitMatrix::new(variables * size);
    for _ in 0..constraints {
        let [a, b, ..] = permutation(variables, &mut rng)[..] else {
            unreachable!("there are two variables")
        };
        let pairs = permutation(size * size, &mut rng)
            .into_iter()
            .map(|pair| (a * size + pair / size, b * size + pair % size));
        for (u, v) in pairs
            .filter(|&pair| !is_planted || pair != (solution[a], solution[b]))
            .take((size * size + 2) / 4)
        {
            forbidden.join(u, v);
        }
    }
    by_pairs(variables * size, |u, v| u / size != v / size && !forbidden.get(u, v))
}

/// A random graph in which `clique` vertices, chosen at random, are all joined.
pub fn planted(vertices: usize, density: f64, clique: usize, seed: u64) -> Result<Graph> {
    require_dense(vertices)?;
    require_probability(density)?;
    require(clique <= vertices, "the clique cannot be larger than the graph")?;
    let mut rng = seeded(seed);
    let place = permutation(vertices, &mut rng);
    by_pairs(vertices, |u, v| rng.random_bool(density) || place[u].max(place[v]) < clique)
}

/// A graph in which many vertices dominate others. Half of it is random. Each further vertex copies
/// the neighbours of an earlier one, may be joined to it, and may lose a few of them.
pub fn twins(vertices: usize, density: f64, seed: u64) -> Result<Graph> {
    require_dense(vertices)?;
    require_probability(density)?;
    let mut rng = seeded(seed);
    let mut matrix = BitMatrix::new(vertices);
    for v in 0..vertices {
        let model = (v > vertices / 2).then(|| rng.random_range(0..v));
        let loss = if rng.random_bool(0.3) { 0.15 } else { 0.0 };
        for u in 0..v {
            let joined = match model {
                None => rng.random_bool(density),
                Some(model) if model == u => rng.random_bool(0.5),
                Some(model) => matrix.get(model, u) && !rng.random_bool(loss),
            };
            if joined {
                matrix.join(u, v);
            }
        }
    }
    let place = permutation(vertices, &mut rng);
    by_pairs(vertices, |u, v| matrix.get(place[u], place[v]))
}

/// Binary words of length `bits`, joined when they differ in at least `distance` places.
pub fn hamming(bits: u32, distance: u32) -> Result<Graph> {
    by_pairs(2usize.saturating_pow(bits), |u, v| (u ^ v).count_ones() >= distance)
}

/// Binary words of length `bits` with `weight` ones, joined when they differ in at least
/// `distance` places.
pub fn johnson(bits: u32, weight: u32, distance: u32) -> Result<Graph> {
    require(weight <= bits && bits <= 64, "a Johnson graph needs weight <= bits <= 64")?;
    let mut words = Vec::new();
    let mut word = (1u128 << weight) - 1;
    while word >> bits == 0 && words.len() <= MAX_DENSE {
        words.push(word);
        if word == 0 {
            break;
        }
        // The next larger word with as many ones: carry the lowest run, and drop its rest to the end.
        let carried = word + (1 << word.trailing_zeros());
        word = carried | (word ^ carried) >> (word.trailing_zeros() + 2);
    }
    by_pairs(words.len(), |u, v| (words[u] ^ words[v]).count_ones() >= distance)
}

/// The Keller graph as the DIMACS challenge has it: the neighbourhood of one vertex among the
/// words over 0..4, where two words are joined if they differ in two places, in one of them by 2.
pub fn keller(dimension: u32) -> Result<Graph> {
    require((1..=8).contains(&dimension), "the dimension must be from 1 to 8")?;
    let adjacent = |u: usize, v: usize| {
        let differences = (0..dimension).map(|place| (u ^ v) >> (2 * place) & 3);
        differences.clone().any(|d| d == 2) && differences.filter(|&d| d != 0).count() >= 2
    };
    let words: Vec<usize> = (0..1 << (2 * dimension)).filter(|&word| adjacent(0, word)).collect();
    by_pairs(words.len(), |u, v| adjacent(words[u], words[v]))
}

/// A c-fat ring (Berman and Pelc): `n / (c ln n)` groups in a cycle, each vertex joined to its
/// own group and the two beside it.
pub fn c_fat(vertices: usize, c: f64) -> Result<Graph> {
    require(c > 0.0, "c must be positive")?;
    let groups = ((vertices as f64 / (c * (vertices as f64).ln())) as usize).clamp(1, vertices.max(1));
    by_pairs(vertices, |u, v| [0, 1, groups - 1].contains(&((u - v) % groups)))
}

/// A sparse graph with hubs: `edges` draws, in which each end is vertex `i` with probability
/// proportional to `(i + 10)^-0.7`. Loops and repeats are dropped.
pub fn power_law(vertices: usize, edges: u64, seed: u64) -> Result<Graph> {
    require(
        (1..=MAX_VERTICES).contains(&vertices),
        &format!("the vertices must number 1 to {MAX_VERTICES}"),
    )?;
    require(edges <= MAX_EDGES, &format!("the edges are limited to {MAX_EDGES}"))?;
    memory::require("the graph", 8 * vertices as u64 + 24 * edges).map_err(Error::Usage)?;
    let mut rng = seeded(seed);
    // Inverts the distribution function of the continuous law.
    let (low, high) = (9.5f64.powf(0.3), (vertices as f64 + 9.5).powf(0.3));
    let mut end = move || ((rng.random_range(low..high).powf(1.0 / 0.3) - 9.5) as usize).min(vertices - 1);
    Graph::from_edges(vertices, (0..edges).map(|_| (end(), end())))
}

/// Random points in a square, joined if they are so near that the mean degree is about `degree`. It is a conflict
/// graph, as of transmitters that interfere.
pub fn disks(vertices: usize, degree: f64, seed: u64) -> Result<Graph> {
    let is_in_range =
        vertices <= MAX_VERTICES && (0.0..=MAX_EDGES as f64).contains(&(degree * vertices as f64 / 2.0));
    require(is_in_range, "the degree is negative, or the graph is past the size limits")?;
    memory::require("the graph", (vertices as f64 * (32.0 + 12.0 * degree)) as u64).map_err(Error::Usage)?;
    let (mut rng, reach) = (seeded(seed), (degree / std::f64::consts::PI / vertices as f64).sqrt());
    let mut points: Vec<([f64; 2], usize)> = (0..vertices).map(|v| (rng.random(), v)).collect();
    points.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
    let near = |(at, &([x, y], v)): (usize, &([f64; 2], usize))| {
        let later = points[at + 1..].iter().take_while(move |other| other.0[0] - x < reach);
        later
            .filter(move |other| (other.0[0] - x).hypot(other.0[1] - y) < reach)
            .map(move |other| (v, other.1))
    };
    Graph::from_edges(vertices, points.iter().enumerate().flat_map(near))
}

/// Sets that each draw three of some `items`, joined if they share one. It is a conflict graph, as of bids on bundles.
pub fn packing(sets: usize, items: usize, seed: u64) -> Result<Graph> {
    require_dense(sets)?;
    require(items > 0, "there must be an item")?;
    let mut rng = seeded(seed);
    let drawn: Vec<[usize; 3]> = (0..sets).map(|_| [(); 3].map(|()| rng.random_range(0..items))).collect();
    by_pairs(sets, |u, v| drawn[u].iter().any(|item| drawn[v].contains(item)))
}

/// `graph` with its vertices renumbered at random. Weights follow their vertices; names are dropped.
pub fn shuffled(graph: &Graph, seed: u64) -> Result<Graph> {
    let place = permutation(graph.vertex_count(), &mut seeded(seed));
    let edges = graph.edges().map(|(u, v)| (place[u.index()], place[v.index()]));
    let mut shuffled = Graph::from_edges(place.len(), edges)?;
    if graph.is_weighted() {
        let mut weights = vec![0; place.len()];
        graph.vertices().for_each(|v| weights[place[v.index()]] = graph.weight(v));
        shuffled = shuffled.with_weights(weights)?;
        shuffled.units = graph.units.clone();
        for (v, _) in &mut shuffled.units.negative {
            *v = Vertex::new(place[v.index()]);
        }
        shuffled.units.negative.sort_unstable();
    }
    Ok(shuffled)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sizes are those of the DIMACS benchmarks with the same parameters.
    #[test]
    fn families_have_their_published_sizes() {
        let size = |graph: Result<Graph>| graph.map(|g| (g.vertex_count(), g.edge_count())).unwrap();
        assert_eq!(size(hamming(8, 4)), (256, 20_864));
        assert_eq!(size(johnson(16, 2, 4)), (120, 5_460));
        assert_eq!(size(johnson(8, 4, 4)), (70, 1_855));
        assert_eq!(size(keller(4)), (171, 9_435));
        assert_eq!(size(c_fat(200, 1.0)), (200, 1_534));
        assert_eq!(size(c_fat(500, 10.0)), (500, 46_627));
    }

    #[test]
    fn a_seed_fixes_the_graph() {
        assert_eq!(twins(40, 0.5, 1).unwrap(), twins(40, 0.5, 1).unwrap());
        assert_ne!(twins(40, 0.5, 1).unwrap(), twins(40, 0.5, 2).unwrap());
    }

    #[test]
    fn senseless_parameters_are_refused() {
        let attempts = [random(5, f64::NAN, 0), planted(5, 0.5, 6, 0), hamming(70, 2), johnson(64, 32, 2)];
        assert!(attempts.iter().all(Result::is_err));
    }
}
