//! Splicing the fragments into one proof.
//!
//! The best clique of all is logged first. What a fragment derived under its own incumbent holds
//! under that one too, and with nothing derived yet, the solution needs no repair.

use std::io::Write;
use std::path::Path;

use super::folder::{Folder, PREMISES, check_hash};
use super::for_each_piece;
use super::fragment::{self, Summary};
use crate::error::{Error, Result};
use crate::files::{self, PROOF_STREAM};
use crate::pipeline;
use crate::proof::{Lemma, Stream};
use crate::search::{Halt, Monitor, Resumed};
use crate::solver::Solution;
use crate::verify::Problem;

/// Which subproblems are done.
pub(crate) struct Inventory {
    summaries: Vec<Option<Summary>>,
    /// The parts with work left, in order.
    pub(crate) missing_parts: Vec<usize>,
    /// A line for each fragment that is there but of no use.
    pub(crate) complaints: Vec<String>,
}

impl Inventory {
    /// Reads every fragment in full.
    pub(crate) fn take(folder: &Folder) -> Inventory {
        let mut inventory =
            Inventory { summaries: Vec::new(), missing_parts: Vec::new(), complaints: Vec::new() };
        for (subproblem, &part) in folder.manifest.assignment.iter().enumerate() {
            let summary = fragment::inspect(folder, subproblem).unwrap_or_else(|why| {
                inventory.complaints.push(format!(
                    "{} of part {part} {why}, and is not used",
                    folder.fragment(subproblem).display()
                ));
                None
            });
            inventory.missing_parts.extend(summary.is_none().then_some(part));
            inventory.summaries.push(summary);
        }
        inventory.missing_parts.sort_unstable();
        inventory.missing_parts.dedup();
        inventory
    }
}

fn copy(path: &Path, stream: &Stream) -> Result<()> {
    let copied = files::decompress(files::open(path)?)
        .and_then(|source| for_each_piece(source, |piece| stream.write(piece)));
    copied.map_err(Error::io(path.display()))
}

/// The result, with a proof to `proof` and a check if wanted. With parts missing it is a bound.
pub(crate) fn join(
    folder: &Folder,
    inventory: &Inventory,
    proof: Option<&mut (dyn Write + Send)>,
    check: bool,
) -> Result<Solution> {
    let (graph, manifest, monitor) = (&folder.graph, &folder.manifest, Monitor::default());
    let summaries = || inventory.summaries.iter().flatten();
    let published = folder.published_above(0);
    let cliques = summaries().map(|summary| &summary.incumbent).chain(&published);
    let best = cliques.fold(&manifest.layout.incumbent, |best, clique| {
        std::cmp::max_by_key(clique, best, |c| graph.weight_of(c.iter().copied()))
    });
    let (outcome, verdict) =
        pipeline::produce(proof, check.then_some(Problem::MaximumClique(graph)), |destination| {
            let stream = destination
                .map(|out| Stream::new(graph, out).numbering_from(manifest.layout.first_lemmas().0));
            stream.iter().for_each(|stream| stream.header(false));
            let search = Resumed::new(
                graph,
                &manifest.layout,
                best,
                manifest.options.settings(1),
                stream.as_ref(),
                &monitor,
            );
            if let Some(stream) = &stream {
                check_hash(&folder.path.join(PREMISES), &manifest.premises_sha256)?;
                copy(&folder.path.join(PREMISES), stream)?;
            }
            let outcome = search.join(|subproblem| {
                let summary = inventory.summaries[subproblem].as_ref().ok_or(Halt::Unfinished)?;
                let Some(stream) = &stream else { return Ok(None) };
                if stream.has_failed() {
                    return Err(Halt::Unfinished);
                }
                Ok(Some(stream.splice(Lemma::permanent(summary.lemma), || {
                    copy(&folder.fragment(subproblem), stream)
                })?))
            })?;
            drop(search);
            stream.map_or(Ok(()), Stream::finish).map_err(Error::io(PROOF_STREAM))?;
            Ok(outcome)
        })?;
    let mut solution = Solution::new(graph, outcome, None, verdict, &monitor)?;
    (solution.nodes, solution.dominations) =
        summaries().fold((0, 0), |sum, summary| (sum.0 + summary.nodes, sum.1 + summary.dominations));
    Ok(solution)
}
