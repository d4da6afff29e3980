//! `enumerate`.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde::Serialize;

use super::arguments::{CliqueProofOptions, seconds, thread_count};
use super::clique_list::{Containing, Printer, count_by_size};
use super::graph_options::{GraphOptions, Reading};
use super::report::{print_to, print_unknown, rounded_seconds};
use super::{Exit, progress, supervisor, to_json};
use crate::enumerate::Enumerator;
use crate::error::{Error, Result};
use crate::files;
use crate::graph::{Amount, Decimal};
use crate::search::Monitor;
use crate::verify::LIST_STREAM;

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
    #[command(flatten)]
    containing: Containing,
    /// Stop after this many cliques
    #[arg(long, value_name = "N")]
    limit: Option<u64>,
    /// Print only the summary, on standard output
    #[arg(long)]
    count: bool,
    /// Stop after this long with a partial list
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Search threads; the list does not depend on them [default: all cores]
    #[arg(long, value_name = "N", value_parser = thread_count())]
    threads: Option<usize>,
    /// Print each clique as a JSON array, and the summary as an object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    proof: CliqueProofOptions,
    #[command(flatten)]
    graph_options: GraphOptions,
}

#[derive(Serialize)]
struct Summary {
    status: &'static str,
    count: u64,
    count_by_size: BTreeMap<usize, u64>,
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
    let (began, json, proof_options) = (Instant::now(), arguments.json, &arguments.proof.common);
    files::refuse_overlap(
        &arguments.graph_options.inputs(&arguments.graph),
        proof_options.proof.as_deref().as_slice(),
    )?;
    if proof_options.takes_standard_output() && !arguments.count {
        return Err(Error::Usage("the cliques and the proof cannot both go to standard output".into()));
    }
    let to_standard_error = !arguments.count || proof_options.takes_standard_output();
    supervisor::set_last_words(move || _ = print_unknown(json, to_standard_error));
    if let Some(limit) = arguments.time_limit {
        supervisor::limit(began, limit)?;
    }
    let (graph, input) = arguments.graph_options.read(&arguments.graph)?;
    let (filter, monitor) = (arguments.containing.filter(&graph, arguments.at_least)?, Monitor::default());
    supervisor::watch(&monitor);
    let enumeration = files::with_proof_file(proof_options.proof.as_deref(), |proof| {
        let mut enumerator =
            Enumerator::new(&graph).filter(filter).maximum(arguments.maximum).monitor(&monitor);
        enumerator = enumerator.check(proof_options.check).limit(arguments.limit.unwrap_or(u64::MAX));
        if let Some(threads) = arguments.threads {
            enumerator = enumerator.threads(threads);
        }
        if let Some(limit) = arguments.time_limit {
            enumerator = enumerator.time_limit(limit.saturating_sub(began.elapsed()));
        }
        if let Some(proof) = proof {
            enumerator = enumerator.proof(proof).compact(arguments.proof.compact);
        }
        let mut printer = (!arguments.count).then(|| Printer::new(&graph, json));
        let enumeration = progress::show_cliques_during(&monitor, printer.is_some(), || match &mut printer {
            Some(printer) => enumerator.for_each(|cliques| printer.print(cliques)),
            None => enumerator.count(),
        });
        supervisor::finish();
        enumeration.map_err(|error| error.naming(LIST_STREAM, "standard output"))
    })?;
    let summary = Summary {
        status: if enumeration.is_complete { "complete" } else { "partial" },
        count: enumeration.tally.count(),
        count_by_size: count_by_size(&enumeration.tally),
        at_least: (arguments.maximum || arguments.at_least.is_some())
            .then(|| graph.amount(enumeration.filter.at_least)),
        verified: enumeration.verdict.is_some(),
        maximum_verified: arguments.maximum.then_some(enumeration.is_maximum_verified),
        verdict: enumeration.verdict.as_ref().map(ToString::to_string),
        seconds: rounded_seconds(began.elapsed()),
        input,
    };
    print_to(&if json { to_json(&summary) } else { summary.to_string() }, to_standard_error)?;
    Ok(if enumeration.is_complete { Exit::Success } else { Exit::Stopped })
}
