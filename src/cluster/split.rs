//! Writing a split folder.

use std::io::Write;
use std::path::Path;

use serde::Serialize;

use super::draft::Draft;
use super::folder::{GRAPH, MANIFEST, REDUCTIONS, SCRIPT, hash_of, premises_name};
use super::manifest::{Manifest, Options, Reduced};
use super::script;
use crate::decompose::Plan;
use crate::error::{Error, Result};
use crate::files::{Output, PROOF_STREAM};
use crate::graph::Graph;
use crate::proof::{Form, Stream};
use crate::search;

#[derive(Serialize)]
pub(crate) struct Split {
    pub(crate) parts: usize,
    pub(crate) subproblems: usize,
    #[serde(skip)]
    pub(crate) incumbent: u128,
}

/// Writes a folder at `path`, which must be absent or empty. `input` is the graph before any power
/// or complement. The folder appears whole or not at all.
pub(crate) fn split(input: Graph, options: Options, parts: usize, path: &Path) -> Result<Split> {
    let draft = Draft::new(path)?;
    let inside = |name: &str| draft.file(name);
    let names = input.names().clone();
    Output::write_with(&inside(GRAPH), |out| input.write_dimacs(out))?;
    let (graph, settings) = (options.apply(input)?, options.settings(1, Form::Compact));
    let (graph, options, reduced) = match Plan::new(&graph, &settings, &|| false)? {
        Some(plan) => {
            let mut out = Output::create(&inside(REDUCTIONS))?;
            let (rest, part) = plan
                .all_but_largest(&graph, &settings, &mut out)
                .map_err(|error| error.naming(PROOF_STREAM, out.name()))?;
            out.commit()?;
            (part, options.for_part(), Some(Reduced { sha256: hash_of(&inside(REDUCTIONS))?, rest }))
        }
        None => (graph.into_explicit()?, options, None),
    };
    search::require_memory(&graph)?;

    let premises_name = premises_name(Form::Compact);
    let mut premises = Output::create(&inside(&premises_name))?;
    let stream = Stream::new(&graph, Form::Compact, &mut premises).without_solutions();
    let (layout, costs) = search::split(&graph, options.settings(1, Form::Compact), &stream, parts);
    stream.finish().map_err(Error::io(inside(&premises_name).display()))?;
    premises.commit()?;

    let split = Split {
        parts,
        subproblems: costs.len(),
        incumbent: graph.weight_of(layout.incumbent.iter().copied())
            + reduced.as_ref().map_or(0, |it| it.rest.bound),
    };
    let (graph_sha256, premises_sha256) = (hash_of(&inside(GRAPH))?, hash_of(&inside(&premises_name))?);
    let manifest = Manifest {
        graph_sha256,
        premises_sha256,
        options,
        parts,
        assignment: balance(&costs, parts),
        names,
        layout,
        reduced,
    };
    Output::write_with(&inside(MANIFEST), |out| out.write_all(&manifest.to_json()?))?;
    let script =
        script::slurm(parts, draft.destination(), &std::env::current_exe().unwrap_or("certiclique".into()))?;
    Output::write_with(&inside(SCRIPT), |out| out.write_all(&script))?;
    draft.commit()?;
    Ok(split)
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
