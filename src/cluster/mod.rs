//! One search across many processes, which share nothing but a folder.
//!
//! `split` writes the `folder`: the graph, a `manifest` with the subproblems and the part that each
//! belongs to, and a Slurm `script`. `work` solves a part, a `fragment` for each subproblem. `join`
//! splices the fragments into one ordinary proof. `docs/cluster.md` describes the format.

mod folder;
mod fragment;
mod join;
mod manifest;
mod script;
mod split;
mod work;

pub(crate) use folder::Folder;
pub(crate) use join::{Inventory, join};
pub(crate) use manifest::Options;
pub(crate) use split::{Estimate, Split, estimate, split};
pub(crate) use work::work;

use std::io::{self, Read};

use sha2::{Digest, Sha256};

fn hex(hasher: Sha256) -> String {
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Passes all of `source` to `take`, a piece at a time.
fn for_each_piece(mut source: impl Read, mut take: impl FnMut(&[u8])) -> io::Result<()> {
    let mut buffer = vec![0; 1 << 17];
    loop {
        match source.read(&mut buffer) {
            Ok(0) => return Ok(()),
            Ok(length) => take(&buffer[..length]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

/// The SHA-256 of a stream, in hexadecimal.
fn sha256(source: impl Read) -> io::Result<String> {
    let mut hasher = Sha256::new();
    for_each_piece(source, |piece| hasher.update(piece)).map(|()| hex(hasher))
}
