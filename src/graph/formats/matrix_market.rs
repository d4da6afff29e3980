//! Matrix Market: a square matrix whose non-zero entries are the edges, numbered from 1.

use super::draft::Draft;
use super::filter::Filter;
use super::text::{Line, Parsed, lines};
use crate::error::InputError;

fn is_banner(line: &Line) -> bool {
    let after_marks = line.rest.iter().skip_while(|&&byte| byte == b'%');
    line.rest.starts_with(b"%") && after_marks.take(12).map(u8::to_ascii_lowercase).eq(*b"matrixmarket")
}

pub(super) fn looks_like(text: &[u8]) -> bool {
    lines(text).take(4).any(|line| is_banner(&line))
}

pub(super) fn read(text: &[u8], mut filter: Filter) -> Parsed<Draft> {
    let banner = lines(text)
        .take(4)
        .find(is_banner)
        .ok_or_else(|| InputError::at(1, "expected `%%MatrixMarket matrix ...`"))?;
    let lowered = banner.rest.to_ascii_lowercase();
    let words: Vec<&[u8]> = lowered.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).collect();
    let [_, b"matrix", layout @ (b"coordinate" | b"array"), field, symmetry] = words[..] else {
        return Err(banner.error("expected `%%MatrixMarket matrix coordinate|array FIELD SYMMETRY`"));
    };
    let mut lines =
        lines(text).filter(|line| line.number > banner.number && !matches!(line.rest, [] | [b'%', ..]));
    let mut header =
        lines.next().ok_or_else(|| InputError::whole("the line with the matrix's size is missing"))?;
    let (rows, columns) = (header.whole("the number of rows")?, header.whole("the number of columns")?);
    if layout == b"coordinate" && header.is_done() {
        return Err(
            header.error("expected the size line, `ROWS COLUMNS ENTRIES`: is it missing, or in a comment?")
        );
    }
    if rows != columns {
        return Err(
            header.error(format!("a graph needs a square matrix, but this one is {rows} by {columns}; a two-mode matrix is not read"))
        );
    }
    let is_dense = layout == b"array";
    // An array holds whole columns, or if it is symmetric, what lies on and below the diagonal.
    let first_row = |column: u64| match symmetry {
        b"general" => 0,
        b"skew-symmetric" => column + 1,
        _ => column,
    };
    let entries = if is_dense { 0 } else { header.whole("the number of entries")? };
    header.expect_end()?;
    let mut draft = Draft::declared(&header, rows, entries)?;
    let mut places =
        (0..rows).flat_map(|column| (first_row(column)..rows).map(move |row| (row as u32, column as u32)));
    let mut listed = 0;
    for mut line in lines {
        let place = match is_dense {
            true => places
                .next()
                .ok_or_else(|| line.error("there are more entries than the matrix has room for"))?,
            false => (line.vertex(1, draft.vertices)?, line.vertex(1, draft.vertices)?),
        };
        let value = line.rest;
        let mut is_edge = field == b"pattern" || line.is_done();
        while !line.is_done() {
            is_edge |= line.real("a value")? != 0.0;
        }
        // A condition decides on every entry off the diagonal, zero or not.
        let is_pair = if filter.is_active() { place.0 != place.1 } else { is_edge };
        if is_pair {
            let passes = filter.passes_value(line.number, value)?;
            filter.add(&mut draft, place, passes);
        } else if !is_dense && !filter.is_active() {
            draft.note("entries that are zero are not read as edges");
        }
        listed += 1;
    }
    if is_dense && places.next().is_some() {
        return Err(InputError::whole("the matrix has entries missing: is the file cut short?"));
    }
    draft.note_shortfall(entries, listed, "entries");
    filter.finish(&mut draft)?;
    if symmetry == b"general" {
        draft.note_one_way_edges();
    }
    if !is_dense && listed > entries {
        draft.note(format!("the header declares {entries} entries but there are {listed}"));
    }
    draft.lists_both_ways = symmetry == b"general";
    Ok(draft)
}
