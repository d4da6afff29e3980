//! Adjacency matrices, with or without names for the rows and the columns. What is not zero is an edge, or with
//! conditions whatever passes them off the diagonal.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::cell::{Cell, Kind};
use super::rows::Row;
use super::sample::{Table, column, common_kind, is_counter};
use super::vertices::Vertices;
use crate::error::{InputError, excerpt};
use crate::graph::formats::draft::Draft;
use crate::graph::formats::filter::{Filter, VALUE};
use crate::graph::formats::review::Score;
use crate::graph::formats::text::{Parsed, real_number};
use crate::graph::names::Ids;

/// Which cells of a square table are names.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) size: usize,
    pub(super) has_row_names: bool,
    /// The first row of the sample has the columns' names, which the header was not taken for.
    has_name_row: bool,
}

pub(super) fn entry(cell: &Cell) -> Option<f64> {
    match &*cell.text {
        b"0" | b"" | b"-" | b"FALSE" | b"False" | b"false" => Some(0.0),
        b"1" | b"TRUE" | b"True" | b"true" => Some(1.0),
        _ if cell.is_missing() => Some(0.0),
        text if text.contains(&b',') => String::from_utf8_lossy(text).replace(',', ".").parse().ok(),
        // U+2212, the minus sign.
        [0xe2, 0x88, 0x92, text @ ..] => real_number(text).map(|value| -value),
        text => real_number(text),
    }
}

/// Whether the table is much like a matrix: its header has the rows' names, or its second column, where an edge
/// list has vertices, is mostly 0 and 1.
pub(super) fn resembles(table: &Table) -> bool {
    let rows = &table.sample;
    let titles: FxHashSet<&[u8]> = table.header.iter().flat_map(Row::used).map(|cell| &*cell.text).collect();
    let named = |at: usize| {
        column(rows, at).filter(|cell| cell.kind() == Kind::Text && titles.contains(&*cell.text)).count()
    };
    let bits = |at: usize| column(rows, at).filter(|cell| matches!(entry(cell), Some(0.0 | 1.0))).count();
    let has_zero = |at: usize| column(rows, at).any(|cell| *cell.text == *b"0");
    let is_most = |count: usize| 3 * count >= 2 * rows.len();
    let width = table.width();
    let counts_entries = |row: &Row| row.cells.iter().skip(1).all(|cell| cell.kind().is_number());
    let is_cross_table = table.header.as_ref().is_some_and(|header| header.cells[0].text.is_empty())
        && width > 3
        && common_kind(column(rows, 0)) == Kind::Text
        && rows.iter().all(counts_entries);
    let is_triangle = rows.windows(2).all(|pair| pair[0].used().len().abs_diff(pair[1].used().len()) == 1)
        && rows.iter().flat_map(Row::used).all(|cell| matches!(entry(cell), Some(0.0 | 1.0)));
    rows.len() > 2
        && width > 2
        && (is_cross_table
            || is_triangle
            || is_most(named(0))
            || is_most(named(width - 1))
            || is_most(bits(1)) && is_most(bits(2)) && (2..width).any(has_zero))
}

fn are_distinct(cells: &[Cell]) -> bool {
    cells.iter().map(|cell| &*cell.text).collect::<FxHashSet<_>>().len() == cells.len()
}

fn starts_with_same<'r>(titles: &[Cell], names: impl Iterator<Item = &'r Cell<'r>>) -> bool {
    let titles: FxHashSet<&[u8]> = titles.iter().map(|cell| &*cell.text).collect();
    let mut names = names.peekable();
    names.peek().is_some() && names.all(|name| titles.contains(&*name.text))
}

impl Layout {
    /// How the table is a square of numbers, if it is one.
    pub(super) fn of(table: &Table) -> Parsed<Option<Layout>> {
        let Some(last) = table.sample.last() else { return Ok(None) };
        let is_padded =
            table.sample.iter().chain(&table.header).all(|row| row.used().len() < last.cells.len());
        let width = last.cells.len() - usize::from(is_padded);
        let are_entries =
            |row: &Row| row.cells.len() >= width && row.cells[1..].iter().all(|cell| entry(cell).is_some());
        if width < 2 || table.sample.len() > width + 1 || !table.sample[1..].iter().all(are_entries) {
            return Ok(None);
        }
        let (first, below) = (&table.sample[0], &table.sample[1..]);
        let rows = table.row_count()?;
        let has_words =
            common_kind(column(below, 0)) == Kind::Text && column(below, 0).any(|cell| entry(cell).is_none());
        let may_have_name_row = table.header.is_none() && table.options.header != Some(false);
        let names_rows = may_have_name_row && starts_with_same(first.used(), column(below, 0));
        let layout = |size, has_row_names, has_name_row| Some(Layout { size, has_row_names, has_name_row });
        Ok(
            if names_rows
                && rows == width
                && (has_words
                    || is_counter(column(below, 0))
                        && is_counter(&first.used()[first.used().len().saturating_sub(width - 1)..])
                        && width > 3)
            {
                layout(width - 1, true, true)
            } else if may_have_name_row
                && rows == width + 1
                && !has_words
                && width > 2
                && (is_counter(first.used()) || width > 4 && are_distinct(first.used()))
            {
                layout(width, false, true)
            } else if !are_entries(first) {
                None
            } else if rows == width && !has_words {
                layout(width, false, false)
            } else if rows + 1 == width {
                let is_named = has_words || table.header.is_some() || is_counter(column(&table.sample, 0));
                layout(rows, true, false).filter(|_| is_named)
            } else {
                None
            },
        )
    }

    fn body<'t>(&self, table: &'t Table) -> &'t [Row<'t>] {
        &table.sample[usize::from(self.has_name_row)..]
    }

    fn column_names<'t>(&self, table: &'t Table) -> Option<&'t [Cell<'t>]> {
        let row = if self.has_name_row { &table.sample[0] } else { table.header.as_ref()? };
        row.used().get(row.used().len().checked_sub(self.size)?..)
    }

    /// Whether the rows have the columns' names, and those are more than numbers that count them.
    pub(super) fn has_matching_names(&self, table: &Table) -> bool {
        let matches =
            |titles: &[Cell]| !is_counter(titles) && starts_with_same(titles, column(self.body(table), 0));
        self.has_row_names && self.column_names(table).is_some_and(matches)
    }

    pub(super) fn is_binary(&self, table: &Table) -> bool {
        let mut cells = self.body(table).iter().flat_map(|row| &row.cells[usize::from(self.has_row_names)..]);
        cells.all(|cell| matches!(entry(cell), Some(0.0 | 1.0)))
    }

    /// Whether the sampled entries are symmetric, and whether their diagonal is zero.
    pub(super) fn regularity(&self, table: &Table) -> (bool, bool) {
        let body = self.body(table);
        let at =
            |row: usize, column: usize| entry(&body[row].cells[column + usize::from(self.has_row_names)]);
        let is_symmetric =
            (0..body.len()).all(|row| (0..row).all(|column| at(row, column) == at(column, row)));
        (is_symmetric, (0..body.len()).all(|row| at(row, row) == Some(0.0)))
    }
}

pub(super) fn refuse_other_subjects(table: &Table) -> Parsed<()> {
    let other = table.options.conditions.iter().find(|condition| condition.subject() != VALUE);
    other.map_or(Ok(()), |other| {
        let subject = excerpt(other.subject().as_bytes());
        Err(InputError::whole(format!("this is a matrix, whose entries are called `{VALUE}`, not {subject}")))
    })
}

/// How the columns compare with the rows in a triangle that has only zeros or gaps while the other has values.
/// Those stand for no value, and must not pass a test such as `value<0.1`.
fn blank_side(table: &Table, layout: Layout) -> Parsed<Option<Ordering>> {
    let (mut has_values, mut u) = ([false; 2], 0);
    table.rows_from(usize::from(layout.has_name_row)).any(|row| {
        for (v, cell) in row.cells.iter().skip(layout.has_row_names.into()).enumerate() {
            has_values[usize::from(v > u)] |= v != u && entry(cell) != Some(0.0);
        }
        u += 1;
        has_values == [true; 2]
    })?;
    Ok(match has_values {
        [false, true] => Some(Ordering::Less),
        [true, false] => Some(Ordering::Greater),
        _ => None,
    })
}

pub(super) fn read(table: &Table, layout: Layout) -> Parsed<Draft> {
    let (mut draft, mut vertices) = (Draft::default(), Vertices::new());
    let titles = layout.column_names(table);
    for (position, title) in (0..).zip(titles.unwrap_or_default()) {
        if vertices.number(title, table.sample[0].line, &mut draft)? != position {
            return Err(InputError::whole(format!(
                "two columns of the matrix are called {}",
                excerpt(&title.text)
            )));
        }
    }
    let are_titles_names = titles.is_some_and(|titles| {
        // R calls unnamed columns `V1`, and puts `X` before numbers.
        let is_made_up = |cell: &Cell| matches!(*cell.text, [b'V' | b'X', b'0'..=b'9', ..]);
        let differs_in_case = |(title, name): (&Cell, &Cell)| title.text.eq_ignore_ascii_case(&name.text);
        let names = || column(layout.body(table), 0);
        !layout.has_row_names
            || starts_with_same(titles, names())
            || !titles.iter().all(is_made_up) && !titles.iter().zip(names()).all(differs_in_case)
    });
    if !are_titles_names {
        vertices = Vertices::new();
    }
    let (mut is_seen, mut next, mut is_weighted) = (vec![false; layout.size], 0, false);
    let mut filter = Filter::new(&table.options.conditions);
    refuse_other_subjects(table)?;
    let blank_side = if filter.is_active() { blank_side(table, layout)? } else { None };
    table.rows_from(usize::from(layout.has_name_row)).for_each(|row| {
        let u =
            if layout.has_row_names { vertices.number(&row.cells[0], row.line, &mut draft)? } else { next };
        if is_seen.get_mut(u as usize).is_none_or(|is_seen| std::mem::replace(is_seen, true)) {
            let name = excerpt(&row.cells[0].text);
            return Err(row.error(format!(
                "the row {name} is not among the columns, or comes twice; a two-mode matrix is not read"
            )));
        }
        next += 1;
        let cells = &row.cells[usize::from(layout.has_row_names)..];
        if cells.len() < layout.size || row.used().len() > layout.size + usize::from(layout.has_row_names) {
            return Err(row.error(format!("a row of the matrix must have {} entries", layout.size)));
        }
        for (v, cell) in (0..).zip(&cells[..layout.size]) {
            let value = entry(cell).ok_or_else(|| {
                row.error(format!("an entry must be a number, not {}", excerpt(&cell.text)))
            })?;
            if filter.is_active() {
                if u != v && blank_side != Some(v.cmp(&(next - 1))) {
                    let passes = filter.passes(row.line, |_| Some(&cell.text))?;
                    filter.add(&mut draft, (u, v), passes);
                }
                continue;
            }
            is_weighted |= value != 0.0 && value != 1.0;
            // An infinite distance is the lack of an edge.
            if value != 0.0 && value.is_finite() {
                draft.edges.push((u, v));
            }
        }
        Ok(())
    })?;
    if is_weighted {
        note_weights(&mut draft);
    }
    if let Some(side) = blank_side {
        draft.remark(format!("the {} triangle is blank", if side.is_lt() { "lower" } else { "upper" }));
    }
    filter.finish(&mut draft)?;
    draft.note_one_way_edges();
    draft.lists_both_ways = true;
    if vertices.len() > 0 {
        vertices.finish(&mut draft)?;
    } else {
        draft.vertices = layout.size;
        draft.names.ids = Ids::FromZero;
        draft.remark("numbered from 0");
    }
    Ok(draft)
}

/// For a matrix with other entries than 0 and 1, which no condition has tested.
pub(super) fn note_weights(draft: &mut Draft) {
    draft.note("every entry that is not zero is read as an edge, whatever its size");
    draft.ignored_score = Some(Score { subjects: vec![VALUE.into()], is_truth: false });
}
