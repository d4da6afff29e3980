//! The suites on the conflict graphs that applications make.

use std::fs;

use crate::Result;
use crate::run::{Input, OURS, Run, Runner};
use crate::table::Table;

const ENDINGS: &[&str] = &[".clq", ".clq.zst"];
const TECHNIQUES: [&str; 3] = ["rounded-sums", "windows", "local-search"];

/// A solver that keeps to the limit itself is only ended after this many seconds more. The peers' modelling is slow.
const GRACE: f64 = 300.0;

/// The graph as DIMACS text, and the options that make it a problem of independent sets.
fn problem(runner: &Runner, input: &Input) -> Result<Vec<String>> {
    let text = fs::read_to_string(runner.as_text(input, &["--weighted"])?)?;
    let is_weighted = text.lines().any(|line| line.starts_with("n ") && !line.ends_with(" 1"));
    let graph = runner.as_text(input, is_weighted.then_some("--weighted").as_slice())?;
    let limit = format!("--time-limit={}", runner.arguments.limit);
    let command = [OURS, "solve", &graph, "--complement", "--check", "--threads=1", &limit];
    Ok(command.into_iter().chain(is_weighted.then_some("--weighted")).map(String::from).collect())
}

/// A run that ends with bounds counts as having reached the limit.
fn solve(runner: &Runner, command: &[String], options: &[&str]) -> Result<Run> {
    let command: Vec<&str> = command.iter().map(String::as_str).chain(options.iter().copied()).collect();
    let mut run = runner.time_within(&command, runner.arguments.limit + GRACE)?.expecting("s VERIFIED")?;
    run.timed_out = !run.output.contains("status: optimal");
    Ok(if run.seconds < 1.0 { run.better(runner.time(&command)?) } else { run })
}

/// The same graph in the format of METIS, with weights.
fn as_metis(runner: &Runner, graph: &str) -> Result<String> {
    let (mut lines, mut edges): (Vec<(String, String)>, _) = (Vec::new(), "0");
    let text = fs::read_to_string(graph)?;
    for fields in text.lines().map(|line| line.split(' ').collect::<Vec<_>>()) {
        match fields[..] {
            ["p", _, size, count] => {
                (lines, edges) = (vec![("1".into(), String::new()); size.parse()?], count)
            }
            ["n", v, weight] => lines[v.parse::<usize>()? - 1].0 = weight.into(),
            ["e", u, v] => {
                lines[u.parse::<usize>()? - 1].1 += &format!(" {v}");
                lines[v.parse::<usize>()? - 1].1 += &format!(" {u}");
            }
            _ => {}
        }
    }
    let body: String = lines.iter().map(|(weight, neighbours)| format!("{weight}{neighbours}\n")).collect();
    let path = runner.scratch("graph.metis");
    fs::write(&path, format!("{} {edges} 10\n{body}", lines.len()))?;
    Ok(path)
}

pub fn conflicts(runner: &Runner) -> Result {
    let [mut times, mut by_peer, mut stops] = <[Table; 3]>::default();
    let (peers, limit) = (&runner.arguments.peers, runner.arguments.limit);
    for input in runner.inputs("", ENDINGS)? {
        let (command, seconds) = (problem(runner, &input)?, limit.to_string());
        let (ours, graph) = (solve(runner, &command, &[])?, &command[2]);
        let weight = ours.number_after("\nweight: ").or(ours.number_after("\nsize: ")).ok_or("no result")?;
        times.start_row(&input.name);
        times.time("checked", &ours);
        let (mut bounds, mut best) = (Vec::new(), f64::INFINITY);
        for (program, (column, name)) in peers
            .mip_peer
            .iter()
            .flat_map(|it| [("CP-SAT", "cpsat"), ("HiGHS", "highs")].map(|peer| (it, peer)))
        {
            let run = runner.time_within(&[&peers.python, program, name, graph, &seconds], limit + GRACE)?;
            let fields: Vec<&str> = run.output.split_whitespace().collect();
            let [status, found, bound, seconds] = fields[..] else { return Err(run.output.into()) };
            let (is_solved, bound) = (status == "optimal", bound.parse::<f64>()?);
            if weight > bound || !ours.timed_out && found.parse::<f64>()? > weight {
                return Err(format!("{column} disagrees on {}", input.name).into());
            }
            let seconds = if is_solved { seconds.parse()? } else { limit };
            best = if is_solved { best.min(seconds) } else { best };
            bounds.push((column, bound));
            times.time(column, &Run { seconds, timed_out: !is_solved, ..run });
        }
        if best.is_finite() {
            by_peer.start_row(&input.name);
            by_peer.value("the better peer, where one solves it", best);
            by_peer.time("checked", &ours);
            continue;
        }
        stops.start_row(&input.name);
        stops.value("our set", weight);
        if let Some(chils) = &peers.chils {
            let command =
                [chils, "-g", &as_metis(runner, graph)?, "-c", "1", "-s", "0.1", "-r", "1", "-t", &seconds];
            let output = runner.time_within(&command, limit + GRACE)?.output;
            stops.value("CHILS", output.split(',').nth(3).ok_or("CHILS gave no result")?.parse()?);
        }
        stops.value("our bound", ours.number_after("upper bound: ").unwrap_or(weight));
        bounds.into_iter().for_each(|(column, bound)| stops.value(column, bound));
    }
    times.print("Seconds on one thread: our whole process with the check, and the peers' solvers alone.");
    by_peer.print_ratio(&["the better peer, where one solves it"], "checked");
    stops.print("The best set and the bound at the limit, where no peer solves the graph.");
    Ok(())
}

pub fn cuts(runner: &Runner) -> Result {
    let mut table = Table::default();
    for input in runner.inputs("", ENDINGS)? {
        table.start_row(&input.name);
        let command = problem(runner, &input)?;
        table.time("checked", &solve(runner, &command, &[])?);
        for technique in TECHNIQUES {
            table.time(technique, &solve(runner, &command, &["--without", technique])?);
        }
    }
    table.print("Seconds on one thread. A technique's column is without that technique.");
    for technique in TECHNIQUES {
        table.print_ratio(&[technique], "checked");
    }
    Ok(())
}
