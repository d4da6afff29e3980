//! `count`.

use std::path::PathBuf;
use std::time::Instant;

use super::clique_list::clique_size;
use super::enumerate::{Common, Summary};
use super::{Exit, progress};
use crate::error::Result;

/// Count the cliques of each size, maximal or not, with a proof and a check if wanted
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The graph file
    graph: PathBuf,
    /// Count only the cliques of exactly this many vertices
    #[arg(long, value_name = "K", value_parser = clique_size())]
    size: Option<usize>,
    /// Print the counts as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(Arguments { graph: path, size, json, common }: Arguments) -> Result<Exit> {
    let (began, to_standard_error) = (Instant::now(), common.takes_standard_output());
    let (graph, input) = common.start(&path, began, json, to_standard_error)?;
    let filter = common.containing.filter(&graph, None, size)?;
    let count = common.search(&graph, filter, began, |enumerator, monitor| {
        progress::show_nodes_during(monitor, || enumerator.count_all())
    })?;
    Summary::new(count.is_complete, &count.counts, count.verdict, began, input).print(json, to_standard_error)
}
