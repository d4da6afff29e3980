//! METIS: a header, then a line for each vertex with its neighbours, numbered from 1.

use super::draft::Draft;
use super::filter::Filter;
use super::text::{Parsed, lines, skip_title};
use crate::error::InputError;

pub(super) fn read(text: &[u8], mut filter: Filter) -> Parsed<Draft> {
    let mut lines = lines(text).filter(|line| !line.rest.starts_with(b"%"));
    let (mut header, title) = skip_title(&mut lines, "`VERTICES EDGES [FORMAT]`")?;
    let (vertices, edges) = (header.whole("the number of vertices")?, header.whole("the number of edges")?);
    let flags = if header.is_done() { 0 } else { header.whole("the format")? };
    if ![0, 1, 10, 11, 100, 101, 110, 111].contains(&flags) {
        return Err(header.error(format!("the format must be up to three digits of 0 or 1, not {flags}")));
    }
    let (has_sizes, has_weights, has_edge_weights) = (flags >= 100, flags / 10 % 10 == 1, flags % 10 == 1);
    let weights = if header.is_done() { 1 } else { header.whole("the number of weights")?.max(1) };
    header.expect_end()?;
    let mut draft = Draft::declared(&header, vertices, edges)?;
    draft.notes.extend(title);
    let (mut listed, mut outcomes) = (0, Vec::new());
    for (v, mut line) in (0..vertices as u32).zip(lines.by_ref()) {
        listed += 1;
        if has_sizes {
            line.whole("the vertex's size")?;
        }
        for index in 0..if has_weights { weights } else { 0 } {
            let weight = line.field().ok_or_else(|| line.error("a vertex weight is missing"))?;
            match index {
                0 => draft.weights.set(v, weight, line.number),
                _ => draft.note("only the first weight of each vertex is read"),
            }
        }
        while !line.is_done() {
            draft.edges.push((v, line.vertex(1, draft.vertices)?));
            if has_edge_weights {
                let weight = { line }.field().unwrap_or_default();
                line.real("an edge weight")?;
                outcomes.push(filter.passes_value(line.number, weight)?);
            }
        }
    }
    if has_weights && listed < vertices {
        let cause = format!(
            "there are lines with weights for {listed} of {vertices} vertices: is the file cut short?"
        );
        return Err(InputError::whole(cause));
    }
    if let Some(line) = lines.find(|line| !line.is_done()) {
        return Err(line.error(format!(
            "there are more than {vertices} vertex lines; a blank line is a vertex with no neighbours"
        )));
    }
    if let Some((u, v)) = draft.one_way_edge() {
        let (u, v) = (u + 1, v + 1);
        return Err(InputError::whole(format!(
            "vertex {u} lists {v}, but {v} does not list {u}: is a line missing, or one too many?"
        )));
    }
    let count = draft.edges.iter().filter(|(u, v)| u <= v).count() as u64;
    draft.note_shortfall(edges, count, "edges");
    draft.header_agrees = edges == count;
    if filter.is_active() && has_edge_weights {
        let pairs = std::mem::take(&mut draft.edges);
        pairs.into_iter().zip(outcomes).for_each(|(pair, passes)| filter.add(&mut draft, pair, passes));
        draft.lists_both_ways = true;
    } else {
        draft.edges.retain(|(u, v)| u <= v);
    }
    if has_edge_weights {
        filter.finish(&mut draft)?;
    }
    Ok(draft)
}
