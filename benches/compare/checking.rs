//! The suite on what a checked answer costs.

use crate::Result;
use crate::cliques::{DIMACS, PEERS, time_peers};
use crate::run::{Input, OURS, Run, Runner, megabytes_of};
use crate::table::Table;

const DENSE_SET: &str = "brock200_1 p_hat300-3 sanr400_0.5 DSJC500.5 p_hat700-2 p_hat1000-1 p_hat1500-1 san1000 \
    sanr200_0.9 gen400_p0.9_55 MANN_a27 p_hat500-3";
const LONG_SET: &str = "p_hat1000-2 MANN_a45 keller5 frb40-19-3 frb45-21-1 frb50-23-4 monoton-7 monoton-8";

/// The vertices and the density of the random graphs that follow each set.
const DENSE_RANDOM: &[(&str, &str)] =
    &[("300", "0.7"), ("800", "0.4"), ("3000", "0.15"), ("150", "0.9"), ("200", "0.95"), ("200", "0.8")];
const LONG_RANDOM: &[(&str, &str)] =
    &[("280", "0.8"), ("220", "0.9"), ("230", "0.95"), ("250", "0.97"), ("300", "0.98")];

/// Runs that are compared take turns, so that they meet the same load, and the best of each counts.
const ROUNDS: usize = 5;

/// Runs that take longer than this get fewer rounds.
const LONG_SECONDS: f64 = 2.0;
const LONG_ROUNDS: usize = 2;

pub fn by_turns<const N: usize>(runner: &Runner, commands: [&[&str]; N], wanted: &str) -> Result<[Run; N]> {
    let mut best: [Option<Run>; N] = std::array::from_fn(|_| None);
    for round in 0..ROUNDS {
        if round >= LONG_ROUNDS && best.iter().flatten().any(|run| run.seconds > LONG_SECONDS) {
            break;
        }
        for (best, command) in best.iter_mut().zip(commands) {
            let run = runner.time_once(command)?.expecting(wanted)?;
            *best = Some(best.take().map_or(run.clone(), |best| best.better(run)));
        }
    }
    Ok(best.map(|run| run.expect("there was a round")))
}

fn inputs(runner: &Runner, set: &str, random: &[(&str, &str)]) -> Result<Vec<Input>> {
    let mut inputs = runner.inputs(set, DIMACS)?;
    if runner.arguments.only.is_empty() {
        inputs.extend(runner.random_inputs(random)?);
    }
    Ok(inputs)
}

fn dense_inputs(runner: &Runner) -> Result<Vec<Input>> {
    inputs(runner, DENSE_SET, DENSE_RANDOM)
}

pub fn dense(runner: &Runner, is_long: bool) -> Result {
    let mut table = Table::default();
    for input in if is_long { inputs(runner, LONG_SET, LONG_RANDOM)? } else { dense_inputs(runner)? } {
        let graph = runner.as_text(&input, &[])?;
        table.start_row(&input.name);
        let alone = [OURS, "solve", &graph, "--threads=1"];
        let with_check = [&alone[..], &["--check"]].concat();
        let checked = if is_long {
            runner.time_once(&with_check)?.expecting("optimal")?
        } else {
            let [search, checked] = by_turns(runner, [&alone, &with_check], "optimal")?;
            table.value("search", search.processor_seconds);
            checked
        };
        table.time("checked", &Run { seconds: checked.processor_seconds, ..checked.clone() });
        time_peers(runner, &graph, &checked, &mut table)?;
    }
    table.print("Processor seconds with `--threads 1`. The peers write no proof.");
    table.print_ratio(&["checked"], "search");
    table.print_ratio(PEERS, "checked");
    Ok(())
}

pub fn formal(runner: &Runner) -> Result {
    let (mut table, proof) = (Table::default(), runner.scratch("proof"));
    for input in dense_inputs(runner)? {
        let graph = runner.as_text(&input, &[])?;
        table.start_row(&input.name);
        let solve = [OURS, "solve", &graph, "--threads=1"];
        runner.prepare(&[&solve[..], &["--compact", "--proof", &proof]].concat())?;
        let [search, lean] =
            by_turns(runner, [&solve, &[&runner.arguments.peers.formal, &graph, &proof]], "size")?;
        table.value("search", search.processor_seconds);
        table.value("Lean", lean.processor_seconds);
        table.value("Lean, MB", lean.expecting("s VERIFIED")?.megabytes);
    }
    table.print("Processor seconds on one thread.");
    table.print_ratio(&["Lean"], "search");
    Ok(())
}

pub fn checking(runner: &Runner) -> Result {
    let [mut all_cores, mut stored, mut releases] = <[Table; 3]>::default();
    for input in dense_inputs(runner)? {
        let graph = runner.as_text(&input, &[])?;
        for table in [&mut all_cores, &mut stored, &mut releases] {
            table.start_row(&input.name);
        }
        let alone = [OURS, "solve", &graph, "--threads=1"];
        let [search, checked] =
            by_turns(runner, [&alone[..3], &[OURS, "solve", &graph, "--check"]], "optimal")?;
        all_cores.time("search", &search);
        all_cores.time("checked", &checked);
        all_cores.value("checked, MB", checked.megabytes);

        measure_stored(runner, &graph, &mut stored)?;
        if let Some(earlier) = &runner.arguments.peers.earlier {
            for (column, options) in [("search", &[][..]), ("writing text", &["--proof=/dev/null"])] {
                let [now, before] =
                    [OURS, earlier].map(|program| [&[program], &alone[1..], options].concat());
                let [now, before] = by_turns(runner, [&now, &before], "optimal")?;
                releases.value(column, now.processor_seconds);
                releases.value(&format!("{column}, earlier"), before.processor_seconds);
            }
        }
    }
    all_cores.print("Wall seconds and peak memory on all cores.");
    all_cores.print_ratio(&["checked"], "search");
    stored.print("Stored proofs, and wall seconds to verify the compact one.");
    stored.print_ratio(&["text, MB"], "compact, MB");
    stored.print_ratio(&["one thread"], "two threads");
    if runner.arguments.peers.earlier.is_some() {
        releases.print("Processor seconds with `--threads 1`, against an earlier release.");
        releases.print_ratio(&["search"], "search, earlier");
        releases.print_ratio(&["writing text"], "writing text, earlier");
    }
    Ok(())
}

fn measure_stored(runner: &Runner, graph: &str, table: &mut Table) -> Result {
    let proof = runner.scratch("proof");
    for (column, options) in [("text, MB", &[][..]), ("compact, MB", &["--compact"])] {
        runner.prepare(&[&[OURS, "solve", graph, "--threads=1", "--proof", &proof], options].concat())?;
        table.value(column, megabytes_of(&proof)?);
    }
    let [one, two] = ["--threads=1", "--threads=2"].map(|threads| [OURS, "verify", graph, &proof, threads]);
    let [one, two] = by_turns(runner, [&one, &two], "s VERIFIED BOUNDS")?;
    table.time("one thread", &one);
    table.time("two threads", &two);
    Ok(())
}
