//! Listing maximal cliques: Bron and Kerbosch's search with pivots (Tomita, Tanaka and Takahashi, 2006), from each
//! vertex in degeneracy order (Eppstein, Löffler and Strash, 2010).
//!
//! The `search` runs in *pieces* of bounded size, each one record of the proof. The `schedule` shares them among
//! threads and hands them on in the order of the tree, so the list is the same on any number. `enumerator` is the
//! library's way in. Domination, symmetry and reductions lose cliques, and have no part here.

mod enumerator;
mod schedule;
mod search;
#[cfg(test)]
mod tests;

pub use enumerator::{Enumeration, Enumerator};
