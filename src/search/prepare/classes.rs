//! Finding out whether the graph is a constraint problem: whether a partition comes close to the incumbent.

use super::{INDEPENDENT_SET_DENSITY, Precision, Preparation};
use crate::search::incumbent::FIRST_LOCAL_SEARCH;
use crate::search::settings::Technique;
use crate::search::space::{SearchSpace, partition};

/// The most tries at a partition, and the most work for them all.
const MOST_TRIES: f64 = 2000.0;
const MOST_WORK: f64 = 2e8;

/// The partition is kept if the search by colouring is expected to take at most this many times as long with it.
const TOLERANCE: f64 = 4.0;

/// Smaller classes bound less than colouring with propagation does, so their number must come this many times nearer.
const LEAST_MEAN_CLASS: usize = 4;
const NEARER: usize = 6;

/// So many classes more than the incumbent has vertices are always near enough.
const NEAR: usize = 4;

impl Preparation<'_, '_> {
    /// Returns whether the search space is now in the order of a partition.
    pub(super) fn choose_partition(&mut self) -> bool {
        let (Some(matrix), Some(estimate), graph) = (&self.space.matrix, self.estimate, self.space.graph)
        else {
            return false;
        };
        let (size, density, target) =
            (matrix.len() as f64, matrix.density(), self.incumbent.target() as usize);
        let (affordable, cost) = (
            estimate / self.settings.tuning.search_per_preparation,
            size * size * (0.5 + (1.0 - density) * size / 100.0),
        );
        let is_suited = !graph.is_weighted() && density >= INDEPENDENT_SET_DENSITY && affordable >= cost;
        if !is_suited || !self.settings.uses(Technique::Partition) || self.is_over() {
            return false;
        }
        let find = |tries: f64, enough: usize| {
            self.settings.isa.run(
                #[inline(always)]
                || partition::find(&matrix.rows, tries as usize, enough, self.settings.seed),
            )
        };
        let are_small = |classes: &[Vec<u32>]| (size as usize) < LEAST_MEAN_CLASS * classes.len();
        // A first try can be far off, so each round only has to come near enough to deserve the next.
        let most = (affordable.min(MOST_WORK) / cost).min(MOST_TRIES);
        let (mut classes, mut tried) = (Vec::new(), 0.0);
        for (tries, near) in [(1.0, target / 2), (most.min(32.0), target / 6), (most, target / 6)] {
            if tries > tried {
                (classes, tried) = (find(tries, target), tries);
            }
            if classes.len() > target + NEAR + if are_small(&classes) { near / NEARER } else { near } {
                return false;
            }
        }
        let order = classes.concat().into_iter().map(|v| matrix.vertices[v as usize]).collect();
        let former = std::mem::replace(
            &mut self.space,
            SearchSpace::new(graph, order, true, &self.settings).with_classes(),
        );
        self.restart_heuristic();
        for share in [0.03, 0.2, 1.0] {
            if self.space.classes_for(self.incumbent.target()).is_none() {
                self.run_heuristic((share * affordable.min(FIRST_LOCAL_SEARCH as f64)) as u64);
            }
        }
        if self.space.classes_for(self.incumbent.target()).is_some() {
            // Nothing more is worth preparing for a search by classes.
            self.estimate = None;
            return true;
        }
        let may_pay = !are_small(&classes) || classes.len() <= self.incumbent.target() as usize + NEAR;
        let own = may_pay.then(|| self.estimate_on(&self.space, Precision::Comparison)).flatten();
        let former_estimate = || self.estimate_on(&former, Precision::Comparison).unwrap_or(estimate);
        if let Some(own) = own.filter(|&own| own <= TOLERANCE * former_estimate()) {
            self.estimate = Some(own);
            return true;
        }
        self.replace_space(former);
        false
    }
}
