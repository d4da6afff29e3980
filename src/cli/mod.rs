//! The command line: a file for each subcommand. It is not part of the library's interface.

mod arguments;
mod break_symmetries;
mod clique_list;
mod completions;
mod convert;
mod count;
mod crosscheck;
mod each;
mod encode;
mod enumerate;
mod expand;
mod generate;
mod graph_options;
mod join;
mod man;
mod progress;
mod report;
mod sat;
mod solve;
mod split;
mod supervisor;
mod verify;
mod vertex_cover;
mod work;

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::{Error, Result, printable};

const EXIT_CODES: &str = "\
Exit codes:
  0  solved, or the proof holds
  1  the proof is rejected, malformed or incomplete
  2  bad usage or input, or an I/O failure
  3  stopped by a limit or a signal, or parts are missing; the bounds are true, and a list or count is partial
  `sat` exits with 10 if the formula is satisfiable and 20 if it is not.

A file name of - is standard input or output.";

/// Finds a maximum clique, proves that none is larger, and checks the proof
#[derive(Parser)]
#[command(name = "certiclique", version, after_help = EXIT_CODES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Arguments),
    Enumerate(enumerate::Arguments),
    Count(count::Arguments),
    Verify(verify::Arguments),
    Expand(expand::Arguments),
    Encode(encode::Arguments),
    Convert(convert::Arguments),
    Generate(generate::Arguments),
    Crosscheck(crosscheck::Arguments),
    Break(break_symmetries::Arguments),
    Sat(sat::Arguments),
    Split(split::Arguments),
    Work(work::Arguments),
    Join(join::Arguments),
    Completions(completions::Arguments),
    Man(man::Arguments),
}

#[derive(Clone, Copy)]
enum Exit {
    Success = 0,
    Rejected = 1,
    Failure = 2,
    Stopped = 3,
    Satisfiable = 10,
    Unsatisfiable = 20,
}

fn run(command: Command, program: &[OsString]) -> Result<Exit> {
    supervisor::handle_signals()?;
    match command {
        Command::Solve(arguments) => solve::run(arguments),
        Command::Enumerate(arguments) => enumerate::run(arguments),
        Command::Count(arguments) => count::run(arguments),
        Command::Verify(arguments) => verify::run(arguments),
        Command::Expand(arguments) => expand::run(arguments),
        Command::Encode(arguments) => encode::run(arguments),
        Command::Convert(arguments) => convert::run(arguments),
        Command::Generate(arguments) => generate::run(arguments),
        Command::Crosscheck(arguments) => crosscheck::run(arguments),
        Command::Break(arguments) => break_symmetries::run(arguments),
        Command::Sat(arguments) => sat::run(arguments),
        Command::Split(arguments) => split::run(arguments, program),
        Command::Work(arguments) => work::run(arguments),
        Command::Join(arguments) => join::run(arguments),
        Command::Completions(arguments) => completions::run(arguments),
        Command::Man(arguments) => man::run(arguments),
    }
}

/// The arguments. A complaint quotes them, so it has those with their control characters escaped.
fn parse(arguments: &[OsString]) -> Cli {
    Cli::try_parse_from(arguments).unwrap_or_else(|error| {
        let escaped = arguments.iter().map(|argument| printable(&argument.to_string_lossy()));
        Cli::try_parse_from(escaped).err().unwrap_or(error).exit()
    })
}

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    ExitCode::from(run_command(&std::env::args_os().collect::<Vec<_>>()))
}

/// Runs a command, whose first word is the program's name, and returns its exit code. It takes over the
/// process's signals, and may end the process.
pub fn run_command(arguments: &[OsString]) -> u8 {
    run_command_as(&[std::env::current_exe().map_or("certiclique".into(), Into::into)], arguments)
}

/// The same in a process that is another program, such as Python. A script can start the command by the words
/// of `program`.
pub fn run_command_as(program: &[OsString], arguments: &[OsString]) -> u8 {
    let outcome = run(parse(arguments).command, program);
    supervisor::finish();
    let exit = outcome.unwrap_or_else(|error| {
        match &error {
            Error::Io { source, .. } if source.kind() == io::ErrorKind::BrokenPipe => {
                supervisor::end_on_closed_pipe()
            }
            Error::Rejected(rejection) => tell("error", format_args!("the proof is rejected at {rejection}")),
            other => tell("error", other),
        }
        if matches!(error, Error::Rejected(_)) { Exit::Rejected } else { Exit::Failure }
    });
    exit as u8
}

/// Writes a line to standard error. If that is closed, there is nobody left to tell.
fn tell(kind: &str, message: impl Display) {
    _ = writeln!(io::stderr(), "{kind}: {}", printable(&message.to_string()));
}

fn to_json(value: &impl serde::Serialize) -> String {
    let json = serde_json::to_string(value).expect("a report is plain data");
    if json.bytes().all(|byte| byte < 0x7f) {
        return json;
    }
    // JSON leaves some control characters as they are, and a terminal may act on them.
    let mut escaped = String::with_capacity(json.len());
    for c in json.chars() {
        if c.is_control() { escaped.push_str(&format!("\\u{:04x}", u32::from(c))) } else { escaped.push(c) }
    }
    escaped
}

/// Writes a result, and a line end, to standard output.
fn print(result: impl Display) -> Result<()> {
    let mut out = io::stdout().lock();
    writeln!(out, "{result}").and_then(|()| out.flush()).map_err(Error::io("standard output"))
}
