//! Checking a search: its text goes to the rules, and each record to the checker.
//!
//! To the lexer, a record is the end of the text. If that comes between two top-level statements, the
//! record is taken as a statement and the text resumes; anywhere else the proof is rejected.

use std::cell::RefCell;
use std::io::{self, Cursor, Read};
use std::rc::Rc;

use certiclique_check::Options;
use certiclique_check::search::with_records;

use crate::compact::{Frame, Frames, Kind, damage};
use crate::error::{Error, Rejection, Result};
use crate::verify::verifier::Verifier;
use crate::verify::{Problem, Verdict, VerifyOptions};

struct Source<'f, 'p> {
    frames: &'f mut Frames<'p>,
    text: Cursor<Vec<u8>>,
    text_offset: u64,
    /// The record at which the text has paused.
    record: Option<Frame>,
    is_exhausted: bool,
    /// What has ended the proof early. It takes precedence over what the rules make of that end.
    failure: Option<Error>,
}

/// The text up to the next record.
struct Text<'f, 'p>(Rc<RefCell<Source<'f, 'p>>>);

impl Read for Text<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let source = &mut *self.0.borrow_mut();
        loop {
            let count = source.text.read(buffer)?;
            if count > 0 || source.record.is_some() || source.is_exhausted || source.failure.is_some() {
                return Ok(count);
            }
            match source.frames.next_if(Kind::is_of_search) {
                Ok(Some(Frame { kind: Kind::Text, payload, offset })) => {
                    (source.text, source.text_offset) = (Cursor::new(payload), offset);
                }
                Ok(Some(record)) => source.record = Some(record),
                Ok(None) => source.is_exhausted = true,
                Err(failure) => source.failure = Some(failure.into()),
            }
        }
    }
}

/// Checks the frames of one search, and leaves whatever follows them.
pub(super) fn verify(problem: Problem, frames: &mut Frames, options: &Options) -> Result<Verdict> {
    let (threads, account) = (options.threads, frames.account.clone());
    let options = VerifyOptions::default();
    let graph = problem.graph_of_compact_proof()?;
    let source = Rc::new(RefCell::new(Source {
        frames,
        text: Cursor::default(),
        text_offset: 0,
        record: None,
        is_exhausted: false,
        failure: None,
    }));
    let outcome = with_records::<_, Error>(graph.plain(), &account, threads, |add_record| {
        let outcome = Verifier::new(problem, Box::new(Text(source.clone())), options).run(|checker| {
            let mut shared = source.borrow_mut();
            let Some(frame) = shared.record.take() else {
                let cause = "the proof is cut short before its conclusion";
                let offset = shared.frames.offset();
                shared.failure.get_or_insert_with(|| damage(offset, cause).into());
                return false;
            };
            match checker.assume_record(&frame, graph) {
                Ok(premises) => shared.failure = add_record(frame, premises).err(),
                Err(reason) => shared.failure = Some(frame.rejection(0, &reason).into()),
            }
            checker.parser.lexer.resume(Box::new(Text(source.clone())));
            shared.failure.is_none()
        });
        source.borrow_mut().failure.take().map_or(Ok(outcome), Err)
    })?;
    let mut source = source.borrow_mut();
    match (outcome, source.record.take()) {
        (Err(Error::Rejected(rejection)), _) => {
            Err(Rejection { offset: Some(source.text_offset), ..rejection }.into())
        }
        (Ok(_), Some(record)) => Err(record.rejection(0, "a record follows the end of the proof").into()),
        (outcome, _) => outcome,
    }
}
