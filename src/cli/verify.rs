//! `verify`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use serde::Serialize;

use super::arguments::{GraphOptions, thread_count};
use super::{Exit, print, tell, to_json};
use crate::checking::verify_with;
use crate::error::{Error, Rejection, Result};
use crate::files;
use crate::graph::{Graph, GraphFile};
use crate::pb::{Formula, FormulaFormat};
use crate::verify::{CliqueBounds, Conclusion, Problem, Verdict, VerifyOptions};

/// Check a proof about a graph or a formula: VeriPB 3.0 or 2.0, or the compact form
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A graph, or a formula in OPB, DIMACS CNF or WCNF
    input: PathBuf,
    /// The proof, plain or compressed
    proof: PathBuf,
    /// The proof is about a clique of at least this size or weight
    #[arg(long, value_name = "K")]
    at_least: Option<u128>,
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

enum Input {
    Graph(Graph),
    Formula(Formula),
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
    weight: Option<u128>,
    #[serde(skip_serializing_if = "Option::is_none")]
    upper_bound: Option<u128>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    offset: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

fn read_input(arguments: &Arguments) -> Result<Input> {
    let (bytes, name) = (files::read_all(&arguments.input)?, files::input_name(&arguments.input));
    let Some(format) =
        FormulaFormat::detect(&bytes, &name).filter(|_| arguments.graph_options.format.is_none())
    else {
        let file = GraphFile::parse(&bytes, &name, arguments.graph_options.format)?;
        drop(bytes);
        return arguments.graph_options.apply(file, &arguments.input).map(Input::Graph);
    };
    if arguments.graph_options.is_given() || arguments.at_least.is_some() {
        return Err(Error::Usage(format!("{name} is a formula, so the options for graphs do not apply")));
    }
    let formula = Formula::parse(&bytes, &name, Some(format))?;
    formula.notes().iter().for_each(|note| tell("warning", format_args!("{name}: {note}")));
    Ok(Input::Formula(formula))
}

pub(super) fn run(arguments: Arguments) -> Result<Exit> {
    let mut inputs = vec![arguments.input.as_path(), &arguments.proof];
    inputs.extend(arguments.output_formula.as_deref());
    files::refuse_shared_input(&inputs)?;
    let input = read_input(&arguments)?;
    let output_formula =
        arguments.output_formula.as_ref().map(|path| Formula::read(path, None)).transpose()?;
    let problem = match (&input, arguments.at_least) {
        (Input::Formula(formula), _) => Problem::Formula(formula),
        (Input::Graph(graph), None) => Problem::MaximumClique(graph),
        (Input::Graph(graph), Some(weight)) => Problem::CliqueOfAtLeast(graph, weight),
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
    };
    let outcome = verify_with(problem, files::open(&arguments.proof)?, options);
    drop(trace);
    let (name, weighted) = (files::input_name(&arguments.proof), arguments.graph_options.weighted);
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
                to_json(&accepted(&verdict, weighted))
            } else {
                text(&verdict, problem, weighted)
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

fn accepted(verdict: &Verdict, weighted: bool) -> JsonVerdict {
    let at_least = verdict.clique.map(|bounds| bounds.at_least);
    JsonVerdict {
        verified: true,
        verdict: Some(verdict.to_string()),
        conclusion: Some(match verdict.conclusion {
            Conclusion::None => "none",
            Conclusion::Satisfiable => "satisfiable",
            Conclusion::Unsatisfiable => "unsatisfiable",
            Conclusion::Bounds { .. } => "bounds",
        }),
        output: verdict.output.map(|guarantee| guarantee.to_string()),
        size: at_least.filter(|_| !weighted),
        weight: at_least.filter(|_| weighted),
        upper_bound: verdict.clique.map(|bounds| bounds.at_most),
        ..JsonVerdict::default()
    }
}

fn text(verdict: &Verdict, problem: Problem, weighted: bool) -> String {
    let measure = if weighted { "weight" } else { "size" };
    let meaning = match (problem, verdict.clique, &verdict.conclusion) {
        (Problem::Formula(_), _, Conclusion::None) if verdict.output.is_none() => {
            "\nc every step holds, but the proof has no conclusion: it proves nothing about the formula"
                .into()
        }
        (Problem::Formula(_), ..) => String::new(),
        (_, None, _) => {
            "\nc every step holds, but the proof has no conclusion: it proves nothing about the graph".into()
        }
        (Problem::CliqueOfAtLeast(_, wanted), _, Conclusion::Satisfiable) => {
            format!("\nc there is a clique of {measure} {wanted} or more")
        }
        (Problem::CliqueOfAtLeast(_, wanted), ..) => {
            format!("\nc there is no clique of {measure} {wanted} or more")
        }
        (_, Some(CliqueBounds { at_least, at_most }), _) if at_least == at_most => {
            format!("\nc the maximum clique {measure} is {at_least}")
        }
        (_, Some(CliqueBounds { at_least, at_most }), _) => {
            format!("\nc the maximum clique {measure} is between {at_least} and {at_most}")
        }
    };
    let output =
        verdict.output.map(|guarantee| format!("s VERIFIED OUTPUT {guarantee}\n")).unwrap_or_default();
    format!("{output}{verdict}{meaning}")
}
