//! The container: a signature, and then frames that each carry their length and checksums.
//!
//! The length has a checksum of its own, so damage is found before anything is read on its word.

use std::io::{self, Cursor, Read};

use super::record::Reader;
use crate::error::{Error, Rejection, Result};
use crate::files::PROOF_STREAM;
use crate::pb::Checked;

/// The magic number, and the version of the format as four bytes, little-endian.
pub(crate) const SIGNATURE: &[u8; 12] = b"\x89CQP\r\n\x1a\n\x01\0\0\0";
/// Version 2 adds the moves of a relaxation. A proof without them stays of version 1, for earlier releases to read.
pub(crate) const SIGNATURE_2: &[u8; 12] = b"\x89CQP\r\n\x1a\n\x02\0\0\0";
const MAGIC_BYTES: usize = 8;

/// A frame's kind, its length, and the checksum of those.
const HEAD_BYTES: usize = 9;
const CHECKSUM_BYTES: usize = 4;

/// The most memory that is set aside for a payload before its bytes have arrived.
const RESERVED_BYTES: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Text = 1,
    Tree = 2,
    Peeling = 3,
    Reduced = 4,
    Steps = 5,
    Part = 6,
    SetBounds = 7,
    Solution = 8,
    Enumeration = 9,
    Listing = 10,
    Count = 11,
    Branching = 12,
}

impl Kind {
    const ALL: [(Kind, &str); 12] = [
        (Kind::Text, "text"),
        (Kind::Tree, "tree"),
        (Kind::Peeling, "peeling"),
        (Kind::Reduced, "reduced"),
        (Kind::Steps, "reduction"),
        (Kind::Part, "part"),
        (Kind::SetBounds, "set bound"),
        (Kind::Solution, "solution"),
        (Kind::Enumeration, "enumeration"),
        (Kind::Listing, "listing"),
        (Kind::Count, "count"),
        (Kind::Branching, "branching"),
    ];

    /// Whether it belongs to the proof of one search.
    pub(crate) fn is_of_search(self) -> bool {
        matches!(self, Kind::Text | Kind::Tree | Kind::Peeling)
    }
}

pub(crate) struct Frame {
    pub(crate) kind: Kind,
    pub(crate) payload: Vec<u8>,
    /// Where the payload starts in the proof, after any decompression.
    pub(crate) offset: u64,
}

impl Frame {
    /// The rejection of this frame, at a position in its payload.
    pub(crate) fn rejection(&self, position: usize, reason: &str) -> Rejection {
        Rejection::at_offset(self.offset + position as u64, Kind::ALL[self.kind as usize - 1].1, reason)
    }

    /// Has `read` take the whole payload, and rejects the frame where it fails.
    pub(crate) fn read<T>(&self, read: impl FnOnce(&mut Reader) -> Checked<T>) -> Result<T, Rejection> {
        let mut reader = Reader::new(&self.payload);
        let outcome = read(&mut reader).and_then(|value| reader.expect_end().map(|()| value));
        outcome.map_err(|reason| self.rejection_at(&reader, &reason))
    }

    /// The rejection of this frame, where `reader` stands in it.
    pub(crate) fn rejection_at(&self, reader: &Reader, reason: &str) -> Rejection {
        self.rejection(self.payload.len() - reader.rest().len(), reason)
    }
}

/// The bytes that go before and after a payload, which is given in parts.
pub(crate) fn seal(kind: Kind, parts: &[&[u8]]) -> io::Result<([u8; HEAD_BYTES], [u8; CHECKSUM_BYTES])> {
    let length = u32::try_from(parts.iter().map(|part| part.len()).sum::<usize>())
        .map_err(|_| io::Error::other("a record is longer than the limit of 4 GiB"))?;
    let mut head = [kind as u8; HEAD_BYTES];
    head[1..5].copy_from_slice(&length.to_le_bytes());
    let checksum = crc32fast::hash(&head[..5]);
    head[5..].copy_from_slice(&checksum.to_le_bytes());
    let mut hasher = crc32fast::Hasher::new();
    for part in parts {
        hasher.update(part);
    }
    Ok((head, hasher.finalize().to_le_bytes()))
}

/// Whether `source` starts like a compact proof, and all its bytes again.
pub(crate) fn sniff<'a>(mut source: impl Read + 'a) -> io::Result<(bool, Box<dyn Read + 'a>)> {
    let mut start = Vec::new();
    // A damaged stream is left to whoever reads on, who can say where it fails.
    let failure = source.by_ref().take(1).read_to_end(&mut start).err();
    match failure {
        Some(error) if error.raw_os_error().is_some() => Err(error),
        Some(error) => Ok((false, Box::new(Failing(Some(error))))),
        None => Ok((start == SIGNATURE[..1], Box::new(Cursor::new(start).chain(source)))),
    }
}

struct Failing(Option<io::Error>);

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), Err)
    }
}

/// The rejection of a proof whose container is broken at `offset`.
pub(crate) fn damage(offset: u64, cause: &str) -> Error {
    Rejection::at_offset(offset, "frame", cause).into()
}

pub(crate) struct Frames<R> {
    source: R,
    offset: u64,
    longest: u64,
    peeked: Option<Frame>,
    pub(crate) version: u32,
}

impl<R: Read> Frames<R> {
    /// The frames of a whole proof about a graph of this many `vertices`.
    pub(crate) fn of_proof(source: R, vertices: usize) -> Result<Self> {
        let mut frames = Frames::of_piece(source, vertices);
        let signature = frames.read_exactly(SIGNATURE.len() as u64)?;
        if signature[..MAGIC_BYTES] != SIGNATURE[..MAGIC_BYTES] {
            return Err(damage(0, "the signature of a compact proof is damaged; was it copied as text?"));
        }
        let version = word(&signature[MAGIC_BYTES..]);
        frames.version = version;
        if !(1..=2).contains(&version) {
            let cause =
                format!("this is version {version} of the compact form, and this release reads 1 and 2");
            return Err(damage(MAGIC_BYTES as u64, &cause));
        }
        Ok(frames)
    }

    /// Frames with no signature before them.
    pub(crate) fn of_piece(source: R, vertices: usize) -> Self {
        // The classes of a weighted bound can hold each vertex once for every other.
        let vertices = vertices as u64;
        Frames {
            source,
            offset: 0,
            longest: (1 << 24) + 2 * vertices * (vertices + 32),
            peeked: None,
            version: 1,
        }
    }

    /// How many bytes have been read.
    pub(crate) fn offset(&self) -> u64 {
        self.offset
    }

    /// The next frame, if it is of a kind that is `wanted`.
    pub(crate) fn next_if(&mut self, wanted: impl FnOnce(Kind) -> bool) -> Result<Option<Frame>> {
        self.peeked = self.next()?;
        Ok(self.peeked.take_if(|frame| wanted(frame.kind)))
    }

    /// Has `read` take one entry after another from `first`, and from the frames of its kind that follow it.
    pub(crate) fn read_run(
        &mut self,
        first: Frame,
        mut read: impl FnMut(&Frame, &mut Reader) -> Result<()>,
    ) -> Result<()> {
        let mut next = Some(first);
        while let Some(frame) = next {
            let mut reader = Reader::new(&frame.payload);
            while !reader.is_done() {
                read(&frame, &mut reader)?;
            }
            next = self.next_if(|kind| kind == frame.kind)?;
        }
        Ok(())
    }

    /// The next frame, which must be of this `kind`.
    pub(crate) fn expect(&mut self, kind: Kind) -> Result<Frame> {
        match self.next()? {
            Some(frame) if frame.kind == kind => Ok(frame),
            Some(frame) => Err(frame.rejection(0, "a frame of this kind cannot stand here").into()),
            None => Err(damage(self.offset, "the proof is cut short before its conclusion")),
        }
    }

    pub(crate) fn expect_end(&mut self) -> Result<()> {
        self.next()?
            .map_or(Ok(()), |frame| Err(frame.rejection(0, "a record follows the end of the proof").into()))
    }

    /// The next frame, or `None` at the end of the source.
    pub(crate) fn next(&mut self) -> Result<Option<Frame>> {
        if let Some(frame) = self.peeked.take() {
            return Ok(Some(frame));
        }
        let start = self.offset;
        let head = self.read_up_to(HEAD_BYTES as u64)?;
        match head.len() {
            0 => return Ok(None),
            HEAD_BYTES => {}
            _ => return Err(self.cut_short()),
        }
        if crc32fast::hash(&head[..5]) != word(&head[5..]) {
            return Err(damage(start, "the proof is damaged: a frame's head does not match its checksum"));
        }
        let Some((kind, _)) = Kind::ALL.into_iter().find(|it| it.0 as u8 == head[0]) else {
            return Err(damage(start, &format!("this release knows no frame of kind {}", head[0])));
        };
        let length = u64::from(word(&head[1..5]));
        if length > self.longest {
            let cause = format!("a frame of {length} bytes is past this graph's limit of {}", self.longest);
            return Err(damage(start, &cause));
        }
        let offset = self.offset;
        let mut payload = self.read_exactly(length + CHECKSUM_BYTES as u64)?;
        let checksum = word(&payload[length as usize..]);
        payload.truncate(length as usize);
        if crc32fast::hash(&payload) != checksum {
            return Err(damage(start, "the proof is damaged: a frame does not match its checksum"));
        }
        Ok(Some(Frame { kind, payload, offset }))
    }

    fn cut_short(&self) -> Error {
        damage(self.offset, "the proof is cut short inside a frame")
    }

    fn read_exactly(&mut self, count: u64) -> Result<Vec<u8>> {
        let bytes = self.read_up_to(count)?;
        if (bytes.len() as u64) < count { Err(self.cut_short()) } else { Ok(bytes) }
    }

    fn read_up_to(&mut self, count: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(count.min(RESERVED_BYTES) as usize);
        let outcome = self.source.by_ref().take(count).read_to_end(&mut bytes);
        self.offset += bytes.len() as u64;
        match outcome {
            Ok(_) => Ok(bytes),
            Err(error) if error.raw_os_error().is_some() => Err(Error::io(PROOF_STREAM)(error)),
            Err(error) => Err(damage(self.offset, &format!("the proof is damaged or cut short: {error}"))),
        }
    }
}

/// Four bytes, little-endian.
fn word(bytes: &[u8]) -> u32 {
    u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]])
}
