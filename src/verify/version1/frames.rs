//! The container of version 1. A frame is its kind, a length of four bytes, a checksum of those, the payload, and a
//! checksum of that. The first frame of a reduced proof or an enumeration starts with the number of non-edges.

use std::io::{self, Read, Write};

use certiclique_check::Result as Outcome;

use crate::compact::record::Reader;
use crate::compact::{Bytes, Frame, Frames, Kind, damage};
use crate::error::Result;
use crate::graph::{Graph, Recipe};
use crate::verify::header::Header;

pub(crate) const SIGNATURE: &[u8; 12] = b"\x89CQP\r\n\x1a\n\x01\0\0\0";

/// A longer frame of text is passed on in pieces of this size.
const PIECE: u64 = 1 << 24;

pub(crate) fn write_frame(kind: Kind, parts: &[&[u8]], out: &mut (impl Write + ?Sized)) -> io::Result<()> {
    let length = u32::try_from(parts.iter().map(|part| part.len()).sum::<usize>())
        .map_err(|_| io::Error::other("a record is longer than the limit of 4 GiB"))?;
    let head = [&[kind as u8][..], &length.to_le_bytes()].concat();
    out.write_all(&[&head[..], &crc32fast::hash(&head).to_le_bytes()].concat())?;
    let mut hasher = crc32fast::Hasher::new();
    for part in parts {
        hasher.update(part);
        out.write_all(part)?;
    }
    out.write_all(&hasher.finalize().to_le_bytes())
}

/// A frame whose head has been read.
struct Open {
    kind: Kind,
    start: u64,
    left: u64,
    hasher: crc32fast::Hasher,
}

struct Source {
    non_edges: u64,
    /// The limit that version 1 has for any frame.
    longest_text: u64,
    open: Option<Open>,
}

impl Source {
    fn read_head(&self, bytes: &mut Bytes, longest: u64) -> Outcome<Option<Open>> {
        let start = bytes.offset;
        let Some(first) = bytes.next_byte()? else { return Ok(None) };
        let head = [vec![first], bytes.exactly(8)?].concat();
        if crc32fast::hash(&head[..5]).to_le_bytes() != head[5..] {
            return Err(damage(start, "the proof is damaged: a frame's head does not match its checksum"));
        }
        if first > Kind::Branching as u8 {
            return Err(damage(start, &format!("version 1 has no frame of kind {first}")));
        }
        let (kind, left) =
            (Kind::of(first, start)?, u32::from_le_bytes([head[1], head[2], head[3], head[4]]).into());
        let longest = if kind == Kind::Text { self.longest_text } else { longest };
        if left > longest {
            return Err(damage(
                start,
                &format!("a frame of {left} bytes is past this graph's limit of {longest}"),
            ));
        }
        Ok(Some(Open { kind, start, left, hasher: crc32fast::Hasher::new() }))
    }

    fn next(&mut self, bytes: &mut Bytes, longest: u64) -> Outcome<Option<Frame>> {
        if self.open.is_none() {
            self.open = self.read_head(bytes, longest)?;
        }
        let Some(mut open) = self.open.take() else { return Ok(None) };
        let length = if open.kind == Kind::Text { open.left.min(PIECE) } else { open.left };
        let mut frame = Frame { kind: open.kind, offset: bytes.offset, payload: bytes.exactly(length)? };
        open.hasher.update(&frame.payload);
        open.left -= length;
        if open.left > 0 {
            self.open = Some(open);
        } else if open.hasher.finalize().to_le_bytes()[..] != bytes.exactly(4)? {
            return Err(damage(open.start, "the proof is damaged: a frame does not match its checksum"));
        }
        if matches!(frame.kind, Kind::Header | Kind::Enumeration) {
            self.take_count(&mut frame)?;
        }
        Ok(Some(frame))
    }

    fn take_count(&self, frame: &mut Frame) -> Outcome<()> {
        let (mut reader, actual) = (Reader::new(&frame.payload), self.non_edges);
        let claimed = reader.number().map_err(|reason| frame.rejection(0, &reason))?;
        if claimed != actual {
            let reason = format!(
                "the proof is for a graph of {claimed} non-edges, but this one has {actual}: is it the same input, with the same options?"
            );
            return Err(frame.rejection(0, &reason).into());
        }
        let taken = frame.payload.len() - reader.rest().len();
        frame.payload.drain(..taken);
        frame.offset += taken as u64;
        Ok(())
    }
}

fn frames<'p>(graph: &Graph, bytes: Bytes<'p>) -> Frames<'p> {
    let size = graph.vertex_count() as u64;
    let longest_text = (1 << 24) + 2 * size * (size + 32);
    let mut source = Source { non_edges: graph.non_edge_count(), longest_text, open: None };
    Frames::new(bytes, Box::new(move |bytes, longest| source.next(bytes, longest)), graph.account())
}

/// Frames with no signature before them.
pub(crate) fn of_piece<'p>(graph: &Graph, piece: impl Read + 'p) -> Frames<'p> {
    frames(graph, Bytes::new(piece))
}

/// The frames of a proof whose signature is right, and the header if it is a reduced one.
pub(crate) fn open<'p>(graph: &Graph, proof: impl Read + 'p) -> Result<(Frames<'p>, Option<Header>)> {
    let mut bytes = Bytes::new(proof);
    bytes.exactly(SIGNATURE.len() as u64)?;
    let mut frames = frames(graph, bytes);
    let first = frames.next_if(|kind| kind == Kind::Header)?;
    let at_least = first.map(|frame| frame.read(|reader| reader.question())).transpose()?;
    let recipe = Recipe { is_weighted: graph.is_weighted(), ..Recipe::default() };
    Ok((frames, at_least.map(|at_least| Header { fingerprint: 0, at_least, recipe })))
}
