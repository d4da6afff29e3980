//! Reading only the head of a large input, so that its other lines can pass through in pieces.

use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use super::archive::{is_packed, unpack};
use super::compression::{decompress, is_compressed};
use super::input::{Input, open, read_input};
use super::interruption::Checked;
use super::names::{format_extension, input_name, is_standard_stream};
use crate::error::{Error, InputError, Result};

/// A table's layout is told from its head, so to change this may change how a file is read.
const HEAD_BYTES: usize = 1 << 22;
const PIECE_BYTES: usize = 1 << 19;
const LONGEST_LINE: usize = 1 << 28;

/// What follows the head of an input.
pub(crate) struct Rest {
    source: Box<dyn Read>,
    /// The start of a line, which has been read from the source.
    pending: Vec<u8>,
    /// A compressed file, which is read anew if it is needed whole, within the limits on unpacking.
    packed_path: Option<PathBuf>,
    pub(crate) is_touched: bool,
}

/// Like `read_input`, but a long text ends after some lines, and has a `rest`.
pub(crate) fn read_head(path: &Path) -> Result<Input> {
    let (name, extension) = (input_name(path), format_extension(path));
    let (mut source, mut bytes) = (open(path)?, Vec::new());
    Checked(source.by_ref().take(16)).read_to_end(&mut bytes).map_err(Error::io(&name))?;
    let packed_path =
        (is_compressed(&bytes) && !is_standard_stream(path) && path.is_file()).then(|| path.into());
    if packed_path.is_some() {
        source =
            decompress(Cursor::new(std::mem::take(&mut bytes)).chain(source)).map_err(Error::io(&name))?;
    }
    Checked(source.by_ref().take(HEAD_BYTES as u64)).read_to_end(&mut bytes).map_err(Error::io(&name))?;
    let is_long_text = bytes.len() >= HEAD_BYTES && !is_packed(&bytes) && !bytes.contains(&0);
    let end = memchr::memrchr(b'\n', &bytes).filter(|_| is_long_text);
    let pending = end.map_or(Vec::new(), |end| bytes.split_off(end + 1));
    let rest = Some(Rest { source, pending, packed_path, is_touched: false });
    let input = Input { bytes, name, extension, rest };
    if end.is_some() { Ok(input) } else { input.whole() }
}

impl Input {
    /// The input with its rest, which must not have been touched.
    pub(crate) fn whole(mut self) -> Result<Input> {
        let Some(Rest { source, pending, packed_path, .. }) = self.rest.take() else { return Ok(self) };
        if let Some(path) = packed_path {
            return read_input(&path);
        }
        self.bytes.extend(pending);
        Checked(source).read_to_end(&mut self.bytes).map_err(Error::io(&self.name))?;
        let (bytes, inner_name) =
            unpack(self.bytes).map_err(|cause| InputError::whole(cause).in_file(&self.name))?;
        let extension = inner_name.map_or(self.extension, |name| format_extension(Path::new(&name)));
        Ok(Input { bytes, extension, ..self })
    }
}

impl Rest {
    /// Adds some whole lines to `text`. Returns false if they are the last.
    pub(crate) fn read_lines(&mut self, text: &mut Vec<u8>) -> io::Result<bool> {
        self.is_touched = true;
        let start = text.len();
        text.append(&mut self.pending);
        while text.len() - start < LONGEST_LINE {
            let before = text.len();
            text.reserve(PIECE_BYTES);
            if self.source.by_ref().take(PIECE_BYTES as u64).read_to_end(text)? < PIECE_BYTES {
                return Ok(false);
            }
            if let Some(end) = memchr::memrchr(b'\n', &text[before..]) {
                self.pending.extend(text.drain(before + end + 1..));
                return Ok(true);
            }
        }
        Err(io::Error::other(format!("a line is longer than {} MiB", LONGEST_LINE >> 20)))
    }
}
