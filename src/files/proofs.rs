//! Proofs as files, for the command line and the library's users alike.

use std::io::{Read, Write};
use std::path::Path;

use super::input::open;
use super::output::{Output, PROOF_STREAM};
use crate::error::Result;

/// Runs `prove` with a writer to `path`, if there is one. The file is compressed as its extension says, and
/// replaces an earlier one only if `prove` succeeds.
///
/// # Errors
/// If `prove` fails, or the file cannot be written.
pub fn with_proof_file<T>(
    path: Option<&Path>,
    prove: impl FnOnce(Option<&mut (dyn Write + Send)>) -> Result<T>,
) -> Result<T> {
    let Some(path) = path else { return prove(None) };
    let mut output = Output::create(path)?;
    let value = prove(Some(&mut output)).map_err(|error| error.naming(PROOF_STREAM, output.name()))?;
    output.commit().map(|()| value)
}

/// Opens a proof, plain or compressed.
///
/// # Errors
/// If the file cannot be read.
pub fn open_proof(path: &Path) -> Result<Box<dyn Read>> {
    open(path)
}
