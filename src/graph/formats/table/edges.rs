//! Edge lists: an edge to a row, between any numbers or names.

use super::cell::{Cell, Kind};
use super::rows::Row;
use super::sample::{Table, column, common_kind};
use super::vertices::{Vertices, number_in_order};
use super::{counts, titles};
use crate::error::{InputError, excerpt};
use crate::graph::formats::draft::Draft;
use crate::graph::formats::text::{Parsed, content_lines};

/// What the rows must look like.
struct Shape {
    ends: [usize; 2],
    /// The fewest cells that a row has, and the most that it uses.
    fewest: usize,
    most: usize,
    /// Whether a cell after the ends can be told from a vertex, and so may be absent.
    has_plain_extras: bool,
    /// Whether a mark such as `NA` is a name.
    is_literal: bool,
}

impl Shape {
    fn new(table: &Table, ends: [usize; 2]) -> Shape {
        let needed = ends[0].max(ends[1]) + 1;
        let first = table.sample.first().map_or(needed, |row| row.cells.len());
        let (fewest, most) = match &table.header {
            _ if table.options.columns.is_some() => (needed, usize::MAX),
            Some(header) if table.dialect.separator.is_some() => (needed, header.cells.len().max(first)),
            _ => (table.sample.first().map_or(needed, |row| row.used().len()).max(needed), first),
        };
        let end_cells = || ends.into_iter().flat_map(|at| column(&table.sample, at));
        let extras = || table.sample.iter().flat_map(|row| row.cells.iter().skip(needed));
        let are_numbers = common_kind(end_cells()).is_number();
        let is_unlike_end = |cell: &Cell| match cell.kind() {
            Kind::Integer => !are_numbers,
            Kind::Text => are_numbers,
            _ => true,
        };
        // Among country codes, `NA` is Namibia.
        let is_code = |cell: &Cell| cell.text.len() == 2 && cell.text.iter().all(u8::is_ascii_uppercase);
        let is_literal = table.options.literal || end_cells().all(is_code);
        Shape { ends, fewest, most, has_plain_extras: extras().all(is_unlike_end), is_literal }
    }

    #[inline]
    fn ends<'r, 'a>(&self, row: &'r Row<'a>) -> Parsed<[&'r Cell<'a>; 2]> {
        if row.cells.len() < self.fewest || row.cells.len() > self.most {
            self.check_odd(row)?;
        }
        Ok(self.ends.map(|at| &row.cells[at]))
    }

    #[cold]
    fn check_odd(&self, row: &Row) -> Parsed<()> {
        let (needed, used) = (self.ends[0].max(self.ends[1]) + 1, row.used().len());
        if row.cells.len() < needed {
            return Err(row.error(format!("an edge needs two vertices, but this row is {}", row.excerpt())));
        }
        if self.has_plain_extras || (self.fewest..=self.most).contains(&used) {
            return Ok(());
        }
        Err(row.error(format!(
            "the rows differ in length: this one, {}, has {used} cells. If names have blanks or separators in them, \
             quote them. If these are adjacency lists, pass `--format adjacency-list`, `metis` or `lad`. If the \
             first two cells are an edge, pass `--columns 1,2`",
            row.excerpt()
        )))
    }

    fn is_missing(&self, cell: &Cell) -> bool {
        cell.text.is_empty() || !self.is_literal && cell.is_missing()
    }
}

/// `count_rows` stand above the data, and hold counts.
pub(super) fn read(mut table: Table, ends: [usize; 2], count_rows: &[(Row, Vec<u64>)]) -> Parsed<Draft> {
    let shape = Shape::new(&table, ends);
    table.draft.summary.columns = Some(ends.map(|at| at + 1));
    let Some(mut pairs) = numbered_pairs(&table, &shape)? else {
        for (row, _) in count_rows {
            table.draft.note(format!("line {}, {}, is read as a title", row.line, row.excerpt()));
        }
        return read_names(table, &shape);
    };
    let header_counts =
        table.header.as_ref().filter(|_| table.options.header == Some(true)).and_then(|header| {
            let numbers = counts::numbers_of(header).filter(|numbers| numbers[0] > 0)?;
            Some((header.clone(), numbers))
        });
    let may_count = table.header.is_none() && table.options.header.is_none() && ends == [0, 1];
    if let Some((row, numbers)) = count_rows.first().or(header_counts.as_ref()) {
        counts::apply(row, numbers, &mut pairs, &mut table.draft)?;
    } else if may_count && !pairs.is_empty() && counts::first_row_counts(&mut table, &pairs[1..])? {
        pairs.remove(0);
        let numbers = counts::numbers_of(&table.sample[0]).unwrap_or_default();
        counts::apply(&table.sample[0], &numbers, &mut pairs, &mut table.draft)?;
    }
    if pairs.is_empty() {
        note_commented_edges(&mut table)?;
        table.draft.note("the file lists no edges, so the graph is empty");
    }
    number_in_order(&pairs, &mut table.draft);
    Ok(table.draft)
}

/// The edges, if all ids are plain whole numbers. This is the fast way through a large file.
fn numbered_pairs(table: &Table, shape: &Shape) -> Parsed<Option<Vec<(u64, u64)>>> {
    let (mut rows, mut row, mut pairs) = (table.rows_from(0), Row::default(), Vec::new());
    while rows.read(&mut row)? {
        let [u, v] = shape.ends(&row)?;
        let Some(pair) = u.plain_id().zip(v.plain_id()) else { return Ok(None) };
        pairs.push(pair);
    }
    Ok(Some(pairs))
}

fn read_names(mut table: Table, shape: &Shape) -> Parsed<Draft> {
    let (rows, mut vertices) = (table.rows_from(0), Vertices::new());
    let titles = table.header.as_ref().and_then(|header| shape.ends(header).ok());
    let draft = &mut table.draft;
    let (mut incomplete, mut first_incomplete, mut were_numbers) = (0, String::new(), true);
    rows.for_each(|row| {
        let ends = shape.ends(row)?;
        if titles.is_some_and(|titles| titles[0].text == ends[0].text && titles[1].text == ends[1].text) {
            draft.note_once("header", || format!("line {} repeats the header, and is skipped", row.line));
            return Ok(());
        }
        let mut numbers = [None, None];
        for (number, cell) in numbers.iter_mut().zip(ends).filter(|(_, cell)| !shape.is_missing(cell)) {
            if were_numbers && cell.id().is_none() {
                were_numbers = false;
                if !draft.edges.is_empty() {
                    let (odd, line) = (excerpt(&cell.text), row.line);
                    draft.note(format!(
                        "{odd} on line {line} is not a plain whole number, so all ids are read as names"
                    ));
                }
            }
            *number = Some(vertices.number(cell, row.line, draft)?);
        }
        if let [Some(u), Some(v)] = numbers {
            draft.edges.push((u, v));
        } else {
            if incomplete == 0 {
                first_incomplete = format!("line {}, {}", row.line, row.excerpt());
            }
            incomplete += 1;
        }
        Ok(())
    })?;
    if incomplete > 0 && draft.edges.is_empty() {
        return Err(InputError::whole(format!(
            "every row has a missing value where a vertex should be, from {first_incomplete}"
        )));
    }
    if incomplete > 0 {
        draft.note(format!(
            "rows with a missing value give no edge: {incomplete}, from {first_incomplete}; if a mark such as `NA` is a name, pass `--literal`"
        ));
    }
    vertices.finish(draft)?;
    if !were_numbers {
        note_commented_edges(&mut table)?;
    }
    Ok(table.draft)
}

/// Tells of comments that would be edges if `#` could start a name, and refuses a file that is mostly those.
fn note_commented_edges(table: &mut Table) -> Parsed<()> {
    if table.dialect.has_hash_names || memchr::memchr(b'#', table.text).is_none() {
        return Ok(());
    }
    let width = table.sample.first().or(table.header.as_ref()).map_or(2, |row| row.cells.len());
    let is_like_edge = |line: &[u8]| {
        let divides =
            |byte: &u8| table.dialect.separator.map_or(byte.is_ascii_whitespace(), |it| it == *byte);
        let first = Cell::plain(line.split(divides).next().unwrap_or(line));
        matches!(line, [b'#', next, ..] if next.is_ascii_alphabetic() || *next > 127)
            && line.split(divides).count() == width
            && !titles::is_usual_word(&titles::plain(&first))
    };
    let header_line = table.draft.summary.header_line;
    let mut lines = content_lines(table.text, b"")
        .filter(|line| Some(line.number) != header_line && is_like_edge(line.rest));
    let Some(first) = lines.next() else { return Ok(()) };
    let count = 1 + lines.count();
    let cause =
        format!("{} is read as a comment: if `#` starts a name, pass `--literal`", excerpt(first.rest));
    if count > table.draft.edges.len() {
        return Err(InputError::at(first.number, cause));
    }
    table.draft.note(format!("line {}: {cause}", first.number));
    Ok(())
}
