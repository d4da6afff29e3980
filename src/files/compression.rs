//! Compressed streams. An input is told by its magic number, and an output by its extension.

use std::io::{self, BufRead, BufReader, Cursor, Read, Write};
use std::path::Path;

use flate2::bufread::GzDecoder;

/// The extensions that stand after the one that tells a file's format.
pub(super) const EXTENSIONS: [&str; 6] = ["gz", "zst", "zstd", "xz", "bz2", "zip"];

/// The largest window of zstd's `--long`, as a power of two, and the most memory that xz may ask for.
const ZSTD_WINDOW_LOG: u32 = if usize::BITS < 64 { 30 } else { 31 };
const XZ_KIBIBYTES: u32 = 1 << 21;

const MAGIC_BYTES: u64 = 10;

enum Codec {
    Gzip,
    Zstd,
    Xz,
    Bzip2,
}

fn codec(start: &[u8]) -> Option<Codec> {
    match start {
        [0x1f, 0x8b, ..] => Some(Codec::Gzip),
        // The second form is a skippable frame, with which parallel compressors start.
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Codec::Zstd),
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Codec::Xz),
        [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..]
            if rest.starts_with(b"1AY&SY") || rest.starts_with(b"\x17r") =>
        {
            Some(Codec::Bzip2)
        }
        _ => None,
    }
}

pub(super) fn is_compressed(bytes: &[u8]) -> bool {
    codec(bytes).is_some()
}

/// The bytes of `source`, decompressed if it starts like a gzip, zstd, xz or bzip2 stream.
pub(crate) fn decompress<'a>(mut source: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut magic = Vec::new();
    source.by_ref().take(MAGIC_BYTES).read_to_end(&mut magic)?;
    let codec = codec(&magic);
    let whole = Cursor::new(magic).chain(source);
    Ok(match codec {
        Some(Codec::Gzip) => Box::new(Gzip(Some(GzDecoder::new(BufReader::with_capacity(1 << 16, whole))))),
        Some(Codec::Zstd) => {
            let mut decoder = zstd::Decoder::new(whole)?;
            decoder.window_log_max(ZSTD_WINDOW_LOG)?;
            Box::new(decoder)
        }
        Some(Codec::Xz) => {
            Box::new(lzma_rust2::XzReader::new_mem_limit(BufReader::new(whole), true, XZ_KIBIBYTES))
        }
        Some(Codec::Bzip2) => Box::new(bzip2::read::MultiBzDecoder::new(whole)),
        None => Box::new(whole),
    })
}

/// The members of a gzip file, between and after which there may be zeros, as tapes and `dd` leave them.
struct Gzip<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = self.0.as_mut().filter(|_| !buffer.is_empty()) {
            let count = member.read(buffer)?;
            if count > 0 {
                return Ok(count);
            }
            let has_more = skip_zeros(member.get_mut())?;
            self.0 = self.0.take().filter(|_| has_more).map(|member| GzDecoder::new(member.into_inner()));
        }
        Ok(0)
    }
}

/// Returns whether anything follows them.
fn skip_zeros(source: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = source.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => source.consume(zeros),
        }
    }
}

pub(super) enum Encoder<W: Write> {
    Plain(W),
    Gzip(flate2::write::GzEncoder<W>),
    Zstd(zstd::Encoder<'static, W>),
    Xz(Box<lzma_rust2::XzWriter<W>>),
    Bzip2(bzip2::write::BzEncoder<W>),
}

impl<W: Write> Encoder<W> {
    /// Compresses as the extension of `path` says, at the fastest level.
    pub(super) fn new(sink: W, path: &Path) -> io::Result<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        Ok(match &extension[..] {
            "gz" => Encoder::Gzip(flate2::write::GzEncoder::new(sink, flate2::Compression::fast())),
            "zst" | "zstd" => {
                let mut encoder = zstd::Encoder::new(sink, 1)?;
                encoder.include_checksum(true)?;
                Encoder::Zstd(encoder)
            }
            "xz" => {
                Encoder::Xz(Box::new(lzma_rust2::XzWriter::new(sink, lzma_rust2::XzOptions::with_preset(1))?))
            }
            "bz2" => Encoder::Bzip2(bzip2::write::BzEncoder::new(sink, bzip2::Compression::fast())),
            "zip" | "7z" | "lz4" | "lzma" | "tgz" => {
                return Err(io::Error::other("this compression is not written: use .gz, .zst, .xz or .bz2"));
            }
            _ => Encoder::Plain(sink),
        })
    }

    pub(super) fn writer(&mut self) -> &mut dyn Write {
        match self {
            Encoder::Plain(sink) => sink,
            Encoder::Gzip(encoder) => encoder,
            Encoder::Zstd(encoder) => encoder,
            Encoder::Xz(encoder) => encoder,
            Encoder::Bzip2(encoder) => encoder,
        }
    }

    pub(super) fn finish(self) -> io::Result<W> {
        match self {
            Encoder::Plain(sink) => Ok(sink),
            Encoder::Gzip(encoder) => encoder.finish(),
            Encoder::Zstd(encoder) => encoder.finish(),
            Encoder::Xz(encoder) => encoder.finish(),
            Encoder::Bzip2(encoder) => encoder.finish(),
        }
    }
}
