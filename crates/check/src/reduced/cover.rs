//! The cover that closes a node of a branching.
//!
//! An independent set has at most one member of a class. So a share can be taken off the weight of each member, and
//! be gained once. It has a member of at most all but one of the classes of a group. So for the share that they all
//! give to the group, one is gained less.

use super::remainder::Remainder;
use crate::error::{Checked, ensure, refuse};
use crate::format::branching::{Class, Cover, Group};

pub(super) struct CoverChecker {
    /// By vertex: the weight that no class has taken.
    uncovered: Vec<u64>,
    /// By vertex: the number of the last probe that has ruled it out.
    ruled_out_in: Vec<u64>,
    probe: u64,
    /// The classes of a group that have not yet given a vertex.
    waiting: Vec<u32>,
}

impl CoverChecker {
    /// For nodes of up to `size` vertices.
    pub(super) fn new(size: usize) -> CoverChecker {
        CoverChecker { uncovered: Vec::new(), ruled_out_in: vec![0; size], probe: 0, waiting: Vec::new() }
    }

    pub(super) fn check(&mut self, cover: &Cover, remainder: &mut Remainder) -> Checked {
        self.uncovered.clone_from(&remainder.weights);
        for Class { members, share } in &cover.classes {
            remainder.account.check()?;
            let are_there = members.iter().all(|&v| remainder.is_open(v));
            ensure!(are_there && remainder.are_all(members, true), "a class is no clique of the node");
            for &v in members {
                let Some(left) = self.uncovered[v as usize].checked_sub(*share) else {
                    refuse!("the classes take more than a vertex weighs")
                };
                self.uncovered[v as usize] = left;
            }
        }
        let mut shares: Vec<u64> = cover.classes.iter().map(|class| class.share).collect();
        for group in &cover.groups {
            for &class in &group.classes {
                let Some(left) = shares[class as usize].checked_sub(group.share) else {
                    refuse!("the groups take more than the share of a class")
                };
                shares[class as usize] = left;
            }
            let probed = &cover.classes[group.classes[0] as usize].members;
            let members: usize = group.classes.iter().map(|&class| cover.classes[class as usize].members.len()).sum();
            for &v in probed {
                remainder.account.spend(members * group.classes.len() / 4)?;
                ensure!(
                    self.empties_a_class(v, group, &cover.classes, remainder),
                    "propagation does not refute a group"
                );
            }
        }
        Ok(())
    }

    /// Whether no independent set has `v` and a member of each later class of the group.
    fn empties_a_class(&mut self, v: u32, group: &Group, classes: &[Class], remainder: &mut Remainder) -> bool {
        self.probe += 1;
        self.waiting.clear();
        self.waiting.extend(&group.classes[1..]);
        let mut forced = v;
        loop {
            for &u in remainder.tidied(forced) {
                self.ruled_out_in[u as usize] = self.probe;
            }
            let left_in = |class: u32| {
                let members = classes[class as usize].members.iter();
                members.filter(|&&u| self.ruled_out_in[u as usize] != self.probe)
            };
            let Some(at) = self.waiting.iter().position(|&class| left_in(class).nth(1).is_none()) else {
                return false;
            };
            let Some(&last) = left_in(self.waiting.remove(at)).next() else { return true };
            forced = last;
        }
    }
}

impl Remainder {
    /// The cover has been checked. Only the bound is of use afterwards.
    pub(super) fn spend_on(&mut self, cover: &Cover) {
        for class in &cover.classes {
            for &v in &class.members {
                self.weights[v as usize] -= class.share;
            }
            self.gained += u128::from(class.share);
        }
        for group in &cover.groups {
            self.gained -= u128::from(group.share);
        }
    }
}
