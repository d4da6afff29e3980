//! Checking or expanding a proof while it is being written.

use std::io::{self, BufWriter, Cursor, Read, Write};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use crate::error::{Error, Result};
use crate::files::PROOF_STREAM;
use crate::graph::Graph;
use crate::proof::{Form, expand_proof};
use crate::verification::verify_with;
use crate::verify::{Problem, Verdict, VerifyOptions};

/// The writer waits when this many pieces are unchecked, which bounds the memory and the time that
/// the verifier needs after a stop.
const BACKLOG: usize = 32;

/// The largest piece, however much is written at once.
const PIECE: usize = 1 << 17;

/// Where a proof goes: a file, a verifier, both or neither.
pub(crate) struct Destination<'w> {
    copy: Option<&'w mut (dyn Write + Send)>,
    verifier: Option<SyncSender<Vec<u8>>>,
    /// Set if the verifier stopped listening, so that the failure is its rejection and no I/O error.
    verifier_left: bool,
}

impl Write for Destination<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(copy) = &mut self.copy {
            copy.write_all(bytes)?;
        }
        if let Some(verifier) = &self.verifier {
            self.verifier_left = bytes.chunks(PIECE).any(|piece| verifier.send(piece.to_vec()).is_err());
        }
        if self.verifier_left { Err(io::ErrorKind::BrokenPipe.into()) } else { Ok(bytes.len()) }
    }

    /// The verifier has all that was written, and the copy is flushed once, at the end.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(crate) struct Pieces {
    receiver: Receiver<Vec<u8>>,
    current: Cursor<Vec<u8>>,
}

impl Read for Pieces {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.current.position() == self.current.get_ref().len() as u64 {
            self.current = Cursor::new(self.receiver.recv().unwrap_or_default());
        }
        self.current.read(buffer)
    }
}

/// Runs `prove`, whose proof goes to `copy`, and to a verifier on `threads` of its own if there is a
/// `problem` to check it against. `prove` gets no destination if the proof would go nowhere.
pub(crate) fn produce<T>(
    copy: Option<&mut (dyn Write + Send)>,
    problem: Option<Problem>,
    threads: usize,
    prove: impl FnOnce(Option<&mut Destination>) -> Result<T>,
) -> Result<(T, Option<Verdict>)> {
    let check = |problem| {
        move |proof| {
            verify_with(problem, proof, VerifyOptions { threads: Some(threads), ..VerifyOptions::default() })
        }
    };
    match problem.filter(|problem| problem.graph_of_compact_proof().is_ok_and(is_tiny)) {
        Some(problem) if copy.is_none() => {
            let mut proof = Vec::new();
            let (value, _) = produce_for(Some(&mut proof), None::<fn(Pieces) -> Result<Verdict>>, prove)?;
            let options = VerifyOptions { threads: Some(1), ..VerifyOptions::default() };
            Ok((value, Some(verify_with(problem, &proof[..], options)?)))
        }
        _ => produce_for(copy, problem.map(check), prove),
    }
}

/// Such a graph is solved and checked in about the time that threads take to start.
pub(crate) fn is_tiny(graph: &Graph) -> bool {
    graph.vertex_count() <= 48
}

/// The same with any `check` of the proof's bytes.
pub(crate) fn produce_for<T>(
    copy: Option<&mut (dyn Write + Send)>,
    check: Option<impl FnOnce(Pieces) -> Result<Verdict> + Send>,
    prove: impl FnOnce(Option<&mut Destination>) -> Result<T>,
) -> Result<(T, Option<Verdict>)> {
    if copy.is_none() && check.is_none() {
        return Ok((prove(None)?, None));
    }
    std::thread::scope(|scope| {
        let (sender, receiver) = sync_channel(BACKLOG);
        let checking =
            check.map(|check| scope.spawn(move || check(Pieces { receiver, current: Cursor::default() })));
        let copy = copy.map(|copy| copy as &mut (dyn Write + Send));
        let mut destination =
            Destination { copy, verifier: checking.is_some().then_some(sender), verifier_left: false };
        let written = prove(Some(&mut destination)).and_then(|value| {
            destination
                .copy
                .as_mut()
                .map_or(Ok(()), |copy| copy.flush())
                .map(|()| value)
                .map_err(Error::io(PROOF_STREAM))
        });
        let verifier_left = destination.verifier_left;
        drop(destination);
        let verdict = checking
            .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .transpose();
        match (written, verdict) {
            (Err(_), Err(rejection)) if verifier_left => Err(rejection),
            (written, verdict) => Ok((written?, verdict?)),
        }
    })
}

/// Runs `prove`, which writes a compact proof about `graph`. `out` gets that proof in this `form`.
pub(crate) fn in_form<T>(
    graph: &Graph,
    form: Form,
    out: &mut (dyn Write + Send),
    prove: impl FnOnce(&mut (dyn Write + Send)) -> Result<T>,
) -> Result<T> {
    let buffered = |out: &mut (dyn Write + Send)| {
        let mut out = BufWriter::with_capacity(1 << 14, out);
        let value = prove(&mut out)?;
        out.flush().map(|()| value).map_err(Error::io(PROOF_STREAM))
    };
    if form != Form::Text {
        return buffered(out);
    }
    let (reader, mut writer) = io::pipe().map_err(Error::io(PROOF_STREAM))?;
    std::thread::scope(|scope| {
        let mut emit = |text: &[u8]| out.write_all(text).map_err(Error::io(PROOF_STREAM));
        let expanding = scope.spawn(move || expand_proof(graph, io::BufReader::new(reader), &mut emit));
        let written = buffered(&mut writer);
        drop(writer);
        let expanded = expanding.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        match written {
            Err(Error::Io { source, .. })
                if source.kind() == io::ErrorKind::BrokenPipe && expanded.is_err() =>
            {
                expanded.and(Err(Error::io(PROOF_STREAM)(source)))
            }
            written => written.and_then(|value| expanded.map(|_| value)),
        }
    })
}
