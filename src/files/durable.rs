//! Making sure that what was written is stored. Some file systems report a failure only now.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use super::leftover::Leftover;

/// Whether the error only says that this kind of file cannot be synced so.
fn is_unsupported(error: &io::Error) -> bool {
    // macOS answers so on a network share, and there `ENOTSUP` is not the number that Rust calls unsupported.
    #[cfg(unix)]
    if [nix::libc::ENOTSUP, nix::libc::ENOTTY].map(Some).contains(&error.raw_os_error()) {
        return true;
    }
    matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported)
}

/// Tries a `full` sync, then a `plain` one. A file that supports neither is as stored as it can be.
fn sync_by(full: impl FnOnce() -> io::Result<()>, plain: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    let outcome = full().or_else(|error| if is_unsupported(&error) { plain() } else { Err(error) });
    outcome.or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

fn sync(file: &File) -> io::Result<()> {
    #[cfg(unix)]
    let plain = || Ok(nix::unistd::fsync(file)?);
    #[cfg(not(unix))]
    let plain = || Ok(());
    sync_by(|| file.sync_all(), plain)
}

/// Syncs a regular file, and closes any.
pub(crate) fn close(file: File) -> io::Result<()> {
    if file.metadata()?.is_file() {
        sync(&file)?;
    }
    #[cfg(unix)]
    nix::unistd::close(file)?;
    Ok(())
}

/// Syncs the names in a folder, where it can be opened for that.
pub(crate) fn sync_folder(folder: &Path) -> io::Result<()> {
    File::open(folder).map_or(Ok(()), |folder| sync(&folder))
}

/// Gives a closed file its name, in the same folder.
pub(crate) fn move_into_place(draft: Leftover, destination: &Path) -> io::Result<()> {
    Leftover::keep_after(std::slice::from_ref(&draft), || fs::rename(draft.path(), destination))?;
    sync_folder(folder_of(destination))
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(all(test, unix))]
mod tests {
    use nix::libc::{EIO, ENOTSUP, ENOTTY};

    use super::*;

    #[test]
    fn a_sync_that_is_not_supported_falls_back_and_is_no_failure() {
        let fails = |code| move || Err(io::Error::from_raw_os_error(code));
        assert!(sync_by(fails(ENOTSUP), || Ok(())).is_ok());
        assert!(sync_by(fails(ENOTTY), fails(ENOTSUP)).is_ok());
        assert!(sync_by(fails(ENOTSUP), fails(EIO)).is_err());
        assert!(sync_by(fails(EIO), || Ok(())).is_err());
    }
}
