//! Seeded tests of branch and cut: each result against the bitset search, and each proof through both verifiers.

use std::collections::BTreeMap;
use std::time::Duration;

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::compact::branching::{self, Cover};
use crate::compact::cutting::{Bound, Move};
use crate::decompose::tests::{compact_proof, moves_of, optimum};
use crate::graph::{Graph, generate};
use crate::proof::{Form, Moves, ReducedFrames, write_header, write_solution};
use crate::reduce::Part;
use crate::search::tests::{certified, check, frames_of, mutate, sealed, with_heavier_clique};
use crate::search::{Monitor, Settings, Technique, Tuning};
use crate::{Method, Problem, Solver, Status};

/// Its conflicts are random, or between points that are near, or between sets that share an item.
fn conflict_graph(seed: u64, size: usize) -> Graph {
    let mut rng = generate::seeded(!seed);
    let conflicts = match seed % 3 {
        0 => generate::random(size, 7.0 / size as f64, seed),
        1 => generate::disks(size, 11.0, seed),
        _ => generate::packing(size, 20, seed),
    };
    let graph = conflicts.unwrap().complement().unwrap();
    let (range, unit) = match rng.random_range(0..8) {
        0 => (0..4, 1),
        1 => (10..14, 15),
        2 | 3 => (500..1000, 1),
        4 => (u64::MAX - 9..u64::MAX, 1),
        5 => (1 << 62..u64::MAX, 1),
        _ => return graph,
    };
    graph.with_weights((0..size).map(|_| unit * rng.random_range(range.clone())).collect()).unwrap()
}

/// Every part gets branch and cut, with a random choice of the other techniques.
fn settings(seed: u64) -> Settings {
    let mut rng = generate::seeded(seed ^ 0xff00);
    let optional =
        [Technique::RoundedSums, Technique::Windows, Technique::LocalSearch, Technique::Unconfined];
    let mut without: Vec<Technique> = optional.into_iter().filter(|_| rng.random_ratio(2, 5)).collect();
    without.push(Technique::Elimination);
    let tuning = Tuning { is_cutting_unrivalled: true, ..Tuning::for_tiny_graphs().always_reducing() };
    Settings { without, tuning, threads: rng.random_range(1..4), ..Settings::default() }
}

fn kind_of(made: &branching::Move) -> &'static str {
    match made {
        branching::Move::Cutting(Move::Sum(_, 2)) => "half",
        branching::Move::Cutting(Move::Sum(..)) => "gomory",
        branching::Move::Cutting(Move::Window(_)) => "window",
        branching::Move::Cutting(Move::Keep(_)) => "keep",
        branching::Move::Cutting(Move::Assume(_)) => "assume",
        branching::Move::Cutting(Move::RuleOut(..)) => "rule out",
        branching::Move::Cutting(Move::Resume) => "resume",
        branching::Move::Step(_) => "step",
        branching::Move::Piece(_) => "piece",
        _ => "other",
    }
}

#[test]
fn every_move_is_right_and_certified() {
    let mut counts = BTreeMap::new();
    for seed in 0..200 {
        let graph = conflict_graph(seed, 30 + seed as usize % 40);
        let solution = certified(&graph, settings(seed), |solver| solver).0;
        assert_eq!((solution.status, solution.weight), (Status::Optimal, optimum(&graph)), "seed {seed}");
        for made in moves_of(&graph, &compact_proof(&graph, settings(seed))) {
            *counts.entry(kind_of(&made)).or_insert(0) += 1;
        }
    }
    assert!(counts.len() == 10 && counts.values().all(|&count| count >= 3), "{counts:?}");
}

#[test]
fn a_decision_is_found_up_to_the_optimum_and_refuted_past_it() {
    for seed in 0..60 {
        let graph = conflict_graph(seed, 50);
        let best = optimum(&graph);
        for (wanted, status) in [(best, Status::Found), (best + 1, Status::Infeasible)] {
            let settings = Settings { at_least: Some(wanted), ..settings(seed) };
            assert_eq!(certified(&graph, settings, |solver| solver).0.status, status, "seed {seed}");
        }
    }
}

#[test]
fn a_stop_at_any_moment_leaves_certified_bounds() {
    let mut bounded = 0;
    for seed in 0..24 {
        let (graph, monitor) = (conflict_graph(3 * seed, 110), Monitor::default());
        let limit = Duration::from_micros(seed * seed * 200);
        let solution =
            certified(&graph, settings(seed), |solver| solver.monitor(&monitor).time_limit(limit)).0;
        assert!((solution.weight..=solution.upper_bound).contains(&optimum(&graph)), "seed {seed}");
        assert!(monitor.progress().upper_bound.is_some_and(|shown| shown >= optimum(&graph)));
        bounded += usize::from(solution.status == Status::Bounded);
    }
    assert!(bounded > 0);
}

#[test]
fn a_geometric_graph_gets_it_by_default_and_the_same_proof_every_time() {
    let graph = generate::disks(1500, 18.0, 1).unwrap().complement().unwrap();
    let graph = graph.with_weights((0..1500).map(|v| 1 + v * 37 % 100).collect()).unwrap();
    let solution = Solver::new(&graph).check(true).solve().unwrap();
    assert_eq!((solution.status, solution.method), (Status::Optimal, Some(Method::BranchAndCut)));
    assert_eq!(compact_proof(&graph, Settings::default()), compact_proof(&graph, Settings::default()));
}

#[test]
fn sets_that_share_few_items_get_it_though_most_pairs_conflict() {
    let graph = generate::packing(700, 45, 1).unwrap().complement().unwrap();
    let graph = graph.with_weights((0..700).map(|v| (1 << 36) + v * 37 % 9).collect()).unwrap();
    let solution = Solver::new(&graph).check(true).solve().unwrap();
    assert_eq!((solution.status, solution.method), (Status::Optimal, Some(Method::BranchAndCut)));
}

/// Changes one number of a move, so that the proof still reads.
fn nudge(made: &mut Move, size: u32, rng: &mut Xoshiro256PlusPlus) {
    let (at, vertex) = (rng.random_range(0..1 << 16), rng.random_range(0..size));
    let other = |number: u128| [0, number / 2, number.saturating_sub(1), number + 1][at % 4];
    let place = |length: usize| at / 8 % length.max(1);
    match made {
        Move::Floor(floor) => *floor = other(*floor),
        Move::Clique(vertices) | Move::RuleOut(_, vertices) if at & 4 == 0 => vertices.push(vertex),
        Move::Sum(_, divisor) if at & 4 == 0 => *divisor += 1,
        Move::Sum(terms, _) | Move::Window(terms) => {
            let place = place(terms.len());
            terms.get_mut(place).into_iter().for_each(|term| term.1 = other(term.1.into()) as u32);
        }
        Move::Assume(v) => *v = vertex,
        Move::Refute(bound) if at & 4 == 0 => bound.scale = other(bound.scale.into()) as u64,
        Move::RuleOut(bound, _) | Move::Refute(bound) => {
            let place = place(bound.multipliers.len());
            bound.multipliers.get_mut(place).into_iter().for_each(|term| term.1 = other(term.1));
        }
        _ => *made = Move::Resume,
    }
}

/// The start of a proof about all of `graph` as one part.
fn opening(graph: &Graph) -> Vec<u8> {
    let (mut proof, all) = (Vec::new(), Vec::from_iter(0..graph.vertex_count() as u32));
    write_header(graph, None, &mut proof).unwrap();
    ReducedFrames::new(graph).open_part(&all, None, &mut proof).unwrap();
    proof
}

fn proof_of(graph: &Graph, made: &[Move]) -> Vec<u8> {
    let (mut proof, mut moves, size) = (opening(graph), Moves::default(), graph.vertex_count());
    made.iter().for_each(|made| moves.cutting(made, size));
    moves.end(&Cover::default(), size);
    moves.write(&mut proof).unwrap();
    write_solution(graph, &[], Form::Compact, &mut proof).unwrap();
    proof
}

/// The first relaxation of a proof that takes no step before it.
fn first_relaxation(graph: &Graph, settings: &Settings) -> Vec<Move> {
    let (part, mut frames) = (Part::of_graph(graph), opening(graph));
    let is_over = &|| false;
    let goal = super::Goal { floor: 0, at_least: None, threads: 1, deadline: None, is_over };
    super::Cutting::new(&part, settings)
        .conclude(goal, settings, &Monitor::default(), Some(&mut frames))
        .unwrap();
    let own = |made| if let branching::Move::Cutting(made) = made { Some(made) } else { None };
    moves_of(graph, &frames).into_iter().map_while(own).collect()
}

/// Rows, multipliers and bytes are changed, or the proof is checked against a graph with a heavier clique.
#[test]
fn no_mutant_proves_a_false_bound() {
    let mutants: u64 = std::env::var("CERTICLIQUE_MUTANTS").map_or(20_000, |count| count.parse().unwrap());
    let (mut rng, mut accepted, mut false_claims) = (generate::seeded(1), 0, 0);
    for seed in 0..mutants / 200 {
        let graph = conflict_graph(seed, 32);
        let (best, original) = (optimum(&graph), first_relaxation(&graph, &settings(seed)));
        let heavier = (0..5).filter_map(|_| with_heavier_clique(&graph, best, &mut rng));
        let mut targets: Vec<(u128, Graph)> = heavier.map(|other| (optimum(&other), other)).collect();
        targets.extend(vec![(best, graph); 3]);
        for index in 0..200 {
            let ((truth, target), mut made) = (targets.choose(&mut rng).unwrap(), original.clone());
            for _ in 0..rng.random_range(0..3) {
                nudge(&mut made[rng.random_range(0..original.len())], 32, &mut rng);
            }
            // Half of those about the true graph claim that nothing reaches its optimum.
            for made in made.iter_mut().filter(|_| index % 2 == 0 && *truth == best) {
                if let Move::Floor(floor) = made {
                    *floor = floor.saturating_sub(1);
                }
            }
            let mut parts = frames_of(&proof_of(target, &made), target);
            if index % 5 == 0 {
                mutate(&mut parts, &mut rng);
            }
            false_claims += u64::from(*truth > best || index % 2 == 0);
            let Ok(verdict) = check(Problem::MaximumClique(target), &sealed(&parts), 1, index % 32 < 2)
            else {
                continue;
            };
            assert!(verdict.clique.unwrap().at_most >= *truth, "seed {seed}, mutant {index}");
            accepted += 1;
        }
    }
    assert!(accepted > mutants / 50 && false_claims > mutants / 2, "{accepted} and {false_claims}");
}

/// A ring of five conflicts, on which the edges allow 2.5 and the optimum is 2.
fn ring() -> Graph {
    Graph::from_edges(5, (0..5).map(|v| (v, (v + 1) % 5))).unwrap().complement().unwrap()
}

fn bound(scale: u64, multipliers: &[(u32, u128)]) -> Bound {
    Bound { scale, multipliers: multipliers.into() }
}

/// The bound that these moves prove on the ring, after a floor and a row for each edge. As text it is the same.
fn verdict(floor: u128, made: &[Move]) -> Result<u128, String> {
    let edges = (0..5).map(|v| Move::Clique(vec![v, (v + 1) % 5]));
    let all: Vec<Move> = [Move::Floor(floor)].into_iter().chain(edges).chain(made.iter().cloned()).collect();
    let [plainly, as_text] = [false, true].map(|no_shortcuts| {
        let verdict = check(Problem::MaximumClique(&ring()), &proof_of(&ring(), &all), 1, no_shortcuts);
        verdict.map(|verdict| verdict.clique.unwrap().at_most).map_err(|error| error.to_string())
    });
    assert_eq!(plainly.as_ref().ok(), as_text.as_ref().ok(), "{as_text:?}");
    plainly
}

#[test]
fn each_kind_of_row_and_bound_proves_the_ring() {
    let (each_edge, by_new_row) = ([0, 1, 2, 3, 4].map(|row| (row, 1)), Move::Refute(bound(1, &[(5, 1)])));
    let without_first = Move::Refute(bound(1, &[(1, 1), (3, 1)]));
    for made in [
        vec![Move::Refute(bound(2, &each_edge))],
        vec![Move::Sum((0..5).map(|row| (row, 1)).collect(), 2), by_new_row.clone()],
        vec![Move::Window((0..5).map(|v| (v, 1)).collect()), by_new_row],
        vec![Move::Assume(0), Move::Refute(bound(1, &[(2, 1)])), without_first.clone()],
        vec![Move::RuleOut(bound(1, &[(0, 1), (2, 1), (4, 1)]), vec![0]), Move::Keep(4), without_first],
    ] {
        assert_eq!(verdict(2, &made), Ok(2), "{made:?}");
    }
    assert_eq!(
        verdict(2, &[Move::RuleOut(bound(1, &[(0, 1), (2, 1), (4, 1)]), vec![0]), Move::Resume]),
        Ok(4)
    );
    assert_eq!(verdict(3, &[Move::Floor(1), Move::Refute(bound(2, &each_edge))]), Ok(3));
}

#[test]
fn each_condition_is_checked() {
    let (each_edge, most) = ([0, 1, 2, 3, 4].map(|row| (row, 1)), u32::MAX);
    for (floor, made, cause) in [
        (1, vec![Move::Refute(bound(2, &each_edge))], "above the floor"),
        (2, vec![Move::Refute(bound(0, &[]))], "scale"),
        (2, vec![Move::Refute(bound(1, &[(5, 1)]))], "no row 5"),
        (2, vec![Move::Keep(4), Move::Refute(bound(2, &each_edge))], "no row 4"),
        (2, vec![Move::Refute(bound(1, &[(0, 1 << 95)]))], "95 bits"),
        (2, vec![Move::Clique(vec![0, 2])], "no clique"),
        (2, vec![Move::Clique(vec![])], "no clique"),
        (2, vec![Move::Clique(vec![0, 1, 0])], "twice"),
        (2, vec![Move::Window(vec![(0, 1), (0, 1)])], "twice"),
        (2, vec![Move::Window(vec![(0, most), (2, most)])], "32 bits"),
        (2, vec![Move::Sum(vec![(0, 1)], 0)], "divided by 0"),
        (2, vec![Move::Sum(vec![(0, most), (0, most)], 1)], "32 bits"),
        (2, vec![Move::Assume(0), Move::Assume(1)], "already"),
        (2, vec![Move::Assume(0), Move::Resume], "under an assumption"),
        (2, vec![Move::RuleOut(bound(1, &[(0, 1), (2, 1), (4, 1)]), vec![1])], "does not rule"),
        (2, vec![Move::Assume(0), Move::Refute(bound(1, &[(2, 1)]))], "before its relaxation has ended"),
    ] {
        let outcome = verdict(floor, &made);
        assert!(outcome.as_ref().is_err_and(|error| error.contains(cause)), "{made:?}: {outcome:?}");
    }
    let outcome = check(Problem::MaximumClique(&ring()), &proof_of(&ring(), &[Move::Resume]), 1, false);
    assert!(outcome.is_err_and(|error| error.to_string().contains("start with a floor")));
}
