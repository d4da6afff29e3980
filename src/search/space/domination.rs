//! Vertex domination (McCreesh and Prosser, SoCS 2016), certified as in Bogaerts et al. (JAIR 2023).
//!
//! `u` dominates `v` if, within the search space, every other neighbour of `v` is a neighbour of `u`, and `u`
//! weighs no less: swapping `u` in for `v` keeps a clique a clique. Only pairs in which `u` also
//! outranks `v` count. The swap then improves the proof's order, and twins cannot discard each other.
//!
//! Two filters make the test cheap where it finds nothing. In a dense matrix, a few non-neighbours of `u` *sieve* out
//! nearly all vertices. Otherwise each vertex is filed under its neighbour of least degree, and only those filed under
//! `u` or a neighbour of `u` can be dominated by it.

use std::sync::OnceLock;

use super::survivors::SearchSpace;
use crate::bits;
use crate::graph::Vertex;

/// The most non-neighbours that a sieve takes.
const SIEVES: usize = 40;

pub(in crate::search) struct Dominance {
    /// The search space by rising rank.
    pub(in crate::search) ranked: Vec<Vertex>,
    /// How many of them, at the end, are leaders.
    pub(in crate::search) leaders: usize,
    /// These three are by place in the search space.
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
    pub(in crate::search) fn new(space: &SearchSpace, leaders: &[Vertex]) -> Dominance {
        let degrees = space.degrees();
        let mut lead = vec![0; space.len()];
        (1..).zip(leaders.iter().rev()).for_each(|(height, &v)| lead[space.place(v)] = height);
        let mut ranked = space.order.clone();
        ranked
            .sort_by_cached_key(|&v| (lead[space.place(v)], degrees[space.place(v)], space.graph.weight(v)));
        Dominance { leaders: leaders.len(), ..Dominance::of_ranked(space, ranked) }
    }

    pub(in crate::search) fn of_ranked(space: &SearchSpace, ranked: Vec<Vertex>) -> Dominance {
        let mut ranks = vec![0; space.len()];
        (0..).zip(&ranked).for_each(|(rank, &v)| ranks[space.place(v)] = rank);
        Dominance {
            ranked,
            leaders: 0,
            ranks,
            dominated: vec![OnceLock::new(); space.len()],
            filed: OnceLock::new(),
        }
    }

    /// The vertices that `u` dominates and outranks, in increasing order.
    #[inline]
    pub(in crate::search) fn dominated_by(&self, u: Vertex, space: &SearchSpace) -> &[Vertex] {
        self.dominated[space.place(u)].get_or_init(|| self.find_dominated(u, space))
    }

    fn find_dominated(&self, u: Vertex, space: &SearchSpace) -> Box<[Vertex]> {
        let (graph, mut found) = (space.graph, Vec::new());
        let mut test = |(v, pivot): (Vertex, Vertex)| {
            if self.ranks[space.place(v)] < self.ranks[space.place(u)]
                && graph.weight(v) <= graph.weight(u)
                && covers(space, u, v, pivot)
            {
                found.push(v);
            }
        };
        if let Some(suspects) = sieve(space, u) {
            bits::ones(&suspects).map(Vertex::new).for_each(|v| test((v, v)));
            return found.into();
        }
        let files = self.filed.get_or_init(|| self.file(space));
        files.isolated.iter().for_each(|&v| test((v, v)));
        graph.neighbours(u).chain([u]).filter(|&w| space.contains(w)).for_each(|w| {
            files.under[space.place(w)].iter().for_each(|&v| test((v, w)));
        });
        found.sort_unstable();
        found.into()
    }

    fn file(&self, space: &SearchSpace) -> Files {
        let mut unfiled = space.members.clone();
        let mut under = vec![Vec::new(); space.len()];
        for &w in &self.ranked {
            let file: Vec<Vertex> = match space.graph.matrix() {
                Some(matrix) => bits::common(&unfiled, matrix.row(w.index())).map(Vertex::new).collect(),
                None => space.graph.neighbours(w).filter(|v| bits::contains(&unfiled, v.index())).collect(),
            };
            file.iter().for_each(|v| bits::remove(&mut unfiled, v.index()));
            under[space.place(w)] = file;
        }
        Files { under, isolated: bits::ones(&unfiled).map(Vertex::new).collect() }
    }
}

/// The vertices that are adjacent to none of the first non-neighbours of `u`, if those are few.
fn sieve(space: &SearchSpace, u: Vertex) -> Option<Vec<u64>> {
    let matrix = space.graph.matrix().filter(|matrix| SIEVES * space.graph.degree(u) >= 4 * matrix.len())?;
    let mut suspects = space.members.clone();
    bits::remove(&mut suspects, u.index());
    for w in bits::difference(&space.members, matrix.row(u.index())).filter(|&w| w != u.index()).take(SIEVES)
    {
        suspects.iter_mut().zip(matrix.row(w)).for_each(|(suspects, row)| *suspects &= !row);
        if bits::is_empty(&suspects) {
            break;
        }
    }
    (4 * bits::count(&suspects) <= space.graph.degree(u)).then_some(suspects)
}

/// Whether each neighbour of `v` in the search space is `u` or a neighbour of `u`. A matrix is scanned from
/// the word of `pivot`, since a banded one is empty far from there.
fn covers(space: &SearchSpace, u: Vertex, v: Vertex, pivot: Vertex) -> bool {
    let Some(matrix) = space.graph.matrix() else {
        return space.graph.neighbours(v).all(|w| w == u || !space.contains(w) || space.graph.adjacent(u, w));
    };
    let (own, other, start) = (matrix.row(v.index()), matrix.row(u.index()), pivot.index() / 64);
    let itself = |at: usize| if at == u.index() / 64 { 1 << (u.index() % 64) } else { 0 };
    let is_covered = |at: usize| own[at] & space.members[at] & !other[at] & !itself(at) == 0;
    (start..own.len()).all(is_covered) && (0..start).rev().all(is_covered)
}
