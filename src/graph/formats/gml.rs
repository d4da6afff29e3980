//! GML: nested lists of keys and values. Nodes are named by their ids, and have labels.

use std::borrow::Cow;

use super::draft::Draft;
use super::nodes::{MOST_DEPTH, Nodes, second_graph, too_deep};
use super::options::ReadOptions;
use super::text::{LineCounter, Parsed};
use crate::error::{InputError, excerpt};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token<'t> {
    Open,
    Close,
    Word(&'t str),
    End,
}

struct Tokens<'t> {
    text: &'t str,
    rest: &'t str,
    lines: LineCounter<'t>,
    /// The line of the last token.
    line: u64,
}

/// The key and value of each entry of a list that is not itself a list.
type Entries<'t> = Vec<(&'t str, &'t str)>;

impl<'t> Tokens<'t> {
    fn new(text: &'t str) -> Self {
        Tokens { text, rest: text, lines: LineCounter::new(text.as_bytes()), line: 1 }
    }

    fn error(&self, cause: impl Into<String>) -> InputError {
        InputError::at(self.line, cause)
    }

    fn next(&mut self) -> Parsed<Token<'t>> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
        }
        self.line = self.lines.at(self.text.len() - self.rest.len());
        let (token, length) = match self.rest.bytes().next() {
            None => (Token::End, 0),
            Some(b'[') => (Token::Open, 1),
            Some(b']') => (Token::Close, 1),
            Some(b'"') => {
                let length = self.rest[1..].find('"').ok_or_else(|| self.error("a quote is never closed"))?;
                if spans_elements(&self.rest[1..=length]) {
                    return Err(self.error(
                        "a string runs into the next node or edge: write a quote inside one as `&quot;`",
                    ));
                }
                (Token::Word(&self.rest[1..=length]), length + 2)
            }
            Some(_) => {
                let length = self
                    .rest
                    .find(|c: char| c.is_whitespace() || "[]\"".contains(c))
                    .unwrap_or(self.rest.len());
                (Token::Word(&self.rest[..length]), length)
            }
        };
        self.rest = &self.rest[length..];
        Ok(token)
    }

    /// The next key with its value, which is `None` where a list opens. There is none at the token `end`.
    fn entry(&mut self, end: Token) -> Parsed<Option<(&'t str, Option<&'t str>)>> {
        let key = match self.next()? {
            token if token == end => return Ok(None),
            Token::Word(key) => key,
            Token::End => return Err(self.error("the document is cut short")),
            _ => return Err(self.error("expected a key, not a bracket")),
        };
        match self.next()? {
            Token::Open => Ok(Some((key, None))),
            Token::Word(value) => Ok(Some((key, Some(value)))),
            _ => Err(self.error(format!("the key {} has no value", excerpt(key.as_bytes())))),
        }
    }

    /// Reads to the end of the open list.
    fn list(&mut self, depth: usize) -> Parsed<Entries<'t>> {
        if depth > MOST_DEPTH {
            return Err(too_deep(self.line));
        }
        let mut entries = Vec::new();
        while let Some((key, value)) = self.entry(Token::Close)? {
            match value {
                Some(value) => entries.push((key, value)),
                None => _ = self.list(depth + 1)?,
            }
        }
        Ok(entries)
    }
}

/// Whether a string holds `] node [`, as it does after a stray quote.
fn spans_elements(string: &str) -> bool {
    string.split(']').skip(1).any(|after| {
        let opens = |key: &str| {
            after.trim_start().strip_prefix(key).is_some_and(|rest| rest.trim_start().starts_with('['))
        };
        opens("node") || opens("edge")
    })
}

pub(super) fn looks_like(text: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&text[..text.len().min(4096)]);
    let mut tokens = Tokens::new(&start);
    let mut entries = std::iter::from_fn(|| tokens.entry(Token::End).ok().flatten());
    entries.by_ref().take(4).any(|entry| entry == ("graph", None))
}

fn unescaped(text: &str) -> Cow<'_, str> {
    quick_xml::escape::unescape(text).unwrap_or(Cow::Borrowed(text))
}

pub(super) fn read(text: &[u8], options: &ReadOptions) -> Parsed<Draft> {
    let mut nodes = Nodes::new(options);
    let text = nodes.draft.decode_name(text);
    let (mut tokens, mut has_graph) = (Tokens::new(&text), false);
    while let Some(entry) = tokens.entry(Token::End)? {
        match entry {
            ("graph", None) if has_graph => return Err(second_graph(tokens.line)),
            ("graph", None) => {
                read_graph(&mut tokens, &mut nodes)?;
                has_graph = true;
            }
            (_, None) => _ = tokens.list(1)?,
            _ => {}
        }
    }
    if !has_graph {
        return Err(InputError::whole("there is no `graph [ ... ]`"));
    }
    nodes.finish()
}

fn read_graph(tokens: &mut Tokens, nodes: &mut Nodes) -> Parsed<()> {
    while let Some((key, value)) = tokens.entry(Token::Close)? {
        if let Some(value) = value {
            if (key, value) == ("directed", "1") {
                nodes.draft.note_arcs();
            }
            continue;
        }
        let line = tokens.line;
        let entries = tokens.list(2)?;
        let required = |wanted: &str| {
            let mut values = entries.iter().filter(|(key, _)| *key == wanted);
            match (values.next(), values.next()) {
                (Some(&(_, value)), None) => Ok(unescaped(value)),
                _ => Err(InputError::at(line, format!("each `{key}` must have one `{wanted}`"))),
            }
        };
        if key.eq_ignore_ascii_case("edge") {
            let others = entries.iter().filter(|(key, _)| !["source", "target"].contains(key));
            let attributes: Vec<_> = others.map(|&(key, value)| (key, unescaped(value))).collect();
            nodes.edge(&required("source")?, &required("target")?, line, &attributes)?;
        } else if key.eq_ignore_ascii_case("node") {
            let v = nodes.declare(&required("id")?, line)?;
            for (attribute, value) in &entries {
                nodes.telling_attribute(v, attribute, &unescaped(value), line);
            }
        }
    }
    Ok(())
}
