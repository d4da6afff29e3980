//! The options of a check.

use std::io::{self, Write};

use crate::graph::Cliques;
use crate::pb::Formula;
use crate::threads;

/// The less common inputs and outputs of [`verify_with`](crate::verify_with).
#[derive(Default)]
#[non_exhaustive]
pub struct VerifyOptions<'a> {
    /// Receives a line for each constraint that the proof derives or deletes.
    pub trace: Option<&'a mut dyn Write>,
    /// The formula that the proof's output section is held to. A proof without one is then rejected.
    pub output_formula: Option<&'a Formula>,
    /// The threads that check the records of a compact proof. The default is one for each core.
    pub threads: Option<usize>,
    /// Use the general rules alone: no fast path, and a compact proof is expanded to text first.
    pub no_shortcuts: bool,
    /// Receives the cliques of an enumeration as they are checked. That none is there twice, and that none is
    /// missing, only the verdict says.
    pub cliques: Option<CliqueSink<'a>>,
    pub(crate) trusts_receipts: bool,
}

/// Takes cliques, a batch at a time. An error ends the run.
pub type CliqueSink<'a> = &'a mut dyn FnMut(&Cliques) -> io::Result<()>;

impl<'a> VerifyOptions<'a> {
    /// The same options for a shorter lifetime, which the writer's type does not allow by itself.
    pub(super) fn shortened<'b>(self) -> VerifyOptions<'b>
    where
        'a: 'b,
    {
        let VerifyOptions { trace, output_formula, threads, no_shortcuts, cliques, trusts_receipts } = self;
        VerifyOptions {
            trace: trace.map(|trace| trace as &mut dyn Write),
            output_formula,
            threads,
            no_shortcuts,
            trusts_receipts,
            cliques: cliques.map(|sink| sink as CliqueSink),
        }
    }

    pub(super) fn thread_count(&self) -> usize {
        threads::affordable(self.threads.unwrap_or_else(threads::cores))
    }
}
