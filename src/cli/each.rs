//! `solve --each`: the graphs of a graph6 or sparse6 stream, with a line of output each, in order.
//!
//! The lines go to the threads in small batches, and only a few batches are under way at a time, so memory does
//! not grow with the stream.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use super::Exit;
use crate::error::{Error, Result};
use crate::files;
use crate::graph::{Graph, read_graph6_line};
use crate::threads::with_helpers;

const BATCH_BYTES: usize = 1 << 11;
const BATCHES_PER_THREAD: usize = 8;

/// Solves the graph on a line, adds its report to the text, and tells whether it was only bounded.
pub(super) type Solve<'a> = dyn Fn(Graph, u64, &mut String) -> Result<bool> + Sync + 'a;

struct Batch {
    first_line: u64,
    text: Vec<u8>,
}

/// The reports of a batch, up to any error.
#[derive(Default)]
struct Answers {
    text: String,
    has_bounded: bool,
    error: Option<Error>,
}

struct Stream<'a> {
    source: BufReader<Box<dyn Read>>,
    name: &'a str,
    lines: u64,
}

impl Stream<'_> {
    /// It waits for one line only, so that a slow writer gets each answer at once.
    fn next_batch(&mut self) -> Result<Option<Batch>> {
        let mut batch = Batch { first_line: self.lines + 1, text: Vec::new() };
        while self.source.read_until(b'\n', &mut batch.text).map_err(Error::io(self.name))? > 0 {
            self.lines += 1;
            if batch.text.len() >= BATCH_BYTES || !self.source.buffer().contains(&b'\n') {
                break;
            }
        }
        Ok((!batch.text.is_empty()).then_some(batch))
    }
}

fn answer(batch: &Batch, name: &str, solve: &Solve) -> Answers {
    let mut answers = Answers::default();
    let mut answer_line = |(line, number)| {
        if let Some(graph) = read_graph6_line(line, number).map_err(|error| error.in_file(name))? {
            answers.has_bounded |= solve(graph, number, &mut answers.text)?;
        }
        Ok(())
    };
    let text = batch.text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&batch.text);
    let outcome = text.split(|&byte| byte == b'\n').zip(batch.first_line..).try_for_each(&mut answer_line);
    Answers { error: outcome.err(), ..answers }
}

fn print_all(all: impl Iterator<Item = Answers>) -> Result<Exit> {
    let mut exit = Exit::Success;
    for answers in all {
        let mut out = io::stdout().lock();
        out.write_all(answers.text.as_bytes())
            .and_then(|()| out.flush())
            .map_err(Error::io("standard output"))?;
        if let Some(error) = answers.error {
            return Err(error);
        }
        if answers.has_bounded {
            exit = Exit::Stopped;
        }
    }
    Ok(exit)
}

fn failure(error: Error) -> Answers {
    Answers { error: Some(error), ..Answers::default() }
}

pub(super) fn run(path: &Path, threads: usize, solve: &Solve) -> Result<Exit> {
    let name = &files::input_name(path);
    let source = files::decompress(files::open(path)?).map_err(Error::io(name))?;
    let mut stream = Stream { source: BufReader::with_capacity(1 << 16, source), name, lines: 0 };
    let batches = std::iter::from_fn(|| stream.next_batch().transpose());
    if threads == 1 {
        return print_all(
            batches.map(|batch| batch.map_or_else(failure, |batch| answer(&batch, name, solve))),
        );
    }
    let (jobs, queue) = sync_channel::<(Result<Batch>, SyncSender<Answers>)>(BATCHES_PER_THREAD * threads);
    let (promises, in_order) = sync_channel::<Receiver<Answers>>(BATCHES_PER_THREAD * threads);
    let (queue, has_ended, mut exit) = (Mutex::new(queue), AtomicBool::new(false), Ok(Exit::Success));
    let next_job = || queue.lock().ok()?.recv().ok();
    let work = || {
        for (batch, reply) in std::iter::from_fn(next_job).filter(|_| !has_ended.load(Ordering::Relaxed)) {
            _ = reply.send(batch.map_or_else(failure, |batch| answer(&batch, name, solve)));
        }
    };
    let print = || {
        exit = print_all(in_order.into_iter().map_while(|promise| promise.recv().ok()));
        has_ended.store(true, Ordering::Relaxed);
    };
    let has_started = with_helpers(|helpers| {
        let (jobs, promises) = (jobs, promises);
        let has_started = helpers.start(print) && (0..threads).filter(|_| helpers.start(work)).count() > 0;
        for batch in batches.take_while(|_| has_started) {
            let ((reply, promise), is_last) = (sync_channel(1), batch.is_err());
            if promises.send(promise).is_err() || jobs.send((batch, reply)).is_err() || is_last {
                break;
            }
        }
        has_started
    });
    if has_started {
        exit
    } else {
        Err(Error::Usage("the system has no thread to give: pass `--threads 1`".into()))
    }
}
