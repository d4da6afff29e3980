//! A dual simplex method for packing programs, in floating point. Nothing that it says is trusted.
//!
//! A `program` has the rows and a basis, which `pivoting` improves. The `factor` of the basis comes from
//! `markowitz`. A pivot takes time in what it changes and not in the size of the program, since the solves are
//! hypersparse (Hall and McKinnon, 2005).

mod factor;
mod lists;
mod markowitz;
mod pivoting;
mod program;
#[cfg(test)]
mod tests;

pub(crate) use pivoting::{Ending, Limits};
pub(crate) use program::{Program, Workspace};
