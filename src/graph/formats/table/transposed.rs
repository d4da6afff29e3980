//! An edge list on its side: one row of first ends, and one of second ends.

use super::cell::Cell;
use super::rows::Row;
use super::sample::{Table, column, common_kind, is_counter};
use super::titles::{self, Strength};
use super::vertices::Vertices;
use crate::graph::formats::draft::Draft;
use crate::graph::formats::text::Parsed;

/// A table with more rows than this, or fewer columns than the next, is not on its side.
const MOST_ROWS: usize = 6;
const FEWEST_COLUMNS: usize = 4;

/// The two rows, each without its title, if the table is on its side.
pub(super) fn ends<'t>(table: &'t Table) -> Option<[(&'t Row<'t>, &'t [Cell<'t>]); 2]> {
    let rows = &table.sample[..];
    let width = rows.last()?.cells.len();
    if rows.len() > MOST_ROWS || width < FEWEST_COLUMNS || rows.iter().any(|row| row.cells.len() != width) {
        return None;
    }
    let titled = titles::pairs(column(rows, 0));
    if let Some(&(_, ends)) = titled.first().filter(|(strength, _)| *strength >= Strength::Usual) {
        return Some(ends.map(|at| (&rows[at], &rows[at].cells[1..])));
    }
    // pandas numbers the columns in a header, and the rows in a first column.
    let (rows, skipped) = match rows {
        [header, rest @ ..]
            if rest.len() == 2 && header.cells[0].text.is_empty() && is_counter(&header.cells[1..]) =>
        {
            (rest, 1)
        }
        [header, rest @ ..] if rest.len() == 2 && is_counter(&header.cells) => (rest, 0),
        _ => (rows, 0),
    };
    let [first, second] = rows else { return None };
    let kind = common_kind(&first.cells[skipped..]);
    let are_alike =
        first.cells[skipped..].iter().chain(&second.cells[skipped..]).all(|cell| cell.kind() == kind);
    let is_header = titles::pairs(&first.cells).iter().any(|(strength, _)| *strength != Strength::Patterned)
        || titles::is_family(&first.cells[0]);
    (kind.may_be_vertex() && are_alike && !is_header)
        .then(|| [first, second].map(|row| (row, &row.cells[skipped..])))
}

pub(super) fn read([(first, us), (second, vs)]: [(&Row, &[Cell]); 2]) -> Parsed<Draft> {
    let (mut draft, mut vertices) = (Draft::default(), Vertices::new());
    for (u, v) in us.iter().zip(vs) {
        if u.text.is_empty() || v.text.is_empty() {
            return Err(first.error("the two long rows have an empty cell"));
        }
        let edge =
            (vertices.number(u, first.line, &mut draft)?, vertices.number(v, second.line, &mut draft)?);
        draft.edges.push(edge);
    }
    vertices.finish(&mut draft)?;
    draft.note(format!(
        "lines {} and {} are read as two long rows with an edge in each column; if each row is an edge, pass `--columns 1,2`",
        first.line, second.line
    ));
    Ok(draft)
}
