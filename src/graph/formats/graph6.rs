//! graph6 and sparse6, nauty's formats: one line of six bits to a byte, vertices numbered from 0.

use super::draft::Draft;
use super::text::{Line, Parsed, content_lines};
use crate::error::InputError;
use crate::graph::Graph;
use crate::graph::names::Ids;

const DIGITS: std::ops::RangeInclusive<u8> = 63..=126;

fn without_mark(mut line: Line) -> Line {
    let marks = [&b">>graph6<<"[..], b">>sparse6<<"];
    line.rest = marks.iter().find_map(|mark| line.rest.strip_prefix(*mark)).unwrap_or(line.rest);
    line
}

pub(super) fn only_line(text: &[u8]) -> Parsed<Line<'_>> {
    let mut lines = content_lines(text, b"#");
    let line = lines.next().ok_or_else(|| InputError::whole("the file is empty"))?;
    match lines.next() {
        Some(second) => Err(second.error("a second graph: `solve --each` takes a file of many")),
        None => Ok(without_mark(line)),
    }
}

/// The graph on one line of a stream, in either format. A blank line, a comment or a bare mark has none.
pub(crate) fn read_line(text: &[u8], number: u64) -> Parsed<Option<Graph>> {
    let line = without_mark(Line { number, rest: text.trim_ascii() });
    let mut draft = match line.rest {
        [] | [b'#', ..] => return Ok(None),
        [b'&', ..] | [b'>', b'>', b'd', ..] => {
            return Err(
                line.error("this is digraph6, which is not read: convert it with nauty's `underlyingg`")
            );
        }
        [b';', ..] => {
            return Err(line.error("this is incremental sparse6: convert it with nauty's `copyg -s`"));
        }
        [b':', ..] => read_sparse6(line)?,
        _ => read_graph6(line)?,
    };
    draft.build().map(Some)
}

/// If the first line could be in one of these formats, whether that is sparse6.
pub(super) fn looks_sparse(text: &[u8]) -> Option<bool> {
    let line = content_lines(text, b"#").next()?.rest;
    let is_sparse = line.starts_with(b">>sparse6<<") || line.starts_with(b":");
    let is_encoded = line[usize::from(is_sparse)..].iter().all(|byte| DIGITS.contains(byte));
    let has_right_length = || split_size(line).is_some_and(|(n, rest)| pair_bytes(n) == rest.len() as u128);
    (line.starts_with(b">>graph6<<")
        || line.starts_with(b">>sparse6<<")
        || is_encoded && (is_sparse || has_right_length()))
    .then_some(is_sparse)
}

fn pair_bytes(n: u64) -> u128 {
    (u128::from(n) * u128::from(n.saturating_sub(1)) / 2).div_ceil(6)
}

/// The number of vertices, in one byte or after one or two `~`, and the bytes that follow.
fn split_size(bytes: &[u8]) -> Option<(u64, &[u8])> {
    let (digits, rest) = match bytes {
        [126, 126, rest @ ..] => rest.split_at_checked(6)?,
        [126, rest @ ..] => rest.split_at_checked(3)?,
        _ => bytes.split_at_checked(1)?,
    };
    Some((digits.iter().fold(0, |size, digit| size << 6 | u64::from(digit - 63)), rest))
}

fn start<'a>(line: &Line<'a>) -> Parsed<(Draft, impl Iterator<Item = bool> + use<'a>, usize)> {
    if let Some(at) = line.rest.iter().position(|byte| !DIGITS.contains(byte)) {
        return Err(line.error(format!("byte {} of the graph is not one of `?` to `~`", at + 1)));
    }
    let (vertices, rest) =
        split_size(line.rest).ok_or_else(|| line.error("the number of vertices is cut short"))?;
    let mut draft = Draft::declared(line, vertices, 0)?;
    draft.names.ids = Ids::FromZero;
    Ok((
        draft,
        rest.iter().flat_map(|byte| (0..6).rev().map(move |bit| (byte - 63) >> bit & 1 != 0)),
        rest.len(),
    ))
}

/// The upper triangle of the matrix, column by column.
pub(super) fn read_graph6(line: Line) -> Parsed<Draft> {
    let (mut draft, bits, length) = start(&line)?;
    let expected = pair_bytes(draft.vertices as u64);
    if length as u128 != expected {
        return Err(line.error(format!(
            "{} vertices take {expected} bytes of edges, but there are {length}",
            draft.vertices
        )));
    }
    let pairs = (0..draft.vertices as u32).flat_map(|v| (0..v).map(move |u| (u, v)));
    draft.edges.reserve(length.min(64) * 6);
    draft.edges.extend(pairs.zip(bits).filter(|(_, is_edge)| *is_edge).map(|(pair, _)| pair));
    Ok(draft)
}

/// Each item is a bit that advances the current vertex, and a vertex to jump to or to join it to.
pub(super) fn read_sparse6(mut line: Line) -> Parsed<Draft> {
    line.rest = line.rest.strip_prefix(b":").ok_or_else(|| line.error("sparse6 starts with `:`"))?;
    let (mut draft, mut bits, _) = start(&line)?;
    let (vertices, width) = (draft.vertices as u32, (draft.vertices.max(2) - 1).ilog2() + 1);
    let mut current = 0;
    while let Some(advances) = bits.next() {
        current += u32::from(advances);
        // What is incomplete or out of range is the padding.
        match (0..width).try_fold(0, |number, _| Some(number << 1 | u32::from(bits.next()?))) {
            Some(other) if other.max(current) >= vertices => break,
            Some(other) if other > current => current = other,
            Some(other) => draft.edges.push((other, current)),
            None => break,
        }
    }
    Ok(draft)
}
