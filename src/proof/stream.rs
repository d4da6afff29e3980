//! The top level of a clique proof, which all threads write to, a whole statement at a time.

use std::io::{self, BufWriter, Write};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock};

use num_bigint::BigUint;

use super::at_most_one::NonEdgeNames;
use super::{Text, define_order};
use crate::encoding::{self, AT_LEAST_LABEL};
use crate::graph::{Graph, Vertex};

/// The label of the constraint that asks for a heavier clique than the incumbent.
pub(super) const BOUND: &str = "@_";

/// A top-level constraint that later steps can cite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Lemma {
    number: u64,
    /// Kept to the end, because a verifier may have propagated it at the top level.
    permanent: bool,
}

impl Lemma {
    /// The lemma with this number, which nothing will delete.
    pub(crate) fn permanent(number: u64) -> Lemma {
        Lemma { number, permanent: true }
    }

    pub(crate) fn number(self) -> u64 {
        self.number
    }

    pub(super) fn write(self, text: &mut Text) -> &mut Text {
        text.put("@_").number(self.number)
    }

    /// Copies the lemma into the open subproof, where it propagates at once.
    pub(super) fn cite(self, text: &mut Text) {
        self.write(text.put("pol ")).put(";");
    }

    pub(super) fn delete_all(lemmas: impl IntoIterator<Item = Lemma>, text: &mut Text) {
        let mut lemmas = lemmas.into_iter().filter(|lemma| !lemma.permanent).peekable();
        if lemmas.peek().is_some() {
            text.put("del id");
            lemmas.for_each(|lemma| _ = lemma.write(text.put(" ")));
            text.put(";\n");
        }
    }
}

/// "A clique heavier than the incumbent that has all of `chosen` and none of `excluded` has none of
/// `targets`", or without targets, "there is no such clique".
#[derive(Clone, Copy)]
pub(crate) struct Claim<'a> {
    pub(crate) chosen: &'a [Vertex],
    pub(crate) excluded: &'a [Vertex],
    pub(crate) targets: Option<&'a [Vertex]>,
}

impl Claim<'_> {
    /// Whether the claim holds outright, so that every later step may rely on it unasked.
    pub(crate) fn is_unconditional(&self) -> bool {
        self.chosen.is_empty() && self.excluded.is_empty()
    }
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

struct Sink<'w> {
    out: BufWriter<&'w mut (dyn Write + Send)>,
    error: Option<io::Error>,
    /// A decision problem has its clique, so only the conclusion is still to be written.
    is_decided: bool,
}

pub(crate) struct Stream<'a> {
    pub(super) graph: &'a Graph,
    non_edges: OnceLock<NonEdgeNames>,
    sink: Mutex<Sink<'a>>,
    failed: AtomicBool,
    next_lemma: AtomicU64,
    logs_solutions: bool,
}

impl<'a> Stream<'a> {
    pub(crate) fn new(graph: &'a Graph, out: &'a mut (dyn Write + Send)) -> Self {
        Stream {
            graph,
            non_edges: OnceLock::new(),
            sink: Mutex::new(Sink {
                out: BufWriter::with_capacity(1 << 15, out),
                error: None,
                is_decided: false,
            }),
            failed: AtomicBool::new(false),
            next_lemma: AtomicU64::new(1),
            logs_solutions: true,
        }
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

    pub(super) fn non_edges(&self) -> &NonEdgeNames {
        self.non_edges.get_or_init(|| NonEdgeNames::new(self.graph))
    }

    fn sink(&self) -> MutexGuard<'_, Sink<'a>> {
        self.sink.lock().expect("no writer has panicked")
    }

    /// Writes whole statements. After an error it writes nothing more, and [`Stream::finish`] reports it.
    pub(crate) fn write(&self, bytes: &[u8]) {
        let mut sink = self.sink();
        if sink.error.is_none() && !sink.is_decided {
            sink.error = sink.out.write_all(bytes).err();
            self.failed.store(sink.error.is_some(), Relaxed);
        }
    }

    fn statement(&self, build: impl FnOnce(&mut Text)) {
        let mut text = Text::default();
        build(&mut text);
        self.write(text.as_bytes());
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.failed.load(Relaxed)
    }

    /// Passes on what is buffered, or reports the error that ended the writing.
    pub(crate) fn flush(&self) -> io::Result<()> {
        let mut sink = self.sink();
        sink.error.take().map_or_else(|| sink.out.flush(), Err)
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        self.flush()
    }

    pub(crate) fn header(&self, is_decision: bool) {
        let constraints = encoding::non_edge_count(self.graph) + u64::from(is_decision);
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
            clique.iter().for_each(|&v| _ = text.vertex(" x", v));
            text.put(";\n");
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
        for batch in vertices.chunks(4096) {
            self.statement(|text| batch.iter().for_each(|&v| _ = text.vertex("rup 1 ~x", v).put(" >=1;\n")));
        }
    }

    /// Loads the order that prefers cliques with higher-ranked vertices. `ranked` is by rising rank.
    /// Its last `lexicographic` vertices each outweigh all before them; the others count by rank.
    pub(crate) fn load_order(&self, ranked: &[Vertex], lexicographic: usize) {
        let linear = (ranked.len() - lexicographic) as u64;
        let first_power = BigUint::from(linear * (linear + 1) / 2 + 1);
        let coefficients: Vec<_> =
            (1..=linear).map(BigUint::from).chain((0..lexicographic).map(|i| &first_power << i)).collect();
        self.statement(|text| {
            define_order(text, "rank", &coefficients);
            text.put("load_order rank");
            ranked.iter().for_each(|&v| _ = text.vertex(" x", v));
            text.put(";\n");
        });
    }

    /// "`v` only together with `u`", for each `v`, by swapping the two. `rule` is `dom` or `red`.
    pub(crate) fn dominations(&self, rule: &str, u: Vertex, dominated: &[Vertex]) {
        self.statement(|text| {
            for &v in dominated {
                text.put(rule).vertex(" 1 x", u).vertex(" 1 ~x", v).put(" >= 1 :");
                text.vertex(" x", u).vertex(" -> x", v).vertex(" x", v).vertex(" -> x", u).put(";\n");
            }
        });
    }

    /// "`w` only together with one of `alternatives`", by an automorphism given as its moved pairs.
    pub(crate) fn symmetry(&self, alternatives: &[Vertex], w: Vertex, witness: &[(Vertex, Vertex)]) -> Lemma {
        let lemma = self.new_lemma(true);
        self.statement(|text| {
            lemma.write(text).put(" dom");
            alternatives.iter().for_each(|&v| _ = text.vertex(" 1 x", v));
            text.vertex(" 1 ~x", w).put(" >= 1 :");
            witness.iter().for_each(|&(from, to)| _ = text.vertex(" x", from).vertex(" x", to));
            text.put(";\n");
        });
        lemma
    }

    fn new_lemma(&self, permanent: bool) -> Lemma {
        Lemma { number: self.next_lemma.fetch_add(1, Relaxed), permanent }
    }

    /// Opens the subproof of `claim`.
    pub(super) fn open_lemma(&self, claim: Claim, text: &mut Text) -> Lemma {
        let conditions = claim.chosen.len() + claim.excluded.len();
        let lemma = self.new_lemma(conditions + usize::from(claim.targets.is_some()) <= 1);
        lemma.write(text).put(" pbc");
        claim.chosen.iter().for_each(|&v| _ = text.vertex(" x", v));
        claim.excluded.iter().for_each(|&v| _ = text.vertex(" ~x", v));
        text.put(if conditions > 0 { " ==>" } else { "" });
        claim.targets.into_iter().flatten().for_each(|&v| _ = text.vertex(" 1 ~x", v));
        text.put(" >=").number(claim.targets.map_or(1, |targets| targets.len() as u64)).put(":subproof\n");
        lemma
    }

    /// Derives `claim` from lemmas that propagate in the order given, and deletes them.
    pub(crate) fn join(&self, claim: Claim, parts: &[Lemma]) -> Lemma {
        let mut text = Text::default();
        let lemma = self.open_lemma(claim, &mut text);
        parts.iter().for_each(|part| part.cite(&mut text));
        Lemma::delete_all(parts.iter().copied(), text.put("qed;\n"));
        self.write(text.as_bytes());
        lemma
    }

    /// Lets `copy` write a piece of proof from elsewhere, and keeps only its lemma `result`.
    pub(crate) fn splice<E>(&self, result: Lemma, copy: impl FnOnce() -> Result<(), E>) -> Result<Lemma, E> {
        self.write(b"setlvl 1;\n");
        copy()?;
        let kept = self.new_lemma(false);
        self.statement(|text| {
            result.cite(kept.write(text.put("setlvl 0;\n")).put(" "));
            text.put("\nwiplvl 1;\n");
        });
        Ok(kept)
    }

    pub(crate) fn conclude(&self, ending: Ending) {
        let total = self.graph.weight_of(self.graph.vertices());
        self.sink().is_decided = false;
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
