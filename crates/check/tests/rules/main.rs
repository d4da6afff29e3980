//! The rules of `docs/compact.md`. Each has a case that holds, and one that breaks each of its conditions.

mod branching;
mod builder;
mod cases;
mod costs;
mod counts;
mod enumeration;
mod statements;
mod steps;
mod trees;
