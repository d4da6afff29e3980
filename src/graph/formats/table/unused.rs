//! What the columns that were not chosen say against a table's reading. The review weighs it.

use rustc_hash::FxHashSet;

use super::cell::Kind;
use super::ends::Ends;
use super::rows::Row;
use super::sample::{Table, column, common_kind, is_counter};
use super::subjects::attributes;
use super::titles::{self, Strength};
use crate::error::excerpt;
use crate::graph::formats::filter::Scores;
use crate::graph::formats::review::{Doubt, Remedy, Score};
use crate::graph::formats::text::Parsed;

const MOST_COLUMNS: usize = 32;

fn unused(table: &Table, ends: &Ends) -> Vec<usize> {
    (0..table.width().min(MOST_COLUMNS)).filter(|&at| ends.all().all(|end| end != at)).collect()
}

/// What an option calls a column.
fn subject(table: &Table, at: usize) -> String {
    let title =
        table.header.as_ref().and_then(|header| header.cells.get(at)).filter(|cell| !cell.text.is_empty());
    title.map_or((at + 1).to_string(), |cell| String::from_utf8_lossy(&cell.text).into())
}

/// The columns that may score the pairs. It goes through every row.
pub(super) fn score(table: &Table, ends: &Ends) -> Parsed<Option<Score>> {
    let mut columns = unused(table, ends);
    columns.retain(|&at| at > ends.columns[0] || !is_counter(column(&table.sample, at)));
    let (subjects, mut scores) =
        (columns.iter().map(|&at| subject(table, at)).collect::<Vec<_>>(), Scores::default());
    table.rows_from(0).for_each(|row| {
        attributes(row).into_iter().for_each(|(name, value)| scores.watch(name, value));
        for (&at, subject) in columns.iter().zip(&subjects) {
            row.cells.get(at).inspect(|cell| scores.watch(subject.as_bytes(), &cell.text));
        }
        Ok(())
    })?;
    Ok(scores.found())
}

/// A doubt if another column holds vertices too, or whole edges.
pub(super) fn doubt(table: &Table, ends: &Ends) -> Option<Doubt> {
    let titled = table.header.as_ref().map(|header| titles::pairs(&header.cells)).unwrap_or_default();
    let strength = titled.iter().find(|(_, pair)| *pair == ends.columns).map(|&(strength, _)| strength);
    if table.options.columns.is_some() || ends.groups.is_some() || strength >= Some(Strength::Usual) {
        return None;
    }
    let values =
        |at: usize| column(&table.sample, at).filter(|cell| !cell.is_missing()).map(|cell| &*cell.text);
    let names: FxHashSet<&[u8]> = ends.columns.into_iter().flat_map(values).collect();
    let describe =
        |at: usize, what: &str| format!("column {} {what}", excerpt(subject(table, at).as_bytes()));
    let has_edges = |&at: &usize| column(&table.sample, at).all(|cell| is_whole_edge(&cell.text));
    if let Some(at) = (0..table.width()).find(has_edges).filter(|_| strength.is_none()) {
        let cause =
            describe(at, "has both ends of an edge in one cell, which must be split into two columns");
        return Some(Doubt { cause, remedy: Remedy::Columns, is_grave: true });
    }
    let draws_on_names = |&at: &usize| {
        let own: FxHashSet<&[u8]> = values(at).collect();
        let shared = own.intersection(&names).count();
        let is_own_end = |row: &&Row| {
            row.cells.get(at).is_some_and(|cell| {
                ends.all().any(|end| row.cells.get(end).is_some_and(|it| it.text == cell.text))
            })
        };
        let copies = table.sample.iter().filter(is_own_end).count();
        // Numbers meet by chance, so they must list each vertex once, in front of the choices that it made.
        let lists_choosers = strength.is_some()
            && at < ends.columns[0]
            && own.len() == table.sample.len()
            && shared == names.len()
            && copies == 0
            && !names_plain_vertices(table, ends);
        let is_text = common_kind(column(&table.sample, at)) == Kind::Text;
        shared > 1 && 2 * shared > own.len() && (is_text && 2 * copies < values(at).count() || lists_choosers)
    };
    let at = unused(table, ends).into_iter().find(draws_on_names)?;
    let cause = describe(
        at,
        "draws on the same names as the ends (if a row is a vertex and its choices, pass `--format adjacency-list --header`)",
    );
    Some(Doubt { cause, remedy: Remedy::Columns, is_grave: table.header.is_some() })
}

/// `Ann (pp) Bo`, as Cytoscape names an edge.
fn is_whole_edge(text: &[u8]) -> bool {
    let kind = memchr::memmem::find(text, b" (").map(|at| &text[at..]);
    kind.is_some_and(|rest| memchr::memmem::find(rest, b") ").is_some())
}

/// Whether the titles are like `node1` and `node2`, beside which a first column counts the edges.
fn names_plain_vertices(table: &Table, ends: &Ends) -> bool {
    let title = subject(table, ends.columns[0]).to_lowercase();
    title.len() <= 3 || title.starts_with("node") || title.starts_with("vertex")
}
