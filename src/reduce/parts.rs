//! The connected components of what is left, and parts of it as clique problems of their own.

use super::conflicts::Conflicts;
use crate::error::Result;
use crate::graph::Graph;

/// Some vertices of the conflict graph as a graph of their own, in which each is known by its *place*.
#[derive(Default)]
pub(crate) struct Part {
    /// In increasing order.
    pub(crate) members: Vec<u32>,
    /// By place: the places of its neighbours in increasing order, and its weight.
    pub(crate) lists: Vec<Vec<u32>>,
    pub(crate) weights: Vec<u64>,
}

/// The smallest first, each with its vertices in increasing order.
pub(crate) fn components(conflicts: &Conflicts) -> Vec<Vec<u32>> {
    let (mut components, mut is_seen) = (Vec::new(), vec![false; conflicts.size()]);
    for first in conflicts.vertices() {
        if std::mem::replace(&mut is_seen[first as usize], true) {
            continue;
        }
        let (mut members, mut at) = (vec![first], 0);
        while let Some(&v) = members.get(at) {
            members.extend(
                conflicts.neighbours(v).filter(|&u| !std::mem::replace(&mut is_seen[u as usize], true)),
            );
            at += 1;
        }
        members.sort_unstable();
        components.push(members);
    }
    components.sort_by_key(Vec::len);
    components
}

impl Part {
    /// `members` are in increasing order.
    pub(crate) fn of(conflicts: &Conflicts, members: Vec<u32>) -> Part {
        let weights = members.iter().map(|&v| conflicts.weight(v)).collect();
        let lists = members.iter().map(|&v| places_in(&members, conflicts.neighbours(v))).collect();
        Part { members, lists, weights }
    }

    /// The part of this one at some `places`, which are in increasing order.
    pub(crate) fn narrowed(&self, places: &[u32]) -> Part {
        let kept = || places.iter().map(|&place| place as usize);
        Part {
            members: kept().map(|at| self.members[at]).collect(),
            lists: kept().map(|at| places_in(places, self.lists[at].iter().copied())).collect(),
            weights: kept().map(|at| self.weights[at]).collect(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.members.len()
    }

    /// Twice the number of edges.
    pub(crate) fn entries(&self) -> usize {
        self.lists.iter().map(Vec::len).sum()
    }

    pub(crate) fn is_weighted(&self) -> bool {
        self.weights.iter().any(|&weight| weight != self.weights[0])
    }

    pub(crate) fn weight_of(&self, places: &[u32]) -> u128 {
        places.iter().map(|&place| u128::from(self.weights[place as usize])).sum()
    }

    pub(crate) fn members_at(&self, places: &[u32]) -> impl Iterator<Item = u32> {
        places.iter().map(|&place| self.members[place as usize])
    }

    /// Each edge, both ways round.
    pub(crate) fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        self.lists.iter().enumerate().flat_map(|(v, list)| list.iter().map(move |&u| (v, u as usize)))
    }

    pub(crate) fn conflicts(&self) -> Conflicts {
        Conflicts::of_lists(&self.lists, &self.weights)
    }

    /// The graph whose cliques are its independent sets.
    pub(crate) fn as_clique_problem(&self) -> Result<Graph> {
        Graph::from_conflicts(self.weights.clone(), self.edges())
    }
}

/// The places of those `vertices` that are in `members`, in increasing order.
fn places_in(members: &[u32], vertices: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut places: Vec<u32> =
        vertices.filter_map(|v| Some(members.binary_search(&v).ok()? as u32)).collect();
    places.sort_unstable();
    places
}
