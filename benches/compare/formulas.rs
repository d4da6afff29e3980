//! The suites on formulas.

use crate::Result;
use crate::run::{OURS, Run, Runner, megabytes_of};
use crate::table::Table;

const SYMMETRY_SET: &str =
    "hole012_shuffled hole030_shuffled fpga11_15_uns_rcr chnl-020x021.shuffled Urq5_5 clqcolor-10-06-07";

pub fn symmetry(runner: &Runner) -> Result {
    let (peers, mut table) = (&runner.arguments.peers, Table::default());
    let (broken, proof) = (runner.scratch("broken.cnf"), runner.scratch("proof.pbp"));
    for input in runner.inputs(SYMMETRY_SET, &[".cnf"])? {
        table.start_row(&input.name);
        table.time("sat", &runner.time(&[OURS, "sat", &input.path])?.expecting("SATISFIABLE")?);
        table.time(
            "sat --check",
            &runner.time(&[OURS, "sat", &input.path, "--check"])?.expecting("VERIFIED")?,
        );
        table.time(
            "break",
            &runner.time(&[OURS, "break", &input.path, "-o", &broken])?.expecting("symmetries")?,
        );
        table.time(
            "break --proof",
            &runner
                .time(&[OURS, "break", &input.path, "-o", &broken, "--proof", &proof])?
                .expecting("symmetries")?,
        );
        if let (Some(satsuma), Some(cadical)) = (&peers.satsuma, &peers.cadical) {
            let breaking = runner.time(&[satsuma, "lex", &input.path, "--out-file", &broken])?;
            let solving = runner.time(&[cadical, "-q", &broken])?.expecting("SATISFIABLE")?;
            table.time(
                "satsuma, then CaDiCaL",
                &Run { seconds: breaking.seconds + solving.seconds, ..solving },
            );
        }
    }
    table.print("Seconds on symmetric formulas.");
    table.print_ratio(&["sat"], "satsuma, then CaDiCaL");
    table.print_ratio(&["break --proof"], "break");
    Ok(())
}

/// Checks each `NAME.TOOL.pbp` in the folder against the `NAME.cnf` there.
pub fn foreign(runner: &Runner) -> Result {
    let (formulas, mut table) = (runner.inputs("", &[".cnf"])?, Table::default());
    for proof in runner.inputs("", &[".pbp"])? {
        let Some(formula) = formulas
            .iter()
            .find(|formula| proof.name.rsplit_once('.').is_some_and(|(name, _)| name == formula.name))
        else {
            continue;
        };
        table.start_row(&proof.name);
        table.value("MB", megabytes_of(&proof.path)?);
        let ours = runner.time(&[OURS, "verify", &formula.path, &proof.path])?;
        table.time("verify", &ours);
        if let Some(veripb) = &runner.arguments.peers.veripb {
            let theirs = runner.time(&[veripb, &formula.path, &proof.path])?;
            if !theirs.timed_out && ours.output.contains("s VERIFIED") != theirs.output.contains("s VERIFIED")
            {
                return Err(format!("the verdicts on {} differ", proof.name).into());
            }
            table.time("VeriPB", &theirs);
        }
    }
    table.print("Seconds to check other tools' proofs.");
    table.print_ratio(&["VeriPB"], "verify");
    Ok(())
}
