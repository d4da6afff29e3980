//! `break`.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::arguments::BreakingOptions;
use super::{Exit, print, tell};
use crate::error::{Error, Result};
use crate::files::{self, Output};
use crate::pb::{Formula, FormulaFormat};
use crate::pipeline;
use crate::symmetry::{Breaking, write_as_opb, write_broken};
use crate::verify::Problem;

/// Add symmetry-breaking constraints to a CNF or OPB formula, with a proof that they are safe
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The formula, in DIMACS CNF or OPB
    formula: PathBuf,
    /// The formula to write, in the same format, or as OPB if its name ends in .opb
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// Write the proof to FILE, compressed if its name ends in .gz, .zst, .xz or .bz2
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    /// Check the proof before the formula is written; --symmetries always does
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    breaking: BreakingOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit> {
    let outputs: Vec<&Path> = [Some(&arguments.output), arguments.proof.as_ref()]
        .into_iter()
        .flatten()
        .map(PathBuf::as_path)
        .collect();
    files::refuse_overlap(&arguments.breaking.inputs(&arguments.formula), &outputs)?;
    let (bytes, name) = (files::read_all(&arguments.formula)?, files::input_name(&arguments.formula));
    let formula = Formula::parse(&bytes, &name, None)?;
    if formula.format() == FormulaFormat::Wcnf {
        return Err(Error::Usage(format!("{name} is WCNF, but symmetries are broken in CNF and OPB only")));
    }
    formula.notes().iter().for_each(|note| tell("warning", format_args!("{name}: {note}")));
    let (breaking, summary) = arguments.breaking.apply(&formula)?;
    let mut output = Output::create(&arguments.output)?;
    let written =
        if formula.format() == FormulaFormat::Cnf && files::format_extension(&arguments.output) == "opb" {
            write_as_opb(&formula, &breaking, &mut output)
        } else if breaking.clauses.is_empty() {
            output.write_all(&bytes)
        } else {
            write_broken(&files::decode_text(&bytes)?, &formula, &breaking, &mut output)
        };
    written.map_err(Error::io(output.name()))?;
    let check =
        (arguments.check || arguments.breaking.symmetries.is_some()).then_some(Problem::Formula(&formula));
    // The formula is stored before the proof takes its name, so a failure leaves the earlier pair.
    let (output, verdict) = files::with_proof_file(arguments.proof.as_deref(), |file| {
        let ((), verdict) = pipeline::produce(file, check, 1, |destination| {
            destination.map_or(Ok(()), |out| write_proof(&breaking, out))
        })?;
        Ok((output.finish()?, verdict))
    })?;
    output.commit()?;
    let verified = verdict
        .and_then(|verdict| verdict.output)
        .map(|guarantee| format!("\ns VERIFIED OUTPUT {guarantee}"));
    let report = format!("c {summary}{}", verified.unwrap_or_default());
    if outputs.into_iter().any(files::is_standard_stream) {
        _ = writeln!(std::io::stderr(), "{report}");
    } else {
        print(report)?;
    }
    Ok(Exit::Success)
}

fn write_proof(breaking: &Breaking, out: &mut dyn Write) -> Result<()> {
    let mut outcome = Ok(());
    breaking.derive(&mut |bytes| {
        if outcome.is_ok() {
            outcome = out.write_all(bytes);
        }
    });
    outcome.and_then(|()| out.write_all(breaking.ending().as_bytes())).map_err(Error::io(files::PROOF_STREAM))
}
