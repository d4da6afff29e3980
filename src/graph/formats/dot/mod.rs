//! Graphviz's DOT. The vertices are in order of first mention.

mod tokens;

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::nodes::{MOST_DEPTH, Nodes, second_graph, too_deep};
use super::options::ReadOptions;
use super::text::Parsed;
use tokens::{Token, Tokens};

/// An edge between two subgraphs stands for many. A file may make this many for each of its bytes.
const EDGES_PER_BYTE: usize = 256;

/// Takes all up to the opening brace, and tells whether the graph is directed.
fn opening(tokens: &mut Tokens) -> Parsed<bool> {
    tokens.accept(&Token::Keyword("strict"))?;
    let is_directed = tokens.accept(&Token::Keyword("digraph"))?;
    let is_graph = is_directed || tokens.accept(&Token::Keyword("graph"))?;
    if matches!(tokens.current, Token::Id(_)) {
        tokens.take()?;
    }
    if !is_graph || tokens.current != Token::Mark('{') {
        return Err(tokens.error("expected `graph {` or `digraph {`"));
    }
    Ok(is_directed)
}

pub(super) fn looks_like(text: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&text[..text.len().min(1 << 16)]);
    Tokens::new(&start).and_then(|mut tokens| opening(&mut tokens)).is_ok()
}

struct Parser<'t> {
    tokens: Tokens<'t>,
    nodes: Nodes<'t>,
    /// The last weight of each vertex, with its line: a later statement replaces an earlier one.
    weights: FxHashMap<u32, (String, u64)>,
    /// The defaults that each named subgraph has set itself, which hold again when it is opened again.
    subgraphs: FxHashMap<String, Defaults>,
    vertices: u32,
    /// How many more edges the file may make.
    most_edges: usize,
}

#[derive(Clone, Default)]
struct Defaults {
    weight: Option<String>,
    edge_attributes: Vec<(String, String)>,
}

impl Defaults {
    fn override_with(&mut self, other: &Defaults) {
        self.weight = other.weight.clone().or(self.weight.take());
        self.edge_attributes.retain(|(name, _)| other.edge_attributes.iter().all(|(newer, _)| newer != name));
        self.edge_attributes.extend_from_slice(&other.edge_attributes);
    }
}

/// The vertices at one end of an edge.
struct End {
    vertices: Vec<u32>,
    is_subgraph: bool,
    /// It is a subgraph that had other vertices before.
    is_reopened: bool,
}

pub(super) fn read(text: &[u8], options: &ReadOptions) -> Parsed<Draft> {
    let mut nodes = Nodes::new(options);
    let text = nodes.draft.decode_name(text);
    let mut tokens = Tokens::new(&text)?;
    if opening(&mut tokens)? {
        nodes.draft.note_arcs();
    }
    let most_edges = EDGES_PER_BYTE * text.len();
    let mut parser = Parser {
        tokens,
        nodes,
        weights: FxHashMap::default(),
        subgraphs: FxHashMap::default(),
        vertices: 0,
        most_edges,
    };
    parser.block(Defaults::default(), &mut Defaults::default(), 0)?;
    parser.tokens.accept(&Token::Mark(';'))?;
    if parser.tokens.current != Token::End {
        return Err(second_graph(parser.tokens.line));
    }
    for (v, (weight, line)) in parser.weights {
        parser.nodes.draft.weights.set(v, weight.as_bytes(), line);
    }
    parser.nodes.finish()
}

impl Parser<'_> {
    /// Reads `{ ... }`, and gives the vertices in it. The defaults that it sets are added to `own`.
    fn block(&mut self, mut default: Defaults, own: &mut Defaults, depth: usize) -> Parsed<Vec<u32>> {
        if depth > MOST_DEPTH {
            return Err(too_deep(self.tokens.line));
        }
        if !self.tokens.accept(&Token::Mark('{'))? {
            return Err(self.tokens.error("expected `{`"));
        }
        let mut members = Vec::new();
        default.override_with(own);
        while !self.tokens.accept(&Token::Mark('}'))? {
            match self.tokens.current {
                Token::Mark(';') => _ = self.tokens.take()?,
                Token::Keyword(kind @ ("graph" | "node" | "edge")) => {
                    self.tokens.take()?;
                    let (attributes, mut new) = (self.attributes()?, Defaults::default());
                    if kind == "node" {
                        new.weight = attributes
                            .into_iter()
                            .rfind(|(name, _)| self.nodes.is_weight(name))
                            .map(|it| it.1);
                    } else if kind == "edge" {
                        new.edge_attributes = attributes;
                    }
                    default.override_with(&new);
                    own.override_with(&new);
                }
                _ => self.statement(&default, depth, &mut members)?,
            }
            if depth == 0 {
                members.clear();
            }
        }
        members.sort_unstable();
        members.dedup();
        Ok(members)
    }

    fn statement(&mut self, default: &Defaults, depth: usize, members: &mut Vec<u32>) -> Parsed<()> {
        let line = self.tokens.line;
        let Some(mut from) = self.end(default, depth)? else { return Ok(()) };
        members.extend(&from.vertices);
        let describes_vertices = !from.is_subgraph && self.tokens.current != Token::Edge;
        let mut edges = Vec::new();
        while self.tokens.accept(&Token::Edge)? {
            let to = self
                .end(default, depth)?
                .ok_or_else(|| self.tokens.error("an edge ends in an assignment"))?;
            if from.is_reopened || to.is_reopened {
                return Err(self
                    .tokens
                    .error("an edge of a subgraph that is opened a second time is not read"));
            }
            let count = from.vertices.len().saturating_mul(to.vertices.len());
            if count > self.most_edges {
                return Err(self.tokens.error(format!(
                    "the edges are past the limit of {EDGES_PER_BYTE} for each byte of the file"
                )));
            }
            self.most_edges -= count;
            for &u in &from.vertices {
                edges.extend(to.vertices.iter().map(|&v| (u, v)));
            }
            members.extend(&to.vertices);
            from = to;
        }
        let attributes = self.attributes()?;
        if !edges.is_empty() {
            let passes = self.nodes.passes(line, &[&default.edge_attributes[..], &attributes].concat())?;
            edges.into_iter().for_each(|pair| self.nodes.filter.add(&mut self.nodes.draft, pair, passes));
        }
        for (attribute, value) in attributes.into_iter().filter(|_| describes_vertices) {
            for &v in &from.vertices {
                if self.nodes.is_weight(&attribute) {
                    self.weights.insert(v, (value.clone(), line));
                } else {
                    self.nodes.telling_attribute(v, &attribute, &value, line);
                }
            }
        }
        Ok(())
    }

    /// A subgraph or a list of vertices, or `None` after an assignment such as `rankdir=LR`.
    fn end(&mut self, default: &Defaults, depth: usize) -> Parsed<Option<End>> {
        if self.tokens.accept(&Token::Keyword("subgraph"))? || self.tokens.current == Token::Mark('{') {
            let name = matches!(self.tokens.current, Token::Id(_)).then(|| self.tokens.id()).transpose()?;
            let earlier = name.as_ref().and_then(|name| self.subgraphs.get(name)).cloned();
            let (is_reopened, mut own) = (earlier.is_some(), earlier.unwrap_or_default());
            let vertices = self.block(default.clone(), &mut own, depth + 1)?;
            self.subgraphs.extend(name.map(|name| (name, own)));
            return Ok(Some(End { vertices, is_subgraph: true, is_reopened }));
        }
        let mut vertices = Vec::new();
        loop {
            let id = self.tokens.id()?;
            if self.tokens.accept(&Token::Mark('='))? {
                return self.tokens.id().map(|_| None);
            }
            // A port says where on the node an edge is drawn.
            while self.tokens.accept(&Token::Mark(':'))? {
                self.tokens.id()?;
            }
            let v = self.nodes.mention(&id);
            if v == self.vertices {
                self.vertices += 1;
                self.weights.extend(default.weight.clone().map(|weight| (v, (weight, self.tokens.line))));
            }
            vertices.push(v);
            if !self.tokens.accept(&Token::Mark(','))? {
                return Ok(Some(End { vertices, is_subgraph: false, is_reopened: false }));
            }
        }
    }

    fn attributes(&mut self) -> Parsed<Vec<(String, String)>> {
        let mut attributes = Vec::new();
        while self.tokens.accept(&Token::Mark('['))? {
            while !self.tokens.accept(&Token::Mark(']'))? {
                let name = self.tokens.id()?;
                if self.tokens.accept(&Token::Mark('='))? {
                    attributes.push((name, self.tokens.id()?));
                }
                if matches!(self.tokens.current, Token::Mark(',' | ';')) {
                    self.tokens.take()?;
                }
            }
        }
        Ok(attributes)
    }
}
