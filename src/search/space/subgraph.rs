//! A set of candidates as a bit matrix of its own, numbered in the order that the colouring follows.
//!
//! Renumbering a subproblem into one narrows its bitsets, and is the occasion to sort it afresh.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::order;
use crate::bits::{self, BitMatrix};
use crate::graph::{Graph, Vertex};
use crate::search::settings::{Settings, Technique};
use crate::search::vectors::{Kernel, Vectors};

/// From this many candidates on, it pays to look for universal ones at every node.
const LARGE: usize = 512;

/// A node with this much room and this many branches has a deep subtree.
const DEEP_ROOM: u128 = 14;
const DEEP_BRANCHES: usize = 10;

/// The number of classes from which each step after the colouring is tried.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::search) struct Effort {
    pub(in crate::search) recolour_from: usize,
    pub(in crate::search) conflicts_from: usize,
    /// From here on a subtree is deep, so that it pays to choose the order of its branches.
    pub(in crate::search) deep_from: usize,
    /// The number of branches from which a deep node may branch on its tail.
    pub(in crate::search) tail_from: usize,
}

pub(in crate::search) struct Subgraph {
    pub(in crate::search) rows: BitMatrix,
    /// By local number: the input's vertex, and its weight if the graph has weights.
    pub(in crate::search) vertices: Vec<Vertex>,
    pub(in crate::search) weights: Vec<u64>,
    /// By local number: the number in the subgraph that this one was renumbered from, if any.
    pub(in crate::search) origins: Vec<u32>,
    /// Candidates that are adjacent to all others, and so left out of the matrix. They join every
    /// clique for free, and a proof counts them without being told.
    pub(in crate::search) universal: Vec<Vertex>,
    pub(in crate::search) universal_weight: u128,
    pub(in crate::search) effort: Effort,
    /// The order is by independent sets, which sorting by degree would spoil.
    pub(in crate::search) keeps_order: bool,
    pub(in crate::search) numbers: OnceLock<FxHashMap<Vertex, u32>>,
}

impl Subgraph {
    #[inline(always)]
    pub(in crate::search) fn new(
        graph: &Graph,
        rows: BitMatrix,
        vertices: Vec<Vertex>,
        universal: Vec<Vertex>,
        settings: &Settings,
    ) -> Subgraph {
        Subgraph {
            weights: vertices.iter().filter(|_| graph.is_weighted()).map(|&v| graph.weight(v)).collect(),
            universal_weight: graph.weight_of(universal.iter().copied()),
            effort: Effort {
                recolour_from: if settings.uses(Technique::Recolouring) {
                    settings.tuning.recolouring_classes
                } else {
                    usize::MAX
                },
                deep_from: settings.tuning.deep_classes,
                tail_from: settings.tuning.tail_branches,
                conflicts_from: match (settings.uses(Technique::Propagation), graph.is_weighted()) {
                    (true, false) => settings.tuning.propagation_classes,
                    (true, true) => settings.tuning.weighted_propagation_classes,
                    (false, _) => usize::MAX,
                },
            },
            rows,
            vertices,
            universal,
            origins: Vec::new(),
            keeps_order: false,
            numbers: OnceLock::new(),
        }
    }

    pub(in crate::search) fn len(&self) -> usize {
        self.vertices.len()
    }

    /// The share of the pairs that are edges.
    pub(in crate::search) fn density(&self) -> f64 {
        bits::count(self.rows.words()) as f64 / (self.len() * self.len().saturating_sub(1)).max(1) as f64
    }

    /// The work that building it by renumbering took.
    pub(in crate::search) fn cost(&self) -> u64 {
        (1000 + self.len() * (50 + self.len() / 16)) as u64
    }

    #[inline(always)]
    pub(in crate::search) fn weight(&self, v: usize) -> u128 {
        self.weights.get(v).map_or(1, |&weight| weight.into())
    }

    /// The local number of `v`, if it is in the matrix.
    pub(in crate::search) fn number(&self, v: Vertex) -> Option<usize> {
        let numbers = self.numbers.get_or_init(|| self.vertices.iter().copied().zip(0..).collect());
        numbers.get(&v).map(|&number| number as usize)
    }

    #[inline(always)]
    pub(in crate::search) fn is_universal(&self, v: usize, candidates: &[u64]) -> bool {
        bits::difference(candidates, self.rows.row(v)).all(|u| u == v)
    }

    /// Whether a node with `count` candidates and this many branches is worth a subgraph of its own.
    #[inline]
    pub(in crate::search) fn should_renumber(
        &self,
        candidates: &[u64],
        count: usize,
        branches: usize,
        room: u128,
        settings: &Settings,
    ) -> bool {
        if !settings.uses(Technique::Compaction) {
            return false;
        }
        let is_narrower = |count: usize| 4 * count <= 3 * self.len();
        if count >= LARGE && branches >= 2 {
            // On wide rows one renumbering costs no more than a few bounds.
            let proper = bits::ones(candidates).filter(|&v| !self.is_universal(v, candidates)).count();
            return is_narrower(proper)
                && (2 * proper <= self.len() || branches >= settings.tuning.renumbering_branches);
        }
        if room >= DEEP_ROOM && !self.keeps_order && self.weights.is_empty() {
            // Deep subtrees repay a fresh order, even if it is hardly narrower.
            return branches >= DEEP_BRANCHES && 10 * count <= 9 * self.len();
        }
        branches >= settings.tuning.renumbering_branches && is_narrower(count)
    }

    /// The subgraph on `candidates`. Those that are `kept` stay in the matrix even if universal.
    pub(in crate::search) fn renumber(
        &self,
        candidates: &[u64],
        kept: &[u64],
        graph: &Graph,
        settings: &Settings,
    ) -> Subgraph {
        settings.isa.run_kernel(Renumbering { outer: self, candidates, kept, graph, settings })
    }
}

struct Renumbering<'a> {
    outer: &'a Subgraph,
    candidates: &'a [u64],
    kept: &'a [u64],
    graph: &'a Graph,
    settings: &'a Settings,
}

impl Kernel for Renumbering<'_> {
    type Output = Subgraph;

    #[inline(always)]
    fn run(self, vectors: impl Vectors) -> Subgraph {
        let Renumbering { outer, candidates, kept, graph, settings } = self;
        let (mut keep, mut universal) = (Vec::with_capacity(bits::count(candidates)), Vec::new());
        let mut proper = candidates.to_vec();
        for v in bits::ones(candidates) {
            if outer.is_universal(v, candidates) && (kept.is_empty() || !bits::contains(kept, v)) {
                bits::remove(&mut proper, v);
                universal.push(outer.vertices[v]);
            } else {
                keep.push(v as u32);
            }
        }
        let rows = if outer.keeps_order || outer.len() > order::MAX_ROWS {
            vectors.restricted(&outer.rows, &keep, &proper)
        } else if outer.rows.width() > bits::words_for(keep.len()) {
            // Sorting takes a pass over a row for each vertex, so wide rows are narrowed first.
            let unsorted = vectors.restricted(&outer.rows, &keep, &proper);
            let order = order::by_degeneracy_with(vectors, &unsorted, &bits::full(keep.len()));
            keep = order.iter().map(|&v| keep[v as usize]).collect();
            vectors.induced(&unsorted, &order)
        } else {
            keep = order::by_degeneracy_with(vectors, &outer.rows, &proper);
            vectors.induced(&outer.rows, &keep)
        };
        let vertices = keep.iter().map(|&v| outer.vertices[v as usize]).collect();
        let narrower = Subgraph::new(graph, rows, vertices, universal, settings);
        Subgraph { keeps_order: outer.keeps_order, origins: keep, ..narrower }
    }
}
