//! What the user chooses about a search, and the thresholds that measurement has chosen.

use serde::{Deserialize, Serialize};

use super::vectors::Isa;
use crate::graph::Vertex;

/// When the search works out which vertices dominate which.
///
/// `u` dominates `v` if every other neighbour of `v` is a neighbour of `u`, and `u` weighs no less.
/// Once the search has tried `u` at a node, it need not try `v` there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Domination {
    /// After backtracking from a vertex; each pair is logged with `dom` when first used
    #[default]
    Lazy,
    /// For all pairs before the search; each is logged with `red`
    Eager,
    /// Never
    Off,
}

/// A part of the search that can be turned off, to measure it or to test the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Technique {
    /// Tabu search for a good incumbent
    LocalSearch,
    /// The order by independent sets, as an alternative to degeneracy order
    IndependentSetOrder,
    /// Moving vertices between colour classes
    Recolouring,
    /// Unit propagation over colour classes
    Propagation,
    /// Re-sorting subproblems into narrower bitsets
    Compaction,
    /// Pruning with the graph's automorphisms
    Symmetry,
    /// Keeping a partition into independent sets down the tree, where a better clique needs nearly all its classes
    Partition,
    /// With that partition, dropping the vertices that have no neighbour in some class
    Filtering,
    /// Local search that weights the non-edges
    EdgeWeighting,
    /// All reductions and parts, on graphs with few non-edges
    Reductions,
    /// The reduction that folds a vertex with its neighbours
    Folding,
    /// The reduction that merges vertices with the same neighbours
    Twins,
    /// The reduction of a vertex whose neighbours are a clique and one more
    Funnels,
    /// The reduction of dominated and unconfined vertices
    Unconfined,
    /// The LP reduction
    Crown,
    /// Branching into remembered components, on a narrow part
    Elimination,
    /// A window row for each of a part's clusters
    Clusters,
    /// Branching with reductions in every node, on a sparse part
    Branching,
    /// In that branching, lowering the bound by failed literals
    Probing,
    /// Bounds from linear programming, and branch and cut
    Cutting,
    /// In that, zero-half and Gomory cuts
    RoundedSums,
    /// In that, the cuts from an exact search of a few dozen vertices
    Windows,
}

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) domination: Domination,
    pub(crate) without: Vec<Technique>,
    pub(crate) seed: u64,
    pub(crate) threads: usize,
    /// Ask only whether some clique weighs this much.
    pub(crate) at_least: Option<u128>,
    /// A clique that is known from the start.
    pub(crate) first_clique: Vec<Vertex>,
    pub(crate) isa: Isa,
    pub(crate) tuning: Tuning,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            domination: Domination::default(),
            without: Vec::new(),
            seed: 0,
            threads: 1,
            at_least: None,
            first_clique: Vec::new(),
            isa: Isa::best(),
            tuning: Tuning::new(false),
        }
    }
}

impl Settings {
    /// The same for a part of a reduced graph. What dominates within a part need not in the whole.
    pub(crate) fn for_part(&self) -> Settings {
        let without = [&self.without[..], &[Technique::Symmetry]].concat();
        Settings { domination: Domination::Off, without, at_least: None, ..self.clone() }
    }

    #[inline]
    pub(crate) fn uses(&self, technique: Technique) -> bool {
        !self.without.contains(&technique)
    }
}

/// Thresholds. Work is in the bounder's units, roughly nanoseconds.
#[derive(Clone, Debug)]
pub(crate) struct Tuning {
    /// The number of colour classes from which each bound pays. With few, subtrees are too small.
    pub(crate) recolouring_classes: usize,
    pub(crate) propagation_classes: usize,
    pub(crate) weighted_propagation_classes: usize,
    pub(crate) deep_classes: usize,
    /// A deep node with this many branches may branch on the tail of its candidates too.
    pub(crate) tail_branches: usize,
    /// A node is renumbered if it has this many branches.
    pub(crate) renumbering_branches: usize,
    /// A search space of up to this many vertices becomes one matrix, however sparse it is.
    pub(crate) matrix_vertices: usize,
    /// How much estimated search justifies one unit of work on preparing it.
    pub(crate) search_per_preparation: f64,
    /// The work between two looks at the clock, the other threads and the local search.
    pub(crate) poll_interval: u64,
    /// The work that a task gets before it is split for an idle thread.
    pub(crate) least_task: u64,
    pub(crate) proof_batch_bytes: usize,
    /// A matrix is reduced if less than this share of its pairs are non-edges. It is then solved by parts if none
    /// has more than the other share of its vertices.
    pub(crate) conflict_share: f64,
    pub(crate) part_share: f64,
    /// A smaller part is searched on one thread.
    pub(crate) least_shared_part: usize,
    /// A part gets branching with reductions if it has at least this many vertices for each unit of its mean
    /// degree, and if probing takes this share off the bound of its cover.
    pub(crate) vertices_per_degree: usize,
    pub(crate) least_probing_gain: f64,
    /// That branching hands a case to another thread if its node is this many classes from being closed.
    pub(crate) least_shared_gap: u32,
    /// The most states of the search of a window, each of which is a lemma in text.
    pub(crate) window_states: usize,
    /// Whether branch and cut gets every part that is not eliminated, whatever its tries show.
    pub(crate) is_cutting_unrivalled: bool,
}

impl Tuning {
    /// The text of a record is many times its size.
    pub(crate) fn new(with_text: bool) -> Tuning {
        Tuning {
            recolouring_classes: 1,
            deep_classes: 14,
            tail_branches: 40,
            propagation_classes: 6,
            weighted_propagation_classes: 8,
            renumbering_branches: 26,
            matrix_vertices: 4096,
            search_per_preparation: 20.0,
            poll_interval: 50_000,
            least_task: 1_000_000,
            proof_batch_bytes: if with_text { 1 << 14 } else { 1 << 18 },
            least_shared_part: 100,
            vertices_per_degree: 32,
            least_probing_gain: 0.0125,
            least_shared_gap: 3,
            window_states: if with_text { 1000 } else { 4000 },
            is_cutting_unrivalled: false,
            conflict_share: 0.125,
            part_share: 0.8,
        }
    }

    /// Thresholds so low that every mechanism of the search comes into play on a graph of a dozen vertices.
    pub(crate) fn for_tiny_graphs() -> Tuning {
        Tuning {
            recolouring_classes: 0,
            deep_classes: 3,
            tail_branches: 3,
            propagation_classes: 0,
            weighted_propagation_classes: 0,
            renumbering_branches: 2,
            matrix_vertices: 4096,
            search_per_preparation: 0.0,
            poll_interval: 100,
            least_task: 0,
            proof_batch_bytes: 24,
            least_shared_part: 0,
            vertices_per_degree: 0,
            least_probing_gain: 0.0,
            least_shared_gap: 0,
            window_states: 100,
            is_cutting_unrivalled: false,
            conflict_share: 0.0,
            part_share: 0.8,
        }
    }

    pub(crate) fn always_reducing(self) -> Tuning {
        Tuning { conflict_share: f64::INFINITY, part_share: 1.0, ..self }
    }
}
