//! `split`.

use std::ffi::OsString;
use std::path::PathBuf;

use indicatif::{DecimalBytes, HumanDuration};

use super::arguments::SearchOptions;
use super::graph_options::{GraphOptions, Reading};
use super::{Exit, print, to_json};
use crate::cluster::{self, Options};
use crate::error::Result;
use crate::files;
use crate::graph::Amount;

/// Cut a search into parts for a cluster, or estimate what it will take
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The graph file
    graph: PathBuf,
    /// The number of parts, each of which is one job
    #[arg(long, value_name = "N", required_unless_present = "estimate", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    parts: Option<u32>,
    /// The folder to write, which must be absent or empty
    #[arg(short, long, value_name = "DIR", required_unless_present = "estimate", requires = "parts")]
    output: Option<PathBuf>,
    /// Sample the search, and print its expected processor time and proof size; this needs no folder
    #[arg(long)]
    estimate: bool,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    graph_options: GraphOptions,
    #[command(flatten)]
    search: SearchOptions,
}

#[derive(serde::Serialize)]
struct Report {
    #[serde(flatten)]
    estimate: Option<cluster::Estimate>,
    #[serde(flatten)]
    split: Option<cluster::Split>,
    incumbent: Amount,
    input: Reading,
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..120.0 => format!("{seconds:.2} seconds"),
        ..1e10 => format!(
            "{seconds:.0} seconds ({})",
            HumanDuration(std::time::Duration::from_secs(seconds as u64))
        ),
        _ => format!("{seconds:.0e} seconds"),
    }
}

fn size(bytes: f64) -> String {
    if bytes < 1e19 { DecimalBytes(bytes as u64).to_string() } else { format!("{bytes:.0e} B") }
}

pub(super) fn run(arguments: Arguments, program: &[OsString]) -> Result<Exit> {
    let GraphOptions { power, complement, .. } = arguments.graph_options;
    let search = &arguments.search;
    let options = Options {
        power,
        complement,
        weighted: arguments.graph_options.is_weighted(),
        reading: arguments.graph_options.reading(),
        domination: search.domination,
        without: search.without(),
        seed: search.seed,
    };
    files::refuse_shared_input(&arguments.graph_options.inputs(&arguments.graph))?;
    let (graph, input) =
        arguments.graph_options.parse_untransformed(arguments.graph_options.open(&arguments.graph)?)?;
    let estimate = arguments.estimate.then(|| cluster::estimate(graph.clone(), &options)).transpose()?;
    let folder = arguments.output.as_ref().zip(arguments.parts);
    let split = folder
        .map(|(path, parts)| cluster::split(graph.clone(), options, parts as usize, path, program))
        .transpose()?;
    let mut lines = vec![format!("read: {}", input.summary)];
    if let Some(estimate) = &estimate {
        lines.push(format!("expected processor time: {}", duration(estimate.seconds)));
        lines.push(format!(
            "expected proof size: {} compact; as text {}, or {} compressed",
            size(estimate.compact_proof_bytes),
            size(estimate.proof_bytes),
            size(estimate.compressed_proof_bytes)
        ));
    }
    if let Some(split) = &split {
        lines.push(format!("parts: {}\nsubproblems: {}", split.parts, split.subproblems));
    }
    let incumbent = split
        .iter()
        .map(|split| split.incumbent)
        .chain(estimate.iter().map(|estimate| estimate.incumbent))
        .next()
        .unwrap_or(0);
    let incumbent = graph.amount(incumbent);
    lines.push(format!("incumbent: {incumbent}"));
    print(if arguments.json {
        to_json(&Report { estimate, split, incumbent, input })
    } else {
        lines.join("\n")
    })?;
    Ok(Exit::Success)
}
