//! Finding a graph's vertices by what a second file calls them.

use rustc_hash::FxHashMap;

use super::cell::Cell;
use crate::graph::formats::draft::Draft;
use crate::graph::formats::text::{name_key, normalised};
use crate::graph::names::Ids;
use crate::graph::{Name, Vertex};

pub(super) struct VertexIndex {
    numbers: FxHashMap<String, u32>,
}

fn key(name: &str) -> String {
    name_key(&normalised(name.into())).into_owned()
}

/// The text of a cell, which is UTF-8 or else Windows-1252.
pub(super) fn text_of(cell: &Cell) -> String {
    let in_code_page = |_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(&cell.text).0.into_owned();
    normalised(String::from_utf8(cell.text.to_vec()).unwrap_or_else(in_code_page))
}

impl VertexIndex {
    /// The index by names, and the one by labels if those tell all vertices apart.
    pub(super) fn all_of(draft: &Draft) -> Vec<VertexIndex> {
        let vertices = || (0..draft.vertices as u32).map(Vertex);
        let text = |v: Vertex| match draft.names.name(v) {
            Name::Number(number) => number.to_string(),
            Name::Text(text) => key(text),
        };
        let mut all = vec![VertexIndex { numbers: vertices().map(|v| (text(v), v.0)).collect() }];
        let by_label: FxHashMap<String, u32> =
            vertices().filter_map(|v| Some((key(draft.names.label(v)?), v.0))).collect();
        if by_label.len() == draft.vertices {
            all.push(VertexIndex { numbers: by_label });
        }
        all
    }

    pub(super) fn get(&self, cell: &Cell) -> Option<u32> {
        let by_id = || self.numbers.get(&cell.id()?.to_string());
        self.numbers.get(&*name_key(&text_of(cell))).or_else(by_id).copied()
    }

    /// Gives `draft` one more vertex, without edges. The others keep their numbers.
    pub(super) fn add(&mut self, cell: &Cell, draft: &mut Draft) -> u32 {
        let (count, name) = (draft.vertices as u64, text_of(cell));
        let ids = match std::mem::take(&mut draft.names.ids) {
            Ids::FromZero => Ids::Numbers((0..count).collect()),
            Ids::FromOne => Ids::Numbers((1..=count).collect()),
            ids => ids,
        };
        let known_as = match (&ids, cell.id()) {
            (Ids::Numbers(_), Some(id)) => id.to_string(),
            _ => key(&name),
        };
        draft.names.ids = match (ids, cell.id()) {
            (Ids::Numbers(mut numbers), Some(id)) => {
                numbers.push(id);
                Ids::Numbers(numbers)
            }
            (Ids::Numbers(numbers), None) => {
                Ids::Text(numbers.iter().map(u64::to_string).chain([name]).collect())
            }
            (Ids::Text(mut names), _) => {
                names.push(name);
                Ids::Text(names)
            }
            (ids, _) => ids,
        };
        self.numbers.insert(known_as, count as u32);
        draft.vertices += 1;
        if !draft.names.labels.is_empty() {
            draft.names.labels.resize(draft.vertices, None);
        }
        count as u32
    }
}
