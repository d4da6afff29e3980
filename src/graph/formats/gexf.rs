//! GEXF, Gephi's format. Nodes are named by their ids, and have labels and attributes.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::nodes::{Nodes, second_graph};
use super::text::Parsed;
use super::xml::{self, Element, Handler};
use crate::error::InputError;

pub(super) fn looks_like(text: &[u8]) -> bool {
    xml::has_root(text, "gexf")
}

struct Document<'a> {
    nodes: Nodes<'a>,
    /// The titles of the nodes' attributes, by id.
    titles: FxHashMap<String, String>,
    declares_node_attributes: bool,
    declares_weight: bool,
    /// The open nodes, as a node may hold others.
    open: Vec<u32>,
    has_graph: bool,
}

impl Handler for Document<'_> {
    fn start(&mut self, parent: &str, name: &str, element: &Element) -> Parsed<()> {
        let line = element.line;
        match (parent, name, self.open.last()) {
            ("gexf", "graph", _) => {
                if std::mem::replace(&mut self.has_graph, true) {
                    return Err(second_graph(line));
                }
                if element.has("defaultedgetype", "directed")? {
                    self.nodes.draft.note_arcs();
                }
                if element.has("mode", "dynamic")? {
                    self.nodes.draft.note("the graph changes over time, and the edges of all times are read");
                }
            }
            (_, "attributes", _) => self.declares_node_attributes = element.has("class", "node")?,
            ("attributes", "attribute", _) => {
                let id = element.required("id")?;
                let title = element.attribute("title")?.unwrap_or_else(|| id.clone());
                self.declares_weight = self.declares_node_attributes && self.nodes.is_weight(&title);
                if self.declares_node_attributes {
                    self.titles.insert(id, title);
                }
            }
            ("nodes", "node", _) => {
                let v = self.nodes.declare(&element.required("id")?, line)?;
                if let Some(label) = element.attribute("label")? {
                    self.nodes.telling_attribute(v, "label", &label, line);
                }
                self.open.push(v);
            }
            ("attvalues", "attvalue", Some(&v)) => {
                let key = element.attribute("for")?.map_or_else(|| element.required("id"), Ok)?;
                let value = element.attribute("value")?.unwrap_or_default();
                self.nodes.telling_attribute(v, self.titles.get(&key).unwrap_or(&key), &value, line);
            }
            ("edges", "edge", _) => {
                self.nodes.edge(&element.required("source")?, &element.required("target")?, line);
                if element.has("type", "directed")? {
                    self.nodes.draft.note_arcs();
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self, parent: &str, name: &str, content: &str, line: u64) {
        match (parent, name) {
            ("attribute", "default") if self.declares_weight => {
                self.nodes.draft.weights.set_default(content.trim().as_bytes(), line);
            }
            ("nodes", "node") => _ = self.open.pop(),
            _ => {}
        }
    }
}

pub(super) fn read(text: &[u8], weight_attribute: &str) -> Parsed<Draft> {
    let mut nodes = Nodes::new(weight_attribute);
    let text = nodes.draft.decode_name(text);
    let mut document = Document {
        nodes,
        titles: FxHashMap::default(),
        declares_node_attributes: false,
        declares_weight: false,
        open: Vec::new(),
        has_graph: false,
    };
    xml::parse(&text, &mut document)?;
    if !document.has_graph {
        return Err(InputError::whole("there is no `graph` inside a `gexf` element"));
    }
    document.nodes.finish()
}
