//! The lower triangle of a matrix of distances, with a name before each row, as PHYLIP writes it.

use super::cell::Kind;
use super::matrix::{entry, note_weights, refuse_other_subjects};
use super::rows::Row;
use super::sample::{Table, column, common_kind};
use super::vertices::Vertices;
use crate::graph::formats::draft::Draft;
use crate::graph::formats::filter::Filter;
use crate::graph::formats::text::Parsed;

/// The first row of the triangle, which may stand below a header or a count, if the table is one.
pub(super) fn start(table: &Table) -> Option<usize> {
    let is_triangle = |rows: &[Row]| {
        rows.len() > 2
            && rows[0].cells.len() <= 2
            && rows.windows(2).all(|pair| pair[0].used().len() + 1 == pair[1].used().len())
            && common_kind(column(rows, 0)) == Kind::Text
            && common_kind(rows.iter().flat_map(|row| &row.used()[1..])).is_number()
    };
    (0..2).find(|&start| table.sample.get(start..).is_some_and(is_triangle))
}

pub(super) fn read(table: &Table, start: usize) -> Parsed<Draft> {
    refuse_other_subjects(table)?;
    let (mut draft, mut vertices) = (Draft::default(), Vertices::new());
    let (mut filter, first_length) =
        (Filter::new(&table.options.conditions), table.sample[start].used().len());
    let mut is_weighted = false;
    table.rows_from(start).for_each(|row| {
        let u = vertices.len();
        if vertices.number(&row.cells[0], row.line, &mut draft)? != u as u32
            || row.used().len() != first_length + u
        {
            return Err(
                row.error("a row of a triangle must have a new name, and one more entry than the last")
            );
        }
        for (v, cell) in (0..).zip(&row.cells[1..=u]) {
            let value = entry(cell).ok_or_else(|| row.error("an entry must be a number"))?;
            if filter.is_active() {
                let passes = filter.passes(row.line, |_| Some(&cell.text))?;
                filter.add(&mut draft, (u as u32, v), passes);
            } else if value != 0.0 && value.is_finite() {
                draft.edges.push((u as u32, v));
                is_weighted |= value != 1.0;
            }
        }
        Ok(())
    })?;
    if is_weighted {
        note_weights(&mut draft);
    }
    filter.finish(&mut draft)?;
    vertices.finish(&mut draft)?;
    draft.remark("a lower triangle");
    Ok(draft)
}
