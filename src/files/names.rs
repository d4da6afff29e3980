//! What a file's name says.

use std::path::{Path, PathBuf};

use super::durable::folder_of;

use super::compression::EXTENSIONS;

/// Whether `path` is `-`, which stands for standard input or output.
pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What to call an input in a message.
pub(crate) fn input_name(path: &Path) -> String {
    if is_standard_stream(path) { "standard input".into() } else { path.display().to_string() }
}

/// The extension that tells a file's format: in lower case, and under those of compression.
pub(crate) fn format_extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let extensions = name.split_once('.').map_or("", |(_, extensions)| extensions);
    extensions.rsplit('.').find(|extension| !EXTENSIONS.contains(extension)).unwrap_or("").to_string()
}

/// `path`, and each path that its symbolic links lead to, up to as many as Linux follows.
pub(super) fn links_from(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(folder_of(link).join(std::fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_path_buf()), follow).take(41)
}
