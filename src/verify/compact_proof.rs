//! Checking the compact proof of a search: its text goes to the rules, and each record becomes a debt.
//!
//! To the lexer, a record is the end of the text. If that comes between two top-level statements, the
//! record is taken as a statement and the text resumes; anywhere else the proof is rejected.

use std::cell::RefCell;
use std::io::{self, Cursor, Read};
use std::rc::Rc;

use super::checker::Checker;
use super::debts::{Debt, with_debts};
use super::options::VerifyOptions;
use super::problem::Problem;
use super::verdict::Verdict;
use crate::compact::{Frame, Frames, Kind, damage};
use crate::error::{Error, Rejection, Result};

struct Source<'f, R> {
    frames: &'f mut Frames<R>,
    text: Cursor<Vec<u8>>,
    text_offset: u64,
    /// The record at which the text has paused.
    record: Option<Frame>,
    is_exhausted: bool,
    /// What has ended the proof early. It takes precedence over what the rules make of that end.
    failure: Option<Error>,
}

/// The text up to the next record.
struct Text<'f, R>(Rc<RefCell<Source<'f, R>>>);

impl<R: Read> Read for Text<'_, R> {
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
                Err(failure) => source.failure = Some(failure),
            }
        }
    }
}

/// Checks the frames of one search, and leaves whatever follows them.
pub(super) fn verify(
    problem: Problem,
    frames: &mut Frames<impl Read>,
    options: VerifyOptions,
) -> Result<Verdict> {
    let options = options.shortened();
    let graph = problem.graph_of_compact_proof()?;
    let source = Rc::new(RefCell::new(Source {
        frames,
        text: Cursor::default(),
        text_offset: 0,
        record: None,
        is_exhausted: false,
        failure: None,
    }));
    let outcome = with_debts(graph, options.thread_count(), |debts| {
        Checker::new(problem, Box::new(Text(source.clone())), options).run(|checker| {
            let mut shared = source.borrow_mut();
            let Some(frame) = shared.record.take().filter(|_| !debts.has_fault()) else {
                let cause = "the proof is cut short before its conclusion";
                let offset = shared.frames.offset();
                shared.failure.get_or_insert_with(|| damage(offset, cause));
                return false;
            };
            match checker.assume_record(&frame, graph) {
                Ok(premises) => debts.add(Debt { frame, premises }),
                Err(reason) => shared.failure = Some(frame.rejection(0, &reason).into()),
            }
            checker.parser.lexer.resume(Box::new(Text(source.clone())));
            shared.failure.is_none()
        })
    })?;
    let mut source = source.borrow_mut();
    match (source.failure.take(), outcome, source.record.take()) {
        (Some(failure), ..) => Err(failure),
        (None, Err(Error::Rejected(rejection)), _) => {
            Err(Rejection { offset: Some(source.text_offset), ..rejection }.into())
        }
        (None, Ok(_), Some(record)) => {
            Err(record.rejection(0, "a record follows the end of the proof").into())
        }
        (None, outcome, _) => outcome,
    }
}
