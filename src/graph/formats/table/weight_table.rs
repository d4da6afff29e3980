//! A second file with a vertex and its weight on each row.

use rustc_hash::FxHashSet;

use super::cell::{Cell, Kind};
use super::rows::Row;
use super::sample::{Table, column, common_kind};
use super::vertex_index::VertexIndex;
use super::{columns, titles};
use crate::error::{InputError, excerpt};
use crate::graph::Vertex;
use crate::graph::formats::draft::Draft;
use crate::graph::formats::options::{Column, ReadOptions};
use crate::graph::formats::text::Parsed;
use crate::graph::formats::weights::Weights;
use crate::graph::names::Ids;

/// Gives `draft` the weights of `text`. With `may_add`, a vertex that the graph lacks is one without edges.
pub(in crate::graph::formats) fn read_weights(
    text: &[u8],
    title: Option<&str>,
    may_add: bool,
    draft: &mut Draft,
) -> Parsed<()> {
    let options = ReadOptions { literal: true, ..ReadOptions::default() };
    let mut table = Table::new(text, &options)?;
    let weight_column = weight_column(&mut table, title)?;
    let (vertex_column, mut index) = vertex_column(&table, weight_column, draft);
    let (mut weights, mut added) = (Weights::default(), 0);
    table.rows_from(0).for_each(|row| {
        let (Some(vertex), Some(weight)) = (row.cells.get(vertex_column), row.cells.get(weight_column))
        else {
            return Err(row.error(format!("expected a vertex and a weight, not {}", row.excerpt())));
        };
        let fits =
            !vertex.text.is_empty() && (vertex.id().is_some() || matches!(draft.names.ids, Ids::Text(_)));
        let v = match index.get(vertex) {
            Some(v) => v,
            None if may_add && fits => {
                added += 1;
                index.add(vertex, draft)
            }
            None => return Err(row.error(format!("the graph has no vertex {}", excerpt(&vertex.text)))),
        };
        weights.set(v, &with_decimal_point(&weight.text), row.line);
        Ok(())
    })?;
    weights.check()?;
    if let Some(v) = weights.first_unset(draft.vertices) {
        return Err(InputError::whole(format!("the vertex {} has no weight", draft.names.name(Vertex(v)))));
    }
    if added > 0 {
        draft.note(format!("vertices that have a weight but no edge are added: {added}"));
    }
    draft.weights = weights;
    Ok(())
}

/// Takes off the header, and gives the column of the weights.
fn weight_column(table: &mut Table, title: Option<&str>) -> Parsed<usize> {
    while table.sample.len() > 1 && is_heading(&table.sample[0], &table.sample[1..]) {
        table.take_header();
    }
    let has_corner = table.sample.first().is_some_and(|row| row.cells[0].text.is_empty());
    if has_corner {
        table.take_header();
    }
    let width = table.width();
    if let Some(header) = table.header.as_mut().filter(|header| header.cells.len() + 1 == width) {
        header.cells.insert(0, Cell::plain(b""));
    }
    let titles: Vec<String> =
        table.header.iter().flat_map(|header| &header.cells).map(titles::plain).collect();
    Ok(match (title, titles.iter().position(|title| title == "weight")) {
        (Some(title), _) => columns::position(table, &Column::Title(title.into()))?,
        (None, Some(at)) => at,
        (None, None) if width == 2 => 1,
        (None, None) if width == 3 && common_kind(column(&table.sample, 1)) == Kind::Text => 2,
        (None, None) => {
            return Err(InputError::whole(
                "expected a vertex and a weight on each row; `--weight-attribute TITLE` chooses among more columns",
            ));
        }
    })
}

/// Whether a row has words or nothing where the last row has a number, its last.
fn is_heading(row: &Row, below: &[Row]) -> bool {
    let number = below.last().and_then(|last| last.cells.iter().rposition(|cell| cell.kind().is_number()));
    number.is_some_and(|at| {
        row.cells.get(at).is_none_or(|cell| cell.text.is_empty() || cell.kind() == Kind::Text)
    })
}

/// The first column that names the most vertices, and the vertices by what it has: their names, or their labels.
fn vertex_column(table: &Table, weight_column: usize, draft: &Draft) -> (usize, VertexIndex) {
    let mut indexes = VertexIndex::all_of(draft);
    let has_row_names =
        table.width() > 2 && table.header.as_ref().is_some_and(|header| header.cells[0].text.is_empty());
    let columns = (0..table.width().max(2)).filter(|&at| at != weight_column);
    let mut best = (0, usize::from(weight_column == 0), 0);
    // Row names come last, as they may match by chance.
    for at in columns.clone().skip(has_row_names.into()).chain(columns.take(has_row_names.into())) {
        for (which, index) in indexes.iter().enumerate() {
            let named = column(&table.sample, at).filter_map(|cell| index.get(cell));
            let matches = named.collect::<FxHashSet<_>>().len();
            if matches > best.0 {
                best = (matches, at, which);
            }
        }
    }
    (best.1, indexes.swap_remove(best.2))
}

/// `2,5` as `2.5`. `2,500` may be either of two numbers, so it is left to be refused.
pub(super) fn with_decimal_point(text: &[u8]) -> Vec<u8> {
    let mut text = text.to_vec();
    if let Some(at) = text
        .iter()
        .position(|&byte| byte == b',')
        .filter(|at| text.len() - at != 4 || text.starts_with(b"0,"))
    {
        text[at] = b'.';
    }
    text
}
