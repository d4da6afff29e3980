//! The checker of compact proofs, version 2. It sees a [`Graph`] and a proof's bytes, and nothing of the solver.
//!
//! `docs/compact.md` in the repository specifies the format, and says why each rule is sound. Each module imports only
//! from those above it here.
//!
//! | Module | Its job |
//! | --- | --- |
//! | `bits`, `error`, `graph` | Sets of bits, the ways to fail, and the graph |
//! | `account`, `pool` | The time and memory that a proof may take, and the threads that check its records |
//! | `format` | The syntax: frames, and the fields in each kind |
//! | `search` | Trees and their bounds, domination, symmetry, and the joining of lemmas |
//! | `reduced` | Reductions, parts, branchings and linear bounds |
//! | `enumeration` | Lists of maximal cliques, and counts of all |
//!
//! The modules are public for the solver, which writes this format and expands it. They are no stable interface.

pub mod account;
pub mod bits;
pub mod enumeration;
pub mod error;
pub mod format;
pub mod graph;
mod options;
pub mod pool;
pub mod reduced;
pub mod search;

pub use enumeration::{CliqueFilter, Leaf, Listed};
pub use error::{Error, Rejection, Result};
pub use graph::{Graph, Vertex};
pub use options::Options;
pub use search::Bounds;

use std::io::Read;

use account::Account;
use format::{Frames, Kind};

/// Checks a proof about the heaviest clique of `graph`, or with `at_least`, about whether a clique has that weight.
///
/// # Errors
/// [`Error::Rejected`] if the proof is wrong, damaged, or too costly for its length.
pub fn check(graph: &Graph, at_least: Option<u128>, proof: impl Read, options: Options) -> Result<Bounds> {
    check_frames(graph, at_least, past_header(graph, proof, &options)?, options)
}

/// The same for the frames after the header.
pub fn check_frames(graph: &Graph, at_least: Option<u128>, mut frames: Frames, options: Options) -> Result<Bounds> {
    let bounds = match frames.peek()?.is_some_and(Kind::is_of_search) {
        true => search::check(graph, at_least, &mut frames, &options)?,
        false => reduced::check(graph, &mut frames, &options, search::check)?,
    };
    frames.expect_end().map(|()| bounds)
}

/// Checks a proof that lists the maximal cliques of `graph` that pass `filter`.
///
/// # Errors
/// As for [`check`], and [`Error::Output`] if the receiver of the cliques fails.
pub fn check_list(graph: &Graph, filter: &CliqueFilter, proof: impl Read, options: Options) -> Result<Listed> {
    let frames = past_header(graph, proof, &options)?;
    enumeration::check(graph, Kind::Enumeration, |found| *found == filter.normalised(graph), frames, options)
}

/// Checks a proof that counts cliques, maximal or not. The result says of which size. The errors are those of [`check_list`].
pub fn check_count(graph: &Graph, proof: impl Read, options: Options) -> Result<Listed> {
    let frames = past_header(graph, proof, &options)?;
    enumeration::check(graph, Kind::AllCliques, |found| found.containing.is_empty(), frames, options)
}

/// The header says what a proof was made for. No rule rests on that.
fn past_header<'p>(graph: &Graph, proof: impl Read + 'p, options: &Options) -> Result<Frames<'p>> {
    let mut frames = Frames::of_proof(proof, Account::new(graph, options.require_memory))?;
    frames.expect(Kind::Header).map(|_| frames)
}
