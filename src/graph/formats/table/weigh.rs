//! The choice between the readings of a table.

use super::cell::Kind;
use super::ends::Ends;
use super::matrix::{self, Layout};
use super::rows::Row;
use super::sample::{Table, column, common_kind, is_counter};
use super::titles::Strength;
use super::{counts, edges, header, lists, titles, transposed, triangle};
use crate::error::InputError;
use crate::files::Rest;
use crate::graph::Format;
use crate::graph::formats::draft::Draft;
use crate::graph::formats::filter::VALUE;
use crate::graph::formats::options::ReadOptions;
use crate::graph::formats::text::Parsed;

/// A square table of up to this many numbers a row may as well be edges with a weight and a time.
const WIDEST_EDGE_ROW: usize = 4;

type Reading = (Draft, Format);

/// Reads a table as `format`, or without one as whatever it earns.
pub(in crate::graph::formats) fn read(
    text: &[u8],
    rest: Option<&mut Rest>,
    format: Option<Format>,
    options: &ReadOptions,
) -> Parsed<Reading> {
    let is_open = format.is_none() && options.columns.is_none();
    if format == Some(Format::Sif) {
        return Ok((lists::read_sif(text, options)?, Format::Sif));
    }
    if format == Some(Format::Lgl) || is_open && lists::looks_like_lgl(text) {
        return Ok((lists::read_lgl(text, options)?, Format::Lgl));
    }
    let is_lists = format == Some(Format::AdjacencyList);
    if (is_open || is_lists) && lists::has_colons(text) {
        return Ok((lists::read_colons(text)?, Format::AdjacencyList));
    }
    let mut table = Table::new(text, options)?;
    refuse_two_mode(&table)?;
    if let Some(start) = triangle::start(&table).filter(|_| is_open || format == Some(Format::Matrix)) {
        return Ok((triangle::read(&table, start)?, Format::Matrix));
    }
    header::skip_title_set_apart(&mut table);
    if (is_open || is_lists) && lists::is_multiline(&table) {
        return Ok((lists::read_multiline(&table)?, Format::AdjacencyList));
    }
    if is_lists {
        return Ok((as_named_lists(table)?, Format::AdjacencyList));
    }
    if is_open
        && options.header.is_none()
        && let Some(reading) = without_header(&table)?
    {
        return Ok(reading);
    }
    let count_rows = counts::take_odd_rows(&mut table);
    if count_rows.is_empty() {
        header::find(&mut table)?;
    }
    if format == Some(Format::Matrix) {
        let layout =
            Layout::of(&table)?.ok_or_else(|| InputError::whole("this is not a square matrix of numbers"))?;
        return Ok((matrix::read(&table, layout)?.after(table.draft), Format::Matrix));
    }
    if is_open && let Some((draft, format)) = other_than_edges(&table)? {
        return Ok((draft.after(table.draft), format));
    }
    let count_rows = if count_rows.is_empty() { counts::take_odd_rows(&mut table) } else { count_rows };
    refuse_names_with_blanks(&table)?;
    let ends = Ends::choose(&mut table)?;
    Ok((edges::read(table, rest, &ends, &count_rows)?, Format::Edges))
}

/// Adjacency lists that an option or the extension has named.
fn as_named_lists(mut table: Table) -> Parsed<Draft> {
    if table.options.header == Some(true) && !table.sample.is_empty() {
        table.take_header();
    }
    header::skip_words_above_numbers(&mut table);
    let lists::Lists { mut draft, is_closed } = lists::read_rows(&table)?;
    if !(is_closed && lists::heads_differ(&table)?)
        && let Some(by_line) = lists::read_by_line(&table)?
    {
        return Ok(by_line.after(table.draft));
    }
    if !is_closed && table.options.format.is_none() && common_kind(column(&table.sample, 0)) == Kind::Text {
        let cause = "the words do not have one row each, so names may have blanks in them";
        if !lists::heads_differ(&table)?
            || table.leading_comments().any(|line| line.rest.starts_with(b"# GMT"))
        {
            return Err(InputError::whole(format!(
                "{cause}: if they have none, pass `--format adjacency-list`"
            )));
        }
        draft.note(cause);
    }
    Ok(draft.after(table.draft))
}

/// The readings whose first row would be mistaken for a title or a header.
fn without_header(table: &Table) -> Parsed<Option<Reading>> {
    if let Some(layout) = Layout::of(table)?.filter(|layout| layout.has_matching_names(table)) {
        return Ok(Some((matrix::read(table, layout)?, Format::Matrix)));
    }
    let is_square = Layout::of(table)?.is_some();
    if !table.options.conditions.is_empty() {
        return Ok(None);
    }
    if let Some(ends) = transposed::ends(table).filter(|_| !is_square) {
        return Ok(Some((transposed::read(ends)?, Format::Edges)));
    }
    let by_line = || Ok(lists::read_by_line(table)?.map(|draft| (draft, Format::AdjacencyList)));
    match as_lists(table, true)? {
        _ if is_square => Ok(None),
        Some(reading) => Ok(Some(reading)),
        None => by_line(),
    }
}

fn other_than_edges(table: &Table) -> Parsed<Option<Reading>> {
    if let Some(layout) = Layout::of(table)?
        && is_matrix(table, layout)?
    {
        return Ok(Some((matrix::read(table, layout)?, Format::Matrix)));
    }
    if !is_titled(table) && !tests_columns(table) && matrix::resembles(table) {
        return Err(InputError::whole(
            "this looks like a matrix, but is not a square of numbers: rows, columns or entries are missing or \
             extra, or it is an incidence or two-mode matrix, which is not read. If it is an edge list, pass \
             `--columns 1,2`",
        ));
    }
    // Lists and long rows have no values to test.
    if table.header.is_some() || !table.options.conditions.is_empty() {
        return Ok(None);
    }
    match transposed::ends(table) {
        Some(ends) => Ok(Some((transposed::read(ends)?, Format::Edges))),
        None => as_lists(table, false),
    }
}

/// Whether the header names the ends of an edge.
fn is_titled(table: &Table) -> bool {
    let is_usual = |&(strength, _): &(Strength, [usize; 2])| {
        strength != Strength::Patterned || table.width() <= WIDEST_EDGE_ROW
    };
    table.header.as_ref().is_some_and(|header| titles::pairs(&header.cells).iter().any(is_usual))
}

fn tests_columns(table: &Table) -> bool {
    table.options.conditions.iter().any(|condition| condition.subject() != VALUE)
}

fn is_matrix(table: &Table, layout: Layout) -> Parsed<bool> {
    if layout.has_matching_names(table) {
        return Ok(true);
    }
    let (is_symmetric, has_zero_diagonal) = layout.regularity(table);
    if is_symmetric && !table.options.conditions.is_empty() && !tests_columns(table) {
        return Ok(true);
    }
    if layout.size <= 2 {
        return Ok(table.header.is_some() && is_symmetric && has_zero_diagonal);
    }
    if layout.is_binary(table) || is_symmetric && (has_zero_diagonal || layout.size > WIDEST_EDGE_ROW) {
        return Ok(true);
    }
    if is_titled(table) || !is_symmetric && !has_zero_diagonal && layout.size <= WIDEST_EDGE_ROW {
        return Ok(false);
    }
    if has_zero_diagonal && layout.size > WIDEST_EDGE_ROW {
        return Ok(true);
    }
    Err(InputError::whole(
        "this reads both as an adjacency matrix and as an edge list: pass `--format matrix` or `--format edges`",
    ))
}

/// The table as adjacency lists, if it earns that. With `must_be_closed`, nothing less than a row for every
/// vertex does, and no doubt is an error yet.
fn as_lists(table: &Table, must_be_closed: bool) -> Parsed<Option<Reading>> {
    let has_lone_vertex = table.sample.iter().skip(1).any(|row| row.used().len() == 1);
    if table.width() <= 2 - usize::from(has_lone_vertex)
        || !lists::cells_are_alike(table)
        || !lists::heads_differ(table)?
    {
        return Ok(None);
    }
    let is_ragged = table.is_ragged();
    let Ok(lists::Lists { mut draft, is_closed }) = lists::read_rows(table) else { return Ok(None) };
    let both = "this reads both as adjacency lists and as an edge list: pass `--format adjacency-list`, or \
        `--columns 1,2` if the first two cells of a row are an edge";
    if is_closed && (is_ragged || draft.one_way_edge().is_none()) {
        if !is_ragged {
            draft.note("read as adjacency lists of equal length; if the first two cells of a row are an edge, pass `--columns 1,2`");
        }
        if let Some(row) =
            table.sample.first().filter(|row| row.used().len() == 1 && row.cells[0].kind() == Kind::Text)
        {
            draft.note(format!(
                "line {}, {}, is read as a vertex; if it is a title, pass `--skip-lines {0}`",
                row.line,
                row.excerpt()
            ));
        }
        return Ok(Some((draft, Format::AdjacencyList)));
    }
    if must_be_closed {
        return Ok(None);
    }
    let is_head = |text: &[u8]| column(&table.sample, 0).take(1000).any(|head| *head.text == *text);
    let mut later_cells = table.sample.iter().flat_map(|row| row.used().iter().skip(2)).take(1000);
    let are_names = common_kind(column(&table.sample, 0)) == Kind::Text;
    if is_ragged
        && are_names
        && later_cells.any(|cell| is_head(&cell.text))
        && table.dialect.separator.is_some()
    {
        draft.note(
            "read as adjacency lists; if the first two cells of a row are an edge, pass `--columns 1,2`",
        );
        return Ok(Some((draft, Format::AdjacencyList)));
    }
    if is_closed && !is_counter(column(&table.sample, 0)) {
        return Err(InputError::whole(both));
    }
    Ok(None)
}

/// KONECT numbers each side of a two-mode network from 1.
fn refuse_two_mode(table: &Table) -> Parsed<()> {
    match table.leading_comments().find(|line| line.rest.starts_with(b"% bip ") || line.rest == b"% bip") {
        Some(line) if table.options.columns.is_none() => Err(line.error(
            "this is a two-mode (bipartite) network whose sides are each numbered from 1, which is not read: give \
             the sides different names, and remove this line",
        )),
        _ => Ok(()),
    }
}

/// NetworkX writes names as they are, so with blanks in them nothing shows where the first one ends.
fn refuse_names_with_blanks(table: &Table) -> Parsed<()> {
    let has_late_attributes = |row: &&Row| {
        row.cells.len() > 3 && row.cells.last().is_some_and(|cell| cell.kind() == Kind::Compound)
    };
    let is_open = table.dialect.separator.is_none() && table.options.columns.is_none();
    let is_wider_than_header = |row: &&Row| {
        let is_narrower = |header: &Row| row.cells.len() > header.cells.len();
        table.header.as_ref().is_some_and(is_narrower) && common_kind(&row.cells) == Kind::Text
    };
    match table.sample.iter().find(|row| has_late_attributes(row) || is_wider_than_header(row)).filter(|_| is_open) {
        Some(row) => Err(row.error(format!(
            "{} has too many words for an edge: if names have blanks in them, separate the columns by tabs or commas",
            row.excerpt()
        ))),
        None => Ok(()),
    }
}
