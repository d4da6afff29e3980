//! Solving one part, a subproblem at a time.

use std::fs;
use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard};

use super::cases;
use super::folder::{FRAGMENTS, Folder, INCUMBENTS};
use super::fragment::{self, Draft, Summary};
use crate::error::{Error, Result};
use crate::proof::Stream;
use crate::search::{Halt, Monitor, Resumed, Task};

#[derive(Default)]
pub(crate) struct Worked {
    pub(crate) solved: usize,
    /// Those that were done already.
    pub(crate) skipped: usize,
    pub(crate) remaining: usize,
    pub(crate) incumbent: u128,
}

/// One stream serves all the subproblems, and writes to the draft of the current one.
#[derive(Default)]
struct CurrentDraft(Mutex<Option<Draft>>);

impl CurrentDraft {
    fn get(&self) -> MutexGuard<'_, Option<Draft>> {
        self.0.lock().expect("no writer has panicked")
    }
}

impl Write for &CurrentDraft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.get().as_mut().map_or(Ok(bytes.len()), |draft| draft.proof().write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Solves what is not yet done of `part`, until `monitor` is stopped. `warn` hears of damaged fragments.
pub(crate) fn work(
    folder: &Folder,
    part: usize,
    threads: usize,
    monitor: &Monitor,
    mut warn: impl FnMut(String),
) -> Result<Worked> {
    let manifest = &folder.manifest;
    if !(1..=manifest.parts).contains(&part) {
        return Err(Error::Usage(format!(
            "there is no part {part}: this split has parts 1 to {}",
            manifest.parts
        )));
    }
    // Some ways of copying a folder drop the empty ones inside it.
    [FRAGMENTS, INCUMBENTS]
        .iter()
        .try_for_each(|name| fs::create_dir_all(folder.path.join(name)))
        .map_err(Error::io(folder.path.display()))?;
    let stored = |subproblem: usize| {
        fragment::inspect(folder, subproblem).unwrap_or_else(|why| {
            warn(format!("{} {why}, and is solved again", folder.fragment(subproblem).display()));
            None
        })
    };
    let (worked, finished) = match &manifest.cases {
        Some(cases) => cases::work(folder, cases, part, threads, monitor, stored)?,
        None => search(folder, part, threads, monitor, stored)?,
    };
    fragment::sweep_drafts(folder, &finished);
    let remaining = manifest.assignment.iter().filter(|&&owner| owner == part).count() - finished.len();
    let rest = folder.whole.as_ref().map_or(0, |whole| whole.rest.bound);
    Ok(Worked { remaining, incumbent: rest.saturating_add(worked.incumbent), ..worked })
}

/// `stored` gives the summary of a subproblem that is done. Returns those that are done in the end too.
fn search(
    folder: &Folder,
    part: usize,
    threads: usize,
    monitor: &Monitor,
    mut stored: impl FnMut(usize) -> Option<Summary>,
) -> Result<(Worked, Vec<usize>)> {
    let manifest = &folder.manifest;
    let (layout, current) = (manifest.layout.as_ref().expect("it has no cases"), CurrentDraft::default());
    let mut sink = &current;
    let stream = Stream::new(&folder.graph, folder.form, &mut sink)
        .without_solutions()
        .numbering_from(layout.first_lemmas().1);
    let search = Resumed::new(
        &folder.graph,
        layout,
        &layout.incumbent,
        manifest.options.settings(threads, folder.form),
        Some(&stream),
        monitor,
    );

    let solve = |subproblem: usize, task: &Task| -> Result<(), Halt> {
        let failed = || Error::io(folder.fragment(subproblem).display().to_string());
        if let Some(clique) = folder.published_above(monitor.progress().incumbent) {
            search.offer(&clique);
        }
        *current.get() = Some(Draft::new(folder, subproblem).map_err(failed())?);
        let (before, lemma) = (monitor.progress(), search.solve(task));
        let (after, incumbent) = (monitor.progress(), search.incumbent());
        stream.flush().map_err(failed())?;
        if after.incumbent > before.incumbent {
            folder.publish(&incumbent)?;
        }
        let (draft, lemma) = current.get().take().zip(lemma).ok_or(Halt::Unfinished)?;
        let (nodes, dominations) = (after.nodes - before.nodes, after.dominations - before.dominations);
        let summary = Summary {
            split: folder.id.clone(),
            subproblem,
            lemma: lemma.number(),
            bound: None,
            incumbent,
            nodes,
            dominations,
            proof_bytes: 0,
        };
        Ok(draft.commit(folder, summary).map_err(failed())?)
    };
    let (mut worked, mut finished) = (Worked::default(), Vec::new());
    let outcome = search.for_each_subproblem(|subproblem, task| {
        if manifest.assignment[subproblem] != part {
            return Ok(());
        }
        if let Some(summary) = stored(subproblem) {
            search.offer(&summary.incumbent);
            worked.skipped += 1;
        } else {
            solve(subproblem, task)?;
            worked.solved += 1;
        }
        finished.push(subproblem);
        Ok(())
    });
    match outcome {
        Err(Halt::Failed(error)) => Err(error),
        _ => Ok((Worked { incumbent: monitor.progress().incumbent, ..worked }, finished)),
    }
}
