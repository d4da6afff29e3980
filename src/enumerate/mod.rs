//! Listing and counting cliques: Bron and Kerbosch's search with pivots (Tomita, Tanaka and Takahashi, 2006), from each
//! vertex in degeneracy order (Eppstein, Löffler and Strash, 2010). Cliques that need not be maximal come from the
//! same tree, where a pivot is optional in its own branch (Jain and Seshadhri, 2020).
//!
//! The `search` runs in *pieces* of bounded size, each one record of the proof. The `schedule` shares them among
//! threads and hands them on in the order of the tree, so the list is the same on any number. The `outlet` takes
//! them, and `enumerator` is the library's way in, which has each kind of `run`. Domination, symmetry and reductions
//! lose cliques, and have no part here.

mod enumerator;
mod outlet;
mod run;
mod schedule;
mod search;
#[cfg(test)]
mod tests;

pub use enumerator::{Count, Enumeration, Enumerator};
