//! Files and standard streams: transparent compression, text decoding and safe replacement.

mod input;
mod output;

pub(crate) use input::{decode_text, decompress, for_each_piece, open, read_all, refuse_shared_input};
pub(crate) use output::{Output, PROOF_STREAM, refuse_overlap};

use std::path::Path;

/// Whether `path` is `-`, which stands for standard input or output.
pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What to call an input in a message.
pub(crate) fn input_name(path: &Path) -> String {
    if is_standard_stream(path) { "standard input".into() } else { path.display().to_string() }
}

/// The extension that tells a file's format: in lower case, and under any `.gz` or `.zst`.
pub(crate) fn format_extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let name = [".gz", ".zst", ".zstd"].iter().find_map(|end| name.strip_suffix(end)).unwrap_or(&name);
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_string()
}
