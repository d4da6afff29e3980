//! Seeded tests of branching: each result against the bitset search, and each proof through both verifiers.

use std::collections::BTreeMap;
use std::time::Duration;

use rand::RngExt;

use crate::compact::branching::{Class, Cover, Group, Move};
use crate::decompose::tests::{compact_proof, moves_of, optimum};
use crate::graph::{Graph, generate};
use crate::proof::{Form, Moves, ReducedFrames, write_header, write_solution};
use crate::search::tests::{certified, check, frames_of, mutate, sealed, with_heavier_clique};
use crate::search::{Settings, Technique, Tuning};
use crate::{Problem, Status};

/// Its non-edges are random, or have twins, or are clusters that a few hubs hold together.
fn sparse(seed: u64, size: usize) -> Graph {
    let mut rng = generate::seeded(seed);
    let density = rng.random_range(4.5..8.0) / size as f64;
    let conflicts = match seed % 3 {
        0 => generate::random(size, density, seed).unwrap(),
        1 => generate::twins(size, density, seed).unwrap(),
        _ => {
            let pairs = (0..size).flat_map(|u| (0..u).map(move |v| (u, v)));
            let chance = |u: usize, v: usize| {
                if v < 2 {
                    0.3
                } else if u % 3 == v % 3 {
                    3.0 * density
                } else {
                    0.0
                }
            };
            let edges: Vec<_> = pairs.filter(|&(u, v)| rng.random_bool(chance(u, v).min(1.0))).collect();
            Graph::from_edges(size, edges).unwrap()
        }
    };
    let Some(range) = [1..3, 10..14, 1..1000, u64::MAX - 9..u64::MAX].get(rng.random_range(0..7)).cloned()
    else {
        return conflicts.complement().unwrap();
    };
    let weights = (0..size).map(|_| rng.random_range(range.clone())).collect();
    conflicts.with_weights(weights).unwrap().complement().unwrap()
}

/// Every part is branched on, with a random choice of the other techniques.
fn settings(seed: u64) -> Settings {
    let mut rng = generate::seeded(seed ^ 0xff00);
    let optional = [
        Technique::Folding,
        Technique::Funnels,
        Technique::Unconfined,
        Technique::Probing,
        Technique::LocalSearch,
    ];
    let mut without: Vec<Technique> = optional.into_iter().filter(|_| rng.random_ratio(1, 3)).collect();
    without.extend([Technique::Elimination, Technique::Cutting]);
    let (tuning, threads) = (Tuning::for_tiny_graphs().always_reducing(), rng.random_range(1..4));
    Settings { without, tuning, threads, ..Settings::default() }
}

/// Counts the moves of a proof by their kind.
fn count_moves(graph: &Graph, proof: &[u8], counts: &mut BTreeMap<String, usize>) {
    for made in moves_of(graph, proof) {
        let kind = match &made {
            Move::Step(step) if step.fields().2.is_some_and(|swaps| swaps.len() > 1) => "chain".into(),
            Move::Step(step) => format!("step {}", step.fields().0),
            Move::With(_) => "with".into(),
            Move::Piece(_) => "piece".into(),
            Move::End(cover) => if cover.groups.is_empty() { "cover" } else { "groups" }.into(),
            Move::Abandon => "abandon".into(),
            Move::Cutting(_) => "cutting".into(),
        };
        *counts.entry(kind).or_default() += 1;
    }
}

#[test]
fn every_move_is_right_and_certified() {
    let mut counts = BTreeMap::new();
    for seed in 0..300 {
        let graph = sparse(seed, 30 + seed as usize % 30);
        let solution = certified(&graph, settings(seed), |solver| solver).0;
        assert_eq!((solution.status, solution.weight), (Status::Optimal, optimum(&graph)), "seed {seed}");
        count_moves(&graph, &compact_proof(&graph, settings(seed)), &mut counts);
    }
    for kind in [
        "with", "piece", "cover", "groups", "chain", "step 1", "step 2", "step 4", "step 5", "step 6",
        "step 7",
    ] {
        assert!(counts.get(kind).is_some_and(|&count| count >= 5), "{counts:?}");
    }
}

#[test]
fn a_decision_ends_the_try_that_finds_its_set() {
    let mut counts = BTreeMap::new();
    for seed in 0..60 {
        let graph = sparse(seed, 45);
        let best = optimum(&graph);
        for (wanted, status) in [(best, Status::Found), (best + 1, Status::Infeasible)] {
            let settings = Settings { at_least: Some(wanted), ..settings(seed) };
            assert_eq!(certified(&graph, settings.clone(), |solver| solver).0.status, status, "seed {seed}");
            count_moves(&graph, &compact_proof(&graph, settings), &mut counts);
        }
    }
    assert!(counts["abandon"] >= 5, "{counts:?}");
}

#[test]
fn a_time_limit_leaves_certified_bounds() {
    for seed in 0..4 {
        let graph = generate::random(500, 0.016, seed).unwrap().complement().unwrap();
        let limit = Duration::from_millis(20 * seed);
        let solution = certified(&graph, settings(seed), |solver| solver.time_limit(limit)).0;
        assert!(solution.status == Status::Bounded && solution.weight < solution.upper_bound);
    }
}

#[test]
fn a_sparse_graph_gets_branching_by_default() {
    let graph = generate::random(500, 0.009, 2).unwrap().complement().unwrap();
    let (proof, mut counts) = (compact_proof(&graph, Settings::default()), BTreeMap::new());
    count_moves(&graph, &proof, &mut counts);
    let bounds = check(Problem::MaximumClique(&graph), &proof, 1, false).unwrap().clique.unwrap();
    assert!(bounds.at_least == bounds.at_most && counts["with"] > 0);
}

/// The proofs are changed, or are checked against a graph with a heavier clique and as many non-edges.
#[test]
fn no_mutant_proves_a_false_bound() {
    let mutants: u64 = std::env::var("CERTICLIQUE_MUTANTS").map_or(20_000, |count| count.parse().unwrap());
    let (mut rng, mut accepted) = (generate::seeded(1), 0);
    for seed in 0..mutants / 200 {
        let graph = sparse(seed, 24);
        let settings = Settings { threads: 1, ..settings(seed) };
        let (best, original) = (optimum(&graph), frames_of(&compact_proof(&graph, settings), &graph));
        let heavier = with_heavier_clique(&graph, best, &mut rng).map(|other| (optimum(&other), other));
        let mut targets = vec![(best, graph)];
        targets.extend(heavier);
        for index in 0..200 {
            let ((truth, target), mut parts) = (&targets[index % targets.len()], original.clone());
            for _ in 0..rng.random_range(0..3) {
                mutate(&mut parts, &mut rng);
            }
            let no_shortcuts = index % 16 < 2;
            let Ok(verdict) = check(Problem::MaximumClique(target), &sealed(&parts), 1, no_shortcuts) else {
                continue;
            };
            let bounds = verdict.clique.unwrap();
            assert!((bounds.at_least..=bounds.at_most).contains(truth), "seed {seed}, mutant {index}");
            accepted += 1;
        }
    }
    assert!(accepted > mutants / 10);
}

/// What the verifier says of these moves, on a cycle of five conflicts.
fn verdict_on_cycle(make: impl FnOnce(&mut Moves)) -> Result<u128, String> {
    let graph = Graph::from_edges(5, (0..5).map(|v| (v, (v + 1) % 5))).unwrap().complement().unwrap();
    let (mut proof, mut moves) = (Vec::new(), Moves::default());
    make(&mut moves);
    write_header(&graph, None, &mut proof).unwrap();
    ReducedFrames::new(&graph).open_part(&[0, 1, 2, 3, 4], None, &mut proof).unwrap();
    moves.write(&mut proof).unwrap();
    write_solution(&graph, &[], Form::Compact, &mut proof).unwrap();
    let verdict =
        check(Problem::MaximumClique(&graph), &proof, 1, false).map_err(|error| error.to_string())?;
    Ok(verdict.clique.unwrap().at_most)
}

#[test]
fn a_cover_holds_only_as_far_as_its_classes_and_groups_do() {
    let verdict = |classes: &[&[u32]], groups: &[&[u32]]| {
        let cover = Cover {
            classes: classes.iter().map(|&members| Class { members: members.into(), share: 1 }).collect(),
            groups: groups.iter().map(|&classes| Group { classes: classes.into(), share: 1 }).collect(),
        };
        verdict_on_cycle(|moves| moves.end(&cover, 5))
    };
    let classes: &[&[u32]] = &[&[0], &[1, 2], &[3, 4]];
    assert_eq!((verdict(classes, &[]), verdict(classes, &[&[0, 1, 2]])), (Ok(3), Ok(2)));
    for (outcome, cause) in [
        (verdict(&[&[0, 2]], &[]), "no clique"),
        (verdict(&[&[0, 0]], &[]), "no clique"),
        (verdict(&[&[0, 1], &[1, 2]], &[]), "more than a vertex weighs"),
        (verdict(classes, &[&[0, 1]]), "does not refute"),
        (verdict(classes, &[&[0, 1, 2], &[0, 1, 2]]), "more than the share"),
        (verdict(classes, &[&[0; 257]]), "from 1 to 256"),
    ] {
        assert!(outcome.as_ref().is_err_and(|error| error.contains(cause)), "{outcome:?}");
    }
}

#[test]
fn a_try_that_stays_open_proves_nothing_and_cannot_grow_without_end() {
    assert_eq!(verdict_on_cycle(|moves| moves.with(0, 5)), Ok(5));
    let nested = verdict_on_cycle(|moves| (0..100_000).for_each(|_| moves.piece(&[], 0)));
    assert!(nested.unwrap_err().contains("limit of memory"));
}
