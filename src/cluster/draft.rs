//! A split folder while it is written. It appears whole or not at all, and never blocks another attempt.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::folder::{FRAGMENTS, GRAPH, INCUMBENTS, MANIFEST, REDUCTIONS, SCRIPT, premises_name};
use crate::error::{Error, Result};
use crate::files::durable::{folder_of, sync_folder};
use crate::files::leftover::{Kind, Leftover};
use crate::proof::Form;

/// The files are written in a hidden folder with this prefix, inside the destination.
const PREFIX: &str = ".split-";

pub(super) struct Draft {
    /// It is dropped first, so that the destination is empty again.
    hidden: Leftover,
    /// The destination, if it was not there before.
    made: Option<Leftover>,
    destination: PathBuf,
}

/// What moves out of the hidden folder before the manifest.
fn contents() -> [(String, Kind); 6] {
    [
        (GRAPH.into(), Kind::File),
        (premises_name(Form::Compact), Kind::File),
        (REDUCTIONS.into(), Kind::File),
        (SCRIPT.into(), Kind::File),
        (FRAGMENTS.into(), Kind::Folder),
        (INCUMBENTS.into(), Kind::Folder),
    ]
}

/// Removes what a killed `split` has left, if there is nothing else. Returns whether the folder is then empty.
fn clear(folder: &Path) -> io::Result<bool> {
    let names: Vec<String> = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.file_name().to_string_lossy().into()))
        .collect::<io::Result<_>>()?;
    let (hidden, others): (Vec<&String>, Vec<&String>) =
        names.iter().partition(|name| name.starts_with(PREFIX));
    let was_moved = |name: &&String| contents().iter().any(|(known, _)| known == *name);
    if hidden.is_empty() || !others.iter().all(was_moved) {
        return Ok(names.is_empty());
    }
    for path in others.into_iter().map(|name| folder.join(name)) {
        if path.is_dir() { fs::remove_dir(path)? } else { fs::remove_file(path)? }
    }
    for name in hidden {
        fs::remove_dir_all(folder.join(name))?;
    }
    Ok(true)
}

impl Draft {
    /// `path` must be absent or empty.
    pub(super) fn new(path: &Path) -> Result<Draft> {
        let failed = || Error::io(path.display());
        let mut made = None;
        if !path.exists() {
            let create = || fs::create_dir_all(path).map(|()| ((), path.to_path_buf()));
            made = Some(Leftover::create(Kind::Folder, create).map_err(failed())?.1);
        } else if !clear(path).map_err(failed())? {
            return Err(Error::Usage(format!(
                "{} is not empty; a split needs a folder of its own",
                path.display()
            )));
        }
        let destination = fs::canonicalize(path).map_err(failed())?;
        Ok(Draft { hidden: Leftover::tree(&destination, PREFIX).map_err(failed())?, made, destination })
    }

    pub(super) fn destination(&self) -> &Path {
        &self.destination
    }

    /// Where to write the file with this name.
    pub(super) fn file(&self, name: &str) -> PathBuf {
        self.hidden.path().join(name)
    }

    /// The manifest comes last, so a folder that has one is complete.
    pub(super) fn commit(self) -> Result<()> {
        let move_all = || {
            let mut moved = Vec::new();
            for (name, kind) in contents() {
                if name == REDUCTIONS && !self.file(&name).exists() {
                    continue;
                }
                let target = self.destination.join(&name);
                let make = || match kind {
                    Kind::File => fs::rename(self.file(&name), &target),
                    _ => fs::create_dir(&target),
                };
                moved.push(Leftover::create(kind, || make().map(|()| ((), target.clone())))?.1);
            }
            sync_folder(&self.destination)?;
            Leftover::keep_after(&moved, || {
                fs::rename(self.file(MANIFEST), self.destination.join(MANIFEST))
            })?;
            sync_folder(&self.destination)?;
            if self.made.is_some() { sync_folder(folder_of(&self.destination)) } else { Ok(()) }
        };
        move_all().map_err(Error::io(self.destination.display()))
    }
}
