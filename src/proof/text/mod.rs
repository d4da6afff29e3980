//! VeriPB 3.0 text: a `buffer` for it, and the `expander` that makes it from records.
//!
//! A node is a subproof that assumes its vertex, refutes its children in turn, and ends with the
//! cutting planes of a `bound`. Closing the subproof leaves one unit and deletes everything else:
//!
//! ```text
//! pbc 1 ~x7 >=1:subproof
//! rup 1 ~x3 >=1;
//! pol @_ @a3F + 112 +;qed;
//! ```

mod at_most_one;
mod bound;
mod buffer;
mod classes;
mod expander;
mod order;
mod phrases;
mod top_level;

pub(super) use at_most_one::{NonEdgeNames, refute_two_of};
pub(crate) use buffer::Text;
pub(super) use expander::Expander;
pub(crate) use order::define_order;
pub(super) use top_level::TopLevel;
