//! Checking a reduced proof, which `docs/reductions.md` specifies.
//!
//! It speaks of the conflict graph, whose independent sets are the cliques. **The invariant:** no clique of the
//! input weighs more than `gained` plus the heaviest independent set of the `remainder`.
//!
//! - One of the `steps` changes the remainder so that this stays true.
//! - A *part* is any set of its vertices. They are removed, and a bound on their independent sets is gained. The
//!   bound comes from `set_bounds`, from a `branching` whose nodes each end in a `cover`, or from a compact proof
//!   about the part alone. On the way, a node can lose the vertices that a `relaxation` rules out by its `rows`.
//!
//! At the end every vertex that is left counts in full. The solution is checked against the input itself, so
//! nothing here has to be undone.

mod branching;
mod cover;
mod relaxation;
mod remainder;
mod rows;
mod set_bounds;
mod steps;

pub(crate) use branching::Branching;
pub(crate) use relaxation::Relaxation;
pub(crate) use remainder::{Fate, Part, Remainder};
pub(crate) use rows::Window;
pub(crate) use set_bounds::{SetBound, SetBounds};

use std::io::{Read, Write};

use super::compact_proof;
use super::options::VerifyOptions;
use super::problem::Problem;
use super::verdict::{Bound, Conclusion, Verdict, clique_bounds};
use crate::compact::record::Reader;
use crate::compact::reduction::Step;
use crate::compact::{Frame, Frames, Kind};
use crate::encoding;
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::pb::{Checked, Int, refuse};

/// Reads the first frame, and gives the weight that it asks for, if it is about a decision.
pub(crate) fn read_header(reader: &mut Reader, graph: &Graph) -> Checked<Option<u128>> {
    let (claimed, actual) = (reader.number()?, encoding::non_edge_count(graph));
    if claimed != actual {
        refuse!(
            "the proof is for a graph of {claimed} non-edges, but this one has {actual}: is it the same input, with the same options?"
        );
    }
    reader.question()
}

pub(super) fn verify(
    problem: Problem,
    header: &Frame,
    frames: &mut Frames<impl Read>,
    mut options: VerifyOptions,
) -> Result<Verdict> {
    let graph = problem.graph_of_compact_proof()?;
    if header.read(|reader| read_header(reader, graph))? != problem.at_least() {
        return Err(header
            .rejection(0, "the proof is about another question: is `--at-least` the same?")
            .into());
    }
    if options.output_formula.is_some() {
        return Err(header.rejection(0, "the proof has no output section to hold the formula to").into());
    }
    let mut remainder = Remainder::of(graph)?;
    while let Some(frame) = frames.next_if(|kind| kind == Kind::Steps)? {
        frame.read(|reader| {
            while !reader.is_done() {
                let step = Step::read(reader, graph.vertex_count())?;
                remainder.check(&step)?;
                remainder.apply(&step)?;
            }
            Ok(())
        })?;
        trace(&mut options, &frame, &remainder)?;
    }
    while let Some(frame) = frames.next_if(|kind| kind == Kind::Part)? {
        remainder.gained += check_part(&frame, &mut remainder, frames, &mut options)?;
        trace(&mut options, &frame, &remainder)?;
    }
    let frame = frames.expect(Kind::Solution)?;
    let clique = frame.read(|reader| reader.vertices(graph.vertex_count()))?;
    if !graph.is_clique(&clique) {
        return Err(frame.rejection(0, "the solution is no clique").into());
    }
    let (best, most, total) = (graph.weight_of(clique), remainder.bound(), graph.weight_of(graph.vertices()));
    let left_out = |weight: u128| Bound(Some(Int::from(total.saturating_sub(weight))));
    let conclusion = match problem.at_least() {
        None => Conclusion::Bounds { lower: left_out(most), upper: left_out(best) },
        Some(wanted) if best >= wanted => Conclusion::Satisfiable,
        Some(wanted) if most < wanted => Conclusion::Unsatisfiable,
        Some(_) => Conclusion::None,
    };
    let clique = clique_bounds(problem, &conclusion);
    Ok(Verdict { clique, ..Verdict::of(conclusion) })
}

/// Removes a part from the remainder, and gives its bound.
fn check_part(
    frame: &Frame,
    remainder: &mut Remainder,
    frames: &mut Frames<impl Read>,
    options: &mut VerifyOptions,
) -> Result<u128> {
    let (part, at_least) = frame.read(|reader| remainder.read_part(reader))?;
    if let Some(first) = frames.next_if(|kind| kind == Kind::Branching)? {
        let mut branching = Branching::new(part.conflicts, frames.version);
        frames.read_run(first, |frame, reader| {
            let made = branching.read(reader).and_then(|read| branching.apply(&read));
            Ok(made.map_err(|reason| frame.rejection_at(reader, &reason))?)
        })?;
        return Ok(branching.bound);
    }
    let graph = part.graph()?;
    if let Some(first) = frames.next_if(|kind| kind == Kind::SetBounds)? {
        let mut bounds = SetBounds::new(&graph);
        frames.read_run(first, |frame, reader| {
            Ok(bounds.read(reader).map(drop).map_err(|reason| frame.rejection_at(reader, &reason))?)
        })?;
        return Ok(bounds.of_all().map_err(|reason| frame.rejection(0, &reason))?);
    }
    let trace = options.trace.as_mut().map(|trace| trace as &mut dyn Write);
    let options = VerifyOptions { trace, threads: options.threads, ..VerifyOptions::default() };
    let verdict = compact_proof::verify(Problem::of_graph(&graph, at_least), frames, options)?;
    let total = graph.weight_of(graph.vertices());
    Ok(verdict.clique.map_or(total, |bounds| bounds.at_most.min(total)))
}

fn trace(options: &mut VerifyOptions, frame: &Frame, remainder: &Remainder) -> Result<()> {
    let Some(out) = &mut options.trace else { return Ok(()) };
    writeln!(out, "c offset {}: at most {} and what is left", frame.offset, remainder.gained)
        .map_err(Error::io("the trace"))
}
