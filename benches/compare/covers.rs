//! The suites on vertex covers.

use std::collections::HashMap;
use std::fs;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Result;
use crate::run::{Input, OURS, Run, Runner};
use crate::table::Table;

const RULES: [&str; 9] =
    ["folding", "twins", "funnels", "unconfined", "crown", "elimination", "clusters", "branching", "probing"];

/// The cover sizes in the folder's `expected.tsv`, by graph.
fn published(runner: &Runner) -> HashMap<String, f64> {
    let text = fs::read_to_string(runner.arguments.folder.join("expected.tsv")).unwrap_or_default();
    let row = |line: &str| Some((line.split('.').next()?.into(), line.split('\t').nth(3)?.parse().ok()?));
    text.lines().filter_map(row).collect()
}

/// The run of WeGotYouCovered, if that is given.
fn time_peer(runner: &Runner, graph: &str) -> Result<Option<Run>> {
    let Some(peer) = &runner.arguments.peers.we_got_you_covered else { return Ok(None) };
    let pace = runner.scratch("graph.gr");
    fs::write(&pace, fs::read_to_string(graph)?.replace("p edge", "p td").replace("\ne ", "\n"))?;
    runner.time(&["sh", "-c", "exec \"$0\" < \"$1\"", peer, &pace])?.expecting("s vc").map(Some)
}

pub fn covers(runner: &Runner, without_each: bool) -> Result {
    let (mut table, mut reduced, sizes) = (Table::default(), Table::default(), published(runner));
    for input in runner.inputs("", &[".gr", ".gr.zst"])? {
        table.start_row(&input.name);
        let graph = runner.as_text(&input, &[])?;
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
        let Some(theirs) = time_peer(runner, &graph)? else { continue };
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

/// DIMACS text of a cycle with so many random perfect matchings.
fn nearly_regular(size: usize, matchings: usize) -> String {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut order: Vec<usize> = (1..=size).collect();
    let mut edges: Vec<String> = order.iter().map(|v| format!("e {v} {}\n", v % size + 1)).collect();
    for _ in 0..matchings {
        order.shuffle(&mut rng);
        edges.extend(order.chunks(2).map(|pair| format!("e {} {}\n", pair[0], pair[1])));
    }
    format!("p edge {size} {}\n{}", edges.len(), edges.concat())
}

/// Sparse graphs that the reductions leave large, and that have no small separators.
pub fn branching(runner: &Runner) -> Result {
    let (path, mut table) = (runner.scratch("generated.clq"), Table::default());
    let mut measure = |name: String| -> Result {
        table.start_row(&name);
        let graph = runner.as_text(&Input { name, path: path.clone(), power: "1".into() }, &[])?;
        let solve = [OURS, "solve", &graph, "--complement", "--check", "--threads=1"];
        let ours = runner.time(&solve)?.expecting("status: optimal")?;
        table.time("checked", &ours);
        for technique in ["branching", "probing"] {
            table.time(
                &format!("without {technique}"),
                &runner.time(&[&solve[..], &["--without", technique]].concat())?,
            );
        }
        if let Some(theirs) = time_peer(runner, &graph)? {
            table.time("WeGotYouCovered", &theirs);
        }
        Ok(())
    };
    for (size, degree) in [(200, 3), (250, 3), (300, 3), (160, 4), (200, 4)] {
        fs::write(&path, nearly_regular(size, degree - 2))?;
        measure(format!("{size} vertices of degree {degree}"))?;
    }
    for (size, density) in [("250", "0.024"), ("300", "0.02"), ("400", "0.0125"), ("1000", "0.004")] {
        runner.prepare(&[OURS, "generate", "random", size, density, "-o", &path])?;
        measure(format!("G({size}, {density})"))?;
    }
    table.print("Seconds for a minimum vertex cover on one thread.");
    for column in ["without branching", "without probing", "WeGotYouCovered"] {
        table.print_ratio(&[column], "checked");
    }
    Ok(())
}
