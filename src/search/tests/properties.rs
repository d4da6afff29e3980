//! Seeded property tests: every result against brute force, and every proof through both verifiers.

use std::time::Duration;

use rand::RngExt;

use super::{TECHNIQUES, certified, symmetric, tiny};
use crate::crosscheck::{brute_force, sample};
use crate::graph::{Graph, generate};
use crate::search::vectors::Isa;
use crate::search::{Domination, Monitor, Settings, Technique};
use crate::solver::{Solution, Solver, Status};

/// Every technique off but one.
fn only(technique: Technique) -> Vec<Technique> {
    TECHNIQUES.into_iter().filter(|&other| other != technique).collect()
}

fn optimal(graph: &Graph, settings: Settings) -> (Solution, String) {
    let (solution, proof) = certified(graph, settings, |solver| solver);
    assert_eq!((solution.status, solution.weight), (Status::Optimal, brute_force(graph)));
    (solution, proof)
}

#[test]
fn domination_is_right_and_certified_in_every_mode() {
    for (domination, rule) in
        [(Domination::Lazy, "\ndom "), (Domination::Eager, "\nred "), (Domination::Off, "")]
    {
        let (mut dominations, mut proofs_with_rule) = (0, 0);
        for seed in 0..1200 {
            let (solution, proof) =
                optimal(&sample(seed, 26).unwrap(), Settings { domination, ..tiny(&TECHNIQUES) });
            dominations += solution.dominations;
            proofs_with_rule += usize::from(proof.contains(rule));
        }
        assert_eq!(dominations > 200, domination != Domination::Off, "{dominations} dominations");
        assert!(proofs_with_rule > 100, "{proofs_with_rule} proofs use `{rule}`");
    }
}

#[test]
fn each_technique_is_right_alone_and_saves_nodes() {
    let graphs: Vec<Graph> =
        (0..120).map(|seed| generate::random(34, 0.6 + seed as f64 / 480.0, seed).unwrap()).collect();
    let nodes =
        |without: &[Technique]| graphs.iter().map(|graph| optimal(graph, tiny(without)).0.nodes).sum::<u64>();
    let plain = nodes(&TECHNIQUES);
    for technique in
        [Technique::LocalSearch, Technique::Recolouring, Technique::Propagation, Technique::Compaction]
    {
        assert!(nodes(&only(technique)) < plain, "{technique:?}");
    }
    // The order by independent sets is for graphs that have large ones.
    let graphs =
        (0..20).map(|seed| generate::shuffled(&generate::model_rb(9, false, seed).unwrap(), seed).unwrap());
    let nodes = |without: &[Technique]| {
        graphs.clone().map(|graph| optimal(&graph, tiny(without)).0.nodes).sum::<u64>()
    };
    assert!(nodes(&only(Technique::IndependentSetOrder)) < nodes(&TECHNIQUES));
}

#[test]
fn any_mix_of_techniques_threads_and_storage_is_right() {
    let mut joins = 0;
    for seed in 0..900 {
        let mut rng = generate::seeded(seed);
        let mut settings = tiny(&TECHNIQUES.into_iter().filter(|_| rng.random()).collect::<Vec<_>>());
        (settings.threads, settings.seed) = (1 + seed as usize % 4, seed);
        settings.domination = [Domination::Lazy, Domination::Eager, Domination::Off][rng.random_range(0..3)];
        let mut graph = if rng.random() {
            sample(seed, 36)
        } else {
            generate::random(36, rng.random_range(0.2..0.8), seed)
        }
        .unwrap();
        if rng.random_ratio(1, 3) {
            (graph, settings.tuning.matrix_vertices) = (graph.into_lists(), 0);
        }
        joins += usize::from(optimal(&graph, settings).1.contains(":subproof\npol @_"));
    }
    assert!(joins > 50);
}

#[test]
fn a_constraint_problem_is_searched_by_its_classes() {
    let mut nodes = [0; 3];
    for seed in 0..120 {
        let graph = generate::model_rb(8 + seed as usize % 7, seed % 2 == 0, seed).unwrap();
        let graph = generate::shuffled(&graph, seed).unwrap();
        let best = Solver::new(&graph).without(Technique::Partition).solve().unwrap().weight;
        let choices = [&[Technique::LocalSearch][..], &[Technique::LocalSearch, Technique::Filtering], &[]];
        for (nodes, without) in nodes.iter_mut().zip(choices) {
            let at_least = (seed % 5 == 0).then_some(best + u128::from(seed % 3 == 0));
            let settings = Settings { threads: 1 + seed as usize % 3, at_least, ..tiny(without) };
            let solution = certified(&graph, settings, |solver| solver).0;
            assert!(
                solution.status != Status::Bounded
                    && (solution.weight..=solution.upper_bound).contains(&best)
            );
            *nodes += solution.nodes;
        }
    }
    assert!(nodes[2] < nodes[0] && nodes[0] < nodes[1], "{nodes:?}");
}

#[test]
fn weighted_propagation_is_right_and_saves_nodes() {
    let mut nodes = [0; 2];
    for seed in 0..200 {
        let (mut rng, graph) =
            (generate::seeded(seed), generate::random(28, 0.6 + seed as f64 / 700.0, seed).unwrap());
        let graph = graph.with_weights((0..28).map(|_| rng.random_range(seed % 2..20)).collect()).unwrap();
        nodes[0] += optimal(&graph, tiny(&only(Technique::Propagation))).0.nodes;
        nodes[1] += optimal(&graph, tiny(&TECHNIQUES)).0.nodes;
    }
    assert!(nodes[0] < nodes[1], "{nodes:?}");
}

#[test]
fn threads_share_a_larger_search() {
    for (seed, threads) in (0..6).zip([2, 3, 8].into_iter().cycle()) {
        let graph = generate::twins(130, 0.8, seed).unwrap();
        let expected = Solver::new(&graph).threads(1).solve().unwrap().weight;
        let mut sparse = Settings { threads, ..tiny(&[Technique::LocalSearch]) };
        assert_eq!(certified(&graph, sparse.clone(), |solver| solver).0.weight, expected);
        sparse.tuning.matrix_vertices = 0;
        assert_eq!(certified(&graph.into_lists(), sparse, |solver| solver).0.weight, expected);
    }
}

/// Solves and checks `graph` in each instruction set, with and without renumbering.
fn assert_same_proofs(graph: &Graph, without: &[Technique]) -> Solution {
    let run = |isa: Isa, without: &[Technique]| {
        let (mut proof, settings) =
            (Vec::new(), Settings { isa, without: without.to_vec(), ..Settings::default() });
        let solver = Solver::new(graph).settings(settings).proof(&mut proof).compact(true).check(true);
        (solver.solve().unwrap(), proof)
    };
    let [_, renumbered] = [&[without, &[Technique::Compaction]].concat(), without].map(|without| {
        let (solution, first) = run(Isa::best(), without);
        assert!(Isa::available().into_iter().all(|isa| run(isa, without).1 == first));
        solution
    });
    renumbered
}

#[test]
fn more_than_64_classes_give_the_same_proof_in_every_instruction_set() {
    for (vertices, density) in [(190, 0.97), (270, 0.983)] {
        let graph = generate::random(vertices, density, 1).unwrap();
        let solution = assert_same_proofs(&graph, &[Technique::Reductions, Technique::Cutting]);
        assert!((70..128).contains(&solution.weight) && solution.nodes > 20, "{solution:?}");
        assert_eq!(solution.weight, Solver::new(&graph).solve().unwrap().weight);
    }
}

/// The widths cover each specialised bounder and the general one.
#[test]
fn every_instruction_set_and_width_gives_the_same_proof() {
    for (vertices, density) in [
        (60, 0.8),
        (110, 0.92),
        (120, 0.6),
        (190, 0.45),
        (250, 0.35),
        (330, 0.25),
        (420, 0.2),
        (530, 0.15),
        (1100, 0.12),
    ] {
        let graph = generate::random(vertices, density, 1).unwrap();
        for graph in
            [graph.clone().with_weights((0..vertices as u64).map(|v| 1 + v % 7).collect()).unwrap(), graph]
        {
            assert_same_proofs(&graph, &[]);
        }
    }
}

#[test]
fn symmetry_is_right_and_certified_with_domination_and_threads() {
    let (mut with_symmetry, mut with_both, mut repaired) = (0, 0, 0);
    for seed in 0..600 {
        let domination =
            [Domination::Lazy, Domination::Lazy, Domination::Eager, Domination::Off][seed as usize % 4];
        let settings =
            Settings { domination, threads: 1 + seed as usize % 3, ..tiny(&only(Technique::Symmetry)) };
        let (solution, proof) = optimal(&symmetric(seed), settings);
        let after_symmetry = proof.split_once(" dom ").map(|(_, after)| after);
        with_symmetry += usize::from(after_symmetry.is_some());
        with_both += usize::from(after_symmetry.is_some() && solution.dominations > 0);
        repaired += usize::from(after_symmetry.is_some_and(|after| after.contains("soli")));
    }
    assert!(with_symmetry > 100 && with_both > 10 && repaired > 10, "{with_symmetry} {with_both} {repaired}");
}

#[test]
fn symmetry_makes_a_johnson_graph_easy() {
    let graph = generate::johnson(20, 2, 4).unwrap();
    let solution = Solver::new(&graph).threads(1).check(true).solve().unwrap();
    assert!(solution.weight == 10 && solution.nodes < 100_000, "{solution:?}");
}

#[test]
fn weights_of_any_size_never_wrap() {
    for seed in 0..300 {
        let (mut rng, graph) = (generate::seeded(seed), generate::twins(20, 0.6, seed).unwrap());
        let choices = [[0, 1, 2], [1, 50, 199], [1 << 40, 1 << 55, 3], [u64::MAX, u64::MAX - 1, 1 << 63]]
            [seed as usize % 4];
        let weights = (0..20).map(|_| choices[rng.random_range(0..3)]).collect();
        optimal(&graph.with_weights(weights).unwrap(), tiny(&[Technique::LocalSearch]));
    }
}

#[test]
fn a_decision_is_found_up_to_the_optimum_and_refuted_past_it() {
    for seed in 0..150 {
        let graph = if seed % 3 == 0 { symmetric(seed) } else { sample(seed, 26).unwrap() };
        let best = brute_force(&graph);
        for wanted in [0, best, best + 1, best + 100] {
            let (solution, _) = certified(
                &graph,
                Settings { at_least: Some(wanted), ..tiny(&[Technique::LocalSearch]) },
                |solver| solver,
            );
            assert_eq!(solution.status, if wanted <= best { Status::Found } else { Status::Infeasible });
            assert!(solution.weight <= best && best <= solution.upper_bound);
        }
    }
}

#[test]
fn a_stopped_search_proves_true_bounds() {
    let mut bounded = 0;
    for seed in 0..60u64 {
        let (mut graph, mut settings) =
            (generate::random(70, 0.75, seed).unwrap(), tiny(&[Technique::LocalSearch]));
        if seed % 3 == 0 {
            graph = graph.with_weights((0..70).map(|v| 1 + v * 37 % 200).collect()).unwrap();
        }
        let best = Solver::new(&graph).threads(1).solve().unwrap().weight;
        if seed % 4 == 1 {
            (graph, settings.tuning.matrix_vertices) = (graph.into_lists(), 0);
        }
        settings.threads = 1 + seed as usize % 2;
        let monitor = Monitor::default();
        if seed % 5 == 0 {
            monitor.stop();
        }
        let (solution, _) = certified(&graph, settings, |solver| {
            solver.monitor(&monitor).time_limit(Duration::from_micros(seed * 150))
        });
        assert!(solution.weight <= best && best <= solution.upper_bound);
        bounded += usize::from(solution.status == Status::Bounded);
    }
    assert!(bounded >= 12);
}

#[test]
fn graphs_with_nothing_to_search_are_certified() {
    for (vertices, density) in [(0, 0.0), (1, 0.0), (2, 0.0), (2, 1.0), (9, 0.0), (9, 1.0)] {
        optimal(&generate::random(vertices, density, 0).unwrap(), Settings::default());
    }
}

#[test]
fn deep_searches_and_huge_cliques_need_little_stack() {
    let run = || {
        let matching =
            Graph::from_edges(12_000, (0..6000).map(|v| (2 * v, 2 * v + 1))).unwrap().complement().unwrap();
        assert_eq!(
            Solver::new(&matching)
                .without(Technique::Reductions)
                .threads(1)
                .check(true)
                .solve()
                .unwrap()
                .weight,
            6000
        );
        // The greedy incumbent is poor here, so the search dives through hundreds of levels.
        let paths =
            Graph::from_edges(900, (0..300).flat_map(|v| [(3 * v, 3 * v + 1), (3 * v + 1, 3 * v + 2)]))
                .unwrap();
        let weighted =
            paths.complement().unwrap().with_weights((0..900).map(|v| [2, 5, 2][v % 3]).collect()).unwrap();
        let settings =
            Settings { domination: Domination::Off, without: TECHNIQUES.to_vec(), ..Settings::default() };
        let (solution, proof) = certified(&weighted, settings, |solver| solver);
        assert!(solution.weight == 1500 && proof.contains("@_h"));
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(run).unwrap().join().unwrap();
}
