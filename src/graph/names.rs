//! What an input file calls its vertices.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Vertex;
use crate::error::printable;

/// A vertex as its file numbers or names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Name<'a> {
    /// The file's own number.
    Number(u64),
    /// The file's own name.
    Text(&'a str),
}

/// Text that could be taken for several names, or for none, is quoted as in JSON.
impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let needs_quotes = |c: char| c.is_whitespace() || c.is_control() || c == '"';
        match *self {
            Name::Number(number) => write!(f, "{number}"),
            Name::Text(text) if text.is_empty() || text.contains(needs_quotes) => {
                f.write_str(&printable(&serde_json::Value::from(text).to_string()))
            }
            Name::Text(text) => f.write_str(text),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Names {
    pub(super) ids: Ids,
    /// Empty, or an entry a vertex.
    pub(super) labels: Vec<Option<String>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Ids {
    #[default]
    FromOne,
    FromZero,
    Numbers(Vec<u64>),
    Text(Vec<String>),
}

impl Names {
    pub(super) fn name(&self, v: Vertex) -> Name<'_> {
        match &self.ids {
            Ids::FromOne => Name::Number(u64::from(v.0) + 1),
            Ids::FromZero => Name::Number(u64::from(v.0)),
            Ids::Numbers(numbers) => Name::Number(numbers[v.index()]),
            Ids::Text(names) => Name::Text(&names[v.index()]),
        }
    }

    /// The number of vertices named, unless the names go on for ever.
    pub(super) fn count(&self) -> Option<usize> {
        match &self.ids {
            Ids::FromOne | Ids::FromZero => None,
            Ids::Numbers(numbers) => Some(numbers.len()),
            Ids::Text(names) => Some(names.len()),
        }
    }

    pub(super) fn label(&self, v: Vertex) -> Option<&str> {
        self.labels.get(v.index())?.as_deref()
    }
}
