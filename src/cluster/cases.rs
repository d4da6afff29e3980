//! `work` and `join` on a folder of version 4, whose subproblems are cases of branch and cut.

use std::io::{self, Read, Write};

use super::folder::Folder;
use super::fragment::{Draft, Summary};
use super::join::Inventory;
use super::work::Worked;
use crate::decompose::Cases;
use crate::error::{Error, Result};
use crate::files::{self, PROOF_STREAM};
use crate::graph::Vertex;
use crate::search::{Monitor, Outcome};

/// `stored` gives the summary of a subproblem that is done. Returns those that are done in the end too.
pub(super) fn work(
    folder: &Folder,
    cases: &Cases,
    part: usize,
    threads: usize,
    monitor: &Monitor,
    mut stored: impl FnMut(usize) -> Option<Summary>,
) -> Result<(Worked, Vec<usize>)> {
    let (graph, settings) = (&folder.graph, folder.manifest.options.settings(threads, folder.form));
    let weight_of = |clique: &[Vertex]| graph.weight_of(clique.iter().copied());
    let (mut best, mut worked, mut finished) = (cases.incumbent.clone(), Worked::default(), Vec::new());
    cases.for_each(graph, |subproblem, case| {
        if folder.manifest.assignment[subproblem] != part || monitor.is_stopped() {
            return Ok(());
        }
        best = folder.published_above(weight_of(&best)).unwrap_or(std::mem::take(&mut best));
        monitor.set_incumbent(&best, weight_of(&best));
        if stored(subproblem).is_some() {
            worked.skipped += 1;
            finished.push(subproblem);
            return Ok(());
        }
        let failed = || Error::io(folder.fragment(subproblem).display().to_string());
        let (mut draft, before) = (Draft::new(folder, subproblem).map_err(failed())?, monitor.progress());
        let bound = case.solve(graph, &mut best, &settings, monitor, draft.proof()).map_err(failed())?;
        if weight_of(&best) > before.incumbent {
            folder.publish(&best)?;
        }
        if bound.is_some() {
            let (split, incumbent, nodes) =
                (folder.id.clone(), best.clone(), monitor.progress().nodes - before.nodes);
            let summary = Summary {
                split,
                subproblem,
                lemma: 0,
                bound,
                incumbent,
                nodes,
                dominations: 0,
                proof_bytes: 0,
            };
            draft.commit(folder, summary).map_err(failed())?;
            worked.solved += 1;
            finished.push(subproblem);
        }
        Ok(())
    })?;
    Ok((Worked { incumbent: weight_of(&best), ..worked }, finished))
}

/// Writes the try on the largest part, and gives the outcome for that part.
pub(super) fn join(
    folder: &Folder,
    cases: &Cases,
    inventory: &Inventory,
    out: Option<&mut dyn Write>,
) -> Result<Outcome> {
    let (clique, has_proof, mut nowhere) = (inventory.best(folder), out.is_some(), io::sink());
    let upper_bound = cases.join(&folder.graph, out.unwrap_or(&mut nowhere), |subproblem, out| {
        let Some(summary) = inventory.summary(subproblem).filter(|it| it.bound.is_some()) else {
            return Ok(None);
        };
        if has_proof {
            let mut moves = files::open(&folder.fragment(subproblem))?.take(summary.proof_bytes);
            io::copy(&mut moves, out).map_err(Error::io(PROOF_STREAM))?;
        }
        Ok(summary.bound)
    })?;
    Ok(Outcome {
        is_complete: folder.graph.weight_of(clique.iter().copied()) == upper_bound,
        clique,
        upper_bound,
    })
}
