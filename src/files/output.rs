//! Writing: a file appears under its name only once it is whole and stored.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::compression::Encoder;
use super::descriptor;
use super::durable::{close, folder_of, move_into_place};
use super::leftover::Leftover;
use super::names::{is_standard_stream, links_from};
use crate::error::{Error, Result};

/// An output that is compressed as its extension says and takes effect on [`Output::commit`].
///
/// A regular file is written beside its destination and renamed, so a failed or killed run leaves
/// the earlier file as it was. Open descriptors, pipes and devices are written directly.
pub(crate) struct Output {
    encoder: Encoder<BufWriter<File>>,
    name: String,
    rename: Option<(Leftover, PathBuf)>,
}

/// An output that is stored, and only lacks its name.
pub(crate) struct Finished {
    name: String,
    rename: Option<(Leftover, PathBuf)>,
}

impl Finished {
    pub(crate) fn commit(self) -> Result<()> {
        let Some((draft, destination)) = self.rename else { return Ok(()) };
        move_into_place(draft, &destination).map_err(Error::io(self.name))
    }
}

/// A new file that is to replace `path`, unless that may not be written.
fn draft_for(path: &Path, existing: Option<fs::Metadata>) -> io::Result<(File, (Leftover, PathBuf))> {
    let destination = resolve(path);
    if destination.is_symlink() {
        return Err(io::Error::other("there are too many levels of symbolic links"));
    }
    if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let (file, draft) = Leftover::file(folder_of(&destination), ".certiclique-", ".partial")?;
    if let Some(existing) = existing {
        // Renaming needs no right to the file itself, so that is asked for here.
        File::options().write(true).open(&destination)?;
        file.set_permissions(existing.permissions())?;
    }
    Ok((file, (draft, destination)))
}

impl Output {
    pub(crate) fn create(path: &Path) -> Result<Output> {
        let name =
            if is_standard_stream(path) { "standard output".into() } else { path.display().to_string() };
        Self::try_create(path, name.clone()).map_err(Error::io(name))
    }

    fn try_create(path: &Path, name: String) -> io::Result<Output> {
        let (file, rename) = match (descriptor::named_by(path)?, fs::metadata(path).ok()) {
            (Some(file), _) => (file, None),
            (None, Some(existing)) if !existing.is_file() => (File::options().write(true).open(path)?, None),
            (None, existing) => draft_for(path, existing).map(|(file, rename)| (file, Some(rename)))?,
        };
        Ok(Output { encoder: Encoder::new(BufWriter::with_capacity(1 << 16, file), path)?, name, rename })
    }

    /// Writes a whole output with `write` and commits it.
    pub(crate) fn write_with(path: &Path, write: impl FnOnce(&mut Output) -> io::Result<()>) -> Result<()> {
        let mut output = Output::create(path)?;
        write(&mut output).map_err(Error::io(&output.name))?;
        output.commit()
    }

    /// Ends the stream, and has it stored.
    pub(crate) fn finish(self) -> Result<Finished> {
        let Output { encoder, name, rename } = self;
        let file = encoder.finish().and_then(|sink| Ok(sink.into_inner()?));
        file.and_then(close).map_err(Error::io(&name))?;
        Ok(Finished { name, rename })
    }

    /// Finishes, and moves the file into place.
    pub(crate) fn commit(self) -> Result<()> {
        self.finish()?.commit()
    }

    /// What to call it in a message.
    pub(crate) fn name(&self) -> &str {
        &self.name
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.encoder.writer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.encoder.writer().flush()
    }
}

/// What the library calls a proof that it knows only as a reader or a writer.
pub(crate) const PROOF_STREAM: &str = "the proof";

/// `path` with its links followed, whether or not the file exists yet.
fn resolve(path: &Path) -> PathBuf {
    let path = links_from(path).last().unwrap_or_default();
    let folder = folder_of(&path);
    match path.file_name() {
        Some(name) => fs::canonicalize(folder).unwrap_or(folder.into()).join(name),
        None => path,
    }
}

/// Refuses outputs that would overwrite an input or each other, under whatever name.
pub(crate) fn refuse_overlap(inputs: &[&Path], outputs: &[&Path]) -> Result<()> {
    for (index, &output) in outputs.iter().enumerate() {
        let refuse = |role| Err(Error::Usage(format!("the output {} is also {role}", output.display())));
        let is_file = !is_standard_stream(output) && output.is_file();
        for &input in inputs.iter().filter(|_| is_file) {
            let handle = match input {
                _ if is_standard_stream(input) => same_file::Handle::stdin(),
                // Opening a pipe to identify it would consume it.
                _ if !input.is_file() => continue,
                _ => same_file::Handle::from_path(input),
            };
            if handle.is_ok_and(|input| same_file::Handle::from_path(output).is_ok_and(|it| it == input)) {
                return refuse("an input");
            }
        }
        let is_device = output.exists() && !is_file;
        if !is_device && outputs[..index].iter().any(|other| resolve(other) == resolve(output)) {
            return refuse("another output");
        }
    }
    Ok(())
}
