//! Bounds on the cliques within sets of vertices, each from earlier ones by a case split.
//!
//! A bound names a vertex and two lists of earlier bounds. Its set is the vertex and the sets of the first list, so
//! a clique without the vertex weighs at most the sum of those bounds. The sets of the second list must hold all
//! the neighbours that the vertex has in the set, so their sum bounds the rest of a clique with it.

use smallvec::SmallVec;

use super::remainder::Remainder;
use crate::bits;
use crate::error::{Checked, ensure, refuse};
use crate::format::record::Reader;

pub struct SetBounds<'p> {
    /// The conflicts of the part, with no step taken.
    part: &'p Remainder,
    width: usize,
    sets: Vec<u64>,
    bounds: Vec<u128>,
}

/// The places of the earlier bounds that one rests on.
pub struct SetBound {
    pub without: SmallVec<[usize; 4]>,
    pub with: SmallVec<[usize; 4]>,
}

impl<'p> SetBounds<'p> {
    pub fn new(part: &'p Remainder) -> Self {
        SetBounds { part, width: bits::words_for(part.size()), sets: Vec::new(), bounds: Vec::new() }
    }

    /// The place, the set and the bound that were read last.
    pub fn last(&self) -> Option<(usize, &[u64], u128)> {
        let place = self.bounds.len().checked_sub(1)?;
        Some((place, &self.sets[place * self.width..], self.bounds[place]))
    }

    /// A count, and then how far back each bound is.
    fn places(&self, reader: &mut Reader) -> Checked<SmallVec<[usize; 4]>> {
        let count = reader.number()?;
        ensure!(count <= self.part.size() as u64, "a set bound rests on more bounds than there are vertices");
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

    pub fn read(&mut self, reader: &mut Reader) -> Checked<SetBound> {
        let (v, account) = (reader.vertex(self.part.size())?, &self.part.account);
        let (without, with) = (self.places(reader)?, self.places(reader)?);
        account.spend(self.width * (2 + without.len() + with.len()))?;
        account.hold(8 * self.width as u64 + 16)?;
        let ((mut set, without_bound), (mut covered, with_bound)) = (self.sum(&without), self.sum(&with));
        // A clique with the vertex has none of its conflicts.
        for &u in self.part.listed(v.0).iter().chain([&v.0]) {
            bits::insert(&mut covered, u as usize);
        }
        ensure!(bits::difference(&set, &covered).next().is_none(), "a set bound leaves out a neighbour of its vertex");
        bits::insert(&mut set, v.index());
        self.sets.extend_from_slice(&set);
        self.bounds.push(without_bound.max(with_bound.saturating_add(self.part.weight(v.0).into())));
        Ok(SetBound { without, with })
    }

    /// The last bound, which must be about all the vertices.
    pub fn of_all(&self) -> Checked<u128> {
        match self.last() {
            Some((_, set, bound)) if bits::count(set) == self.part.size() => Ok(bound.min(self.part.bound())),
            _ => refuse!("the last set bound is not about the whole part"),
        }
    }
}
