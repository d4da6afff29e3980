//! The tokens of DOT.

use crate::error::{InputError, excerpt};
use crate::graph::formats::text::{LineCounter, Parsed};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Id(String),
    /// One of `KEYWORDS`, in any letter case and without quotes.
    Keyword(&'static str),
    Mark(char),
    /// `--` or `->`.
    Edge,
    End,
}

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

pub(super) struct Tokens<'t> {
    text: &'t str,
    rest: &'t str,
    lines: LineCounter<'t>,
    /// The token that has not been taken yet, and its line.
    pub(super) current: Token,
    pub(super) line: u64,
}

impl<'t> Tokens<'t> {
    pub(super) fn new(text: &'t str) -> Parsed<Self> {
        let mut tokens = Tokens {
            text,
            rest: text,
            lines: LineCounter::new(text.as_bytes()),
            current: Token::End,
            line: 1,
        };
        tokens.take()?;
        Ok(tokens)
    }

    pub(super) fn error(&self, cause: impl Into<String>) -> InputError {
        InputError::at(self.line, cause)
    }

    pub(super) fn take(&mut self) -> Parsed<Token> {
        self.skip_comments()?;
        self.line = self.lines.at(self.text.len() - self.rest.len());
        let next = self.scan()?;
        Ok(std::mem::replace(&mut self.current, next))
    }

    /// Takes the current token if it is `wanted`.
    pub(super) fn accept(&mut self, wanted: &Token) -> Parsed<bool> {
        let is_there = self.current == *wanted;
        if is_there {
            self.take()?;
        }
        Ok(is_there)
    }

    pub(super) fn id(&mut self) -> Parsed<String> {
        let line = self.line;
        match self.take()? {
            Token::Id(id) => Ok(id),
            Token::End => Err(InputError::at(line, "the document is cut short")),
            _ => Err(InputError::at(line, "expected a name")),
        }
    }

    fn skip_comments(&mut self) -> Parsed<()> {
        loop {
            self.rest = self.rest.trim_start();
            if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest);
            } else if let Some(inside) = self.rest.strip_prefix("/*") {
                self.rest = inside.split_once("*/").ok_or_else(|| self.error("a comment is never closed"))?.1;
            } else {
                return Ok(());
            }
        }
    }

    fn cut(&mut self, length: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn scan(&mut self) -> Parsed<Token> {
        let Some(first) = self.rest.chars().next() else { return Ok(Token::End) };
        if self.rest.starts_with("--") || self.rest.starts_with("->") {
            self.cut(2);
            return Ok(Token::Edge);
        }
        match first {
            '"' => self.quoted().map(Token::Id),
            '<' => self.html().map(Token::Id),
            _ if "{}[]=;,:".contains(first) => {
                self.cut(1);
                Ok(Token::Mark(first))
            }
            _ => {
                let sign = usize::from(first == '-');
                let ends_word = |c: char| {
                    c.is_whitespace() || c.is_ascii() && !c.is_ascii_alphanumeric() && c != '_' && c != '.'
                };
                let length = self.rest[sign..].find(ends_word).unwrap_or(self.rest.len() - sign);
                if length == 0
                    || sign == 1 && !self.rest[1..].starts_with(|c: char| c.is_ascii_digit() || c == '.')
                {
                    return Err(self.error(format!("unexpected {}", excerpt(self.rest.as_bytes()))));
                }
                let word = self.cut(sign + length);
                let keyword = KEYWORDS.iter().find(|keyword| keyword.eq_ignore_ascii_case(word));
                Ok(keyword.map_or_else(|| Token::Id(word.into()), |keyword| Token::Keyword(keyword)))
            }
        }
    }

    /// A string, or several that are joined by `+`.
    fn quoted(&mut self) -> Parsed<String> {
        let mut text = String::new();
        loop {
            let mut chars = self.rest[1..].chars();
            loop {
                match chars.next().ok_or_else(|| self.error("a quote is never closed"))? {
                    '"' => break,
                    '\\' => match chars.next() {
                        Some('"') => text.push('"'),
                        Some('\n') | None => {}
                        Some(other) => text.extend(['\\', other]),
                    },
                    other => text.push(other),
                }
            }
            self.rest = chars.as_str();
            match self.rest.trim_start().strip_prefix('+').map(str::trim_start) {
                Some(more) if more.starts_with('"') => self.rest = more,
                _ => return Ok(text),
            }
        }
    }

    fn html(&mut self) -> Parsed<String> {
        let mut depth = 0usize;
        for (at, byte) in self.rest.bytes().enumerate() {
            depth = depth + usize::from(byte == b'<') - usize::from(byte == b'>');
            if depth == 0 {
                return Ok(self.cut(at + 1)[1..at].into());
            }
        }
        Err(self.error("a `<` is never closed"))
    }
}
