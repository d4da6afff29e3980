//! Cutting text into rows of cells. Blank rows and comments are passed over.

use std::borrow::Cow;

use super::cell::Cell;
use super::dialect::{Dialect, inside_brackets};
use crate::error::{InputError, excerpt};
use crate::files::{Rest, decode_lines, interruption};
use crate::graph::formats::text::Parsed;

/// The most that a quoted cell may hold, which keeps the search for closing quotes linear.
const LONGEST_QUOTED: usize = 1 << 20;

#[derive(Clone, Default)]
pub(super) struct Row<'a> {
    pub(super) line: u64,
    /// Where the row starts in the text.
    pub(super) start: usize,
    pub(super) cells: Vec<Cell<'a>>,
}

impl<'a> Row<'a> {
    /// The cells up to the last that is not empty.
    pub(super) fn used(&self) -> &[Cell<'a>] {
        let last = self.cells.iter().rposition(|cell| !cell.text.is_empty());
        &self.cells[..last.map_or(0, |last| last + 1)]
    }

    pub(super) fn excerpt(&self) -> String {
        let texts: Vec<&[u8]> = self.used().iter().take(32).map(|cell| &*cell.text).collect();
        excerpt(&texts.join(&b' '))
    }

    pub(super) fn error(&self, cause: impl Into<String>) -> InputError {
        InputError::at(self.line, cause)
    }
}

#[derive(Clone)]
pub(super) struct Rows<'a> {
    pub(super) text: &'a [u8],
    pub(super) dialect: Dialect,
    /// The start of the next line, and its number.
    pub(super) at: usize,
    pub(super) line: u64,
}

impl<'a> Rows<'a> {
    /// Reads the next row into `row`. Returns false at the end.
    pub(super) fn read(&mut self, row: &mut Row<'a>) -> Parsed<bool> {
        while self.at < self.text.len() {
            let mut end = self.line_end(self.at);
            let line = &self.text[self.at..end];
            row.line = self.line;
            row.start = self.at;
            row.cells.clear();
            match self.dialect.separator {
                _ if self.dialect.is_comment(line.trim_ascii_start()) => {}
                separator if self.dialect.has_brackets => split_tuple(line, separator, &mut row.cells),
                Some(separator) => end = self.split_at_separator(separator, end, row)?,
                None => split_at_blanks(line, row)?,
            }
            self.at = end + 1;
            self.line += 1;
            // The rows of a matrix are few and long.
            if row.cells.len() > 64 {
                interruption::check()
            } else {
                interruption::check_at(self.line)
            }
            if row.cells.iter().any(|cell| !cell.text.is_empty()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn for_each(mut self, mut visit: impl FnMut(&Row<'a>) -> Parsed<()>) -> Parsed<()> {
        let mut row = Row::default();
        while self.read(&mut row)? {
            visit(&row)?;
        }
        Ok(())
    }

    /// Like `for_each`, for a text that goes on in `rest`. Only a piece of it is in memory at a time.
    pub(super) fn for_each_with_rest(
        self,
        rest: &mut Rest,
        mut visit: impl FnMut(&Row) -> Parsed<()>,
    ) -> Parsed<()> {
        let (mut piece, mut line, mut has_more) = (self.text[self.at..].to_vec(), self.line, true);
        while has_more {
            has_more =
                rest.read_lines(&mut piece).map_err(|error| InputError::at(line, error.to_string()))?;
            let text = decode_lines(Cow::Borrowed(&piece), line)?;
            // A quoted cell near the end may close in the next piece.
            let margin = if has_more && memchr::memchr(b'"', &text).is_some() { LONGEST_QUOTED } else { 0 };
            let (mut rows, mut row) =
                (Rows { text: &text, at: 0, line, dialect: self.dialect }, Row::default());
            while rows.at + margin < text.len() && rows.read(&mut row)? {
                visit(&row)?;
            }
            line = rows.line;
            let taken = rows.at.min(text.len());
            piece.drain(..taken);
        }
        Ok(())
    }

    /// Whether some row passes `test`. It stops at the first.
    pub(super) fn any(mut self, mut test: impl FnMut(&Row<'a>) -> bool) -> Parsed<bool> {
        let mut row = Row::default();
        while self.read(&mut row)? {
            if test(&row) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn line_end(&self, from: usize) -> usize {
        memchr::memchr(b'\n', &self.text[from..]).map_or(self.text.len(), |length| from + length)
    }

    /// Returns the end of the row's last line: a quoted cell may hold line ends.
    fn split_at_separator(&mut self, separator: u8, mut end: usize, row: &mut Row<'a>) -> Parsed<usize> {
        let mut at = self.at;
        loop {
            let rest = &self.text[at..end];
            let mut length = rest.iter().position(|&byte| byte == separator).unwrap_or(rest.len());
            let mut cell = Cell::plain(rest[..length].trim_ascii());
            if cell.text.starts_with(b"\"") {
                let open = length - rest[..length].trim_ascii_start().len() + 1;
                match closed_cell(&self.text[at + open..], separator) {
                    Some((quoted, taken)) => {
                        self.line +=
                            memchr::memchr_iter(b'\n', &self.text[at..][..open + taken]).count() as u64;
                        cell = quoted;
                        length = open + taken;
                    }
                    // Between tabs, many programs take a quote for a letter like any other.
                    None if separator == b'\t' => {}
                    None => {
                        return Err(InputError::at(
                            self.line,
                            "a quote is never closed at the end of its cell",
                        ));
                    }
                }
            }
            row.cells.push(cell);
            at += length;
            if at > end {
                end = self.line_end(at);
            }
            if at == end {
                return Ok(end);
            }
            at += 1;
        }
    }
}

/// The cell whose opening quote stands before `text`, and the bytes up to the separator or line end after it.
fn closed_cell(text: &[u8], separator: u8) -> Option<(Cell<'_>, usize)> {
    let mut quotes = memchr::memchr_iter(b'"', &text[..text.len().min(LONGEST_QUOTED)]);
    let mut close = quotes.next()?;
    let mut has_doubled = false;
    while text.get(close + 1) == Some(&b'"') {
        close = quotes.nth(1)?;
        has_doubled = true;
    }
    let blanks = text[close + 1..].iter().take_while(|&&byte| b" \t\r".contains(&byte) && byte != separator);
    let taken = close + 1 + blanks.count();
    let inner = &text[..close];
    let spans_rows = separator == b'\t' && inner.contains(&b'\n') && inner.contains(&b'\t');
    if spans_rows || text.get(taken).is_some_and(|&next| next != separator && next != b'\n') {
        return None;
    }
    let inner = inner.trim_ascii();
    let text = if has_doubled { Cow::Owned(unescaped(inner, b'"')) } else { Cow::Borrowed(inner) };
    Some((Cell { text, is_quoted: true }, taken))
}

/// `text` without the `escape` before each quote.
fn unescaped(mut text: &[u8], escape: u8) -> Vec<u8> {
    let mut plain = Vec::with_capacity(text.len());
    while let [first, rest @ ..] = text {
        let is_escape = *first == escape && rest.starts_with(b"\"");
        plain.push(if is_escape { b'"' } else { *first });
        text = &rest[usize::from(is_escape)..];
    }
    plain
}

/// A dictionary of attributes is one cell, and a `#` after an edge starts a comment.
fn split_at_blanks<'a>(line: &'a [u8], row: &mut Row<'a>) -> Parsed<()> {
    let mut rest = line.trim_ascii();
    while let Some(&first) = rest.first() {
        let mut length = rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len());
        let mut cell = Cell::plain(&rest[..length]);
        match first {
            b'#' if row.cells.len() >= 2 && (length == 1 || !rest[1].is_ascii_alphabetic()) => break,
            b'{' if !row.cells.is_empty() && rest.ends_with(b"}") => {
                length = rest.len();
                cell = Cell::plain(rest);
            }
            b'"' => {
                let ends_cell = |&at: &usize| rest.get(at + 1).is_none_or(u8::is_ascii_whitespace);
                let closes = || memchr::memchr_iter(b'"', rest).skip(1).filter(ends_cell);
                let close = closes().find(|&at| rest[at - 1] != b'\\');
                let close =
                    close.ok_or_else(|| row.error("a quote is never closed at the end of its cell"))?;
                let inner = &rest[1..close];
                let text = if inner.contains(&b'"') { unescaped(inner, b'\\').into() } else { inner.into() };
                length = close + 1;
                cell = Cell { text, is_quoted: true };
            }
            _ => {}
        }
        row.cells.push(cell);
        rest = rest[length..].trim_ascii_start();
    }
    Ok(())
}

fn split_tuple<'a>(line: &'a [u8], separator: Option<u8>, cells: &mut Vec<Cell<'a>>) {
    let inner = inside_brackets(line.trim_ascii()).unwrap_or(line);
    let mut quote = None;
    let divides = |byte: &u8| {
        match quote {
            None if b"'\"".contains(byte) => quote = Some(*byte),
            Some(open) if open == *byte => quote = None,
            _ => {}
        }
        quote.is_none() && *byte == separator.unwrap_or(b' ')
    };
    for text in inner.split(divides).map(<[u8]>::trim_ascii).filter(|text| !text.is_empty()) {
        cells.push(match text {
            [b'\'', name @ .., b'\''] | [b'"', name @ .., b'"'] => {
                Cell { text: name.into(), is_quoted: true }
            }
            _ => Cell::plain(text),
        });
    }
}
