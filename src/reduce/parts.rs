//! The connected components of what is left, and parts of it as clique problems of their own.

use super::conflicts::Conflicts;
use crate::error::Result;
use crate::graph::{Graph, Vertex};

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
        // A table would take time in the whole graph for each of many small parts.
        let mut places =
            vec![None; if members.len() >= conflicts.size() / 16 { conflicts.size() } else { 0 }];
        for (&v, place) in members.iter().zip(0..) {
            places.get_mut(v as usize).into_iter().for_each(|entry| *entry = Some(place));
        }
        let place_of = |v: u32| match places.get(v as usize) {
            Some(&place) => place,
            None => members.binary_search(&v).ok().map(|place| place as u32),
        };
        let list_of = |&v: &u32| {
            let mut list = Vec::with_capacity(conflicts.degree(v));
            list.extend(conflicts.neighbours(v).filter_map(place_of));
            list.sort_unstable();
            list
        };
        Part { lists: members.iter().map(list_of).collect(), members, weights }
    }

    /// The same graph, numbered so that neighbours are near each other. Its members are places in this one, and are
    /// in no order.
    pub(crate) fn breadth_first(&self) -> Part {
        // In a dense graph they are near as they stand.
        if 16 * self.entries() > self.len() * self.len() {
            let members = (0..self.len() as u32).collect();
            return Part { members, lists: self.lists.clone(), weights: self.weights.clone() };
        }
        let (mut members, mut numbers) = (Vec::with_capacity(self.len()), vec![u32::MAX; self.len()]);
        let mut reach = |v: u32, members: &mut Vec<u32>| {
            if numbers[v as usize] == u32::MAX {
                numbers[v as usize] = members.len() as u32;
                members.push(v);
            }
        };
        let mut firsts = 0..self.len() as u32;
        for at in 0..self.len() {
            while members.len() == at {
                reach(firsts.next().expect("a vertex is left"), &mut members);
            }
            self.lists[members[at] as usize].iter().for_each(|&u| reach(u, &mut members));
        }
        let old_lists = members.iter().map(|&v| &self.lists[v as usize]);
        let mut lists: Vec<Vec<u32>> = old_lists.clone().map(|list| Vec::with_capacity(list.len())).collect();
        for (list, number) in old_lists.zip(0..) {
            list.iter().for_each(|&u| lists[numbers[u as usize] as usize].push(number));
        }
        Part { weights: members.iter().map(|&v| self.weights[v as usize]).collect(), members, lists }
    }

    /// Undoes [`Part::breadth_first`], given the `numbers` by member. It leaves out some places, and multiplies the
    /// weights by a `unit`.
    pub(crate) fn conflicts_by_member(&self, numbers: &[u32], gone: &[u32], unit: u64) -> Conflicts {
        let mut is_there = vec![true; self.len()];
        gone.iter().for_each(|&v| is_there[v as usize] = false);
        let list_of = |&v: &u32| {
            let list =
                self.lists[v as usize].iter().filter(|&&u| is_there[v as usize] && is_there[u as usize]);
            list.map(|&u| self.members[u as usize]).collect()
        };
        let lists: Vec<Vec<u32>> = numbers.iter().map(list_of).collect();
        let weights: Vec<u64> = numbers.iter().map(|&v| unit * self.weights[v as usize]).collect();
        let mut conflicts = Conflicts::of_lists(&lists, &weights);
        self.members_at(gone).for_each(|v| conflicts.remove(v, |_| {}));
        conflicts
    }

    /// The conflicts among some `members` of a graph, which are in increasing order.
    pub(crate) fn within(graph: &Graph, members: &[Vertex]) -> Part {
        Part::of(&Conflicts::of(graph), members.iter().map(|v| v.0).collect())
    }

    /// All of a graph's conflicts.
    pub(crate) fn of_graph(graph: &Graph) -> Part {
        let list_of = |v| {
            let mut list = Vec::with_capacity(graph.vertex_count() - 1 - graph.degree(v));
            graph.non_neighbours(v).for_each(|u| list.push(u.0));
            list
        };
        Part {
            members: graph.vertices().map(|v| v.0).collect(),
            lists: graph.vertices().map(list_of).collect(),
            weights: graph.vertices().map(|v| graph.weight(v)).collect(),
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

    pub(crate) fn total_weight(&self) -> u128 {
        self.weights.iter().map(|&weight| u128::from(weight)).sum()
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
