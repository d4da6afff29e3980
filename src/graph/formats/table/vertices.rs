//! Numbering the vertices of a table. Stored proofs rest on this order, so it must never change.
//!
//! If every id is a plain whole number, the vertices are those numbers in increasing order. Otherwise they
//! are in order of first appearance.

use rustc_hash::FxHashMap;

use super::cell::Cell;
use crate::error::{InputError, excerpt};
use crate::graph::formats::draft::Draft;
use crate::graph::formats::text::{Parsed, integral, name_key, normalised};
use crate::graph::names::Ids;

/// Numbers the ids of `pairs` in increasing order, and makes the pairs the edges.
pub(super) fn number_in_order(pairs: &[(u64, u64)], draft: &mut Draft) {
    let all = || pairs.iter().flat_map(|&(u, v)| [u, v]);
    let largest = all().max().unwrap_or(0);
    let mut ids: Vec<u64>;
    if largest <= 8 * pairs.len() as u64 {
        let mut numbers = vec![u32::MAX; largest as usize + 1];
        all().for_each(|id| numbers[id as usize] = 0);
        ids = (0..=largest).filter(|&id| numbers[id as usize] == 0).collect();
        for (number, &id) in (0..).zip(&ids) {
            numbers[id as usize] = number;
        }
        draft.edges = pairs.iter().map(|&(u, v)| (numbers[u as usize], numbers[v as usize])).collect();
    } else {
        ids = all().collect();
        ids.sort_unstable();
        ids.dedup();
        let numbers: FxHashMap<u64, u32> = ids.iter().copied().zip(0..).collect();
        draft.edges = pairs.iter().map(|(u, v)| (numbers[u], numbers[v])).collect();
    }
    ids.shrink_to_fit();
    draft.vertices = ids.len();
    draft.names.ids = Ids::Numbers(ids);
}

/// Vertices by their text. Most names are short, and are then looked up as two words and a length.
#[derive(Default)]
struct Spellings {
    short: FxHashMap<(u64, u64, u8), u32>,
    long: FxHashMap<Box<[u8]>, u32>,
}

impl Spellings {
    /// The first and the last bytes, which together are all of a short text.
    #[inline]
    fn packed(text: &[u8]) -> Option<(u64, u64, u8)> {
        let (first, last) = match text.len() {
            0..4 => (text.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)), 0),
            4..8 => (
                u32::from_le_bytes(*text.first_chunk()?).into(),
                u32::from_le_bytes(*text.last_chunk()?).into(),
            ),
            8..=16 => (u64::from_le_bytes(*text.first_chunk()?), u64::from_le_bytes(*text.last_chunk()?)),
            _ => return None,
        };
        Some((first, last, text.len() as u8))
    }

    #[inline]
    fn get(&self, text: &[u8]) -> Option<u32> {
        Spellings::packed(text).map_or_else(|| self.long.get(text), |key| self.short.get(&key)).copied()
    }

    /// The vertex of `text`, which is `fresh` if it has none yet.
    fn get_or(&mut self, text: &[u8], fresh: u32) -> u32 {
        match Spellings::packed(text) {
            Some(key) => *self.short.entry(key).or_insert(fresh),
            None => *self.long.entry(text.into()).or_insert(fresh),
        }
    }
}

/// The vertices in order of first appearance.
#[derive(Default)]
pub(super) struct Vertices {
    names: Vec<String>,
    /// By each spelling that was met, and by the name.
    numbers: Spellings,
    /// For each vertex while all are numbers, which one.
    ids: Vec<u64>,
    by_id: FxHashMap<u64, u32>,
    /// One number in two spellings. They are one vertex if all ids are numbers, and else it is unclear.
    two_spellings: Option<InputError>,
    has_plain_ids_only: bool,
    /// A no-break space is not taken for a blank.
    is_literal: bool,
}

impl Vertices {
    pub(super) fn new() -> Vertices {
        Vertices { has_plain_ids_only: true, ..Vertices::default() }
    }

    pub(super) fn literal(self, is_literal: bool) -> Vertices {
        Vertices { is_literal, ..self }
    }

    pub(super) fn len(&self) -> usize {
        self.names.len()
    }

    #[inline]
    pub(super) fn number(&mut self, cell: &Cell, line: u64, draft: &mut Draft) -> Parsed<u32> {
        if let Some(known) = self.numbers.get(&cell.text) {
            return Ok(known);
        }
        let number = self.meet(cell, line, draft)?;
        Ok(self.numbers.get_or(&cell.text, number))
    }

    #[cold]
    fn meet(&mut self, cell: &Cell, line: u64, draft: &mut Draft) -> Parsed<u32> {
        let fresh = self.names.len() as u32;
        let name = normalised(draft.decode_name(&cell.text));
        let key = if self.is_literal { name.as_str().into() } else { name_key(&name) };
        if key.as_bytes() != &*cell.text {
            let known = self.numbers.get_or(key.as_bytes(), fresh);
            if known != fresh {
                return Ok(known);
            }
        }
        let scientific = cell.scientific_id();
        if scientific.is_some_and(|id| id >= 100_000_000_000) && cell.text.contains(&b'E') {
            let cause =
                format!("a spreadsheet has rounded the id {}: save the column as text", excerpt(&cell.text));
            return Err(InputError::at(line, cause));
        }
        self.has_plain_ids_only &= cell.plain_id().is_some();
        if let Some(id) = integral(&cell.text).or(scientific) {
            let known = *self.by_id.entry(id).or_insert(fresh);
            if known != fresh {
                let (this, other) = (excerpt(&cell.text), &self.names[known as usize]);
                let cause =
                    format!("{this} and `{other}` may be one vertex or two: spell each number one way");
                if cell.id().is_none() {
                    return Err(InputError::at(line, cause));
                }
                self.two_spellings.get_or_insert(InputError::at(line, cause));
                return Ok(known);
            }
        }
        if let Some(id) = cell.id().filter(|_| self.ids.len() == self.names.len()) {
            self.ids.push(id);
        }
        if name.contains('\n') || name.starts_with('"') && !cell.is_quoted {
            draft.note_once("quote", || {
                format!("the name {} on line {line} may come from a stray quote", excerpt(name.as_bytes()))
            });
        }
        self.names.push(name);
        Ok(fresh)
    }

    /// Names the vertices of `draft`, whose edges are in the numbers given so far.
    pub(super) fn finish(self, draft: &mut Draft) -> Parsed<()> {
        draft.vertices = self.names.len();
        if self.ids.len() < self.names.len() {
            note_case(&self.names, draft);
            draft.names.ids = Ids::Text(self.names);
            return self.two_spellings.map_or(Ok(()), Err);
        }
        let mut ids = self.ids;
        if self.has_plain_ids_only {
            let mut order: Vec<u32> = (0..ids.len() as u32).collect();
            order.sort_unstable_by_key(|&v| ids[v as usize]);
            let mut place = vec![0; ids.len()];
            for (at, &v) in (0..).zip(&order) {
                place[v as usize] = at;
            }
            for (u, v) in &mut draft.edges {
                (*u, *v) = (place[*u as usize], place[*v as usize]);
            }
            ids.sort_unstable();
        }
        draft.names.ids = Ids::Numbers(ids);
        Ok(())
    }
}

fn note_case(names: &[String], draft: &mut Draft) {
    if !names.iter().any(|name| name.contains(char::is_uppercase)) {
        return;
    }
    let mut by_lower_case: FxHashMap<String, &str> = FxHashMap::default();
    for name in names {
        if let Some(other) = by_lower_case.insert(name.to_lowercase(), name) {
            let [one, other] = [other, name].map(|name| excerpt(name.as_bytes()));
            return draft
                .note(format!("{one} and {other} differ only in letter case, and are read as two vertices"));
        }
    }
}
