//! `join`.

use std::path::PathBuf;
use std::time::Instant;

use super::arguments::{CliqueProofOptions, thread_count};
use super::report::Report;
use super::vertex_cover::CoverFile;
use super::{Exit, tell};
use crate::cluster::{self, Folder, Inventory};
use crate::error::{Error, Result};
use crate::proof::Form;
use crate::{files, threads};

/// Combine the parts of a split into one result and one proof
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The folder that `split` wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Threads that read the fragments and check the proof [default: all cores]
    #[arg(long, value_name = "N", value_parser = thread_count())]
    threads: Option<usize>,
    /// If the split has --complement, write the vertex cover to FILE, in PACE's solution format
    #[arg(long, value_name = "FILE")]
    cover: Option<PathBuf>,
    /// Check every fragment here, and take no receipt on trust; implies --check
    #[arg(long)]
    recheck: bool,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    proof: CliqueProofOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit> {
    let (began, proof_path) = (Instant::now(), arguments.proof.common.proof.as_deref());
    let folder = Folder::open(&arguments.folder)?;
    let outputs: Vec<_> = proof_path.into_iter().chain(arguments.cover.as_deref()).collect();
    files::refuse_overlap(&[], &outputs)?;
    if arguments.cover.is_some() && !folder.options().complement {
        return Err(Error::Usage("--cover needs a split that was made with --complement".into()));
    }
    if let Some(path) = outputs.iter().find(|path| folder.owns(path)) {
        return Err(Error::Usage(format!("the output {} is among the split's own files", path.display())));
    }
    let threads = threads::affordable(arguments.threads.unwrap_or_else(threads::cores));
    let inventory = Inventory::take(&folder, threads, proof_path.is_none() && !arguments.recheck);
    let reading = began.elapsed();
    inventory.complaints.iter().for_each(|complaint| tell("warning", complaint));
    if !inventory.missing_parts.is_empty() {
        let parts: Vec<String> = inventory.missing_parts.iter().map(usize::to_string).collect();
        tell("warning", format_args!("these parts are not finished: {}", parts.join(", ")));
    }
    let form = if proof_path.is_some() && !arguments.proof.compact { Form::Text } else { Form::Compact };
    let cover = arguments.cover.as_deref().map(CoverFile::create).transpose()?;
    let solution = files::with_proof_file(proof_path, |proof| {
        cluster::join(
            &folder,
            &inventory,
            proof,
            form,
            arguments.proof.common.check || arguments.recheck,
            threads,
        )
    })?;
    if let Some(cover) = cover {
        cover.write(folder.input(), &solution.clique)?;
    }
    let mut report =
        Report::new(folder.input(), &solution, folder.options().complement, None, began, reading);
    report.receipts = solution.verdict.as_ref().map(|verdict| verdict.receipts);
    report.missing_parts = Some(inventory.missing_parts);
    report.print(arguments.json, outputs.iter().any(|path| files::is_standard_stream(path)))
}
