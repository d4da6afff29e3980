//! Writing: a file appears under its name only once it is whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::compression::Encoder;
use super::names::is_standard_stream;
use crate::error::{Error, Result};

/// An output that is compressed as its extension says and takes effect on [`Output::commit`].
///
/// A regular file is written beside its destination and renamed, so a failed or killed run leaves
/// the earlier file as it was. Standard output, pipes and devices are written directly.
pub(crate) struct Output {
    encoder: Encoder<Sink>,
    name: String,
    rename: Option<(TempPath, PathBuf)>,
}

type Sink = BufWriter<Box<dyn Write + Send>>;

impl Output {
    pub(crate) fn create(path: &Path) -> Result<Output> {
        let name =
            if is_standard_stream(path) { "standard output".into() } else { path.display().to_string() };
        Self::try_create(path, name.clone()).map_err(Error::io(name))
    }

    fn try_create(path: &Path, name: String) -> io::Result<Output> {
        let mut rename = None;
        let existing = fs::metadata(path).ok();
        let target: Box<dyn Write + Send> = if is_standard_stream(path) {
            Box::new(io::stdout())
        } else if existing.as_ref().is_some_and(|file| !file.is_file()) {
            Box::new(File::options().write(true).open(path)?)
        } else {
            let destination = resolve(path);
            let (file, temporary) = tempfile::Builder::new()
                .prefix(".certiclique-")
                .suffix(".partial")
                .make_in(destination.parent().unwrap_or(Path::new(".")), |path| File::create_new(path))?
                .into_parts();
            if let Some(existing) = existing {
                file.set_permissions(existing.permissions())?;
            }
            rename = Some((temporary, destination));
            Box::new(file)
        };
        let sink = BufWriter::with_capacity(1 << 16, target);
        let encoder = Encoder::new(sink, path)?;
        Ok(Output { encoder, name, rename })
    }

    /// Writes a whole output with `write` and commits it.
    pub(crate) fn write_with(path: &Path, write: impl FnOnce(&mut Output) -> io::Result<()>) -> Result<()> {
        let mut output = Output::create(path)?;
        write(&mut output).map_err(Error::io(&output.name))?;
        output.commit()
    }

    /// Ends the stream and moves the file into place.
    pub(crate) fn commit(self) -> Result<()> {
        let finish = || {
            let mut sink = self.encoder.finish()?;
            sink.flush()?;
            drop(sink);
            match self.rename {
                Some((temporary, destination)) => {
                    temporary.persist(destination).map_err(|failed| failed.error)
                }
                None => Ok(()),
            }
        };
        finish().map_err(Error::io(self.name))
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
    fs::canonicalize(path).unwrap_or_else(|_| {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::canonicalize(folder).unwrap_or(folder.into()).join(path.file_name().unwrap_or_default())
    })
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
