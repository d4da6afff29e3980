//! Carrying the moves of a try from its threads to the proof, in the order of the tree.
//!
//! Each thread has an outlet of its own, whose backlog is bounded. A thread that hands a node to another sends the
//! far end of that one's outlet through its own, at the place where those moves belong.

use std::io::{self, Write};
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, SyncSender, TrySendError, sync_channel};

use crate::proof::Moves;
use crate::search::Settings;

/// The most bytes of moves in a frame, roughly.
const BATCH_BYTES: usize = 1 << 15;

/// The batches that may wait in one outlet.
const BACKLOG: usize = 64;

enum Message {
    Moves(Moves),
    Nested(Inlet),
    Done,
}

/// The threads that may still be set to work. One that waits does not count as working.
pub(super) struct Idle(AtomicIsize);

impl Idle {
    pub(super) fn new(threads: usize) -> Idle {
        Idle(AtomicIsize::new(threads as isize - 1))
    }

    pub(super) fn take(&self) -> bool {
        self.0.fetch_update(Relaxed, Relaxed, |idle| (idle > 0).then_some(idle - 1)).is_ok()
    }

    pub(super) fn give_back(&self) {
        self.0.fetch_add(1, Relaxed);
    }

    pub(super) fn waiting<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.give_back();
        let value = wait();
        self.0.fetch_sub(1, Relaxed);
        value
    }
}

pub(super) struct Inlet(Receiver<Message>);

pub(super) struct Outlet<'i> {
    /// None if there is no proof.
    sender: Option<SyncSender<Message>>,
    idle: &'i Idle,
    batch: Moves,
    batch_bytes: usize,
}

impl<'i> Outlet<'i> {
    pub(super) fn new(has_proof: bool, settings: &Settings, idle: &'i Idle) -> (Outlet<'i>, Inlet) {
        Outlet::with_batches(has_proof, settings.tuning.proof_batch_bytes.min(BATCH_BYTES), idle)
    }

    fn with_batches(has_proof: bool, batch_bytes: usize, idle: &'i Idle) -> (Outlet<'i>, Inlet) {
        let (sender, receiver) = sync_channel(BACKLOG);
        (
            Outlet { sender: has_proof.then_some(sender), idle, batch: Moves::default(), batch_bytes },
            Inlet(receiver),
        )
    }

    /// Another like this one.
    pub(super) fn sibling(&self) -> (Outlet<'i>, Inlet) {
        Outlet::with_batches(self.sender.is_some(), self.batch_bytes, self.idle)
    }

    /// A reader that has gone has also stopped the try, so what cannot be sent is dropped.
    fn send(&self, message: Message) {
        let Some(sender) = &self.sender else { return };
        if let Err(TrySendError::Full(message)) = sender.try_send(message) {
            _ = self.idle.waiting(|| sender.send(message));
        }
    }

    pub(super) fn record(&mut self, write: impl FnOnce(&mut Moves)) {
        if self.sender.is_some() {
            write(&mut self.batch);
            if self.batch.bytes() >= self.batch_bytes {
                self.flush();
            }
        }
    }

    fn flush(&mut self) {
        let batch = std::mem::take(&mut self.batch);
        if batch.bytes() > 0 {
            self.send(Message::Moves(batch));
        }
    }

    /// The moves of another outlet come next.
    pub(super) fn nest(&mut self, inlet: Inlet) {
        self.flush();
        self.send(Message::Nested(inlet));
    }

    /// All its nodes are closed. An outlet that is dropped instead abandons the try.
    pub(super) fn finish(mut self) {
        self.flush();
        self.send(Message::Done);
    }
}

impl Inlet {
    /// Writes the moves of a try to `out`, and returns whether it has closed. Once it `is_over`, the backlog is dropped.
    pub(super) fn drain(self, out: &mut dyn Write, is_over: impl Fn() -> bool) -> io::Result<bool> {
        let mut open = vec![self];
        while let Some(inlet) = open.last() {
            match inlet.0.recv() {
                Ok(Message::Moves(moves)) if !is_over() => moves.write(out)?,
                Ok(Message::Nested(inlet)) => open.push(inlet),
                Ok(Message::Done) => _ = open.pop(),
                _ => {
                    let mut moves = Moves::default();
                    moves.abandon();
                    return moves.write(out).map(|()| false);
                }
            }
        }
        Ok(true)
    }
}
