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
use crate::pb::{Checked, refuse};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    Open,
    Taken,
    Dropped,
    InPart,
}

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
}

/// Some vertices in increasing order, with their weights, and their edges by place.
pub(crate) struct Part {
    pub(crate) members: Vec<u32>,
    weights: Vec<u64>,
    edges: Vec<(usize, usize)>,
}

impl Part {
    /// The graph whose cliques are its independent sets.
    pub(crate) fn graph(&self) -> Result<Graph> {
        Graph::from_conflicts(self.weights.clone(), self.edges.iter().copied())
    }
}

impl Remainder {
    pub(crate) fn of(graph: &Graph) -> Result<Remainder> {
        let (size, edges) = (graph.vertex_count(), encoding::non_edge_count(graph));
        memory::require("the check", 40 * size as u64 + 8 * edges).map_err(Error::Usage)?;
        Ok(Remainder {
            lists: graph.vertices().map(|v| graph.non_neighbours(v).map(|u| u.0).collect()).collect(),
            weights: graph.vertices().map(|v| graph.weight(v)).collect(),
            fates: vec![Fate::Open; size],
            gained: 0,
            joined: Vec::new(),
            spare_edges: (1 << 24) + 256 * size as u64 + 32 * edges,
        })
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

    fn tidied(&mut self, v: u32) -> &[u32] {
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
        self.tidied(short).contains(&long)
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
            self.lists[heir as usize].push(other);
            self.lists[other as usize].push(heir);
            self.joined.push((heir, other));
        }
        Ok(())
    }

    /// Frees the list of a vertex that is gone.
    pub(super) fn forget(&mut self, v: u32) {
        self.lists[v as usize] = SmallVec::new();
    }

    /// Reads a part and its question, and removes it.
    pub(crate) fn read_part(&mut self, reader: &mut Reader) -> Checked<(Part, Option<u128>)> {
        let members = reader.ids(self.fates.len())?;
        if !members.is_sorted_by(|a, b| a < b) || !members.iter().all(|&v| self.is_open(v)) {
            refuse!("the vertices of a part are out of order, or not all there");
        }
        let mut edges = Vec::new();
        for (place, &v) in members.iter().enumerate() {
            let others = self.tidied(v).iter().filter_map(|u| members.binary_search(u).ok());
            edges.extend(others.map(|other| (place, other)));
            self.fates[v as usize] = Fate::InPart;
        }
        let weights = members.iter().map(|&v| self.weight(v)).collect();
        Ok((Part { members, weights, edges }, reader.question()?))
    }

    pub(crate) fn with_fate(&self, fate: Fate) -> Vec<u32> {
        (0..self.fates.len() as u32).filter(|&v| self.fates[v as usize] == fate).collect()
    }

    /// No clique of the input weighs more.
    pub(crate) fn bound(&self) -> u128 {
        self.gained + self.weight_of(&self.with_fate(Fate::Open))
    }
}
