//! Vertex domination (McCreesh and Prosser, SoCS 2016), certified as in Bogaerts et al. (JAIR 2023).
//!
//! `u` dominates `v` if, within the core, every other neighbour of `v` is a neighbour of `u`, and `u`
//! weighs no less: swapping `u` in for `v` keeps a clique a clique. Only pairs in which `u` also
//! outranks `v` count. The swap then improves the proof's order, and twins cannot discard each other.
//!
//! To make the test cheap where it finds nothing, each vertex is filed under its neighbour of least
//! degree. Only vertices filed under `u` or a neighbour of `u` can be dominated by it.

use std::sync::OnceLock;

use super::survivors::Core;
use crate::bits;
use crate::graph::Vertex;

pub(in crate::search) struct Dominance {
    /// The core by rising rank.
    pub(in crate::search) ranked: Vec<Vertex>,
    /// How many of them, at the end, are leaders.
    pub(in crate::search) leaders: usize,
    /// These three are by place in the core.
    ranks: Vec<u32>,
    dominated: Vec<OnceLock<Box<[Vertex]>>>,
    filed: OnceLock<Files>,
}

struct Files {
    under: Vec<Vec<Vertex>>,
    isolated: Vec<Vertex>,
}

impl Dominance {
    /// Ranks by degree, then weight, then place, which puts first the twin that is branched on
    /// first. The `leaders` outrank all others, the first of them highest.
    pub(in crate::search) fn new(core: &Core, leaders: &[Vertex]) -> Dominance {
        let degrees = core.degrees();
        let mut lead = vec![0; core.len()];
        (1..).zip(leaders.iter().rev()).for_each(|(height, &v)| lead[core.place(v)] = height);
        let mut ranked = core.order.clone();
        ranked.sort_by_cached_key(|&v| (lead[core.place(v)], degrees[core.place(v)], core.graph.weight(v)));
        Dominance { leaders: leaders.len(), ..Dominance::of_ranked(core, ranked) }
    }

    pub(in crate::search) fn of_ranked(core: &Core, ranked: Vec<Vertex>) -> Dominance {
        let mut ranks = vec![0; core.len()];
        (0..).zip(&ranked).for_each(|(rank, &v)| ranks[core.place(v)] = rank);
        Dominance {
            ranked,
            leaders: 0,
            ranks,
            dominated: vec![OnceLock::new(); core.len()],
            filed: OnceLock::new(),
        }
    }

    /// The vertices that `u` dominates and outranks, in increasing order.
    #[inline]
    pub(in crate::search) fn dominated_by(&self, u: Vertex, core: &Core) -> &[Vertex] {
        self.dominated[core.place(u)].get_or_init(|| self.find_dominated(u, core))
    }

    fn find_dominated(&self, u: Vertex, core: &Core) -> Box<[Vertex]> {
        let (graph, files) = (core.graph, self.filed.get_or_init(|| self.file(core)));
        let mut found = Vec::new();
        let mut test = |(v, pivot): (Vertex, Vertex)| {
            if self.ranks[core.place(v)] < self.ranks[core.place(u)]
                && graph.weight(v) <= graph.weight(u)
                && covers(core, u, v, pivot)
            {
                found.push(v);
            }
        };
        files.isolated.iter().for_each(|&v| test((v, v)));
        graph.neighbours(u).chain([u]).filter(|&w| core.contains(w)).for_each(|w| {
            files.under[core.place(w)].iter().for_each(|&v| test((v, w)));
        });
        found.sort_unstable();
        found.into()
    }

    fn file(&self, core: &Core) -> Files {
        let mut unfiled = core.members.clone();
        let mut under = vec![Vec::new(); core.len()];
        for &w in &self.ranked {
            let file: Vec<Vertex> = match core.graph.matrix() {
                Some(matrix) => bits::common(&unfiled, matrix.row(w.index())).map(Vertex::new).collect(),
                None => core.graph.neighbours(w).filter(|v| bits::contains(&unfiled, v.index())).collect(),
            };
            file.iter().for_each(|v| bits::remove(&mut unfiled, v.index()));
            under[core.place(w)] = file;
        }
        Files { under, isolated: bits::ones(&unfiled).map(Vertex::new).collect() }
    }
}

/// Whether each neighbour of `v` in the core is `u` or a neighbour of `u`. A matrix is scanned from
/// the word of `pivot`, since a banded one is empty far from there.
fn covers(core: &Core, u: Vertex, v: Vertex, pivot: Vertex) -> bool {
    let Some(matrix) = core.graph.matrix() else {
        return core.graph.neighbours(v).all(|w| w == u || !core.contains(w) || core.graph.adjacent(u, w));
    };
    let (own, other, start) = (matrix.row(v.index()), matrix.row(u.index()), pivot.index() / 64);
    let itself = |at: usize| if at == u.index() / 64 { 1 << (u.index() % 64) } else { 0 };
    let is_covered = |at: usize| own[at] & core.members[at] & !other[at] & !itself(at) == 0;
    (start..own.len()).all(is_covered) && (0..start).rev().all(is_covered)
}
