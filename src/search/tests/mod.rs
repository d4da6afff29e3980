//! Seeded tests of the search and its proofs. The thresholds are set so low that compaction, spilling,
//! splitting and symmetry all happen on graphs small enough for brute force.

mod mutants;
mod properties;

use rand::RngExt;

use super::{Settings, Technique, Tuning};
use crate::graph::{Graph, generate};
use crate::{
    Problem, Result, Solution, Solver, Verdict, VerifyOptions, expand, oracle, verify_with, write_model,
};
pub(crate) use mutants::{frames_of, mutate, sealed, with_heavier_clique};

const TECHNIQUES: [Technique; 10] = [
    Technique::Partition,
    Technique::Filtering,
    Technique::EdgeWeighting,
    Technique::Reductions,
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

pub(crate) fn check(problem: Problem, proof: &[u8], threads: usize, no_shortcuts: bool) -> Result<Verdict> {
    crate::cases::store_bounds(problem.graph_of_compact_proof()?.plain(), problem.at_least(), proof);
    verify_with(
        problem,
        proof,
        VerifyOptions { threads: Some(threads), no_shortcuts, ..VerifyOptions::default() },
    )
}

/// Solves with a check, and gives the solution and the proof's text. The check without shortcuts, and
/// VeriPB, must agree with it. Two graphs in three get a compact proof, which is then expanded.
pub(crate) fn certified(
    graph: &Graph,
    settings: Settings,
    configure: impl FnOnce(Solver) -> Solver,
) -> (Solution, String) {
    let (mut proof, mut model) = (Vec::new(), Vec::new());
    let context = format!("{settings:?} on {:?}", graph.edges().map(|(u, v)| (u.0, v.0)).collect::<Vec<_>>());
    let problem = settings
        .at_least
        .map_or(Problem::MaximumClique(graph), |weight| Problem::CliqueOfAtLeast(graph, weight));
    let is_compact = !graph.edge_count().is_multiple_of(3);
    write_model(graph, settings.at_least, &mut model).unwrap();
    let solver = Solver::new(graph).settings(settings).proof(&mut proof).compact(is_compact).check(true);
    let solution = configure(solver).solve().unwrap_or_else(|error| panic!("{error}\n{context}"));
    let plainly = check(problem, &proof, 1, true).unwrap_or_else(|error| panic!("{error}\n{context}"));
    assert_eq!(Some(plainly), solution.verdict);
    if is_compact {
        let compact = std::mem::take(&mut proof);
        expand(graph, &compact[..], &mut proof).unwrap();
    }
    let proof = String::from_utf8(proof).unwrap();
    oracle::veripb_with_checked_deletion(&model, proof.as_bytes())
        .unwrap_or_else(|error| panic!("{error}\n{context}\n{proof}"));
    (solution, proof)
}
