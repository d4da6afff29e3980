//! One worker's search as nested subproofs, written out in batches of bounded size.
//!
//! A subproof cannot be interrupted by a solution or a dominance step, nor by another thread, so
//! the text of the open nodes is held back. When it grows large, the children that each open node
//! has refuted so far are *spilled*: written as a lemma that states its own conditions. The node
//! then starts afresh by citing that lemma.

use super::at_most_one::AtMostOnes;
use super::bound::BoundWriter;
use super::{Bound, Claim, Lemma, Stream, Text};
use crate::graph::Vertex;

/// VeriPB's parser recurses into subproofs, so they are never nested deeper than this.
const MAX_HEIGHT: usize = 48;

/// An open node. The first is the task itself, and has no vertex or header of its own.
#[derive(Default)]
struct Level {
    /// Where its header starts in the text, and where the proofs of its unspilled children do.
    start: usize,
    body: usize,
    /// Where its children start in `refuted`, and where the unspilled ones do.
    children: usize,
    unspilled: usize,
    /// Where its lemmas start in `lemmas`.
    lemmas: usize,
    /// How deep the subproofs in its body are nested.
    height: usize,
}

pub(crate) struct SubtreeWriter<'s, 'a> {
    stream: &'s Stream<'a>,
    bounds: BoundWriter<'s>,
    batch_bytes: usize,
    spill_at: usize,
    text: Text,
    out: Text,
    levels: Vec<Level>,
    /// The task's chosen vertices, and then the vertex of each further level.
    chosen: Vec<Vertex>,
    /// The task's excluded vertices, and then the refuted children of each level.
    refuted: Vec<Vertex>,
    /// The lemmas of the open levels, and those that go once the text that cites them is written.
    lemmas: Vec<Lemma>,
    spent: Vec<Lemma>,
}

impl<'s, 'a> SubtreeWriter<'s, 'a> {
    pub(crate) fn new(stream: &'s Stream<'a>, worker: usize, workers: usize, batch_bytes: usize) -> Self {
        SubtreeWriter {
            stream,
            bounds: BoundWriter::new(stream.graph, AtMostOnes::new(stream.non_edges(), worker, workers)),
            batch_bytes,
            spill_at: 0,
            text: Text::default(),
            out: Text::default(),
            levels: Vec::new(),
            chosen: Vec::new(),
            refuted: Vec::new(),
            lemmas: Vec::new(),
            spent: Vec::new(),
        }
    }

    pub(crate) fn begin(&mut self, claim: Claim) {
        self.text.clear();
        self.lemmas.clear();
        self.chosen = claim.chosen.to_vec();
        self.refuted = claim.excluded.to_vec();
        self.levels =
            vec![Level { children: self.refuted.len(), unspilled: self.refuted.len(), ..Level::default() }];
        self.set_spill_point();
    }

    /// Each lemma repeats its conditions, so many conditions call for larger batches.
    fn set_spill_point(&mut self) {
        self.spill_at = self.text.len() + self.batch_bytes * (1 + self.refuted.len() / 1024);
    }

    #[inline(always)]
    fn header(text: &mut Text, v: Vertex) {
        text.vertex("pbc 1 ~x", v).put(" >=1:subproof\n");
    }

    #[inline]
    pub(crate) fn leaf(&mut self, v: Vertex, bound: &Bound) {
        if bound.is_by_counting() {
            self.text.vertex("rup 1 ~x", v).put(" >=1;\n");
        } else {
            Self::header(&mut self.text, v);
            self.bounds.write(bound, &mut self.text);
            self.text.put("qed;\n");
        }
        self.refute(v, 1);
    }

    #[inline]
    pub(crate) fn enter(&mut self, v: Vertex) {
        let (start, children) = (self.text.len(), self.refuted.len());
        Self::header(&mut self.text, v);
        self.chosen.push(v);
        self.levels.push(Level {
            start,
            body: self.text.len(),
            children,
            unspilled: children,
            lemmas: self.lemmas.len(),
            height: 0,
        });
    }

    #[inline]
    pub(crate) fn leave(&mut self, bound: &Bound) {
        let (level, v) = self.levels.pop().zip(self.chosen.pop()).expect("a node is open");
        self.bounds.write(bound, &mut self.text);
        self.text.put("qed;\n");
        self.refuted.truncate(level.children);
        self.spent.extend(self.lemmas.drain(level.lemmas..));
        self.refute(v, level.height + 1);
    }

    #[inline(always)]
    fn refute(&mut self, v: Vertex, height: usize) {
        self.refuted.push(v);
        let level = self.levels.last_mut().expect("the task is open");
        level.height = level.height.max(height);
        if height >= MAX_HEIGHT || self.text.len() + self.bounds.at_most_ones.preamble.len() >= self.spill_at
        {
            self.spill();
        }
    }

    /// Proves the task's claim. A claim without targets ends with `bound`.
    pub(crate) fn finish(&mut self, claim: Claim, bound: &Bound) -> Lemma {
        self.bounds.write(bound, &mut self.text);
        self.out.bytes(self.bounds.at_most_ones.preamble.as_bytes());
        let lemma = self.stream.open_lemma(claim, &mut self.out);
        self.out.bytes(self.text.as_bytes()).put("qed;\n");
        self.spent.append(&mut self.lemmas);
        self.send();
        lemma
    }

    /// Gives up the task, and returns the lemmas for what each open level has refuted.
    pub(crate) fn abandon(&mut self) -> Vec<Vec<Lemma>> {
        self.spill();
        let mut lemmas: Vec<_> =
            self.levels.iter().rev().map(|level| self.lemmas.split_off(level.lemmas)).collect();
        lemmas.reverse();
        lemmas
    }

    /// Deletes the cached constraints, so that another writer can use their labels.
    pub(crate) fn retire(&mut self) {
        self.bounds.at_most_ones.delete_all(&mut self.out);
        self.send();
    }

    fn send(&mut self) {
        Lemma::delete_all(self.spent.drain(..), &mut self.out);
        self.bounds.at_most_ones.end_batch(&mut self.out);
        self.stream.write(self.out.as_bytes());
        self.out.clear();
    }

    #[cold]
    fn spill(&mut self) {
        self.out.bytes(self.bounds.at_most_ones.preamble.as_bytes());
        let (old_text, old_lemmas) = (std::mem::take(&mut self.text), std::mem::take(&mut self.lemmas));
        let base = self.chosen.len() + 1 - self.levels.len();
        let mut excluded = self.refuted[..self.levels[0].children].to_vec();
        let mut outright = 0..0;
        for at in 0..self.levels.len() {
            let next = self.levels.get(at + 1);
            let (text_end, refuted_end, lemmas_end) = next
                .map_or((old_text.len(), self.refuted.len(), old_lemmas.len()), |next| {
                    (next.start, next.children, next.lemmas)
                });
            let (level, chosen) = (&mut self.levels[at], &self.chosen[..base + at]);
            let (body, fresh) =
                (&old_text.as_bytes()[level.body..text_end], &self.refuted[level.unspilled..refuted_end]);
            let mut lemmas = old_lemmas[level.lemmas..lemmas_end].to_vec();
            level.start = self.text.len();
            if at > 0 {
                // A vertex that is not adjacent to a chosen one is false without being named.
                let v = chosen[chosen.len() - 1];
                excluded.retain(|&u| self.stream.graph.adjacent(u, v));
                Self::header(&mut self.text, v);
            }
            excluded.extend_from_slice(&self.refuted[level.children..level.unspilled]);
            if !fresh.is_empty() {
                let claim = Claim { chosen, excluded: &excluded, targets: Some(fresh) };
                let lemma = self.stream.open_lemma(claim, &mut self.out);
                self.out.bytes(body).put("qed;\n");
                if claim.is_unconditional() {
                    outright = level.unspilled..refuted_end;
                } else {
                    lemmas.push(lemma);
                    excluded.extend_from_slice(fresh);
                }
            }
            lemmas.iter().for_each(|lemma| lemma.cite(&mut self.text));
            (level.body, level.unspilled, level.lemmas, level.height) =
                (self.text.len(), refuted_end, self.lemmas.len(), 0);
            self.lemmas.append(&mut lemmas);
        }
        // What is refuted outright needs no further mention.
        self.refuted.drain(outright.clone());
        for (at, level) in self.levels.iter_mut().enumerate() {
            level.children -= if at > 0 { outright.len() } else { 0 };
            level.unspilled -= outright.len();
        }
        self.send();
        let fresh_text = std::mem::replace(&mut self.text, old_text);
        self.text.clear();
        self.text.bytes(fresh_text.as_bytes());
        self.set_spill_point();
    }
}
