//! The conflict graph that the steps and parts so far have left.
//!
//! The lists are symmetric and have no loops or repeats. A vertex that is gone stays in a list until that is read.

use smallvec::SmallVec;

use crate::compact::record::Reader;
use crate::compact::reduction::Vertices;
use crate::encoding;
use crate::error::{Error, Result};
use crate::files::memory;
use crate::graph::Graph;
use crate::graph::long_lists::{LongLists, SHORT};
use crate::pb::{Checked, refuse};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    Open,
    Taken,
    Dropped,
    InPart,
}

#[derive(Clone)]
pub(crate) struct Remainder {
    lists: Vec<SmallVec<[u32; 4]>>,
    /// A vertex that is gone keeps its last weight.
    pub(crate) weights: Vec<u64>,
    pub(crate) fates: Vec<Fate>,
    pub(crate) gained: u128,
    /// The edges that the last step has added.
    pub(crate) joined: Vec<(u32, u32)>,
    /// How many more edges the steps may add.
    spare_edges: u64,
    long_lists: LongLists,
}

/// Some vertices in increasing order, and the graph on them, in which each is known by its place.
pub(crate) struct Part {
    pub(crate) members: Vec<u32>,
    pub(crate) conflicts: Remainder,
}

impl Part {
    /// The graph whose cliques are its independent sets.
    pub(crate) fn graph(&self) -> Result<Graph> {
        let lists = self.conflicts.lists.iter().enumerate();
        let edges = lists.flat_map(|(v, list)| list.iter().map(move |&u| (v, u as usize)));
        Graph::from_conflicts(self.conflicts.weights.clone(), edges)
    }
}

impl Remainder {
    pub(crate) fn of(graph: &Graph) -> Result<Remainder> {
        let (size, edges) = (graph.vertex_count(), encoding::non_edge_count(graph));
        memory::require("the check", 40 * size as u64 + 8 * edges).map_err(Error::Usage)?;
        let mut list = Vec::new();
        let list_of = |v| {
            list.clear();
            graph.non_neighbours(v).for_each(|u| list.push(u.0));
            SmallVec::from_slice(&list)
        };
        Ok(Remainder {
            lists: graph.vertices().map(list_of).collect(),
            weights: graph.vertices().map(|v| graph.weight(v)).collect(),
            fates: vec![Fate::Open; size],
            gained: 0,
            joined: Vec::new(),
            spare_edges: (1 << 24) + 256 * size as u64 + 32 * edges,
            long_lists: LongLists::default(),
        })
    }

    /// The number of vertices, with those that are gone.
    pub(super) fn size(&self) -> usize {
        self.fates.len()
    }

    /// The number of vertices and of entries of their lists.
    pub(super) fn entries(&self) -> u64 {
        self.lists.iter().map(|list| 1 + list.len() as u64).sum()
    }

    pub(crate) fn is_open(&self, v: u32) -> bool {
        self.fates[v as usize] == Fate::Open
    }

    pub(crate) fn weight(&self, v: u32) -> u64 {
        self.weights[v as usize]
    }

    pub(crate) fn weight_of(&self, vertices: &[u32]) -> u128 {
        vertices.iter().map(|&v| u128::from(self.weight(v))).sum()
    }

    /// The neighbours of `v`, and some vertices that are gone.
    pub(super) fn listed(&self, v: u32) -> &[u32] {
        &self.lists[v as usize]
    }

    pub(super) fn tidied(&mut self, v: u32) -> &[u32] {
        let list = &mut self.lists[v as usize];
        list.retain(|u| self.fates[*u as usize] == Fate::Open);
        list
    }

    pub(crate) fn neighbours(&mut self, v: u32) -> Vertices {
        Vertices::from_slice(self.tidied(v))
    }

    /// Both are open.
    pub(super) fn adjacent(&mut self, u: u32, v: u32) -> bool {
        let (short, long) =
            if self.lists[u as usize].len() <= self.lists[v as usize].len() { (u, v) } else { (v, u) };
        let list = &self.lists[short as usize];
        if list.len() <= SHORT {
            self.tidied(short).contains(&long)
        } else {
            self.long_lists.contains(short, list, long)
        }
    }

    /// `heir` gets the neighbours of `from`, which it is not adjacent to.
    pub(super) fn inherit(&mut self, heir: u32, from: u32) -> Checked {
        for other in self.neighbours(from) {
            if self.adjacent(heir, other) {
                continue;
            }
            let Some(spare) = self.spare_edges.checked_sub(1) else {
                refuse!("the steps add more edges than the limit for this graph")
            };
            self.spare_edges = spare;
            if spare.is_multiple_of(1 << 22) {
                memory::require("the check", 1 << 26)?;
            }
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
        self.lists[v as usize] = SmallVec::new();
    }

    pub(super) fn check_members(&self, members: &[u32]) -> Checked {
        if !members.is_sorted_by(|a, b| a < b) || !members.iter().all(|&v| self.is_open(v)) {
            refuse!("the vertices named are out of order, or not all there");
        }
        Ok(())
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
            list.extend(self.lists[v as usize].iter().filter_map(place_of));
            SmallVec::from_slice(&list)
        };
        Remainder {
            lists: members.iter().map(list_of).collect(),
            weights: members.iter().map(|&v| self.weight(v)).collect(),
            fates: vec![Fate::Open; members.len()],
            gained: 0,
            joined: Vec::new(),
            spare_edges: self.spare_edges,
            long_lists: LongLists::default(),
        }
    }

    /// The open vertices besides `v` and its neighbours, in increasing order.
    pub(crate) fn compatible_with(&self, v: u32) -> Vec<u32> {
        let mut is_excluded = vec![false; self.size()];
        for &u in self.lists[v as usize].iter().chain([&v]) {
            is_excluded[u as usize] = true;
        }
        (0..self.size() as u32).filter(|&u| self.is_open(u) && !is_excluded[u as usize]).collect()
    }

    /// Reads a part and its question, and removes it.
    pub(crate) fn read_part(&mut self, reader: &mut Reader) -> Checked<(Part, Option<u128>)> {
        let members = reader.ids(self.size())?;
        self.check_members(&members)?;
        let conflicts = self.induced(&members);
        for &v in &members {
            self.fates[v as usize] = Fate::InPart;
        }
        Ok((Part { members, conflicts }, reader.question()?))
    }

    pub(crate) fn with_fate(&self, fate: Fate) -> Vec<u32> {
        (0..self.size() as u32).filter(|&v| self.fates[v as usize] == fate).collect()
    }

    /// What is gained, and all that is left.
    pub(crate) fn bound(&self) -> u128 {
        self.gained + self.weight_of(&self.with_fate(Fate::Open))
    }
}
