//! The result of a search, as text or JSON.

use std::fmt::{self, Write as _};
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use serde::Serialize;

use super::graph_options::Reading;
use super::{Exit, print, to_json};
use crate::decompose::Method;
use crate::error::Result;
use crate::graph::{Amount, Graph, Name};
use crate::solver::{Solution, Status};

/// A terminal shows this many of the answer's vertices.
const SHOWN: usize = 200;

#[derive(Serialize)]
pub(super) struct Report<'a> {
    /// The graph's line in a stream of many.
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u64>,
    status: Status,
    size: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<Amount>,
    upper_bound: Amount,
    #[serde(skip_serializing_if = "Option::is_none")]
    at_least: Option<Amount>,
    clique: Vec<Name<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    labels: Vec<Option<&'a str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    vertex_cover_size: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    vertex_cover_weight: Option<Amount>,
    vertices: usize,
    edges: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    method: Option<Method>,
    nodes: u64,
    dominations: u64,
    verified: bool,
    upper_bound_verified: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    verdict: Option<String>,
    seconds: f64,
    reading_seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) missing_parts: Option<Vec<usize>>,
    /// How many receipts the verdict of a join rests on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) receipts: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) input: Option<Reading>,
}

impl<'a> Report<'a> {
    pub(super) fn new(
        graph: &'a Graph,
        solution: &Solution,
        is_complement: bool,
        at_least: Option<u128>,
        began: Instant,
        reading: Duration,
    ) -> Self {
        let labels: Vec<_> = solution.clique.iter().map(|&v| graph.label(v)).collect();
        Report {
            line: None,
            status: solution.status,
            size: solution.clique.len(),
            weight: graph.is_weighted().then(|| graph.amount(solution.weight)),
            upper_bound: graph.amount(solution.upper_bound),
            at_least: at_least.map(|weight| graph.amount(weight)),
            clique: solution.clique.iter().map(|&v| graph.name(v)).collect(),
            labels: if labels.iter().any(Option::is_some) { labels } else { Vec::new() },
            vertex_cover_size: is_complement.then(|| graph.vertex_count() - solution.clique.len()),
            vertex_cover_weight: (is_complement && graph.is_weighted())
                .then(|| graph.amount_outside(solution.weight)),
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            method: solution.method,
            nodes: solution.nodes,
            dominations: solution.dominations,
            verified: solution.verdict.as_ref().is_some_and(|verdict| verdict.clique.is_some()),
            upper_bound_verified: solution.is_upper_bound_verified(),
            verdict: solution.verdict.as_ref().map(ToString::to_string),
            seconds: rounded_seconds(began.elapsed()),
            reading_seconds: rounded_seconds(reading),
            missing_parts: None,
            receipts: None,
            input: None,
        }
    }

    /// Adds to `text` the report of the graph on this `line` of a stream, as one line.
    pub(super) fn add_line(mut self, line: u64, json: bool, text: &mut String) {
        self.line = Some(line);
        if json {
            text.push_str(&to_json(&self));
        } else {
            _ = write!(text, "line {line}: {}, size {}", self.status_word(), self.size);
            if self.status != Status::Optimal {
                _ = write!(text, ", upper bound {}{}", self.upper_bound, self.caveat());
            }
            text.push_str(if self.verified { ", verified, " } else { ", " });
            text.push_str(self.answer_title());
            self.clique.iter().for_each(|name| _ = write!(text, " {name}"));
        }
        text.push('\n');
    }

    /// What stands after an upper bound that the verdict beside it does not cover.
    fn caveat(&self) -> &'static str {
        if self.verdict.is_some() && !self.upper_bound_verified { " (not verified)" } else { "" }
    }

    fn status_word(&self) -> &'static str {
        match self.status {
            Status::Optimal => "optimal",
            Status::Bounded => "bounded",
            Status::Found => "found",
            Status::Infeasible => "infeasible",
        }
    }

    fn answer_title(&self) -> &'static str {
        if self.vertex_cover_size.is_some() { "independent set:" } else { "clique:" }
    }

    /// Prints to standard output, or to standard error if the proof has gone there.
    pub(super) fn print(&self, json: bool, to_standard_error: bool) -> Result<Exit> {
        let is_terminal =
            if to_standard_error { io::stderr().is_terminal() } else { io::stdout().is_terminal() };
        let text = match (json, is_terminal) {
            (true, _) => to_json(self),
            (false, true) => format!("{self:.SHOWN$}"),
            (false, false) => self.to_string(),
        };
        print_to(&text, to_standard_error)?;
        Ok(if self.status == Status::Bounded { Exit::Stopped } else { Exit::Success })
    }
}

pub(super) fn rounded_seconds(time: Duration) -> f64 {
    (time.as_secs_f64() * 1e4).round() / 1e4
}

pub(super) fn print_to(text: &str, to_standard_error: bool) -> Result<()> {
    if to_standard_error {
        _ = writeln!(io::stderr(), "{text}");
        return Ok(());
    }
    print(text)
}

/// The report of a run that was stopped before it had its graph.
pub(super) fn print_unknown(json: bool, to_standard_error: bool) -> Result<()> {
    print_to(
        if json { r#"{"status":"unknown","verified":false}"# } else { "status: unknown" },
        to_standard_error,
    )
}

/// The precision, if there is one, is the most vertices to show.
impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "status: {}\nsize: {}", self.status_word(), self.size)?;
        if let Some(weight) = self.weight {
            writeln!(f, "weight: {weight}")?;
        }
        if self.status != Status::Optimal {
            writeln!(f, "upper bound: {}{}", self.upper_bound, self.caveat())?;
        }
        f.write_str(self.answer_title())?;
        let shown = f.precision().unwrap_or(usize::MAX);
        for name in self.clique.iter().take(shown) {
            write!(f, " {name}")?;
        }
        if self.size > shown {
            write!(f, " ... and {} more; redirect the output or use --json to see all", self.size - shown)?;
        }
        if !self.labels.is_empty() {
            f.write_str("\nlabels:")?;
            for label in self.labels.iter().take(shown) {
                write!(f, " {}", Name::Text(label.unwrap_or_default()))?;
            }
        }
        if let Some(size) = self.vertex_cover_size {
            write!(f, "\nvertex cover size: {size}")?;
        }
        if let Some(weight) = self.vertex_cover_weight {
            write!(f, "\nvertex cover weight: {weight}")?;
        }
        if let Some(parts) = self.missing_parts.as_ref().filter(|parts| !parts.is_empty()) {
            f.write_str("\nmissing parts:")?;
            for part in parts {
                write!(f, " {part}")?;
            }
        }
        if let Some(input) = &self.input {
            write!(f, "\nread: {}", input.summary)?;
        }
        if let Some(method) = self.method {
            write!(f, "\nmethod: {method}")?;
        }
        write!(f, "\nnodes: {}\ndominations: {}", self.nodes, self.dominations)?;
        write!(f, "\nseconds: {} (reading: {})", self.seconds, self.reading_seconds)?;
        if let Some(count @ 1..) = self.receipts {
            write!(
                f,
                "\nreceipts: {count}; the verdict rests on these checks by `work`, which were not repeated here"
            )?;
        }
        if let Some(verdict) = &self.verdict {
            write!(f, "\n{verdict}")?;
        }
        Ok(())
    }
}
