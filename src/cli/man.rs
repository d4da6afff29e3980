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
        Some(folder) => {
            fs::create_dir_all(&folder).map_err(Error::io(folder.display()))?;
            let mut command = Cli::command().disable_help_subcommand(true);
            command.build();
            write_pages(&command, &folder)?;
        }
        None => Output::write_with(Path::new("-"), |out| clap_mangen::Man::new(Cli::command()).render(out))?,
    }
    Ok(Exit::Success)
}

fn write_pages(command: &clap::Command, folder: &Path) -> Result<()> {
    for subcommand in command.get_subcommands() {
        write_pages(subcommand, folder)?;
    }
    let page = clap_mangen::Man::new(command.clone());
    Output::write_with(&folder.join(page.get_filename()), |out| page.render(out))
}
