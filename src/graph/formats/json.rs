//! Node-link JSON, as NetworkX, D3 and Cytoscape write it, and a bare list of edges.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::draft::Draft;
use super::nodes::Nodes;
use super::text::{LineCounter, Parsed};
use crate::error::{InputError, printable};

/// Values stay text, so that numbers are exact and each has its place in the file.
type Object<'t> = FxHashMap<String, &'t RawValue>;

const ENDS: [(&str, &str); 3] = [("source", "target"), ("from", "to"), ("u", "v")];

const EXPECTED: &str = "this JSON is not read: expected `nodes` with `edges` or `links`, as \
    `networkx.node_link_data` gives, or a list of edges";

pub(super) fn looks_like(text: &[u8]) -> bool {
    match text.trim_ascii_start() {
        [b'{', rest @ ..] => matches!(rest.trim_ascii_start(), [b'"' | b'}' | b'\'', ..]),
        [b'[', rest @ ..] => matches!(rest.trim_ascii_start(), [b'{' | b'[', ..]),
        _ => false,
    }
}

struct Document<'t> {
    text: &'t str,
    lines: LineCounter<'t>,
    nodes: Nodes<'t>,
}

fn parse<'t, T: Deserialize<'t>>(value: &'t RawValue) -> Option<T> {
    serde_json::from_str(value.get()).ok()
}

/// A string's content, and anything else as it is written, without blanks.
fn as_text(value: &RawValue) -> String {
    parse::<String>(value).unwrap_or_else(|| value.get().split_whitespace().collect())
}

/// An element's fields. Cytoscape keeps them under `data`.
fn fields(element: &RawValue) -> Option<Object<'_>> {
    let mut object: Object = parse(element)?;
    for inner in ["data", "attributes"] {
        for (key, value) in object.get(inner).and_then(|&inner| parse::<Object>(inner)).unwrap_or_default() {
            object.entry(key).or_insert(value);
        }
    }
    Some(object)
}

/// Python writes `NaN` and `Infinity`, which JSON lacks.
fn with_nulls(text: &str) -> Cow<'_, str> {
    if !text.contains("NaN") && !text.contains("Infinity") {
        return Cow::Borrowed(text);
    }
    let (mut mended, mut rest, mut is_in_string) = (String::with_capacity(text.len()), text, false);
    while let Some(first) = rest.chars().next() {
        let word =
            ["NaN", "Infinity", "-Infinity"].into_iter().find(|word| !is_in_string && rest.starts_with(word));
        let is_escape = rest.starts_with("\\\"") || rest.starts_with("\\\\");
        let length = word.map_or(if is_escape { 2 } else { first.len_utf8() }, str::len);
        mended.push_str(if word.is_some() { "null" } else { &rest[..length] });
        is_in_string ^= first == '"';
        rest = &rest[length..];
    }
    Cow::Owned(mended)
}

pub(super) fn read(text: &[u8], weight_attribute: &str) -> Parsed<Draft> {
    let mut nodes = Nodes::new(weight_attribute);
    let text = nodes.draft.decode_name(text);
    let text = with_nulls(&text);
    let root: &RawValue = serde_json::from_str(&text).map_err(|error| {
        InputError::at(
            error.line() as u64,
            format!("this is not valid JSON: {}", printable(&error.to_string())),
        )
    })?;
    let mut document = Document { text: &text, lines: LineCounter::new(text.as_bytes()), nodes };
    if let Some(edges) = parse::<Vec<&RawValue>>(root) {
        document.read_edges(&edges, true)?;
        return document.nodes.finish();
    }
    let mut graph: Object = parse(root).ok_or_else(|| InputError::whole(EXPECTED))?;
    if graph.get("directed").is_some_and(|directed| directed.get() == "true") {
        document.nodes.draft.note_arcs();
    }
    let inner = |key: &str| parse::<Object>(graph.get(key)?).filter(|inner| inner.contains_key("edges"));
    if let Some(inner) = inner("elements").or_else(|| inner("graph")).filter(|_| !graph.contains_key("nodes"))
    {
        graph = inner;
    }
    let list = |key: &str| {
        graph
            .get(key)
            .map(|&list| parse::<Vec<&RawValue>>(list).ok_or_else(|| InputError::whole(EXPECTED)))
            .transpose()
    };
    let node_list = list("nodes")?;
    document.read_nodes(node_list.as_deref().unwrap_or_default())?;
    match (list("edges")?, list("links")?, list("adjacency")?) {
        (Some(edges), None, None) | (None, Some(edges), None) => {
            document.read_edges(&edges, node_list.is_none())?
        }
        (None, None, Some(lists)) => {
            document.read_adjacency(node_list.as_deref().unwrap_or_default(), &lists)?
        }
        _ => return Err(InputError::whole(EXPECTED)),
    }
    document.nodes.finish()
}

/// A node without an id is known by its position, as in D3.
fn node_id(node: &RawValue, position: usize) -> String {
    match fields(node) {
        Some(fields) => fields.get("id").or(fields.get("key")).map_or(position.to_string(), |id| as_text(id)),
        None => as_text(node),
    }
}

impl Document<'_> {
    fn line(&mut self, value: &RawValue) -> u64 {
        self.lines.at(value.get().as_ptr().addr() - self.text.as_ptr().addr())
    }

    fn read_nodes(&mut self, list: &[&RawValue]) -> Parsed<()> {
        for (position, node) in list.iter().enumerate() {
            let line = self.line(node);
            let v = self.nodes.declare(&node_id(node, position), line)?;
            let mut attributes: Vec<_> = fields(node).unwrap_or_default().into_iter().collect();
            attributes.sort_unstable_by(|a, b| b.0.cmp(&a.0));
            for (attribute, value) in attributes {
                self.nodes.telling_attribute(v, &attribute, &as_text(value), line);
            }
        }
        Ok(())
    }

    fn read_edges(&mut self, list: &[&RawValue], declares_nodes: bool) -> Parsed<()> {
        for edge in list {
            let line = self.line(edge);
            let named = |fields: Object| {
                ENDS.iter()
                    .find_map(|(from, to)| Some([as_text(fields.get(*from)?), as_text(fields.get(*to)?)]))
            };
            let listed = || match parse::<Vec<&RawValue>>(edge)?[..] {
                [u, v] => Some([u, v].map(as_text)),
                [u, v, attributes] if attributes.get().starts_with('{') => Some([u, v].map(as_text)),
                _ => None,
            };
            let ends = fields(edge)
                .and_then(named)
                .or_else(listed)
                .filter(|ends| !ends.iter().any(|end| end == "null"));
            let [source, target] = ends.ok_or_else(|| {
                InputError::at(line, "an edge in JSON must have a `source` and a `target`, or be a pair")
            })?;
            if declares_nodes {
                self.nodes.mention(&source);
                self.nodes.mention(&target);
            }
            self.nodes.edge(&source, &target, line);
        }
        Ok(())
    }

    /// `networkx.adjacency_data`: for each node, a list of its neighbours.
    fn read_adjacency(&mut self, nodes: &[&RawValue], lists: &[&RawValue]) -> Parsed<()> {
        if nodes.len() != lists.len() {
            return Err(InputError::whole("`adjacency` must have a list for each of the `nodes`"));
        }
        self.nodes.draft.lists_both_ways = true;
        for (position, (node, list)) in nodes.iter().zip(lists).enumerate() {
            let (id, line) = (node_id(node, position), self.line(list));
            let malformed = || InputError::at(line, "each neighbour in `adjacency` must have an `id`");
            for neighbour in parse::<Vec<Object>>(list).ok_or_else(malformed)? {
                self.nodes.edge(&id, &as_text(neighbour.get("id").ok_or_else(malformed)?), line);
            }
        }
        Ok(())
    }
}
