//! `verify`.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use serde::Serialize;

use super::arguments::thread_count;
use super::clique_list::{Containing, JsonCount, Printer, clique_size, count_by_size, json_count};
use super::graph_options::{GraphOptions, Reading};
use super::report::print_to;
use super::{Exit, tell, to_json};
use crate::error::{Error, Rejection, Result};
use crate::files;
use crate::graph::{Amount, Cliques, Counts, Decimal, Graph};
use crate::pb::{Formula, FormulaFormat};
use crate::verification::verify_with;
use crate::verify::{CliqueBounds, CliqueSink, Conclusion, Problem, Verdict, VerifyOptions};

/// Check a proof about a graph or a formula: VeriPB 3.0 or 2.0, or the compact form
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("listed").args(["enumerate", "size"]).multiple(true))]
pub(super) struct Arguments {
    /// A graph, or a formula in OPB, DIMACS CNF or WCNF
    input: PathBuf,
    /// The proof, plain or compressed
    proof: PathBuf,
    /// The proof is about a clique of at least this size or weight
    #[arg(long, value_name = "K")]
    at_least: Option<Decimal>,
    /// The proof is about the list of the graph's maximal cliques
    #[arg(long)]
    enumerate: bool,
    /// The proof is about the count of its cliques of every size
    #[arg(long, conflicts_with_all = ["enumerate", "at_least", "size"])]
    count: bool,
    /// The proof is about its cliques of exactly this many vertices
    #[arg(long, value_name = "K", value_parser = clique_size(), conflicts_with = "at_least")]
    size: Option<usize>,
    #[command(flatten)]
    containing: Containing,
    /// Print the proof's cliques as they are checked, and the verdict on standard error
    #[arg(long, requires = "listed", conflicts_with = "trace")]
    list: bool,
    /// The formula that the proof's output section speaks of, such as the one that `break` wrote
    #[arg(long, value_name = "FILE")]
    output_formula: Option<PathBuf>,
    /// Threads that check a compact proof; the verdict does not depend on them [default: all cores]
    #[arg(long, value_name = "N", value_parser = thread_count())]
    threads: Option<usize>,
    /// Use the general rules alone: no fast paths, and a compact proof is expanded to text first
    #[arg(long)]
    no_shortcuts: bool,
    /// Show what each step derives (on standard error under --json)
    #[arg(long)]
    trace: bool,
    /// Print the verdict as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    graph_options: GraphOptions,
}

impl Arguments {
    fn is_count(&self) -> bool {
        self.count || self.size.is_some()
    }

    fn has_filter(&self) -> bool {
        self.enumerate || self.is_count()
    }
}

enum Input {
    Graph(Box<Graph>, Box<Reading>),
    Formula(Box<Formula>),
}

#[derive(Default, Serialize)]
struct JsonVerdict {
    verified: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    verdict: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conclusion: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    size: Option<u128>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<Amount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    upper_bound: Option<Amount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<JsonCount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    count_by_size: Option<BTreeMap<usize, JsonCount>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    offset: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    input: Option<Reading>,
}

fn read_input(arguments: &Arguments) -> Result<Input> {
    let input = arguments.graph_options.open(&arguments.input)?;
    let format = FormulaFormat::detect(&input.bytes, &format!("input.{}", input.extension));
    let Some(format) = format.filter(|_| arguments.graph_options.format.is_none()) else {
        let (graph, reading) = arguments.graph_options.parse(input)?;
        return Ok(Input::Graph(Box::new(graph), Box::new(reading)));
    };
    let files::Input { bytes, name, .. } = input;
    if arguments.graph_options.is_given() || arguments.at_least.is_some() || arguments.has_filter() {
        return Err(Error::Usage(format!("{name} is a formula, so the options for graphs do not apply")));
    }
    let formula = Formula::parse(&bytes, &name, Some(format))?;
    formula.notes().iter().for_each(|note| tell("warning", format_args!("{name}: {note}")));
    Ok(Input::Formula(Box::new(formula)))
}

pub(super) fn run(arguments: Arguments) -> Result<Exit> {
    let mut inputs = arguments.graph_options.inputs(&arguments.input);
    inputs.push(&arguments.proof);
    inputs.extend(arguments.output_formula.as_deref());
    files::refuse_shared_input(&inputs)?;
    arguments.containing.needs(arguments.has_filter(), "--enumerate, --count or --size")?;
    let input = read_input(&arguments)?;
    let output_formula =
        arguments.output_formula.as_ref().map(|path| Formula::read(path, None)).transpose()?;
    let (filter, mut printer) = match &input {
        Input::Graph(graph, _) if arguments.has_filter() => (
            arguments.containing.filter(graph, arguments.at_least, arguments.size)?,
            arguments.list.then(|| Printer::new(graph, arguments.json)),
        ),
        _ => Default::default(),
    };
    let mut list = printer.as_mut().map(|printer| |cliques: &Cliques| printer.print(cliques));
    let print = |text: String| print_to(&text, arguments.list);
    let problem = match (&input, arguments.at_least) {
        (Input::Graph(graph, _), _) if arguments.is_count() => Problem::AllCliques(graph, &filter),
        (Input::Graph(graph, _), _) if arguments.enumerate => Problem::MaximalCliques(graph, &filter),
        (Input::Formula(formula), _) => Problem::Formula(formula),
        (Input::Graph(graph, _), None) => Problem::MaximumClique(graph),
        (Input::Graph(graph, _), Some(amount)) => {
            Problem::CliqueOfAtLeast(graph, graph.scaled_at_least(amount))
        }
    };
    let mut trace = BufWriter::new(if arguments.json {
        Box::new(io::stderr()) as Box<dyn Write>
    } else {
        Box::new(io::stdout())
    });
    let options = VerifyOptions {
        trace: arguments.trace.then_some(&mut trace),
        output_formula: output_formula.as_ref(),
        threads: arguments.threads,
        no_shortcuts: arguments.no_shortcuts,
        cliques: list.as_mut().map(|list| list as CliqueSink),
        accepts_count: true,
        ..VerifyOptions::default()
    };
    let outcome = verify_with(problem, files::open(&arguments.proof)?, options);
    drop(trace);
    let name = files::input_name(&arguments.proof);
    match outcome {
        Ok(verdict) => {
            if let Some(line) = verdict.unchecked_deletion {
                tell(
                    "warning",
                    format_args!(
                        "{name}:{line}: deletion is unchecked from here on; the conclusion holds all the same"
                    ),
                );
            }
            print(if arguments.json {
                to_json(&accepted(&verdict, &input))
            } else {
                text(&verdict, problem, &input)
            })?;
            Ok(Exit::Success)
        }
        Err(Error::Rejected(rejection)) => {
            let Rejection { line, offset, rule, reason } = rejection.clone();
            match offset {
                Some(_) => tell("error", format_args!("{name}: {rejection}")),
                None => tell("error", format_args!("{name}:{line}: rule `{rule}`: {reason}")),
            }
            let rejected = JsonVerdict {
                line: Some(line),
                offset,
                rule: Some(rule),
                reason: Some(reason),
                ..JsonVerdict::default()
            };
            print(if arguments.json { to_json(&rejected) } else { "s NOT VERIFIED".into() })?;
            Ok(Exit::Rejected)
        }
        Err(other) => Err(other.naming(files::PROOF_STREAM, &name)),
    }
}

fn accepted(verdict: &Verdict, input: &Input) -> JsonVerdict {
    let counts = match &verdict.conclusion {
        Conclusion::Count { counts, .. } => Some(counts.clone()),
        _ => verdict.tally.as_ref().map(Counts::from),
    };
    let mut json = JsonVerdict {
        verified: true,
        verdict: Some(verdict.to_string()),
        conclusion: Some(match verdict.conclusion {
            Conclusion::None => "none",
            Conclusion::Satisfiable => "satisfiable",
            Conclusion::Unsatisfiable => "unsatisfiable",
            Conclusion::Bounds { .. } => "bounds",
            Conclusion::Enumeration { is_complete: true, .. } => "complete enumeration",
            Conclusion::Enumeration { .. } => "partial enumeration",
            Conclusion::Count { is_complete: true, .. } => "complete count",
            Conclusion::Count { .. } => "partial count",
        }),
        count: match &verdict.conclusion {
            Conclusion::Enumeration { count, .. } => Some(json_count(count)),
            Conclusion::Count { counts, .. } => Some(json_count(&counts.total())),
            _ => None,
        },
        count_by_size: counts.as_ref().map(count_by_size),
        output: verdict.output_claim(),
        ..JsonVerdict::default()
    };
    if let Input::Graph(graph, reading) = input {
        json.input = Some(Reading::clone(reading));
        if let Some(CliqueBounds { at_least, at_most }) = verdict.clique {
            json.size = (!graph.is_weighted()).then_some(at_least);
            json.weight = graph.is_weighted().then(|| graph.amount(at_least));
            json.upper_bound = Some(graph.amount(at_most));
        }
    }
    json
}

fn text(verdict: &Verdict, problem: Problem, input: &Input) -> String {
    const NOTHING: &str = "c every step holds, but the proof has no conclusion: it proves nothing about the";
    let mut lines = Vec::new();
    lines.extend(verdict.output_claim().map(|claim| format!("s VERIFIED OUTPUT {claim}")));
    lines.push(verdict.to_string());
    match input {
        Input::Formula(_) if verdict.conclusion == Conclusion::None && verdict.output.is_none() => {
            lines.push(format!("{NOTHING} formula"));
        }
        Input::Formula(_) => {}
        Input::Graph(graph, reading) => {
            lines.push(match (verdict.clique, &verdict.conclusion) {
                (Some(bounds), _) => meaning(graph, problem, bounds),
                (_, Conclusion::Enumeration { count, is_complete }) => {
                    format!(
                        "c there are {} {count} such maximal cliques",
                        if *is_complete { "exactly" } else { "at least" }
                    )
                }
                (_, Conclusion::Count { counts, is_complete, .. }) => {
                    format!(
                        "c by size, there are {}: {counts}",
                        if *is_complete { "exactly" } else { "at least" }
                    )
                }
                _ if matches!(problem, Problem::MaximalCliques(..)) => {
                    "c the proof concludes nothing about the list of cliques".into()
                }
                _ => format!("{NOTHING} graph"),
            });
            lines.push(format!("c read: {}", reading.summary));
        }
    }
    lines.join("\n")
}

fn meaning(graph: &Graph, problem: Problem, bounds: CliqueBounds) -> String {
    let measure = if graph.is_weighted() { "weight" } else { "size" };
    let (at_least, at_most) = (graph.amount(bounds.at_least), graph.amount(bounds.at_most));
    match problem {
        Problem::CliqueOfAtLeast(_, wanted) => {
            let how_many = if bounds.at_most < wanted { "no" } else { "a" };
            format!("c there is {how_many} clique of {measure} {} or more", graph.amount(wanted))
        }
        _ if at_least == at_most => format!("c the maximum clique {measure} is {at_least}"),
        _ => format!("c the maximum clique {measure} is between {at_least} and {at_most}"),
    }
}
