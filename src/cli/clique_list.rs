//! What `enumerate`, `count`, `encode` and `verify` share about lists of cliques: which ones, and how they are printed.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde_json::value::RawValue;

use super::to_json;
use crate::error::{Error, Result, excerpt};
use crate::graph::{CliqueFilter, Cliques, Counts, Decimal, Graph, MAX_VERTICES, Name, Vertex};

#[derive(clap::Args)]
pub(super) struct Containing {
    /// Only the cliques with these vertices, by the file's names; separate several with commas, or repeat this
    #[arg(long, value_name = "V,...")]
    containing: Vec<String>,
}

impl Containing {
    pub(super) fn filter(
        &self,
        graph: &Graph,
        at_least: Option<Decimal>,
        size: Option<usize>,
    ) -> Result<CliqueFilter> {
        let find = |text: &str| {
            let number = text.trim().parse().ok().map(Name::Number);
            graph.vertices().find(|&v| graph.name(v) == Name::Text(text) || Some(graph.name(v)) == number)
        };
        let mut containing = Vec::new();
        for argument in &self.containing {
            // A name may have a comma of its own.
            let names =
                if find(argument).is_some() { vec![&argument[..]] } else { argument.split(',').collect() };
            for name in names {
                let unknown =
                    || Error::Usage(format!("the graph has no vertex {}", excerpt(name.as_bytes())));
                containing.push(find(name).ok_or_else(unknown)?);
            }
        }
        let mut filter = CliqueFilter::default();
        (filter.at_least, filter.containing) =
            (at_least.map_or(0, |amount| graph.scaled_at_least(amount)), containing);
        filter.size = size;
        Ok(filter)
    }

    /// Fails if it is given for a problem that is no enumeration.
    pub(super) fn needs(&self, is_enumeration: bool, options: &str) -> Result<()> {
        if self.containing.is_empty() || is_enumeration {
            Ok(())
        } else {
            Err(Error::Usage(format!("--containing needs {options}")))
        }
    }
}

/// Prints a clique on each line: names with blanks between them, or a JSON array.
pub(super) struct Printer<'g> {
    graph: &'g Graph,
    is_json: bool,
    /// By vertex, once it has been printed.
    names: Vec<Option<Box<str>>>,
    lines: Vec<u8>,
}

impl<'g> Printer<'g> {
    pub(super) fn new(graph: &'g Graph, is_json: bool) -> Self {
        Printer { graph, is_json, names: vec![None; graph.vertex_count()], lines: Vec::new() }
    }

    fn add(&mut self, clique: &[Vertex]) {
        self.lines.extend(self.is_json.then_some(b'['));
        for (at, &v) in clique.iter().enumerate() {
            self.lines.extend((at > 0).then_some(if self.is_json { b',' } else { b' ' }));
            let show =
                || if self.is_json { to_json(&self.graph.name(v)) } else { self.graph.name(v).to_string() };
            self.lines
                .extend_from_slice(self.names[v.index()].get_or_insert_with(|| show().into()).as_bytes());
        }
        self.lines.extend_from_slice(if self.is_json { b"]\n" } else { b"\n" });
    }

    pub(super) fn print(&mut self, cliques: &Cliques) -> io::Result<()> {
        self.lines.clear();
        for clique in cliques.iter() {
            self.add(clique);
        }
        let mut out = io::stdout().lock();
        out.write_all(&self.lines).and_then(|()| out.flush())
    }
}

/// Parses the size of a clique.
pub(super) fn clique_size() -> clap::builder::RangedU64ValueParser<usize> {
    clap::builder::RangedU64ValueParser::new().range(1..=MAX_VERTICES as u64)
}

/// A whole number of any length.
pub(super) type JsonCount = Box<RawValue>;

pub(super) fn json_count(count: &impl ToString) -> JsonCount {
    RawValue::from_string(count.to_string()).expect("digits are a JSON number")
}

pub(super) fn count_by_size(counts: &Counts) -> BTreeMap<usize, JsonCount> {
    counts.by_size().map(|(size, count)| (size, json_count(count))).collect()
}
