//! The verifier of VeriPB 3.0 and 2.0, in exact arithmetic and bounded memory.
//!
//! It shares no code with the search or the proof writer, and learns of a run from the proof alone.
//!
//! # The invariant
//!
//! Between top-level statements, provided that every record so far is valid:
//!
//! 1. **Nothing better is lost.** For each solution of the input that is better than `best_logged`,
//!    the core has a solution that is as good. `best_logged` is the least value that `sol`, `soli`,
//!    `solx` or `obji` has named, so a contradiction proves a lower bound up to it and no further.
//! 2. **Derived constraints lose nothing.** For each solution of the core, the core and the derived
//!    constraints together have one that is as good, and no later in the loaded order.
//! 3. **Nothing is made up.** While deletion is checked, each solution of the core gives one of the
//!    input with the same value. `best_valid` is the least value logged in that time, and the only
//!    one that a conclusion may give as an upper bound.
//!
//! What keeps them true:
//!
//! - **`core_only`.** Checked deletion and `obju` change what the core means, and derived constraints
//!   hold for only some of its solutions. So those steps may use the core alone. It is a property of
//!   the subproof that they open, and ends when that closes.
//! - **`derived_may_be_unfounded`.** An unchecked deletion gives the core new solutions, for which 2
//!   may fail; only the two sets together are then known to meet 1. Dominance is the one rule that
//!   needs 2, so the derived constraints move to the core before it can apply: at once if an order is
//!   loaded, and otherwise, by this flag, at the next `dom` or `load_order`.
//! - **Enumeration.** Each `solx` removes one assignment of the preserved variables from the core's solutions, and is
//!   counted. `lost_at` marks a step that may remove others, and `regained_at` one that may bring any back.
//! - **Unpaid records.** In version 1 of the compact form, a record's lemma is added as soon as its premises are found live, and is
//!   implied by them if the record is valid. That is checked later, on any thread, against a copy of
//!   the premises. No verdict is given until every record has been checked.
//!
//! # Layout
//!
//! Each part imports only from those before it.
//!
//! - `constraints` are stored, or computed from the graph.
//! - `propagation` is complete unit propagation. `fast` is an incomplete shortcut for clique models,
//!   which can only find conflicts that `propagation` would find too.
//! - `database` holds the live constraints, with indexes that are built only when a rule needs them.
//! - `pol`, `order`, `objective` and `goals` work out what a step derives or has to show.
//! - `verifier` is the state of a check, and `rules` reads each statement and applies it.
//! - `version1` has all that is kept for compact proofs of version 1, whose top level is text.
//! - `compact` hands a compact proof to `version1` or to `certiclique_check`.
#![forbid(unsafe_code)]

mod compact;
mod constraints;
mod database;
mod fast;
mod goals;
mod header;
mod listing;
mod objective;
mod options;
mod order;
mod pol;
mod problem;
mod propagation;
mod rules;
mod verdict;
mod verifier;
pub(crate) mod version1;

pub(crate) use certiclique_check::enumeration::LIST_STREAM;
pub(crate) use compact::{open_frames, verify_compact};
pub use options::{CliqueSink, VerifyOptions};
pub use problem::Problem;
pub(crate) use rules::FILE_OPTIONAL_LABEL;
pub use verdict::{Bound, CliqueBounds, Conclusion, OutputGuarantee, Verdict};

use std::io::Read;

use crate::encoding;
use crate::error::{Error, Result};

pub(crate) const COUNT_HAS_NO_TEXT: &str =
    "VeriPB cannot state a count of all cliques, so this proof has no text";

/// Checks a proof in VeriPB text.
pub(crate) fn verify_text(problem: Problem, proof: impl Read, options: VerifyOptions) -> Result<Verdict> {
    if let Problem::AllCliques(..) = problem {
        return Err(Error::Usage(COUNT_HAS_NO_TEXT.into()));
    }
    let Problem::MaximalCliques(graph, filter) = problem else {
        return verifier::Verifier::new(problem, Box::new(proof), options.shortened()).run(|_| false);
    };
    let model = encoding::enumeration_formula(graph, filter)?;
    verifier::Verifier::new(Problem::Formula(&model), Box::new(proof), options.shortened())
        .listing()
        .run(|_| false)
}
