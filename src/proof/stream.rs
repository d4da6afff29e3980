//! The top level of a clique proof, which all threads write to, a whole statement at a time.

use std::io::{self, Read, Write};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock};

use num_bigint::BigUint;

use super::expansion::Expansion;
use super::lemma::{Claim, Lemma};
use super::record::Fields;
use super::sink::Sink;
use super::text::{BOUND, Expander, NonEdgeNames, Text, define_order};
use crate::compact::record::Reader;
use crate::compact::{self, Frames, Kind};
use crate::encoding::{self, AT_LEAST_LABEL};
use crate::error::{Error, Result};
use crate::files::{self, PROOF_STREAM};
use crate::graph::{Graph, Vertex};

/// The vertices in one peeling record. Several records can be checked at a time.
const PEELED_PER_RECORD: usize = 1 << 16;

/// How a proof is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Text,
    Compact,
}

/// What a proof concludes.
#[derive(Clone, Copy)]
pub(crate) enum Ending {
    /// The best clique weighs `best`, and none more than `most`.
    Bounds {
        best: u128,
        most: u128,
    },
    Satisfiable,
    Unsatisfiable,
    Nothing,
}

pub(crate) struct Stream<'a> {
    pub(super) graph: &'a Graph,
    form: Form,
    non_edges: OnceLock<NonEdgeNames>,
    sink: Mutex<Sink<'a>>,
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
            failed: AtomicBool::new(false),
            next_lemma: AtomicU64::new(1),
            logs_solutions: true,
            is_of_part: false,
        }
    }

    /// The proof of a part, inside a reduced proof.
    pub(crate) fn of_part(part: &'a Graph, out: &'a mut (dyn Write + Send)) -> Self {
        Stream { is_of_part: true, ..Stream::new(part, Form::Compact, out) }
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

    /// Writes `parts` with nothing between them. After an error it writes nothing more, and
    /// [`Stream::finish`] reports it.
    fn write_bytes(&self, parts: io::Result<&[&[u8]]>) {
        let mut sink = self.sink();
        match parts {
            Ok(parts) => parts.iter().for_each(|part| sink.write(part)),
            Err(error) => sink.fail(error),
        }
        self.failed.store(sink.has_failed(), Relaxed);
    }

    fn write_frame(&self, kind: Kind, parts: &[&[u8]]) {
        match compact::seal(kind, parts) {
            Ok((head, checksum)) => self.write_bytes(Ok(&[&[&head[..]], parts, &[&checksum]].concat())),
            Err(error) => self.write_bytes(Err(error)),
        }
    }

    fn write_text(&self, text: &[u8]) {
        match self.form {
            _ if text.is_empty() => {}
            Form::Text => self.write_bytes(Ok(&[text])),
            Form::Compact => self.write_frame(Kind::Text, &[text]),
        }
    }

    fn statement(&self, build: impl FnOnce(&mut Text)) {
        let mut text = Text::default();
        build(&mut text);
        self.write_text(text.as_bytes());
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.failed.load(Relaxed)
    }

    /// Passes on what is buffered, or reports the error that ended the writing.
    pub(crate) fn flush(&self) -> io::Result<()> {
        self.sink().flush()
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        self.flush()
    }

    pub(crate) fn header(&self, is_decision: bool) {
        let constraints = encoding::non_edge_count(self.graph) + u64::from(is_decision);
        if self.form == Form::Compact && !self.is_of_part {
            self.write_bytes(Ok(&[compact::SIGNATURE]));
        }
        self.statement(|text| {
            text.put("pseudo-Boolean proof version 3.0\nf ").number(constraints).put(";\n");
            if is_decision {
                text.put(BOUND).put(" pol ").put(AT_LEAST_LABEL).put(";\n");
            }
        });
    }

    /// Logs a maximal clique: its non-edges make every other variable false.
    pub(crate) fn solution(&self, clique: &[Vertex], is_decision: bool) {
        if !self.logs_solutions {
            return;
        }
        self.statement(|text| {
            if is_decision {
                text.put("sol")
            } else {
                text.put(BOUND).put(" soli")
            };
            text.vertices(" x", clique).put(";\n");
        });
        // Until the threads stop, they prune against this clique, which `sol` does not justify.
        self.sink().is_decided = is_decision;
    }

    /// From here on, only cliques heavier than `weight` are looked for, though none that heavy is known.
    pub(crate) fn assume_weight(&self, weight: u128) {
        let left_out = self.graph.weight_of(self.graph.vertices()) - weight;
        self.statement(|text| _ = text.put(BOUND).put(" obji ").show(left_out).put(";\n"));
    }

    /// Each vertex has too few neighbours left once those before it are gone.
    pub(crate) fn peel(&self, vertices: &[Vertex]) {
        let mut outlet = self.outlet(0, 1);
        for batch in vertices.chunks(PEELED_PER_RECORD) {
            outlet.record(Kind::Peeling, &[&Fields::default().vertices(batch, self.graph.vertex_count()).0]);
        }
    }

    /// Loads, if a later step uses it, the order that prefers cliques with higher-ranked vertices.
    /// `ranked` is by rising rank.
    /// Its last `lexicographic` vertices each outweigh all before them; the others count by rank.
    pub(crate) fn load_order(&self, ranked: &[Vertex], lexicographic: usize) {
        let linear = (ranked.len() - lexicographic) as u64;
        let first_power = BigUint::from(linear * (linear + 1) / 2 + 1);
        let coefficients: Vec<_> =
            (1..=linear).map(BigUint::from).chain((0..lexicographic).map(|i| &first_power << i)).collect();
        let mut text = Text::default();
        define_order(&mut text, "rank", &coefficients);
        text.put("load_order rank").vertices(" x", ranked).put(";\n");
        let mut sink = self.sink();
        match (self.form, compact::seal(Kind::Text, &[text.as_bytes()])) {
            (Form::Text, _) => sink.hold(text.as_bytes().into()),
            (Form::Compact, Ok((head, checksum))) => {
                sink.hold([&head[..], text.as_bytes(), &checksum].concat())
            }
            (Form::Compact, Err(error)) => sink.fail(error),
        }
    }

    /// "`v` only together with `u`", for each `v`, by swapping the two. `rule` is `dom` or `red`.
    pub(crate) fn dominations(&self, rule: &str, u: Vertex, dominated: &[Vertex]) {
        if rule == "dom" && !dominated.is_empty() {
            self.sink().release(true);
        }
        self.statement(|text| {
            for &v in dominated {
                text.put(rule).vertex(" 1 x", u).vertex(" 1 ~x", v).put(" >= 1 :");
                text.vertex(" x", u).vertex(" -> x", v).vertex(" x", v).vertex(" -> x", u).put(";\n");
            }
        });
    }

    /// "`w` only together with one of `alternatives`", by an automorphism given as its moved pairs.
    pub(crate) fn symmetry(&self, alternatives: &[Vertex], w: Vertex, witness: &[(Vertex, Vertex)]) -> Lemma {
        self.sink().release(true);
        let lemma = Lemma::permanent(self.new_number());
        self.statement(|text| {
            text.label(lemma.number()).put(" dom").vertices(" 1 x", alternatives);
            text.vertex(" 1 ~x", w).put(" >= 1 :");
            for &(from, to) in witness {
                text.vertex(" x", from).vertex(" x", to);
            }
            text.put(";\n");
        });
        lemma
    }

    fn new_number(&self) -> u64 {
        self.next_lemma.fetch_add(1, Relaxed)
    }

    pub(super) fn new_lemma(&self, claim: Claim) -> Lemma {
        Lemma::stating(claim, self.new_number())
    }

    /// Derives `claim` from lemmas that propagate in the order given, and deletes them.
    pub(crate) fn join(&self, claim: Claim, parts: &[Lemma]) -> Lemma {
        let lemma = self.new_lemma(claim);
        self.statement(|text| {
            text.label(lemma.number()).open_subproof(claim);
            for part in parts {
                text.cite(part.number());
            }
            text.put("qed;\n");
            if parts.iter().any(|part| !part.is_permanent()) {
                text.put("del id");
                for part in parts.iter().filter(|part| !part.is_permanent()) {
                    text.put(" ").label(part.number());
                }
                text.put(";\n");
            }
        });
        lemma
    }

    /// Copies a piece of proof that was written in the form `stored`. No other thread may be writing.
    pub(crate) fn copy(&self, piece: impl Read, stored: Form) -> Result<()> {
        let copied = match (stored, self.form) {
            (Form::Text, _) => files::for_each_piece(piece, |text| self.write_text(text)),
            (Form::Compact, Form::Compact) => {
                files::for_each_piece(piece, |bytes| self.write_bytes(Ok(&[bytes])))
            }
            (Form::Compact, Form::Text) => {
                let frames = Frames::of_piece(piece, self.graph.vertex_count());
                let mut expansion = Expansion::with_names(self.graph, frames, self.non_edges());
                while let Some(text) = expansion.next_text()? {
                    self.write_text(text);
                }
                Ok(())
            }
        };
        copied.map_err(Error::io(PROOF_STREAM))
    }

    /// Lets `copy` write a piece of proof from elsewhere, and keeps only its lemma `result`.
    pub(crate) fn splice<E>(&self, result: Lemma, copy: impl FnOnce() -> Result<(), E>) -> Result<Lemma, E> {
        self.write_text(b"setlvl 1;\n");
        copy()?;
        let kept = Lemma::passing(self.new_number());
        self.statement(|text| {
            text.put("setlvl 0;\n").label(kept.number()).put(" ").cite(result.number()).put("\nwiplvl 1;\n");
        });
        Ok(kept)
    }

    pub(crate) fn conclude(&self, ending: Ending) {
        let total = self.graph.weight_of(self.graph.vertices());
        self.sink().is_decided = false;
        self.sink().release(false);
        self.statement(|text| {
            text.put("output NONE;\nconclusion ");
            match ending {
                Ending::Bounds { best, most } => {
                    text.put("BOUNDS ").show(total - most).put(" ").show(total - best)
                }
                Ending::Satisfiable => text.put("SAT"),
                Ending::Unsatisfiable => text.put("UNSAT"),
                Ending::Nothing => text.put("NONE"),
            };
            text.put(";\nend pseudo-Boolean proof;\n");
        });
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
        if stream.form == Form::Compact {
            return stream.write_frame(kind, parts);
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
                stream.write_bytes(Err(io::Error::other(reason.into_string())));
            }
        }
    }

    /// Deletes what the text has cached, so that another outlet can use its labels.
    pub(super) fn retire(&mut self) {
        if let Some(mut expander) = self.expander.take() {
            self.stream.statement(|text| expander.retire(text));
        }
    }
}
