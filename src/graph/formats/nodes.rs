//! The graph of a document that gives its nodes ids and attributes: GraphML, GEXF, GML, DOT or JSON.
//!
//! The vertices are in the order in which they are declared.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::text::Parsed;
use crate::error::{InputError, excerpt};
use crate::files::interruption;
use crate::graph::names::Ids;

/// How deeply a document may nest.
pub(super) const MOST_DEPTH: usize = 128;

pub(super) struct Nodes<'a> {
    pub(super) draft: Draft,
    weight_attribute: &'a str,
    ids: Vec<String>,
    numbers: FxHashMap<String, u32>,
    /// The edges whose nodes had not yet been declared, each with its line.
    pending: Vec<(String, String, u64)>,
}

impl<'a> Nodes<'a> {
    pub(super) fn new(weight_attribute: &'a str) -> Self {
        Nodes {
            draft: Draft::default(),
            weight_attribute,
            ids: Vec::new(),
            numbers: FxHashMap::default(),
            pending: Vec::new(),
        }
    }

    /// The vertex with this id, which is declared if it is new.
    pub(super) fn mention(&mut self, id: &str) -> u32 {
        interruption::check();
        if let Some(&known) = self.numbers.get(id) {
            return known;
        }
        let fresh = self.ids.len() as u32;
        self.numbers.insert(id.into(), fresh);
        self.ids.push(id.into());
        fresh
    }

    pub(super) fn declare(&mut self, id: &str, line: u64) -> Parsed<u32> {
        if self.numbers.contains_key(id) {
            return Err(InputError::at(
                line,
                format!("a second node with the id {}", excerpt(id.as_bytes())),
            ));
        }
        Ok(self.mention(id))
    }

    pub(super) fn edge(&mut self, source: &str, target: &str, line: u64) {
        interruption::check();
        match (self.numbers.get(source), self.numbers.get(target)) {
            (Some(&u), Some(&v)) => self.draft.edges.push((u, v)),
            _ => self.pending.push((source.into(), target.into(), line)),
        }
    }

    pub(super) fn is_weight(&self, attribute: &str) -> bool {
        attribute.eq_ignore_ascii_case(self.weight_attribute)
    }

    /// Takes the attribute if it is the weight, or a name or label.
    pub(super) fn attribute(&mut self, v: u32, attribute: &str, value: &str, line: u64) {
        if self.is_weight(attribute) {
            self.draft.weights.set(v, value.trim().as_bytes(), line);
        } else if attribute.eq_ignore_ascii_case("name") || attribute.eq_ignore_ascii_case("label") {
            self.draft.names.labels.resize(self.ids.len(), None);
            self.draft.names.labels[v as usize] = Some(value.trim().into());
        }
    }

    /// As `attribute`, but a label that only repeats the id is left out.
    pub(super) fn telling_attribute(&mut self, v: u32, attribute: &str, value: &str, line: u64) {
        if self.is_weight(attribute) || value != self.ids[v as usize] {
            self.attribute(v, attribute, value, line);
        }
    }

    pub(super) fn finish(self) -> Parsed<Draft> {
        let Nodes { mut draft, ids, numbers, pending, .. } = self;
        for (source, target, line) in pending {
            let number = |id: &str| {
                let unknown =
                    || InputError::at(line, format!("no node has the id {}", excerpt(id.as_bytes())));
                numbers.get(id).copied().ok_or_else(unknown)
            };
            draft.edges.push((number(&source)?, number(&target)?));
        }
        draft.vertices = ids.len();
        let as_number = |id: &String| id.parse().ok().filter(|number: &u64| number.to_string() == *id);
        let as_numbers: Option<Vec<u64>> = ids.iter().map(as_number).collect();
        draft.names.ids = as_numbers.map_or(Ids::Text(ids), Ids::Numbers);
        Ok(draft)
    }
}

pub(super) fn too_deep(line: u64) -> InputError {
    InputError::at(line, format!("the nesting is past the limit of {MOST_DEPTH}"))
}

pub(super) fn second_graph(line: u64) -> InputError {
    InputError::at(line, "a second graph: a file must hold one")
}
