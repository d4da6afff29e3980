//! The Trivial Graph Format: a line for each node, then `#`, then a line for each edge. Both may have a label.

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::filter::VALUE;
use super::nodes::Nodes;
use super::options::ReadOptions;
use super::text::{Line, Parsed, content_lines};

fn is_divider(line: &Line) -> bool {
    line.rest == b"#"
}

/// An edge list may have a bare `#` too, so the nodes must account for all edges, and their labels be no nodes.
pub(super) fn looks_like(text: &[u8]) -> bool {
    let (mut lines, mut ids, mut labels) = (content_lines(text, b""), FxHashSet::default(), Vec::new());
    for mut line in lines.by_ref().take_while(|line| !is_divider(line)) {
        if line.rest[0] == b'#' || !ids.insert(line.field()) {
            return false;
        }
        labels.push(line.field());
    }
    let mut edges = lines.peekable();
    edges.peek().is_some()
        && edges.all(|mut line| ids.contains(&line.field()) && ids.contains(&line.field()))
        && !labels.iter().all(|label| ids.contains(label))
}

pub(super) fn read(text: &[u8], options: &ReadOptions) -> Parsed<Draft> {
    let (mut nodes, mut lines) = (Nodes::new(options), content_lines(text, b""));
    for mut line in lines.by_ref().take_while(|line| !is_divider(line)) {
        let id = nodes.draft.decode_name(line.field().unwrap_or_default());
        let (v, label) = (nodes.declare(&id, line.number)?, nodes.draft.decode_name(line.rest));
        if !label.is_empty() {
            nodes.telling_attribute(v, "label", &label, line.number);
        }
    }
    if !content_lines(text, b"").any(|line| is_divider(&line)) {
        nodes.draft.note("there is no line `#`, so every line is read as a node");
    }
    for mut line in lines {
        let (Some(source), Some(target)) = (line.field(), line.field()) else {
            return Err(line.error("an edge needs two nodes"));
        };
        let [source, target, label] = [source, target, line.rest].map(|text| nodes.draft.decode_name(text));
        nodes.edge(&source, &target, line.number, &[("label", &label), (VALUE, &label)])?;
    }
    nodes.finish()
}
