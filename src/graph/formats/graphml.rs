//! GraphML. Nodes are named by their ids. Their data give a weight, and a `name` or `label`.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::nodes::{Nodes, second_graph};
use super::text::Parsed;
use super::xml::{self, Element, Handler};
use crate::error::InputError;

pub(super) fn looks_like(text: &[u8]) -> bool {
    xml::has_root(text, "graphml")
}

struct Document<'a> {
    nodes: Nodes<'a>,
    /// The names of the nodes' attributes, by key.
    keys: FxHashMap<String, String>,
    /// The open nodes, as a node may hold a graph.
    open: Vec<u32>,
    /// The attribute of the open key or datum.
    attribute: String,
    has_graph: bool,
}

impl Handler for Document<'_> {
    fn start(&mut self, parent: &str, name: &str, element: &Element) -> Parsed<()> {
        match (parent, name) {
            ("graphml", "key") => {
                let is_for_nodes =
                    element.attribute("for")?.is_none_or(|kind| kind == "node" || kind == "all");
                let id = element.attribute("id")?.unwrap_or_default();
                let attribute = element.attribute("attr.name")?.unwrap_or_else(|| id.clone());
                self.attribute = if is_for_nodes { attribute } else { String::new() };
                if is_for_nodes {
                    self.keys.insert(id, self.attribute.clone());
                }
            }
            (_, "graph") => {
                if parent == "graphml" && std::mem::replace(&mut self.has_graph, true) {
                    return Err(second_graph(element.line));
                }
                if element.has("edgedefault", "directed")? {
                    self.nodes.draft.note_arcs();
                }
            }
            ("graph", "node") => self.open.push(self.nodes.declare(&element.required("id")?, element.line)?),
            ("graph", "edge") => {
                self.nodes.edge(&element.required("source")?, &element.required("target")?, element.line);
                if element.has("directed", "true")? {
                    self.nodes.draft.note_arcs();
                }
            }
            ("graph", "hyperedge") => {
                return Err(InputError::at(element.line, "a hyperedge cannot be part of a graph"));
            }
            ("node", "data") => {
                self.attribute = self.keys.get(&element.required("key")?).cloned().unwrap_or_default()
            }
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self, parent: &str, name: &str, content: &str, line: u64) {
        match (parent, name, self.open.last()) {
            ("key", "default", _) if self.nodes.is_weight(&self.attribute) => {
                self.nodes.draft.weights.set_default(content.trim().as_bytes(), line);
            }
            ("node", "data", Some(&v)) => self.nodes.attribute(v, &self.attribute, content, line),
            ("graph", "node", _) => _ = self.open.pop(),
            _ => {}
        }
    }
}

pub(super) fn read(text: &[u8], weight_attribute: &str) -> Parsed<Draft> {
    let mut nodes = Nodes::new(weight_attribute);
    let text = nodes.draft.decode_name(text);
    let mut document = Document {
        nodes,
        keys: FxHashMap::default(),
        open: Vec::new(),
        attribute: String::new(),
        has_graph: false,
    };
    xml::parse(&text, &mut document)?;
    if !document.has_graph {
        return Err(InputError::whole("there is no `graph` inside a `graphml` element"));
    }
    document.nodes.finish()
}
