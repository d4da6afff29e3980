//! `completions`.

use std::io::Write;
use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Exit};
use crate::error::Result;
use crate::files::Output;

/// Print a shell's completion script
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The shell
    shell: Shell,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Cli::command(), "certiclique", &mut script);
    Output::write_with(Path::new("-"), |out| out.write_all(&script))?;
    Ok(Exit::Success)
}
