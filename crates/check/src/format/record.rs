//! The fields of a record, and a reader that never passes its end.
//!
//! Vertices and classes are *ids* in the numbering that is in force. An id takes one, two or four
//! bytes, by the size of that numbering, and the largest value of each width is a mark.

use std::ops::Range;

use crate::error::{Checked, ensure, refuse};
use crate::graph::Vertex;

/// The steps of a tree.
pub mod step {
    /// A vertex, and the bound that refutes it.
    pub const LEAF: u8 = 1;
    /// A vertex, which is assumed until the matching `LEAVE`.
    pub const ENTER: u8 = 2;
    /// The bound that refutes the open node.
    pub const LEAVE: u8 = 3;
    /// A list of vertices, which are numbered from 0 for the rest of the open node.
    pub const NUMBER: u8 = 4;
    /// A vertex, and in the input's numbering a refuted one that dominates it.
    pub const DOMINATED: u8 = 5;
    /// A list of sizes, a byte each, which cut the numbering into classes.
    pub const PARTITION: u8 = 6;
}

/// The kinds of bound.
pub mod bound {
    pub const COUNTING: u8 = 0;
    /// Lists of classes, of moves between them, and of chains.
    pub const COLOURS: u8 = 1;
    /// A list of classes, and then the weight of each.
    pub const WEIGHTS: u8 = 2;
    /// A list of the partition's classes that are left out.
    pub const PARTITION: u8 = 3;
    /// Lists of classes and of chains, and then the weight of each class and of each chain.
    pub const WEIGHTED_CHAINS: u8 = 4;
}

/// The mark, as [`Reader::id_or_mark`] gives it.
pub const MARK: u32 = u32::MAX;

/// The most classes in a chain. The multipliers of its cutting planes at most double with each.
pub const LONGEST_CHAIN: usize = 40;

/// The most numberings that may be in force one inside another.
pub const DEEPEST_NUMBERING: usize = 100;

/// The bytes that an id takes in a numbering of this many vertices.
#[inline(always)]
pub fn id_bytes(vertices: usize) -> usize {
    match vertices {
        ..0xff => 1,
        0xff..0xffff => 2,
        _ => 4,
    }
}

/// "The optimum, if it has all of `chosen` and none of `excluded`, has none of `targets`", or without targets, "it cannot
/// have those and lack these".
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Claim {
    pub chosen: Vec<Vertex>,
    pub excluded: Vec<Vertex>,
    pub targets: Option<Vec<Vertex>>,
}

/// What a tree record claims, and the dominations that it rests on.
pub struct Head {
    /// The number by which later statements cite the claim.
    pub lemma: u64,
    pub claim: Claim,
    /// Pairs of a vertex and one that it dominates, in increasing order.
    pub dominations: Vec<(Vertex, Vertex)>,
}

#[derive(Clone)]
pub struct Reader<'a> {
    rest: &'a [u8],
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Reader { rest: bytes }
    }

    /// The bytes not yet read.
    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    #[inline(always)]
    pub fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    #[inline(always)]
    fn bytes(&mut self, count: usize) -> Checked<&'a [u8]> {
        let Some((taken, rest)) = self.rest.split_at_checked(count) else {
            refuse!("the record ends before its last field does")
        };
        self.rest = rest;
        Ok(taken)
    }

    #[inline(always)]
    pub fn byte(&mut self) -> Checked<u8> {
        Ok(self.bytes(1)?[0])
    }

    /// Seven bits a byte, the lowest first. All bytes but the last have their top bit set.
    #[inline(always)]
    pub fn number(&mut self) -> Checked<u64> {
        let mut number = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 && (shift < 63 || byte <= 1) {
                return Ok(number);
            }
        }
        refuse!("a number has more than 64 bits")
    }

    /// The same with up to 126 bits.
    pub fn wide_number(&mut self) -> Checked<u128> {
        let mut number = 0;
        for shift in (0..126).step_by(7) {
            let byte = self.byte()?;
            number |= u128::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        refuse!("a number has more than 126 bits")
    }

    /// A byte of 0, or of 1 and then the low and the high half of the weight that a decision asks for.
    pub fn question(&mut self) -> Checked<Option<u128>> {
        match self.byte()? {
            0 => Ok(None),
            1 => Ok(Some(u128::from(self.number()?) | u128::from(self.number()?) << 64)),
            other => refuse!("this release knows no question of kind {other}"),
        }
    }

    /// A count, and then that many entries.
    pub fn counted<T>(&mut self, mut entry: impl FnMut(&mut Self) -> Checked<T>) -> Checked<Vec<T>> {
        (0..self.number()?).map(|_| entry(self)).collect()
    }

    /// A count, and then that many ids of `width` bytes, as a reader of their own.
    #[inline(always)]
    pub fn list(&mut self, width: usize) -> Checked<Reader<'a>> {
        let count = self.number()?;
        ensure!(count <= (self.rest.len() / width) as u64, "a list of {count} ids is longer than the rest");
        self.bytes(count as usize * width).map(Reader::new)
    }

    #[inline(always)]
    pub fn id_or_mark(&mut self, width: usize) -> Checked<u32> {
        Ok(match *self.bytes(width)? {
            [0xff] | [0xff, 0xff] => MARK,
            [id] => id.into(),
            [low, high] => u16::from_le_bytes([low, high]).into(),
            [a, b, c, d] => u32::from_le_bytes([a, b, c, d]),
            _ => unreachable!("an id has one, two or four bytes"),
        })
    }

    /// An id below `limit`.
    #[inline(always)]
    pub fn id(&mut self, width: usize, limit: usize) -> Checked<usize> {
        in_range(self.id_or_mark(width)?, limit)
    }

    /// A vertex in the numbering of an input with this many `vertices`.
    #[inline(always)]
    pub fn vertex(&mut self, vertices: usize) -> Checked<Vertex> {
        self.id(id_bytes(vertices), vertices).map(Vertex::new)
    }

    /// A list of ids in a numbering of `size` vertices, with no more entries than that.
    pub fn ids(&mut self, size: usize) -> Checked<Vec<u32>> {
        let width = id_bytes(size);
        let list = self.list(width)?;
        let count = list.rest.len() / width;
        ensure!(count <= size, "a list names {count} vertices of {size}");
        let ids: Vec<u32> = match width {
            1 => list.rest.iter().map(|&id| id.into()).collect(),
            2 => list.rest.as_chunks().0.iter().map(|&id| u16::from_le_bytes(id).into()).collect(),
            _ => list.rest.as_chunks().0.iter().map(|&id| u32::from_le_bytes(id)).collect(),
        };
        ids.iter().max().map_or(Ok(0), |&largest| in_range(largest, size)).map(|_| ids)
    }

    /// The runs that a partition cuts a numbering of `size` vertices into.
    pub fn partition(&mut self, size: usize) -> Checked<Vec<Range<usize>>> {
        let (mut runs, mut end) = (Vec::new(), 0);
        let lengths = self.list(1)?.rest;
        ensure!(lengths.len() <= size, "a partition has more classes than there are vertices");
        for &length in lengths {
            runs.push(end..end + usize::from(length));
            end += usize::from(length);
        }
        ensure!(end == size && !runs.iter().any(Range::is_empty), "a partition has an empty class, or is not of all");
        Ok(runs)
    }

    /// A list of the input's vertices.
    pub fn vertices(&mut self, vertices: usize) -> Checked<Vec<Vertex>> {
        Ok(self.ids(vertices)?.into_iter().map(Vertex).collect())
    }

    /// The rest of a list of the input's vertices, two at a time.
    pub fn pairs(mut self, vertices: usize) -> Checked<Vec<(Vertex, Vertex)>> {
        let mut pairs = Vec::new();
        while !self.is_done() {
            pairs.push((self.vertex(vertices)?, self.vertex(vertices)?));
        }
        Ok(pairs)
    }

    pub fn fingerprint(&mut self) -> Checked<u64> {
        Ok(self.bytes(8)?.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte)))
    }

    pub fn claim(&mut self, vertices: usize) -> Checked<Claim> {
        let (chosen, excluded) = (self.vertices(vertices)?, self.vertices(vertices)?);
        let targets = match self.byte()? {
            0 => None,
            1 => Some(self.vertices(vertices)?),
            other => refuse!("this release knows no claim of kind {other}"),
        };
        Ok(Claim { chosen, excluded, targets })
    }

    pub fn head(&mut self, vertices: usize) -> Checked<Head> {
        let (lemma, claim) = (self.number()?, self.claim(vertices)?);
        let dominations = self.list(id_bytes(vertices))?.pairs(vertices)?;
        ensure!(dominations.is_sorted(), "the cited dominations are out of order");
        Ok(Head { lemma, claim, dominations })
    }

    /// The whole of a peeling record.
    pub fn peeling(&mut self, vertices: usize) -> Checked<Vec<Vertex>> {
        let peeled = self.vertices(vertices)?;
        self.expect_end().map(|()| peeled)
    }

    pub fn expect_end(&self) -> Checked {
        ensure!(self.is_done(), "{} bytes follow the end of the record", self.rest.len());
        Ok(())
    }
}

#[inline(always)]
pub fn in_range(id: u32, limit: usize) -> Checked<usize> {
    ensure!((id as usize) < limit, "an id is out of range: there are {limit} to choose from");
    Ok(id as usize)
}
