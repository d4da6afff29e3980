//! `expand`.

use std::path::PathBuf;

use super::Exit;
use super::graph_options::GraphOptions;
use crate::error::{Error, Result};
use crate::files::{self, Output, PROOF_STREAM};
use crate::graph::Decimal;
use crate::verification::{self, EXPANSION_STREAM};

/// Write a compact proof as VeriPB text, for checking it with VeriPB or CakePB
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The graph file
    graph: PathBuf,
    /// The compact proof, plain or compressed
    proof: PathBuf,
    /// The file to write, compressed if its name ends in .gz, .zst, .xz or .bz2
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// Accepted as for `verify`; the text does not depend on it
    #[arg(long, value_name = "K")]
    at_least: Option<Decimal>,
    #[command(flatten)]
    graph_options: GraphOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit> {
    let mut inputs = arguments.graph_options.inputs(&arguments.graph);
    inputs.push(&arguments.proof);
    files::refuse_shared_input(&inputs)?;
    files::refuse_overlap(&inputs, &[&arguments.output])?;
    let (graph, _) = arguments.graph_options.read(&arguments.graph)?;
    let (proof, mut output) = (files::open(&arguments.proof)?, Output::create(&arguments.output)?);
    let expanded = verification::expand(&graph, proof, &mut output);
    expanded.map_err(|error: Error| {
        error
            .naming(PROOF_STREAM, &files::input_name(&arguments.proof))
            .naming(EXPANSION_STREAM, output.name())
    })?;
    output.commit().map(|()| Exit::Success)
}
