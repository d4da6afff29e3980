//! `solve`.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::arguments::{CliqueProofOptions, SearchOptions, seconds, thread_count};
use super::graph_options::GraphOptions;
use super::report::{self, Report};
use super::vertex_cover::CoverFile;
use super::{Exit, each, progress, supervisor};
use crate::error::{Error, Result};
use crate::files;
use crate::graph::{Decimal, Graph};
use crate::search::Monitor;
use crate::solver::{Solution, Solver, Status};
use crate::threads;

/// Find a maximum clique, with a proof and a check if wanted
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The graph file
    graph: PathBuf,
    /// Only find a clique of at least this size or weight, or prove that there is none
    #[arg(long, value_name = "K")]
    at_least: Option<Decimal>,
    /// Stop after this long with the best clique, a true upper bound and a proof of both
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Search threads; with 1 every run is the same [default: all cores]
    #[arg(long, value_name = "N", value_parser = thread_count())]
    threads: Option<usize>,
    /// With --complement, write the vertex cover to FILE, in PACE's solution format
    #[arg(long, value_name = "FILE", requires = "complement")]
    cover: Option<PathBuf>,
    /// Solve every graph of a graph6 or sparse6 stream, and print a line for each; a time limit is for each graph
    #[arg(long, conflicts_with_all = ["cover", "proof"])]
    each: bool,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    proof: CliqueProofOptions,
    #[command(flatten)]
    graph_options: GraphOptions,
    #[command(flatten)]
    search: SearchOptions,
}

impl Arguments {
    /// A solver with all that the arguments say but threads, limit and proof.
    fn solver<'a>(&self, graph: &'a Graph) -> Solver<'a> {
        let mut solver = Solver::new(graph).check(self.proof.common.check);
        solver = solver.domination(self.search.domination).seed(self.search.seed);
        for technique in self.search.without() {
            solver = solver.without(technique);
        }
        match self.at_least {
            Some(amount) => solver.at_least(graph.scaled_at_least(amount)),
            None => solver,
        }
    }
}

fn run_each(arguments: &Arguments) -> Result<Exit> {
    let options = &arguments.graph_options;
    if !options.fits_graph6() {
        return Err(Error::Usage(
            "`--each` reads graph6 and sparse6, to which only `--complement` and `--power` apply".into(),
        ));
    }
    let solve = |graph: Graph, line: u64, text: &mut String| {
        let (began, graph) = (Instant::now(), graph.transformed(options.power, options.complement)?);
        let mut solver = arguments.solver(&graph).threads(1);
        if let Some(limit) = arguments.time_limit {
            solver = solver.time_limit(limit);
        }
        let (solution, at_least) =
            (solver.solve_one_of_many()?, arguments.at_least.map(|amount| graph.scaled_at_least(amount)));
        let report = Report::new(&graph, &solution, options.complement, at_least, began, Duration::ZERO);
        report.add_line(line, arguments.json, text);
        Ok(solution.status == Status::Bounded)
    };
    each::run(&arguments.graph, threads::affordable(arguments.threads.unwrap_or_else(threads::cores)), &solve)
}

pub(super) fn run(arguments: Arguments) -> Result<Exit> {
    if arguments.each {
        return run_each(&arguments);
    }
    let began = Instant::now();
    let proof_path = arguments.proof.common.proof.as_deref();
    let outputs: Vec<_> = proof_path.into_iter().chain(arguments.cover.as_deref()).collect();
    files::refuse_overlap(&arguments.graph_options.inputs(&arguments.graph), &outputs)?;
    let (json, to_standard_error) =
        (arguments.json, outputs.iter().any(|path| files::is_standard_stream(path)));
    supervisor::set_last_words(move || _ = report::print_unknown(json, to_standard_error));
    if let Some(limit) = arguments.time_limit {
        supervisor::limit(began, limit)?;
    }
    let (graph, input) = arguments.graph_options.read(&arguments.graph)?;
    let at_least = arguments.at_least.map(|amount| graph.scaled_at_least(amount));
    let (graph, reading, monitor) = (Arc::new(graph), began.elapsed(), Monitor::default());
    let print_report = {
        let (graph, is_complement) = (graph.clone(), arguments.graph_options.complement);
        move |solution: &Solution| {
            let mut report = Report::new(&graph, solution, is_complement, at_least, began, reading);
            report.input = Some(input);
            report.print(json, to_standard_error)
        }
    };
    supervisor::set_last_words({
        let (print_report, graph, monitor) = (print_report.clone(), graph.clone(), monitor.clone());
        move || _ = print_report(&Solution::so_far(&graph, &monitor))
    });
    supervisor::watch(&monitor);
    let cover = arguments.cover.as_deref().map(CoverFile::create).transpose()?;
    let solution = files::with_proof_file(proof_path, |proof| {
        let mut solver = arguments.solver(&graph).monitor(&monitor);
        if let Some(threads) = arguments.threads {
            solver = solver.threads(threads);
        }
        if let Some(limit) = arguments.time_limit {
            solver = solver.time_limit(limit.saturating_sub(began.elapsed()));
        }
        if let Some(proof) = proof {
            solver = solver.proof(proof).compact(arguments.proof.compact);
        }
        let solution = progress::show_during(&monitor, &graph, || solver.solve());
        supervisor::finish();
        solution
    })?;
    if let Some(cover) = cover {
        cover.write(&graph, &solution.clique)?;
    }
    print_report(&solution)
}
