//! Arguments that several subcommands share.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;

use super::tell;
use crate::error::Result;
use crate::files::{self, Output};
use crate::graph::{Format, Graph, GraphFile};
use crate::search::{Domination, Technique};

/// How to read a graph, and which problem to make of it.
#[derive(Args)]
#[command(next_help_heading = "Graph")]
pub(super) struct GraphOptions {
    /// The file's format [default: told from its content and extension]
    #[arg(long, value_enum)]
    pub(super) format: Option<Format>,
    /// Join vertices at distance at most K, so that cliques are k-cliques
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    pub(super) power: u32,
    /// Swap edges and non-edges, after any power, so that cliques are independent sets
    #[arg(long)]
    pub(super) complement: bool,
    /// Use the file's vertex weights, and maximise weight in place of size
    #[arg(long)]
    pub(super) weighted: bool,
}

impl GraphOptions {
    /// Whether any option was given, which says that the input is a graph.
    pub(super) fn is_given(&self) -> bool {
        self.format.is_some() || self.power != 1 || self.complement || self.weighted
    }

    pub(super) fn read(&self, path: &Path) -> Result<Graph> {
        self.apply(GraphFile::read(path, self.format)?, path)
    }

    pub(super) fn apply(&self, file: GraphFile, path: &Path) -> Result<Graph> {
        let warn = |note: &str| tell("warning", format_args!("{}: {note}", files::input_name(path)));
        file.notes.iter().for_each(|note| warn(note));
        let vertices = file.graph.vertex_count();
        let graph = match (file.weights, self.weighted) {
            (Some(weights), true) => file.graph.with_weights(weights)?,
            (None, true) => {
                warn("the file has no vertex weights, so each vertex weighs 1");
                file.graph.with_weights(vec![1; vertices])?
            }
            (weights, false) => {
                weights.iter().for_each(|_| warn("the file has vertex weights, which are ignored without --weighted"));
                file.graph
            }
        };
        let graph = graph.power(self.power)?;
        if self.complement { graph.complement() } else { Ok(graph) }
    }
}

/// Which pruning the search uses.
#[derive(Args)]
#[command(next_help_heading = "Search")]
pub(super) struct SearchOptions {
    /// When to work out which vertices dominate which
    #[arg(long, value_enum, default_value = "lazy", value_name = "WHEN")]
    pub(super) domination: Domination,
    /// Do not prune with the graph's automorphisms
    #[arg(long)]
    no_symmetry: bool,
    /// Turn techniques off, to measure them; separate several with commas
    #[arg(long, value_enum, value_delimiter = ',', value_name = "TECHNIQUE")]
    without: Vec<Technique>,
    /// The seed of the local search and of sampling
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(super) seed: u64,
}

impl SearchOptions {
    pub(super) fn without(&self) -> Vec<Technique> {
        self.without.iter().copied().chain(self.no_symmetry.then_some(Technique::Symmetry)).collect()
    }
}

/// What to do with the proof.
#[derive(Args)]
#[command(next_help_heading = "Proof")]
pub(super) struct ProofOptions {
    /// Write the proof to FILE, compressed if its name ends in .gz or .zst
    #[arg(long, value_name = "FILE")]
    pub(super) proof: Option<PathBuf>,
    /// Check the proof while it is produced; this needs no file
    #[arg(long)]
    pub(super) check: bool,
}

impl ProofOptions {
    /// Whether standard output is taken, so that the result has to go to standard error.
    pub(super) fn takes_standard_output(&self) -> bool {
        self.proof.as_deref().is_some_and(files::is_standard_stream)
    }
}

/// Runs `prove` with the proof file, if there is one. The file appears only if `prove` succeeds.
pub(super) fn with_proof_file<T>(path: Option<&Path>, prove: impl FnOnce(Option<&mut (dyn Write + Send)>) -> Result<T>) -> Result<T> {
    let Some(path) = path else { return prove(None) };
    let mut output = Output::create(path)?;
    let value = prove(Some(&mut output)).map_err(|error| output.blame(error))?;
    output.commit().map(|()| value)
}
