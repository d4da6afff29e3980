//! Ending the process when a signal or the time limit says so, whatever it is doing.
//!
//! A search is asked to stop, and has a moment to finish its proof. Anything else is ended at once, and so is
//! a search that gets a second signal or is not done after that moment. Ending removes the partial files and
//! kills a child solver. Only storing a finished proof may take longer.

use std::sync::mpsc;
use std::sync::{Mutex, MutexGuard};
use std::thread;
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};

use super::{Exit, tell};
use crate::error::{Error, Result};
use crate::files::leftover::remove_leftovers;
use crate::sat::kill_children;
use crate::search::Monitor;

/// How long a run may go on after it should have stopped, and how long its last words may take.
const GRACE: Duration = Duration::from_millis(800);
const LAST_WORDS: Duration = Duration::from_millis(100);

/// Signals this close together are one. GNU `timeout` sends each to its child, and again to the child's group.
const ONE_SIGNAL: Duration = Duration::from_millis(200);

/// Prints what is known of the result.
type LastWords = Box<dyn FnOnce() + Send>;

struct State {
    search: Option<Monitor>,
    last_words: Option<LastWords>,
    first_signal: Option<Instant>,
    /// The result is in hand, and is being stored and printed.
    is_finishing: bool,
}

static STATE: Mutex<State> =
    Mutex::new(State { search: None, last_words: None, first_signal: None, is_finishing: false });

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}

/// From here on, a first signal stops this search.
pub(super) fn watch(monitor: &Monitor) {
    state().search = Some(monitor.clone());
}

pub(super) fn set_last_words(words: impl FnOnce() + Send + 'static) {
    state().last_words = Some(Box::new(words));
}

/// From here on, only a second signal ends the process.
pub(super) fn finish() {
    let mut state = state();
    state.is_finishing = true;
    state.last_words = None;
}

fn spawn(work: impl FnOnce() + Send + 'static) -> Result<()> {
    thread::Builder::new().stack_size(1 << 18).spawn(work).map(drop).map_err(Error::io("a thread"))
}

/// Holds the process to its time limit.
pub(super) fn limit(began: Instant, limit: Duration) -> Result<()> {
    end_after(began, limit, "by the time limit, with no time to finish; unfinished outputs are removed")
}

/// Ends the process a moment after `limit` has passed, unless it is finishing.
fn end_after(began: Instant, limit: Duration, cause: &'static str) -> Result<()> {
    spawn(move || {
        thread::sleep(limit.saturating_add(GRACE).saturating_sub(began.elapsed()));
        let state = state();
        if !state.is_finishing {
            end(state, cause);
        }
    })
}

/// The state stays locked, so no other thread gets as far as printing a result.
fn end(mut state: MutexGuard<State>, cause: &'static str) -> ! {
    kill_children();
    remove_leftovers();
    // Printing may block, on the very pipe that has held the run up.
    let (words, (said, wait)) = (state.last_words.take(), mpsc::channel::<()>());
    _ = spawn(move || {
        tell("stopped", cause);
        if let Some(words) = words {
            words();
        }
        drop(said);
    });
    _ = wait.recv_timeout(LAST_WORDS);
    signal_hook::low_level::exit(Exit::Stopped as i32)
}

/// A signal that `recurs` by itself is never a second one.
fn on_signal(recurs: bool) {
    let mut state = state();
    let is_first = state.first_signal.is_none();
    let since_first = state.first_signal.get_or_insert_with(Instant::now).elapsed();
    if !is_first && (recurs || since_first < ONE_SIGNAL) {
        return;
    }
    match &state.search {
        Some(search) if is_first => search.stop(),
        _ => end(state, "by a signal, with no time to finish; unfinished outputs are removed"),
    }
    let cause = "by a signal, with no time to finish the proof or its check; unfinished outputs are removed";
    _ = end_after(Instant::now(), Duration::ZERO, cause);
}

#[cfg(unix)]
pub(super) fn handle_signals() -> Result<()> {
    use signal_hook::consts::{SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};

    // With a handler for SIGXFSZ, a write past `ulimit -f` fails like any other.
    let mut handled = vec![SIGTERM, SIGXFSZ];
    // Batch systems warn of the end with the last three.
    handled.extend(
        [SIGINT, SIGHUP, SIGXCPU, SIGUSR1, SIGUSR2].into_iter().filter(|&signal| !is_ignored(signal)),
    );
    let mut signals =
        signal_hook::iterator::Signals::new(handled).map_err(Error::io("the signal handler"))?;
    spawn(move || {
        signals.forever().filter(|&signal| signal != SIGXFSZ).for_each(|signal| on_signal(signal == SIGXCPU))
    })
}

/// Whether the process was started with `signal` ignored, as by `nohup`, or as a script's job in the background.
/// Where no file tells, the lack of a terminal is taken for `nohup`.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask =
        status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.map_or_else(
        || signal == signal_hook::consts::SIGHUP && !std::io::IsTerminal::is_terminal(&std::io::stderr()),
        |mask| mask >> (signal - 1) & 1 != 0,
    )
}

#[cfg(not(unix))]
pub(super) fn handle_signals() -> Result<()> {
    use std::sync::atomic::{AtomicBool, Ordering};

    let flag = std::sync::Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, flag.clone()).map_err(Error::io("the signal handler"))?;
    }
    spawn(move || {
        loop {
            thread::sleep(Duration::from_millis(20));
            if flag.swap(false, Ordering::Relaxed) {
                on_signal(false);
            }
        }
    })
}

/// Ends the process as other tools do whose reader has gone.
pub(super) fn end_on_closed_pipe() {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGPIPE);
}
