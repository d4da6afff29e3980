//! `man`.

use std::fs;
use std::path::{Path, PathBuf};

use clap::CommandFactory;

use super::{Cli, Exit};
use crate::error::{Error, Result};
use crate::files::Output;

/// Print the man page, or write one for each subcommand
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Write all the pages to this folder, such as ~/.local/share/man/man1
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit> {
    match arguments.output {
        Some(folder) => fs::create_dir_all(&folder)
            .and_then(|()| clap_mangen::generate_to(Cli::command(), &folder))
            .map_err(Error::io(folder.display()))?,
        None => Output::write_with(Path::new("-"), |out| clap_mangen::Man::new(Cli::command()).render(out))?,
    }
    Ok(Exit::Success)
}
