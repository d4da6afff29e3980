//! A branching as text, made of the `facts` of its `steps` and its covers.
//!
//! Each vertex of a node has a literal, and unit propagation makes it false if a neighbour's is true. A node has a
//! level of its own, and leaves one lemma: the weight of the literals that it was opened with is at most its bound.

mod facts;
mod steps;

use crate::compact::Frame;
use crate::compact::branching::{Cover, Move};
use crate::compact::record::Reader;
use crate::error::{Error, Result};
use crate::files::memory;
use crate::proof::text::Text;
use crate::verify::reduced::{Branching, Fate, Remainder};
use facts::{Counts, Fact, Facts, Literal, Sum, Term};
use steps::StepText;

/// The level of the part's own lemmas. Those of the nodes follow.
const PART_LEVEL: usize = 1;

/// The free memory is looked at whenever the splits have listed this many more terms.
const TERMS_PER_LOOK: usize = 1 << 21;

type Emit<'e> = &'e mut dyn FnMut(&[u8]) -> Result<()>;

/// A branch on a vertex.
struct Split {
    /// The facts between the split before and this one.
    before: Sum,
    /// The weight left out of the node, and what it had gained, at the split.
    left_out: Vec<Term>,
    gained: u128,
    weight: u64,
    /// The lemma and the bound of the node for the sets that have the vertex, once that has closed.
    with: Option<(Fact, u128)>,
}

struct Node {
    literals: Vec<Literal>,
    splits: Vec<Split>,
    /// The facts since the last split.
    sum: Sum,
    /// Those at its opening.
    counts: Counts,
}

pub(super) struct BranchingWriter {
    branching: Branching,
    members: Vec<Literal>,
    open: Vec<Node>,
    counts: Counts,
    has_lemma: bool,
    terms_since_look: usize,
}

impl BranchingWriter {
    /// `part` is the graph on the input's `members`.
    pub(super) fn new(part: Remainder, members: &[u32], text: &mut Text) -> BranchingWriter {
        text.put("@zero_ rup >= 0;\n");
        BranchingWriter {
            branching: Branching::new(part),
            members: members.iter().map(|&v| Literal::of_input(v)).collect(),
            open: Vec::new(),
            counts: Counts::default(),
            has_lemma: false,
            terms_since_look: 0,
        }
    }

    fn open(&mut self, literals: Vec<Literal>, text: &mut Text) {
        self.open.push(Node { literals, splits: Vec::new(), sum: Sum::new(), counts: self.counts });
        text.put("setlvl ").show(PART_LEVEL + self.open.len()).put(";\n");
    }

    /// Reads, checks and writes a move.
    pub(super) fn write(
        &mut self,
        frame: &Frame,
        reader: &mut Reader,
        text: &mut Text,
        emit: Emit,
    ) -> Result<()> {
        if self.open.is_empty() {
            self.open(self.members.clone(), text);
        }
        let read = self.branching.read(reader).map_err(|reason| frame.rejection_at(reader, &reason))?;
        let rejected = |reason: Box<str>| frame.rejection_at(reader, &reason);
        let (remainder, node) = (self.branching.remainder(), self.open.last_mut().expect("a node is open"));
        let literals_of = |members: &[u32]| members.iter().map(|&v| node.literals[v as usize]).collect();
        match &read {
            Move::Step(step) => {
                let facts = &mut Facts { text, counts: &mut self.counts };
                StepText { facts, remainder, literals: &mut node.literals, sum: &mut node.sum }
                    .write(step)
                    .map_err(rejected)?;
            }
            &Move::With(v) => {
                let literals = literals_of(&remainder.compatible_with(v));
                let term = |u: u32| (remainder.weight(u), !node.literals[u as usize]);
                let left_out: Vec<Term> = remainder.with_fate(Fate::Open).into_iter().map(term).collect();
                self.terms_since_look += left_out.len();
                if self.terms_since_look >= TERMS_PER_LOOK {
                    self.terms_since_look = 0;
                    memory::require("the expansion", 128 * TERMS_PER_LOOK as u64).map_err(Error::Usage)?;
                }
                let (before, gained) = (std::mem::take(&mut node.sum), remainder.gained);
                node.splits.push(Split { before, left_out, gained, weight: remainder.weight(v), with: None });
                self.open(literals, text);
            }
            Move::Piece(members) => {
                let literals = literals_of(members);
                self.open(literals, text);
            }
            Move::End(cover) => self.close(cover, text, emit)?,
            Move::Abandon => self.abandon(text),
        }
        self.branching.apply(&read).map_err(rejected)?;
        text.pass_if_long(emit)
    }

    fn abandon(&mut self, text: &mut Text) {
        text.show(format_args!("setlvl {PART_LEVEL};\nwiplvl {};\n", PART_LEVEL + 1));
        self.open.clear();
        self.counts = Counts::default();
    }

    fn close(&mut self, cover: &Cover, text: &mut Text, emit: Emit) -> Result<()> {
        let Node { literals, splits, mut sum, counts } = self.open.pop().expect("a node is open");
        let mut facts = Facts { text, counts: &mut self.counts };
        let mut bound = add_cover(cover, self.branching.remainder(), &literals, &mut facts, &mut sum, emit)?;
        for Split { before, left_out, gained, weight, with } in splits.into_iter().rev() {
            let (without, (with, with_bound)) = (facts.sum(sum), with.expect("the nodes above have closed"));
            bound = bound.max(gained + u128::from(weight) + with_bound);
            let total: u128 = left_out.iter().map(|term| u128::from(term.0)).sum();
            // Against the negation, the first sum makes the vertex true, and the second is then false.
            let lemma = facts.by_cases(left_out, total - (bound - gained), |facts| {
                for (negation, case) in [("pol -1", without), ("pol -2", with)] {
                    facts.text.put(negation);
                    facts.add([(case, 1)]);
                }
            });
            sum = before;
            sum.push((lemma, 1));
            facts.text.pass_if_long(emit)?;
        }
        facts.sum(sum);
        *facts.counts = counts;
        let level = PART_LEVEL + self.open.len();
        facts.text.put("setlvl ").show(level).put(";\n");
        if let Some(below) = self.open.last_mut() {
            let lemma = facts.label();
            facts.text.put("pol -1;\n");
            match below.splits.last_mut().filter(|split| split.with.is_none()) {
                Some(split) => split.with = Some((lemma, bound)),
                None => below.sum.push((lemma, 1)),
            }
        } else if bound < self.branching.bound {
            facts.text.put("@best_ pol -1;\n");
            self.has_lemma = true;
        }
        facts.text.put("wiplvl ").show(level + 1).put(";\n");
        Ok(())
    }

    /// The part's bound. Unless that is all its weight, the last constraint says so.
    pub(super) fn finish(mut self, text: &mut Text) -> u128 {
        self.abandon(text);
        if self.has_lemma {
            text.put("pol @best_;\n");
        }
        self.branching.bound
    }
}

/// Adds the facts that bound all that is left of a node, and gives that bound with what the node has gained.
fn add_cover(
    cover: &Cover,
    remainder: &Remainder,
    literals: &[Literal],
    facts: &mut Facts,
    sum: &mut Sum,
    emit: Emit,
) -> Result<u128> {
    let classes: Vec<Vec<Literal>> = cover
        .classes
        .iter()
        .map(|class| class.members.iter().map(|&v| literals[v as usize]).collect())
        .collect();
    let at_most_ones: Vec<Fact> = classes.iter().map(|class| facts.at_most_one(class)).collect();
    let mut shares: Vec<u64> = cover.classes.iter().map(|class| class.share).collect();
    let (mut uncovered, mut bound) = (remainder.weights.clone(), remainder.bound());
    for class in &cover.classes {
        for &v in &class.members {
            uncovered[v as usize] -= class.share;
        }
        bound -= u128::from(class.share) * (class.members.len() as u128 - 1);
    }
    for group in &cover.groups {
        let numbers = || group.classes.iter().map(|&class| class as usize);
        let terms: Vec<Term> =
            numbers().flat_map(|class| &classes[class]).map(|&literal| (1, !literal)).collect();
        let degree = (terms.len() + 1 - group.classes.len()) as u128;
        // The negation and all other classes show that a class gives a vertex.
        let fact = facts.by_cases(terms, degree, |facts| {
            for at in 0..group.classes.len() {
                facts.text.put("pol -").number(at as u64 + 1);
                let others = numbers().enumerate().filter(|&(other, _)| other != at);
                facts.add(others.map(|(_, class)| (at_most_ones[class], 1)));
            }
            for &literal in &classes[group.classes[0] as usize] {
                facts.refute(&[literal]);
            }
        });
        facts.text.pass_if_long(emit)?;
        sum.push((fact, group.share));
        bound -= u128::from(group.share);
        for class in numbers() {
            shares[class] -= group.share;
        }
    }
    sum.extend(at_most_ones.into_iter().zip(shares));
    for v in remainder.with_fate(Fate::Open) {
        sum.push((Fact::Axiom(!literals[v as usize]), uncovered[v as usize]));
    }
    Ok(bound)
}
