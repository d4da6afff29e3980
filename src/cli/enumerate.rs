//! `enumerate`, and what `count` shares with it.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::Serialize;

use super::arguments::{CliqueProofOptions, seconds, thread_count};
use super::clique_list::{Containing, JsonCount, Printer, clique_size, count_by_size, json_count};
use super::graph_options::{GraphOptions, Reading};
use super::report::{print_to, print_unknown, rounded_seconds};
use super::{Exit, progress, supervisor, to_json};
use crate::enumerate::Enumerator;
use crate::error::{Error, Result};
use crate::files;
use crate::graph::{Amount, CliqueFilter, Counts, Decimal, Graph};
use crate::search::Monitor;
use crate::verify::{LIST_STREAM, Verdict};

/// List the maximal cliques, a line each, with a proof and a check that none is missing if wanted
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The graph file
    graph: PathBuf,
    /// List only the cliques of at least this size or weight
    #[arg(long, value_name = "K")]
    at_least: Option<Decimal>,
    /// List only the largest cliques, or with --weighted the heaviest
    #[arg(long, conflicts_with = "at_least")]
    maximum: bool,
    /// List all cliques of exactly this many vertices, maximal or not
    #[arg(long, value_name = "K", value_parser = clique_size(), conflicts_with_all = ["at_least", "maximum"])]
    size: Option<usize>,
    /// Stop after this many cliques
    #[arg(long, value_name = "N")]
    limit: Option<u64>,
    /// Print only the summary, on standard output
    #[arg(long)]
    count: bool,
    /// Print each clique as a JSON array, and the summary as an object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
pub(super) struct Common {
    #[command(flatten)]
    pub(super) containing: Containing,
    /// Stop after this long, with the cliques so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Search threads; the result does not depend on them [default: all cores]
    #[arg(long, value_name = "N", value_parser = thread_count())]
    threads: Option<usize>,
    #[command(flatten)]
    proof: CliqueProofOptions,
    #[command(flatten)]
    graph_options: GraphOptions,
}

impl Common {
    pub(super) fn takes_standard_output(&self) -> bool {
        self.proof.common.takes_standard_output()
    }

    /// Sets the time limit, and reads the graph.
    pub(super) fn start(
        &self,
        path: &Path,
        began: Instant,
        json: bool,
        to_standard_error: bool,
    ) -> Result<(Graph, Reading)> {
        files::refuse_overlap(
            &self.graph_options.inputs(path),
            self.proof.common.proof.as_deref().as_slice(),
        )?;
        supervisor::set_last_words(move || _ = print_unknown(json, to_standard_error));
        if let Some(limit) = self.time_limit {
            supervisor::limit(began, limit)?;
        }
        self.graph_options.read(path)
    }

    /// Gives `run` a search with these options, and its monitor.
    pub(super) fn search<T>(
        &self,
        graph: &Graph,
        filter: CliqueFilter,
        began: Instant,
        run: impl FnOnce(Enumerator, &Monitor) -> Result<T>,
    ) -> Result<T> {
        let monitor = Monitor::default();
        supervisor::watch(&monitor);
        files::with_proof_file(self.proof.common.proof.as_deref(), |proof| {
            let mut enumerator =
                Enumerator::new(graph).filter(filter).monitor(&monitor).check(self.proof.common.check);
            if let Some(threads) = self.threads {
                enumerator = enumerator.threads(threads);
            }
            if let Some(limit) = self.time_limit {
                enumerator = enumerator.time_limit(limit.saturating_sub(began.elapsed()));
            }
            if let Some(proof) = proof {
                enumerator = enumerator.proof(proof).compact(self.proof.compact);
            }
            let outcome = run(enumerator, &monitor);
            supervisor::finish();
            outcome
        })
    }
}

#[derive(Serialize)]
pub(super) struct Summary {
    status: &'static str,
    count: JsonCount,
    count_by_size: BTreeMap<usize, JsonCount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    at_least: Option<Amount>,
    verified: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    maximum_verified: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    verdict: Option<String>,
    seconds: f64,
    input: Reading,
}

impl Summary {
    pub(super) fn new(
        is_complete: bool,
        counts: &Counts,
        verdict: Option<Verdict>,
        began: Instant,
        input: Reading,
    ) -> Self {
        Summary {
            status: if is_complete { "complete" } else { "partial" },
            count: json_count(&counts.total()),
            count_by_size: count_by_size(counts),
            at_least: None,
            verified: verdict.is_some(),
            maximum_verified: None,
            verdict: verdict.as_ref().map(ToString::to_string),
            seconds: rounded_seconds(began.elapsed()),
            input,
        }
    }

    pub(super) fn print(&self, json: bool, to_standard_error: bool) -> Result<Exit> {
        print_to(&if json { to_json(self) } else { self.to_string() }, to_standard_error)?;
        Ok(if self.status == "complete" { Exit::Success } else { Exit::Stopped })
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "status: {}\ncount: {}\ncount by size:", self.status, self.count)?;
        for (size, count) in &self.count_by_size {
            write!(f, " {size}:{count}")?;
        }
        if let Some(at_least) = self.at_least {
            write!(f, "\nat least: {at_least}")?;
        }
        if self.verified && self.maximum_verified == Some(false) {
            f.write_str(" (not verified to be the maximum)")?;
        }
        write!(f, "\nread: {}\nseconds: {}", self.input.summary, self.seconds)?;
        self.verdict.as_ref().map_or(Ok(()), |verdict| write!(f, "\n{verdict}"))
    }
}

pub(super) fn run(arguments: Arguments) -> Result<Exit> {
    let (began, Arguments { json, maximum, at_least, common, .. }) = (Instant::now(), &arguments);
    if common.takes_standard_output() && !arguments.count {
        return Err(Error::Usage("the cliques and the proof cannot both go to standard output".into()));
    }
    let to_standard_error = !arguments.count || common.takes_standard_output();
    let (graph, input) = common.start(&arguments.graph, began, *json, to_standard_error)?;
    let filter = common.containing.filter(&graph, *at_least, arguments.size)?;
    let enumeration = common.search(&graph, filter, began, |enumerator, monitor| {
        let enumerator = enumerator.maximum(*maximum).limit(arguments.limit.unwrap_or(u64::MAX));
        let mut printer = (!arguments.count).then(|| Printer::new(&graph, *json));
        let enumeration = progress::show_cliques_during(monitor, printer.is_some(), || match &mut printer {
            Some(printer) => enumerator.for_each(|cliques| printer.print(cliques)),
            None => enumerator.count(),
        });
        enumeration.map_err(|error| error.naming(LIST_STREAM, "standard output"))
    })?;
    let counts = Counts::from(&enumeration.tally);
    let summary = Summary {
        at_least: (*maximum || at_least.is_some()).then(|| graph.amount(enumeration.filter.at_least)),
        maximum_verified: maximum.then_some(enumeration.is_maximum_verified),
        ..Summary::new(enumeration.is_complete, &counts, enumeration.verdict, began, input)
    };
    summary.print(*json, to_standard_error)
}
