//! A second file with a vertex and its weight on each row.

use rustc_hash::FxHashMap;

use super::cell::{Cell, Kind};
use super::sample::{Table, column, common_kind, is_counter};
use super::{columns, titles};
use crate::error::{InputError, excerpt};
use crate::graph::formats::draft::Draft;
use crate::graph::formats::options::{Column, ReadOptions};
use crate::graph::formats::text::{Parsed, normalised};
use crate::graph::formats::weights::Weights;
use crate::graph::names::{Ids, Names};
use crate::graph::{Name, Vertex};

/// Gives `draft` the weights of `text`. With `may_add`, a vertex that the graph lacks is one without edges.
pub(in crate::graph::formats) fn read_weights(
    text: &[u8],
    title: Option<&str>,
    may_add: bool,
    draft: &mut Draft,
) -> Parsed<()> {
    let options = ReadOptions { literal: true, ..ReadOptions::default() };
    let mut table = Table::new(text, &options)?;
    let [vertex_column, weight_column] = layout(&mut table, title)?;
    let mut numbers = index(&draft.names, draft.vertices, column(&table.sample, vertex_column));
    let (mut weights, mut added) = (Weights::default(), 0);
    table.rows_from(0).for_each(|row| {
        let (Some(vertex), Some(weight)) = (row.cells.get(vertex_column), row.cells.get(weight_column))
        else {
            return Err(row.error(format!("expected a vertex and a weight, not {}", row.excerpt())));
        };
        let name = normalised(draft.decode_name(&vertex.text));
        let known = numbers.get(&name).or_else(|| numbers.get(&vertex.id()?.to_string())).copied();
        let v = match (known, &mut draft.names.ids, vertex.id()) {
            (Some(v), ..) => v,
            (None, Ids::Numbers(ids), Some(id)) if may_add => {
                ids.push(id);
                draft.vertices as u32
            }
            (None, Ids::Text(names), _) if may_add && !name.is_empty() => {
                names.push(name.clone());
                draft.vertices as u32
            }
            _ => return Err(row.error(format!("the graph has no vertex {}", excerpt(&vertex.text)))),
        };
        if known.is_none() {
            numbers.insert(vertex.id().map_or(name, |id| id.to_string()), v);
            draft.vertices += 1;
            added += 1;
        }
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

/// Takes off the header, and gives the columns of the vertices and of the weights.
fn layout(table: &mut Table, title: Option<&str>) -> Parsed<[usize; 2]> {
    while table.sample.len() > 1
        && table.sample[0].used().last().is_some_and(|cell| cell.kind() == Kind::Text)
    {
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
    let weight_column = match (title, titles.iter().position(|title| title == "weight")) {
        (Some(title), _) => columns::position(table, &Column::Title(title.into()))?,
        (None, Some(at)) => at,
        (None, None) if width == 2 => 1,
        (None, None) if width == 3 && common_kind(column(&table.sample, 1)) == Kind::Text => 2,
        (None, None) => {
            return Err(InputError::whole(
                "expected a vertex and a weight on each row; `--weight-attribute TITLE` chooses among more columns",
            ));
        }
    };
    let has_index =
        width > 2 && titles.first().is_some_and(String::is_empty) && is_counter(column(&table.sample, 0));
    let vertex_column = (usize::from(has_index)..).find(|&at| at != weight_column).unwrap_or(0);
    Ok([vertex_column, weight_column])
}

/// The vertices by name, or by label if the `wanted` cells are labels and the labels differ.
fn index<'r>(
    names: &Names,
    count: usize,
    mut wanted: impl Iterator<Item = &'r Cell<'r>>,
) -> FxHashMap<String, u32> {
    let vertices = || (0..count as u32).map(Vertex);
    let text = |v: Vertex| match names.name(v) {
        Name::Number(number) => number.to_string(),
        Name::Text(text) => normalised(text.into()),
    };
    let by_name: FxHashMap<String, u32> = vertices().map(|v| (text(v), v.0)).collect();
    let by_label: FxHashMap<String, u32> =
        vertices().filter_map(|v| Some((normalised(names.label(v)?.into()), v.0))).collect();
    let are_names = wanted.all(|cell| by_name.contains_key(&*String::from_utf8_lossy(&cell.text)));
    if !are_names && count > 0 && by_label.len() == count { by_label } else { by_name }
}

/// `2,5` as `2.5`. `2,500` may be either of two numbers, so it is left to be refused.
fn with_decimal_point(text: &[u8]) -> Vec<u8> {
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
