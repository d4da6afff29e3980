//! The two searches as rivals of the linear program, and of each other.
//!
//! Branching with reductions is tried. The bitset search is estimated, from random paths down its tree.

use super::{Method, Tries};
use crate::decompose::branching::{self, FirstNode};
use crate::reduce::Part;
use crate::search::{self, Glance, Monitor, Technique};

/// Past this size the bitset search is not estimated.
const LARGEST_ESTIMATED: usize = 4096;

/// Past this size it could neither finish a part nor bound it well.
const LARGEST_SEARCHED: usize = 8192;

/// A matrix and its order take this much work for each pair of vertices, times the race's lead over a try.
const WORK_PER_PAIR: u64 = 10;

/// Branching may take this many times the race's work, but less by the square of how far its first node is behind.
const ALLOWANCE: f64 = 4.0;

/// The work that the bitset search is expected to need.
pub(super) fn expected_search(part: &Part, tries: Tries) -> f64 {
    let expected =
        |graph| Glance::new(&graph, &tries.settings.for_part(), &Monitor::default(), None).expected_work();
    part.as_clique_problem().ok().and_then(expected).unwrap_or(f64::INFINITY)
}

/// What has been learnt of the rivals on one part.
#[derive(Default)]
pub(super) struct Rivals {
    pub(super) first_node: Option<FirstNode>,
    has_sought_partition: bool,
}

impl Rivals {
    /// Nothing if the part is too dense for branching with reductions.
    pub(super) fn first_node(&mut self, part: &Part, tries: Tries) -> Option<&FirstNode> {
        let make = || FirstNode::of(part, tries.settings, tries.is_over);
        branching::applies(part, tries.settings).then(|| &*self.first_node.get_or_insert_with(make))
    }

    /// Whether either search proves a bound `ahead` of a set's `weight`, given the race's `work` so far.
    pub(super) fn can_prove(
        &mut self,
        part: &Part,
        weight: u128,
        ahead: u128,
        work: u64,
        tries: Tries,
    ) -> bool {
        let (bound, allowed) = (weight + ahead, ALLOWANCE * work as f64);
        let is_estimated =
            part.len() <= LARGEST_ESTIMATED && WORK_PER_PAIR * (part.len() as u64).pow(2) <= work;
        let by_search = |graph| search::can_prove(&graph, bound, work, tries.settings);
        let by_branching = |node: &FirstNode| {
            let lead = ahead.max(1) as f64 / node.probed.saturating_sub(weight).max(1) as f64;
            let work = (allowed * lead * lead) as u64;
            node.probed <= bound || branching::can_prove(part, bound, work, tries.settings, tries.is_over)
        };
        // The estimate costs far less than the try.
        is_estimated && part.as_clique_problem().is_ok_and(by_search)
            || self.first_node(part, tries).is_some_and(by_branching)
    }

    /// Whether the bitset search would keep a partition that gives this `bound` too. It is then far faster than its
    /// estimate. This looks only once.
    pub(super) fn finds_partition(&mut self, part: &Part, bound: u128, tries: Tries) -> bool {
        let settings = tries.settings.for_part();
        let has_partition =
            |graph| Glance::new(&graph, &settings, &Monitor::default(), None).has_partition_of(bound);
        !std::mem::replace(&mut self.has_sought_partition, true)
            && part.len() <= LARGEST_ESTIMATED
            && !part.is_weighted()
            && part.as_clique_problem().is_ok_and(has_partition)
    }

    /// The method for a part that the linear program has lost.
    ///
    /// A node of the bitset search costs an eighth as much. So branching needs a part so sparse that the reductions
    /// often apply, and one that does not fall into cliques so neatly that probing finds next to nothing.
    pub(super) fn best(&mut self, part: &Part, tries: Tries) -> Method {
        let (size, tuning) = (part.len(), &tries.settings.tuning);
        let is_large = size > LARGEST_SEARCHED;
        let is_sparse = is_large || super::is_sparse(part, tries.settings);
        let pays = |node: &FirstNode| {
            !tries.settings.uses(Technique::Probing)
                || (node.covered - node.probed) as f64 >= tuning.least_probing_gain * node.covered as f64
        };
        if is_sparse && self.first_node(part, tries).is_some_and(|node| is_large || pays(node)) {
            Method::BranchAndReduce
        } else if is_large && tries.settings.uses(Technique::Cutting) {
            Method::BranchAndCut
        } else {
            Method::BitsetSearch
        }
    }
}
