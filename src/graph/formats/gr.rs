//! `.gr` files: PACE's, with a bare edge on each line, and the DIMACS path and flow challenges', with arcs.

use super::draft::Draft;
use super::filter::Filter;
use super::text::{Line, Parsed, content_lines, title_note, whole_number};
use crate::error::{InputError, excerpt};

const COMMENTS: &[u8] = b"c%#";

/// The problems whose inputs are plain graphs.
const KINDS: [&[u8]; 9] = [b"td", b"tw", b"vc", b"cep", b"tdp", b"tww", b"ds", b"sp", b"max"];

fn is_problem(mut line: Line) -> bool {
    line.field() == Some(b"p")
        && line.field().is_some_and(|kind| KINDS.contains(&kind))
        && [line.field(), line.field()].iter().all(|count| count.and_then(whole_number).is_some())
}

pub(super) fn looks_like(text: &[u8]) -> bool {
    content_lines(text, COMMENTS).take(2).any(is_problem)
}

pub(super) fn read(text: &[u8], mut filter: Filter) -> Parsed<Draft> {
    let mut lines = content_lines(text, COMMENTS);
    let mut header =
        lines.next().ok_or_else(|| InputError::whole("there is no `p KIND VERTICES EDGES` line"))?;
    let title = (!is_problem(header)).then_some(header);
    if let Some(title) = title {
        let expected = || {
            title.error(format!("expected `p td VERTICES EDGES` or the like, not {}", excerpt(title.rest)))
        };
        header = lines.next().filter(|&next| is_problem(next)).ok_or_else(expected)?;
    }
    header.field();
    let is_flow = header.field() == Some(b"max");
    let (vertices, declared) =
        (header.whole("the number of vertices")?, header.whole("the number of edges")?);
    header.expect_end()?;
    let mut draft = Draft::declared(&header, vertices, declared)?;
    draft.notes.extend(title.as_ref().map(title_note));
    let mut has_arcs = false;
    for mut line in lines {
        let is_arc = line.rest[0] == b'a';
        if is_flow && line.rest[0] == b'n' {
            continue;
        }
        if is_arc {
            line.field();
            has_arcs = true;
        }
        let pair = (line.vertex(1, draft.vertices)?, line.vertex(1, draft.vertices)?);
        let length = line.rest;
        if is_arc && !line.is_done() {
            line.real("the length of an arc")?;
        }
        line.expect_end()?;
        let passes = filter.passes_value(line.number, length)?;
        filter.add(&mut draft, pair, passes);
    }
    filter.finish(&mut draft)?;
    draft.note_shortfall(declared, draft.listed(), "edges");
    if has_arcs {
        draft.note_one_way_edges();
    }
    draft.lists_both_ways = has_arcs;
    Ok(draft)
}
