//! Arguments that several subcommands share.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use super::tell;
use crate::error::Result;
use crate::files;
use crate::pb::Formula;
use crate::search::{Domination, Technique};
use crate::symmetry::{Breaking, Selection, read_symmetries};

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

/// Which symmetries of a formula to break, and how far.
#[derive(Args)]
#[command(next_help_heading = "Symmetry")]
pub(super) struct BreakingOptions {
    /// Break the permutations in FILE, one to a line, in place of detected ones
    #[arg(long, value_name = "FILE")]
    pub(super) symmetries: Option<PathBuf>,
    /// The most variables that one symmetry's constraint compares
    #[arg(long, value_name = "L", default_value_t = 100, value_parser = clap::value_parser!(u32).range(1..))]
    depth: u32,
}

impl BreakingOptions {
    /// All the files that breaking `formula` reads.
    pub(super) fn inputs<'a>(&'a self, formula: &'a Path) -> Vec<&'a Path> {
        std::iter::once(formula).chain(self.symmetries.as_deref()).collect()
    }

    /// The breaking clauses, and a line that sums them up.
    pub(super) fn apply(&self, formula: &Formula) -> Result<(Breaking, String)> {
        let selection = match &self.symmetries {
            Some(path) => {
                let bytes = files::read_all(path)?;
                let symmetries = files::decode_text(&bytes).and_then(|text| read_symmetries(formula, &text));
                Selection::of(formula, symmetries.map_err(|error| error.in_file(files::input_name(path)))?)
            }
            None => Selection::detect(formula),
        };
        if selection.is_cut_short {
            tell("warning", "symmetry detection used up its budget, so some symmetries may be left unbroken");
        }
        let found = format!("symmetries: {}, matrices: {}", selection.generator_count(), selection.matrices);
        let breaking = Breaking::new(formula, selection, self.depth as usize)?;
        let variables = breaking.names.len() - formula.names.len();
        let summary =
            format!("{found}, clauses added: {}, variables added: {variables}", breaking.clauses.len());
        Ok((breaking, summary))
    }
}

/// What to do with the proof.
#[derive(Args)]
#[command(next_help_heading = "Proof")]
pub(super) struct ProofOptions {
    /// Write the proof to FILE, compressed if its name ends in .gz, .zst, .xz or .bz2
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

/// What to do with the proof of a clique search.
#[derive(Args)]
pub(super) struct CliqueProofOptions {
    #[command(flatten)]
    pub(super) common: ProofOptions,
    /// Write the compact form, which `verify` checks far faster and `expand` turns into VeriPB text
    #[arg(long, requires = "proof", help_heading = "Proof")]
    pub(super) compact: bool,
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds".into())
}

/// Parses a number of threads.
pub(super) fn thread_count() -> clap::builder::RangedU64ValueParser<usize> {
    clap::builder::RangedU64ValueParser::new().range(1..=1024)
}
