//! `work`.

use std::path::PathBuf;

use super::arguments::thread_count;
use super::{Exit, print, progress, supervisor, tell};
use crate::cluster::{self, Folder, Keeping};
use crate::error::Result;
use crate::search::Monitor;
use crate::threads;

/// Solve one part of a split; what is already done is skipped
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The folder that `split` wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The part, from 1
    #[arg(long, value_name = "I")]
    part: usize,
    /// Search threads; schedulers usually give a job one core
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = thread_count())]
    threads: usize,
    /// Check each subproblem's proof here, and store a receipt that `join --check` takes in its place
    #[arg(long)]
    check: bool,
    /// Keep only the receipts. No proof can then be written, or checked again
    #[arg(long, requires = "check")]
    discard: bool,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit> {
    let (folder, monitor) = (Folder::open(&arguments.folder)?, Monitor::default());
    supervisor::watch(&monitor);
    let keeping = match (arguments.check, arguments.discard) {
        (false, _) => Keeping::Fragment,
        (true, false) => Keeping::Both,
        (true, true) => Keeping::Receipt,
    };
    let work = || {
        cluster::work(
            &folder,
            arguments.part,
            threads::affordable(arguments.threads),
            keeping,
            &monitor,
            |warning| tell("warning", warning),
        )
    };
    let worked = progress::show_during(&monitor, folder.input(), work)?;
    supervisor::finish();
    let state = if worked.remaining == 0 {
        "done".into()
    } else {
        format!("stopped with {} subproblems left", worked.remaining)
    };
    let (part, parts) = (arguments.part, folder.parts());
    let checked = if arguments.check { format!(", {} checked", worked.checked) } else { String::new() };
    print(format_args!(
        "part {part} of {parts}: {state}; {} solved, {} skipped{checked}, incumbent {}",
        worked.solved,
        worked.skipped,
        folder.input().amount(worked.incumbent)
    ))?;
    Ok(if worked.remaining == 0 { Exit::Success } else { Exit::Stopped })
}
