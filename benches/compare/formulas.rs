//! The suites on formulas.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Result;
use crate::run::{Input, OURS, Run, Runner, megabytes_of};
use crate::table::Table;

/// The sides of the queen graphs that are coloured. The last has over a million clauses.
const BOARDS: [usize; 3] = [7, 13, 29];

/// A queen graph's colouring with one colour too few. Scrambling renames and negates the variables.
fn queen_formula(side: usize, is_scrambled: bool) -> String {
    let (colours, mut rng) = (side - 1, Xoshiro256PlusPlus::seed_from_u64(0));
    let mut names: Vec<i64> = (1..=(side * side * colours) as i64).collect();
    if is_scrambled {
        names.shuffle(&mut rng);
        names.iter_mut().for_each(|name| *name *= [1, -1][rng.random_range(0..2)]);
    }
    let mut clauses = Vec::new();
    for (v, own) in names.chunks(colours).enumerate() {
        clauses.push(own.iter().map(|name| format!("{name} ")).collect::<String>() + "0\n");
        for (u, other) in names.chunks(colours).enumerate().take(v) {
            let (rows, columns) = ((u / side).abs_diff(v / side), (u % side).abs_diff(v % side));
            if rows == 0 || columns == 0 || rows == columns {
                clauses.extend(own.iter().zip(other).map(|(a, b)| format!("{} {} 0\n", -a, -b)));
            }
        }
    }
    if is_scrambled {
        clauses.shuffle(&mut rng);
    }
    format!("p cnf {} {}\n{}", names.len(), clauses.len(), clauses.concat())
}

pub fn symmetry(runner: &Runner) -> Result {
    let (peers, mut table) = (&runner.arguments.peers, Table::default());
    let (broken, mut inputs) = (runner.scratch("broken.cnf"), runner.inputs("", &[".cnf"])?);
    for side in BOARDS.into_iter().filter(|_| runner.arguments.only.is_empty()) {
        for (suffix, is_scrambled) in [("", false), ("-scrambled", true)] {
            let name = format!("queen-{side}{suffix}");
            let path = runner.scratch(&format!("{name}.cnf"));
            std::fs::write(&path, queen_formula(side, is_scrambled))?;
            inputs.push(Input { name, path, power: "1".into() });
        }
    }
    for input in inputs {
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
        if let (Some(satsuma), Some(cadical)) = (&peers.satsuma, &peers.cadical) {
            let breaking = runner.time(&[satsuma, "lex", &input.path, "--out-file", &broken])?;
            table.time("satsuma", &breaking);
            let solving = runner.time(&[cadical, "-q", &broken])?.expecting("SATISFIABLE")?;
            table.time(
                "satsuma, then CaDiCaL",
                &Run { seconds: breaking.seconds + solving.seconds, ..solving },
            );
        }
    }
    table.print("Seconds on symmetric formulas.");
    table.print_ratio(&["sat"], "satsuma, then CaDiCaL");
    table.print_ratio(&["break"], "satsuma");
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
