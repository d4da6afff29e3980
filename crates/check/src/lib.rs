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
//! | `enumeration` | Lists of maximal cliques |
//!
//! The modules are public for the solver, which writes this format and expands it. They are no stable interface.

#[doc(hidden)]
pub mod account;
#[doc(hidden)]
pub mod bits;
#[doc(hidden)]
pub mod enumeration;
#[doc(hidden)]
pub mod error;
#[doc(hidden)]
pub mod format;
#[doc(hidden)]
pub mod graph;
mod options;
#[doc(hidden)]
pub mod pool;
#[doc(hidden)]
pub mod reduced;
#[doc(hidden)]
pub mod search;

pub use enumeration::{CliqueFilter, Cliques, Listed, Tally};
pub use error::{Error, Rejection, Result};
pub use graph::{Graph, Vertex};
pub use options::Options;
pub use search::Bounds;

use std::io::Read;

use format::header::Header;
use format::{Frames, Kind};

/// Checks a proof about the heaviest clique of `graph`, or with `at_least`, about whether a clique has that weight.
///
/// # Errors
/// [`Error::Rejected`] if the proof is wrong, damaged, about something else, or too costly for its length.
pub fn check(
    graph: &Graph,
    at_least: Option<u128>,
    proof: impl Read,
    mut options: Options,
) -> Result<Bounds> {
    let (mut frames, header) = open(graph, proof, &options)?;
    if let Some(frame) = frames.next_if(|kind| kind == Kind::Enumeration)? {
        return Err(frame.rejection(0, "this is the proof of an enumeration: pass `--enumerate`").into());
    }
    header.expect_question(at_least)?;
    let bounds = match frames.peek()?.is_some_and(Kind::is_of_search) {
        true => search::check(graph, at_least, &mut frames, &mut options)?,
        false => reduced::check(graph, &mut frames, &mut options, search::check)?,
    };
    frames.expect_end().map(|()| bounds)
}

/// Checks a proof that lists the maximal cliques of `graph` that pass `filter`.
///
/// # Errors
/// As for [`check`], and [`Error::Output`] if the receiver of the cliques fails.
pub fn check_list(
    graph: &Graph,
    filter: &CliqueFilter,
    proof: impl Read,
    mut options: Options,
) -> Result<Listed> {
    let (mut frames, _) = open(graph, proof, &options)?;
    let listed = enumeration::check(graph, filter, &mut frames, &mut options)?;
    frames.expect_end().map(|()| listed)
}

fn open<'p>(graph: &Graph, proof: impl Read + 'p, options: &Options) -> Result<(Frames<'p>, Header)> {
    let mut frames = Frames::of_proof(proof, account::Account::new(graph, options.require_memory))?;
    let header = frames.expect(Kind::Header)?.read(Header::read)?;
    header.expect_graph(graph)?;
    Ok((frames, header))
}
