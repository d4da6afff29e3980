//! LAD: the number of vertices, then for each its degree and its neighbours, numbered from 0.

use super::draft::Draft;
use super::text::{Parsed, content_lines, skip_title};
use crate::error::InputError;
use crate::graph::names::Ids;

pub(super) fn read(text: &[u8]) -> Parsed<Draft> {
    let mut lines = content_lines(text, b"#%");
    let (mut header, title) = skip_title(&mut lines, "the number of vertices")?;
    let vertices = header.whole("the number of vertices")?;
    header.expect_end()?;
    let mut draft = Draft::declared(&header, vertices, 0)?;
    draft.notes.extend(title);
    draft.names.ids = Ids::FromZero;
    for v in 0..vertices as u32 {
        let mut line = lines
            .next()
            .ok_or_else(|| InputError::whole(format!("the file ends after {v} of {vertices} vertices")))?;
        for _ in 0..line.whole("the degree")? {
            draft.edges.push((v, line.vertex(0, draft.vertices)?));
        }
        line.expect_end()?;
    }
    if let Some(line) = lines.next() {
        return Err(line.error(format!("there are more than {vertices} vertex lines")));
    }
    if draft.one_way_edge().is_some() {
        draft.note_arcs();
    }
    draft.lists_both_ways = true;
    Ok(draft)
}
