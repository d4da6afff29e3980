//! The top level of a clique proof, which all threads write to, a whole statement at a time.

use std::io::{self, Read, Write};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock};

use super::expansion::Expansion;
use super::lemma::{Claim, Lemma};
use super::record::{Fields, write_frame, write_header};
use super::sink::Sink;
use super::text::{Expander, NonEdgeNames, Text, TopLevel};
use crate::compact::record::Reader;
use crate::compact::statement::{Receipt, Statement};
use crate::compact::{self, Frames, Kind};
use crate::error::{Error, Result};
use crate::files::{self, PROOF_STREAM};
use crate::graph::{Graph, Vertex};
use crate::verify::version1;

/// The vertices in one peeling record. Several records can be checked at a time.
const PEELED_PER_RECORD: usize = 1 << 16;

/// How a proof is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Text,
    Compact,
    /// Version 1 of the compact form, which old split folders go on in.
    Version1,
}

impl Form {
    /// Writes a frame of a form that has them.
    pub(super) fn write_frame(self, kind: Kind, parts: &[&[u8]], out: &mut dyn Write) -> io::Result<()> {
        match self {
            Form::Version1 => version1::write_frame(kind, parts, out),
            _ => compact::write_frame(kind, parts, out),
        }
    }
}

pub(crate) struct Stream<'a> {
    pub(super) graph: &'a Graph,
    form: Form,
    non_edges: OnceLock<NonEdgeNames>,
    sink: Mutex<Sink<'a>>,
    /// It is locked after the sink.
    top_level: Mutex<TopLevel<'a>>,
    failed: AtomicBool,
    next_lemma: AtomicU64,
    logs_solutions: bool,
    is_of_part: bool,
}

impl<'a> Stream<'a> {
    pub(crate) fn new(graph: &'a Graph, form: Form, out: &'a mut (dyn Write + Send)) -> Self {
        Stream {
            graph,
            form,
            non_edges: OnceLock::new(),
            sink: Mutex::new(Sink::new(out)),
            top_level: Mutex::new(TopLevel::new(graph)),
            failed: AtomicBool::new(false),
            next_lemma: AtomicU64::new(1),
            logs_solutions: true,
            is_of_part: false,
        }
    }

    /// The proof of a part, inside a reduced proof.
    pub(crate) fn of_part(part: &'a Graph, form: Form, out: &'a mut (dyn Write + Send)) -> Self {
        Stream { is_of_part: true, ..Stream::new(part, form, out) }
    }

    /// For a piece of proof that will be spliced in after the best solution of all.
    pub(crate) fn without_solutions(self) -> Self {
        Stream { logs_solutions: false, ..self }
    }

    pub(crate) fn numbering_from(self, first_lemma: u64) -> Self {
        Stream { next_lemma: AtomicU64::new(first_lemma), ..self }
    }

    pub(crate) fn next_lemma(&self) -> u64 {
        self.next_lemma.load(Relaxed)
    }

    pub(crate) fn form(&self) -> Form {
        self.form
    }

    fn non_edges(&self) -> NonEdgeNames {
        self.non_edges.get_or_init(|| NonEdgeNames::new(self.graph)).clone()
    }

    /// The way into the stream for the records of one of the `workers` that write at a time.
    pub(super) fn outlet(&self, worker: usize, workers: usize) -> Outlet<'_, 'a> {
        Outlet { stream: self, worker, workers, expander: None, text: Text::default() }
    }

    fn sink(&self) -> MutexGuard<'_, Sink<'a>> {
        self.sink.lock().expect("no writer has panicked")
    }

    /// Lets `write` have the sink to itself. After an error nothing more is written, and [`Stream::finish`] reports it.
    fn write(&self, write: impl FnOnce(&mut Sink) -> io::Result<()>) {
        let mut sink = self.sink();
        if let Err(error) = write(&mut sink) {
            sink.fail(error);
        }
        self.failed.store(sink.has_failed(), Relaxed);
    }

    fn write_text(&self, text: &[u8]) {
        self.write(|sink| self.put_text(text, sink));
    }

    fn put_text(&self, text: &[u8], out: &mut dyn Write) -> io::Result<()> {
        match self.form {
            _ if text.is_empty() => Ok(()),
            Form::Text => out.write_all(text),
            form => form.write_frame(Kind::Text, &[text], out),
        }
    }

    fn top_level(&self) -> MutexGuard<'_, TopLevel<'a>> {
        self.top_level.lock().expect("no writer has panicked")
    }

    fn put(&self, statement: &Statement, out: &mut dyn Write) -> io::Result<()> {
        if self.form == Form::Compact {
            return write_frame(
                Kind::Statement,
                &Fields::default().statement(statement, self.graph.vertex_count()).0,
                out,
            );
        }
        let mut text = Text::default();
        self.top_level().write(statement, &mut text);
        self.put_text(text.as_bytes(), out)
    }

    fn state(&self, statement: Statement) {
        self.write(|sink| self.put(&statement, sink));
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.failed.load(Relaxed)
    }

    /// Passes on what is buffered, or reports the error that ended the writing.
    pub(crate) fn flush(&self) -> io::Result<()> {
        self.sink().drain()
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        self.flush()
    }

    pub(crate) fn header(&self, at_least: Option<u128>) {
        self.write(|sink| match self.form {
            Form::Compact if self.is_of_part => Ok(()),
            Form::Compact => write_header(self.graph, at_least, sink),
            form => {
                if form == Form::Version1 && !self.is_of_part {
                    sink.write_all(version1::SIGNATURE)?;
                }
                let mut text = Text::default();
                self.top_level().start(at_least, &mut text);
                self.put_text(text.as_bytes(), sink)
            }
        });
    }

    /// Logs a maximal clique. A piece of proof only says that it assumes one so heavy.
    pub(crate) fn solution(&self, clique: &[Vertex], is_decision: bool) {
        if !self.logs_solutions {
            return self.assume_weight(self.graph.weight_of(clique.iter().copied()));
        }
        self.state(Statement::Clique(clique.into()));
        // Until the threads stop, they prune against this clique, which `sol` does not justify.
        self.sink().is_decided = is_decision;
    }

    /// From here on, only cliques heavier than `weight` are looked for, though none that heavy has been shown.
    pub(crate) fn assume_weight(&self, weight: u128) {
        self.state(Statement::Floor(weight));
    }

    /// Each vertex has too few neighbours left once those before it are gone.
    pub(crate) fn peel(&self, vertices: &[Vertex]) {
        let mut outlet = self.outlet(0, 1);
        for batch in vertices.chunks(PEELED_PER_RECORD) {
            outlet.record(Kind::Peeling, &[&Fields::default().vertices(batch, self.graph.vertex_count()).0]);
        }
    }

    /// States, if a later step uses it, the order that prefers cliques with higher-ranked vertices. `ranked` is by rising
    /// rank, and ends with the `leaders`.
    pub(crate) fn load_order(&self, ranked: &[Vertex], leaders: usize) {
        self.write(|sink| {
            let mut order = Vec::new();
            self.put(&Statement::Order { ranked: ranked.into(), leaders: Some(leaders) }, &mut order)?;
            sink.hold(order);
            Ok(())
        });
    }

    /// The same for eager domination alone, whose text needs no order.
    pub(crate) fn state_ranks(&self, ranked: &[Vertex]) {
        self.state(Statement::Order { ranked: ranked.into(), leaders: None });
    }

    /// "`v` only together with `u`", for each `v`, by swapping the two.
    pub(crate) fn dominations(&self, is_eager: bool, u: Vertex, dominated: &[Vertex]) {
        if dominated.is_empty() {
            return;
        }
        if !is_eager || self.form == Form::Compact {
            self.sink().release(true);
        }
        self.state(Statement::Domination { u, dominated: dominated.into(), is_eager });
    }

    /// "`w` only together with one of `alternatives`", by an automorphism given as its moved pairs.
    pub(crate) fn symmetry(&self, alternatives: &[Vertex], w: Vertex, witness: &[(Vertex, Vertex)]) -> Lemma {
        self.sink().release(true);
        let lemma = self.new_number();
        self.state(Statement::Symmetry {
            lemma,
            w,
            alternatives: alternatives.into(),
            moves: witness.into(),
        });
        Lemma::permanent(lemma)
    }

    pub(crate) fn new_number(&self) -> u64 {
        self.next_lemma.fetch_add(1, Relaxed)
    }

    pub(super) fn new_lemma(&self, claim: Claim) -> Lemma {
        Lemma::stating(claim, self.new_number())
    }

    /// Derives `claim` from lemmas that propagate in the order given, and deletes them.
    pub(crate) fn join(&self, claim: Claim, parts: &[Lemma]) -> Lemma {
        let lemma = self.new_lemma(claim);
        let parts = parts.iter().map(|part| (part.number(), !part.is_permanent())).collect();
        self.state(Statement::Join { lemma: lemma.number(), claim: claim.owned(), parts });
        lemma
    }

    /// Writes a receipt, whose claim is then the lemma of its number.
    pub(crate) fn receipt(&self, receipt: &Receipt) -> Lemma {
        let size = self.graph.vertex_count();
        self.write(|sink| write_frame(Kind::Receipt, &Fields::default().receipt(receipt, size).0, sink));
        Lemma::passing(receipt.lemma)
    }

    /// Copies a piece of proof that was written in the form `stored`. No other thread may be writing.
    pub(crate) fn copy(&self, piece: impl Read, stored: Form) -> Result<()> {
        let copied = match (stored, self.form) {
            (Form::Text, _) => files::for_each_piece(piece, |text| self.write_text(text)),
            (_, Form::Text) => {
                let frames = match stored {
                    Form::Version1 => version1::of_piece(self.graph, piece),
                    _ => Frames::of_piece(piece, self.graph.account()),
                };
                let mut expansion = Expansion::with_names(self.graph, frames, self.non_edges());
                while let Some(text) = expansion.next_text()? {
                    self.write_text(text);
                }
                Ok(())
            }
            _ => files::for_each_piece(piece, |bytes| self.write(|sink| sink.write_all(bytes))),
        };
        copied.map_err(Error::io(PROOF_STREAM))
    }

    /// Lets `copy` write a piece of proof from elsewhere, and keeps only its lemma `result`.
    pub(crate) fn splice<E>(&self, result: Lemma, copy: impl FnOnce() -> Result<(), E>) -> Result<Lemma, E> {
        self.state(Statement::Splice);
        copy()?;
        let lemma = self.new_number();
        self.state(Statement::Keep { result: result.number(), lemma });
        Ok(Lemma::passing(lemma))
    }

    /// Some clique weighs `lower` or more, and none more than `upper`.
    pub(crate) fn conclude(&self, lower: u128, upper: u128) {
        self.sink().is_decided = false;
        self.sink().release(false);
        self.state(Statement::End { lower, upper });
    }
}

/// Passes one worker's records to the stream: as they are, or as the text that they stand for.
pub(super) struct Outlet<'s, 'a> {
    stream: &'s Stream<'a>,
    worker: usize,
    workers: usize,
    expander: Option<Expander<'a>>,
    text: Text,
}

impl Outlet<'_, '_> {
    pub(super) fn record(&mut self, kind: Kind, parts: &[&[u8]]) {
        let stream = self.stream;
        if stream.form != Form::Text {
            return stream.write(|sink| stream.form.write_frame(kind, parts, sink));
        }
        let new = || Expander::new(stream.graph, stream.non_edges(), self.worker, self.workers);
        self.text.clear();
        match self.expander.get_or_insert_with(new).expand(
            kind,
            &mut Reader::new(&parts.concat()),
            &mut self.text,
        ) {
            Ok(()) => stream.write_text(self.text.as_bytes()),
            Err(reason) => {
                self.expander = None;
                stream.write(|_| Err(io::Error::other(reason.into_string())));
            }
        }
    }

    /// Deletes what the text has cached, so that another outlet can use its labels.
    pub(super) fn retire(&mut self) {
        if let Some(mut expander) = self.expander.take() {
            self.text.clear();
            expander.retire(&mut self.text);
            self.stream.write_text(self.text.as_bytes());
        }
    }
}
