//! Sharing the pieces of a search among threads, and handing them on in the order of the tree.
//!
//! The spans that are waiting, being searched or done always tile what has not been handed on. Threads take the
//! earliest, so few pieces are done ahead of their turn, and past a limit they wait for it.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard};

use super::search::{Piece, Search, Span, Terms};
use crate::compact::enumeration::Position;
use crate::error::Result;
use crate::threads::with_helpers;

/// The pieces that may be done ahead of their turn, for each thread.
const AHEAD_PER_THREAD: usize = 32;

/// A thread takes up to this many roots at a time.
const MOST_ROOTS: usize = 256;

struct State {
    /// Each start with its end.
    waiting: BTreeMap<Position, Position>,
    done: BTreeMap<Position, Piece>,
    /// The start of the next piece to hand on.
    front: Position,
    is_over: bool,
}

struct Schedule<'t> {
    terms: &'t Terms<'t>,
    threads: usize,
    state: Mutex<State>,
    changed: Condvar,
}

/// Ends all threads when one leaves, also by a panic.
struct EndOnExit<'s>(&'s Schedule<'s>);

impl Drop for EndOnExit<'_> {
    fn drop(&mut self) {
        self.0.state().is_over = true;
        self.0.changed.notify_all();
    }
}

impl Schedule<'_> {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
    }

    /// Searches one piece if there is one to take, and otherwise waits for a change.
    fn work(&self, mut state: MutexGuard<State>, search: &mut Search) {
        let is_in_reach =
            |start: &Position| *start == state.front || state.done.len() < AHEAD_PER_THREAD * self.threads;
        let Some(start) = state.waiting.keys().next().filter(|start| is_in_reach(start)).cloned() else {
            return drop(self.changed.wait(state));
        };
        let mut end = state.waiting.remove(&start).expect("it was just there");
        let some_roots = start.root + ((end.root - start.root) / (16 * self.threads)).clamp(1, MOST_ROOTS);
        if self.threads > 1 && some_roots < end.root {
            let cut = Position::at_root(some_roots);
            state.waiting.insert(cut.clone(), std::mem::replace(&mut end, cut));
        }
        drop(state);
        let span = Span { start, end };
        let piece = search.run(&span, u64::MAX);
        let mut cuts = vec![piece.end.clone()];
        cuts.extend(
            (self.threads > 1 && piece.end < span.end).then(|| search.cuts(&span.end)).into_iter().flatten(),
        );
        cuts.push(span.end);
        let mut state = self.state();
        state.waiting.extend(
            cuts.windows(2).filter(|pair| pair[0] < pair[1]).map(|pair| (pair[0].clone(), pair[1].clone())),
        );
        state.done.insert(span.start, piece);
        self.changed.notify_all();
    }

    fn help(&self) {
        let (_end, mut search) = (EndOnExit(self), Search::new(self.terms));
        while let Some(state) = Some(self.state()).filter(|state| !state.is_over) {
            self.work(state, &mut search);
        }
    }
}

/// Hands pieces to `take` until there are `limit` cliques or `is_over`. Returns whether the search is then complete.
pub(super) fn run(
    terms: &Terms,
    threads: usize,
    mut limit: u64,
    is_over: impl Fn() -> bool,
    mut take: impl FnMut(&Piece) -> Result<()>,
) -> Result<bool> {
    let (start, end) = (Position::default(), Position::at_root(terms.header.ranked.order.len()));
    let state = State {
        waiting: [(start.clone(), end.clone())].into(),
        done: BTreeMap::new(),
        front: start,
        is_over: false,
    };
    let schedule = Schedule { terms, threads, state: Mutex::new(state), changed: Condvar::new() };
    with_helpers(|helpers| {
        let (_end, mut search, mut tries, mut nodes) = (EndOnExit(&schedule), Search::new(terms), 0, 0);
        loop {
            let mut state = schedule.state();
            if state.front == end || state.is_over || is_over() {
                return Ok(state.front == end);
            }
            let front = state.front.clone();
            let Some(mut piece) = state.done.remove(&front) else {
                schedule.work(state, &mut search);
                continue;
            };
            state.front = piece.end.clone();
            drop(state);
            schedule.changed.notify_all();
            let is_last = piece.found > limit;
            if is_last && limit == 0 {
                return Ok(false);
            }
            if is_last {
                piece = search.run(&Span { start: piece.start, end: piece.end }, limit);
            }
            limit -= piece.found;
            take(&piece)?;
            if is_last {
                return Ok(false);
            }
            // A short search starts no thread, and one that cannot be started leaves its share to the others.
            nodes += piece.nodes;
            while tries + 1 < threads && nodes >= terms.piece_work / 500 {
                helpers.start(|| schedule.help());
                tries += 1;
            }
        }
    })
}
