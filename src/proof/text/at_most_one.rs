//! "At most one of these pairwise non-adjacent vertices", derived once and cited many times.
//!
//! The constraint for `s` vertices grows to `s + 1` by taking it `s - 1` times, adding the `s` new
//! non-edges and dividing by `s` (Gocht et al., CP 2020). That is quadratic, so a large set is
//! proven by contradiction instead, with one propagation for each vertex.
//!
//! A set that keeps turning up gets a label from a direct-mapped cache, which bounds the live
//! constraints. Labels are defined in a preamble, which is written before the text that cites them.

use std::sync::Arc;

use super::buffer::{Numeral, Text};
use crate::encoding;
use crate::graph::{Graph, Vertex};

/// Graphs up to this size name non-edges by id, from a table of 16 MB at the most. Their ids have
/// at most the seven digits of a [`Numeral`].
const TABLED_VERTICES: usize = 2048;

/// A table of this many ids is larger than the processor's nearer caches.
const FETCHED_FROM: usize = 1 << 17;

/// Sets from this size on are proven by contradiction.
const LARGE: usize = 9;

/// A set gets a label when it is seen for this many times in a row at its slot.
const SIGHTINGS: u16 = 3;

/// The cache slots that all workers share out, and the fewest that one gets. More would save text,
/// but cost the verifier more in cache misses than they save it in parsing.
const ALL_SLOTS: usize = 1 << 13;
const FEWEST_SLOTS: usize = 1 << 10;

/// How the proof refers to a non-edge: by id where that is shorter, and else by the model's label.
#[derive(Clone)]
pub(in crate::proof) struct NonEdgeNames {
    vertices: usize,
    ids: Arc<Vec<Numeral>>,
}

impl NonEdgeNames {
    pub(in crate::proof) fn new(graph: &Graph) -> Self {
        let vertices = graph.vertex_count();
        let mut ids = Vec::new();
        if vertices <= TABLED_VERTICES {
            ids.resize(vertices * vertices, Numeral::default());
            for (id, (u, v)) in (1..).zip(encoding::non_edges(graph)) {
                ids[u.index() * vertices + v.index()] = Numeral::new(id);
            }
        }
        NonEdgeNames { vertices, ids: Arc::new(ids) }
    }

    /// By label alone.
    pub(in crate::proof) fn labels(graph: &Graph) -> Self {
        NonEdgeNames { vertices: graph.vertex_count(), ids: Arc::default() }
    }

    #[inline(always)]
    fn write(&self, a: Vertex, b: Vertex, text: &mut Text) {
        let (u, v) = (a.min(b), a.max(b));
        match self.ids.get(u.index() * self.vertices + v.index()) {
            Some(&id) => text.numeral(id),
            None => text.vertex(" @noedge", u).vertex("_", v),
        };
    }

    /// Reads the ids of all pairs of `set` in one tight loop, so that their cache misses overlap.
    #[inline(always)]
    fn fetch(&self, set: &[Vertex]) {
        if self.ids.len() < FETCHED_FROM || set.len() < 4 {
            return;
        }
        for (at, &u) in set.iter().enumerate() {
            for &v in &set[..at] {
                std::hint::black_box(self.ids[v.min(u).index() * self.vertices + v.max(u).index()]);
            }
        }
    }

    /// Adds the non-edge between `last` and each of `others`, which are fewer than [`LARGE`].
    #[inline(always)]
    fn add_all(&self, others: &[Vertex], last: Vertex, text: &mut Text) {
        if self.ids.is_empty() {
            for &v in others {
                self.write(v, last, text);
                text.put(" +");
            }
            return;
        }
        text.up_to(|line: &mut [u8; 10 * LARGE]| {
            let mut length = 0;
            for &v in others {
                let (word, bytes) =
                    self.ids[v.min(last).index() * self.vertices + v.max(last).index()].spelled();
                line[length..length + 8].copy_from_slice(&word.to_le_bytes());
                line[length + bytes..length + bytes + 2].copy_from_slice(b" +");
                length += bytes + 2;
            }
            length
        });
    }
}

#[derive(Clone, Copy, Default)]
struct Slot {
    /// The hash of the set that the label stands for, or 0. With the slot's own place, that is
    /// about 80 bits; a collision would make the proof fail, never a wrong one pass.
    defined: u64,
    /// Part of the hash of the last set that missed here, and how often in a row it has.
    seen: u16,
    sightings: u16,
    /// The last batch of text that cites the label.
    batch: u32,
}

pub(super) struct AtMostOnes {
    non_edges: NonEdgeNames,
    slots: Vec<Slot>,
    first_label: usize,
    batch: u32,
    pub(super) preamble: Text,
    worker: usize,
    /// How many large sets of this batch found their slot in use, and got a passing label.
    passing: u64,
}

/// The hash of a set is the sum of these, so it does not depend on the order of the members.
#[inline(always)]
fn hash(v: Vertex) -> u128 {
    let spread = u128::from(u64::from(v.0) ^ 0x2d35_8dcc_aa6c_78a5) * 0x8bb8_4b93_962e_acc9;
    let mixed = (spread >> 64) as u64 ^ spread as u64;
    u128::from(mixed) * u128::from(mixed.rotate_left(29) ^ 0x4b33_a62e_d433_d4a3)
}

impl AtMostOnes {
    pub(super) fn new(non_edges: NonEdgeNames, worker: usize, workers: usize) -> Self {
        let useful = non_edges.vertices.saturating_pow(3).next_power_of_two();
        let count = (ALL_SLOTS / workers.next_power_of_two()).max(FEWEST_SLOTS).min(useful);
        let slots = vec![Slot::default(); count];
        AtMostOnes {
            non_edges,
            slots,
            first_label: worker * count,
            batch: 1,
            preamble: Text::default(),
            worker,
            passing: 0,
        }
    }

    /// Appends a `pol` operand: the at-most-one of `set`, which is not empty.
    #[inline]
    pub(super) fn write(&mut self, set: &[Vertex], text: &mut Text) {
        match *set {
            [only] => _ = text.vertex(" ~x", only),
            [u, v] => self.non_edges.write(u, v, text),
            _ => self.write_hashed(set, set.iter().fold(0u128, |sum, &v| sum.wrapping_add(hash(v))), text),
        }
    }

    #[inline]
    fn write_hashed(&mut self, set: &[Vertex], sum: u128, text: &mut Text) {
        if !self.write_cached(sum, text) {
            self.write_uncached(set, sum, self.slot_of(sum), text);
        }
    }

    #[inline(always)]
    fn slot_of(&self, sum: u128) -> usize {
        (sum >> 64) as usize & (self.slots.len() - 1)
    }

    /// Writes the label of the set with this hash, if it has one.
    #[inline(always)]
    fn write_cached(&mut self, sum: u128, text: &mut Text) -> bool {
        let at = self.slot_of(sum);
        let is_cached = self.slots[at].defined == sum as u64 | 1;
        if is_cached {
            self.slots[at].batch = self.batch;
            self.write_label(at, text);
        }
        is_cached
    }

    fn write_uncached(&mut self, set: &[Vertex], sum: u128, at: usize, text: &mut Text) {
        let slot = &mut self.slots[at];
        slot.sightings = if std::mem::replace(&mut slot.seen, sum as u16) == sum as u16 {
            slot.sightings.saturating_add(1)
        } else {
            1
        };
        let cached = slot.batch != self.batch && (slot.sightings >= SIGHTINGS || set.len() >= LARGE);
        if !cached && set.len() < LARGE {
            self.non_edges.fetch(set);
            return self.derive(set, sum, text);
        }
        let mut definition = std::mem::take(&mut self.preamble);
        if cached {
            slot.batch = self.batch;
            if std::mem::replace(&mut slot.defined, 0) != 0 {
                self.write_label(at, definition.put("del id"));
                definition.put(";");
            }
            self.write_label(at, &mut definition);
            self.write_label(at, text);
        } else {
            self.passing += 1;
            self.write_passing_label(self.passing, &mut definition);
            self.write_passing_label(self.passing, text);
        }
        if set.len() < LARGE {
            self.derive(set, sum, definition.put(" pol"));
        } else {
            refute_two_of(set, &mut definition);
        }
        if cached {
            self.slots[at].defined = sum as u64 | 1;
        }
        definition.put(";\n");
        self.preamble = definition;
    }

    /// Grows the constraint for all but the last vertex of `set`, which has at least three.
    fn derive(&mut self, set: &[Vertex], sum: u128, text: &mut Text) {
        let (&last, rest) = set.split_last().expect("the set has members");
        if let [u, v] = *rest {
            self.non_edges.write(u, v, text);
        } else {
            let sum = sum.wrapping_sub(hash(last));
            if !self.write_cached(sum, text) {
                self.derive(rest, sum, text);
            }
            text.put(" ").number(rest.len() as u64 - 1).put(" *");
        }
        self.non_edges.add_all(rest, last, text);
        text.put(" ").number(rest.len() as u64).put(" d");
    }

    /// Three symbols, or more for the later workers, none of them the `_` of the other labels.
    #[inline(always)]
    fn write_label(&self, slot: usize, text: &mut Text) {
        const SYMBOLS: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz[]";
        let number = self.first_label + slot;
        let symbol = |place: usize| SYMBOLS[number >> (6 * place) & 63];
        let word = u64::from_le_bytes([b' ', b'@', symbol(0), symbol(1), symbol(2), symbol(3), symbol(4), 0]);
        text.packed(word, if number >> 18 == 0 { 5 } else { 7 });
    }

    fn write_passing_label(&self, number: u64, text: &mut Text) {
        text.put(" @_p").number(self.worker as u64).put("_").number(number);
    }

    pub(super) fn delete_all(&mut self, text: &mut Text) {
        let defined: Vec<usize> = (0..self.slots.len()).filter(|&at| self.slots[at].defined != 0).collect();
        for line in defined.chunks(256) {
            text.put("del id");
            line.iter().for_each(|&at| self.write_label(at, text));
            text.put(";\n");
        }
        self.slots.fill(Slot::default());
    }

    /// Ends a batch, once all text that cites its labels is in `text`.
    pub(super) fn end_batch(&mut self, text: &mut Text) {
        for number in 1..=std::mem::take(&mut self.passing) {
            self.write_passing_label(number, text.put("del id"));
            text.put(";\n");
        }
        self.preamble.clear();
        self.batch = self.batch.wrapping_add(1);
    }
}

/// With two of the set true, no single one can be: it would make all the others false.
pub(in crate::proof) fn refute_two_of(set: &[Vertex], text: &mut Text) {
    text.put(" pbc").vertices(" 1 x", set).put(" <=1:subproof\n");
    for &v in &set[2..] {
        text.vertex("rup 1 ~x", v).put(" >=1;");
    }
    text.put("qed");
}
