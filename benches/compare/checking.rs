//! The suite on what a checked answer costs.

use crate::Result;
use crate::cliques::{DIMACS, time_peers};
use crate::run::{Input, OURS, Run, Runner, megabytes_of};
use crate::table::Table;

const CHECK_SET: &str =
    "brock200_1 p_hat300-3 sanr400_0.5 DSJC500.5 p_hat700-2 p_hat1000-1 p_hat1500-1 san1000 p_hat500-3";

/// The vertices and the density of the random graphs that follow the set.
const RANDOM_GRAPHS: [(&str, &str); 3] = [("300", "0.7"), ("800", "0.4"), ("3000", "0.15")];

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

fn inputs(runner: &Runner) -> Result<Vec<Input>> {
    let mut inputs = runner.inputs(CHECK_SET, DIMACS)?;
    for (vertices, density) in RANDOM_GRAPHS.iter().filter(|_| runner.arguments.only.is_empty()) {
        let path = runner.scratch(&format!("random-{vertices}.clq"));
        runner.prepare(&[OURS, "generate", "random", vertices, density, "-o", &path])?;
        inputs.push(Input { name: format!("G({vertices}, {density})"), path, power: "1".into() });
    }
    Ok(inputs)
}

pub fn checking(runner: &Runner) -> Result {
    let [mut one_core, mut all_cores, mut stored, mut releases] = <[Table; 4]>::default();
    for input in inputs(runner)? {
        let graph = runner.as_text(&input, &[])?;
        for table in [&mut one_core, &mut all_cores, &mut stored, &mut releases] {
            table.start_row(&input.name);
        }
        let alone = [OURS, "solve", &graph, "--threads=1"];
        let [search, checked] = by_turns(runner, [&alone, &[&alone[..], &["--check"]].concat()], "optimal")?;
        one_core.value("search", search.processor_seconds);
        one_core.value("checked", checked.processor_seconds);
        time_peers(runner, &graph, &search, &mut one_core)?;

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
    one_core.print("Processor seconds with `--threads 1`. The peers write no proof.");
    one_core.print_ratio(&["checked"], "search");
    one_core.print_ratio(&["Glasgow", "MoMC"], "checked");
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
