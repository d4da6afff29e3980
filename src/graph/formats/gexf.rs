//! GEXF, Gephi's format. Nodes are named by their ids, and have labels and attributes.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::nodes::{Nodes, OpenEdge, second_graph};
use super::options::ReadOptions;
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
    edge_titles: FxHashMap<String, String>,
    edge_defaults: Vec<(String, String)>,
    /// That of the attribute which is being declared.
    title: String,
    open_edge: Option<OpenEdge>,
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
                self.title = element.attribute("title")?.unwrap_or_else(|| id.clone());
                let titles =
                    if self.declares_node_attributes { &mut self.titles } else { &mut self.edge_titles };
                titles.insert(id, self.title.clone());
            }
            ("nodes", "node", _) => {
                let v = self.nodes.declare(&element.required("id")?, line)?;
                if let Some(label) = element.attribute("label")? {
                    self.nodes.telling_attribute(v, "label", &label, line);
                }
                self.open.push(v);
            }
            ("attvalues", "attvalue", node) if node.is_some() || self.open_edge.is_some() => {
                let key = element.attribute("for")?.map_or_else(|| element.required("id"), Ok)?;
                let value = element.attribute("value")?.unwrap_or_default();
                if let Some(edge) = &mut self.open_edge {
                    edge.attributes.push((self.edge_titles.get(&key).cloned().unwrap_or(key), value));
                } else if let Some(&v) = node {
                    self.nodes.telling_attribute(v, self.titles.get(&key).unwrap_or(&key), &value, line);
                }
            }
            ("edges", "edge", _) => {
                let mut attributes = self.edge_defaults.clone();
                for name in ["weight", "label", "kind", "start", "end"] {
                    attributes.extend(element.attribute(name)?.map(|value| (name.into(), value)));
                }
                let ends = [element.required("source")?, element.required("target")?];
                self.open_edge = Some(OpenEdge { ends, line, attributes });
                if element.has("type", "directed")? {
                    self.nodes.draft.note_arcs();
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self, parent: &str, name: &str, content: &str, line: u64) -> Parsed<()> {
        match (parent, name) {
            ("attribute", "default") if !self.declares_node_attributes => {
                self.edge_defaults.push((self.title.clone(), content.into()));
            }
            ("attribute", "default") if self.nodes.is_weight(&self.title) => {
                self.nodes.draft.weights.set_default(content.trim().as_bytes(), line);
            }
            ("nodes", "node") => _ = self.open.pop(),
            ("edges", "edge") => {
                return self.open_edge.take().map_or(Ok(()), |edge| edge.close(&mut self.nodes));
            }
            _ => {}
        }
        Ok(())
    }
}

pub(super) fn read(text: &[u8], options: &ReadOptions) -> Parsed<Draft> {
    let mut nodes = Nodes::new(options);
    let text = xml::decode(text, &mut nodes.draft)?;
    let mut document = Document {
        nodes,
        titles: FxHashMap::default(),
        declares_node_attributes: false,
        edge_titles: FxHashMap::default(),
        // GEXF gives an edge without a weight the weight 1.
        edge_defaults: vec![("weight".into(), "1".into())],
        title: String::new(),
        open_edge: None,
        open: Vec::new(),
        has_graph: false,
    };
    xml::parse(&text, &mut document)?;
    if !document.has_graph {
        return Err(InputError::whole("there is no `graph` inside a `gexf` element"));
    }
    document.nodes.finish()
}
