//! The progress line on a terminal.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{HumanCount, ProgressBar, ProgressStyle};

use crate::graph::Graph;
use crate::search::{Monitor, Progress};

const REFRESH: Duration = Duration::from_millis(200);

/// Runs `work`, and meanwhile shows what `monitor` sees if standard error is a terminal.
pub(super) fn show_during<T>(monitor: &Monitor, graph: &Graph, work: impl FnOnce() -> T) -> T {
    show(monitor, work, |progress, rate| {
        let bound = progress.upper_bound.map_or("?".into(), |bound| graph.amount(bound).to_string());
        format!(
            "incumbent {}, bound {bound}, {} nodes, {rate}/s",
            graph.amount(progress.incumbent),
            HumanCount(progress.nodes)
        )
    })
}

/// The same for an enumeration, unless it `prints` its cliques to the terminal too.
pub(super) fn show_cliques_during<T>(monitor: &Monitor, prints: bool, work: impl FnOnce() -> T) -> T {
    if prints && io::stdout().is_terminal() {
        return work();
    }
    show(monitor, work, |progress, rate| {
        format!("{} cliques, {} nodes, {rate}/s", HumanCount(progress.cliques), HumanCount(progress.nodes))
    })
}

/// The same for a count, whose arithmetic comes at the end.
pub(super) fn show_nodes_during<T>(monitor: &Monitor, work: impl FnOnce() -> T) -> T {
    show(monitor, work, |progress, rate| format!("{} nodes, {rate}/s", HumanCount(progress.nodes)))
}

/// `line` is given the nodes in a second too.
fn show<T>(
    monitor: &Monitor,
    work: impl FnOnce() -> T,
    line: impl Fn(Progress, HumanCount) -> String + Send,
) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (_running, finished) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let _running = _running;
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{spinner} {elapsed_precise} {wide_msg}")
                .expect("the template is valid");
            let bar = ProgressBar::new_spinner().with_style(style);
            while finished.recv_timeout(REFRESH) == Err(RecvTimeoutError::Timeout) {
                let progress = monitor.progress();
                bar.set_message(line(
                    progress,
                    HumanCount((progress.nodes as f64 / bar.elapsed().as_secs_f64()) as u64),
                ));
                bar.tick();
            }
            bar.finish_and_clear();
        });
        work()
    })
}
