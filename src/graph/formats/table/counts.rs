//! A first row that counts the vertices or the edges, in place of being an edge.

use rustc_hash::FxHashSet;

use super::rows::Row;
use super::sample::Table;
use crate::graph::formats::draft::Draft;
use crate::graph::formats::text::Parsed;
use crate::graph::{Format, MAX_VERTICES};

const SETTLED_BY: &str = "pass `--header` if it has the counts, or `--no-header` if it is an edge";

/// With up to this many other rows, an edge may well look like the counts by chance.
const MOST_BY_CHANCE: usize = 8;

/// The rows at the top that are no edges by their shape, each with its numbers: `N`, `N M` or `N N M`.
pub(super) fn take_odd_rows<'a>(table: &mut Table<'a>) -> Vec<(Row<'a>, Vec<u64>)> {
    let mut taken = Vec::new();
    while let [first, below @ ..] = &table.sample[..]
        && let Some(width) = below.last().map(|row| row.used().len()).filter(|&width| width >= 2)
        && let Some(numbers) = numbers_of(first).filter(|numbers| numbers.len() != width)
        && below.iter().skip(1).all(|row| row.used().len() == width)
        && (numbers.len() == 1 || below.len() > 1)
        && !numbers.starts_with(&[0, 1])
        && taken.len() < 2
    {
        taken.push((table.sample.remove(0), numbers));
    }
    taken
}

pub(super) fn numbers_of(row: &Row) -> Option<Vec<u64>> {
    row.used()
        .iter()
        .map(|cell| cell.plain_id())
        .collect::<Option<Vec<u64>>>()
        .filter(|numbers| numbers.len() <= 3)
}

/// Whether the first row may be the `N N M` of a matrix, to judge by the sample.
pub(super) fn may_be_size(table: &Table) -> bool {
    let numbers = table.sample.first().and_then(numbers_of).unwrap_or_default();
    matches!(numbers[..], [rows, columns, entries] if rows == columns && entries >= table.sample.len() as u64 - 1)
}

fn distinct_ids(pairs: &[(u64, u64)]) -> FxHashSet<u64> {
    pairs.iter().flat_map(|&(u, v)| [u, v]).collect()
}

fn largest(pairs: &[(u64, u64)]) -> u64 {
    pairs.iter().map(|&(u, v)| u.max(v)).max().unwrap_or(0)
}

/// Whether the vertices count from 0 or from 1.
fn first_id(pairs: &[(u64, u64)]) -> u64 {
    u64::from(!pairs.iter().any(|&(u, v)| u.min(v) == 0))
}

/// A header may count each edge once or twice.
fn counts_edges(declared: u64, listed: usize) -> bool {
    let listed = listed as u64;
    listed > 0 && (declared == listed || declared == 2 * listed || declared.checked_mul(2) == Some(listed))
}

/// Whether the first row, which has the shape of an edge, holds counts. `rest` are the other edges.
pub(super) fn first_row_counts(table: &mut Table, rest: &[(u64, u64)]) -> Parsed<bool> {
    let Some(numbers) = numbers_of(&table.sample[0]).filter(|_| !rest.is_empty()) else { return Ok(false) };
    if are_usual_counts(table, &numbers, rest)? {
        return Ok(true);
    }
    let row = &table.sample[0];
    if are_rare_counts(&numbers, rest) && table.options.format != Some(Format::Edges) {
        let cause = format!(
            "{} may be an edge or the numbers of vertices and edges: pass `--skip-lines {}` if it has the counts, or \
             `--no-header` if it is an edge",
            row.excerpt(),
            row.line
        );
        if rest.len() > MOST_BY_CHANCE {
            return Err(row.error(cause));
        }
        table.draft.note(format!("line {} is read as an edge, but {cause}", row.line));
    }
    Ok(false)
}

/// Whether `numbers` fit as `M N`, or as either order with a third number, and as an edge would bring a new vertex.
fn are_rare_counts(numbers: &[u64], rest: &[(u64, u64)]) -> bool {
    let fit = |vertices: u64, edges: u64| {
        edges == rest.len() as u64
            && edges > 2
            && vertices.checked_add(first_id(rest)) == largest(rest).checked_add(1)
            && vertices.max(edges) > largest(rest)
    };
    match *numbers {
        [edges, vertices] => edges != vertices && fit(vertices, edges),
        [first, second, _] => fit(first, second) || fit(second, first),
        _ => false,
    }
}

/// Whether the `numbers` of the first row are `N M` or `N N M`.
fn are_usual_counts(table: &mut Table, numbers: &[u64], rest: &[(u64, u64)]) -> Parsed<bool> {
    let row = &table.sample[0];
    match *numbers {
        [rows, columns, entries] if entries == rest.len() as u64 => {
            let reach = rest.iter().fold((0, 0), |(a, b), &(u, v)| (u.max(a), v.max(b)));
            let fits = reach.0 <= rows && reach.1 <= columns;
            if fits && rows != columns && reach == (rows, columns) && entries > 2 {
                return Err(row.error(format!("{} may be an edge or the size of a two-mode matrix, which is not read: pass `--no-header` if it is an edge", row.excerpt())));
            }
            Ok(fits && rows == columns)
        }
        [vertices, edges] if largest(rest) < vertices.saturating_add(first_id(rest)) => {
            let is_exact = edges == rest.len() as u64 || edges > vertices && counts_edges(edges, rest.len());
            let is_past_ids = edges > vertices && largest(rest).saturating_add(1) >= vertices;
            if is_exact && edges > vertices.saturating_add(1) {
                return Ok(true);
            }
            let cause = format!(
                "{} may be an edge or the numbers of vertices and edges: {SETTLED_BY}",
                row.excerpt()
            );
            let is_certain = table.options.format == Some(Format::Edges);
            if !is_certain && (is_exact || is_past_ids && edges - vertices > 1) {
                return Err(row.error(cause));
            }
            if !is_certain && is_past_ids && rest.len() > 2 {
                table.draft.note(format!("line {} is read as an edge, but {cause}", row.line));
            }
            Ok(false)
        }
        // The ids have gaps, so they say nothing of the number of vertices but by their own number.
        [vertices, edges] if rest.len() > 2 && counts_edges(edges, rest.len()) => {
            let ids = distinct_ids(rest);
            let is_apart = !ids.contains(&vertices) && !ids.contains(&edges);
            if ids.len() as u64 == vertices || is_apart && (ids.len() as u64) < vertices {
                let (line, text) = (row.line, row.excerpt());
                let is_counts = is_apart && ids.len() as u64 == vertices;
                let role = if is_counts {
                    "the numbers of vertices and edges"
                } else {
                    "an edge, but looks like the counts"
                };
                table.draft.note(format!("line {line}, {text}, is read as {role}: {SETTLED_BY}"));
                return Ok(is_counts);
            }
            Ok(false)
        }
        _ => Ok(false),
    }
}

/// Makes `pairs` what a row of counts says: it may declare vertices that are in no edge.
pub(super) fn apply(
    row: &Row,
    numbers: &[u64],
    pairs: &mut Vec<(u64, u64)>,
    draft: &mut Draft,
) -> Parsed<()> {
    let (vertices, edges) = match *numbers {
        [count] if drop_degrees(count, pairs) => {
            draft.remark("a degree for each vertex skipped");
            (count, None)
        }
        [count] if count == pairs.len() as u64 => {
            draft.remark(format!("line {} counts the edges", row.line));
            return Ok(());
        }
        [vertices] => (vertices, None),
        [vertices, edges] => (vertices, Some(edges)),
        [rows, columns, entries] if rows == columns => (rows, Some(entries)),
        _ => return Err(row.error(format!(
            "{} is not an edge like the rows below; if it is the size of a two-mode matrix, that is not read",
            row.excerpt()
        ))),
    };
    let first = first_id(pairs);
    if vertices > MAX_VERTICES as u64 || largest(pairs) >= vertices + first {
        if distinct_ids(pairs).len() as u64 == vertices {
            draft.remark(format!("line {} counts the vertices", row.line));
            return Ok(());
        }
        return Err(row.error(format!(
            "{} is no edge like the rows below, nor does it count their vertices: pass `--skip-lines {}` to pass over it",
            row.excerpt(),
            row.line
        )));
    }
    if let Some(edges) = edges.filter(|&edges| !counts_edges(edges, pairs.len())) {
        draft.note(format!(
            "line {} declares {edges} edges but there are {}: is the file cut short?",
            row.line,
            pairs.len()
        ));
    }
    draft.remark(format!("line {} counts the vertices", row.line));
    pairs.extend((first..vertices + first).map(|v| (v, v)));
    draft.vertex_mentions += vertices;
    Ok(())
}

/// Takes off a row for each vertex with its degree, if the table starts with those and they are right.
fn drop_degrees(vertices: u64, pairs: &mut Vec<(u64, u64)>) -> bool {
    let Some((degrees, edges)) = pairs.split_at_checked(vertices as usize) else { return false };
    let Some(&(first @ 0..=1, _)) = degrees.first() else { return false };
    let total: u128 = degrees.iter().map(|&(_, degree)| u128::from(degree)).sum();
    let is_listed = degrees.iter().zip(first..).all(|(&(v, _), expected)| v == expected);
    let are_degrees = is_listed && !edges.is_empty() && total == 2 * edges.len() as u128;
    if are_degrees {
        pairs.drain(..vertices as usize);
    }
    are_degrees
}
