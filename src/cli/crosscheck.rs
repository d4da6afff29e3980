//! `crosscheck`.

use std::path::PathBuf;

use indicatif::ProgressBar;

use super::{Exit, print, tell};
use crate::crosscheck::{self, MAX_VERTICES};
use crate::error::{Result, printable};
use crate::files::Output;

/// Test domination and reductions: solve small graphs in every mode, against brute force and the verifier
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The number of graphs
    #[arg(long, value_name = "N", default_value_t = 1000)]
    count: u64,
    /// The seed of the first graph; each further one takes the next
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The most vertices in a graph
    #[arg(long, value_name = "N", default_value_t = 24, value_parser = clap::value_parser!(u64).range(1..=MAX_VERTICES as u64))]
    max_vertices: u64,
    /// Where to save a failing graph, once shrunk [default: crosscheck-SEED.clq]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit> {
    let bar = ProgressBar::new(arguments.count);
    let mut dominations = 0;
    for seed in (0..arguments.count).map(|index| arguments.seed.wrapping_add(index)) {
        let sample = if seed % 3 == 2 { crosscheck::reducible } else { crosscheck::sample };
        let graph = sample(seed, arguments.max_vertices as usize)?;
        match crosscheck::check(&graph) {
            Ok(used) => dominations += used,
            Err(failure) => {
                bar.finish_and_clear();
                let shrunk = crosscheck::shrink(graph, |graph| crosscheck::check(graph).is_err());
                let path = arguments.output.unwrap_or_else(|| format!("crosscheck-{seed}.clq").into());
                tell("error", format_args!("the graph of seed {seed} fails: {failure}"));
                Output::write_with(&path, |out| shrunk.write_dimacs(out))?;
                print(format_args!(
                    "a failing graph of {} vertices is saved in {}",
                    shrunk.vertex_count(),
                    printable(&path.to_string_lossy())
                ))?;
                return Ok(Exit::Rejected);
            }
        }
        bar.inc(1);
    }
    bar.finish_and_clear();
    let count = arguments.count;
    print(format_args!(
        "{count} graphs agree with brute force in every mode, with every proof verified and {dominations} dominations"
    ))?;
    Ok(Exit::Success)
}
