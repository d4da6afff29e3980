//! A bound on a part by branching, with reductions in every node.
//!
//! A node is a graph. **Its invariant:** no independent set of the graph that it was opened with weighs more than
//! the larger of `with_cases`, and `gained` plus the heaviest set of its remainder, once the nodes above it have
//! closed. A *try* is a node on the whole part. Only a try that closes gives the part a bound.

use super::cover::CoverChecker;
use super::relaxation::Relaxation;
use super::remainder::{Fate, Remainder};
use crate::error::{Checked, demand, refuse};
use crate::format::branching::{Move, byte};
use crate::format::cutting;
use crate::format::record::Reader;
use crate::graph::Graph;

/// More than a node takes besides its graph, which keeps the stack short.
const BYTES_PER_NODE: u64 = 4096;

/// What the bound of a node is to the node below it.
enum Role {
    /// With this much more, it bounds the sets that have some vertex.
    With(u128),
    /// It is gained.
    Piece,
}

struct Node {
    remainder: Remainder,
    /// None for a try.
    role: Option<Role>,
    with_cases: u128,
    /// The memory that was held before it was opened.
    held: u64,
}

pub struct Branching {
    part: Remainder,
    open: Vec<Node>,
    /// While the open node has one, the only other move is to abandon the try.
    relaxation: Option<Relaxation>,
    covers: CoverChecker,
    /// No independent set of the part weighs more.
    pub bound: u128,
}

impl Branching {
    pub fn new(part: Remainder) -> Branching {
        let (bound, covers) = (part.bound(), CoverChecker::new(part.size()));
        Branching { bound, covers, part, open: Vec::new(), relaxation: None }
    }

    /// The open node's graph. If none is open, a try starts.
    pub fn remainder(&mut self) -> &mut Remainder {
        if self.open.is_empty() {
            self.part.account.charge(self.part.bytes() / 2);
            let held = self.part.account.held();
            self.open.push(Node { remainder: self.part.clone(), role: None, with_cases: 0, held });
        }
        &mut self.open.last_mut().expect("a node is open").remainder
    }

    /// The relaxation of the open node, which starts if there is none, and that node's graph.
    pub fn relaxation(&mut self) -> (&mut Relaxation, &mut Remainder) {
        let remainder = &mut self.open.last_mut().expect("a move has been read").remainder;
        (self.relaxation.get_or_insert_with(|| Relaxation::new(remainder)), remainder)
    }

    /// Reads a move, and refuses one that does not hold. Those of a relaxation are checked as they are made.
    pub fn read(&mut self, reader: &mut Reader) -> Checked<Move> {
        self.part.account.check()?;
        // It starts no try.
        if reader.rest().first() == Some(&byte::ABANDON) {
            return Move::read(reader, 0);
        }
        let (is_relaxed, remainder) = (self.relaxation.is_some(), self.remainder());
        let read = Move::read(reader, remainder.size())?;
        match &read {
            Move::Abandon | Move::Cutting(cutting::Move::Floor(_)) => {}
            Move::Cutting(_) if is_relaxed => {}
            Move::Cutting(_) => refuse!("a relaxation does not start with a floor"),
            _ if is_relaxed => refuse!("the node is changed before its relaxation has ended"),
            Move::Step(step) => remainder.check(step)?,
            Move::With(v) => remainder.check_members(&[*v])?,
            Move::Piece(members) => remainder.check_members(members)?,
            Move::End(cover) => {
                let node = self.open.last_mut().expect("a node is open");
                self.covers.check(cover, &mut node.remainder)?;
            }
        }
        Ok(read)
    }

    /// Makes the move that has just been read.
    pub fn apply(&mut self, read: &Move) -> Checked {
        if let Move::Abandon = read {
            self.open.iter().take(1).for_each(|first| self.part.account.release_to(first.held));
            (self.open, self.relaxation) = (Vec::new(), None);
            return Ok(());
        }
        let remainder = self.remainder();
        match read {
            Move::Step(step) => remainder.apply(step)?,
            &Move::With(v) => {
                let members = remainder.compatible_with(v);
                let role = Role::With(remainder.gained + u128::from(remainder.weight(v)));
                remainder.fates[v as usize] = Fate::Dropped;
                let above = remainder.induced(&members);
                self.open(above, role)?;
            }
            Move::Piece(members) => {
                let above = remainder.split_off(members);
                self.open(above, Role::Piece)?;
            }
            Move::End(cover) => {
                remainder.spend_on(cover);
                self.close();
            }
            Move::Abandon => {}
            Move::Cutting(made) => _ = self.apply_cutting(made)?,
        }
        Ok(())
    }

    /// If the move ends the relaxation, this gives its floor, which is one case of the node.
    pub fn apply_cutting(&mut self, made: &cutting::Move) -> Checked<Option<u128>> {
        let (relaxation, remainder) = self.relaxation();
        let Some(floor) = relaxation.apply(made, remainder)? else { return Ok(None) };
        let node = self.open.last_mut().expect("a node is open");
        node.with_cases = node.with_cases.max(node.remainder.gained + floor);
        self.relaxation = None;
        Ok(Some(floor))
    }

    fn open(&mut self, remainder: Remainder, role: Role) -> Checked {
        let (held, bytes) = (self.part.account.held(), remainder.bytes());
        self.part.account.hold(bytes + BYTES_PER_NODE)?;
        self.part.account.spend(bytes as usize / 2)?;
        self.open.push(Node { remainder, role: Some(role), with_cases: 0, held });
        Ok(())
    }

    /// Closes the open node, in which nothing has been done, with a `bound` that was checked elsewhere.
    pub(super) fn close_on_trust(&mut self, is_about: impl Fn(&Graph) -> bool, bound: u128) -> Checked {
        let (is_relaxed, node) = (self.relaxation.is_some(), self.remainder());
        let is_untouched = !is_relaxed && node.fates.iter().all(|&fate| fate == Fate::Open);
        node.account.spend(node.bytes() as usize)?;
        demand(is_untouched && is_about(&node.clique_problem()), "the receipt is about another graph")?;
        node.gained += bound.min(node.bound());
        node.fates.fill(Fate::InPart);
        self.close();
        Ok(())
    }

    fn close(&mut self) {
        let node = self.open.pop().expect("a node is open");
        self.part.account.release_to(node.held);
        let bound = node.with_cases.max(node.remainder.bound());
        match (node.role, self.open.last_mut()) {
            (Some(Role::With(more)), Some(below)) => below.with_cases = below.with_cases.max(more + bound),
            (Some(Role::Piece), Some(below)) => below.remainder.gained += bound,
            _ => self.bound = self.bound.min(bound),
        }
    }
}
