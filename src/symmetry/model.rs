//! A formula as a coloured graph whose automorphisms are its syntactic symmetries.
//!
//! The literals come first, numbered as they are, so that an automorphism restricts to a
//! permutation of them, which may flip signs. Each variable has a node between its two literals. A
//! binary clause is an edge. Any other constraint has a node, joined to its literals directly if
//! their coefficient is 1, and otherwise through a node for each coefficient.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{ColouredGraph, mix};
use crate::pb::{Formula, Int};

#[derive(Hash)]
enum Colour<'a> {
    /// With its coefficient in the objective.
    Literal(Option<&'a Int>),
    Variable,
    Constraint(&'a Int),
    Coefficient(&'a Int),
}

#[derive(Default)]
struct Builder {
    colours: Vec<u64>,
    lists: Vec<Vec<u32>>,
}

impl Builder {
    fn node(&mut self, colour: Colour) -> u32 {
        self.colours.push(mix(FxBuildHasher.hash_one(colour), 0));
        self.lists.push(Vec::new());
        self.colours.len() as u32 - 1
    }

    fn edge(&mut self, a: u32, b: u32) {
        self.lists[a as usize].push(b);
        self.lists[b as usize].push(a);
    }
}

pub(super) fn graph_of(formula: &Formula) -> ColouredGraph {
    let mut graph = Builder::default();
    let costs: FxHashMap<u32, &Int> = formula
        .objective
        .iter()
        .flat_map(|objective| &objective.terms)
        .map(|(lit, cost)| (lit.0, cost))
        .collect();
    let literals = 2 * formula.names.len() as u32;
    for lit in 0..literals {
        graph.node(Colour::Literal(costs.get(&lit).copied()));
    }
    for lit in (0..literals).step_by(2) {
        let variable = graph.node(Colour::Variable);
        graph.edge(variable, lit);
        graph.edge(variable, lit + 1);
    }
    let mut seen = FxHashSet::default();
    for constraint in formula.constraints.iter().filter(|constraint| !constraint.is_trivial()) {
        if let (&[a, b], Some(1)) = (constraint.lits(), constraint.cardinality_degree()) {
            graph.edge(a.0, b.0);
            continue;
        }
        if !seen.insert(constraint) {
            continue;
        }
        let own = graph.node(Colour::Constraint(constraint.degree()));
        let mut by_coefficient = FxHashMap::from_iter([(&Int::ONE, own)]);
        for (lit, coefficient) in constraint.terms() {
            let through = *by_coefficient.entry(coefficient).or_insert_with(|| {
                let node = graph.node(Colour::Coefficient(coefficient));
                graph.edge(own, node);
                node
            });
            graph.edge(through, lit.0);
        }
    }
    let Builder { colours, mut lists } = graph;
    ColouredGraph::new(colours, |node| {
        let mut list = std::mem::take(&mut lists[node]);
        list.sort_unstable();
        list.dedup();
        list
    })
}
