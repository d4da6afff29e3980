//! The container: a signature, and then frames that each carry their kind, their length and a checksum.

use std::io::{self, Read, Write};
use std::rc::Rc;

use super::record::Reader;
use crate::account::Account;
use crate::error::{Checked, Error, Rejection, Result};

/// The magic number, and the version of the format as four bytes, little-endian.
pub const SIGNATURE: &[u8; 12] = b"\x89CQP\r\n\x1a\n\x02\0\0\0";
const MAGIC_BYTES: usize = 8;

/// The most memory that is set aside for a payload before its bytes have arrived.
const RESERVED_BYTES: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Only version 1 has it, and no rule here takes it.
    Text = 1,
    Tree,
    Peeling,
    Header,
    Steps,
    Part,
    SetBounds,
    Solution,
    Enumeration,
    Pivots,
    Count,
    Branching,
    Statement,
    Receipt,
    AllCliques,
}

impl Kind {
    const ALL: [(Kind, &str); 15] = [
        (Kind::Text, "text"),
        (Kind::Tree, "tree"),
        (Kind::Peeling, "peeling"),
        (Kind::Header, "header"),
        (Kind::Steps, "reduction"),
        (Kind::Part, "part"),
        (Kind::SetBounds, "set bound"),
        (Kind::Solution, "solution"),
        (Kind::Enumeration, "enumeration"),
        (Kind::Pivots, "listing"),
        (Kind::Count, "count"),
        (Kind::Branching, "branching"),
        (Kind::Statement, "statement"),
        (Kind::Receipt, "receipt"),
        (Kind::AllCliques, "all cliques"),
    ];

    /// The kind that starts with `byte`, in a frame at `offset`.
    pub fn of(byte: u8, offset: u64) -> Result<Kind> {
        let found = Kind::ALL.into_iter().find(|it| it.0 as u8 == byte);
        found.map(|it| it.0).ok_or_else(|| damage(offset, &format!("this release knows no frame of kind {byte}")))
    }

    /// Whether it belongs to the proof of one search.
    pub fn is_of_search(self) -> bool {
        matches!(self, Kind::Text | Kind::Tree | Kind::Peeling | Kind::Statement | Kind::Receipt)
    }
}

pub struct Frame {
    pub kind: Kind,
    pub payload: Vec<u8>,
    /// Where the payload starts in the proof.
    pub offset: u64,
}

impl Frame {
    /// The rejection of this frame, at a position in its payload.
    pub fn rejection(&self, position: usize, reason: &str) -> Rejection {
        let (offset, rule) = (self.offset + position as u64, Kind::ALL[self.kind as usize - 1].1);
        Rejection { offset, rule, reason: reason.into() }
    }

    /// Has `read` take the whole payload, and rejects the frame where it fails.
    pub fn read<T>(&self, read: impl FnOnce(&mut Reader) -> Checked<T>) -> Result<T, Rejection> {
        let mut reader = Reader::new(&self.payload);
        let outcome = read(&mut reader).and_then(|value| reader.expect_end().map(|()| value));
        outcome.map_err(|reason| self.rejection_at(&reader, &reason))
    }

    /// The rejection of this frame, where `reader` stands in it.
    pub fn rejection_at(&self, reader: &Reader, reason: &str) -> Rejection {
        self.rejection(self.payload.len() - reader.rest().len(), reason)
    }
}

/// Writes a frame whose payload is given in parts.
pub fn write_frame(kind: Kind, parts: &[&[u8]], out: &mut (impl Write + ?Sized)) -> io::Result<()> {
    let (mut head, mut head_bytes) = ([kind as u8; 11], 1);
    let mut length: usize = parts.iter().map(|part| part.len()).sum();
    while length >= 0x80 {
        head[head_bytes] = length as u8 | 0x80;
        (head_bytes, length) = (head_bytes + 1, length >> 7);
    }
    head[head_bytes] = length as u8;
    let mut hasher = crc32fast::Hasher::new();
    for part in [&head[..=head_bytes]].iter().chain(parts) {
        hasher.update(part);
        out.write_all(part)?;
    }
    out.write_all(&hasher.finalize().to_le_bytes())
}

/// The rejection of a proof whose container is broken at `offset`.
pub fn damage(offset: u64, cause: &str) -> Error {
    Rejection { offset, rule: "frame", reason: cause.into() }.into()
}

/// The bytes of a proof, and how many have been read.
pub struct Bytes<'p> {
    source: Box<dyn Read + 'p>,
    pub offset: u64,
}

impl<'p> Bytes<'p> {
    pub fn new(source: impl Read + 'p) -> Self {
        Bytes { source: Box::new(io::BufReader::with_capacity(1 << 12, source)), offset: 0 }
    }

    /// The next byte, or `None` at the end.
    pub fn next_byte(&mut self) -> Result<Option<u8>> {
        Ok(self.up_to(1)?.pop())
    }

    pub fn exactly(&mut self, count: u64) -> Result<Vec<u8>> {
        let bytes = self.up_to(count)?;
        match bytes.len() as u64 == count {
            true => Ok(bytes),
            false => Err(damage(self.offset, "the proof is cut short inside a frame")),
        }
    }

    fn up_to(&mut self, count: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(count.min(RESERVED_BYTES) as usize);
        let outcome = self.source.by_ref().take(count).read_to_end(&mut bytes);
        self.offset += bytes.len() as u64;
        match outcome {
            Ok(_) => Ok(bytes),
            Err(error) if error.raw_os_error().is_some() => Err(Error::Input(error)),
            Err(error) => Err(damage(self.offset, &format!("the proof is damaged or cut short: {error}"))),
        }
    }
}

/// Takes the next frame from some bytes, or `None` at their end. A payload may have at most so many bytes.
pub type Source<'p> = Box<dyn FnMut(&mut Bytes, u64) -> Result<Option<Frame>> + 'p>;

fn read_frame(bytes: &mut Bytes, longest: u64) -> Result<Option<Frame>> {
    let start = bytes.offset;
    let Some(first) = bytes.next_byte()? else { return Ok(None) };
    let (kind, mut head) = (Kind::of(first, start)?, vec![first]);
    while head.len() == 1 || head[head.len() - 1] >= 0x80 && head.len() <= 10 {
        head.extend(bytes.exactly(1)?);
    }
    let length = Reader::new(&head[1..]).number().map_err(|cause| damage(start, &cause))?;
    if length > longest {
        return Err(damage(start, &format!("a frame of {length} bytes is past this graph's limit of {longest}")));
    }
    let (offset, mut payload) = (bytes.offset, bytes.exactly(length + 4)?);
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(&head);
    hasher.update(&payload[..length as usize]);
    if hasher.finalize().to_le_bytes() != payload[length as usize..] {
        return Err(damage(start, "the proof is damaged: a frame does not match its checksum"));
    }
    payload.truncate(length as usize);
    Ok(Some(Frame { kind, payload, offset }))
}

pub struct Frames<'p> {
    bytes: Bytes<'p>,
    source: Source<'p>,
    peeked: Option<Frame>,
    /// It hears of each frame that is read.
    pub account: Rc<Account>,
}

impl<'p> Frames<'p> {
    pub fn new(bytes: Bytes<'p>, source: Source<'p>, account: Account) -> Self {
        Frames { bytes, source, peeked: None, account: Rc::new(account) }
    }

    /// Frames with no signature before them.
    pub fn of_piece(piece: impl Read + 'p, account: Account) -> Self {
        Frames::new(Bytes::new(piece), Box::new(read_frame), account)
    }

    /// The frames of a whole proof.
    pub fn of_proof(proof: impl Read + 'p, account: Account) -> Result<Self> {
        let mut frames = Frames::of_piece(proof, account);
        let signature = frames.bytes.exactly(SIGNATURE.len() as u64)?;
        if signature[..MAGIC_BYTES] != SIGNATURE[..MAGIC_BYTES] {
            return Err(damage(0, "the signature of a compact proof is damaged; was it copied as text?"));
        }
        if signature != SIGNATURE {
            let version = signature[MAGIC_BYTES..].iter().rfold(0, |word, &byte| word << 8 | u32::from(byte));
            let cause = format!("this is version {version} of the compact form, and this checker reads version 2");
            return Err(damage(MAGIC_BYTES as u64, &cause));
        }
        Ok(frames)
    }

    /// How many bytes have been read.
    pub fn offset(&self) -> u64 {
        self.bytes.offset
    }

    /// The kind of the next frame, or `None` at the end.
    pub fn peek(&mut self) -> Result<Option<Kind>> {
        if self.peeked.is_none() {
            self.peeked = (self.source)(&mut self.bytes, self.account.longest_frame())?;
            self.account.set_proof_bytes(self.bytes.offset);
        }
        Ok(self.peeked.as_ref().map(|frame| frame.kind))
    }

    /// The next frame, if it is of a kind that is `wanted`.
    pub fn next_if(&mut self, wanted: impl FnOnce(Kind) -> bool) -> Result<Option<Frame>> {
        Ok(if self.peek()?.is_some_and(wanted) { self.peeked.take() } else { None })
    }

    /// The next frame, which must be of a kind that is `wanted`.
    pub fn expect_if(&mut self, wanted: impl FnOnce(Kind) -> bool) -> Result<Frame> {
        match self.next_if(|_| true)? {
            Some(frame) if wanted(frame.kind) => Ok(frame),
            Some(frame) => Err(frame.rejection(0, "a frame of this kind cannot stand here").into()),
            None => Err(damage(self.offset(), "the proof is cut short before its conclusion")),
        }
    }

    pub fn expect(&mut self, kind: Kind) -> Result<Frame> {
        self.expect_if(|found| found == kind)
    }

    pub fn expect_end(&mut self) -> Result<()> {
        match self.next_if(|_| true)? {
            Some(frame) => Err(frame.rejection(0, "a record follows the end of the proof").into()),
            None => Ok(()),
        }
    }

    /// Has `read` take one entry after another from the frames of this `kind` that come next.
    pub fn read_run<E: From<Error>>(
        &mut self,
        kind: Kind,
        mut read: impl FnMut(&Frame, &mut Reader) -> Result<(), E>,
    ) -> Result<(), E> {
        while let Some(frame) = self.next_if(|found| found == kind)? {
            let mut reader = Reader::new(&frame.payload);
            while !reader.is_done() {
                read(&frame, &mut reader)?;
            }
        }
        Ok(())
    }

    /// The same, where an entry can only fail for a reason.
    pub fn check_run(&mut self, kind: Kind, mut check: impl FnMut(&mut Reader) -> Checked) -> Result<()> {
        self.read_run(kind, |frame, reader| check(reader).map_err(|reason| frame.rejection_at(reader, &reason).into()))
    }
}
