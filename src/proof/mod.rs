//! Writing VeriPB 3.0 text for a clique search.
//!
//! A search node is a subproof that assumes its vertex, refutes its children in turn, and ends with
//! a colour bound. Closing the subproof leaves one unit and deletes everything else:
//!
//! ```text
//! pbc 1 ~x7 >=1:subproof
//! rup 1 ~x3 >=1;
//! pol @_ @a3F + 112 +;qed;
//! ```
//!
//! The text names only non-edges by id. Everything else has a label, so a piece of proof reads the
//! same wherever it lands, and threads and cluster parts can write theirs independently.
//!
//! - `stream` is the shared top level: solutions, dominance steps, joins and the conclusion.
//! - `subtree` turns one worker's search into lemmas for the stream.
//! - `bound` and `at_most_one` write the cutting planes of a bound.

mod at_most_one;
mod bound;
mod order;
mod stream;
mod subtree;
mod text;

pub(crate) use bound::{Bound, Link};
pub(crate) use order::define_order;
pub(crate) use stream::{Claim, Ending, Lemma, Stream};
pub(crate) use subtree::SubtreeWriter;
pub(crate) use text::Text;
