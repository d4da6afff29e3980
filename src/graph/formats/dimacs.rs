//! DIMACS clique files, in text and in binary, and the text writer.

use std::io::{self, Write};

use super::draft::Draft;
use super::filter::Filter;
use super::text::{Line, Parsed, content_lines, is_numeric, lines, title_note, whole_number};
use crate::error::{InputError, excerpt};
use crate::graph::{Graph, Name};

const COMMENTS: &[u8] = b"c%#";

fn is_number(field: Option<&[u8]>) -> bool {
    field.and_then(whole_number).is_some()
}

/// Whether the first few lines that are not comments include a problem line.
pub(super) fn has_problem_line(text: &[u8]) -> bool {
    let is_problem = |mut line: Line| {
        line.field() == Some(b"p") && is_problem_kind(line.field()) && is_number(line.field())
    };
    content_lines(text, COMMENTS).take(4).any(is_problem)
}

/// Whether there is a problem line, or the first few lines are all edge lines.
pub(super) fn looks_like_text(text: &[u8]) -> bool {
    let is_edge =
        |mut line: Line| line.field() == Some(b"e") && is_number(line.field()) && is_number(line.field());
    let first: Vec<Line> = content_lines(text, COMMENTS).take(4).collect();
    has_problem_line(text) || !first.is_empty() && first.into_iter().all(is_edge)
}

fn is_problem_kind(kind: Option<&[u8]>) -> bool {
    matches!(kind, Some(b"edge" | b"edges" | b"col" | b"clq" | b"clique"))
}

pub(super) fn read_text(text: &[u8], mut filter: Filter) -> Parsed<Draft> {
    let (mut draft, declared) = read_lines(text, 0, &mut filter)?;
    filter.finish(&mut draft)?;
    note_missing_edges(&mut draft, declared);
    Ok(draft)
}

/// A header may count each edge twice, so half its count is no sign of damage.
fn note_missing_edges(draft: &mut Draft, declared: u64) {
    let listed = draft.listed();
    let loops = draft.edges.iter().filter(|(u, v)| u == v).count() as u64;
    if ![2 * listed, 2 * listed - loops, 2 * (listed - loops)].contains(&declared) {
        draft.note_shortfall(declared, listed, "edges");
    }
}

/// Returns the graph and the number of edges that its header declares.
fn read_lines(text: &[u8], lines_before: u64, filter: &mut Filter) -> Parsed<(Draft, u64)> {
    let mut lines = lines(text);
    lines.number = lines_before;
    let mut header = lines
        .next_content(COMMENTS)
        .ok_or_else(|| InputError::whole("there is no `p edge VERTICES EDGES` line"))?;
    let is_title = header.rest.get(1).is_some_and(|byte| !byte.is_ascii_whitespace())
        || !b"pena".contains(&header.rest[0]);
    let title = is_title.then(|| title_note(&header));
    header = title
        .as_ref()
        .and_then(|_| lines.next_content(COMMENTS))
        .filter(|next| next.rest[0] == b'p')
        .unwrap_or(header);
    let whole_line = header.rest;
    if header.field() != Some(b"p") || !is_problem_kind(header.field()) {
        return Err(header.error(format!("expected `p edge VERTICES EDGES`, not {}", excerpt(whole_line))));
    }
    let vertices = header.whole("the number of vertices")?;
    let declared = if header.is_done() { 0 } else { header.whole("the number of edges")? };
    header.expect_end()?;
    let mut draft = Draft::declared(&header, vertices, declared)?;
    draft.notes.extend(title);
    let mut has_coordinates = false;
    loop {
        if !filter.is_active() {
            lines.take_plain_edges(draft.vertices, &mut draft.edges);
        }
        let Some(mut line) = lines.next_content(COMMENTS) else { break };
        match line.field().unwrap_or_default() {
            kind @ (b"e" | b"a") => {
                let pair = (line.vertex(1, draft.vertices)?, line.vertex(1, draft.vertices)?);
                if !is_numeric(line.rest) {
                    line.expect_end()?;
                } else if !filter.is_active() {
                    draft.note("edge weights are ignored");
                }
                let passes = filter.passes_value(line.number, line.rest)?;
                filter.add(&mut draft, pair, passes);
                if kind == b"a" {
                    draft.note_arcs();
                }
            }
            // After a `d` line, `v` lines hold the coordinates of a geometric graph.
            b"d" => has_coordinates = true,
            b"v" if has_coordinates => {}
            b"n" | b"v" => match line.vertex(1, draft.vertices) {
                Ok(v) => draft.weights.set(v, line.rest, line.number),
                Err(fault) => draft.weights.fail(fault),
            },
            b"x" => {}
            b"p" => return Err(line.error("a second problem line")),
            other => {
                return Err(line.error(format!("a line must start with c, e or n, not {}", excerpt(other))));
            }
        }
    }
    Ok((draft, declared))
}

/// Splits a binary file into its text preamble and its bit rows. Its first line is the preamble's length.
fn split_binary(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let end = memchr::memchr(b'\n', &bytes[..bytes.len().min(24)])?;
    let length = usize::try_from(whole_number(bytes[..end].trim_ascii())?).ok()?;
    bytes[end + 1..].split_at_checked(length)
}

pub(super) fn looks_like_binary(bytes: &[u8]) -> bool {
    split_binary(bytes).is_some_and(|(preamble, _)| looks_like_text(preamble))
}

/// Row `i` holds the pairs `(i, 0..=i)`, most significant bit first, padded to whole bytes.
pub(super) fn read_binary(bytes: &[u8]) -> Parsed<Draft> {
    let (preamble, mut rows) = split_binary(bytes)
        .ok_or_else(|| InputError::at(1, "expected the length of a preamble that the file holds in full"))?;
    let (mut draft, declared) = read_lines(preamble, 1, &mut Filter::new(&[]))?;
    for u in 0..draft.vertices {
        let (row, rest) = rows.split_at_checked(u / 8 + 1).ok_or_else(|| {
            InputError::whole(format!("the file is cut short in row {} of {}", u + 1, draft.vertices))
        })?;
        let neighbours = (0..=u).filter(|v| row[v / 8] & 0x80 >> (v % 8) != 0);
        draft.edges.extend(neighbours.map(|v| (u as u32, v as u32)));
        rows = rest;
    }
    if !rows.trim_ascii().is_empty() {
        return Err(InputError::whole(format!(
            "{} bytes follow the last row: the file is damaged",
            rows.len()
        )));
    }
    note_missing_edges(&mut draft, declared);
    Ok(draft)
}

impl Graph {
    /// Writes the graph as DIMACS text, with `n` lines if it is weighted. Comments give the
    /// vertices' names, unless they are numbered from 1 anyway.
    pub fn write_dimacs(&self, out: impl Write) -> io::Result<()> {
        let mut out = io::BufWriter::new(out);
        if !self.is_numbered_from_one() {
            for v in self.vertices() {
                let label = self.label(v).map(|label| format!(" {}", Name::Text(label))).unwrap_or_default();
                writeln!(out, "c {} is vertex {}{label}", v.0 + 1, self.name(v))?;
            }
        }
        writeln!(out, "p edge {} {}", self.vertex_count(), self.edge_count())?;
        if self.is_weighted() {
            self.vertices().try_for_each(|v| writeln!(out, "n {} {}", v.0 + 1, self.input_weight(v)))?;
        }
        self.edges().try_for_each(|(u, v)| writeln!(out, "e {} {}", u.0 + 1, v.0 + 1))?;
        out.flush()
    }
}
