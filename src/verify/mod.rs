//! The proof checker: VeriPB 3.0 and 2.0, in exact arithmetic and bounded memory.
//!
//! It shares no code with the search or the proof writer, and learns of a run from proof text alone.
//!
//! - `checker` reads statements and hands each to its rule in `rules`.
//! - `database` holds the live constraints, with indexes that are built only when a rule needs them.
//! - `propagation` is complete unit propagation.
//! - `fast` is an incomplete shortcut for clique models. It can only find conflicts that
//!   `propagation` would find too; when it finds none, `propagation` decides.
//! - `goals` and `order` work out what a redundance or dominance step has to show.
#![forbid(unsafe_code)]

mod checker;
mod constraints;
mod database;
mod fast;
mod goals;
mod order;
mod pol;
mod problem;
mod propagation;
mod rules;
mod verdict;

pub use problem::Problem;
pub use verdict::{Bound, CliqueBounds, Conclusion, OutputGuarantee, Verdict};

use std::io::{Read, Write};

use crate::error::{Error, Result};
use crate::files;
use crate::pb::Formula;

/// The less common inputs and outputs of [`verify_with`].
#[derive(Default)]
#[non_exhaustive]
pub struct VerifyOptions<'a> {
    /// Receives a line for each constraint that the proof derives or deletes.
    pub trace: Option<&'a mut dyn Write>,
    /// The formula that an `output ... FILE` section speaks of. An `IMPLICIT` one is held to it too.
    pub output_formula: Option<&'a Formula>,
}

/// Checks a proof, which may be compressed with gzip or zstd, as it is read.
///
/// # Errors
/// [`Error::Rejected`] if the proof is wrong, malformed or cut short, or makes an unchecked
/// assumption; [`Error::Io`] if it cannot be read.
pub fn verify(problem: Problem<'_>, proof: impl Read) -> Result<Verdict> {
    verify_with(problem, proof, VerifyOptions::default())
}

/// [`verify`] with options.
///
/// # Errors
/// As for [`verify`], and [`Error::Io`] if the trace cannot be written.
pub fn verify_with(problem: Problem<'_>, proof: impl Read, options: VerifyOptions<'_>) -> Result<Verdict> {
    let proof = files::decompress(proof).map_err(Error::io(files::PROOF_STREAM))?;
    let trace = options.trace.map(|trace| trace as &mut dyn Write);
    checker::Checker::new(problem, proof, trace, options.output_formula).run()
}
