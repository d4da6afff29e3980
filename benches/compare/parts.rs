//! The suite on splitting.

use std::fs;

use crate::Result;
use crate::cliques::{DIMACS, SEARCH_SET};
use crate::run::{OURS, Runner};
use crate::table::Table;

const PARTS: usize = 64;

/// A graph that takes less than this is not worth splitting: starting the parts would outweigh it.
const LEAST_SECONDS: f64 = 5.0;

pub fn parts(runner: &Runner) -> Result {
    let (mut estimates, mut splits) = (Table::default(), Table::default());
    let (folder, proof) = (runner.scratch("split"), runner.scratch("proof.cqp"));
    for input in runner.inputs(SEARCH_SET, DIMACS)? {
        estimates.start_row(&input.name);
        let graph = runner.as_text(&input, &[])?;
        let estimate = runner.time_once(&[OURS, "split", &graph, "--estimate", "--json"])?;
        let whole = runner.solve(&graph, &["--proof", &proof, "--compact"])?;
        estimates.value("estimated", estimate.number_after("\"seconds\":").ok_or("there is no estimate")?);
        estimates.time("one run", &whole);
        if whole.seconds < LEAST_SECONDS {
            continue;
        }
        splits.start_row(&input.name);
        let split = runner
            .time_once(&[OURS, "split", &graph, "--parts", &PARTS.to_string(), "-o", &folder])?
            .expecting("subproblems")?;
        let work = |part: usize| {
            Ok(runner
                .time_once(&[OURS, "work", &folder, "--part", &part.to_string()])?
                .expecting("done")?
                .seconds)
        };
        let times = (1..=PARTS).map(work).collect::<Result<Vec<f64>>>()?;
        splits.time("one run", &whole);
        splits.time("split", &split);
        splits.value("split and parts", split.seconds + times.iter().sum::<f64>());
        splits.value("mean part", times.iter().sum::<f64>() / PARTS as f64);
        splits.value("longest part", times.iter().copied().fold(0.0, f64::max));
        for (column, option) in
            [("join, unchecked", &["--proof=/dev/null", "--compact"][..]), ("join --check", &["--check"])]
        {
            let join = runner.time_once(&[&[OURS, "join", &folder], option].concat())?;
            splits.time(column, &join.expecting("optimal")?);
        }
        fs::remove_dir_all(&folder)?;
    }
    estimates.print("Seconds on one thread, writing a compact proof.");
    estimates.print_ratio(&["estimated"], "one run");
    splits.print(&format!("Seconds in {PARTS} parts, run one after another."));
    splits.print_ratio(&["split and parts"], "one run");
    splits.print_ratio(&["longest part"], "mean part");
    Ok(())
}
