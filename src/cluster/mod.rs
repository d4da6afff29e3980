//! One search across many processes, which share nothing but a folder.
//!
//! `split` writes the `folder`: the graph, a `manifest` with the subproblems and the part that each
//! belongs to, and a Slurm `script`. `work` solves a part, a `fragment` for each subproblem, and
//! may check it and store a `receipt`. `join`
//! splices the fragments into one ordinary proof. The subproblems are tasks of the bitset search, or `cases` of
//! branch and cut. `docs/cluster.md` describes the format.

mod cases;
mod draft;
mod estimate;
mod folder;
mod fragment;
mod job;
mod join;
mod manifest;
mod receipt;
mod script;
mod split;
mod work;

pub(crate) use estimate::{Estimate, estimate};
pub(crate) use folder::Folder;
pub(crate) use job::Keeping;
pub(crate) use join::{Inventory, join};
pub(crate) use manifest::Options;
pub(crate) use split::{Split, split};
pub(crate) use work::work;

use std::io::{self, Read};

use sha2::{Digest, Sha256};

use crate::files::for_each_piece;

fn hex(hasher: Sha256) -> String {
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The SHA-256 of a stream, in hexadecimal.
fn sha256(source: impl Read) -> io::Result<String> {
    let mut hasher = Sha256::new();
    for_each_piece(source, |piece| hasher.update(piece)).map(|()| hex(hasher))
}
