//! Where a table's data start: after title lines, a header, and a row of units.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{Cell, Kind};
use super::dialect::{Dialect, MOST_PREAMBLE};
use super::rows::{Row, Rows};
use super::sample::{Table, column, common_kind, is_counter};
use super::titles::{self, Strength};
use crate::graph::formats::text::Parsed;

const SETTLED_BY: &str = "pass `--header` if it is a header, or `--no-header` if it is an edge";

/// Takes off the lines at the top that have words where the rows below have numbers, if they are titles.
/// Adjacency lists have no other preamble.
pub(super) fn skip_words_above_numbers(table: &mut Table) {
    let is_wordy = |row: &&Row| row.cells[0].kind() == Kind::Text;
    let count = table.sample.iter().take_while(is_wordy).count();
    let rest = &table.sample[count..];
    if count <= MOST_PREAMBLE && !rest.is_empty() && common_kind(rest.iter().flat_map(Row::used)).is_number()
    {
        for _ in 0..count {
            table.skip_first("a title");
        }
    }
}

fn shares_a_cell(cells: &[Cell], rows: &[Row]) -> bool {
    let texts: FxHashSet<&[u8]> = cells.iter().map(|cell| &*cell.text).collect();
    rows.iter().flat_map(Row::used).any(|cell| texts.contains(&*cell.text))
}

/// Takes off a first line of words that are nowhere else, if a blank line or a comment sets it apart.
pub(super) fn skip_title_set_apart(table: &mut Table) {
    if let [first, second, third, ..] = &table.sample[..]
        && table.dialect.separator.is_none()
        && table.options.header.is_none()
        && second.line > first.line + 1
        && third.line == second.line + 1
        && first.cells[0].kind() == Kind::Text
        && titles::pairs(&first.cells).is_empty()
        && !shares_a_cell(&first.cells[..first.cells.len().min(2)], &table.sample[1..])
    {
        table.skip_first("a title");
    }
}

/// Takes off whatever stands above the data.
pub(super) fn find(table: &mut Table) -> Parsed<()> {
    if table.options.header.is_none()
        && let Some(index) = position_of_titled(table)?.or_else(|| position_of_tested(table))
    {
        for _ in 0..index {
            table.skip_first("a title");
        }
        table.take_header();
    } else {
        skip_titles(table);
        if !table.sample.is_empty() && table.options.header.map_or_else(|| first_is_header(table), Ok)? {
            table.take_header();
        }
    }
    if table.header.is_some() {
        align_row_names(table);
        while is_row_of_units(table) {
            table.skip_first("a row of units or a second header");
        }
    } else if table.options.header != Some(false) {
        table.header = header_in_comment(table);
        table.draft.summary.header_line = table.header.as_ref().map(|row| row.line);
    }
    Ok(())
}

/// Whether the text of a cell of row `index`, in one of `columns`, stands in a later row that is no copy of it.
fn recurs(table: &Table, index: usize, columns: &[usize]) -> Parsed<bool> {
    let cells = &table.sample[index].cells;
    let texts: Vec<&[u8]> = columns.iter().filter_map(|&at| Some(&*cells.get(at)?.text)).collect();
    let is_copy = |row: &Row| row.cells.iter().map(|cell| &cell.text).eq(cells.iter().map(|cell| &cell.text));
    let has_one = |row: &Row| {
        let mut ends = columns.iter().filter_map(|&at| row.cells.get(at));
        ends.any(|cell| !cell.text.is_empty() && texts.contains(&&*cell.text))
    };
    table.rows_from(index + 1).any(|row| has_one(row) && !is_copy(row))
}

/// The row near the top whose titles name the ends of an edge.
fn position_of_titled(table: &mut Table) -> Parsed<Option<usize>> {
    for index in 0..table.sample.len().min(MOST_PREAMBLE) {
        let row = &table.sample[index];
        let Some(&(strength, ends)) = titles::pairs(&row.cells).first() else { continue };
        let below = &table.sample[index + 1..];
        let is_sentence = table.dialect.separator.is_none()
            && below.first().is_some_and(|next| row.cells.len() > next.cells.len());
        if is_sentence
            || strength == Strength::Patterned && (index > 0 || has_names_like_titles(row, ends, below))
        {
            continue;
        }
        let are_numbers = |at: &usize| common_kind(column(below, *at)).is_number();
        if ends.iter().all(are_numbers) && table.sample.len() < 1000 || !recurs(table, index, &ends)? {
            // Rows above it that are part of the graph make it an edge too.
            let is_edge = |above: usize| recurs(table, above, &ends).unwrap_or(false);
            return Ok((!(0..index).any(is_edge)).then_some(index));
        }
        if index == 0 && strength != Strength::Patterned {
            let is_header = strength != Strength::Weak;
            let role = if is_header { "a header" } else { "an edge" };
            let (line, text) = (row.line, row.excerpt());
            table.draft.note(format!(
                "line {line}, {text}, is read as {role}, but its words are both titles and vertices: {SETTLED_BY}"
            ));
            return Ok(is_header.then_some(0));
        }
    }
    Ok(None)
}

/// Whether a row has the title that a condition tests.
fn has_tested_title(table: &Table, row: &Row) -> bool {
    let is_tested = |cell: &Cell| {
        table.options.conditions.iter().any(|it| cell.text.eq_ignore_ascii_case(it.subject().as_bytes()))
    };
    row.cells.iter().any(|cell| cell.kind() == Kind::Text && is_tested(cell))
}

fn position_of_tested(table: &Table) -> Option<usize> {
    table
        .sample
        .iter()
        .take(MOST_PREAMBLE)
        .position(|row| row.cells.len() > 2 && has_tested_title(table, row))
}

/// Whether `v1 v2` stands above `v3 v4`, or `u v` above other single letters.
fn has_names_like_titles(row: &Row, ends: [usize; 2], below: &[Row]) -> bool {
    let [first, second] = ends.map(|at| titles::plain(&row.cells[at]));
    let mut names = ends.iter().flat_map(|&at| column(below, at)).filter(|cell| cell.kind() == Kind::Text);
    match titles::stem(&first, &second) {
        Some(stem) => names.any(|cell| titles::plain(cell).starts_with(stem)),
        None => names.any(|cell| cell.text.len() == 1) && row.cells.iter().all(|cell| cell.text.len() == 1),
    }
}

/// Takes off lines of words that do not have the shape of the rows below.
fn skip_titles(table: &mut Table) {
    for _ in 0..MOST_PREAMBLE {
        let [first, below @ ..] = &table.sample[..] else { return };
        let Some(last) = below.last() else { return };
        let width = last.cells.len();
        let is_regular =
            below.iter().skip(MOST_PREAMBLE.min(below.len() / 2)).all(|row| row.cells.len() == width);
        let is_lone = first.used().len() == 1 && last.used().len() > 1;
        let is_odd = is_regular && first.cells.len() != width && !stands_above_row_names(first, below);
        let is_wordy = matches!(first.cells[0].kind(), Kind::Text | Kind::Time | Kind::Compound);
        let is_vertex = || shares_a_cell(&first.used()[..first.used().len().min(2)], below);
        if !is_wordy || !(is_lone || is_odd) || is_vertex() {
            return;
        }
        table.skip_first("a title");
    }
}

/// R's `write.table` gives the column of row names no title.
fn stands_above_row_names(header: &Row, below: &[Row]) -> bool {
    let names: FxHashSet<&[u8]> = column(below, 0).map(|cell| &*cell.text).collect();
    let is_r = header.cells.iter().all(|cell| cell.is_quoted || names.contains(&*cell.text));
    !below.is_empty()
        && below.iter().all(|row| row.cells.len() == header.cells.len() + 1)
        && names.len() == below.len()
        && (is_r
            || !titles::pairs(&header.cells).is_empty()
                && column(below, 0).map(Cell::id).is_sorted_by(|a, b| a < b))
}

fn align_row_names(table: &mut Table) {
    if let Some(header) = table.header.as_mut().filter(|header| stands_above_row_names(header, &table.sample))
    {
        header.cells.insert(0, Cell::plain(b""));
    }
}

/// Whether `row` has words in a column that has only numbers or times in the rows `below`.
fn has_words_above_numbers(row: &Row, below: &[Row]) -> bool {
    let is_above_numbers = |(at, cell): (usize, &Cell)| {
        let is_word = matches!(cell.kind(), Kind::Text | Kind::Compound);
        is_word
            && matches!(
                common_kind(column(below, at)),
                Kind::Integer | Kind::Float | Kind::Fraction | Kind::Time
            )
    };
    row.cells.iter().enumerate().take(64).any(is_above_numbers)
}

fn first_is_header(table: &mut Table) -> Parsed<bool> {
    let (first, below) = (&table.sample[0], &table.sample[1..]);
    if below.is_empty() || first.used().len() < 2 {
        return Ok(false);
    }
    let has_corner = first.cells[0].text.is_empty() && column(below, 0).all(|cell| !cell.text.is_empty());
    if has_corner || stands_above_row_names(first, below) {
        return Ok(true);
    }
    if first.cells[0].id() == Some(0) && is_counter(first.used()) && table.dialect.separator.is_some() {
        return numbered_titles_are_header(table);
    }
    if first.cells[..2].iter().any(|cell| cell.kind().is_number()) {
        return Ok(false);
    }
    // A row of units may stand between the titles and the numbers.
    let is_above_numbers =
        |skipped: usize| below.len() > skipped && has_words_above_numbers(first, &below[skipped..]);
    let is_above_numbers = is_above_numbers(0) || below.len() > 2 && is_above_numbers(1);
    if recurs(table, 0, &[0, 1])? {
        return Ok(false);
    }
    if is_above_numbers || first.cells[..2].iter().all(|cell| titles::is_usual_word(&titles::plain(cell))) {
        return Ok(true);
    }
    let has_titled = titles::pairs(&first.cells)
        .first()
        .is_some_and(|&(_, ends)| !has_names_like_titles(first, ends, below));
    if has_titled {
        return Ok(true);
    }
    lone_first_row(table)
}

/// pandas calls the columns 0, 1 and so on, which is also the most usual first edge.
fn numbered_titles_are_header(table: &mut Table) -> Parsed<bool> {
    let (first, below) = (&table.sample[0], &table.sample[1..]);
    let is_word = |cell: &Cell| cell.kind() == Kind::Text;
    if first.used().len() > 3 || column(below, 0).chain(column(below, 1)).all(is_word) {
        return Ok(true);
    }
    let is_repeated = below.iter().any(|row| row.cells.iter().take(2).map(Cell::id).eq([Some(0), Some(1)]));
    if is_repeated && first.used().len() == 2 || table.leading_comments().next().is_some() {
        return Ok(false);
    }
    if !recurs(table, 0, &[0, 1])? {
        return lone_first_row(table);
    }
    let (line, text) = (first.line, first.excerpt());
    table.draft.note(format!(
        "line {line}, {text}, is read as an edge, but pandas writes such a header: {SETTLED_BY}"
    ));
    Ok(false)
}

/// The first row's names are in no other. It is a header, or an edge on its own.
fn lone_first_row(table: &mut Table) -> Parsed<bool> {
    let (first, below) = (&table.sample[0], &table.sample[1..]);
    let mut uses: FxHashMap<&[u8], usize> = FxHashMap::default();
    for cell in column(below, 0).chain(column(below, 1)) {
        *uses.entry(&cell.text).or_default() += 1;
    }
    let has_digit = |text: &[u8]| text.iter().any(u8::is_ascii_digit);
    if uses.keys().all(|name| has_digit(name)) && !first.cells.iter().any(|cell| has_digit(&cell.text)) {
        return Ok(true);
    }
    let is_lone = |row: &Row| row.cells.iter().take(2).all(|cell| uses[&*cell.text] == 1);
    let (line, text) = (first.line, first.excerpt());
    if !below.iter().any(is_lone) {
        return Err(
            first.error(format!("{text} may be a header or an edge that meets no other: {SETTLED_BY}"))
        );
    }
    if below.len() > 1 {
        table
            .draft
            .note(format!("line {line}, {text}, is read as an edge that meets no other: {SETTLED_BY}"));
    }
    Ok(false)
}

fn is_row_of_units(table: &Table) -> bool {
    let [first, below @ ..] = &table.sample[..] else { return false };
    let is_mark = |cell: &Cell| matches!(*cell.text, [b'(', .., b')'] | [b'[', .., b']']) || is_filler(cell);
    let is_new = |cell: &Cell| {
        is_filler(cell) || !below.iter().flat_map(|row| &row.cells).any(|other| other.text == cell.text)
    };
    let are_marks = |row: &Row| row.cells.iter().all(is_mark);
    !below.is_empty()
        && !first.cells.iter().any(|cell| cell.kind().is_number())
        && (are_marks(first) && !below.iter().all(are_marks) || has_words_above_numbers(first, below))
        && first.cells.iter().take(2).all(is_new)
}

fn is_filler(cell: &Cell) -> bool {
    cell.text.iter().all(|byte| b"-=:".contains(byte))
}

/// The last comment before the data, if it has a cell for each column.
pub(super) fn last_comment_as_row<'a>(table: &Table<'a>) -> Option<Row<'a>> {
    let comment = table.leading_comments().last()?;
    let text = &comment.rest[comment.rest.iter().position(|byte| !b"#%/".contains(byte))?..];
    let as_row = |separator: Option<u8>| {
        let dialect = Dialect { separator, ..table.dialect };
        let mut row = Row::default();
        Rows { text, dialect, at: 0, line: comment.number }.read(&mut row).ok()?.then_some(row)
    };
    let width = table.sample.first()?.cells.len();
    [table.dialect.separator, None].into_iter().filter_map(as_row).find(|row| row.cells.len() == width)
}

/// That comment, if it has a usual title for some column.
fn header_in_comment<'a>(table: &Table<'a>) -> Option<Row<'a>> {
    let row = last_comment_as_row(table)?;
    let is_titled = !titles::pairs(&row.cells).is_empty()
        || row.cells.iter().all(|cell| titles::is_usual_word(&titles::plain(cell)))
        || table.options.columns.is_some()
        || has_tested_title(table, &row);
    is_titled.then_some(row)
}
