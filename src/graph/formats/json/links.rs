//! The links of node-link JSON, which call their nodes by id, or as D3 allows, by position or by name.

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::value::RawValue;

use super::values::{Object, as_text, fields, parse};
use crate::graph::formats::draft::Draft;
use crate::graph::formats::text::is_numeric;

pub(super) const ENDS: [(&str, &str); 3] = [("source", "target"), ("from", "to"), ("u", "v")];

#[derive(Clone)]
pub(super) struct End {
    text: String,
    is_string: bool,
}

#[derive(Clone)]
pub(super) struct Link<'t> {
    pub(super) ends: [End; 2],
    /// The other fields.
    pub(super) fields: Object<'t>,
}

impl<'t> Link<'t> {
    pub(super) fn of(edge: &'t RawValue) -> Option<Link<'t>> {
        let (ends, fields) = match fields(edge) {
            Some(mut fields) => {
                let (from, to) =
                    ENDS.iter().find(|(from, to)| fields.contains_key(*from) && fields.contains_key(*to))?;
                ([fields.remove(*from)?, fields.remove(*to)?], fields)
            }
            None => match parse::<Vec<&RawValue>>(edge)?[..] {
                [u, v] => ([u, v], Object::default()),
                [u, v, attributes] => ([u, v], parse(attributes)?),
                _ => return None,
            },
        };
        // A D3 simulation puts the nodes themselves in its links.
        let inner = |end: &RawValue| {
            ["id", "name", "index"].iter().find_map(|key| Some(End::of(parse::<Object>(end)?.get(*key)?)))
        };
        let ends = ends.map(|end| {
            end.get().starts_with('{').then(|| inner(end)).flatten().unwrap_or_else(|| End::of(end))
        });
        ends.iter().all(|end| end.text != "null").then_some(Link { ends, fields })
    }
}

impl End {
    fn of(value: &RawValue) -> End {
        End { text: as_text(value), is_string: value.get().starts_with('"') }
    }
}

fn own_id(node: &RawValue) -> Option<String> {
    match fields(node) {
        Some(fields) => fields.get("id").or(fields.get("key")).map(|id| as_text(id)),
        None => Some(as_text(node)),
    }
}

/// A node without an id is known by its position.
pub(super) fn node_id(node: &RawValue, position: usize) -> String {
    own_id(node).unwrap_or_else(|| position.to_string())
}

/// The nodes' ids, and what the links call them if that is something else.
pub(super) struct Naming {
    pub(super) ids: Vec<String>,
    positions: FxHashMap<String, usize>,
}

impl Naming {
    /// The links call the nodes by these ids.
    pub(super) fn by_ids(ids: Vec<String>) -> Naming {
        Naming { ids, positions: FxHashMap::default() }
    }

    /// One way must account for every link. If none does, it is by id, and the link that fails is an error.
    pub(super) fn of<'t>(
        nodes: &[&RawValue],
        links: impl Iterator<Item = Link<'t>> + Clone,
        draft: &mut Draft,
    ) -> Naming {
        let ids: Vec<String> =
            nodes.iter().enumerate().map(|(position, node)| node_id(node, position)).collect();
        let ends = links.flat_map(|link| link.ends);
        let has_ids = nodes.iter().any(|node| own_id(node).is_some());
        let known: FxHashSet<&str> = ids.iter().map(String::as_str).collect();
        let is_by_id =
            ends.clone().all(|end| known.contains(end.text.as_str()) && (has_ids || !end.is_string));
        if is_by_id || nodes.is_empty() {
            return Naming::by_ids(ids);
        }
        let index = |names: &[String]| names.iter().cloned().zip(0..).collect::<FxHashMap<String, usize>>();
        let by_position = index(&(0..nodes.len()).map(|position| position.to_string()).collect::<Vec<_>>());
        if ends.clone().all(|end| !end.is_string && by_position.contains_key(&end.text)) {
            draft.remark("links by position");
            if ids.iter().all(|id| is_numeric(id.as_bytes())) {
                draft.note("the links do not all name ids, so they are read as positions in `nodes`");
            }
            return Naming { ids, positions: by_position };
        }
        for key in ["name", "label"] {
            let name = |node: &&RawValue| Some(as_text(fields(node)?.get(key)?));
            let Some(names) = nodes.iter().map(name).collect::<Option<Vec<String>>>() else { continue };
            let positions = index(&names);
            if positions.len() == nodes.len() && ends.clone().all(|end| positions.contains_key(&end.text)) {
                draft.remark(format!("links by {key}"));
                return Naming { ids: if has_ids { ids } else { names }, positions };
            }
        }
        Naming { ids, positions: FxHashMap::default() }
    }

    pub(super) fn id<'a>(&'a self, end: &'a End) -> &'a str {
        self.positions.get(&end.text).map_or(&end.text, |&position| &self.ids[position])
    }
}
