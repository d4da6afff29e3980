//! Writing a split folder.

use std::ffi::OsString;
use std::io::Write;
use std::path::Path;

use serde::Serialize;

use super::draft::Draft;
use super::folder::{GRAPH, MANIFEST, REDUCTIONS, SCRIPT, hash_of, premises_name};
use super::manifest::{Manifest, Options, Reduced};
use super::script;
use crate::decompose;
use crate::error::{Error, Result};
use crate::files::{Output, PROOF_STREAM};
use crate::graph::Graph;
use crate::proof::{Form, Stream};
use crate::search::{self, Monitor};

/// Each case of branch and cut finds its own cuts, so there are fewer than the bitset search has tasks.
const CASES_PER_PART: usize = 4;

#[derive(Serialize)]
pub(crate) struct Split {
    pub(crate) parts: usize,
    pub(crate) subproblems: usize,
    #[serde(skip)]
    pub(crate) incumbent: u128,
}

/// Writes a folder at `path`, which must be absent or empty. `input` is the graph before any power
/// or complement. The folder appears whole or not at all.
pub(crate) fn split(
    input: Graph,
    options: Options,
    parts: usize,
    path: &Path,
    program: &[OsString],
) -> Result<Split> {
    let draft = Draft::new(path)?;
    let inside = |name: &str| draft.file(name);
    let names = input.names().clone();
    Output::write_with(&inside(GRAPH), |out| input.write_dimacs(out))?;
    let (graph, settings) = (options.apply(input)?, options.settings(1, Form::Compact));
    let plan = decompose::choose(&graph, &settings, &Monitor::default(), None)?.into_plan();
    let (graph, options, reduced, cases) = match plan {
        Some(mut plan) => {
            let (cases, mut out) = (plan.cases(CASES_PER_PART * parts), Output::create(&inside(REDUCTIONS))?);
            let (rest, part) = plan
                .all_but_largest(&graph, &settings, &mut out)
                .map_err(|error| error.naming(PROOF_STREAM, out.name()))?;
            out.commit()?;
            (part, options.for_part(), Some(Reduced { sha256: hash_of(&inside(REDUCTIONS))?, rest }), cases)
        }
        None => (graph.into_explicit()?, options, None, None),
    };

    let premises_name = premises_name(Form::Compact);
    let mut premises = Output::create(&inside(&premises_name))?;
    let (layout, cases, costs) = if let Some((cases, costs)) = cases {
        (None, Some(cases), costs)
    } else {
        search::require_memory(&graph)?;
        let stream = Stream::new(&graph, Form::Compact, &mut premises).without_solutions();
        let (layout, costs) = search::split(&graph, options.settings(1, Form::Compact), &stream, parts);
        stream.finish().map_err(Error::io(inside(&premises_name).display()))?;
        (Some(layout), None, costs)
    };
    premises.commit()?;

    let (graph_sha256, premises_sha256) = (hash_of(&inside(GRAPH))?, hash_of(&inside(&premises_name))?);
    let assignment = balance(&costs, parts);
    let manifest =
        Manifest { graph_sha256, premises_sha256, options, parts, assignment, names, layout, cases, reduced };
    let rest = manifest.reduced.as_ref().map_or(0, |it| it.rest.bound);
    let incumbent = rest + graph.weight_of(manifest.incumbent().iter().copied());
    Output::write_with(&inside(MANIFEST), |out| out.write_all(&manifest.to_json()?))?;
    let script = script::slurm(parts, draft.destination(), program)?;
    Output::write_with(&inside(SCRIPT), |out| out.write_all(&script))?;
    draft.commit()?;
    Ok(Split { parts, subproblems: costs.len(), incumbent })
}

/// Gives each subproblem, the longest first, to the part that has the least so far.
fn balance(costs: &[f64], parts: usize) -> Vec<usize> {
    let mut by_cost: Vec<usize> = (0..costs.len()).collect();
    by_cost.sort_by(|&a, &b| costs[b].total_cmp(&costs[a]));
    // Non-negative floats are ordered as their bits are.
    let mut loads: std::collections::BTreeSet<(u64, usize)> = (1..=parts).map(|part| (0, part)).collect();
    let mut assignment = vec![0; costs.len()];
    for subproblem in by_cost {
        let (load, part) = loads.pop_first().expect("there is a part");
        assignment[subproblem] = part;
        loads.insert(((f64::from_bits(load) + costs[subproblem] + 1.0).to_bits(), part));
    }
    assignment
}
