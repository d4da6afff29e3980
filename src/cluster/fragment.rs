//! The proof and the result of one subproblem, in one file so that they appear together or not at all.
//!
//! The file is the proof, then a skippable zstd frame that holds the result as JSON followed by the
//! JSON's length, so the result can be found from the end. The proof is compact frames, or in version 1
//! a zstd frame of text.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::folder::{FRAGMENTS, Folder};
use super::hex;
use crate::files::leftover::Leftover;
use crate::files::{durable, for_each_piece};
use crate::graph::Vertex;
use crate::proof::Form;

const SKIPPABLE_FRAME: u32 = 0x184d_2a50;

/// The skippable frame's magic number and size before the JSON, and the length after it.
const FRAMING: u64 = 12;

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Summary {
    /// The manifest's id.
    pub(super) split: String,
    pub(super) subproblem: usize,
    /// The number of the lemma that states the subproblem's claim.
    pub(super) lemma: u64,
    /// In place of that for a case of branch and cut: the bound that its moves prove.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) bound: Option<u128>,
    /// The incumbent that the proof assumes. Any better one will do in its place.
    pub(super) incumbent: Vec<Vertex>,
    pub(super) nodes: u64,
    pub(super) dominations: u64,
    /// The length of the proof in the file, once it has been inspected.
    #[serde(skip)]
    pub(super) proof_bytes: u64,
}

#[derive(Serialize, Deserialize)]
struct Trailer {
    summary: Summary,
    /// Of the proof followed by the summary's JSON.
    sha256: String,
}

pub(super) struct Hashing {
    file: File,
    draft: Leftover,
    hasher: Sha256,
}

impl Write for Hashing {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.hasher.update(bytes);
        self.file.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// A fragment being written, under a name of its own.
pub(super) enum Draft {
    Text(zstd::Encoder<'static, Hashing>),
    Compact(Hashing),
}

fn draft_prefix(path: &Path) -> String {
    format!(".{}.", path.file_name().unwrap_or_default().to_string_lossy())
}

impl Draft {
    pub(super) fn new(folder: &Folder, subproblem: usize) -> io::Result<Draft> {
        let prefix = draft_prefix(&folder.fragment(subproblem));
        let (file, draft) = Leftover::file(&folder.path.join(FRAGMENTS), &prefix, "")?;
        let out = Hashing { file, draft, hasher: Sha256::new() };
        match folder.form {
            Form::Text => zstd::Encoder::new(out, 1).map(Draft::Text),
            Form::Compact | Form::Version1 => Ok(Draft::Compact(out)),
        }
    }

    pub(super) fn proof(&mut self) -> &mut dyn Write {
        match self {
            Draft::Text(out) => out,
            Draft::Compact(out) => out,
        }
    }

    pub(super) fn commit(self, folder: &Folder, summary: Summary) -> io::Result<()> {
        let Hashing { mut file, draft, mut hasher } = match self {
            Draft::Text(out) => out.finish()?,
            Draft::Compact(out) => out,
        };
        let subproblem = summary.subproblem;
        hasher.update(serde_json::to_vec(&summary)?);
        let json = serde_json::to_vec(&Trailer { summary, sha256: hex(hasher) })?;
        let length = json.len() as u32;
        file.write_all(
            &[&SKIPPABLE_FRAME.to_le_bytes()[..], &(length + 4).to_le_bytes(), &json, &length.to_le_bytes()]
                .concat(),
        )?;
        durable::close(file)?;
        match durable::move_into_place(draft, &folder.fragment(subproblem)) {
            // Another run of the same part has finished first, and swept this draft away.
            Err(failed)
                if failed.kind() == io::ErrorKind::NotFound
                    && matches!(inspect(folder, subproblem), Ok(Some(_))) =>
            {
                Ok(())
            }
            outcome => outcome,
        }
    }
}

/// Removes the drafts that killed runs have left of these finished subproblems.
pub(super) fn sweep_drafts(folder: &Folder, finished: &[usize]) {
    let prefixes: Vec<String> =
        finished.iter().map(|&subproblem| draft_prefix(&folder.fragment(subproblem))).collect();
    for entry in fs::read_dir(folder.path.join(FRAGMENTS)).into_iter().flatten().flatten() {
        if entry.file_name().to_str().is_some_and(|name| {
            name.starts_with('.') && prefixes.iter().any(|prefix| name.starts_with(prefix))
        }) {
            _ = fs::remove_file(entry.path());
        }
    }
}

/// Reads a whole fragment. Gives its summary, `None` if there is no file, or why it is of no use.
pub(super) fn inspect(folder: &Folder, subproblem: usize) -> Result<Option<Summary>, String> {
    let file = match File::open(folder.fragment(subproblem)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        other => other.map_err(|error| format!("cannot be read ({error})"))?,
    };
    let summary = intact_summary(file).ok().flatten().ok_or("is damaged or cut short")?;
    summary.belongs_to(folder, subproblem).map(|()| Some(summary))
}

impl Summary {
    pub(super) fn belongs_to(&self, folder: &Folder, subproblem: usize) -> Result<(), String> {
        match self {
            _ if self.split != folder.id => Err("belongs to another graph or split".into()),
            _ if self.subproblem != subproblem => Err("belongs to another subproblem".into()),
            _ if !folder.is_clique(&self.incumbent) => Err("has an incumbent that is no clique".into()),
            _ => Ok(()),
        }
    }
}

fn intact_summary(mut file: File) -> io::Result<Option<Summary>> {
    let mut word = [0; 4];
    let size = file.seek(SeekFrom::End(-4))? + 4;
    file.read_exact(&mut word)?;
    let length = u32::from_le_bytes(word);
    let Some(proof_bytes) = size.checked_sub(u64::from(length) + FRAMING) else { return Ok(None) };
    let (mut hasher, mut frame) = (Sha256::new(), [0; 8]);
    file.rewind()?;
    for_each_piece((&file).take(proof_bytes), |piece| hasher.update(piece))?;
    file.read_exact(&mut frame)?;
    let Trailer { summary, sha256 } = serde_json::from_reader(io::BufReader::new(file.take(length.into())))?;
    hasher.update(serde_json::to_vec(&summary)?);
    let is_framed =
        frame[..4] == SKIPPABLE_FRAME.to_le_bytes() && frame[4..] == length.wrapping_add(4).to_le_bytes();
    Ok((is_framed && hex(hasher) == sha256).then_some(Summary { proof_bytes, ..summary }))
}
