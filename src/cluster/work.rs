//! Solving one part, a subproblem at a time.

use std::fs;
use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard};

use super::cases;
use super::folder::{FRAGMENTS, Folder, INCUMBENTS};
use super::fragment::{self, Summary};
use super::job::{Job, Keeping, Outputs, Worked};
use super::receipt::Subject;
use crate::error::{Error, Result};
use crate::proof::{Form, Stream};
use crate::search::{Halt, Monitor, Resumed, Task};

/// One stream serves all the subproblems, and writes to the outputs of the current one.
#[derive(Default)]
struct Current(Mutex<Outputs>);

impl Current {
    fn get(&self) -> MutexGuard<'_, Outputs> {
        self.0.lock().expect("no writer has panicked")
    }
}

impl Write for &Current {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.get().write(bytes)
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
    keeping: Keeping,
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
    if keeping != Keeping::Fragment && folder.form != Form::Compact {
        return Err(Error::Usage(
            "this folder is from an earlier release, so only `join --check` can check it; or split the graph again".into(),
        ));
    }
    let (worked, finished) = (Worked::default(), Vec::new());
    let mut job = Job { folder, part, threads, keeping, monitor, warn: &mut warn, worked, finished };
    let incumbent = match &manifest.cases {
        Some(cases) => cases::work(&mut job, cases)?,
        None => search(&mut job)?,
    };
    fragment::sweep_drafts(folder, &job.finished);
    let remaining = manifest.assignment.iter().filter(|&&owner| owner == part).count() - job.finished.len();
    let rest = folder.whole.as_ref().map_or(0, |whole| whole.rest.bound);
    Ok(Worked { remaining, incumbent: rest.saturating_add(incumbent), ..job.worked })
}

/// Gives the weight of the incumbent.
fn search(job: &mut Job) -> Result<u128> {
    let (folder, monitor, manifest) = (job.folder, job.monitor, &job.folder.manifest);
    let (layout, current) = (manifest.layout.as_ref().expect("it has no cases"), Current::default());
    let mut sink = &current;
    let stream = Stream::new(&folder.graph, folder.form, &mut sink)
        .without_solutions()
        .numbering_from(layout.first_lemmas().1);
    let settings = manifest.options.settings(job.threads, folder.form);
    let search = Resumed::new(&folder.graph, layout, &layout.incumbent, settings, Some(&stream), monitor);

    let solve = |subproblem: usize, task: &Task, outputs: &mut Outputs| {
        if let Some(clique) = folder.published_above(monitor.progress().incumbent) {
            search.offer(&clique);
        }
        std::mem::swap(&mut *current.get(), outputs);
        stream.assume_weight(monitor.progress().incumbent);
        let (before, lemma) = (monitor.progress(), search.solve(task));
        let (after, incumbent, flushed) = (monitor.progress(), search.incumbent(), stream.flush());
        std::mem::swap(&mut *current.get(), outputs);
        flushed.map_err(Error::io(folder.fragment(subproblem).display()))?;
        if after.incumbent > before.incumbent {
            folder.publish(&incumbent)?;
        }
        Ok(lemma.map(|lemma| Summary {
            split: folder.id.clone(),
            subproblem,
            lemma: lemma.number(),
            bound: None,
            incumbent,
            nodes: after.nodes - before.nodes,
            dominations: after.dominations - before.dominations,
            proof_bytes: 0,
        }))
    };
    let outcome = search.for_each_subproblem(|subproblem, task| {
        if manifest.assignment[subproblem] == job.part {
            let subject = Subject::Task(search.claim_of(task));
            let summary = job.finish(subproblem, subject, |outputs| solve(subproblem, task, outputs))?;
            search.offer(&summary.ok_or(Halt::Unfinished)?.incumbent);
        }
        Ok(())
    });
    match outcome {
        Err(Halt::Failed(error)) => Err(error),
        _ => Ok(monitor.progress().incumbent),
    }
}
