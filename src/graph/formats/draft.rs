//! A graph while it is being read.

use super::review::{Doubt, Score};
use super::summary::Summary;
use super::text::{Line, Parsed};
use super::weights::Weights;
use crate::error::InputError;
use crate::files::memory;
use crate::graph::adjacency::{self, bytes_to_build};
use crate::graph::names::Names;
use crate::graph::{Graph, MAX_EDGES, MAX_VERTICES};

#[derive(Default)]
pub(super) struct Draft {
    pub(super) vertices: usize,
    /// Endpoints are in range. Loops and repeats are allowed.
    pub(super) edges: Vec<(u32, u32)>,
    pub(super) weights: Weights,
    pub(super) names: Names,
    pub(super) notes: Vec<String>,
    /// Whether there are exactly as many edges as a header says, which tells METIS from an edge list.
    pub(super) header_agrees: bool,
    /// The format lists an edge from both its ends, so the second is no repeat.
    pub(super) lists_both_ways: bool,
    /// How many of the last edges are loops that only stand for a vertex.
    pub(super) vertex_mentions: u64,
    pub(super) summary: Summary,
    pub(super) ignored_score: Option<Score>,
    /// What the reader saw, for the review to weigh.
    pub(super) doubts: Vec<Doubt>,
    /// The vertices that have a loop, once the graph is built.
    pub(super) looped: Vec<u32>,
    /// The topics of `note_once` that have had their note.
    topics: Vec<&'static str>,
}

impl Draft {
    /// Starts a graph of the size that a header declares, unless that is past the limits.
    pub(super) fn declared(header: &Line, vertices: u64, edges: u64) -> Parsed<Draft> {
        check_size(vertices, edges).map_err(|cause| header.error(cause))?;
        // The edges are listed before the graph is built. A header may count each twice.
        let bytes = bytes_to_build(vertices as usize, edges / 2) + 4 * edges;
        memory::require("the graph", bytes).map_err(|cause| header.error(cause))?;
        Ok(Draft { vertices: vertices as usize, ..Draft::default() })
    }

    /// This draft, with the notes of an `earlier` one first.
    pub(super) fn after(mut self, earlier: Draft) -> Draft {
        self.notes.splice(..0, earlier.notes);
        self.summary.header_line = earlier.summary.header_line;
        self
    }

    /// Adds to the summary something that was chosen, and needs no warning.
    pub(super) fn remark(&mut self, remark: impl Into<String>) {
        self.summary.remarks.push(remark.into());
    }

    /// Adds a note, unless there has been one on this topic.
    pub(super) fn note_once(&mut self, topic: &'static str, note: impl FnOnce() -> String) {
        if !self.topics.contains(&topic) {
            self.topics.push(topic);
            self.notes.push(note());
        }
    }

    pub(super) fn note_arcs(&mut self) {
        self.note("arcs are read as edges: their direction is ignored");
    }

    pub(super) fn note(&mut self, note: impl AsRef<str>) {
        if !self.notes.iter().any(|known| known == note.as_ref()) {
            self.notes.push(note.as_ref().into());
        }
    }

    /// How many pairs the file lists, with those that a finished filter dropped.
    pub(super) fn listed(&self) -> u64 {
        self.edges.len() as u64 + self.summary.filtered.as_ref().map_or(0, |filtered| filtered.dropped)
    }

    /// Warns of arcs if some pair is listed one way only. A finished filter has counted those itself.
    pub(super) fn note_one_way_edges(&mut self) {
        if self.summary.filtered.is_none() && self.one_way_edge().is_some() {
            self.note_arcs();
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

    /// Makes the unweighted graph of the edges and names, and counts them in the summary.
    pub(super) fn build(&mut self) -> Parsed<Graph> {
        check_size(self.vertices as u64, self.edges.len() as u64).map_err(InputError::whole)?;
        let edges = std::mem::take(&mut self.edges);
        memory::require("the graph", bytes_to_build(self.vertices, edges.len() as u64))
            .map_err(InputError::whole)?;
        let graph = Graph {
            names: std::mem::take(&mut self.names),
            ..Graph::new(adjacency::from_edges(self.vertices, &edges))
        };
        let listed = &edges[..edges.len() - self.vertex_mentions as usize];
        self.looped = listed.iter().filter(|(u, v)| u == v).map(|&(v, _)| v).collect();
        let loops = self.looped.len() as u64;
        self.looped.sort_unstable();
        self.looped.dedup();
        let expected = graph.edge_count() * if self.lists_both_ways { 2 } else { 1 };
        self.summary.vertices = self.vertices;
        self.summary.edges = graph.edge_count();
        self.summary.loops = loops;
        self.summary.repeats = (listed.len() as u64 - loops).saturating_sub(expected);
        Ok(graph)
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
