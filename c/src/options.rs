//! The options of a run, each with a function of its own so that more can come.

use std::ffi::c_char;
use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use certiclique::{CliqueFilter, Monitor, Result, with_proof_file};

use crate::boundary::{Code, create, decimal, given, guarded, path_of, string, usage};
use crate::cancel::Cancel;
use crate::graph::Graph;

/// The options of a run. Null stands for the defaults: checked, on all cores, with no limit and no proof file.
#[derive(Default)]
pub struct Options {
    pub(crate) is_unchecked: bool,
    pub(crate) threads: Option<usize>,
    pub(crate) time_limit: Option<Duration>,
    at_least: Option<f64>,
    pub(crate) proof: Option<PathBuf>,
    pub(crate) is_compact: bool,
    pub(crate) size: Option<usize>,
    pub(crate) limit: Option<u64>,
    cancel: Option<Cancel>,
}

impl Options {
    pub(crate) fn at_least(&self, graph: &certiclique::Graph) -> Result<Option<u128>> {
        self.at_least.map(|amount| graph.weight_for(&decimal(amount))).transpose()
    }

    pub(crate) fn filter(&self, graph: &certiclique::Graph) -> Result<CliqueFilter> {
        let mut filter = CliqueFilter::default();
        (filter.at_least, filter.size) = (self.at_least(graph)?.unwrap_or(0), self.size);
        Ok(filter)
    }

    pub(crate) fn watch<T>(&self, work: impl FnOnce(&Monitor) -> T) -> T {
        match &self.cancel {
            Some(cancel) => cancel.watch(work),
            None => work(&Monitor::default()),
        }
    }

    /// Gives `prove` the proof file, if there is one.
    pub(crate) fn with_proof<T>(
        &self,
        graph: &Graph,
        prove: impl FnOnce(Option<&mut (dyn Write + Send)>) -> Result<T>,
    ) -> Result<T> {
        if graph.source.is_some()
            && self.proof.as_ref().and_then(|path| path.canonicalize().ok()) == graph.source
        {
            return usage("the proof would replace the graph's file");
        }
        with_proof_file(self.proof.as_deref(), prove)
    }
}

fn set(options: Option<&mut Options>, change: impl FnOnce(&mut Options)) -> Code {
    guarded(|| given(options, "options").map(change))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn certiclique_options_new(out: *mut *mut Options) -> Code {
    // SAFETY: by the crate's contract.
    unsafe { create(out, || Ok(Options::default())) }
}

/// Whether the verifier checks a proof while the search runs.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_options_set_check(options: Option<&mut Options>, check: bool) -> Code {
    set(options, |options| options.is_unchecked = !check)
}

/// The threads of the search, or 0 for one on each core. The check has as many again.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_options_set_threads(options: Option<&mut Options>, threads: usize) -> Code {
    set(options, |options| options.threads = (threads > 0).then_some(threads))
}

/// Ends a search after this long with true bounds, or with a partial list. `INFINITY` is no limit.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_options_set_time_limit(options: Option<&mut Options>, seconds: f64) -> Code {
    if seconds.is_nan() || seconds < 0.0 {
        return guarded(|| usage(format!("a time limit cannot be {seconds} seconds")));
    }
    set(options, |options| options.time_limit = Duration::try_from_secs_f64(seconds).ok())
}

/// Asks only whether there is a clique of this size or weight, or lists only such cliques. 0 takes that back.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_options_set_at_least(options: Option<&mut Options>, amount: f64) -> Code {
    if !amount.is_finite() || amount < 0.0 {
        return guarded(|| usage(format!("a least size or weight cannot be {amount}")));
    }
    set(options, |options| options.at_least = (amount > 0.0).then_some(amount))
}

/// Writes the proof to a file, in the compact form or as VeriPB text. An empty path takes that back. If it is a pipe
/// whose reader leaves, the process gets SIGPIPE, as for any write.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certiclique_options_set_proof(
    options: Option<&mut Options>,
    path: *const c_char,
    compact: bool,
) -> Code {
    guarded(|| {
        // SAFETY: by the crate's contract.
        let (options, path) = (given(options, "options")?, path_of(unsafe { string(path) })?);
        (options.proof, options.is_compact) =
            (Some(path).filter(|path| !path.as_os_str().is_empty()), compact);
        Ok(())
    })
}

/// A list has all cliques of exactly this many vertices, maximal or not. 0 takes that back.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_options_set_size(options: Option<&mut Options>, size: usize) -> Code {
    set(options, |options| options.size = (size > 0).then_some(size))
}

/// A list has at most this many cliques. `UINT64_MAX` is no limit.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_options_set_limit(options: Option<&mut Options>, cliques: u64) -> Code {
    set(options, |options| options.limit = Some(cliques))
}

/// Lets this token end the run.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_options_set_cancel(
    options: Option<&mut Options>,
    cancel: Option<&Cancel>,
) -> Code {
    guarded(|| {
        given(options, "options")?.cancel = Some(given(cancel, "cancel")?.clone());
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn certiclique_options_free(options: Option<Box<Options>>) {
    drop(options);
}
