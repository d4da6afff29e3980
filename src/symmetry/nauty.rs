//! Generators of an automorphism group, from canonaut, a port of McKay's nauty.
//!
//! canonaut works on a dense matrix. So a graph is refined here first, only the nodes that share
//! their colour are passed on, and they are passed in batches of whole components.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};

use canonaut::refine::GraphContext;
use canonaut::structs::{CanonautOptions, DenseGraph, Statistics};
use rustc_hash::FxHashMap;

use super::coloured::cells;
use super::{Budget, ColouredGraph, Permutation};

/// Components are batched up to this many nodes, and one is left out past the second number.
const BATCH: usize = 2048;
pub(super) const LARGEST_COMPONENT: usize = 1 << 14;

/// canonaut recurses once for each base point.
const STACK_BYTES: usize = 256 << 20;

/// canonaut's callbacks are plain functions, so their state belongs to the thread.
#[derive(Default)]
struct Run {
    generators: Vec<Vec<(u32, u32)>>,
    nodes_left: u64,
}

thread_local! {
    static RUN: RefCell<Run> = RefCell::default();
}

/// Generators for the automorphisms of `graph` that fix each of `fixed`, as far as `budget` lasts.
pub(crate) fn automorphisms(
    graph: &ColouredGraph,
    fixed: impl IntoIterator<Item = u32>,
    budget: &mut Budget,
) -> Vec<Permutation> {
    let colours = graph.refined(fixed, budget);
    let mut components = components(graph, &colours);
    components.retain(|component| component.len() <= LARGEST_COMPONENT);
    // Alike components come together, so that most swaps of them fall within a batch.
    components.sort_by_key(|component| {
        (component.len(), component.iter().map(|&node| colours[node as usize]).min())
    });
    let mut batches: Vec<Vec<u32>> = Vec::new();
    for component in components {
        match batches.last_mut().filter(|batch| batch.len() + component.len() <= BATCH) {
            Some(batch) => batch.extend(component),
            None => batches.push(component),
        }
    }
    if batches.is_empty() {
        return Vec::new();
    }
    let search_all =
        || batches.iter().flat_map(|nodes| search(graph, &colours, nodes, budget)).collect::<Vec<_>>();
    let found = std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, search_all).ok()?.join().ok()
    });
    found.into_iter().flatten().filter(|generator| graph.is_automorphism(generator)).collect()
}

/// The connected components among the nodes that share their colour. The others never move.
fn components(graph: &ColouredGraph, colours: &[u64]) -> Vec<Vec<u32>> {
    let mut is_open = vec![false; graph.len()];
    cells(colours, graph.nodes()).iter().flatten().for_each(|&node| is_open[node as usize] = true);
    let mut components = Vec::new();
    for start in graph.nodes() {
        let mut component = Vec::from_iter(std::mem::take(&mut is_open[start as usize]).then_some(start));
        let mut next = 0;
        while let Some(&node) = component.get(next) {
            component.extend(
                graph.neighbours(node).iter().filter(|&&other| std::mem::take(&mut is_open[other as usize])),
            );
            next += 1;
        }
        component.sort_unstable();
        components.extend((next > 0).then_some(component));
    }
    components
}

fn search(graph: &ColouredGraph, colours: &[u64], nodes: &[u32], budget: &mut Budget) -> Vec<Permutation> {
    let node_cost = 200 + nodes.len() * (20 + nodes.len() / 16);
    let allowed = budget.0 / node_cost as u64;
    if allowed == 0 {
        return Vec::new();
    }
    let numbers: FxHashMap<u32, usize> = nodes.iter().copied().zip(0..).collect();
    let mut dense = DenseGraph::new(nodes.len());
    for (i, &node) in nodes.iter().enumerate() {
        graph
            .neighbours(node)
            .iter()
            .filter_map(|other| numbers.get(other))
            .filter(|&&j| j < i)
            .for_each(|&j| dense.add_edge(i, j));
    }
    RUN.set(Run { generators: Vec::new(), nodes_left: allowed });
    _ = panic::catch_unwind(AssertUnwindSafe(|| {
        run_canonaut(&dense, |i| colours[nodes[i as usize] as usize], nodes.len() as u32)
    }));
    let Run { generators, nodes_left } = RUN.take();
    budget.spend((allowed - nodes_left) as usize * node_cost);
    let global = |(point, image): (u32, u32)| (nodes[point as usize], nodes[image as usize]);
    generators.into_iter().map(|moves| Permutation::new(moves.into_iter().map(global))).collect()
}

/// The low-level entry point, since only that takes a callback for each node of the search.
fn run_canonaut(graph: &DenseGraph, colour: impl Fn(u32) -> u64, n: u32) {
    let mut labelling: Vec<u32> = (0..n).collect();
    labelling.sort_by_key(|&node| colour(node));
    // As in nauty, 0 marks the last node of a cell.
    let is_inner =
        |at: usize| labelling.get(at + 1).is_some_and(|&next| colour(next) == colour(labelling[at]));
    let mut partition: Vec<u32> = (0..n as usize)
        .map(|at| if is_inner(at) { canonaut::consts::ALGORITHM_INFINITY } else { 0 })
        .collect();
    // canonaut 1.0 stops after one generator unless it is also asked for a canonical form.
    let mut canonical = vec![0; graph.adjacency.len()];
    let mut options =
        CanonautOptions { get_canonical: true, default_partition: false, ..CanonautOptions::default() };
    options.user_automorphism_procedure = Some(|_, images, _, _, _, count| {
        let moves = (0..count).zip(images.iter().copied()).filter(|(point, image)| point != image).collect();
        RUN.with_borrow_mut(|run| run.generators.push(moves));
    });
    options.user_node_procedure = Some(|_, _, _, _, _, _, _, _, _| {
        // Unwinding is the only way to stop canonaut. The caller catches it, and it prints nothing.
        if RUN
            .with_borrow_mut(|run| run.nodes_left.checked_sub(1).map(|left| run.nodes_left = left))
            .is_none()
        {
            panic::resume_unwind(Box::new(()));
        }
    });
    let (words, mut context) =
        (canonaut::utilities::words_needed(n as usize) as u32, GraphContext::new(n as usize));
    context.ensure_bucket_size(n);
    let (mut orbits, mut statistics) = (vec![0; n as usize], Statistics::new());
    let (graph, labelling, partition) = (&graph.adjacency, &mut labelling, &mut partition);
    canonaut::search::canonicalize(
        graph,
        labelling,
        partition,
        None,
        &mut orbits,
        &mut options,
        &mut statistics,
        &mut [],
        words,
        n,
        Some(&mut canonical),
        &mut context,
    );
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::symmetry::Group;

    fn cycles(count: u32, length: u32) -> ColouredGraph {
        let step = |node: usize, by: u32| node as u32 / length * length + (node as u32 + by) % length;
        ColouredGraph::new(vec![0; (count * length) as usize], |node| [step(node, 1), step(node, length - 1)])
    }

    #[test]
    fn equal_cycles_form_one_orbit() {
        let generators = automorphisms(&cycles(3, 7), [], &mut Budget(u64::MAX));
        assert_eq!(Group::new(generators).orbit(0).points.len(), 21);
    }

    #[test]
    fn a_large_sparse_graph_is_taken_in_batches() {
        let group = Group::new(automorphisms(&cycles(60, 500), [], &mut Budget(u64::MAX)));
        assert!([0, 15_000, 29_999].iter().all(|&node| group.orbit(node).points.len() >= 500));
    }

    #[test]
    fn a_spent_budget_ends_the_search_with_what_it_has() {
        let graph = cycles(40, 5);
        let (all, some) = (
            automorphisms(&graph, [], &mut Budget(u64::MAX)),
            automorphisms(&graph, [], &mut Budget(1_000_000)),
        );
        assert!(some.len() < all.len() && some.iter().all(|generator| graph.is_automorphism(generator)));
    }
}
