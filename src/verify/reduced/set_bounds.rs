//! Bounds on the cliques within sets of vertices, each from earlier ones by a case split.
//!
//! A bound names a vertex and two lists of earlier bounds. Its set is the vertex and the sets of the first list, so
//! a clique without the vertex weighs at most the sum of those bounds. The sets of the second list must hold all
//! the neighbours that the vertex has in the set, so their sum bounds the rest of a clique with it.

use smallvec::SmallVec;

use crate::bits;
use crate::compact::record::Reader;
use crate::files::memory;
use crate::graph::Graph;
use crate::pb::{Checked, refuse};

/// The most words that the sets and the bounds of one part may take: 1 GiB.
const MOST_WORDS: usize = 1 << 27;

pub(crate) struct SetBounds<'g> {
    /// It is a matrix.
    graph: &'g Graph,
    width: usize,
    sets: Vec<u64>,
    bounds: Vec<u128>,
}

/// The places of the earlier bounds that one rests on.
pub(crate) struct SetBound {
    pub(crate) without: SmallVec<[usize; 4]>,
    pub(crate) with: SmallVec<[usize; 4]>,
}

impl<'g> SetBounds<'g> {
    pub(crate) fn new(graph: &'g Graph) -> Self {
        SetBounds {
            graph,
            width: bits::words_for(graph.vertex_count()),
            sets: Vec::new(),
            bounds: Vec::new(),
        }
    }

    /// The place, the set and the bound that were read last.
    pub(crate) fn last(&self) -> Option<(usize, &[u64], u128)> {
        let place = self.bounds.len().checked_sub(1)?;
        Some((place, &self.sets[place * self.width..], self.bounds[place]))
    }

    /// A count, and then how far back each bound is.
    fn places(&self, reader: &mut Reader) -> Checked<SmallVec<[usize; 4]>> {
        let count = reader.number()?;
        if count > self.graph.vertex_count() as u64 {
            refuse!("a set bound rests on more bounds than there are vertices");
        }
        let place = |_| match reader.number()? {
            back if (1..=self.bounds.len() as u64).contains(&back) => Ok(self.bounds.len() - back as usize),
            _ => refuse!("a set bound rests on one that is not there"),
        };
        (0..count).map(place).collect()
    }

    /// The union of some sets, and the sum of their bounds.
    fn sum(&self, places: &[usize]) -> (SmallVec<[u64; 16]>, u128) {
        let mut union = SmallVec::from_elem(0, self.width);
        for &place in places {
            for (word, more) in union.iter_mut().zip(&self.sets[place * self.width..]) {
                *word |= more;
            }
        }
        (union, places.iter().fold(0, |sum, &place| self.bounds[place].saturating_add(sum)))
    }

    pub(crate) fn read(&mut self, reader: &mut Reader) -> Checked<SetBound> {
        let (v, Some(matrix)) = (reader.vertex(self.graph.vertex_count())?, self.graph.matrix()) else {
            refuse!("set bounds need a matrix")
        };
        let (without, with) = (self.places(reader)?, self.places(reader)?);
        let ((mut set, without_bound), (covered, with_bound)) = (self.sum(&without), self.sum(&with));
        if set
            .iter()
            .zip(matrix.row(v.index()))
            .zip(&covered)
            .any(|((set, row), covered)| set & row & !covered != 0)
        {
            refuse!("a set bound leaves out a neighbour of its vertex");
        }
        if self.sets.len() + 2 * self.bounds.len() > MOST_WORDS {
            refuse!("the set bounds of a part are past the limit of 1 GiB");
        }
        if self.sets.len() + self.width > self.sets.capacity() {
            memory::require("the check", 8 * self.sets.len() as u64 + 16 * self.bounds.len() as u64)?;
        }
        bits::insert(&mut set, v.index());
        self.sets.extend_from_slice(&set);
        self.bounds.push(without_bound.max(with_bound.saturating_add(self.graph.weight(v).into())));
        Ok(SetBound { without, with })
    }

    /// The last bound, which must be about all the vertices.
    pub(crate) fn of_all(&self) -> Checked<u128> {
        match self.last() {
            Some((_, set, bound)) if bits::count(set) == self.graph.vertex_count() => {
                Ok(bound.min(self.graph.weight_of(self.graph.vertices())))
            }
            _ => refuse!("the last set bound is not about the whole part"),
        }
    }
}
