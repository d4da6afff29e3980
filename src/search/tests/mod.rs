//! Seeded tests of the search and its proofs. The thresholds are set so low that compaction, spilling,
//! splitting and symmetry all happen on graphs small enough for brute force.

mod mutants;
mod properties;

use rand::RngExt;

use super::{Settings, Technique, Tuning};
use crate::graph::{Graph, generate};
use crate::{Problem, Result, Verdict, VerifyOptions, verify_with};

const TECHNIQUES: [Technique; 6] = [
    Technique::LocalSearch,
    Technique::IndependentSetOrder,
    Technique::Recolouring,
    Technique::Propagation,
    Technique::Compaction,
    Technique::Symmetry,
];

fn tiny(without: &[Technique]) -> Settings {
    Settings { without: without.to_vec(), tuning: Tuning::for_tiny_graphs(), ..Settings::default() }
}

/// A circulant graph. In a small one each vertex has a twin, so that domination is at work too.
fn symmetric(seed: u64) -> Graph {
    let mut rng = generate::seeded(seed);
    let ring: usize = rng.random_range(7..28);
    let steps: Vec<bool> = (0..ring).map(|_| rng.random_bool(0.6)).collect();
    let n = if ring < 16 { 2 * ring } else { ring };
    let pairs = (0..n).flat_map(|u| (0..u).map(move |v| (u, v)));
    let joined = |&(u, v): &(usize, usize)| steps[((u - v) % ring).min(ring - (u - v) % ring)];
    generate::shuffled(&Graph::from_edges(n, pairs.filter(joined)).unwrap(), seed).unwrap()
}

fn check(problem: Problem, proof: &[u8], threads: usize, no_shortcuts: bool) -> Result<Verdict> {
    verify_with(
        problem,
        proof,
        VerifyOptions { threads: Some(threads), no_shortcuts, ..VerifyOptions::default() },
    )
}
