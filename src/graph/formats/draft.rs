//! A graph while it is being read.

use super::text::{Line, Parsed};
use crate::error::InputError;
use crate::graph::adjacency::Adjacency;
use crate::graph::names::Names;
use crate::graph::{Graph, MAX_EDGES, MAX_VERTICES};

#[derive(Default)]
pub(super) struct Draft {
    pub(super) vertices: usize,
    /// Endpoints are in range. Loops and repeats are allowed.
    pub(super) edges: Vec<(u32, u32)>,
    pub(super) weights: Option<Vec<u64>>,
    pub(super) names: Names,
    pub(super) notes: Vec<String>,
    /// Whether there are exactly as many edges as a header says, which tells METIS from an edge list.
    pub(super) header_agrees: bool,
}

impl Draft {
    /// Starts a graph of the size that a header declares, unless that is past the limits.
    pub(super) fn declared(header: &Line, vertices: u64, edges: u64) -> Parsed<Draft> {
        check_size(vertices, edges).map_err(|cause| header.error(cause))?;
        Ok(Draft { vertices: vertices as usize, ..Draft::default() })
    }

    /// Vertices that are given no weight weigh 1.
    pub(super) fn set_weight(&mut self, v: u32, weight: u64) {
        self.weights.get_or_insert_with(|| vec![1; self.vertices])[v as usize] = weight;
    }

    pub(super) fn note_arcs(&mut self) {
        self.note("arcs are read as edges: their direction is ignored");
    }

    pub(super) fn note(&mut self, note: impl AsRef<str>) {
        if !self.notes.iter().any(|known| known == note.as_ref()) {
            self.notes.push(note.as_ref().into());
        }
    }

    /// Warns if fewer entries were listed than the header's count can explain.
    pub(super) fn note_shortfall(&mut self, declared: u64, listed: u64, what: &str) {
        if listed < declared {
            self.note(format!(
                "the header declares {declared} {what} but there are {listed}: is the file cut short?"
            ));
        }
    }

    /// A pair that is not listed the other way round too.
    pub(super) fn one_way_edge(&self) -> Option<(u32, u32)> {
        let sorted = |forward: bool| {
            let one_way = self.edges.iter().filter(|(u, v)| u != v && (u < v) == forward);
            let mut pairs: Vec<_> = one_way.map(|&(u, v)| (u.min(v), u.max(v))).collect();
            pairs.sort_unstable();
            pairs.dedup();
            pairs
        };
        let (forward, backward) = (sorted(true), sorted(false));
        let shared = forward.iter().zip(&backward).take_while(|(a, b)| a == b).count();
        match (forward.get(shared), backward.get(shared)) {
            (Some(&pair), other) if other.is_none_or(|&other| pair < other) => Some(pair),
            (_, other) => other.map(|&(u, v)| (v, u)),
        }
    }

    /// A name as text: UTF-8, or else Windows-1252, which includes Latin-1.
    pub(super) fn decode_name(&mut self, name: &[u8]) -> String {
        String::from_utf8(name.to_vec()).unwrap_or_else(|_| {
            self.note("names are not UTF-8 and are read as Latin-1 (Windows-1252)");
            encoding_rs::WINDOWS_1252.decode_without_bom_handling(name).0.into_owned()
        })
    }

    pub(super) fn finish(self) -> Parsed<(Graph, Vec<String>)> {
        check_size(self.vertices as u64, self.edges.len() as u64).map_err(InputError::whole)?;
        let adjacency = Adjacency::from_edges(self.vertices, &self.edges);
        Ok((Graph { adjacency, weights: self.weights, names: self.names }, self.notes))
    }
}

fn check_size(vertices: u64, edges: u64) -> Result<(), String> {
    if vertices > MAX_VERTICES as u64 {
        return Err(format!("{vertices} vertices are past the limit of {MAX_VERTICES}"));
    }
    if edges > MAX_EDGES {
        return Err(format!("{edges} edges are past the limit of {MAX_EDGES}"));
    }
    Ok(())
}
