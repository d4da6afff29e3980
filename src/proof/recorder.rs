//! One worker's search as tree records of bounded size.
//!
//! A record holds whole subtrees, so the steps of the open nodes are held back. When they grow large
//! they are *spilled*: the children that each open node has refuted so far become a record that states
//! its own conditions. Those nodes are then *detached*. The rest of each is a record of its own too,
//! and when it is left, its lemmas are joined into one.
//!
//! The task's node is detached from the start. The detached nodes are the outermost ones, and `steps`
//! holds what the innermost of them has done since its last record. A spill never comes between a
//! refutation and the dominations that follow from it.

use super::lemma::{Claim, Lemma};
use super::record::{Bound, Fields};
use super::stream::{Outlet, Stream};
use crate::compact::Kind;
use crate::compact::record::{id_bytes, step};
use crate::graph::Vertex;

/// The most steps that are held back, however much a record has to restate.
const MOST_BATCH_BYTES: usize = 1 << 23;

#[derive(Default)]
struct Detached {
    /// What is refuted here and not outright: first from above, and then by `lemmas`.
    excluded: Vec<Vertex>,
    inherited: usize,
    lemmas: Vec<Lemma>,
}

/// A place in the steps that are held back.
#[derive(Clone, Copy)]
struct Position {
    step: usize,
    refuted: usize,
    dominations: usize,
    numberings: usize,
}

/// An open node that is not detached: the places before and after its `ENTER`.
struct Attached {
    entry: usize,
    body: Position,
}

pub(crate) struct Recorder<'s, 'a> {
    stream: &'s Stream<'a>,
    outlet: Outlet<'s, 'a>,
    batch_bytes: usize,
    spill_at: usize,
    steps: Fields,
    /// The task's chosen vertices, and then the vertex of each further node.
    chosen: Vec<Vertex>,
    detached: Vec<Detached>,
    attached: Vec<Attached>,
    /// The children that the open nodes have refuted in `steps`.
    refuted: Vec<Vertex>,
    /// The clauses that `steps` rest on.
    dominations: Vec<[Vertex; 2]>,
    /// The numberings in force, each with the length of `chosen` at its node.
    numberings: Vec<(usize, Vec<Vertex>)>,
    /// The step that cuts the task's only numbering into classes, if it has one.
    partition: Fields,
    /// How many of them were in force where `steps` begin.
    first_numberings: usize,
    id_bytes: usize,
}

impl<'s, 'a> Recorder<'s, 'a> {
    pub(crate) fn new(stream: &'s Stream<'a>, worker: usize, workers: usize, batch_bytes: usize) -> Self {
        Recorder {
            stream,
            outlet: stream.outlet(worker, workers),
            batch_bytes,
            spill_at: batch_bytes,
            steps: Fields::default(),
            chosen: Vec::new(),
            detached: Vec::new(),
            attached: Vec::new(),
            refuted: Vec::new(),
            dominations: Vec::new(),
            numberings: Vec::new(),
            partition: Fields::default(),
            first_numberings: 0,
            id_bytes: 0,
        }
    }

    pub(crate) fn begin(&mut self, claim: Claim) {
        self.chosen = claim.chosen.to_vec();
        self.detached = vec![Detached { excluded: claim.excluded.to_vec(), ..Detached::default() }];
        self.numberings.clear();
        self.partition.0.clear();
        self.id_bytes = id_bytes(self.stream.graph.vertex_count());
        self.start_afresh();
    }

    /// Numbers `vertices` from 0 for the rest of the open node. `ids` are their numbers until now; they
    /// are not needed where the input's numbering is in force.
    pub(crate) fn number(&mut self, vertices: &[Vertex], ids: &[u32]) {
        if self.steps.0.is_empty() {
            // The record will open with this numbering, and needs none of those around it.
            self.first_numberings = self.numberings.len() + 1;
        } else if self.numberings.is_empty() {
            self.steps.byte(step::NUMBER).vertices(vertices, self.stream.graph.vertex_count());
        } else {
            self.steps.byte(step::NUMBER).list(ids.iter().copied(), self.id_bytes);
        }
        self.numberings.push((self.chosen.len(), vertices.to_vec()));
        self.id_bytes = id_bytes(vertices.len());
    }

    /// Cuts the numbering that has just been given into classes. The task has no other numbering.
    pub(crate) fn partition(&mut self, sizes: impl ExactSizeIterator<Item = u32>) {
        self.partition.byte(step::PARTITION).list(sizes, 1);
        if !self.steps.0.is_empty() {
            self.steps.0.extend_from_slice(&self.partition.0);
        }
    }

    /// The branch on `v`, whose number is `id`, is refuted by its bound alone.
    #[inline(always)]
    pub(crate) fn leaf(&mut self, v: Vertex, id: u32, bound: &Bound) {
        self.spill_if_due();
        self.steps.byte(step::LEAF).id(id, self.id_bytes);
        bound.append_to(&mut self.steps);
        self.refuted.push(v);
    }

    #[inline]
    pub(crate) fn enter(&mut self, v: Vertex, id: u32) {
        self.spill_if_due();
        let entry = self.steps.0.len();
        self.steps.byte(step::ENTER).id(id, self.id_bytes);
        self.chosen.push(v);
        self.attached.push(Attached { entry, body: self.here() });
    }

    #[inline]
    pub(crate) fn leave(&mut self, bound: &Bound) {
        self.spill_if_due();
        bound.append_to(self.steps.byte(step::LEAVE));
        let Some(node) = self.attached.pop() else { return self.leave_detached() };
        let v = self.pop_chosen();
        self.refuted.truncate(node.body.refuted);
        self.refuted.push(v);
    }

    /// The candidate `v`, whose number is `id`, goes because `u` is refuted and dominates it.
    pub(crate) fn dominated(&mut self, u: Vertex, v: Vertex, id: u32) {
        let id = if self.numberings.is_empty() { v.0 } else { id };
        let input_bytes = id_bytes(self.stream.graph.vertex_count());
        self.steps.byte(step::DOMINATED).id(id, self.id_bytes).id(u.0, input_bytes);
        self.dominations.push([u, v]);
        self.refuted.push(v);
    }

    /// Proves the task's claim. A claim without targets ends with `bound`.
    pub(crate) fn finish(&mut self, claim: Claim, bound: &Bound) -> Lemma {
        if claim.targets.is_none() {
            bound.append_to(self.steps.byte(step::LEAVE));
        }
        if self.detached[0].lemmas.is_empty() {
            return self.write_record(claim, self.beginning(), self.here());
        }
        if claim.targets.is_some() {
            self.spill();
        }
        let Detached { excluded, mut lemmas, .. } = std::mem::take(&mut self.detached[0]);
        if claim.targets.is_none() {
            lemmas.push(self.write_record(
                Claim { excluded: &excluded, ..claim },
                self.beginning(),
                self.here(),
            ));
        }
        self.stream.join(claim, &lemmas)
    }

    /// Gives up the task, and returns the lemmas for what each open node has refuted.
    pub(crate) fn abandon(&mut self) -> Vec<Vec<Lemma>> {
        self.spill();
        self.detached.drain(..).map(|node| node.lemmas).collect()
    }

    /// No further task follows.
    pub(crate) fn retire(&mut self) {
        self.outlet.retire();
    }

    #[inline(always)]
    fn here(&self) -> Position {
        Position {
            step: self.steps.0.len(),
            refuted: self.refuted.len(),
            dominations: self.dominations.len(),
            numberings: self.numberings.len(),
        }
    }

    fn beginning(&self) -> Position {
        Position { step: 0, refuted: 0, dominations: 0, numberings: self.first_numberings }
    }

    /// Closes the innermost node and its numberings, and returns its vertex.
    #[inline(always)]
    fn pop_chosen(&mut self) -> Vertex {
        while self.numberings.pop_if(|numbering| numbering.0 == self.chosen.len()).is_some() {
            let size = self.numberings.last().map_or(self.stream.graph.vertex_count(), |outer| outer.1.len());
            self.id_bytes = id_bytes(size);
        }
        self.chosen.pop().expect("a node is open")
    }

    /// Each record restates its conditions and its numbering, so larger ones call for larger batches.
    fn start_afresh(&mut self) {
        self.steps.0.clear();
        self.refuted.clear();
        self.dominations.clear();
        self.first_numberings = self.numberings.len();
        let conditions = self.detached.last().map_or(0, |node| node.excluded.len());
        let numbered = self.numberings.last().map_or(0, |numbering| numbering.1.len());
        self.spill_at = (self.batch_bytes + 4 * conditions + numbered * numbered / 32).min(MOST_BATCH_BYTES);
    }

    #[cold]
    fn leave_detached(&mut self) {
        let Detached { excluded, inherited, mut lemmas } = self.detached.pop().expect("a node is open");
        let chosen = self.chosen.clone();
        let claim = Claim { chosen: &chosen, excluded: &excluded, targets: None };
        let mut lemma = self.write_record(claim, self.beginning(), self.here());
        if !lemmas.is_empty() {
            lemmas.push(lemma);
            lemma = self.stream.join(Claim { excluded: &excluded[..inherited], ..claim }, &lemmas);
        }
        let v = self.pop_chosen();
        self.note_refuted(&[v], lemma, self.chosen.len());
        self.start_afresh();
    }

    /// `lemma` refutes children of the innermost detached node, which has `depth` chosen vertices.
    fn note_refuted(&mut self, children: &[Vertex], lemma: Lemma, depth: usize) {
        let node = self.detached.last_mut().expect("the task is open");
        // What is refuted outright needs no further mention.
        if depth > 0 || !node.excluded.is_empty() {
            node.excluded.extend_from_slice(children);
            node.lemmas.push(lemma);
        }
    }

    #[inline(always)]
    fn spill_if_due(&mut self) {
        if self.steps.0.len() >= self.spill_at {
            self.spill();
        }
    }

    #[cold]
    fn spill(&mut self) {
        let (mut depth, mut start) = (self.chosen.len() - self.attached.len(), self.beginning());
        for next in std::mem::take(&mut self.attached) {
            self.spill_node(depth, start, Position { step: next.entry, ..next.body });
            // A vertex that is not adjacent to a chosen one is false without being named.
            let mut excluded = self.detached[self.detached.len() - 1].excluded.clone();
            excluded.retain(|&u| self.stream.graph.adjacent(u, self.chosen[depth]));
            self.detached.push(Detached { inherited: excluded.len(), excluded, lemmas: Vec::new() });
            depth += 1;
            start = next.body;
        }
        self.spill_node(depth, start, self.here());
        self.start_afresh();
    }

    /// Writes what the innermost detached node, at `depth`, has refuted between two positions.
    fn spill_node(&mut self, depth: usize, start: Position, end: Position) {
        let targets = self.refuted[start.refuted..end.refuted].to_vec();
        if targets.is_empty() {
            return;
        }
        let chosen = self.chosen[..depth].to_vec();
        let excluded = self.detached[self.detached.len() - 1].excluded.clone();
        let lemma = self.write_record(
            Claim { chosen: &chosen, excluded: &excluded, targets: Some(&targets) },
            start,
            end,
        );
        self.note_refuted(&targets, lemma, depth);
    }

    fn write_record(&mut self, claim: Claim, start: Position, end: Position) -> Lemma {
        let (lemma, size) = (self.stream.new_lemma(claim), self.stream.graph.vertex_count());
        let mut dominations = self.dominations[start.dominations..end.dominations].to_vec();
        dominations.sort_unstable();
        dominations.dedup();
        let mut head = Fields::default();
        head.head(lemma.number(), claim, &dominations, size);
        if let Some((_, vertices)) = self.numberings[..start.numberings].last() {
            head.byte(step::NUMBER).vertices(vertices, size).0.extend_from_slice(&self.partition.0);
        }
        self.outlet.record(Kind::Tree, &[&head.0, &self.steps.0[start.step..end.step]]);
        lemma
    }
}
