//! Estimating the work of a search from random paths down its tree (Knuth, 1975).
//!
//! At each node a path evaluates a spread of the children, and follows one with a probability that
//! grows with its number of branches. Dividing by that probability keeps the estimate unbiased,
//! and it varies far less than with a blind choice. Domination is not taken into account.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::bits;
use crate::graph::{Graph, Vertex, generate};
use crate::search::bound::{Bounder, Node};
use crate::search::settings::Settings;
use crate::search::space::{SearchSpace, Subgraph, order};

/// The most children that a path evaluates at one node.
const SPREAD: usize = 6;

/// An evaluated node.
#[derive(Clone)]
pub(in crate::search) struct Sampled {
    pub(in crate::search) candidates: Vec<u64>,
    pub(in crate::search) room: u128,
    /// The first to try is last.
    pub(in crate::search) branches: Vec<u32>,
    count: usize,
}

pub(in crate::search) struct Estimator<'a> {
    graph: &'a Graph,
    settings: &'a Settings,
    bounder: Bounder,
    rng: Xoshiro256PlusPlus,
    /// An estimate that passes this needs no more paths, as nothing hangs on how far.
    pub(in crate::search) ample: f64,
    /// A path ends once its estimate passes this.
    too_much: f64,
}

/// Whether a search is expected to show with at most this much `work` that no clique of a matrix passes `bound`.
pub(crate) fn can_prove(graph: &Graph, bound: u128, work: u64, settings: &Settings) -> bool {
    let Some(rows) = graph.matrix() else { return false };
    let order =
        order::by_degeneracy(rows, &bits::full(rows.len()), settings.isa).into_iter().map(Vertex).collect();
    let Some(matrix) = SearchSpace::new(graph, order, false, settings).matrix else { return false };
    let mut estimator =
        Estimator { ample: work as f64, too_much: 4.0 * work as f64, ..Estimator::new(graph, settings) };
    let root = estimator.evaluate(&matrix, bits::full(matrix.len()), bound);
    estimator.estimate(&matrix, &root, 16, 0.0, work / 8) <= work as f64
}

impl<'a> Estimator<'a> {
    pub(in crate::search) fn new(graph: &'a Graph, settings: &'a Settings) -> Self {
        Estimator {
            graph,
            settings,
            bounder: Bounder::new(settings.isa),
            rng: generate::seeded(settings.seed),
            ample: f64::INFINITY,
            too_much: f64::INFINITY,
        }
    }

    /// The work that the estimates have taken.
    pub(in crate::search) fn work(&self) -> u64 {
        self.bounder.work
    }

    pub(in crate::search) fn evaluate(
        &mut self,
        subgraph: &Subgraph,
        candidates: Vec<u64>,
        room: u128,
    ) -> Sampled {
        let mut branches = Vec::new();
        let count = self.bounder.bound(Node {
            subgraph,
            candidates: &candidates,
            room,
            branches: &mut branches,
            bound: None,
        });
        Sampled { candidates, room, branches, count }
    }

    /// The mean over paths below `node`: at least `paths`, and more until they have taken `share`
    /// of the estimate or `most` work.
    pub(in crate::search) fn estimate(
        &mut self,
        subgraph: &Subgraph,
        node: &Sampled,
        paths: usize,
        share: f64,
        most: u64,
    ) -> f64 {
        let (began, mut total, mut taken) = (self.bounder.work, 0.0, 0);
        let renumbered = self.renumber(subgraph, node);
        let (subgraph, node) =
            renumbered.as_ref().map_or((subgraph, node), |(subgraph, node)| (subgraph, node));
        let renumbering = (self.bounder.work - began) as f64;
        loop {
            total += self.path(subgraph, node.clone());
            taken += 1;
            let (mean, spent) = (renumbering + total / taken as f64, self.bounder.work - began);
            let is_close_enough = mean > self.ample || taken >= paths && spent as f64 >= share * mean;
            if node.branches.is_empty() || is_close_enough || spent >= most {
                return mean;
            }
        }
    }

    /// The node as a subgraph of its own, if the search would make it one.
    fn renumber(&mut self, subgraph: &Subgraph, node: &Sampled) -> Option<(Subgraph, Sampled)> {
        subgraph
            .should_renumber(&node.candidates, node.count, node.branches.len(), node.room, self.settings)
            .then(|| {
                let narrower = subgraph.renumber(&node.candidates, &[], self.graph, self.settings);
                self.bounder.work += narrower.cost();
                let node = self.evaluate(
                    &narrower,
                    bits::full(narrower.len()),
                    node.room.saturating_sub(narrower.universal_weight),
                );
                (narrower, node)
            })
    }

    /// The vertices that the search would branch on at `node`, in order.
    pub(in crate::search) fn branches(&mut self, subgraph: &Subgraph, node: Sampled) -> Vec<Vertex> {
        let renumbered = self.renumber(subgraph, &node);
        let (subgraph, node) =
            renumbered.as_ref().map_or((subgraph, &node), |(subgraph, node)| (subgraph, node));
        node.branches.iter().rev().map(|&v| subgraph.vertices[v as usize]).collect()
    }

    fn path(&mut self, root: &Subgraph, mut node: Sampled) -> f64 {
        let (mut total, mut multiplier) = (0.0, 1.0f64);
        let mut renumbered: Option<Subgraph> = None;
        while !node.branches.is_empty() && multiplier < 1e200 && total <= self.too_much {
            let before = self.bounder.work;
            if let Some((narrower, same)) = self.renumber(renumbered.as_ref().unwrap_or(root), &node) {
                (renumbered, node) = (Some(narrower), same);
            }
            total += multiplier * (self.bounder.work - before) as f64;
            let before = self.bounder.work;
            let mut children = self.spread(renumbered.as_ref().unwrap_or(root), &node);
            multiplier *= node.branches.len() as f64 / children.len().max(1) as f64;
            total += multiplier * (self.bounder.work - before) as f64;
            let promise = |child: &Sampled| (child.branches.len() as f64).powi(2);
            let all: f64 = children.iter().map(promise).sum();
            let mut draw = self.rng.random::<f64>() * all;
            let drawn = children.iter().position(|child| {
                draw -= promise(child);
                draw < 0.0
            });
            let Some(at) = drawn else { break };
            multiplier *= all / promise(&children[at]);
            node = children.swap_remove(at);
        }
        total
    }

    /// Evaluates evenly spaced children from a random offset, so that each is equally likely.
    fn spread(&mut self, subgraph: &Subgraph, node: &Sampled) -> Vec<Sampled> {
        let (count, taken) = (node.branches.len(), node.branches.len().min(SPREAD));
        let offset = self.rng.random_range(0..count.max(1));
        let mut wanted = (0..taken).map(|i| (i * count + offset) / taken).peekable();
        let mut candidates = node.candidates.clone();
        let mut children = Vec::new();
        for (at, v) in node.branches.iter().rev().map(|&v| v as usize).enumerate() {
            if wanted.next_if_eq(&at).is_some() {
                let common = candidates.iter().zip(subgraph.rows.row(v)).map(|(a, b)| a & b).collect();
                children.push(self.evaluate(subgraph, common, node.room.saturating_sub(subgraph.weight(v))));
            }
            bits::remove(&mut candidates, v);
        }
        children
    }
}
