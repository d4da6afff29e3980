//! Every count of all cliques, and every list of one size, against brute force.

use num_bigint::BigUint;
use rand::RngExt;

use super::{List, collector, enumerator, moved_edge, sample, sorted};
use crate::graph::{CliqueFilter, Counts, Graph, Tally, Vertex, generate};
use crate::search::tests::{frames_of, mutate, sealed};
use crate::{Conclusion, Enumerator, Monitor, Problem, verify};

fn brute_force(graph: &Graph, filter: &CliqueFilter) -> List {
    let mut found: List = vec![Vec::new()];
    for v in graph.vertices() {
        let fitting = found.iter().filter(|clique| clique.iter().all(|&u| graph.adjacent(u, v)));
        found.extend(fitting.map(|clique| [&clique[..], &[v]].concat()).collect::<List>());
    }
    let has_size = |clique: &[Vertex]| filter.size.map_or(!clique.is_empty(), |size| clique.len() == size);
    found.retain(|clique| has_size(clique) && filter.containing.iter().all(|v| clique.contains(v)));
    sorted(found)
}

fn counts_of(list: &List) -> Counts {
    let mut tally = Tally::default();
    list.iter().for_each(|clique| tally.add(clique.len(), 1));
    Counts::from(&tally)
}

fn of_size(size: usize) -> CliqueFilter {
    let mut filter = CliqueFilter::default();
    filter.size = Some(size);
    filter
}

fn question(seed: u64) -> (Graph, CliqueFilter) {
    let (graph, mut filter) = sample(seed);
    (filter.at_least, filter.size) = (0, Some(seed as usize % 11).filter(|size| (1..8).contains(size)));
    (graph, filter)
}

fn proven(graph: &Graph, filter: &CliqueFilter, proof: &[u8]) -> Option<(Counts, bool)> {
    crate::cases::store_count(graph.plain(), filter, proof);
    match verify(Problem::AllCliques(graph, filter), proof).ok()?.conclusion {
        Conclusion::Count { counts, size, is_complete } if size == filter.size => Some((counts, is_complete)),
        other => panic!("{other:?}"),
    }
}

#[test]
fn every_count_is_right_and_certified() {
    for seed in 0..900 {
        let ((graph, filter), mut proof) = (question(seed), Vec::new());
        let expected = counts_of(&brute_force(&graph, &filter));
        let plain = enumerator(&graph, &filter, seed).proof(&mut proof).compact(true).count_all().unwrap();
        let checked = enumerator(&graph, &filter, seed + 5).check(true).count_all().unwrap();
        assert_eq!((&plain.counts, &checked.counts), (&expected, &expected), "seed {seed}");
        assert!(plain.is_complete && checked.is_complete && checked.verdict.is_some());
        assert_eq!(proven(&graph, &filter, &proof), Some((expected, true)));
    }
}

#[test]
fn every_list_of_one_size_is_right_in_one_order() {
    for (seed, (graph, filter)) in
        (0..900).map(|seed| (seed, question(seed))).filter(|it| it.1.1.size.is_some())
    {
        let (mut whole, mut start, limit) = (List::new(), List::new(), seed % 13);
        let result = enumerator(&graph, &filter, 0).for_each(collector(&mut whole)).unwrap();
        assert!(result.is_complete && result.verdict.is_none());
        assert_eq!(sorted(whole.clone()), brute_force(&graph, &filter), "seed {seed}");
        assert_eq!(enumerator(&graph, &filter, seed).count().unwrap().tally, result.tally);
        let result = enumerator(&graph, &filter, seed)
            .check(true)
            .limit(limit)
            .for_each(collector(&mut start))
            .unwrap();
        assert_eq!(result.is_complete, limit >= whole.len() as u64);
        whole.truncate(limit as usize);
        assert_eq!((&start, result.tally.count()), (&whole, whole.len() as u64));
    }
}

#[test]
fn a_complete_graph_has_the_binomials() {
    let graph = Graph::from_edges(200, []).unwrap().complement().unwrap();
    let (count, mut binomial) =
        (Enumerator::new(&graph).check(true).count_all().unwrap(), BigUint::from(1u8));
    assert_eq!(count.counts.by_size().count(), 200);
    for (size, found) in count.counts.by_size() {
        binomial = binomial * (201 - size) / size;
        let filter = of_size(size);
        let alone =
            (size % 50 == 5).then(|| Enumerator::new(&graph).filter(filter).check(true).count_all().unwrap());
        assert!(*found == binomial && alone.is_none_or(|alone| alone.counts.total() == binomial), "{size}");
    }
}

/// Building its first roots is more work than a piece may have.
#[test]
fn a_large_root_has_long_records() {
    let (graph, mut proof) = (Graph::from_edges(300, []).unwrap().complement().unwrap(), Vec::new());
    let mut enumerator = Enumerator::new(&graph).threads(1).proof(&mut proof).compact(true);
    enumerator.piece_work = 50_000;
    enumerator.count_all().unwrap();
    assert!(frames_of(&proof, &graph).len() < 3 * graph.vertex_count());
}

/// One leaf has more cliques than can be listed.
#[test]
fn a_list_stops_within_a_leaf() {
    let (graph, monitor) = (Graph::from_edges(200, []).unwrap().complement().unwrap(), Monitor::default());
    let filter = of_size(100);
    let result = Enumerator::new(&graph).filter(filter).check(true).monitor(&monitor).for_each(|_| {
        monitor.stop();
        Ok(())
    });
    assert!(result.is_ok_and(|result| !result.is_complete && result.tally.count() > 0));
}

/// Whatever holds of a changed proof, or of a graph with one edge moved, is the truth about that graph.
#[test]
fn no_mutant_proves_a_false_count() {
    let mutants: u64 = std::env::var("CERTICLIQUE_MUTANTS").map_or(10_000, |count| count.parse().unwrap());
    let (mut rng, mut rejected, mut partial) = (generate::seeded(1), 0, 0);
    for seed in 0..mutants / 50 {
        let ((graph, filter), mut proof) = (question(seed), Vec::new());
        enumerator(&graph, &filter, seed).proof(&mut proof).compact(true).count_all().unwrap();
        for index in 0..50 {
            let (mut parts, mut other) = (frames_of(&proof, &graph), graph.clone());
            if index % 5 == 0 && parts.len() > 3 {
                parts.drain(rng.random_range(2..parts.len() - 1)..parts.len() - 1);
                parts.last_mut().unwrap().1 = vec![index % 2];
            } else if index % 2 == 0 && graph.edge_count() > 0 {
                other = moved_edge(&graph, &mut rng);
            } else {
                mutate(&mut parts, &mut rng);
            }
            let Some((counts, is_complete)) = proven(&other, &filter, &sealed(&parts)) else {
                rejected += 1;
                continue;
            };
            let truth = counts_of(&brute_force(&other, &filter));
            let is_within = |(size, count)| truth.by_size().any(|it| it.0 == size && it.1 >= count);
            assert!(
                if is_complete { counts == truth } else { counts.by_size().all(is_within) },
                "seed {seed}"
            );
            partial += u64::from(counts != truth);
        }
    }
    assert!(rejected > mutants / 3 && partial > 0);
}
