//! The suite on vertex covers.

use std::collections::HashMap;
use std::fs;

use crate::Result;
use crate::run::{OURS, Runner};
use crate::table::Table;

const RULES: [&str; 9] =
    ["folding", "twins", "funnels", "unconfined", "crown", "elimination", "clusters", "branching", "probing"];

/// The cover sizes in the folder's `expected.tsv`, by graph.
fn published(runner: &Runner) -> HashMap<String, f64> {
    let text = fs::read_to_string(runner.arguments.folder.join("expected.tsv")).unwrap_or_default();
    let row = |line: &str| Some((line.split('.').next()?.into(), line.split('\t').nth(3)?.parse().ok()?));
    text.lines().filter_map(row).collect()
}

pub fn covers(runner: &Runner, without_each: bool) -> Result {
    let (mut table, mut reduced, sizes) = (Table::default(), Table::default(), published(runner));
    for input in runner.inputs("", &[".gr", ".gr.zst"])? {
        table.start_row(&input.name);
        let (graph, pace) = (runner.as_text(&input, &[])?, runner.scratch("graph.gr"));
        fs::write(&pace, fs::read_to_string(&graph)?.replace("p edge", "p td").replace("\ne ", "\n"))?;
        let solve = [OURS, "solve", &graph, "--complement", "--check", "--threads=1"];
        let ours = runner.time(&solve)?.expecting("status: optimal")?;
        if !ours.timed_out
            && sizes.get(&input.name).is_some_and(|&size| ours.number_after("cover size: ") != Some(size))
        {
            return Err(format!("the cover of {} is not of the published size", input.name).into());
        }
        table.time("checked", &ours);
        for rule in RULES.iter().filter(|_| without_each) {
            table.time(rule, &runner.time_once(&[&solve[..], &["--without", rule]].concat())?);
        }
        let Some(peer) = &runner.arguments.peers.we_got_you_covered else { continue };
        let theirs = runner.time(&["sh", "-c", "exec \"$0\" < \"$1\"", peer, &pace])?.expecting("s vc")?;
        table.time("WeGotYouCovered", &theirs);
        if ours.number_after("nodes: ") == Some(0.0) && theirs.seconds < 0.3 {
            reduced.start_row(&input.name);
            reduced.time("checked, where both need no search", &ours);
            reduced.time("WeGotYouCovered", &theirs);
        }
    }
    table.print("Seconds for a minimum vertex cover on one thread. A rule's column is without that rule.");
    for column in ["checked", "WeGotYouCovered"] {
        let solved = table.column(column).into_iter().flatten().filter(|cell| !cell.is_lower_bound).count();
        println!("- solved by {column}: {solved}");
    }
    for column in RULES.iter().chain(&["WeGotYouCovered"]) {
        table.print_ratio(&[column], "checked");
    }
    reduced.print_ratio(&["WeGotYouCovered"], "checked, where both need no search");
    Ok(())
}
