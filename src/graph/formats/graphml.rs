//! GraphML. Nodes are named by their ids; node data called `weight`, and `name` or `label`, are read.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::text::{Parsed, integral, line_of};
use crate::error::{InputError, excerpt};
use crate::graph::names::Ids;

pub(super) fn looks_like(text: &[u8]) -> bool {
    text.trim_ascii_start().starts_with(b"<")
        && memchr::memmem::find(&text[..text.len().min(1 << 16)], b"graphml").is_some()
}

#[derive(Clone, Copy)]
enum Datum {
    Weight,
    Label,
}

#[derive(Default)]
struct Document {
    draft: Draft,
    ids: Vec<String>,
    numbers: FxHashMap<String, u32>,
    /// Each edge's ends, and where it stands. Its nodes may come later.
    edges: Vec<(String, String, usize)>,
    keys: FxHashMap<String, Datum>,
    weights: FxHashMap<u32, u64>,
    default_weight: Option<u64>,
    /// The names of the open elements, and the node or key among them.
    open: Vec<String>,
    node: Option<u32>,
    datum: Option<Datum>,
    content: String,
    graphs: usize,
}

fn attribute(element: &BytesStart, name: &str) -> Result<Option<String>, String> {
    let found = element.try_get_attribute(name).map_err(|error| error.to_string())?;
    found
        .map(|found| {
            found.normalized_value(XmlVersion::Implicit1_0).map(Into::into).map_err(|error| error.to_string())
        })
        .transpose()
}

fn required(element: &BytesStart, name: &str) -> Result<String, String> {
    attribute(element, name)?.ok_or_else(|| format!("the attribute `{name}` is missing"))
}

impl Document {
    fn start(&mut self, element: &BytesStart, at: usize) -> Result<(), String> {
        let name = element.local_name().as_ref().to_owned();
        let parent = self.open.last().map_or("", String::as_str);
        match (parent, name.as_str()) {
            ("graphml", "key") => {
                let is_for_nodes =
                    attribute(element, "for")?.is_none_or(|kind| kind == "node" || kind == "all");
                self.datum =
                    match attribute(element, "attr.name")?.unwrap_or_default().to_lowercase().as_str() {
                        "weight" if is_for_nodes => Some(Datum::Weight),
                        "name" | "label" if is_for_nodes => Some(Datum::Label),
                        _ => None,
                    };
                self.keys.extend(attribute(element, "id")?.zip(self.datum));
            }
            (_, "graph") => {
                self.graphs += usize::from(parent == "graphml");
                if self.graphs > 1 {
                    return Err("a second graph: a file must hold one".into());
                }
                if attribute(element, "edgedefault")?.is_some_and(|default| default == "directed") {
                    self.draft.note_arcs();
                }
            }
            ("graph", "node") => {
                let id = required(element, "id")?;
                self.node = Some(self.ids.len() as u32);
                if self.numbers.insert(id.clone(), self.ids.len() as u32).is_some() {
                    return Err(format!("a second node with the id {}", excerpt(id.as_bytes())));
                }
                self.ids.push(id);
            }
            ("graph", "edge") => {
                self.edges.push((required(element, "source")?, required(element, "target")?, at));
                if attribute(element, "directed")?.is_some_and(|directed| directed == "true") {
                    self.draft.note_arcs();
                }
            }
            ("graph", "hyperedge") => return Err("a hyperedge cannot be part of a graph".into()),
            ("node", "data") => self.datum = self.keys.get(&required(element, "key")?).copied(),
            _ => {}
        }
        self.content.clear();
        self.open.push(name);
        Ok(())
    }

    fn end(&mut self) -> Result<(), String> {
        let name = self.open.pop().unwrap_or_default();
        let content = self.content.trim();
        let weight = || {
            integral(content.as_bytes()).ok_or_else(|| {
                format!("a weight must be a whole number, not {}", excerpt(content.as_bytes()))
            })
        };
        match (self.open.last().map_or("", String::as_str), name.as_str(), self.datum, self.node) {
            ("key", "default", Some(Datum::Weight), _) => self.default_weight = Some(weight()?),
            ("node", "data", Some(Datum::Weight), Some(node)) => _ = self.weights.insert(node, weight()?),
            ("node", "data", Some(Datum::Label), Some(node)) => {
                self.draft.names.labels.resize(self.ids.len(), None);
                self.draft.names.labels[node as usize] = Some(content.into());
            }
            _ => {}
        }
        Ok(())
    }

    /// Returns false at the end of the document.
    fn take(&mut self, event: Event, at: usize) -> Result<bool, String> {
        match event {
            Event::Start(element) => self.start(&element, at)?,
            Event::Empty(element) => self.start(&element, at).and_then(|()| self.end())?,
            Event::End(_) => self.end()?,
            Event::Text(text) => self.content.push_str(&text),
            Event::CData(text) => self.content.push_str(&text),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", &*name);
                self.content
                    .push_str(&quick_xml::escape::unescape(&reference).map_err(|error| error.to_string())?);
            }
            Event::Eof if !self.open.is_empty() => return Err("the document is cut short".into()),
            Event::Eof if self.graphs == 0 => {
                return Err("there is no `graph` inside a `graphml` element".into());
            }
            Event::Eof => return Ok(false),
            _ => {}
        }
        Ok(true)
    }
}

pub(super) fn read(text: &[u8]) -> Parsed<Draft> {
    let mut document = Document::default();
    let text = document.draft.decode_name(text);
    let error = |at: usize, cause: String| InputError::at(line_of(text.as_bytes(), at), cause);
    let mut reader = Reader::from_str(&text);
    loop {
        let at = reader.buffer_position() as usize;
        let event = reader
            .read_event()
            .map_err(|cause| error(reader.error_position() as usize, cause.to_string()))?;
        if !document.take(event, at).map_err(|cause| error(at, cause))? {
            break;
        }
    }
    let Document { mut draft, ids, numbers, edges, weights, default_weight, .. } = document;
    for (source, target, at) in edges {
        let number = |id: &str| {
            numbers
                .get(id)
                .copied()
                .ok_or_else(|| error(at, format!("no node has the id {}", excerpt(id.as_bytes()))))
        };
        draft.edges.push((number(&source)?, number(&target)?));
    }
    let has_weights = default_weight.is_some() || !weights.is_empty();
    draft.weights = has_weights.then(|| {
        (0..ids.len() as u32).map(|v| weights.get(&v).copied().or(default_weight).unwrap_or(1)).collect()
    });
    draft.vertices = ids.len();
    let as_numbers = ids
        .iter()
        .map(|id| id.parse().ok().filter(|number: &u64| number.to_string() == *id))
        .collect::<Option<_>>();
    draft.names.ids = as_numbers.map_or(Ids::Text(ids), Ids::Numbers);
    Ok(draft)
}
