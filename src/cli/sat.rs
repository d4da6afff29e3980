//! `sat`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use super::arguments::{BreakingOptions, ProofOptions};
use super::{Exit, tell};
use crate::error::{Error, Result};
use crate::files;
use crate::pb::{Formula, FormulaFormat};
use crate::pipeline;
use crate::sat::{self, Backend, Model};
use crate::verify::Problem;

/// Decide a CNF formula after breaking its symmetries; exits with 10 if satisfiable and 20 if not
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The formula, in DIMACS CNF
    formula: PathBuf,
    /// A solver that writes DRAT, run as `PATH FORMULA PROOF` [default: the embedded CaDiCaL]
    #[arg(long, value_name = "PATH")]
    solver: Option<PathBuf>,
    #[command(flatten)]
    proof: ProofOptions,
    #[command(flatten)]
    breaking: BreakingOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit> {
    let proof_path = arguments.proof.proof.as_deref();
    files::refuse_overlap(&arguments.breaking.inputs(&arguments.formula), proof_path.as_slice())?;
    let formula = Formula::read(&arguments.formula, Some(FormulaFormat::Cnf))?;
    formula
        .notes()
        .iter()
        .for_each(|note| tell("warning", format_args!("{}: {note}", files::input_name(&arguments.formula))));
    let (breaking, summary) = arguments.breaking.apply(&formula)?;
    let backend = arguments.solver.map_or(Backend::Embedded, Backend::Program);
    let check = arguments.proof.check.then_some(Problem::Formula(&formula));
    let (model, verdict) = files::with_proof_file(proof_path, |file| {
        pipeline::produce(file, check, 1, |destination| {
            sat::solve(
                &formula,
                &breaking,
                &backend,
                destination.map(|out| out as &mut dyn Write),
                check.is_some(),
            )
        })
    })?;
    // An answer has one `s` line, so the verdict is a comment.
    let comments = [Some(summary), verdict.map(|verdict| verdict.to_string().split_off(2))];
    let out: Box<dyn Write> =
        if arguments.proof.takes_standard_output() { Box::new(io::stderr()) } else { Box::new(io::stdout()) };
    write_answer(BufWriter::new(out), comments.iter().flatten(), &formula, &model)
        .map_err(Error::io("standard output"))?;
    Ok(if model.is_some() { Exit::Satisfiable } else { Exit::Unsatisfiable })
}

fn write_answer<'a>(
    mut out: impl Write,
    mut comments: impl Iterator<Item = &'a String>,
    formula: &Formula,
    model: &Model,
) -> io::Result<()> {
    comments.try_for_each(|comment| writeln!(out, "c {comment}"))?;
    let Some(values) = model else { return writeln!(out, "s UNSATISFIABLE").and_then(|()| out.flush()) };
    write!(out, "s SATISFIABLE\nv")?;
    for number in 1..=formula.declared_variables {
        let is_true =
            formula.names.get(format!("x{number}").as_bytes()).is_some_and(|var| values[var.index()]);
        write!(
            out,
            " {}{number}{}",
            if is_true { "" } else { "-" },
            if number % 12 == 0 { "\nv" } else { "" }
        )?;
    }
    writeln!(out, " 0").and_then(|()| out.flush())
}
