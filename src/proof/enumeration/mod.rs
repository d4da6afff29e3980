//! The proof of an enumeration: writing its `frames`, and their `expansion` to text.

mod expansion;
mod frames;

pub(super) use expansion::expand_enumeration;
pub(crate) use frames::{Pivots, write_enumeration_end, write_enumeration_header};
