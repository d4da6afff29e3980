//! `convert`.

use std::path::PathBuf;

use super::Exit;
use super::graph_options::GraphOptions;
use crate::error::Result;
use crate::files::{self, Output};
use crate::graph::generate;

/// Write a graph as DIMACS text
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The graph file
    graph: PathBuf,
    /// The file to write, compressed if its name ends in .gz, .zst, .xz or .bz2
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// Renumber the vertices at random, from this seed
    #[arg(long, value_name = "SEED")]
    shuffle: Option<u64>,
    #[command(flatten)]
    graph_options: GraphOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit> {
    files::refuse_overlap(&arguments.graph_options.inputs(&arguments.graph), &[&arguments.output])?;
    let mut graph = arguments.graph_options.read(&arguments.graph)?.0.into_explicit()?;
    if let Some(seed) = arguments.shuffle {
        graph = generate::shuffled(&graph, seed)?;
    }
    Output::write_with(&arguments.output, |out| graph.write_dimacs(out))?;
    Ok(Exit::Success)
}
