//! The search space: the vertices that survive peeling, in search order.
//!
//! One that is small or dense is one bit matrix. A large sparse one keeps for each vertex only
//! its neighbours earlier in the order, of which there are at most the graph's degeneracy, and
//! builds a matrix for one neighbourhood at a time.

use fixedbitset::FixedBitSet;

use super::partition::Classes;
use super::peeling::set_of;
use super::subgraph::Subgraph;
use crate::bits::{self, BitMatrix};
use crate::graph::{Graph, Vertex};
use crate::search::plan::Task;
use crate::search::settings::Settings;

/// The most classes that a better clique may miss, for the search to go by classes.
const MOST_MISSED: u128 = 1;

const ABSENT: u32 = u32::MAX;

pub(in crate::search) struct SearchSpace<'a> {
    pub(in crate::search) graph: &'a Graph,
    pub(in crate::search) order: Vec<Vertex>,
    /// By input vertex: its place in `order`.
    places: Vec<u32>,
    /// The search space as a set of input vertices, in words.
    pub(in crate::search) members: Vec<u64>,
    pub(in crate::search) matrix: Option<Subgraph>,
    /// If the order is that of a partition that is worth keeping down the tree: its classes.
    pub(in crate::search) classes: Option<Classes>,
    /// For a graph of lists: the earlier neighbours of each place, as places, list after list.
    starts: Vec<usize>,
    earlier: Vec<u32>,
}

impl<'a> SearchSpace<'a> {
    pub(in crate::search) fn new(
        graph: &'a Graph,
        order: Vec<Vertex>,
        keeps_order: bool,
        settings: &Settings,
    ) -> Self {
        let mut places = vec![ABSENT; graph.vertex_count()];
        (0..).zip(&order).for_each(|(place, v)| places[v.index()] = place);
        let members = set_of(graph, &order);
        let (mut starts, mut earlier) = (vec![0], Vec::new());
        for (place, &v) in (0..).zip(&order).filter(|_| graph.matrix().is_none()) {
            let inside = graph.neighbours(v).filter(|u| bits::contains(&members, u.index()));
            earlier.extend(inside.map(|u| places[u.index()]).filter(|&other| other < place));
            starts.push(earlier.len());
        }
        let mut space =
            SearchSpace { graph, order, places, members, matrix: None, classes: None, starts, earlier };
        let is_dense = BitMatrix::bytes_for(space.len()) <= 16 * space.earlier.len() as u64;
        if graph.matrix().is_some()
            || space.len() <= settings.tuning.matrix_vertices
            || is_dense && settings.tuning.matrix_vertices > 0
        {
            let matrix = space.subgraph(space.order.clone(), &mut Vec::new(), settings);
            space.matrix = Some(Subgraph { keeps_order, ..matrix });
        }
        space
    }

    /// The same, where the order is one class after another.
    pub(in crate::search) fn with_classes(self) -> Self {
        SearchSpace { classes: self.matrix.as_ref().map(|matrix| Classes::of_runs(&matrix.rows)), ..self }
    }

    /// The classes, if a clique heavier than `target` can miss so few that they are the way to search for one.
    pub(in crate::search) fn classes_for(&self, target: u128) -> Option<&Classes> {
        self.classes.as_ref().filter(|classes| classes.len() as u128 <= target + 1 + MOST_MISSED)
    }

    pub(in crate::search) fn len(&self) -> usize {
        self.order.len()
    }

    /// The whole search as one task.
    pub(in crate::search) fn root(&self) -> Task {
        Task { clique: Vec::new(), candidates: self.order.clone(), targets: None }
    }

    #[inline]
    pub(in crate::search) fn contains(&self, v: Vertex) -> bool {
        bits::contains(&self.members, v.index())
    }

    /// The place of a member in the order.
    #[inline]
    pub(in crate::search) fn place(&self, v: Vertex) -> usize {
        self.places[v.index()] as usize
    }

    /// The places of `vertices`, as a set.
    pub(in crate::search) fn places_of(&self, vertices: &[Vertex]) -> Vec<u64> {
        let mut set = vec![0; bits::words_for(self.len())];
        vertices.iter().for_each(|&v| bits::insert(&mut set, self.place(v)));
        set
    }

    /// In a graph of lists, the earlier neighbours of a place.
    pub(in crate::search) fn earlier(&self, place: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.earlier[self.starts[place]..self.starts[place + 1]].iter().map(|&other| other as usize)
    }

    /// The degree of each place within the search space.
    pub(in crate::search) fn degrees(&self) -> Vec<usize> {
        if let Some(matrix) = &self.matrix {
            return (0..self.len()).map(|place| bits::count(matrix.rows.row(place))).collect();
        }
        let mut degrees: Vec<usize> = (0..self.len()).map(|place| self.earlier(place).len()).collect();
        self.earlier.iter().for_each(|&place| degrees[place as usize] += 1);
        degrees
    }

    /// The subgraph on some members, in the order given. `numbers` is scratch that starts empty.
    pub(in crate::search) fn subgraph(
        &self,
        vertices: Vec<Vertex>,
        numbers: &mut Vec<u32>,
        settings: &Settings,
    ) -> Subgraph {
        settings.isa.run(
            #[inline(always)]
            || {
                let rows = match self.graph.matrix() {
                    Some(matrix) => matrix.induced(&vertices.iter().map(|v| v.0).collect::<Vec<_>>()),
                    None => self.rows_from_lists(&vertices, numbers),
                };
                Subgraph::new(self.graph, rows, vertices, Vec::new(), settings)
            },
        )
    }

    #[inline(always)]
    fn rows_from_lists(&self, vertices: &[Vertex], numbers: &mut Vec<u32>) -> BitMatrix {
        numbers.resize(self.len(), ABSENT);
        (0..).zip(vertices).for_each(|(number, &v)| numbers[self.place(v)] = number);
        let mut rows = BitMatrix::new(vertices.len());
        for (i, &v) in vertices.iter().enumerate() {
            for j in self.earlier(self.place(v)).map(|place| numbers[place]).filter(|&j| j != ABSENT) {
                rows.join(i, j as usize);
            }
        }
        vertices.iter().for_each(|&v| numbers[self.place(v)] = ABSENT);
        rows
    }

    /// The members that are adjacent to all of `clique` but are not among `candidates`.
    pub(in crate::search) fn excluded(&self, clique: &[Vertex], candidates: &[Vertex]) -> Vec<Vertex> {
        let mut is_candidate = FixedBitSet::with_capacity(self.len());
        is_candidate.extend(candidates.iter().map(|&v| self.place(v)));
        let is_excluded = |&u: &Vertex| {
            self.contains(u)
                && !is_candidate.contains(self.place(u))
                && clique.iter().all(|&v| self.graph.adjacent(v, u))
        };
        match clique.first() {
            Some(&first) => self.graph.neighbours(first).filter(is_excluded).collect(),
            None => self.order.iter().copied().filter(is_excluded).collect(),
        }
    }
}
