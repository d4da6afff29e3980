//! Sharing a plan among threads.
//!
//! Threads take the task that a sequential search would reach first. When one finds nothing to take,
//! a busy one interrupts its task and puts what is left back as a plan of smaller tasks. Whoever
//! finishes the last part of a plan writes the join.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Condvar, Mutex, MutexGuard};

use rustc_hash::FxHashMap;

use crate::proof::{Claim, Lemma, Recorder, Stream};
use crate::search::descent::{Attempt, NoReport, Reporter, Search, Worker};
use crate::search::plan::{self, Plan, Task};
use crate::threads::with_helpers;

/// A place in the plan: the index taken at each join on the way.
type Path = Vec<u32>;

struct Join {
    task: Task,
    lemmas: Vec<Option<Lemma>>,
    missing: usize,
}

#[derive(Default)]
struct State {
    queue: BTreeMap<Path, Task>,
    joins: FxHashMap<Path, Join>,
    idle: usize,
    paused: bool,
    /// The lemma of the whole plan, once it is done.
    result: Option<Option<Lemma>>,
}

pub(in crate::search) struct Schedule {
    state: Mutex<State>,
    wake: Condvar,
}

impl State {
    fn add(&mut self, plan: Plan, path: Path) {
        let mut waiting = vec![(plan, path)];
        while let Some((plan, path)) = waiting.pop() {
            match plan {
                Plan::Proven(_) => unreachable!("a join takes in its lemmas"),
                Plan::Solve(task) => _ = self.queue.insert(path, task),
                Plan::Join(task, parts) => {
                    let mut join = Join { task, lemmas: vec![None; parts.len()], missing: 0 };
                    for (index, part) in parts.into_iter().enumerate() {
                        if let Plan::Proven(lemma) = part {
                            join.lemmas[index] = Some(lemma);
                        } else {
                            join.missing += 1;
                            waiting.push((part, [&path[..], &[index as u32]].concat()));
                        }
                    }
                    debug_assert!(join.missing > 0);
                    self.joins.insert(path, join);
                }
            }
        }
    }
}

/// Wakes the other threads if this one panics, so that the panic is reported and nothing hangs.
struct PauseOnExit<'s>(&'s Schedule);

impl Drop for PauseOnExit<'_> {
    fn drop(&mut self) {
        self.0.state().paused = true;
        self.0.wake.notify_all();
    }
}

impl Schedule {
    pub(in crate::search) fn new(plan: Plan) -> Schedule {
        let mut state = State::default();
        state.add(plan, Path::new());
        Schedule { state: Mutex::new(state), wake: Condvar::new() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
    }

    /// Works until the plan is done, and gives its lemma if there is a proof; or else until the
    /// search is stopped. It can then be run again.
    pub(in crate::search) fn run(&self, search: &Search, attempt: &Attempt) -> Option<Option<Lemma>> {
        self.state().paused = false;
        let (threads, batch_bytes) = (search.settings.threads, search.settings.tuning.proof_batch_bytes);
        let stream = search.incumbent.stream.filter(|_| !attempt.is_trial);
        let work = |index: usize| match stream {
            Some(stream) => {
                self.work(search, attempt, Some(stream), Recorder::new(stream, index, threads, batch_bytes))
            }
            None => self.work(search, attempt, None, NoReport),
        };
        with_helpers(|helpers| {
            for index in 1..threads {
                // A thread that cannot be started leaves its share to the others.
                helpers.start(move || work(index));
            }
            work(0);
        });
        self.state().result
    }

    fn work<L: Reporter>(&self, search: &Search, attempt: &Attempt, stream: Option<&Stream>, reporter: L) {
        let _pause = PauseOnExit(self);
        let mut worker = Worker::new(search, attempt, reporter);
        while let Some((path, task)) = self.take(search, attempt) {
            let excluded = search.space.excluded(&task.clique, &task.candidates);
            let (open, conditions) = search.settled.reduce(&task, &excluded);
            let claim =
                Claim { chosen: &task.clique, excluded: &conditions, targets: task.targets.as_deref() };
            worker.reporter.begin(claim);
            match worker.solve(open, &excluded) {
                Ok(bound) => {
                    let lemma = worker.reporter.finish(claim, &bound);
                    search.settle(claim, attempt);
                    self.complete(path, lemma, search, attempt, stream);
                }
                Err(mut remainders) => {
                    remainders.reverse();
                    remainders
                        .iter_mut()
                        .zip(worker.reporter.abandon())
                        .for_each(|(remainder, lemmas)| remainder.lemmas = lemmas);
                    if claim.is_unconditional() {
                        let refuted = task.without(&remainders[0].candidates).candidates;
                        search.settle(Claim { targets: Some(&refuted), ..claim }, attempt);
                    }
                    let plan = plan::resume(task, remainders, search.space.graph);
                    let mut state = self.state();
                    state.add(plan, path);
                    attempt.hungry.store(false, Relaxed);
                    self.wake.notify_all();
                }
            }
        }
        worker.reporter.retire();
    }

    fn take(&self, search: &Search, attempt: &Attempt) -> Option<(Path, Task)> {
        let mut state = self.state();
        while !(state.paused || state.result.is_some() || search.should_stop(attempt)) {
            if let Some(next) = state.queue.pop_first() {
                attempt.hungry.store(state.queue.is_empty() && state.idle > 0, Relaxed);
                return Some(next);
            }
            attempt.hungry.store(true, Relaxed);
            state.idle += 1;
            state = self.wake.wait(state).unwrap_or_else(|poisoned| poisoned.into_inner());
            state.idle -= 1;
        }
        None
    }

    /// Records a finished task, and writes each join that it completes.
    fn complete(
        &self,
        mut path: Path,
        mut lemma: Option<Lemma>,
        search: &Search,
        attempt: &Attempt,
        stream: Option<&Stream>,
    ) {
        while let Some(index) = path.pop() {
            let mut state = self.state();
            let join = state.joins.get_mut(&path).expect("a part has its join");
            join.lemmas[index as usize] = lemma;
            join.missing -= 1;
            if join.missing > 0 {
                return;
            }
            let Join { task, lemmas, .. } = state.joins.remove(&path).expect("it was just there");
            drop(state);
            let (_, conditions) =
                search.settled.reduce(&task, &search.space.excluded(&task.clique, &task.candidates));
            let claim =
                Claim { chosen: &task.clique, excluded: &conditions, targets: task.targets.as_deref() };
            lemma =
                stream.map(|stream| stream.join(claim, &lemmas.into_iter().flatten().collect::<Vec<_>>()));
            search.settle(claim, attempt);
        }
        self.state().result = Some(lemma);
    }
}
