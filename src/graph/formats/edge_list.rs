//! Edge lists and CSV: an edge to a row, between any numbers or names.
//!
//! If every id is a whole number, the vertices are those numbers in increasing order. Otherwise
//! they are the names in order of first appearance.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::table::{Row, Table};
use super::text::{Parsed, integral};
use crate::error::{InputError, excerpt};
use crate::graph::names::Ids;

/// With `is_certain` false, a first row that could be the counts of vertices and edges is refused.
pub(super) fn read(text: &[u8], is_certain: bool) -> Parsed<Draft> {
    let mut table = Table::new(text)?;
    let mut draft = Draft { notes: std::mem::take(&mut table.notes), ..Draft::default() };
    let Some(pairs) = numbered_pairs(&table, &mut draft)? else {
        return read_names(&table, &mut draft).map(|()| draft);
    };
    if let Some((&(n, m), rest)) =
        pairs.split_first().filter(|_| !is_certain && !table.has_header && table.separator.is_none())
        && m == rest.len() as u64
        && m > 0
        && rest.iter().all(|&(u, v)| u.max(v) <= n)
    {
        return Err(InputError::whole(format!(
            "the first row, `{n} {m}`, may be an edge or the numbers of vertices and edges: remove it, or pass `--format edges` if it is an edge"
        )));
    }
    if pairs.is_empty() {
        draft.note("the file lists no edges, so the graph is empty");
    }
    number_vertices(&pairs, &mut draft);
    Ok(draft)
}

fn ends<'r>(table: &Table, row: &Row<'r>) -> Parsed<[&'r [u8]; 2]> {
    let end = |column: usize| row.fields.get(column).copied().filter(|field| !field.is_empty());
    match (end(table.columns.0), end(table.columns.1)) {
        (Some(u), Some(v)) => Ok([u, v]),
        _ => Err(table.error(
            row,
            format!("an edge needs two vertices, but this row is {}", excerpt(&row.fields.join(&b' '))),
        )),
    }
}

/// The edges, if all ids are whole numbers. One with a leading zero is a name, as in a postcode.
fn numbered_pairs(table: &Table, draft: &mut Draft) -> Parsed<Option<Vec<(u64, u64)>>> {
    let number = |id: &[u8]| integral(id).filter(|_| !matches!(id, [b'0', b'0'..=b'9', ..]));
    let mut pairs = Some(Vec::new());
    table.rows(|row| {
        let [u, v] = ends(table, row)?;
        match (number(u), number(v), &mut pairs) {
            (Some(u), Some(v), Some(pairs)) => pairs.push((u, v)),
            (first, ..) => {
                if pairs.take().is_some_and(|pairs| !pairs.is_empty()) {
                    let odd = excerpt(if first.is_none() { u } else { v });
                    draft.note(format!(
                        "{odd} on line {} is not a plain whole number, so all ids are read as names",
                        table.line(row)
                    ));
                }
            }
        }
        Ok(pairs.is_some())
    })?;
    Ok(pairs)
}

fn number_vertices(pairs: &[(u64, u64)], draft: &mut Draft) {
    let all = || pairs.iter().flat_map(|&(u, v)| [u, v]);
    let largest = all().max().unwrap_or(0);
    let mut ids: Vec<u64>;
    if largest <= 8 * pairs.len() as u64 {
        let mut numbers = vec![u32::MAX; largest as usize + 1];
        all().for_each(|id| numbers[id as usize] = 0);
        ids = (0..=largest).filter(|&id| numbers[id as usize] == 0).collect();
        (0..).zip(&ids).for_each(|(number, &id)| numbers[id as usize] = number);
        draft.edges = pairs.iter().map(|&(u, v)| (numbers[u as usize], numbers[v as usize])).collect();
    } else {
        ids = all().collect();
        ids.sort_unstable();
        ids.dedup();
        let numbers: FxHashMap<u64, u32> = ids.iter().copied().zip(0..).collect();
        draft.edges = pairs.iter().map(|(u, v)| (numbers[u], numbers[v])).collect();
    }
    ids.shrink_to_fit();
    draft.vertices = ids.len();
    draft.names.ids = Ids::Numbers(ids);
}

fn read_names(table: &Table, draft: &mut Draft) -> Parsed<()> {
    let (mut names, mut numbers) = (Vec::new(), FxHashMap::<Box<[u8]>, u32>::default());
    let mut spellings: FxHashMap<u64, u32> = FxHashMap::default();
    table.rows(|row| {
        let mut number = |name: &[u8]| {
            if let Some(&known) = numbers.get(name) {
                return Ok(known);
            }
            let fresh = names.len() as u32;
            if let Some(other) = integral(name).and_then(|value| spellings.insert(value, fresh)) {
                let (this, other) = (excerpt(name), &names[other as usize]);
                return Err(table.error(
                    row,
                    format!("{this} and `{other}` may be one vertex or two: spell each number one way"),
                ));
            }
            numbers.insert(name.into(), fresh);
            names.push(draft.decode_name(name));
            Ok(fresh)
        };
        let [u, v] = ends(table, row)?;
        let edge = (number(u)?, number(v)?);
        draft.edges.push(edge);
        Ok(true)
    })?;
    if !table.has_header
        && draft.edges.len() > 2
        && draft.edges[0] == (0, 1)
        && draft.edges[1..].iter().all(|&(u, v)| u.min(v) > 1)
    {
        let [u, v] = [0, 1].map(|at| excerpt(names[at].as_bytes()));
        draft.note(format!(
            "the first row, {u} and {v}, is read as an edge; if it is a header, start it with `#`"
        ));
    }
    draft.vertices = names.len();
    draft.names.ids = Ids::Text(names);
    Ok(())
}
