//! Node-link JSON, as NetworkX, D3 and Cytoscape write it, a bare list of edges, and each vertex's neighbours.

mod links;
mod values;

use rustc_hash::FxHashSet;
use serde_json::value::RawValue;

use super::draft::Draft;
use super::filter::VALUE;
use super::nodes::Nodes;
use super::options::ReadOptions;
use super::text::{LineCounter, Parsed};
use crate::error::{InputError, excerpt, printable};
use links::{ENDS, Link, Naming, node_id};
use values::{Entries, Object, as_text, attributes, fields, parse, with_nulls};

const EXPECTED: &str = "this JSON is not read: expected `nodes` with `edges` or `links`, as \
    `networkx.node_link_data` gives, a list of edges, or a list of neighbours for each vertex";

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

pub(super) fn read(text: &[u8], options: &ReadOptions) -> Parsed<Draft> {
    let mut nodes = Nodes::new(options);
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
        document.read_node_link(None, &edges)?;
        return document.nodes.finish();
    }
    let mut graph: Object = parse(root).ok_or_else(|| InputError::whole(EXPECTED))?;
    if graph.get("directed").is_some_and(|directed| directed.get() == "true") {
        document.nodes.draft.note_arcs();
    }
    if ["nodes", "edges", "links", "elements", "graph"].iter().all(|key| !graph.contains_key(*key)) {
        document.read_neighbours(root)?;
        return document.nodes.finish();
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
    if let Some(Entries(nodes)) = graph.get("nodes").and_then(|nodes| parse(nodes)) {
        document.read_keyed(nodes, &list("edges")?.ok_or_else(|| InputError::whole(EXPECTED))?)?;
        return document.nodes.finish();
    }
    let node_list = list("nodes")?;
    match (list("edges")?, list("links")?, list("adjacency")?) {
        (Some(edges), None, None) | (None, Some(edges), None) => {
            document.read_node_link(node_list.as_deref(), &edges)?
        }
        (None, None, Some(lists)) => {
            document.read_adjacency(node_list.as_deref().unwrap_or_default(), &lists)?
        }
        _ => return Err(InputError::whole(EXPECTED)),
    }
    document.nodes.finish()
}

impl Document<'_> {
    fn line(&mut self, value: &RawValue) -> u64 {
        self.lines.at(value.get().as_ptr().addr() - self.text.as_ptr().addr())
    }

    fn read_nodes(&mut self, list: &[&RawValue], ids: &[String]) -> Parsed<()> {
        for (node, id) in list.iter().zip(ids) {
            let line = self.line(node);
            let v = self.nodes.declare(id, line)?;
            for (attribute, value) in attributes(&fields(node).unwrap_or_default(), &[]).iter().rev() {
                self.nodes.telling_attribute(v, attribute, value, line);
            }
        }
        Ok(())
    }

    /// Without a list of `nodes`, the edges declare them.
    fn read_node_link(&mut self, nodes: Option<&[&RawValue]>, edges: &[&RawValue]) -> Parsed<()> {
        let links = edges.iter().filter_map(|edge| Link::of(edge));
        let naming = Naming::of(nodes.unwrap_or_default(), links, &mut self.nodes.draft);
        self.read_nodes(nodes.unwrap_or_default(), &naming.ids)?;
        self.read_links(edges, &naming, nodes.is_none())
    }

    /// The JSON Graph Format, whose nodes stand under their ids.
    fn read_keyed(&mut self, nodes: Vec<(String, &RawValue)>, edges: &[&RawValue]) -> Parsed<()> {
        let (ids, nodes): (Vec<_>, Vec<_>) = nodes.into_iter().unzip();
        self.read_nodes(&nodes, &ids)?;
        self.read_links(edges, &Naming::by_ids(ids), false)
    }

    fn read_links(&mut self, edges: &[&RawValue], naming: &Naming, declares_ends: bool) -> Parsed<()> {
        for edge in edges {
            let line = self.line(edge);
            let link = Link::of(edge).ok_or_else(|| {
                InputError::at(line, "an edge in JSON must have a `source` and a `target`, or be a pair")
            })?;
            let [source, target] = link.ends.each_ref().map(|end| naming.id(end));
            if declares_ends {
                self.nodes.mention(source);
                self.nodes.mention(target);
            }
            self.nodes.edge(source, target, line, &attributes(&link.fields, &[]))?;
        }
        Ok(())
    }

    /// `{vertex: [neighbours]}`, or `{vertex: {neighbour: attributes}}`.
    fn read_neighbours(&mut self, root: &RawValue) -> Parsed<()> {
        let Entries(lists) = parse(root).ok_or_else(|| InputError::whole(EXPECTED))?;
        let heads: FxHashSet<&str> = lists.iter().map(|(head, _)| head.as_str()).collect();
        if lists.is_empty() || ENDS.iter().any(|(from, to)| heads.contains(from) && heads.contains(to)) {
            return Err(InputError::whole(EXPECTED));
        }
        lists.iter().for_each(|(head, _)| _ = self.nodes.mention(head));
        let loose = |name: &str| name.trim().trim_end_matches('.').to_lowercase();
        let loose_heads: FxHashSet<String> = heads.iter().map(|head| loose(head)).collect();
        let (mut has_neighbours, mut names_head) = (false, false);
        for (head, list) in &lists {
            let line = self.line(list);
            for (neighbour, attributes) in neighbours(list).ok_or_else(|| InputError::at(line, EXPECTED))? {
                (has_neighbours, names_head) = (true, names_head || heads.contains(neighbour.as_str()));
                if !heads.contains(neighbour.as_str()) && loose_heads.contains(&loose(&neighbour)) {
                    let name = excerpt(neighbour.as_bytes());
                    self.nodes.draft.note_once("spelling", || {
                        format!("{name} is spelled nearly as a key, and is read as another vertex")
                    });
                }
                self.nodes.mention(&neighbour);
                self.nodes.edge(head, &neighbour, line, &attributes)?;
            }
        }
        if has_neighbours && !names_head && lists.len() > 1 {
            if lists.iter().any(|(_, list)| list.get().starts_with('{')) {
                return Err(InputError::whole(EXPECTED));
            }
            self.nodes
                .draft
                .note("each key is read as a vertex with its neighbours, but no neighbour is a key");
        }
        self.nodes.draft.lists_both_ways = true;
        Ok(())
    }

    /// `networkx.adjacency_data`: for each node, a list of its neighbours.
    fn read_adjacency(&mut self, nodes: &[&RawValue], lists: &[&RawValue]) -> Parsed<()> {
        if nodes.len() != lists.len() {
            return Err(InputError::whole("`adjacency` must have a list for each of the `nodes`"));
        }
        let ids: Vec<String> =
            nodes.iter().enumerate().map(|(position, node)| node_id(node, position)).collect();
        self.read_nodes(nodes, &ids)?;
        self.nodes.draft.lists_both_ways = true;
        for (id, list) in ids.iter().zip(lists) {
            let line = self.line(list);
            let malformed = || InputError::at(line, "each neighbour in `adjacency` must have an `id`");
            for neighbour in parse::<Vec<Object>>(list).ok_or_else(malformed)? {
                let other = as_text(neighbour.get("id").ok_or_else(malformed)?);
                self.nodes.edge(id, &other, line, &attributes(&neighbour, &["id"]))?;
            }
        }
        Ok(())
    }
}

type Neighbour = (String, Vec<(String, String)>);

/// Each neighbour in a list or an object, with the attributes of its edge.
fn neighbours(list: &RawValue) -> Option<Vec<Neighbour>> {
    let Some(Entries(entries)) = parse(list) else {
        let plain = |name: &RawValue| {
            (!name.get().starts_with(['{', '[', 'n', 't', 'f'])).then(|| (as_text(name), Vec::new()))
        };
        return parse::<Vec<&RawValue>>(list)?.into_iter().map(plain).collect();
    };
    let attributes_in = |value: &RawValue| match fields(value) {
        Some(fields) => attributes(&fields, &[]),
        None => vec![(VALUE.into(), as_text(value))],
    };
    Some(entries.into_iter().map(|(name, value)| (name, attributes_in(value))).collect())
}
