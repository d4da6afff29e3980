//! The conflict graph that the steps and parts so far have left.
//!
//! The lists are symmetric and have no loops or repeats. A vertex that is gone stays in a list until that is read.

use std::rc::Rc;

use smallvec::SmallVec;

use super::long_lists::{LongLists, SHORT};
use crate::account::Account;
use crate::error::{Checked, Error, Result, demand};
use crate::format::record::Reader;
use crate::format::reduction::Vertices;
use crate::graph::{Graph, Vertex};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Open,
    Taken,
    Dropped,
    InPart,
}

#[derive(Clone)]
pub struct Remainder {
    lists: Vec<SmallVec<[u32; 4]>>,
    /// A vertex that is gone keeps its last weight.
    pub weights: Vec<u64>,
    pub fates: Vec<Fate>,
    pub gained: u128,
    /// The edges that the last step has added.
    pub joined: Vec<(u32, u32)>,
    long_lists: LongLists,
    /// By vertex, once it is needed. It is all false between uses.
    marks: Vec<bool>,
    /// Reading a list is charged to it.
    pub account: Rc<Account>,
}

/// Some vertices in increasing order, and the graph on them, in which each is known by its place.
pub struct Part {
    pub members: Vec<u32>,
    pub conflicts: Remainder,
}

impl Remainder {
    pub fn of(graph: &Graph, account: Rc<Account>) -> Result<Remainder> {
        let size = graph.vertex_count() as u64;
        let entries = size * size.saturating_sub(1) - 2 * graph.edge_count();
        // The non-edges of a sparse graph are far more than the graph holds.
        account.hold(4 * entries).map_err(Error::Memory)?;
        account.release(4 * entries);
        (account.require_memory)(40 * size + 4 * entries).map_err(|cause| Error::Memory(cause.into()))?;
        let mut list = Vec::new();
        let list_of = |v| {
            list.clear();
            graph.non_neighbours(v).for_each(|u| list.push(u.0));
            SmallVec::from_slice(&list)
        };
        let weights = graph.vertices().map(|v| graph.weight(v)).collect();
        Ok(Remainder::new(graph.vertices().map(list_of).collect(), weights, account))
    }

    fn new(lists: Vec<SmallVec<[u32; 4]>>, weights: Vec<u64>, account: Rc<Account>) -> Remainder {
        let (fates, long_lists) = (vec![Fate::Open; lists.len()], LongLists::default());
        Remainder { lists, weights, fates, gained: 0, joined: Vec::new(), long_lists, marks: Vec::new(), account }
    }

    /// The graph whose cliques are its independent sets, if no step has been taken. It has no weights if all are 1.
    pub fn clique_problem(&self) -> Graph {
        let (mut starts, mut lists) = (vec![0], Vec::new());
        for list in &self.lists {
            lists.extend(list.iter().copied().map(Vertex));
            lists[starts[starts.len() - 1]..].sort_unstable();
            starts.push(lists.len());
        }
        let weights = self.weights.iter().any(|&weight| weight != 1).then(|| self.weights.clone());
        Graph::from_lists(starts, lists).complement().with_weights(weights)
    }

    /// The number of vertices, with those that are gone.
    pub(super) fn size(&self) -> usize {
        self.fates.len()
    }

    /// The memory that it takes, which is also about the steps that making it does.
    pub(super) fn bytes(&self) -> u64 {
        self.lists.iter().map(|list| 36 + 4 * list.len() as u64).sum()
    }

    pub fn is_open(&self, v: u32) -> bool {
        self.fates[v as usize] == Fate::Open
    }

    pub fn weight(&self, v: u32) -> u64 {
        self.weights[v as usize]
    }

    pub fn weight_of(&self, vertices: &[u32]) -> u128 {
        vertices.iter().map(|&v| u128::from(self.weight(v))).sum()
    }

    /// The neighbours of `v`, and some vertices that are gone.
    pub(super) fn listed(&self, v: u32) -> &[u32] {
        self.account.charge(self.lists[v as usize].len() as u64);
        &self.lists[v as usize]
    }

    pub(super) fn tidied(&mut self, v: u32) -> &[u32] {
        let list = &mut self.lists[v as usize];
        self.account.charge(list.len() as u64);
        list.retain(|u| self.fates[*u as usize] == Fate::Open);
        list
    }

    pub fn neighbours(&mut self, v: u32) -> Vertices {
        Vertices::from_slice(self.tidied(v))
    }

    /// Both are open.
    pub(super) fn adjacent(&mut self, u: u32, v: u32) -> bool {
        let (short, long) = if self.lists[u as usize].len() <= self.lists[v as usize].len() { (u, v) } else { (v, u) };
        let list = &self.lists[short as usize];
        if list.len() <= SHORT {
            self.tidied(short).contains(&long)
        } else {
            self.account.charge(16);
            self.long_lists.contains(short, list, long)
        }
    }

    /// Whether all pairs of these open vertices are `adjacent`, or else none. A vertex is not adjacent to itself.
    pub(super) fn are_all(&mut self, vertices: &[u32], adjacent: bool) -> bool {
        let (count, entries) = (vertices.len(), vertices.iter().map(|&v| self.lists[v as usize].len()).sum::<usize>());
        if count <= 2 || entries / count > 16 * count {
            return (0..count).all(|at| vertices[..at].iter().all(|&u| self.adjacent(u, vertices[at]) == adjacent));
        }
        // The lists have no repeats, so it is enough to count each one's neighbours among them.
        self.marks.resize(self.size(), false);
        vertices.iter().for_each(|&v| self.marks[v as usize] = true);
        let inside = |v: u32| self.listed(v).iter().filter(|&&u| self.marks[u as usize]).count();
        let holds = vertices.iter().all(|&v| inside(v) == if adjacent { count - 1 } else { 0 });
        vertices.iter().for_each(|&v| self.marks[v as usize] = false);
        holds
    }

    /// `heir` gets the neighbours of `from`, which it is not adjacent to.
    pub(super) fn inherit(&mut self, heir: u32, from: u32) -> Checked {
        self.account.check()?;
        for other in self.neighbours(from) {
            if self.adjacent(heir, other) {
                continue;
            }
            self.account.hold(32).and_then(|()| self.account.spend(64))?;
            for (owner, member) in [(heir, other), (other, heir)] {
                self.lists[owner as usize].push(member);
                self.long_lists.add(owner, member);
            }
            self.joined.push((heir, other));
        }
        Ok(())
    }

    /// Frees the list of a vertex that is gone.
    pub(super) fn forget(&mut self, v: u32) {
        self.account.release(8 * std::mem::take(&mut self.lists[v as usize]).len() as u64);
    }

    pub(super) fn check_members(&self, members: &[u32]) -> Checked {
        let holds = members.is_sorted_by(|a, b| a < b) && members.iter().all(|&v| self.is_open(v));
        demand(holds, "the vertices named are out of order, or not all there")
    }

    /// The graph on some `members`, which have been checked, with nothing gained.
    pub(super) fn induced(&self, members: &[u32]) -> Remainder {
        // A table would take time in the whole graph for each of many small parts.
        let mut places = vec![None; if members.len() >= self.size() / 16 { self.size() } else { 0 }];
        for (place, &v) in members.iter().enumerate() {
            if let Some(entry) = places.get_mut(v as usize) {
                *entry = Some(place as u32);
            }
        }
        let place_of = |u: &u32| match places.get(*u as usize) {
            Some(&place) => place,
            None => members.binary_search(u).ok().map(|place| place as u32),
        };
        let mut list = Vec::new();
        let list_of = |&v: &u32| {
            list.clear();
            list.extend(self.listed(v).iter().filter_map(place_of));
            SmallVec::from_slice(&list)
        };
        let weights = members.iter().map(|&v| self.weight(v)).collect();
        Remainder::new(members.iter().map(list_of).collect(), weights, self.account.clone())
    }

    /// The open vertices besides `v` and its neighbours, in increasing order.
    pub fn compatible_with(&self, v: u32) -> Vec<u32> {
        self.account.charge(self.size() as u64);
        let mut is_excluded = vec![false; self.size()];
        for &u in self.lists[v as usize].iter().chain([&v]) {
            is_excluded[u as usize] = true;
        }
        (0..self.size() as u32).filter(|&u| self.is_open(u) && !is_excluded[u as usize]).collect()
    }

    /// Reads a part and its question, and removes it.
    pub fn read_part(&mut self, reader: &mut Reader) -> Checked<(Part, Option<u128>)> {
        let members = reader.ids(self.size())?;
        self.check_members(&members)?;
        Ok((Part { conflicts: self.split_off(&members), members }, reader.question()?))
    }

    /// Removes some `members`, which have been checked, and gives the graph on them.
    pub(super) fn split_off(&mut self, members: &[u32]) -> Remainder {
        members.iter().for_each(|&v| self.fates[v as usize] = Fate::InPart);
        self.induced(members)
    }

    pub fn with_fate(&self, fate: Fate) -> Vec<u32> {
        self.account.charge(self.size() as u64);
        (0..self.size() as u32).filter(|&v| self.fates[v as usize] == fate).collect()
    }

    /// What is gained, and all that is left.
    pub fn bound(&self) -> u128 {
        self.gained + self.weight_of(&self.with_fate(Fate::Open))
    }
}
