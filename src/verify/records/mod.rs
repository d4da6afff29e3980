//! The record checker: whether a record's lemma follows from its premises.
//!
//! It sees the graph, the record and the [`Premises`], and keeps nothing between records but caches
//! of the graph, so any thread may check any record.
//!
//! **The argument.** Let K be a clique that meets the premises and the conditions of the lemma. So
//! it weighs at least `needed`, and has only `possible` vertices. At each node of the tree:
//!
//! > If K has the vertices entered so far, then K lies within the node's *possible* vertices and the
//! > *free* ones, which numberings have left out and which count for their full weight.
//!
//! Entering a vertex keeps only it and its neighbours possible. A bound shows that the possible and
//! free vertices hold no clique of the needed weight; K then lacks the vertex entered last, which is
//! no longer possible in the parent. If the root is refuted there is no K, and otherwise K lacks
//! every vertex that is no longer possible at the root.
//!
//! `root` follows a record while it uses the input's numbering, `tree` while it uses a `numbering`
//! of its own, and `bound` checks the bounds on its `rows`.

mod bound;
mod numbering;
mod premises;
mod root;
mod rows;
mod tree;

pub(super) use numbering::Adjacency;
pub(super) use premises::Premises;
pub(super) use root::RecordChecker;
