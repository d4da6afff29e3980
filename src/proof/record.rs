//! Writing the fields of a record. `compact::record` reads them.

use super::lemma::Claim;
use crate::compact::record::{bound, id_bytes};
use crate::graph::Vertex;

#[derive(Default)]
pub(super) struct Fields(pub(super) Vec<u8>);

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

    /// The head of a tree about an input of `size` vertices. `dominations` are sorted.
    pub(super) fn head(&mut self, lemma: u64, claim: Claim, dominations: &[[Vertex; 2]], size: usize) {
        self.number(lemma).vertices(claim.chosen, size).vertices(claim.excluded, size);
        match claim.targets {
            Some(targets) => self.byte(1).vertices(targets, size),
            None => self.byte(0),
        };
        self.vertices(dominations.as_flattened(), size);
    }

    /// The first `count` of `ids`. Narrowing whole blocks and cutting back takes few branches.
    #[inline(always)]
    fn padded_list(&mut self, ids: &[u32], count: usize, width: usize) {
        if width > 1 {
            self.list(ids[..count].iter().copied(), width);
            return;
        }
        self.number(count as u64);
        let end = self.0.len() + count;
        for block in &ids.as_chunks::<{ Bound::PADDING }>().0[..count.div_ceil(Bound::PADDING)] {
            self.0.extend_from_slice(&std::array::from_fn::<u8, { Bound::PADDING }, _>(|at| block[at] as u8));
        }
        self.0.truncate(end);
    }
}

/// Why the candidates of a node, less those that it branches on, hold no clique that is heavy enough.
/// It is kept as a record has it, and is by counting until it is set.
#[derive(Default)]
pub(crate) struct Bound(Fields);

impl Bound {
    /// The slice that holds a list of classes goes on for this many entries past the list.
    pub(crate) const PADDING: usize = 64;

    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        self.0.0.clear();
    }

    #[inline(always)]
    pub(crate) fn is_by_counting(&self) -> bool {
        self.0.0.is_empty()
    }

    /// The classes are the first `length` of `classes`, in a numbering of `size` vertices.
    #[inline(always)]
    pub(crate) fn set_colours(
        &mut self,
        size: usize,
        classes: &[u32],
        length: usize,
        moves: &[u32],
        chains: &[u32],
    ) {
        let width = id_bytes(size);
        self.0.byte(bound::COLOURS).padded_list(classes, length, width);
        self.0.list(moves.iter().copied(), width).list(chains.iter().copied(), width);
    }

    #[inline(always)]
    pub(crate) fn set_weights(&mut self, size: usize, classes: &[u32], length: usize, weights: &[u64]) {
        self.0.byte(bound::WEIGHTS).padded_list(classes, length, id_bytes(size));
        for &weight in weights {
            self.0.number(weight);
        }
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
