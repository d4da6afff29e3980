//! Reading whole inputs, and decoding their text.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::archive::unpack;
use super::interruption::Checked;
use super::memory;
use super::names::{format_extension, input_name, is_standard_stream};
use super::rest::Rest;
use crate::error::{Error, InputError, Result};

/// Opens a file, or standard input for `-`, without decompressing it.
pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>> {
    if is_standard_stream(path) {
        return Ok(Box::new(io::stdin().lock()));
    }
    Ok(Box::new(File::open(path).map_err(Error::io(path.display()))?))
}

/// Refuses inputs of which several are standard input.
pub(crate) fn refuse_shared_input(inputs: &[&Path]) -> Result<()> {
    if inputs.iter().filter(|path| is_standard_stream(path)).count() > 1 {
        return Err(Error::Usage("only one input can be standard input".into()));
    }
    Ok(())
}

/// An input, unpacked.
pub(crate) struct Input {
    pub(crate) bytes: Vec<u8>,
    /// What to call it in a message.
    pub(crate) name: String,
    /// The extension that tells its format.
    pub(crate) extension: String,
    /// What follows the bytes, if they are only its head.
    pub(crate) rest: Option<Rest>,
}

/// Reads a file or standard input.
pub(crate) fn read_input(path: &Path) -> Result<Input> {
    let (name, mut packed) = (input_name(path), Vec::new());
    let size = std::fs::metadata(path).map_or(0, |file| file.len());
    memory::require("reading it", size).map_err(|cause| InputError::whole(cause).in_file(&name))?;
    Checked(open(path)?).read_to_end(&mut packed).map_err(Error::io(&name))?;
    let (bytes, inner_name) = unpack(packed).map_err(|cause| InputError::whole(cause).in_file(&name))?;
    let extension = format_extension(inner_name.as_ref().map_or(path, Path::new));
    Ok(Input { bytes, name, extension, rest: None })
}

pub(crate) fn read_all(path: &Path) -> Result<Vec<u8>> {
    Ok(read_input(path)?.bytes)
}

/// Passes all of `source` to `take`, a piece at a time.
pub(crate) fn for_each_piece(mut source: impl Read, mut take: impl FnMut(&[u8])) -> io::Result<()> {
    let mut buffer = vec![0; 1 << 17];
    loop {
        match source.read(&mut buffer) {
            Ok(0) => return Ok(()),
            Ok(length) => take(&buffer[..length]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

/// Text as people save it, brought to one form: no byte-order mark, UTF-16 turned into UTF-8,
/// and lines that end in `\n` or `\r\n`. Bytes of an 8-bit code page are left as they are.
pub(crate) fn decode_text(bytes: &[u8]) -> Result<Cow<'_, [u8]>, InputError> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [0, 1..=127, 0, 1..=127, ..] => (UTF_16BE, 0),
        [1..=127, 0, 1..=127, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    let mut text = Cow::Borrowed(&bytes[mark..]);
    if encoding != UTF_8 {
        let decoded = encoding
            .decode_without_bom_handling_and_without_replacement(&text)
            .ok_or_else(|| InputError::whole("starts as UTF-16 but is not valid UTF-16"))?;
        text = Cow::Owned(decoded.into_owned().into_bytes());
    }
    decode_lines(text, 1)
}

/// Refuses a zero byte, and makes each lone `\r` a `\n`. The text starts on `first_line`.
pub(crate) fn decode_lines(mut text: Cow<'_, [u8]>, first_line: u64) -> Result<Cow<'_, [u8]>, InputError> {
    if let Some(at) = memchr::memchr(0, &text) {
        let line = memchr::memchr_iter(b'\n', &text[..at]).count() as u64 + first_line;
        return Err(InputError::at(
            line,
            "a zero byte: this is not text in UTF-8, UTF-16 or an 8-bit code page",
        ));
    }
    let lone_returns: Vec<usize> = memchr::memchr_iter(b'\r', &text)
        .filter(|&at| !matches!(text[at + 1..], [b'\n', ..] | [b'\r', b'\n', ..]))
        .collect();
    for at in lone_returns {
        text.to_mut()[at] = b'\n';
    }
    Ok(text)
}
