//! Edge lists: an edge to a row, between any numbers or names.

use super::cell::Cell;
use super::ends::Ends;
use super::named_edges::NamedEdges;
use super::rows::Row;
use super::sample::Table;
use super::shape::Shape;
use super::subjects::Subjects;
use super::vertices::number_in_order;
use super::{counts, titles, unused};
use crate::error::{InputError, excerpt};
use crate::files::Rest;
use crate::graph::formats::draft::Draft;
use crate::graph::formats::filter::Filter;
use crate::graph::formats::review::is_nearly_complete;
use crate::graph::formats::text::{Parsed, content_lines};

/// `count_rows` stand above the data, and hold counts. The table may go on in `rest`.
pub(super) fn read(
    mut table: Table,
    rest: Option<&mut Rest>,
    ends: &Ends,
    count_rows: &[(Row, Vec<u64>)],
) -> Parsed<Draft> {
    table.draft.summary.columns = Some(ends.columns.map(|at| at + 1));
    let doubt = unused::doubt(&table, ends);
    table.draft.doubts.extend(doubt);
    let header_counts =
        table.header.as_ref().filter(|_| table.options.header == Some(true)).and_then(|header| {
            let numbers = counts::numbers_of(header).filter(|numbers| numbers[0] > 0)?;
            Some((header.clone(), numbers))
        });
    let counts = count_rows.first().or(header_counts.as_ref());
    let may_count = table.header.is_none() && table.options.header.is_none() && ends.columns == [0, 1];
    let is_filtered = !table.options.conditions.is_empty();
    // Counts are held against all pairs at once, which a filter otherwise has no need to keep.
    let needs_all_pairs = counts.is_some() || may_count && counts::may_be_size(&table);
    let pairs = match ends.groups.is_none() && (!is_filtered || needs_all_pairs) {
        true => numbered_pairs(&table, ends)?,
        false => None,
    };
    match pairs {
        Some(pairs) => read_numbers(&mut table, ends, pairs, counts, may_count)?,
        None => {
            for (row, _) in count_rows {
                table.draft.note(format!("line {}, {}, is read as a title", row.line, row.excerpt()));
            }
            read_names(&mut table, rest, ends)?;
        }
    }
    if !is_filtered && is_nearly_complete(table.draft.vertices as u64, table.draft.edges.len() as u64) {
        table.draft.ignored_score = unused::score(&table, ends)?;
    }
    Ok(table.draft)
}

/// The edges, if all ids are plain whole numbers. This is the fast way through a large file.
fn numbered_pairs(table: &Table, ends: &Ends) -> Parsed<Option<Vec<(u64, u64)>>> {
    let (shape, [first, second]) = (Shape::new(table, ends), ends.columns);
    let (mut rows, mut row, mut pairs) = (table.rows_from(0), Row::default(), Vec::new());
    while rows.read(&mut row)? {
        shape.check(&row)?;
        let Some(pair) = row.cells[first].plain_id().zip(row.cells[second].plain_id()) else {
            return Ok(None);
        };
        pairs.push(pair);
    }
    Ok(Some(pairs))
}

fn read_numbers(
    table: &mut Table,
    ends: &Ends,
    mut pairs: Vec<(u64, u64)>,
    counts: Option<&(Row, Vec<u64>)>,
    may_count: bool,
) -> Parsed<()> {
    let rows = pairs.len();
    if let Some((row, numbers)) = counts {
        counts::apply(row, numbers, &mut pairs, &mut table.draft)?;
    } else if may_count && !pairs.is_empty() && counts::first_row_counts(table, &pairs[1..])? {
        pairs.remove(0);
        let numbers = counts::numbers_of(&table.sample[0]).unwrap_or_default();
        counts::apply(&table.sample[0], &numbers, &mut pairs, &mut table.draft)?;
    }
    if pairs.is_empty() {
        note_commented_edges(table)?;
        table.draft.note("the file lists no edges, so the graph is empty");
    }
    number_in_order(&pairs, &mut table.draft);
    if table.options.conditions.is_empty() {
        return Ok(());
    }
    let (subjects, mut filter) = (Subjects::of(table, ends)?, Filter::new(&table.options.conditions));
    let mut edges = std::mem::take(&mut table.draft.edges);
    edges.truncate(edges.len() - std::mem::take(&mut table.draft.vertex_mentions) as usize);
    // The edges are those of the last rows.
    let mut row_edges = std::iter::repeat_n(None, rows - edges.len()).chain(edges.into_iter().map(Some));
    table.rows_from(0).for_each(|row| {
        if let Some(edge) = row_edges.next().flatten() {
            let passes = subjects.passes(row, &mut filter)?;
            filter.add(&mut table.draft, edge, passes);
        }
        Ok(())
    })?;
    filter.finish(&mut table.draft)
}

fn read_names(table: &mut Table, rest: Option<&mut Rest>, ends: &Ends) -> Parsed<()> {
    let (rows, mut edges) = (table.rows_from(0), NamedEdges::new(table, ends)?);
    let read = |row: &Row| edges.read(row, &mut table.draft);
    match rest {
        Some(rest) => rows.for_each_with_rest(rest, read)?,
        None => rows.for_each(read)?,
    }
    let are_all_numbers = edges.are_all_numbers;
    edges.finish(&mut table.draft)?;
    if are_all_numbers { Ok(()) } else { note_commented_edges(table) }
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
    if count as u64 > table.draft.listed() {
        return Err(InputError::at(first.number, cause));
    }
    table.draft.note(format!("line {}: {cause}", first.number));
    Ok(())
}
