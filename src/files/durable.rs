//! Making sure that what was written is stored. Some file systems report a failure only now.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use super::leftover::Leftover;

/// Whether the error only says that this kind of file cannot be synced.
fn is_unsupported(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported)
}

/// Syncs a regular file, and closes any.
pub(crate) fn close(file: File) -> io::Result<()> {
    if file.metadata()?.is_file() {
        file.sync_all().or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })?;
    }
    #[cfg(unix)]
    nix::unistd::close(file)?;
    Ok(())
}

/// Syncs the names in a folder, where it can be opened for that.
pub(crate) fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder).map(|folder| folder.sync_all()) {
        Ok(Err(error)) if !is_unsupported(&error) => Err(error),
        _ => Ok(()),
    }
}

/// Gives a closed file its name, in the same folder.
pub(crate) fn move_into_place(draft: Leftover, destination: &Path) -> io::Result<()> {
    Leftover::keep_after(std::slice::from_ref(&draft), || fs::rename(draft.path(), destination))?;
    sync_folder(folder_of(destination))
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
