//! The rules of the proof format, a file for each family.

mod autoprove;
mod checks;
mod conclusion;
mod deletion;
mod enumeration;
mod objective;
mod order;
mod output;
mod pol;
mod rule;
mod rup;
mod solution;
mod statements;
mod strengthening;
mod subproof;
mod transfer;

pub(crate) use output::FILE_OPTIONAL_LABEL;
