//! Writing the proof of a clique search, in the compact form or as VeriPB 3.0 text.
//!
//! The search reports to a `recorder`, which makes tree `record`s, each the proof of one `lemma`.
//! They go to the `stream`, the shared top level that also has the solutions, dominance steps, joins
//! and the conclusion. A compact proof holds the records as they are; `text` is made from them.
//! A `reduced` proof has a top level of its own, with such a proof for each part that is searched.
//! So has an `enumeration`.
//!
//! A proof names only non-edges by id. Everything else has a label, so a piece of proof reads the
//! same wherever it lands and in either form, and threads and cluster parts write theirs independently.

mod enumeration;
mod expansion;
mod expansion_reader;
mod lemma;
mod record;
mod recorder;
mod reduced;
mod sink;
mod stream;
mod text;

pub(crate) use enumeration::{Pivots, write_enumeration_end, write_enumeration_header};
pub(crate) use expansion::{Expansion, expand_proof};
pub(crate) use expansion_reader::read_expanded;
pub(crate) use lemma::{Claim, Lemma};
pub(crate) use record::{Bound, Ids, write_header};
pub(crate) use recorder::Recorder;
pub(crate) use reduced::{
    Moves, REDUCED_COMMENT, ReducedFrames, SetBoundList, write_receipt, write_solution,
};
pub(crate) use stream::{Form, Stream};
pub(crate) use text::{Text, define_order};
