//! A second file that lists all the vertices, one to a row.
//!
//! The graph's own vertices keep their numbers, and the others follow in the file's order. The key, which is the
//! part of a row that names its vertex, is whichever names the most vertices of the graph.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{Cell, Kind};
use super::dialect::MOST_PREAMBLE;
use super::rows::Row;
use super::sample::{Table, column, common_kind, is_counter};
use super::vertex_index::{VertexIndex, text_of};
use super::weight_table::with_decimal_point;
use super::{ends, titles};
use crate::error::{InputError, excerpt};
use crate::graph::Vertex;
use crate::graph::formats::draft::Draft;
use crate::graph::formats::options::ReadOptions;
use crate::graph::formats::review::is_placeholder;
use crate::graph::formats::text::{Parsed, lines};
use crate::graph::formats::weights::Weights;
use crate::graph::names::Ids;

const MOST_COLUMNS: usize = 16;

/// Titles of the column that names the vertices, the likeliest first.
const KEY_TITLES: [&str; 8] = ["iid", "id", "name", "node", "vertex", "sample", "sampleid", "label"];

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Column(usize),
    /// This column is the group, and the next one the member.
    Joined(usize),
    /// The whole line is a name with blanks or commas in it.
    Line,
}

impl Key {
    fn of<'r>(self, row: &'r Row, text: &'r [u8]) -> Option<Cell<'r>> {
        let cell = match self {
            Key::Column(at) => row.cells.get(at)?.clone(),
            Key::Joined(at) => {
                let mut name = Vec::new();
                ends::join(&row.cells.get(at)?.text, &row.cells.get(at + 1)?.text, &mut name);
                Cell { text: Cow::Owned(name), is_quoted: true }
            }
            Key::Line => Cell::plain(lines(&text[row.start..]).next()?.rest),
        };
        (!cell.text.is_empty()).then_some(cell)
    }
}

/// Gives `draft` the vertices of `text`, with their labels, and their weights if `weight_title` or `weight` is a title.
pub(in crate::graph::formats) fn read_vertices(
    text: &[u8],
    weight_title: Option<&str>,
    draft: &mut Draft,
) -> Parsed<()> {
    let options = ReadOptions::default();
    let table = Table::new(text, &options)?;
    let mut rows = Vec::new();
    table.rows_from(0).for_each(|row| {
        rows.push(row.clone());
        Ok(())
    })?;
    let commented = titles_in_comment(&table);
    let (key, mut index, matches) = choose_key(&rows, commented.as_ref(), text, draft);
    // Lines above a header that names no vertex are titles.
    let mut above_vertices = rows
        .iter()
        .take(MOST_PREAMBLE)
        .take_while(|row| key.of(row, text).is_none_or(|name| index.get(&name).is_none()));
    let is_titled =
        |row: &Row| key.of(row, text).is_some_and(|title| KEY_TITLES.contains(&&*titles::plain(&title)));
    let title_lines = above_vertices.position(is_titled).unwrap_or(0);
    rows.drain(..title_lines);
    let is_by_position =
        matches == 0 && draft.vertices > 0 && matches!(draft.names.ids, Ids::FromZero | Ids::FromOne);
    let has_header = match is_by_position {
        true => rows.len() == draft.vertices + 1,
        false => commented.is_none() && has_header(&rows, key, text, &index, draft),
    };
    let mut header = if has_header { Some(rows.remove(0)) } else { commented };
    if let Some(header) =
        header.as_mut().filter(|header| rows.iter().all(|row| row.cells.len() == header.cells.len() + 1))
    {
        header.cells.insert(0, Cell::plain(b""));
    }
    let before = draft.vertices;
    let vertices = if is_by_position {
        name_by_position(&rows, key, text, draft)?
    } else {
        find_or_add(&rows, key, text, &mut index, draft)?
    };
    draft.remark(format!("added from the table of vertices: {}", draft.vertices - before));
    let titled = |title: &str| {
        let cells = &header.as_ref()?.cells;
        cells.iter().position(|cell| cell.text.eq_ignore_ascii_case(title.as_bytes()))
    };
    let cells_in = |at: usize| {
        rows.iter().zip(&vertices).filter_map(move |(row, &v)| Some((v, row.cells.get(at)?, row.line)))
    };
    if let Some(at) = ["label", "name"].into_iter().filter_map(titled).find(|&at| key != Key::Column(at)) {
        draft.names.labels.resize(draft.vertices, None);
        for (v, cell, _) in cells_in(at).filter(|(_, cell, _)| !cell.is_missing()) {
            draft.names.labels[v as usize] = Some(text_of(cell));
        }
    }
    if let Some(at) = titled(weight_title.unwrap_or("weight")) {
        draft.weights = Weights::default();
        cells_in(at).for_each(|(v, cell, line)| draft.weights.set(v, &with_decimal_point(&cell.text), line));
    }
    Ok(())
}

/// A header such as PLINK's `#FID IID SEX`.
fn titles_in_comment<'a>(table: &Table<'a>) -> Option<Row<'a>> {
    let row = super::header::last_comment_as_row(table)?;
    row.cells.iter().any(|cell| KEY_TITLES.contains(&&*titles::plain(cell))).then_some(row)
}

/// The key, the index that it fits, and how many vertices it names.
fn choose_key(rows: &[Row], header: Option<&Row>, text: &[u8], draft: &Draft) -> (Key, VertexIndex, usize) {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0).clamp(1, MOST_COLUMNS);
    let titles: Vec<String> =
        header.or(rows.first()).iter().flat_map(|row| &row.cells).map(titles::plain).collect();
    let rank = |&at: &usize| {
        let title = titles.get(at).and_then(|title| KEY_TITLES.iter().position(|key| key == title));
        let distinct = column(rows, at).map(|cell| &cell.text).collect::<FxHashSet<_>>().len();
        (title.unwrap_or(KEY_TITLES.len()), distinct < rows.len(), is_counter(column(rows, at).skip(1)))
    };
    let mut columns: Vec<usize> = (0..width).collect();
    columns.sort_by_cached_key(rank);
    let keys = columns
        .into_iter()
        .map(Key::Column)
        .chain((1..width).map(|at| Key::Joined(at - 1)))
        .chain([Key::Line]);
    let mut indexes = VertexIndex::all_of(draft);
    let mut best: Option<(usize, Key, usize)> = None;
    for key in keys {
        for (which, index) in indexes.iter().enumerate() {
            let named = rows.iter().filter_map(|row| index.get(&key.of(row, text)?));
            let matches = named.collect::<FxHashSet<_>>().len();
            // `Ann Lee` below `Bo` is one name, where the other rows are shorter.
            let is_ragged = || rows.iter().any(|row| row.cells.len() == 1) && width > 1;
            if best
                .is_none_or(|best| matches > best.0 || matches == best.0 && key == Key::Line && is_ragged())
            {
                best = Some((matches, key, which));
            }
        }
    }
    let (matches, key, which) = best.unwrap_or((0, Key::Line, 0));
    (key, indexes.swap_remove(which), matches)
}

/// Whether the first row is a header. If it may as well be a vertex without edges, it is one, with a warning.
fn has_header(rows: &[Row], key: Key, text: &[u8], index: &VertexIndex, draft: &mut Draft) -> bool {
    let [first, below @ ..] = rows else { return false };
    let is_short = !below.is_empty() && below.iter().all(|row| row.cells.len() == first.cells.len() + 1);
    let Some(name) = key.of(first, text) else { return true };
    if index.get(&name).is_some() || name.id().is_some() {
        return false;
    }
    let is_title = |cell: &Cell| {
        let title = titles::plain(cell);
        KEY_TITLES.contains(&&*title) || titles::is_usual_word(&title)
    };
    let is_above_numbers =
        |(at, cell): (usize, &Cell)| cell.kind() == Kind::Text && common_kind(column(below, at)).is_number();
    let has_digit = |cell: &Cell| cell.text.iter().any(u8::is_ascii_digit);
    let others_have_digits =
        !below.is_empty() && below.iter().filter_map(|row| key.of(row, text)).all(|it| has_digit(&it));
    let is_header = is_short && key != Key::Line
        || first.cells.iter().all(is_title)
        || is_title(&name)
        || first.cells.iter().enumerate().any(is_above_numbers)
        || others_have_digits && !has_digit(&name);
    if !is_header && !others_have_digits {
        draft.note(format!(
            "the first row of the vertices, {}, is read as a vertex without edges: if it is a header, call its column `id`",
            first.excerpt()
        ));
    }
    is_header
}

/// The vertex of each row.
fn find_or_add(
    rows: &[Row],
    key: Key,
    text: &[u8],
    index: &mut VertexIndex,
    draft: &mut Draft,
) -> Parsed<Vec<u32>> {
    let (mut vertices, mut row_of) = (Vec::new(), FxHashMap::default());
    for row in rows {
        let name =
            key.of(row, text).ok_or_else(|| row.error(format!("{} names no vertex", row.excerpt())))?;
        let known = index.get(&name);
        if known.is_none() && is_placeholder(&text_of(&name)) {
            draft.note(format!(
                "{}, on line {} of the vertices, is read as one",
                excerpt(&name.text),
                row.line
            ));
        }
        let v = known.unwrap_or_else(|| index.add(&name, draft));
        let earlier: &Row = row_of.entry(v).or_insert(row);
        if !earlier.cells.iter().map(|cell| &cell.text).eq(row.cells.iter().map(|cell| &cell.text)) {
            return Err(row.error(format!(
                "the vertex {} is on line {} too; if these are two vertices, name them by two columns with `--columns A+B,C+D`",
                excerpt(&name.text),
                earlier.line
            )));
        }
        vertices.push(v);
    }
    match (0..draft.vertices as u32).find(|v| !row_of.contains_key(v)) {
        Some(v) => Err(InputError::whole(format!(
            "the graph has the vertex {}, which this table of vertices lacks",
            excerpt(draft.names.name(Vertex(v)).to_string().as_bytes())
        ))),
        None => Ok(vertices),
    }
}

/// Labels the rows of a matrix without names, which such a file lists in order.
fn name_by_position(rows: &[Row], key: Key, text: &[u8], draft: &mut Draft) -> Parsed<Vec<u32>> {
    if rows.len() != draft.vertices {
        return Err(InputError::whole(format!(
            "this names no vertex of the graph, such as {}, nor does it have a row for each of the {}",
            draft.names.name(Vertex(0)),
            draft.vertices
        )));
    }
    draft.names.labels = rows.iter().map(|row| key.of(row, text).map(|cell| text_of(&cell))).collect();
    draft.remark("labelled in the order of the table of vertices");
    Ok((0..rows.len() as u32).collect())
}
