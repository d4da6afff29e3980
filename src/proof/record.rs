//! Writing the fields of a record. `compact::record` reads them.

use std::io::{self, Write};

use super::lemma::Claim;
use crate::compact::record::{bound, id_bytes};
use crate::compact::reduction::Step;
use crate::compact::statement::{Receipt, Statement, byte};
use crate::compact::{self, Kind};
use crate::graph::{Graph, Vertex};

#[derive(Default)]
pub(super) struct Fields(pub(super) Vec<u8>);

pub(super) fn write_frame(kind: Kind, payload: &[u8], out: &mut (impl Write + ?Sized)) -> io::Result<()> {
    compact::write_frame(kind, &[payload], out)
}

/// Starts a compact proof about `graph`.
pub(crate) fn write_header(
    graph: &Graph,
    at_least: Option<u128>,
    out: &mut (impl Write + ?Sized),
) -> io::Result<()> {
    let (mut fields, recipe) = (Fields::default(), graph.recipe());
    let flags = u64::from(recipe.is_complement) | u64::from(recipe.is_weighted) << 1 | recipe.power << 2;
    fields.fingerprint(graph.fingerprint()).question(at_least).number(flags);
    fields.list(recipe.others.bytes().map(u32::from), 1);
    out.write_all(compact::SIGNATURE)?;
    write_frame(Kind::Header, &fields.0, out)
}

impl Fields {
    #[inline(always)]
    pub(super) fn byte(&mut self, byte: u8) -> &mut Self {
        self.0.push(byte);
        self
    }

    #[inline(always)]
    pub(super) fn number(&mut self, mut number: u64) -> &mut Self {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.byte(number as u8)
    }

    pub(super) fn wide_number(&mut self, mut number: u128) -> &mut Self {
        while number > u128::from(u64::MAX) {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.number(number as u64)
    }

    /// The weight that a decision asks for, if there is one.
    pub(super) fn question(&mut self, at_least: Option<u128>) -> &mut Self {
        match at_least {
            Some(weight) => self.byte(1).number(weight as u64).number((weight >> 64) as u64),
            None => self.byte(0),
        }
    }

    /// An id or a mark, in `width` bytes.
    #[inline(always)]
    pub(super) fn id(&mut self, id: u32, width: usize) -> &mut Self {
        let end = self.0.len() + width;
        self.0.extend_from_slice(&id.to_le_bytes());
        self.0.truncate(end);
        self
    }

    #[inline(always)]
    pub(super) fn list(&mut self, ids: impl ExactSizeIterator<Item = u32>, width: usize) -> &mut Self {
        self.number(ids.len() as u64);
        match width {
            1 => self.0.extend(ids.map(|id| id as u8)),
            2 => self.0.extend(ids.flat_map(|id| (id as u16).to_le_bytes())),
            _ => self.0.extend(ids.flat_map(u32::to_le_bytes)),
        }
        self
    }

    /// A list of `vertices` of an input that has `size`.
    pub(super) fn vertices(&mut self, vertices: &[Vertex], size: usize) -> &mut Self {
        self.list(vertices.iter().map(|v| v.0), id_bytes(size))
    }

    /// A step in a graph of `size` vertices.
    pub(super) fn step(&mut self, step: &Step, size: usize) {
        let (kind, vertices, list) = step.fields();
        self.byte(kind);
        for v in vertices {
            self.id(v, id_bytes(size));
        }
        if let Some(list) = list {
            self.list(list.iter().copied(), id_bytes(size));
        }
    }

    /// The head of a tree about an input of `size` vertices. `dominations` are sorted.
    pub(super) fn head(&mut self, lemma: u64, claim: Claim, dominations: &[[Vertex; 2]], size: usize) {
        self.number(lemma).claim(claim, size).vertices(dominations.as_flattened(), size);
    }

    fn claim(&mut self, claim: Claim, size: usize) -> &mut Self {
        self.vertices(claim.chosen, size).vertices(claim.excluded, size);
        match claim.targets {
            Some(targets) => self.byte(1).vertices(targets, size),
            None => self.byte(0),
        }
    }

    pub(super) fn fingerprint(&mut self, fingerprint: u64) -> &mut Self {
        self.0.extend(fingerprint.to_le_bytes());
        self
    }

    pub(super) fn receipt(&mut self, receipt: &Receipt, size: usize) -> &mut Self {
        self.fingerprint(receipt.fingerprint).wide_number(receipt.floor);
        self.number(receipt.lemma).claim((&receipt.claim).into(), size)
    }

    /// A statement about a graph of `size` vertices.
    pub(super) fn statement(&mut self, statement: &Statement, size: usize) -> &mut Self {
        match statement {
            Statement::Clique(members) => self.byte(byte::CLIQUE).vertices(members, size),
            &Statement::Floor(weight) => self.byte(byte::FLOOR).wide_number(weight),
            Statement::Order { ranked, leaders } => self
                .byte(byte::ORDER)
                .vertices(ranked, size)
                .number(leaders.map_or(0, |count| count as u64 + 1)),
            Statement::Domination { u, dominated, is_eager } => self
                .byte(byte::DOMINATION)
                .id(u.0, id_bytes(size))
                .vertices(dominated, size)
                .byte((*is_eager).into()),
            Statement::Symmetry { lemma, w, alternatives, moves } => {
                let moves: Vec<Vertex> = moves.iter().flat_map(|&(image, v)| [image, v]).collect();
                self.byte(byte::SYMMETRY).number(*lemma).id(w.0, id_bytes(size));
                self.vertices(alternatives, size).vertices(&moves, size)
            }
            Statement::Join { lemma, claim, parts } => {
                self.byte(byte::JOIN).number(*lemma).claim(claim.into(), size).number(parts.len() as u64);
                parts.iter().fold(self, |fields, &(part, is_last_use)| {
                    fields.number(2 * part + u64::from(is_last_use))
                })
            }
            Statement::Splice => self.byte(byte::SPLICE),
            &Statement::Keep { result, lemma } => self.byte(byte::KEEP).number(result).number(lemma),
            &Statement::End { lower, upper } => self.byte(byte::END).wide_number(lower).wide_number(upper),
        }
    }

    /// Narrowing whole blocks and cutting back takes few branches.
    #[inline(always)]
    fn padded_list(&mut self, list: &Ids, width: usize) {
        self.number(list.len as u64);
        let end = self.0.len() + list.len * width;
        for block in &list.slots.as_chunks::<BLOCK>().0[..list.len.div_ceil(BLOCK)] {
            if width == 1 {
                let mut bytes = [0; BLOCK];
                for (byte, &id) in bytes.iter_mut().zip(block) {
                    *byte = id as u8;
                }
                self.0.extend_from_slice(&bytes);
            } else if width == 2 {
                let mut pairs = [[0; 2]; BLOCK];
                for (pair, &id) in pairs.iter_mut().zip(block) {
                    *pair = (id as u16).to_le_bytes();
                }
                self.0.extend_from_slice(pairs.as_flattened());
            } else {
                self.0.extend(block.iter().flat_map(|id| id.to_le_bytes()));
            }
        }
        self.0.truncate(end);
    }
}

const BLOCK: usize = 32;

/// A list of ids and marks, in storage that is a whole number of blocks.
#[derive(Default)]
pub(crate) struct Ids {
    slots: Vec<u32>,
    len: usize,
}

impl Ids {
    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        self.len = 0;
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// At least `count` slots past the end, for entries that [`Ids::advance`] then takes in.
    #[inline(always)]
    pub(crate) fn spare(&mut self, count: usize) -> &mut [u32] {
        if self.slots.len() < self.len + count {
            self.grow(count);
        }
        &mut self.slots[self.len..]
    }

    #[cold]
    fn grow(&mut self, count: usize) {
        self.slots.resize((self.len + count).next_multiple_of(BLOCK), 0);
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self, count: usize) {
        self.len += count;
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, id: u32) {
        self.spare(1)[0] = id;
        self.len += 1;
    }
}

/// Why the candidates of a node, less those that it branches on, hold no clique that is heavy enough.
/// It is kept as a record has it, and is by counting until it is set.
#[derive(Default)]
pub(crate) struct Bound(Fields);

impl Bound {
    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        self.0.0.clear();
    }

    #[inline(always)]
    pub(crate) fn is_by_counting(&self) -> bool {
        self.0.0.is_empty()
    }

    /// The ids are in a numbering of `size` vertices.
    #[inline(always)]
    pub(crate) fn set_colours(&mut self, size: usize, classes: &Ids, moves: &Ids, chains: &Ids) {
        self.0.byte(bound::COLOURS);
        self.0.padded_list(classes, id_bytes(size));
        self.0.padded_list(moves, id_bytes(size));
        self.0.padded_list(chains, id_bytes(size));
    }

    /// `weights` are those of the classes, and then of the chains.
    #[inline(always)]
    pub(crate) fn set_weights(&mut self, size: usize, classes: &Ids, chains: &Ids, weights: &[u64]) {
        self.0.byte(if chains.is_empty() { bound::WEIGHTS } else { bound::WEIGHTED_CHAINS });
        self.0.padded_list(classes, id_bytes(size));
        if !chains.is_empty() {
            self.0.padded_list(chains, id_bytes(size));
        }
        for &weight in weights {
            self.0.number(weight);
        }
    }

    /// Replaces the bound by the classes of the partition but the `omitted` ones, which are in increasing order.
    #[inline(always)]
    pub(crate) fn set_partition(&mut self, size: usize, omitted: &[u32]) {
        self.clear();
        self.0.byte(bound::PARTITION).list(omitted.iter().copied(), id_bytes(size));
    }

    #[inline(always)]
    pub(super) fn append_to(&self, fields: &mut Fields) {
        if self.is_by_counting() {
            fields.0.push(bound::COUNTING)
        } else {
            fields.0.extend_from_slice(&self.0.0)
        }
    }
}
