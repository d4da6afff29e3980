//! A branching as text, made of the `facts` of its `steps`, its covers and each `relaxation`.
//!
//! Each vertex of a node has a literal, and unit propagation makes it false if a neighbour's is true. A node has a
//! level of its own, and leaves one lemma: the weight of the literals that it was opened with is at most its bound.

mod facts;
mod relaxation;
mod steps;

use crate::compact::Frame;
use crate::compact::branching::{Cover, Move};
use crate::compact::cutting;
use crate::compact::record::Reader;
use crate::error::Result;
use crate::pb::Checked;
use crate::proof::text::Text;
use certiclique_check::reduced::{Branching, Fate, Remainder};
use facts::{Counts, Fact, Facts, Literal, Sum, Term};
use relaxation::{Before, RelaxationText};
use steps::StepText;

/// The level of the part's own lemmas. Those of the nodes follow.
const PART_LEVEL: usize = 1;

type Emit<'e> = &'e mut dyn FnMut(&[u8]) -> Result<()>;

/// A branch on a vertex, or on whether the node passes the floor of a relaxation.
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

impl Node {
    /// Starts a split whose first case gains this `weight`.
    fn split(&mut self, remainder: &Remainder, weight: u64) {
        let term = |u: u32| (remainder.weight(u), !self.literals[u as usize]);
        let left_out = remainder.with_fate(Fate::Open).into_iter().map(term).collect();
        let (before, gained) = (std::mem::take(&mut self.sum), remainder.gained);
        self.splits.push(Split { before, left_out, gained, weight, with: None });
    }
}

pub(super) struct BranchingWriter {
    branching: Branching,
    members: Vec<Literal>,
    open: Vec<Node>,
    relaxation: Option<RelaxationText>,
    counts: Counts,
    has_lemma: bool,
}

impl BranchingWriter {
    /// `part` is the graph on the input's `members`.
    pub(super) fn new(part: Remainder, members: &[u32], text: &mut Text) -> BranchingWriter {
        text.put("@zero_ rup >= 0;\n");
        BranchingWriter {
            branching: Branching::new(part),
            members: members.iter().map(|&v| Literal::of_input(v)).collect(),
            open: Vec::new(),
            relaxation: None,
            counts: Counts::default(),
            has_lemma: false,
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
        let read = self.branching.read(reader).map_err(|reason| frame.rejection_at(reader, &reason))?;
        match read {
            Move::Abandon if self.open.is_empty() => return Ok(()),
            _ if self.open.is_empty() => self.open(self.members.clone(), text),
            _ => {}
        }
        let rejected = |reason: Box<str>| frame.rejection_at(reader, &reason);
        let (remainder, node) = (self.branching.remainder(), self.open.last_mut().expect("a node is open"));
        if matches!(read, Move::With(_)) || matches!(read, Move::Cutting(_)) && self.relaxation.is_none() {
            // A split lists the node's terms until that closes.
            remainder.account.hold(32 * node.literals.len() as u64).map_err(rejected)?;
        }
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
                node.split(remainder, remainder.weight(v));
                self.open(literals, text);
            }
            Move::Piece(members) => {
                let literals = literals_of(members);
                self.open(literals, text);
            }
            Move::End(cover) => self.close(cover, text, emit)?,
            Move::Abandon => self.abandon(text),
            Move::Cutting(made) => {
                self.write_cutting(made, text).map_err(rejected)?;
                return text.pass_if_long(emit);
            }
        }
        self.branching.apply(&read).map_err(rejected)?;
        text.pass_if_long(emit)
    }

    /// Checks and writes a move of a relaxation, which to its node is a split.
    fn write_cutting(&mut self, made: &cutting::Move, text: &mut Text) -> Checked {
        let (level, facts) = (PART_LEVEL + self.open.len(), &mut Facts { text, counts: &mut self.counts });
        let (relaxation, remainder) = self.branching.relaxation();
        let (node, unit) = (self.open.last_mut().expect("a node is open"), relaxation.unit);
        let writer = self.relaxation.get_or_insert_with(|| {
            node.split(remainder, 0);
            RelaxationText::new(level)
        });
        writer.write(made, Before { relaxation, node: remainder, literals: &node.literals }, facts)?;
        if let Some(floor) = self.branching.apply_cutting(made)? {
            let fact = self.relaxation.take().expect("it has been started").finish(unit, facts);
            node.splits.last_mut().expect("it has a split").with = Some((fact, floor));
        }
        Ok(())
    }

    fn abandon(&mut self, text: &mut Text) {
        text.show(format_args!("setlvl {PART_LEVEL};\nwiplvl {};\n", PART_LEVEL + 1));
        self.open.clear();
        self.relaxation = None;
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
            let lemma = facts.by_cases(left_out, total.saturating_sub(bound - gained), |facts| {
                for (negation, case) in [("pol -1", without), ("pol -2", with)] {
                    facts.text.put(negation);
                    facts.add([(case, 1u64)]);
                }
            });
            sum = before;
            sum.push((lemma, 1));
            facts.text.pass_if_long(emit)?;
        }
        facts.sum(sum);
        *facts.counts = counts;
        let level = PART_LEVEL + self.open.len();
        facts.set_level(level);
        if let Some(below) = self.open.last_mut() {
            let lemma = facts.last();
            match below.splits.last_mut().filter(|split| split.with.is_none()) {
                Some(split) => split.with = Some((lemma, bound)),
                None => below.sum.push((lemma, 1)),
            }
        } else if bound < self.branching.bound {
            facts.text.put("@best_ pol -1;\n");
            self.has_lemma = true;
        }
        facts.wipe_from(level + 1);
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
                facts.add(others.map(|(_, class)| (at_most_ones[class], 1u64)));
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
