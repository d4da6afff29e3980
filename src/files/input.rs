//! Reading: compression is recognised by its magic number, a text encoding by its mark.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{input_name, is_standard_stream};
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

/// The bytes of `source`, decompressed if it starts like a gzip or zstd stream.
pub(crate) fn decompress<'a>(mut source: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut magic = Vec::new();
    source.by_ref().take(4).read_to_end(&mut magic)?;
    let whole = Cursor::new(magic.clone()).chain(source);
    Ok(match magic[..] {
        [0x1f, 0x8b, ..] => Box::new(flate2::read::MultiGzDecoder::new(whole)),
        // The second form is a skippable frame, with which parallel compressors start.
        [0x28, 0xb5, 0x2f, 0xfd] | [0x50..=0x5f, 0x2a, 0x4d, 0x18] => Box::new(zstd::Decoder::new(whole)?),
        _ => Box::new(whole),
    })
}

/// The whole of a file or of standard input, decompressed.
pub(crate) fn read_all(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    decompress(open(path)?)
        .and_then(|mut source| source.read_to_end(&mut bytes))
        .map_err(Error::io(input_name(path)))?;
    Ok(bytes)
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
    if let Some(at) = memchr::memchr(0, &text) {
        let line = memchr::memchr_iter(b'\n', &text[..at]).count() as u64 + 1;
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
