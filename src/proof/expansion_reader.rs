//! The expansion of a compact proof, as something to read from.
//!
//! The expansion writes and its consumer reads, so they need a thread each. Neither the proof nor the consumer can
//! move to another, so the reader also fetches the proof's bytes whenever the expansion asks for more.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use super::expansion::expand_proof;
use crate::error::{Error, Result};
use crate::files::PROOF_STREAM;
use crate::graph::Graph;
use crate::threads::with_helpers;

const PIECE: u64 = 1 << 16;

enum Message {
    NeedsBytes,
    Text(Vec<u8>),
    Failed(Error),
}

/// The proof, on the expansion's thread.
struct Requests {
    sender: SyncSender<Message>,
    pieces: Receiver<io::Result<Vec<u8>>>,
    current: Cursor<Vec<u8>>,
}

impl Read for Requests {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.current.position() == self.current.get_ref().len() as u64 {
            _ = self.sender.send(Message::NeedsBytes);
            self.current = Cursor::new(self.pieces.recv().unwrap_or(Ok(Vec::new()))?);
        }
        self.current.read(buffer)
    }
}

struct Expanded<R> {
    proof: R,
    messages: Receiver<Message>,
    pieces: SyncSender<io::Result<Vec<u8>>>,
    current: Cursor<Vec<u8>>,
    failure: Option<Error>,
}

impl<R: Read> Read for Expanded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.current.position() == self.current.get_ref().len() as u64 {
            match self.messages.recv() {
                Ok(Message::NeedsBytes) => {
                    let mut piece = Vec::new();
                    _ = self
                        .pieces
                        .send(self.proof.by_ref().take(PIECE).read_to_end(&mut piece).map(|_| piece));
                }
                Ok(Message::Text(text)) => self.current = Cursor::new(text),
                Ok(Message::Failed(error)) => {
                    return Err(io::Error::other(self.failure.insert(error).to_string()));
                }
                Err(_) => break,
            }
        }
        self.current.read(buffer)
    }
}

/// Lets `consume` read the text of `proof`. If it reads up to a fault of the expansion, that is the outcome.
pub(crate) fn read_expanded<T>(
    graph: &Graph,
    proof: impl Read,
    consume: impl FnOnce(&mut dyn Read) -> Result<T>,
) -> Result<T> {
    let ((sender, messages), (piece_sender, pieces)) = (sync_channel(4), sync_channel(1));
    let requests = Requests { sender: sender.clone(), pieces, current: Cursor::default() };
    with_helpers(|helpers| {
        let has_started = helpers.start(move || {
            let gone = |_| Error::io(PROOF_STREAM)(io::ErrorKind::BrokenPipe.into());
            if let Err(error) = expand_proof(graph, requests, &mut |text| {
                sender.send(Message::Text(text.into())).map_err(gone)
            }) {
                _ = sender.send(Message::Failed(error));
            }
        });
        if !has_started {
            return Err(Error::io("a thread")(io::ErrorKind::WouldBlock.into()));
        }
        let mut text =
            Expanded { proof, messages, pieces: piece_sender, current: Cursor::default(), failure: None };
        let outcome = consume(&mut text);
        text.failure.map_or(outcome, Err)
    })
}
