//! Seeded tests of reduced proofs: each result against brute force, and each proof through both verifiers.

use std::time::Duration;

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::compact::branching::Move;
use crate::compact::record::Reader;
use crate::compact::reduction::Step;
use crate::compact::{Frames, Kind};
use crate::crosscheck::{brute_force, reducible};
use crate::graph::{Graph, generate};
use crate::search::tests::{certified, check, frames_of, mutate, sealed, with_heavier_clique};
use crate::search::{Monitor, Settings, Technique, Tuning};
use crate::{Problem, Solver, Status};
use certiclique_check::reduced::{Branching, Remainder};

const TECHNIQUES: [Technique; 10] = [
    Technique::Folding,
    Technique::Twins,
    Technique::Funnels,
    Technique::Unconfined,
    Technique::Crown,
    Technique::Elimination,
    Technique::Clusters,
    Technique::Branching,
    Technique::Probing,
    Technique::Cutting,
];

/// Always reduced, with a random choice of techniques.
fn settings(seed: u64) -> Settings {
    let mut rng = generate::seeded(seed ^ 0xff00);
    let mut without: Vec<Technique> = TECHNIQUES.into_iter().filter(|_| rng.random()).collect();
    without.push(Technique::LocalSearch);
    Settings { without, tuning: Tuning::for_tiny_graphs().always_reducing(), ..Settings::default() }
}

/// By the bitset search.
pub(super) fn optimum(graph: &Graph) -> u128 {
    let settings = Settings { without: vec![Technique::Reductions], ..Settings::default() };
    Solver::new(graph).settings(settings).solve().unwrap().weight
}

/// The moves of all the branchings in a valid proof.
pub(super) fn moves_of(graph: &Graph, proof: &[u8]) -> Vec<Move> {
    let (mut frames, mut whole) = (
        Frames::of_proof(proof, graph.account()).unwrap(),
        Remainder::of(graph.plain(), graph.account().into()).unwrap(),
    );
    let (mut branching, mut moves) = (None, Vec::new());
    while let Some(frame) = frames.next_if(|_| true).unwrap() {
        let mut reader = Reader::new(&frame.payload);
        if frame.kind == Kind::Part {
            branching = Some(Branching::new(whole.read_part(&mut reader).unwrap().0.conflicts));
        }
        while frame.kind == Kind::Steps && !reader.is_done() {
            whole.apply(&Step::read(&mut reader, graph.vertex_count()).unwrap()).unwrap();
        }
        while let Some(branching) =
            branching.as_mut().filter(|_| frame.kind == Kind::Branching && !reader.is_done())
        {
            let made = branching.read(&mut reader).unwrap();
            branching.apply(&made).unwrap();
            moves.push(made);
        }
    }
    moves
}

pub(super) fn compact_proof(graph: &Graph, settings: Settings) -> Vec<u8> {
    let mut proof = Vec::new();
    Solver::new(graph).settings(settings).proof(&mut proof).compact(true).solve().unwrap();
    proof
}

#[test]
fn every_rule_and_kind_of_part_is_right_and_certified() {
    // By the first byte of a step, and by the kind of a frame: without weights, and with them.
    let (mut steps, mut kinds) = ([[0; 2]; 8], [[0; 2]; 15]);
    for seed in 0..1200 {
        let graph = reducible(seed, 30).unwrap();
        let solution = certified(&graph, settings(seed), |solver| solver).0;
        assert_eq!((solution.status, solution.weight), (Status::Optimal, brute_force(&graph)), "seed {seed}");
        let proof = compact_proof(&graph, settings(seed));
        let mut frames = Frames::of_proof(&proof[..], graph.account()).unwrap();
        while let Some(frame) = frames.next_if(|_| true).unwrap() {
            kinds[frame.kind as usize][usize::from(graph.is_weighted())] += 1;
            let mut reader = Reader::new(&frame.payload);
            while frame.kind == Kind::Steps && !reader.is_done() {
                let kind = Step::read(&mut reader, graph.vertex_count()).unwrap().fields().0;
                steps[usize::from(kind)][usize::from(graph.is_weighted())] += 1;
            }
        }
    }
    assert!(steps[1..].iter().all(|[plain, weighted]| plain + weighted >= 5), "{steps:?}");
    assert!(
        [Kind::Tree, Kind::SetBounds, Kind::Branching]
            .iter()
            .all(|&kind| kinds[kind as usize].iter().all(|&count| count > 20)),
        "{kinds:?}"
    );
}

#[test]
fn a_decision_is_found_up_to_the_optimum_and_refuted_past_it() {
    for seed in 0..300 {
        let graph = reducible(seed, 30).unwrap();
        let best = brute_force(&graph);
        for wanted in [best / 2, best, best + 1, best + 100] {
            let solution =
                certified(&graph, Settings { at_least: Some(wanted), ..settings(seed) }, |solver| solver).0;
            assert_eq!(solution.status, if wanted <= best { Status::Found } else { Status::Infeasible });
            assert!(solution.weight <= best && best <= solution.upper_bound);
        }
    }
}

#[test]
fn weights_of_any_size_never_wrap() {
    for seed in 0..200 {
        let (mut rng, graph) = (generate::seeded(seed), reducible(seed, 24).unwrap());
        let choices =
            [[0, 1, 2], [u64::MAX, u64::MAX - 1, 1 << 63], [1 << 62, 1 << 63, 3]][seed as usize % 3];
        let weights = graph.vertices().map(|_| choices[rng.random_range(0..3)]).collect();
        let graph = graph.with_weights(weights).unwrap();
        assert_eq!(certified(&graph, settings(seed), |solver| solver).0.weight, brute_force(&graph));
    }
}

#[test]
fn threads_and_stops_give_true_bounds() {
    let mut bounded = 0;
    for seed in 0..40u64 {
        let halves = [seed, seed + 100].map(|seed| generate::random(120, 0.3, seed).unwrap());
        let edges = (0..2).flat_map(|at| {
            halves[at].edges().map(move |(u, v)| (u.index() + 120 * at, v.index() + 120 * at))
        });
        let graph = Graph::from_edges(240, edges).unwrap().complement().unwrap();
        let best: u128 =
            halves.map(|half| Solver::new(&half.complement().unwrap()).solve().unwrap().weight).iter().sum();
        let (monitor, threads) = (Monitor::default(), 1 + seed as usize % 3);
        if seed % 7 == 1 {
            monitor.stop();
        }
        let limit = Duration::from_micros(if seed < 2 { 1 << 30 } else { seed * 100 });
        let solution = certified(&graph, Settings { threads, ..settings(seed) }, |solver| {
            solver.monitor(&monitor).time_limit(limit)
        })
        .0;
        assert!(solution.weight <= best && best <= solution.upper_bound);
        bounded += usize::from(solution.status == Status::Bounded);
    }
    assert!((6..40).contains(&bounded));
}

/// The sets take several words, and the search is the oracle.
#[test]
fn elimination_agrees_with_the_search_on_weighted_tori() {
    for seed in 0..12 {
        let (mut rng, rows, columns) =
            (generate::seeded(seed), 3 + seed as usize % 2, 18 + seed as usize / 3);
        let size = rows * columns;
        let steps = |v: usize| [(v, (v + rows) % size), (v, v - v % rows + (v + 1) % rows)];
        let torus = Graph::from_edges(size, (0..size).flat_map(steps)).unwrap();
        let torus = torus.with_weights((0..size).map(|_| rng.random_range(20..30)).collect()).unwrap();
        let graph = generate::shuffled(&torus, seed).unwrap().complement().unwrap();
        let searched = Settings { without: vec![Technique::Reductions], ..Settings::default() };
        let eliminated = Solver::new(&graph).without(Technique::Cutting).check(true).solve().unwrap();
        assert_eq!(eliminated.nodes, 0, "seed {seed}");
        assert_eq!(eliminated.weight, Solver::new(&graph).settings(searched).solve().unwrap().weight);
    }
}

#[test]
fn a_large_forest_and_many_components_are_solved_without_a_matrix() {
    let path = Graph::from_edges(300_001, (0..300_000).map(|v| (v, v + 1))).unwrap();
    let petersen = |at: usize| {
        (0..5).flat_map(move |i| {
            [(i, (i + 1) % 5), (i, i + 5), (i + 5, (i + 2) % 5 + 5)].map(|(u, v)| (u + 10 * at, v + 10 * at))
        })
    };
    let petersens =
        generate::shuffled(&Graph::from_edges(30_000, (0..3000).flat_map(petersen)).unwrap(), 1).unwrap();
    for (graph, best) in [(path, 150_001), (petersens, 12_000)] {
        let solution = Solver::new(&graph.complement().unwrap()).check(true).solve().unwrap();
        assert_eq!((solution.status, solution.weight), (Status::Optimal, best));
    }
}

/// The proofs are changed, or are checked against a graph with a heavier clique.
#[test]
fn no_mutant_proves_a_false_bound() {
    let mutants: u64 = std::env::var("CERTICLIQUE_MUTANTS").map_or(20_000, |count| count.parse().unwrap());
    let (mut rng, mut accepted) = (generate::seeded(1), 0);
    for seed in 0..mutants / 100 {
        let graph = reducible(seed, 24).unwrap();
        let (best, original) =
            (brute_force(&graph), frames_of(&compact_proof(&graph, settings(seed)), &graph));
        let heavier: Vec<Graph> =
            (0..10).filter_map(|_| with_heavier_clique(&graph, best, &mut rng)).collect();
        for index in 0..100 {
            let other = heavier.choose(&mut rng).filter(|_| index % 2 == 1);
            let (target, mut parts) = (other.unwrap_or(&graph), original.clone());
            for _ in 0..rng.random_range(usize::from(other.is_none())..3) {
                mutate(&mut parts, &mut rng);
            }
            for no_shortcuts in [false, true].into_iter().take(if index % 8 < 2 { 2 } else { 1 }) {
                let Ok(verdict) = check(Problem::MaximumClique(target), &sealed(&parts), 1, no_shortcuts)
                else {
                    continue;
                };
                let (bounds, truth) = (verdict.clique.unwrap(), brute_force(target));
                assert!(bounds.at_least <= truth && truth <= bounds.at_most, "seed {seed}, mutant {index}");
                accepted += 1;
            }
        }
    }
    assert!(accepted > mutants / 100);
}
