//! The options of a check.

use std::io::{self, Write};
use std::sync::atomic::AtomicBool;

use crate::graph::Cliques;
use crate::pb::Formula;
use crate::threads;

/// The less common inputs and outputs of [`verify_with`](crate::verify_with).
#[derive(Default)]
#[non_exhaustive]
pub struct VerifyOptions<'a> {
    /// Receives a line for each constraint that the proof derives or deletes. A compact proof is expanded for that.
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
    /// Once it is set, `cliques` gets no more, and the check goes on.
    pub(crate) has_enough: Option<&'a AtomicBool>,
    /// The proof may be a count in place of one about the maximum. The verdict then says of which size.
    pub(crate) accepts_count: bool,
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
        VerifyOptions {
            trace: self.trace.map(|trace| trace as &mut dyn Write),
            output_formula: self.output_formula,
            threads: self.threads,
            no_shortcuts: self.no_shortcuts,
            cliques: self.cliques.map(|sink| sink as CliqueSink),
            has_enough: self.has_enough,
            accepts_count: self.accepts_count,
            trusts_receipts: self.trusts_receipts,
        }
    }

    pub(super) fn thread_count(&self) -> usize {
        threads::affordable(self.threads.unwrap_or_else(threads::cores))
    }
}
