//! The Slurm array script of a split.

use std::path::Path;

use crate::error::{Error, Result};

/// The largest index of a job array that Slurm allows by default.
const MOST_TASKS: usize = 1000;

/// A path as one word of the shell, whatever bytes it holds.
fn quoted(path: &Path) -> Result<Vec<u8>> {
    let quoted = shlex::bytes::try_quote(path.as_os_str().as_encoded_bytes());
    quoted
        .map(Into::into)
        .map_err(|error| Error::Usage(format!("{} cannot go in a script: {error}", path.display())))
}

/// Slurm runs a copy of the script, so the folder's path has to be written into it.
pub(super) fn slurm(parts: usize, folder: &Path, program: &Path) -> Result<Vec<u8>> {
    let tasks = parts.div_ceil(parts.div_ceil(MOST_TASKS));
    let head = format!(
        "#!/bin/sh
#SBATCH --job-name=certiclique
#SBATCH --array=1-{tasks}
#SBATCH --cpus-per-task=1
#SBATCH --requeue
#
# Submit with `sbatch slurm.sh`, and again if jobs are killed: finished work is skipped.
# If the folder has moved, give its path as an argument. Set CERTICLIQUE to use another binary.
set -eu
parts={parts}
tasks={tasks}
"
    );
    let tail = r#"
program=${CERTICLIQUE:-$program}
folder=${1:-$folder}
threads=${SLURM_CPUS_PER_TASK:-1}
part=$SLURM_ARRAY_TASK_ID
while [ $((part + tasks)) -le "$parts" ]; do
    "$program" work --part "$part" --threads "$threads" -- "$folder"
    part=$((part + tasks))
done
exec "$program" work --part "$part" --threads "$threads" -- "$folder"
"#;
    Ok([head.as_bytes(), b"folder=", &quoted(folder)?, b"\nprogram=", &quoted(program)?, tail.as_bytes()]
        .concat())
}
