//! Records as VeriPB text. A tree becomes one lemma, with a nested subproof for each node.
//!
//! Records may come from anywhere, so nothing here relies on their being right: a wrong one gives an
//! error, or text that a verifier rejects.

use std::ops::Range;

use certiclique_check::Rejection;

use super::at_most_one::{AtMostOnes, NonEdgeNames};
use super::bound::BoundWriter;
use super::buffer::Text;
use super::classes::Classes;
use super::top_level::TopLevel;
use crate::compact::record::{DEEPEST_NUMBERING, Head, Reader, id_bytes, step};
use crate::compact::statement::Statement;
use crate::compact::{Frame, Kind};
use crate::graph::{Graph, Vertex};
use crate::pb::{Checked, refuse};
use crate::proof::lemma::Claim;

/// VeriPB's parser recurses into subproofs. So a node at a multiple of this depth is *hoisted*: it is
/// proven beforehand, as a lemma that states its own conditions.
const MAX_HEIGHT: usize = 48;

/// In a lemma with more terms than this, a `rup` that stood directly inside would go through them all.
const FEW_TERMS: usize = 64;

/// The text that one record may become: this much, and as much for each of its bytes.
const MOST_TEXT: usize = 1 << 27;
const TEXT_PER_BYTE: usize = 256;

pub(in crate::proof) struct Expander<'s> {
    graph: &'s Graph,
    pub(in crate::proof) top_level: TopLevel<'s>,
    worker: usize,
    bounds: BoundWriter<'s>,
    classes: Classes,
    /// The text of the innermost lemma, and of those around it.
    text: Text,
    outer_texts: Vec<Text>,
    /// The finished lemmas of hoisted nodes, and their number.
    hoisted: Text,
    hoisted_count: u64,
    /// The vertex of each open node below the root, with the length of `refuted` when it was entered.
    entered: Vec<(Vertex, usize)>,
    refuted: Vec<Vertex>,
    numberings: Vec<Numbering>,
}

/// A numbering that is in force from the node at `depth` on.
struct Numbering {
    depth: usize,
    vertices: Vec<Vertex>,
    partition: Vec<Range<usize>>,
}

impl<'s> Expander<'s> {
    /// Each of the `workers` that write to one proof at a time has labels of its own.
    pub(in crate::proof) fn new(
        graph: &'s Graph,
        names: NonEdgeNames,
        worker: usize,
        workers: usize,
    ) -> Self {
        Expander {
            graph,
            top_level: TopLevel::new(graph),
            worker,
            bounds: BoundWriter::new(graph, AtMostOnes::new(names, worker, workers)),
            classes: Classes::default(),
            text: Text::default(),
            outer_texts: Vec::new(),
            hoisted: Text::default(),
            hoisted_count: 0,
            entered: Vec::new(),
            refuted: Vec::new(),
            numberings: Vec::new(),
        }
    }

    /// Appends the text of any frame of a search.
    pub(in crate::proof) fn expand_frame(&mut self, frame: &Frame, out: &mut Text) -> Result<(), Rejection> {
        match frame.kind {
            Kind::Statement => {
                let statement = frame.read(|reader| Statement::read(reader, self.graph.vertex_count()))?;
                // What is cached may be about to be wiped.
                if matches!(statement, Statement::Splice | Statement::Keep { .. }) {
                    self.retire(out);
                }
                self.top_level.write(&statement, out);
            }
            Kind::Text => {
                if frame.payload.starts_with(b"setlvl") {
                    self.retire(out);
                }
                out.bytes(&frame.payload);
            }
            Kind::Receipt => return Err(frame.rejection(0, "a receipt has no text")),
            kind => frame.read(|reader| self.expand(kind, reader, out))?,
        }
        Ok(())
    }

    /// Appends the top-level statements of a record to `out`. After an error, it must not be used again.
    pub(in crate::proof) fn expand(&mut self, kind: Kind, reader: &mut Reader, out: &mut Text) -> Checked {
        if kind == Kind::Peeling {
            let peeled = reader.peeling(self.graph.vertex_count())?;
            for &v in &peeled {
                out.refute(v);
            }
            let peeled = distinct(peeled);
            if peeled.len() > 1 {
                out.put("rup").vertices(" 1 ~x", &peeled).put(" >=").number(peeled.len() as u64).put(";\n");
            }
            return Ok(());
        }
        self.bounds.text_left = MOST_TEXT + TEXT_PER_BYTE * reader.rest().len();
        let mut head = reader.head(self.graph.vertex_count())?;
        head.claim.targets = head.claim.targets.map(distinct);
        let claim = Claim {
            chosen: &head.claim.chosen,
            excluded: &head.claim.excluded,
            targets: head.claim.targets.as_deref(),
        };
        self.text.clear();
        self.text.label(head.lemma).open_subproof(claim);
        self.refuted.clear();
        self.numberings.clear();
        self.write_steps(&head, reader)?;
        out.bytes(self.bounds.at_most_ones.preamble.as_bytes()).bytes(self.hoisted.as_bytes());
        out.bytes(self.text.as_bytes()).put("qed;\n");
        self.hoisted.clear();
        for number in 1..=std::mem::take(&mut self.hoisted_count) {
            hoisted_label(out.put("del id "), self.worker, number).put(";\n");
        }
        self.bounds.at_most_ones.end_batch(out);
        Ok(())
    }

    /// Deletes the cached constraints, so that another expander can use their labels.
    pub(in crate::proof) fn retire(&mut self, out: &mut Text) {
        self.bounds.at_most_ones.delete_all(out);
    }

    fn write_steps(&mut self, head: &Head, reader: &mut Reader) -> Checked {
        let terms = head.claim.chosen.len()
            + head.claim.excluded.len()
            + head.claim.targets.as_ref().map_or(0, Vec::len);
        while !reader.is_done() {
            match reader.byte()? {
                step::LEAF => {
                    let v = self.vertex(reader)?;
                    let has_classes = self.read_bound(reader)?;
                    if has_classes || self.entered.is_empty() && terms > FEW_TERMS {
                        self.text.vertex("pbc 1 ~x", v).put(" >=1:subproof\n");
                        self.write_bound(has_classes)?;
                        self.text.put("qed;\n");
                    } else {
                        self.text.refute(v);
                    }
                    self.refuted.push(v);
                }
                step::ENTER => {
                    let v = self.vertex(reader)?;
                    self.enter(v, head)?;
                }
                step::LEAVE => {
                    let has_classes = self.read_bound(reader)?;
                    self.write_bound(has_classes)?;
                    if self.entered.is_empty() {
                        return reader.expect_end();
                    }
                    self.leave();
                }
                step::NUMBER => self.read_numbering(reader)?,
                step::PARTITION => {
                    let Some(numbering) = self.numberings.last_mut() else {
                        refuse!("a partition needs a numbering")
                    };
                    numbering.partition = reader.partition(numbering.vertices.len())?;
                }
                // Unit propagation finds the clause, and so refutes the vertex.
                step::DOMINATED => _ = (self.vertex(reader)?, reader.vertex(self.graph.vertex_count())?),
                other => refuse!("this release knows no step of kind {other}"),
            }
        }
        if !self.entered.is_empty() {
            refuse!("the record ends inside a node");
        }
        Ok(())
    }

    #[inline(always)]
    fn vertex(&self, reader: &mut Reader) -> Checked<Vertex> {
        match self.numberings.last() {
            Some(Numbering { vertices, .. }) => {
                Ok(vertices[reader.id(id_bytes(vertices.len()), vertices.len())?])
            }
            None => reader.vertex(self.graph.vertex_count()),
        }
    }

    fn read_numbering(&mut self, reader: &mut Reader) -> Checked {
        if self.numberings.len() == DEEPEST_NUMBERING {
            refuse!("numberings are nested deeper than the limit of {DEEPEST_NUMBERING}");
        }
        let vertices = match self.numberings.last() {
            Some(Numbering { vertices: outer, .. }) => {
                reader.ids(outer.len())?.into_iter().map(|id| outer[id as usize]).collect()
            }
            None => reader.vertices(self.graph.vertex_count())?,
        };
        self.numberings.push(Numbering { depth: self.entered.len(), vertices, partition: Vec::new() });
        Ok(())
    }

    #[inline(always)]
    fn read_bound(&mut self, reader: &mut Reader) -> Checked<bool> {
        match self.numberings.last() {
            Some(Numbering { vertices, partition, .. }) => {
                self.classes.read(reader, vertices, partition, self.graph)
            }
            None => self.classes.read(reader, &[], &[], self.graph),
        }
    }

    #[inline(always)]
    fn write_bound(&mut self, has_classes: bool) -> Checked {
        match self.numberings.last() {
            Some(Numbering { vertices, .. }) if has_classes => {
                let before = self.text.len() + self.bounds.at_most_ones.preamble.len();
                self.bounds.write(&self.classes, vertices, &mut self.text)?;
                // The classes of a partition take no bytes of the bound.
                let written = self.text.len() + self.bounds.at_most_ones.preamble.len() - before;
                self.bounds.spend(if self.classes.is_of_partition {
                    written + self.classes.members()
                } else {
                    0
                })
            }
            _ => Ok(()),
        }
    }

    fn enter(&mut self, v: Vertex, head: &Head) -> Checked {
        self.entered.push((v, self.refuted.len()));
        if !self.entered.len().is_multiple_of(MAX_HEIGHT) {
            self.text.vertex("pbc 1 ~x", v).put(" >=1:subproof\n");
            return Ok(());
        }
        self.hoisted_count += 1;
        hoisted_label(self.text.put("pol "), self.worker, self.hoisted_count).put(";\n");
        self.outer_texts.push(std::mem::take(&mut self.text));
        let chosen =
            distinct(head.claim.chosen.iter().copied().chain(self.entered.iter().map(|it| it.0)).collect());
        // A vertex that is not adjacent to a chosen one is false without being named.
        let mut excluded = distinct([&head.claim.excluded[..], &self.refuted].concat());
        excluded.retain(|&u| chosen.iter().all(|&v| u == v || self.graph.adjacent(u, v)));
        hoisted_label(&mut self.text, self.worker, self.hoisted_count);
        self.text.open_subproof(Claim { chosen: &chosen, excluded: &excluded, targets: None });
        self.bounds.spend(self.text.len())
    }

    fn leave(&mut self) {
        self.text.put("qed;\n");
        let depth = self.entered.len();
        if depth.is_multiple_of(MAX_HEIGHT) {
            self.hoisted.bytes(self.text.as_bytes());
            self.text = self.outer_texts.pop().expect("entering the node has set its parent's text aside");
        }
        while self.numberings.pop_if(|numbering| numbering.depth == depth).is_some() {}
        let (v, refuted_before) = self.entered.pop().expect("a node below the root is open");
        self.refuted.truncate(refuted_before);
        self.refuted.push(v);
    }
}

fn distinct(mut vertices: Vec<Vertex>) -> Vec<Vertex> {
    vertices.sort_unstable();
    vertices.dedup();
    vertices
}

fn hoisted_label(text: &mut Text, worker: usize, number: u64) -> &mut Text {
    text.put("@_h").number(worker as u64).put("_").number(number)
}
