//! The graph of a document that gives its nodes ids and attributes: GraphML, GEXF, GML, DOT, JSON or TGF.
//!
//! The vertices are in the order in which they are declared.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Draft;
use super::filter::Filter;
use super::options::ReadOptions;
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
    pub(super) filter: Filter<'a>,
    /// The edges whose nodes had not yet been declared, each with its line and whether it passes.
    pending: Vec<(String, String, u64, bool)>,
    /// The ids of nodes that only hold others.
    pub(super) groups: FxHashSet<String>,
}

impl<'a> Nodes<'a> {
    pub(super) fn new(options: &'a ReadOptions) -> Self {
        Nodes {
            draft: Draft::default(),
            weight_attribute: options.weight_attribute.as_deref().unwrap_or("weight"),
            filter: Filter::new(&options.conditions),
            groups: FxHashSet::default(),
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

    /// Whether an edge with these attributes passes. Of two with one name, the last counts.
    pub(super) fn passes(
        &mut self,
        line: u64,
        attributes: &[(impl AsRef<str>, impl AsRef<str>)],
    ) -> Parsed<bool> {
        let as_bytes =
            attributes.iter().map(|(name, value)| (name.as_ref().as_bytes(), value.as_ref().as_bytes()));
        self.filter.passes_with(line, as_bytes)
    }

    pub(super) fn edge(
        &mut self,
        source: &str,
        target: &str,
        line: u64,
        attributes: &[(impl AsRef<str>, impl AsRef<str>)],
    ) -> Parsed<()> {
        interruption::check();
        let passes = self.passes(line, attributes)?;
        match (self.numbers.get(source), self.numbers.get(target)) {
            (Some(&u), Some(&v)) => self.filter.add(&mut self.draft, (u, v), passes),
            _ => self.pending.push((source.into(), target.into(), line, passes)),
        }
        Ok(())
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

    /// The vertex at the end of an edge, once all nodes are declared.
    fn end(&mut self, id: &str, line: u64) -> Parsed<u32> {
        let name = || excerpt(id.as_bytes());
        if self.groups.remove(id) {
            self.draft.note_once("group", || {
                format!("the group {} has edges of its own, and so is a vertex", name())
            });
            return Ok(self.mention(id));
        }
        self.numbers
            .get(id)
            .copied()
            .ok_or_else(|| InputError::at(line, format!("no node has the id {}", name())))
    }

    pub(super) fn finish(mut self) -> Parsed<Draft> {
        for (source, target, line, passes) in std::mem::take(&mut self.pending) {
            let pair = (self.end(&source, line)?, self.end(&target, line)?);
            self.filter.add(&mut self.draft, pair, passes);
        }
        let Nodes { mut draft, ids, filter, groups, .. } = self;
        filter.finish(&mut draft)?;
        if !groups.is_empty() {
            draft.remark(format!("groups are no vertices: {}", groups.len()));
        }
        draft.vertices = ids.len();
        let as_number = |id: &String| id.parse().ok().filter(|number: &u64| number.to_string() == *id);
        let as_numbers: Option<Vec<u64>> = ids.iter().map(as_number).collect();
        draft.names.ids = as_numbers.map_or(Ids::Text(ids), Ids::Numbers);
        Ok(draft)
    }
}

/// An edge whose attributes are still being read.
pub(super) struct OpenEdge {
    pub(super) ends: [String; 2],
    pub(super) line: u64,
    pub(super) attributes: Vec<(String, String)>,
}

impl OpenEdge {
    pub(super) fn close(self, nodes: &mut Nodes) -> Parsed<()> {
        nodes.edge(&self.ends[0], &self.ends[1], self.line, &self.attributes)
    }
}

pub(super) fn too_deep(line: u64) -> InputError {
    InputError::at(line, format!("the nesting is past the limit of {MOST_DEPTH}"))
}

pub(super) fn second_graph(line: u64) -> InputError {
    InputError::at(line, "a second graph: a file must hold one")
}
