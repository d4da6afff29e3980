//! The suite on listing maximal cliques.

use std::fmt::Write;
use std::fs;

use certiclique::{GraphFile, Vertex};

use crate::Result;
use crate::run::{OURS, Run, Runner};
use crate::table::Table;

pub const SET: &str = "musae_git musae_facebook musae_DE musae_FR email-Enron";
const RANDOM: [(&str, &str); 3] = [("200", "0.6"), ("1000", "0.2"), ("10000", "0.01")];
const MOON_MOSER_VERTICES: usize = 48;

/// Both peers read the number of vertices, the number of arcs, and each arc.
fn write_for_peers(graph: &str, path: &str) -> Result {
    let graph = GraphFile::read(graph, None)?.graph;
    let mut text = format!("{}\n{}\n", graph.vertex_count(), 2 * graph.edge_count());
    for u in graph.vertices() {
        for v in graph.neighbours(u).map(Vertex::index) {
            writeln!(text, "{},{v}", u.index())?;
        }
    }
    Ok(fs::write(path, text)?)
}

fn count(runner: &Runner, graph: &str, options: &[&str]) -> Result<Run> {
    runner.time(&[&[OURS, "enumerate", graph, "--count"], options].concat())?.expecting("status: complete")
}

pub fn enumeration(runner: &Runner) -> Result {
    let (peers, mut table) = (&runner.arguments.peers, Table::default());
    let mut inputs = runner.inputs(SET, &[".csv.zst", ".txt.zst", ".clq"])?;
    inputs.extend(runner.random_inputs(&RANDOM)?);
    for input in inputs {
        table.start_row(&input.name);
        let (graph, arcs) = (runner.as_text(&input, &[])?, runner.scratch("graph.arcs"));
        write_for_peers(&graph, &arcs)?;
        let ours = count(runner, &graph, &["--threads=1"])?;
        let cliques = ours.number_after("\ncount: ").ok_or("there is no count")?;
        table.value("cliques", cliques);
        table.time("count", &ours);
        table.value("checked", count(runner, &graph, &["--threads=1", "--check"])?.processor_seconds);
        if let Some(rmce) = &peers.rmce {
            table.time("RMCE", &runner.time(&[rmce, &arcs])?.expecting(&format!("cliques: {cliques}"))?);
        }
        if let Some(peer) = &peers.quick_cliques {
            let run = runner.time(&[peer, &format!("--input-file={arcs}"), "--algorithm=degeneracy"])?;
            table.time("quick-cliques", &run.expecting(&cliques.to_string())?);
        }
    }
    table.print("Seconds to count the maximal cliques on one thread, and processor seconds with the check.");
    table.print_ratio(&["RMCE"], "count");
    table.print_ratio(&["quick-cliques"], "checked");
    long_runs(runner)
}

fn long_runs(runner: &Runner) -> Result {
    let (mut table, graph) = (Table::default(), runner.scratch("long.clq"));
    let mut measure = |name: &str| -> Result {
        table.start_row(name);
        table.time("one thread", &count(runner, &graph, &["--threads=1"])?);
        table.time("two threads", &count(runner, &graph, &["--threads=2"])?);
        let checked = count(runner, &graph, &["--threads=2", "--check"])?;
        table.time("checked on two", &checked);
        table.value("MB, checked", checked.megabytes);
        Ok(())
    };
    let mut text = String::new();
    for u in 0..MOON_MOSER_VERTICES {
        for v in (0..u).filter(|v| v / 3 != u / 3) {
            writeln!(text, "e {} {}", v + 1, u + 1)?;
        }
    }
    fs::write(&graph, format!("p edge {MOON_MOSER_VERTICES} {}\n{text}", text.lines().count()))?;
    measure("Moon-Moser 48")?;
    runner.prepare(&[OURS, "generate", "random", "450", "0.5", "-o", &graph])?;
    measure("G(450, 0.5)")?;
    table.print("Seconds for long runs.");
    table.print_ratio(&["one thread"], "two threads");
    Ok(())
}
