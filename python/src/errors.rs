//! The library's errors and panics as Python exceptions.

use std::panic::{AssertUnwindSafe, catch_unwind};

use certiclique::Error;
use pyo3::exceptions::{PyException, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

pyo3::create_exception!(
    certiclique,
    ProofRejected,
    PyException,
    "A proof is wrong, malformed or incomplete."
);

fn exception(error: Error) -> PyErr {
    match &error {
        Error::Rejected(rejection) => ProofRejected::new_err(format!("the proof is rejected at {rejection}")),
        Error::Io { source, .. } => std::io::Error::new(source.kind(), error.to_string()).into(),
        _ => PyValueError::new_err(error.to_string()),
    }
}

pub(crate) fn guarded<T>(work: impl FnOnce() -> certiclique::Result<T>) -> PyResult<T> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(outcome) => outcome.map_err(exception),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let cause = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause is given");
            Err(PyRuntimeError::new_err(format!("this is a bug in certiclique: {cause}")))
        }
    }
}
