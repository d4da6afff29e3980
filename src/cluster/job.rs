//! What `work` does with each subproblem, whatever the method: skip it, check it, or solve it and keep the result.

use std::fs;
use std::io::{self, PipeWriter, Read, Write};

use super::folder::Folder;
use super::fragment::{self, Draft, Summary};
use super::receipt::{self, Subject};
use crate::error::{Error, Result};
use crate::files;
use crate::search::Monitor;

/// What is stored of a finished subproblem.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keeping {
    Fragment,
    Both,
    Receipt,
}

#[derive(Default)]
pub(crate) struct Worked {
    pub(crate) solved: usize,
    /// Those that were done already.
    pub(crate) skipped: usize,
    /// Those of either kind that have been given a receipt.
    pub(crate) checked: usize,
    pub(crate) remaining: usize,
    pub(crate) incumbent: u128,
}

/// Where the proof of a subproblem goes.
#[derive(Default)]
pub(super) struct Outputs {
    draft: Option<Draft>,
    checker: Option<PipeWriter>,
}

impl Write for Outputs {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.draft.iter_mut().try_for_each(|draft| draft.proof().write_all(bytes))?;
        self.checker.iter_mut().try_for_each(|checker| checker.write_all(bytes))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(super) struct Job<'j> {
    pub(super) folder: &'j Folder,
    pub(super) part: usize,
    pub(super) threads: usize,
    pub(super) keeping: Keeping,
    pub(super) monitor: &'j Monitor,
    /// Hears of damaged files.
    pub(super) warn: &'j mut dyn FnMut(String),
    pub(super) worked: Worked,
    pub(super) finished: Vec<usize>,
}

impl Job<'_> {
    /// Sees a subproblem done, and gives its summary unless the run is stopped first. `solve` writes its proof.
    pub(super) fn finish(
        &mut self,
        subproblem: usize,
        subject: Subject,
        solve: impl FnOnce(&mut Outputs) -> Result<Option<Summary>>,
    ) -> Result<Option<Summary>> {
        let (folder, path) = (self.folder, self.folder.fragment(subproblem));
        let receipt = receipt::inspect(folder, subproblem).unwrap_or_else(|why| {
            (self.warn)(format!("{} {why}, and is not used", folder.receipt(subproblem).display()));
            None
        });
        let needs_check = receipt.is_none() && self.keeping != Keeping::Fragment;
        let stored = receipt.map(|receipt| receipt.summary).or_else(|| {
            fragment::inspect(folder, subproblem).unwrap_or_else(|why| {
                (self.warn)(format!("{} {why}, and is solved again", path.display()));
                None
            })
        });
        let (was_stored, keeps_fragment) = (stored.is_some(), self.keeping != Keeping::Receipt);
        let failed = || Error::io(path.display());
        let produce = |checker: Option<PipeWriter>| match (stored, checker) {
            (Some(summary), None) => Ok(Some(summary)),
            (Some(_), Some(_)) if self.monitor.is_stopped() => Ok(None),
            (Some(summary), Some(mut checker)) => {
                io::copy(&mut files::open(&path)?.take(summary.proof_bytes), &mut checker)
                    .map_err(failed())?;
                Ok(Some(summary))
            }
            (None, checker) => {
                let draft =
                    keeps_fragment.then(|| Draft::new(folder, subproblem)).transpose().map_err(failed())?;
                let mut outputs = Outputs { draft, checker };
                let summary = solve(&mut outputs)?;
                if let Some((draft, summary)) = outputs.draft.zip(summary.clone()) {
                    draft.commit(folder, summary).map_err(failed())?;
                }
                Ok(summary)
            }
        };
        let summary = match needs_check {
            true => receipt::check(folder, subject, self.threads, |pipe| produce(Some(pipe)))?,
            false => produce(None)?,
        };
        if summary.is_some() {
            *(if was_stored { &mut self.worked.skipped } else { &mut self.worked.solved }) += 1;
            self.worked.checked += usize::from(needs_check);
            self.finished.push(subproblem);
            if !keeps_fragment {
                _ = fs::remove_file(&path);
            }
        }
        Ok(summary)
    }
}
