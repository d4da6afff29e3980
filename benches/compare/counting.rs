//! The suite on counting all cliques.

use std::fmt::Write;
use std::fs;

use certiclique::GraphFile;

use crate::Result;
use crate::enumeration::SET;
use crate::run::{OURS, Run, Runner};
use crate::table::Table;

const RANDOM: [(&str, &str); 5] =
    [("100", "0.8"), ("200", "0.6"), ("400", "0.4"), ("1000", "0.2"), ("10000", "0.01")];
const ROUNDS: usize = 5;

/// The best of some runs, with its processor time in place of the wall's.
fn processor_time(runner: &Runner, command: &[&str], wanted: &str) -> Result<Run> {
    let mut best = runner.time_once(command)?.expecting(wanted)?;
    for _ in 1..ROUNDS {
        if best.seconds < 2.0 {
            best = best.better(runner.time_once(command)?);
        }
    }
    Ok(Run { seconds: best.processor_seconds, ..best })
}

pub fn counting(runner: &Runner) -> Result {
    let (peers, [mut all, mut five]) = (&runner.arguments.peers, <[Table; 2]>::default());
    let mut inputs = runner.inputs(SET, &[".csv.zst", ".txt.zst", ".clq"])?;
    if runner.arguments.only.is_empty() {
        inputs.extend(runner.random_inputs(&RANDOM)?);
    }
    let (plain, with_sizes) = (runner.scratch("graph.el"), runner.scratch("graph.edges"));
    for input in inputs {
        let graph = runner.as_text(&input, &[])?;
        let (read, mut edges) = (GraphFile::read(&graph, None)?.graph, String::new());
        for (u, v) in read.edges() {
            writeln!(edges, "{} {}", u.index(), v.index())?;
        }
        fs::write(&with_sizes, format!("{} {}\n{edges}", read.vertex_count(), read.edge_count()))?;
        fs::write(&plain, edges)?;
        let ours = |options: &[&str]| {
            processor_time(runner, &[&[OURS, "count", &graph, "--threads=1"], options].concat(), "complete")
        };
        let unchecked = ours(&["--size=5"])?;
        // Every peer must find as many.
        let count = unchecked.number_after("\ncount: ").ok_or("there is no count")?.to_string();

        all.start_row(&input.name);
        all.time("count", &ours(&[])?);
        all.time("checked", &ours(&["--check"])?);
        if let Some(pivoter) = &peers.pivoter {
            // It reads a table of binomials from its own source folder.
            let script = r#"cd "$(dirname "$0")/.." && exec "$0" -i "$1" -t A -k 0 -d 0"#;
            all.time(
                "Pivoter",
                &processor_time(runner, &["sh", "-c", script, pivoter, &with_sizes], &count)?,
            );
        }
        if let Some(pivotscale) = &peers.pivotscale {
            let command = ["env", "OMP_NUM_THREADS=1", pivotscale, "-sm", "-f", &plain];
            all.time("PivotScale", &processor_time(runner, &command, &count)?);
        }

        five.start_row(&input.name);
        five.time("count", &unchecked);
        five.time("checked", &ours(&["--size=5", "--check"])?);
        if let Some(kclist) = &peers.kclist {
            five.time("kClist", &processor_time(runner, &[kclist, "5", &plain], &count)?);
        }
    }
    all.print("Processor seconds to count the cliques of every size, with `--threads 1`.");
    all.print_ratio(&["Pivoter", "PivotScale"], "checked");
    five.print("The same with `--size 5`.");
    five.print_ratio(&["kClist"], "checked");
    Ok(())
}
