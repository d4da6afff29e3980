//! Where in a row the values are that the conditions test.

use super::cell::Kind;
use super::columns;
use super::ends::Ends;
use super::rows::Row;
use super::sample::Table;
use crate::error::{InputError, excerpt};
use crate::graph::formats::filter::{Filter, VALUE};
use crate::graph::formats::text::Parsed;

pub(super) enum Subjects {
    /// A column for each condition.
    Columns(Vec<usize>),
    /// The last cell is a dictionary, as NetworkX writes it.
    Attributes,
}

impl Subjects {
    pub(super) fn of(table: &Table, ends: &Ends) -> Parsed<Subjects> {
        let has_dictionary = |row: &Row| {
            row.cells.last().is_some_and(|cell| cell.kind() == Kind::Compound && cell.text[0] == b'{')
        };
        if table.header.is_none() && table.sample.iter().any(has_dictionary) {
            return Ok(Subjects::Attributes);
        }
        let others: Vec<usize> = (0..table.width()).filter(|&at| ends.all().all(|end| end != at)).collect();
        let position = |subject: &str| {
            let Ok(column) = subject.parse();
            match (columns::position(table, &column), &others[..]) {
                (Err(_), &[only]) if subject == VALUE => Ok(only),
                (Err(_), _) if table.header.is_none() && subject.parse::<usize>().is_err() => {
                    Err(InputError::whole(format!(
                        "no column is called {}, as there is no header: test a column by its position, as in \
                         `--where '3>0.5'`, or pass `--header`",
                        excerpt(subject.as_bytes())
                    )))
                }
                (found, _) => found,
            }
        };
        let conditions = table.options.conditions.iter();
        conditions
            .map(|condition| position(condition.subject()))
            .collect::<Parsed<_>>()
            .map(Subjects::Columns)
    }

    #[inline]
    pub(super) fn passes(&self, row: &Row, filter: &mut Filter) -> Parsed<bool> {
        match self {
            Subjects::Columns(columns) => filter.passes(row.line, |index| {
                Some(row.cells.get(columns[index]).map_or(&[][..], |cell| &cell.text))
            }),
            Subjects::Attributes => filter.passes_with(row.line, attributes(row)),
        }
    }
}

/// The keys and values of a last cell such as `{'weight': 0.5, 'kind': 'friend'}`.
pub(super) fn attributes<'r>(row: &'r Row) -> Vec<(&'r [u8], &'r [u8])> {
    let Some([b'{', inner @ .., b'}']) = row.cells.last().map(|cell| &*cell.text) else { return Vec::new() };
    let entry = |text: &'r [u8]| {
        let key = split_outside(text, b':').next()?;
        Some((bare(key), bare(text.get(key.len() + 1..)?)))
    };
    split_outside(inner, b',').filter_map(entry).collect()
}

/// Splits at each `mark` that is outside quotes and brackets.
fn split_outside(text: &[u8], mark: u8) -> impl Iterator<Item = &[u8]> {
    let (mut quote, mut depth, mut is_escaped) = (None, 0, false);
    text.split(move |&byte| {
        match (quote, byte) {
            (Some(open), _) if open == byte && !is_escaped => quote = None,
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') => depth -= 1,
            _ => {}
        }
        is_escaped = byte == b'\\' && !is_escaped;
        quote.is_none() && depth == 0 && byte == mark
    })
}

/// A Python value without its quotes, or without NumPy's `np.float64( )`.
fn bare(text: &[u8]) -> &[u8] {
    match text.trim_ascii() {
        [b'\'', inner @ .., b'\''] | [b'"', inner @ .., b'"'] => inner,
        [b'n', b'p', b'.', call @ .., b')'] => call.splitn(2, |&byte| byte == b'(').last().map_or(call, bare),
        [b'n', b'p', b'.', word @ .., b'_'] | word => word,
    }
}
