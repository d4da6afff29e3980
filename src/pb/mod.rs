//! Pseudo-Boolean basics: exact integers, literals, constraints, and their text.
//!
//! The verifier and the symmetry breaker share this module, so it is part of the trusted base.

mod constraint;
mod formula;
mod int;
mod lexer;
mod linear;
mod literal;
mod names;
mod syntax;

pub(crate) use constraint::Constraint;
pub(crate) use formula::MAX_CNF_VARIABLE;
pub use formula::{Formula, FormulaFormat};
pub(crate) use int::Int;
pub(crate) use lexer::{Dialect, Lexer, short_number};
pub(crate) use linear::Linear;
pub(crate) use literal::{Image, Lit, Substitution, Var};
pub(crate) use names::Names;
pub(crate) use syntax::Parser;

pub(crate) use certiclique_check::error::{Checked, reason, refuse};
