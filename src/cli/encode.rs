//! `encode`.

use std::path::PathBuf;

use indicatif::DecimalBytes;

use super::Exit;
use super::clique_list::Containing;
use super::graph_options::GraphOptions;
use crate::encoding;
use crate::error::{Error, Result};
use crate::files::{self, Output};
use crate::graph::Decimal;

/// The largest model that is written without `--force`.
const MAX_MODEL_BYTES: u128 = 1_000_000_000;

/// Write a graph's pseudo-Boolean model, for checking a proof with VeriPB or CakePB
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The graph file
    graph: PathBuf,
    /// The OPB file to write
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// Ask for a clique of at least this size or weight, in place of an objective
    #[arg(long, value_name = "K")]
    at_least: Option<Decimal>,
    /// Write the model whose solutions are the maximal cliques
    #[arg(long)]
    enumerate: bool,
    #[command(flatten)]
    containing: Containing,
    /// Write the model even if it is larger than 1 GB
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    graph_options: GraphOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit> {
    files::refuse_overlap(&arguments.graph_options.inputs(&arguments.graph), &[&arguments.output])?;
    arguments.containing.needs(arguments.enumerate, "--enumerate")?;
    let (graph, _) = arguments.graph_options.read(&arguments.graph)?;
    let at_least = arguments.at_least.map(|amount| graph.scaled_at_least(amount));
    let bytes = encoding::model_bytes(&graph);
    if bytes > MAX_MODEL_BYTES && !arguments.force {
        return Err(Error::Usage(format!(
            "the model would have {} constraints and take {}, past the limit of 1 GB; `verify` needs no model, and --force writes it anyway",
            graph.non_edge_count(),
            DecimalBytes(bytes.try_into().unwrap_or(u64::MAX)),
        )));
    }
    let filter = arguments
        .enumerate
        .then(|| arguments.containing.filter(&graph, arguments.at_least, None))
        .transpose()?;
    Output::write_with(&arguments.output, |out| match &filter {
        Some(filter) => encoding::write_enumeration_model(&graph, filter, out),
        None => encoding::write_model(&graph, at_least, out),
    })?;
    Ok(Exit::Success)
}
