//! The native half of the Python package. It converts values and watches for signals; the library does the rest.
//!
//! No panic leaves this module, and no thread outlives the call or the listing that started it.

mod clique_numbers;
mod errors;
mod graph;
mod listing;
mod review;
mod running;
mod solving;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `certiclique` command.
#[pyfunction]
fn run_command(py: Python<'_>, program: Vec<OsString>, arguments: Vec<OsString>) -> PyResult<u8> {
    py.detach(|| errors::guarded(|| Ok(certiclique::cli::run_command_as(&program, &arguments))))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        clique_numbers::clique_numbers,
        errors::ProofRejected,
        graph::Graph,
        listing::Listing,
        review::{Condition, complement_note, review},
        run_command,
        solving::{count, solve, verify},
    };
}
