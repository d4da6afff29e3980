//! `work` and `join` on a folder whose subproblems are cases of branch and cut.

use std::io::{self, Read, Write};

use super::folder::Folder;
use super::fragment::Summary;
use super::job::{Job, Outputs};
use super::join::Inventory;
use super::receipt::{Receipt, Shown, Subject};
use crate::decompose::Cases;
use crate::error::{Error, Result};
use crate::files::{self, PROOF_STREAM};
use crate::graph::Vertex;
use crate::proof::write_receipt;
use crate::search::Outcome;

/// Gives the weight of the incumbent.
pub(super) fn work(job: &mut Job, cases: &Cases) -> Result<u128> {
    let (folder, monitor) = (job.folder, job.monitor);
    let (graph, settings) = (&folder.graph, folder.manifest.options.settings(job.threads, folder.form));
    let weight_of = |clique: &[Vertex]| graph.weight_of(clique.iter().copied());
    let mut best = cases.incumbent.clone();
    cases.for_each(graph, |subproblem, case| {
        if folder.manifest.assignment[subproblem] != job.part || monitor.is_stopped() {
            return Ok(());
        }
        best = folder.published_above(weight_of(&best)).unwrap_or(std::mem::take(&mut best));
        monitor.set_incumbent(&best, weight_of(&best));
        let solve = |outputs: &mut Outputs| {
            let (before, failed) =
                (monitor.progress(), Error::io(folder.fragment(subproblem).display().to_string()));
            let bound = case.solve(graph, &mut best, &settings, monitor, outputs).map_err(failed)?;
            if weight_of(&best) > before.incumbent {
                folder.publish(&best)?;
            }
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
            Ok(bound.map(|_| summary))
        };
        job.finish(subproblem, Subject::Case(case), solve).map(drop)
    })?;
    Ok(weight_of(&best))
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
        if let Some(&Receipt { fingerprint, shown: Shown::Bound { bound, .. }, .. }) =
            inventory.use_receipt(subproblem)
        {
            return write_receipt(fingerprint, bound, out)
                .map(|()| Some(bound))
                .map_err(Error::io(PROOF_STREAM));
        }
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
