//! GraphML. Nodes are named by their ids. Their data give a weight, and a `name` or `label`.
//!
//! yEd's groups are boxes around nodes, and no vertices.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::nodes::{Nodes, OpenEdge, second_graph};
use super::options::ReadOptions;
use super::text::Parsed;
use super::xml::{self, Element, Handler};
use crate::error::InputError;
use crate::graph::Vertex;

pub(super) fn looks_like(text: &[u8]) -> bool {
    xml::has_root(text, "graphml")
}

struct Document<'a> {
    nodes: Nodes<'a>,
    /// The names of the nodes' attributes, by key.
    keys: FxHashMap<String, String>,
    edge_keys: FxHashMap<String, String>,
    edge_defaults: Vec<(String, String)>,
    /// The open nodes, as a node may hold a graph. A group has no vertex.
    open: Vec<Option<u32>>,
    open_edges: Vec<OpenEdge>,
    /// Whether the open key is for nodes, and whether it is for edges.
    key_kinds: (bool, bool),
    are_groups_vertices: bool,
    /// The attribute of the open key or datum.
    attribute: String,
    has_graph: bool,
}

impl Handler for Document<'_> {
    fn start(&mut self, parent: &str, name: &str, element: &Element) -> Parsed<()> {
        match (parent, name) {
            ("graphml", "key") => {
                let kind = element.attribute("for")?.unwrap_or_else(|| "all".into());
                let id = element.attribute("id")?.unwrap_or_default();
                self.attribute = element.attribute("attr.name")?.unwrap_or_else(|| id.clone());
                self.key_kinds = (kind == "node" || kind == "all", kind == "edge" || kind == "all");
                if self.key_kinds.0 {
                    self.keys.insert(id.clone(), self.attribute.clone());
                }
                if self.key_kinds.1 {
                    self.edge_keys.insert(id, self.attribute.clone());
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
            ("graph", "node")
                if !self.are_groups_vertices && element.attribute("yfiles.foldertype")?.is_some() =>
            {
                self.nodes.groups.insert(element.required("id")?);
                self.open.push(None);
            }
            ("graph", "node") => {
                self.open.push(Some(self.nodes.declare(&element.required("id")?, element.line)?))
            }
            ("graph", "edge") => {
                let ends = [element.required("source")?, element.required("target")?];
                self.open_edges.push(OpenEdge {
                    ends,
                    line: element.line,
                    attributes: self.edge_defaults.clone(),
                });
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
            ("edge", "data") => {
                let key = element.attribute("key")?.unwrap_or_default();
                self.attribute = self.edge_keys.get(&key).cloned().unwrap_or(key);
            }
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self, parent: &str, name: &str, content: &str, line: u64) -> Parsed<()> {
        match (parent, name, self.open.last().copied().flatten(), self.open_edges.last_mut()) {
            ("key", "default", ..) => {
                if self.key_kinds.0 && self.nodes.is_weight(&self.attribute) {
                    self.nodes.draft.weights.set_default(content.trim().as_bytes(), line);
                }
                if self.key_kinds.1 {
                    self.edge_defaults.push((self.attribute.clone(), content.into()));
                }
            }
            ("node", "data", Some(v), _) => self.nodes.attribute(v, &self.attribute, content, line),
            (_, "NodeLabel", Some(v), _)
                if !content.trim().is_empty() && self.nodes.draft.names.label(Vertex(v)).is_none() =>
            {
                self.nodes.attribute(v, "label", content, line);
            }
            ("edge", "data", _, Some(edge)) => edge.attributes.push((self.attribute.clone(), content.into())),
            (_, "EdgeLabel", _, Some(edge)) => edge.attributes.push(("label".into(), content.into())),
            ("graph", "node", ..) => _ = self.open.pop(),
            ("graph", "edge", ..) => {
                return self.open_edges.pop().map_or(Ok(()), |edge| edge.close(&mut self.nodes));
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
        keys: FxHashMap::default(),
        edge_keys: FxHashMap::default(),
        edge_defaults: Vec::new(),
        open: Vec::new(),
        open_edges: Vec::new(),
        key_kinds: (false, false),
        are_groups_vertices: options.literal,
        attribute: String::new(),
        has_graph: false,
    };
    xml::parse(&text, &mut document)?;
    if !document.has_graph {
        return Err(InputError::whole("there is no `graph` inside a `graphml` element"));
    }
    document.nodes.finish()
}
