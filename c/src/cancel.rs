//! Cancelling from another thread. Each run has a monitor of its own, so runs that share a token share nothing else.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use certiclique::Monitor;

use crate::boundary::{Code, create, given, guarded};

/// A token that ends the runs whose options have it.
#[derive(Clone, Default)]
pub struct Cancel(Arc<Mutex<Runs>>);

#[derive(Default)]
struct Runs {
    is_cancelled: bool,
    started: u64,
    monitors: BTreeMap<u64, Monitor>,
}

impl Cancel {
    fn runs(&self) -> MutexGuard<'_, Runs> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs `work` with a monitor that this token stops.
    pub(crate) fn watch<T>(&self, work: impl FnOnce(&Monitor) -> T) -> T {
        let (monitor, mut runs) = (Monitor::default(), self.runs());
        if runs.is_cancelled {
            monitor.stop();
        }
        runs.started += 1;
        let number = runs.started;
        runs.monitors.insert(number, monitor.clone());
        drop(runs);
        let value = work(&monitor);
        self.runs().monitors.remove(&number);
        value
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn certiclique_cancel_new(out: *mut *mut Cancel) -> Code {
    // SAFETY: by the crate's contract.
    unsafe { create(out, || Ok(Cancel::default())) }
}

/// Ends the token's runs, also those that start later, as a time limit would. Call it from any thread, but not from a
/// signal handler.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_cancel_request(cancel: Option<&Cancel>) -> Code {
    guarded(|| {
        let mut runs = given(cancel, "cancel")?.runs();
        runs.is_cancelled = true;
        runs.monitors.values().for_each(Monitor::stop);
        Ok(())
    })
}

/// Options that have the token stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_cancel_free(cancel: Option<Box<Cancel>>) {
    drop(cancel);
}
