//! Every list of maximal cliques against brute force, and every proof through both verifiers.

use rand::RngExt;

use super::{List, collector, enumerator, moved_edge, sample, sorted};
use crate::compact::Kind;
use crate::graph::{CliqueFilter, Graph, Vertex, generate};
use crate::search::tests::{frames_of, mutate, sealed};
use crate::{
    Conclusion, Enumerator, Error, Monitor, Problem, Result, Verdict, VerifyOptions, expand, oracle,
    verify_with, write_enumeration_model,
};

fn brute_force(graph: &Graph, filter: &CliqueFilter) -> List {
    fn extend(graph: &Graph, clique: &mut Vec<Vertex>, found: &mut List) {
        let fitting: Vec<Vertex> =
            graph.vertices().filter(|&v| clique.iter().all(|&u| graph.adjacent(u, v))).collect();
        found.extend((fitting.is_empty() && !clique.is_empty()).then(|| clique.clone()));
        let last = clique.last().copied();
        for v in fitting.into_iter().filter(|&v| Some(v) > last) {
            clique.push(v);
            extend(graph, clique, found);
            clique.pop();
        }
    }
    let mut found = List::new();
    extend(graph, &mut Vec::new(), &mut found);
    found.retain(|clique| {
        graph.weight_of(clique.iter().copied()) >= filter.at_least
            && filter.containing.iter().all(|v| clique.contains(v))
    });
    found
}

fn listed(graph: &Graph, filter: &CliqueFilter, proof: &[u8], no_shortcuts: bool) -> Result<(Verdict, List)> {
    crate::cases::store_list(graph.plain(), filter, proof);
    let mut list = List::new();
    let mut take = collector(&mut list);
    let options = VerifyOptions {
        no_shortcuts,
        threads: Some(2),
        cliques: Some(&mut take),
        ..VerifyOptions::default()
    };
    let verdict = verify_with(Problem::MaximalCliques(graph, filter), proof, options)?;
    drop(take);
    Ok((verdict, list))
}

/// VeriPB 3.0.2 knows neither `preserved:` nor the conclusions, so it checks the steps alone.
fn assert_steps_hold(graph: &Graph, filter: &CliqueFilter, text: &str) {
    let mut model = Vec::new();
    write_enumeration_model(graph, filter, &mut model).unwrap();
    let model: String = String::from_utf8(model)
        .unwrap()
        .split_inclusive('\n')
        .filter(|line| !line.starts_with("preserved"))
        .collect();
    let (steps, conclusion) = text.split_once("output NONE;").unwrap();
    let contradiction = if conclusion.contains("COMPLETE") { "i >= 1 : -1;\n" } else { "" };
    let text = format!("{steps}{contradiction}output NONE;\nconclusion NONE;\nend pseudo-Boolean proof;\n");
    oracle::veripb_with_checked_deletion(model.as_bytes(), text.as_bytes())
        .unwrap_or_else(|error| panic!("{error}\n{model}\n{text}"));
}

#[test]
fn every_list_is_right_in_one_order_and_certified() {
    let mut coloured = 0;
    for seed in 0..900 {
        let ((graph, filter), only_maximum) = (sample(seed), seed % 5 == 0);
        let mut expected = brute_force(&graph, &filter);
        let weight = |clique: &Vec<Vertex>| graph.weight_of(clique.iter().copied());
        let heaviest = expected.iter().map(weight).max();
        expected.retain(|clique| !only_maximum || Some(weight(clique)) == heaviest);
        let (mut plain, mut checked, mut proof) = (List::new(), List::new(), Vec::new());
        Enumerator::new(&graph)
            .filter(filter.clone())
            .maximum(only_maximum)
            .threads(1)
            .for_each(collector(&mut plain))
            .unwrap();
        assert_eq!(sorted(plain.clone()), expected, "seed {seed}");

        let (limit, is_compact) = (if seed % 7 < 2 { seed % 6 } else { u64::MAX }, seed % 11 > 2);
        let run = enumerator(&graph, &filter, seed)
            .maximum(only_maximum)
            .limit(limit)
            .check(true)
            .proof(&mut proof)
            .compact(is_compact);
        let result =
            run.for_each(collector(&mut checked)).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert_eq!(result.is_complete, limit >= plain.len() as u64, "seed {seed}");
        plain.truncate(limit.min(1000) as usize);
        assert_eq!((&checked, result.tally.count()), (&plain, plain.len() as u64));
        assert_eq!(listed(&graph, &result.filter, &proof, true).unwrap(), (result.verdict.unwrap(), plain));
        if is_compact {
            expand(&graph, &std::mem::take(&mut proof)[..], &mut proof).unwrap();
        }
        let text = String::from_utf8(proof).unwrap();
        coloured += usize::from(text.contains("@sum"));
        assert_steps_hold(&graph, &result.filter, &text);
    }
    assert!(coloured > 10, "{coloured}");
}

/// The neighbourhoods are of one word, two, and more.
#[test]
fn wide_neighbourhoods_agree_on_any_number_of_threads() {
    for (size, seed) in [(50, 0), (110, 5), (200, 10)] {
        // Each of the missing edges doubles the cliques.
        let graph =
            Graph::from_edges(size, (0..12).map(|at| (at, size - 1 - at))).unwrap().complement().unwrap();
        let (mut one, mut many) = (List::new(), List::new());
        Enumerator::new(&graph).threads(1).for_each(collector(&mut one)).unwrap();
        enumerator(&graph, &CliqueFilter::default(), seed + 1)
            .check(true)
            .for_each(collector(&mut many))
            .unwrap();
        assert!(one == many && one.len() == 1 << 12 && one.iter().all(|clique| clique.len() == size - 12));
    }
}

#[test]
fn a_stopped_run_proves_a_partial_list() {
    let (graph, monitor) = (generate::random(300, 0.8, 1).unwrap(), Monitor::default());
    let mut count = 0;
    let result = Enumerator::new(&graph).check(true).monitor(&monitor).for_each(|cliques| {
        count += cliques.len() as u64;
        monitor.stop();
        Ok(())
    });
    assert_eq!(
        result.unwrap().verdict.unwrap().conclusion,
        Conclusion::Enumeration { count, is_complete: false }
    );
}

#[test]
fn a_clique_that_is_dropped_repeated_or_not_maximal_is_rejected() {
    let (graph, filter, mut proof) =
        (generate::random(14, 0.5, 3).unwrap(), CliqueFilter::default(), Vec::new());
    let count = Enumerator::new(&graph).proof(&mut proof).count().unwrap().tally.count();
    let text = String::from_utf8(proof).unwrap();
    for line in text.split_inclusive('\n').filter(|line| line.starts_with("solx")) {
        let (shorter, last) = line.trim_end_matches(";\n").rsplit_once(' ').unwrap();
        let late = text.replace("rup >=1;\noutput", &format!("{line}rup >=1;\noutput"));
        let changes = [
            String::new(),
            line.repeat(2),
            format!("{shorter} ~{last};\n"),
            format!("{line}{shorter} ~{last};\n"),
        ];
        for changed in changes.map(|lines| text.replace(line, &lines)).into_iter().chain([late]) {
            for claimed in [count - 1, count, count + 1] {
                let changed = changed.replace(&format!("COMPLETE {count}"), &format!("COMPLETE {claimed}"));
                assert!(
                    matches!(listed(&graph, &filter, changed.as_bytes(), false), Err(Error::Rejected(_))),
                    "{changed}"
                );
            }
        }
    }
}

/// Whatever holds of a changed proof, or of a graph with one edge moved, is the truth about that graph.
#[test]
fn no_mutant_proves_a_false_list() {
    let mutants: u64 = std::env::var("CERTICLIQUE_MUTANTS").map_or(10_000, |count| count.parse().unwrap());
    let (mut rng, mut rejected) = (generate::seeded(1), 0);
    for seed in 0..mutants / 50 {
        let ((graph, filter), mut proof) = (sample(seed), Vec::new());
        enumerator(&graph, &filter, seed).proof(&mut proof).compact(true).count().unwrap();
        for index in 0..50 {
            let (mut parts, mut other) = (frames_of(&proof, &graph), graph.clone());
            if index % 2 == 0 && graph.edge_count() > 0 {
                other = moved_edge(&graph, &mut rng);
            } else {
                mutate(&mut parts, &mut rng);
            }
            if let Some((Kind::Count, end)) =
                parts.last_mut().filter(|last| index % 3 == 0 && !last.1.is_empty())
            {
                end[0] = end[0].wrapping_add_signed(rng.random_range(-1..=1));
            }
            let Ok((verdict, list)) = listed(&other, &filter, &sealed(&parts), false) else {
                rejected += 1;
                continue;
            };
            let (list, truth) = (sorted(list), brute_force(&other, &filter));
            assert!(list.is_sorted_by(|a, b| a < b) && list.iter().all(|clique| truth.contains(clique)));
            assert!(
                verdict.conclusion
                    == Conclusion::Enumeration { count: list.len() as u64, is_complete: false }
                    || list == truth
            );
        }
    }
    assert!(rejected > mutants / 3);
}
