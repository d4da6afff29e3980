//! Unpacking a whole input: compressed streams and zip archives, within limits on size and nesting.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::compression::{decompress, is_compressed};
use super::interruption::Checked;
use crate::error::{excerpt, printable};

/// Any file may unpack to this many bytes, and to this many more for each of its own.
const FREE_BYTES: usize = 1 << 28;
const MOST_RATIO: usize = 200;

const MOST_LAYERS: usize = 3;

type Archive<'b> = ZipArchive<Cursor<&'b [u8]>>;

pub(crate) fn unpacked_limit(packed: usize) -> usize {
    packed.saturating_mul(MOST_RATIO).saturating_add(FREE_BYTES)
}

fn damaged(cause: impl ToString) -> String {
    format!("the file cannot be unpacked: {}", printable(&cause.to_string()))
}

fn too_large(limit: usize) -> String {
    format!(
        "the file unpacks to more than {} MiB, the limit for its size: if that is right, unpack it first",
        limit >> 20
    )
}

fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

pub(super) fn is_packed(bytes: &[u8]) -> bool {
    is_compressed(bytes) || is_zip(bytes)
}

fn open(bytes: &[u8]) -> Result<Archive<'_>, String> {
    ZipArchive::new(Cursor::new(bytes)).map_err(damaged)
}

/// Whether the bytes are an `.xlsx` file, which is a zip archive that stays packed.
pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    is_zip(bytes) && open(bytes).is_ok_and(|archive| archive.index_for_name("xl/workbook.xml").is_some())
}

/// Fails if the files of a zip archive are past the limit together, whatever it says of their sizes.
pub(crate) fn check_unpacked_size(bytes: &[u8]) -> Result<(), String> {
    let (mut archive, limit) = (open(bytes)?, unpacked_limit(bytes.len()));
    let mut left = limit as u64;
    for index in 0..archive.len() {
        let mut file = Checked(archive.by_index(index).map_err(damaged)?).take(left.saturating_add(1));
        let size = std::io::copy(&mut file, &mut std::io::sink()).map_err(damaged)?;
        left = left.checked_sub(size).ok_or_else(|| too_large(limit))?;
    }
    Ok(())
}

/// What is inside `bytes`, and its name if it came from an archive.
pub(super) fn unpack(mut bytes: Vec<u8>) -> Result<(Vec<u8>, Option<String>), String> {
    let (limit, mut inner_name) = (unpacked_limit(bytes.len()), None);
    for _ in 0..=MOST_LAYERS {
        if is_compressed(&bytes) {
            let inner = read_within(decompress(&bytes[..]).map_err(damaged)?, limit)?;
            bytes = inner;
        } else if is_zip(&bytes) && !is_workbook(&bytes) {
            let mut archive = open(&bytes)?;
            let (index, name) = only_file(&mut archive)?;
            let inner = read_within(archive.by_index(index).map_err(damaged)?, limit)?;
            bytes = inner;
            inner_name = Some(name);
        } else {
            return Ok((bytes, inner_name));
        }
    }
    Err(format!("the file is packed more than {MOST_LAYERS} times over, which is the limit"))
}

fn read_within(source: impl Read, limit: usize) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    Checked(source).take((limit as u64).saturating_add(1)).read_to_end(&mut bytes).map_err(damaged)?;
    if bytes.len() > limit { Err(too_large(limit)) } else { Ok(bytes) }
}

/// The one file of an archive, but for what macOS adds.
fn only_file(archive: &mut Archive) -> Result<(usize, String), String> {
    let mut files = Vec::new();
    for index in 0..archive.len() {
        let file = archive.by_index_raw(index).map_err(damaged)?;
        let name = file.name().map_err(damaged)?.into_owned();
        if !file.is_dir() && !name.starts_with("__MACOSX/") && !name.ends_with(".DS_Store") {
            files.push((index, name));
        }
    }
    let has = |end: &str| files.iter().any(|(_, name)| name.ends_with(end));
    if has(".npy") {
        return Err(
            "this is a NumPy or SciPy .npz file, which is not read: write the matrix with `scipy.io.mmwrite`"
                .into(),
        );
    }
    if has("mimetype") && has("content.xml") {
        return Err("this is an OpenDocument file, which is not read: save the table as CSV or .xlsx".into());
    }
    if files.len() == 1 {
        return Ok(files.remove(0));
    }
    let names: Vec<String> = files.iter().take(4).map(|(_, name)| excerpt(name.as_bytes())).collect();
    Err(format!("a zip archive must hold one file, but this one holds {}: {}", files.len(), names.join(", ")))
}
