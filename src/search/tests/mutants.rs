//! Compact proofs with their records changed, and graphs changed under valid proofs. No false bound may
//! be accepted, by the checker or as text. Set `CERTICLIQUE_MUTANTS` for a longer run.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{TECHNIQUES, check, symmetric, tiny};
use crate::compact::{self, Frames, Kind};
use crate::crosscheck::{brute_force, sample};
use crate::graph::{Graph, Vertex, generate};
use crate::search::Technique;
use crate::{Error, Problem, Solver};

type Parts = Vec<(Kind, Vec<u8>)>;

/// A valid proof, and graphs with a few more edges for which its bound is false.
struct Original {
    graph: Graph,
    parts: Parts,
    best: u128,
    /// Each with its own optimum.
    heavier: Vec<(u128, Graph)>,
}

/// The header loses its fingerprint, so that on another graph it is the reasoning that has to fail.
pub(crate) fn frames_of(proof: &[u8], graph: &Graph) -> Parts {
    let mut frames = Frames::of_proof(proof, graph.account()).unwrap();
    let next = || frames.next_if(|_| true).unwrap();
    let mut parts: Parts = std::iter::from_fn(next).map(|frame| (frame.kind, frame.payload)).collect();
    parts[0].1[..8].fill(0);
    parts
}

pub(crate) fn sealed(parts: &Parts) -> Vec<u8> {
    let mut proof = compact::SIGNATURE.to_vec();
    for (kind, payload) in parts {
        compact::write_frame(*kind, &[payload], &mut proof).unwrap();
    }
    proof
}

/// `graph` with a clique heavier than `best`, grown where that takes few new edges.
pub(crate) fn with_heavier_clique(graph: &Graph, best: u128, rng: &mut Xoshiro256PlusPlus) -> Option<Graph> {
    let mut clique: Vec<Vertex> = Vec::new();
    while graph.weight_of(clique.iter().copied()) <= best {
        let missing = |v: Vertex| clique.iter().filter(|&&u| !graph.adjacent(u, v)).count();
        let outside = graph.vertices().filter(|v| !clique.contains(v));
        clique.push(outside.map(|v| (missing(v), rng.random::<u32>(), v)).min()?.2);
    }
    let added = clique.iter().flat_map(|&u| clique.iter().map(move |&v| (u, v)));
    let edges = graph.edges().chain(added).map(|(u, v)| (u.index(), v.index()));
    let mut heavier = Graph::from_edges(graph.vertex_count(), edges).unwrap();
    if graph.is_weighted() {
        heavier = heavier.with_weights(graph.vertices().map(|v| graph.weight(v)).collect()).unwrap();
    }
    Some(if graph.matrix().is_none() { heavier.into_lists() } else { heavier })
}

fn original(seed: u64) -> Original {
    let mut rng = generate::seeded(seed);
    let mut graph = match seed % 4 {
        0 => sample(seed, 30).unwrap(),
        1 => symmetric(seed),
        2 if seed % 8 == 2 => generate::model_rb(8, false, seed).unwrap(),
        _ => generate::random(rng.random_range(16..34), rng.random_range(0.4..0.8), seed).unwrap(),
    };
    let mut settings = tiny(&TECHNIQUES.into_iter().filter(|_| rng.random_ratio(1, 4)).collect::<Vec<_>>());
    settings.without.push(Technique::LocalSearch);
    settings.tuning.proof_batch_bytes = [24, 1000][rng.random_range(0..2)];
    if rng.random_ratio(1, 4) {
        let weights = graph.vertices().map(|_| rng.random_range(1..9)).collect();
        graph = graph.with_weights(weights).unwrap();
    }
    if rng.random_ratio(1, 4) {
        (graph, settings.tuning.matrix_vertices) = (graph.into_lists(), 0);
    }
    let mut proof = Vec::new();
    let best = Solver::new(&graph).settings(settings).proof(&mut proof).compact(true).solve().unwrap().weight;
    assert_eq!(best, brute_force(&graph));
    let parts = frames_of(&proof, &graph);
    let heavier = (0..20).filter_map(|_| with_heavier_clique(&graph, best, &mut rng));
    let heavier = heavier.map(|other| (brute_force(&other), other)).collect();
    Original { graph, parts, best, heavier }
}

pub(crate) fn mutate(parts: &mut Parts, rng: &mut Xoshiro256PlusPlus) {
    let records: Vec<usize> =
        (0..parts.len()).filter(|&at| parts[at].0 != Kind::Header && !parts[at].1.is_empty()).collect();
    let Some(&record) = records.choose(rng) else { return };
    let (other, payload) = (rng.random_range(1..parts.len()), &mut parts[record].1);
    let [at, elsewhere] = [(); 2].map(|()| rng.random_range(0..payload.len()));
    let run = at..(at + rng.random_range(1..12)).min(payload.len());
    match rng.random_range(0..12) {
        0 => drop(parts.remove(other)),
        1 => parts.swap(record, other),
        2 => payload.truncate(at),
        3 => drop(payload.drain(run)),
        4 => drop(payload.splice(elsewhere..elsewhere, payload[run].to_vec())),
        5 => payload.swap(at, elsewhere),
        6 => payload[at] = payload[at].wrapping_add(1),
        7 => payload[at] = payload[at].wrapping_sub(1),
        8 => payload[at] = 0xff,
        9 => payload[at] = rng.random(),
        _ => payload[at] = payload[elsewhere],
    }
}

#[test]
fn no_mutant_proves_a_false_bound() {
    let mutants: usize = std::env::var("CERTICLIQUE_MUTANTS").map_or(20_000, |count| count.parse().unwrap());
    let originals: Vec<Original> = (0..(mutants as u64 / 200).min(2000)).map(original).collect();
    let (mut rng, mut accepted, mut false_claims, mut caught_in_records) = (generate::seeded(1), 0, 0, 0);
    for index in 0..mutants {
        let original = originals.choose(&mut rng).unwrap();
        let heavier = original.heavier.choose(&mut rng).filter(|_| index % 2 == 1);
        let mut parts = original.parts.clone();
        for _ in 0..rng.random_range(usize::from(heavier.is_none())..3) {
            mutate(&mut parts, &mut rng);
        }
        let (problem, proof) =
            (Problem::MaximumClique(heavier.map_or(&original.graph, |it| &it.1)), sealed(&parts));
        let truth = heavier.map_or(original.best, |it| it.0);
        let outcome = check(problem, &proof, 1, false);
        let plainly = (outcome.is_ok() || index % 8 < 2).then(|| check(problem, &proof, 1, true));
        for verdict in outcome.iter().chain(plainly.iter().flatten()) {
            let bounds = verdict.clique.unwrap();
            assert!(
                (bounds.at_least..=bounds.at_most).contains(&truth),
                "mutant {index} proves a false bound"
            );
        }
        accepted += usize::from(outcome.is_ok());
        false_claims += usize::from(heavier.is_some());
        if let (Some(_), Err(Error::Rejected(rejection))) = (heavier, outcome) {
            caught_in_records += usize::from(["tree", "peeling"].contains(&&*rejection.rule));
        }
    }
    println!(
        "{mutants} mutants: {accepted} hold; {false_claims} false claims, {caught_in_records} caught in a record"
    );
    assert!(accepted > mutants / 200 && caught_in_records > mutants / 10);
}

/// The graphs are wide enough for each form of the checker's rows, and their proofs long enough for threads.
#[test]
fn the_fault_reported_does_not_depend_on_the_threads() {
    for (vertices, density) in [(150, 0.7), (300, 0.4), (450, 0.3), (600, 0.2)] {
        let (graph, mut rng) = (generate::random(vertices, density, 1).unwrap(), generate::seeded(2));
        let mut settings = tiny(&[Technique::Compaction, Technique::Symmetry]);
        settings.tuning.proof_batch_bytes = 2000;
        let mut proof = Vec::new();
        Solver::new(&graph).settings(settings).proof(&mut proof).compact(true).solve().unwrap();
        let parts = frames_of(&proof, &graph);
        let mut rejected = 0;
        for _ in 0..25 {
            let mut parts = parts.clone();
            (0..6).for_each(|_| mutate(&mut parts, &mut rng));
            let outcome = |threads| {
                check(Problem::MaximumClique(&graph), &sealed(&parts), threads, false)
                    .map_err(|error| error.to_string())
            };
            let alone = outcome(1);
            assert_eq!([outcome(2), outcome(5)], [alone.clone(), alone.clone()]);
            rejected += usize::from(alone.is_err());
        }
        assert!(rejected > 20);
    }
}
