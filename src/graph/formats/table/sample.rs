//! A table with its first rows in hand, from which its layout is told.

use super::cell::{Cell, Kind};
use super::dialect::{Dialect, MOST_PREAMBLE};
use super::rows::{Row, Rows};
use crate::error::InputError;
use crate::files::memory;
use crate::graph::formats::draft::Draft;
use crate::graph::formats::options::ReadOptions;
use crate::graph::formats::text::{Line, Parsed, lines};

/// The sample ends once it has this many cells, and some rows past any preamble.
const SAMPLED_CELLS: usize = 100_000;

pub(super) struct Table<'a> {
    pub(super) text: &'a [u8],
    pub(super) options: &'a ReadOptions,
    pub(super) dialect: Dialect,
    /// The first rows of data. Titles and the header are taken off as they are found.
    pub(super) sample: Vec<Row<'a>>,
    pub(super) header: Option<Row<'a>>,
    /// It gathers notes while the layout is told, and then the graph.
    pub(super) draft: Draft,
    after_sample: Rows<'a>,
}

impl<'a> Table<'a> {
    pub(super) fn new(text: &'a [u8], options: &'a ReadOptions) -> Parsed<Table<'a>> {
        // A row takes up to 16 bytes for its ids, in a list that doubles as it grows, and 8 for its edge.
        let rows = memchr::memchr_iter(b'\n', text).count() as u64;
        memory::require("the table", 16 * rows.next_power_of_two() + 8 * rows).map_err(InputError::whole)?;
        let after = |lines: usize| match lines {
            0 => 0,
            _ => memchr::memchr_iter(b'\n', text).nth(lines - 1).map_or(text.len(), |end| end + 1),
        };
        let (dialect, is_declared) = Dialect::of(&text[after(options.skip_lines)..], options.literal);
        let skipped = options.skip_lines.saturating_add(usize::from(is_declared));
        let mut rows = Rows { text, dialect, at: after(skipped), line: skipped.min(text.len()) as u64 + 1 };
        let (mut sample, mut cells) = (Vec::new(), 0);
        let mut row = Row::default();
        while (cells < SAMPLED_CELLS || sample.len() < 3 * MOST_PREAMBLE) && rows.read(&mut row)? {
            cells += row.cells.len();
            sample.push(std::mem::take(&mut row));
        }
        Ok(Table {
            text,
            options,
            dialect,
            sample,
            header: None,
            draft: Draft::default(),
            after_sample: rows,
        })
    }

    /// The rows from this one of the sample to the end of the table.
    pub(super) fn rows_from(&self, index: usize) -> Rows<'a> {
        match self.sample.get(index) {
            Some(row) => Rows { at: row.start, line: row.line, ..self.after_sample.clone() },
            None => self.after_sample.clone(),
        }
    }

    pub(super) fn row_count(&self) -> Parsed<usize> {
        let mut count = self.sample.len();
        self.after_sample.clone().for_each(|_| {
            count += 1;
            Ok(())
        })?;
        Ok(count)
    }

    /// The most cells that a row of the sample uses.
    pub(super) fn width(&self) -> usize {
        self.sample.iter().map(|row| row.used().len()).max().unwrap_or(0)
    }

    /// Whether the rows of the sample differ in length.
    pub(super) fn is_ragged(&self) -> bool {
        self.sample.windows(2).any(|pair| pair[0].used().len() != pair[1].used().len())
    }

    pub(super) fn skip_first(&mut self, role: &str) {
        let row = self.sample.remove(0);
        self.draft.note(format!("line {}, {}, is read as {role}", row.line, row.excerpt()));
    }

    pub(super) fn take_header(&mut self) {
        let row = self.sample.remove(0);
        self.draft.summary.header_line = Some(row.line);
        self.header = Some(row);
    }

    /// The comment lines before the data.
    pub(super) fn leading_comments(&self) -> impl Iterator<Item = Line<'a>> + use<'a> {
        let end = self.sample.first().map_or(self.text.len(), |row| row.start);
        let dialect = self.dialect;
        lines(&self.text[..end]).filter(move |line| dialect.is_comment(line.rest))
    }
}

pub(super) fn column<'r, 'a>(
    rows: &'r [Row<'a>],
    index: usize,
) -> impl Iterator<Item = &'r Cell<'a>> + Clone {
    rows.iter().filter_map(move |row| row.cells.get(index))
}

/// The kind that covers all of `cells` that are not missing.
pub(super) fn common_kind<'r>(cells: impl IntoIterator<Item = &'r Cell<'r>>) -> Kind {
    let merge = |a: Kind, b: Kind| match (a, b) {
        _ if a == b => a,
        (Kind::Missing, kind) | (kind, Kind::Missing) => kind,
        (Kind::Fraction, kind) | (kind, Kind::Fraction) if kind.is_number() => Kind::Fraction,
        _ if a.is_number() && b.is_number() => Kind::Integer,
        _ => Kind::Text,
    };
    cells.into_iter().map(Cell::kind).fold(Kind::Missing, merge)
}

/// Whether `cells` count up by one, from 0 or 1, as row numbers do.
pub(super) fn is_counter<'r>(cells: impl IntoIterator<Item = &'r Cell<'r>>) -> bool {
    let mut ids = cells.into_iter().map(Cell::id);
    let Some(Some(first @ 0..=1)) = ids.next() else { return false };
    ids.zip(first + 1..).all(|(id, expected)| id == Some(expected))
}
