//! The proof of an enumeration: writing its `frames`, and their `expansion` to text.

mod expansion;
mod frames;

pub(super) use expansion::expand_listing;
pub(crate) use frames::{ListingSteps, write_listing_end, write_listing_header};
