//! Outputs that name a descriptor which is already open, such as `-`, `/dev/stdout` and `/dev/fd/3`.
//!
//! Others write to the file behind it before and after, so it must be neither replaced nor opened anew, which
//! would give it a position of its own.

use std::fs::File;
use std::io;
use std::path::Path;

use super::names::is_standard_stream;

/// A copy of the descriptor that `path` names, if it names one that needs copying.
#[cfg(unix)]
pub(super) fn named_by(path: &Path) -> io::Result<Option<File>> {
    let number_of = |link: std::path::PathBuf| {
        let folder = super::durable::folder_of(&link).canonicalize().ok()?;
        let is_own = |own: &&str| Path::new(own).canonicalize().is_ok_and(|own| own == folder);
        ["/dev/fd", "/proc/self/fd"].into_iter().find(is_own)?;
        link.file_name()?.to_str()?.parse::<std::os::fd::RawFd>().ok()
    };
    let number =
        if is_standard_stream(path) { Some(1) } else { super::names::links_from(path).find_map(number_of) };
    // Past the standard three, what is no file may be one of this process's own sockets.
    let Some(number) = number.filter(|&number| number <= 2 || path.is_file()) else { return Ok(None) };
    let copy = filedescriptor::FileDescriptor::dup(&number).and_then(|copy| copy.as_file());
    copy.map(Some).map_err(io::Error::other)
}

#[cfg(windows)]
pub(super) fn named_by(path: &Path) -> io::Result<Option<File>> {
    let copy = || Ok(std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned()?.into());
    is_standard_stream(path).then(copy).transpose()
}
