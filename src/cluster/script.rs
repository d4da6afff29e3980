//! The Slurm array script of a split.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use crate::error::{Error, Result};

/// The largest index of a job array that Slurm allows by default.
const MOST_TASKS: usize = 1000;

/// One word of the shell, whatever bytes it holds.
fn quoted(word: &OsStr) -> Result<Vec<u8>> {
    let quoted = shlex::bytes::try_quote(word.as_encoded_bytes());
    quoted
        .map(Into::into)
        .map_err(|error| Error::Usage(format!("{} cannot go in a script: {error}", word.display())))
}

/// Slurm runs a copy of the script, so the folder's path has to be written into it. `program` is the words
/// that start this command.
pub(super) fn slurm(parts: usize, folder: &Path, program: &[OsString]) -> Result<Vec<u8>> {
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
# With --check each part checks its own proof, and with --discard too it keeps only the receipts.
# `sbatch --array=1 --dependency=afterok:JOB slurm.sh --join` then joins and checks the parts.
set -eu
parts={parts}
tasks={tasks}
"
    );
    let tail = r#"
if [ -n "${CERTICLIQUE:-}" ]; then set -- "$CERTICLIQUE"; fi
threads=${SLURM_CPUS_PER_TASK:-1}
if [ -n "$joins" ]; then exec "$@" join --check --threads "$threads" -- "$folder"; fi
part=$SLURM_ARRAY_TASK_ID
while [ $((part + tasks)) -le "$parts" ]; do
    "$@" work --part "$part" --threads "$threads" ${check:+"--check"} ${discard:+"--discard"} -- "$folder"
    part=$((part + tasks))
done
exec "$@" work --part "$part" --threads "$threads" ${check:+"--check"} ${discard:+"--discard"} -- "$folder"
"#;
    let program: Vec<Vec<u8>> = program.iter().map(|word| quoted(word)).collect::<Result<_>>()?;
    let between = br#"
check='' discard='' joins=''
for argument in "$@"; do
    case $argument in
        --check) check=1 ;;
        --discard) discard=1 ;;
        --join) joins=1 ;;
        *) folder=$argument ;;
    esac
done
set -- "#;
    let folder = quoted(folder.as_os_str())?;
    Ok([head.as_bytes(), b"folder=", &folder, between, &program.join(&b' '), tail.as_bytes()].concat())
}
