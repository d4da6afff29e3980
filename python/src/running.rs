//! Work on a thread of its own, while the caller's thread lets go of the GIL and attends to signals.

use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use certiclique::{Error, Graph, Monitor};
use pyo3::prelude::*;

use crate::errors::guarded;

/// The time between two looks at the signals, and two reports of progress.
const TICK: Duration = Duration::from_millis(100);

/// As much as a process's first thread has.
const STACK_BYTES: usize = 8 << 20;

pub(crate) fn worker() -> thread::Builder {
    thread::Builder::new().name("certiclique".into()).stack_size(STACK_BYTES)
}

/// What work ends with when nobody wants its result, so that no proof file is put in place.
pub(crate) fn abandoned() -> io::Error {
    io::Error::other("the run was abandoned")
}

pub(crate) fn unless_stopped<T>(monitor: &Monitor, value: T) -> certiclique::Result<T> {
    if monitor.is_stopped() {
        Err(Error::Io { what: "the search".into(), source: abandoned() })
    } else {
        Ok(value)
    }
}

/// One run, and who is told about it.
pub(crate) struct Watch<'a> {
    pub(crate) monitor: &'a Monitor,
    /// The function to call, and the graph whose units it is told the weights in.
    pub(crate) progress: Option<(&'a Py<PyAny>, &'a Graph)>,
}

impl Watch<'_> {
    /// Raises what a signal handler or the progress function raises.
    pub(crate) fn attend(&self, py: Python<'_>) -> PyResult<()> {
        py.check_signals()?;
        let Some((report, graph)) = self.progress else { return Ok(()) };
        let (now, amount) = (self.monitor.progress(), |weight| graph.amount(weight).to_string());
        report
            .call1(py, (amount(now.incumbent), now.upper_bound.map(amount), now.nodes, now.cliques))
            .map(drop)
    }

    /// The next message, or none if the sender has gone. The GIL must not be held.
    pub(crate) fn receive<T>(&self, messages: &Receiver<T>) -> PyResult<Option<T>> {
        loop {
            match messages.recv_timeout(TICK) {
                Ok(message) => return Ok(Some(message)),
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| self.attend(py))?,
            }
        }
    }

    /// Runs `work`, which must end soon after the monitor is stopped.
    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> certiclique::Result<T> + Send,
    ) -> PyResult<T> {
        py.detach(|| {
            thread::scope(|scope| {
                let (sender, outcome) = mpsc::channel();
                let thread = worker().spawn_scoped(scope, move || _ = sender.send(guarded(work)))?;
                let outcome = self.receive(&outcome).inspect_err(|_| self.monitor.stop());
                _ = thread.join();
                outcome?.ok_or_else(abandoned)?
            })
        })
    }
}
