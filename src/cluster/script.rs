//! The Slurm array script of a split.

use std::path::Path;

use crate::error::{Error, Result};

/// A path as one word of the shell, whatever bytes it holds.
fn quoted(path: &Path) -> Result<Vec<u8>> {
    let quoted = shlex::bytes::try_quote(path.as_os_str().as_encoded_bytes());
    quoted
        .map(Into::into)
        .map_err(|error| Error::Usage(format!("{} cannot go in a script: {error}", path.display())))
}

/// Slurm runs a copy of the script, so the folder's path has to be written into it.
pub(super) fn slurm(parts: usize, folder: &Path, program: &Path) -> Result<Vec<u8>> {
    let head = format!(
        "#!/bin/sh
#SBATCH --job-name=certiclique
#SBATCH --array=1-{parts}
#SBATCH --cpus-per-task=1
#SBATCH --requeue
#
# Submit with `sbatch slurm.sh`, and again if jobs are killed: finished work is skipped.
# If the folder has moved, give its path as an argument. Set CERTICLIQUE to use another binary.
set -eu
"
    );
    let tail = r#"
exec "${CERTICLIQUE:-$program}" work --part "$SLURM_ARRAY_TASK_ID" --threads "${SLURM_CPUS_PER_TASK:-1}" -- "${1:-$folder}"
"#;
    Ok([head.as_bytes(), b"folder=", &quoted(folder)?, b"\nprogram=", &quoted(program)?, tail.as_bytes()]
        .concat())
}
