//! A bound on a part by branching, with reductions in every node.
//!
//! A node is a graph. **Its invariant:** no independent set of the graph that it was opened with weighs more than
//! the larger of `with_cases`, and `gained` plus the heaviest set of its remainder, once the nodes above it have
//! closed. A *try* is a node on the whole part. Only a try that closes gives the part a bound.

use super::cover::CoverChecker;
use super::relaxation::Relaxation;
use super::remainder::{Fate, Remainder};
use crate::compact::branching::Move;
use crate::compact::cutting;
use crate::compact::record::Reader;
use crate::files::memory;
use crate::pb::{Checked, refuse};

/// The most vertices and entries of lists that the open nodes above a try may have had when they were opened.
const MOST_ENTRIES: u64 = 1 << 25;

/// The most nodes that may be open.
const DEEPEST: usize = 4096;

/// The free memory is looked at whenever those vertices and entries pass a multiple of this.
const ENTRIES_PER_LOOK: u64 = 1 << 20;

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
    /// Its own and those of the nodes below.
    entries: u64,
}

pub(crate) struct Branching {
    part: Remainder,
    open: Vec<Node>,
    /// While the open node has one, the only other move is to abandon the try.
    relaxation: Option<Relaxation>,
    covers: CoverChecker,
    /// That of the proof.
    version: u32,
    /// No independent set of the part weighs more.
    pub(crate) bound: u128,
}

impl Branching {
    pub(crate) fn new(part: Remainder, version: u32) -> Branching {
        let (bound, covers) = (part.bound(), CoverChecker::new(part.size()));
        Branching { bound, covers, part, open: Vec::new(), relaxation: None, version }
    }

    /// The open node's graph. If none is open, a try starts.
    pub(crate) fn remainder(&mut self) -> &mut Remainder {
        if self.open.is_empty() {
            self.open.push(Node { remainder: self.part.clone(), role: None, with_cases: 0, entries: 0 });
        }
        &mut self.open.last_mut().expect("a node is open").remainder
    }

    /// The relaxation of the open node, which starts if there is none, and that node's graph.
    pub(crate) fn relaxation(&mut self) -> (&mut Relaxation, &mut Remainder) {
        let remainder = &mut self.open.last_mut().expect("a move has been read").remainder;
        (self.relaxation.get_or_insert_with(|| Relaxation::new(remainder)), remainder)
    }

    /// Reads a move, and refuses one that does not hold. Those of a relaxation are checked as they are made.
    pub(crate) fn read(&mut self, reader: &mut Reader) -> Checked<Move> {
        let (is_relaxed, version, remainder) = (self.relaxation.is_some(), self.version, self.remainder());
        let read = Move::read(reader, remainder.size())?;
        match &read {
            Move::Cutting(_) if version < 2 => refuse!("a proof of version 1 has no relaxations"),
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
    pub(crate) fn apply(&mut self, read: &Move) -> Checked {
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
                let above = remainder.induced(members);
                for &v in members {
                    remainder.fates[v as usize] = Fate::InPart;
                }
                self.open(above, Role::Piece)?;
            }
            Move::End(cover) => {
                remainder.spend_on(cover);
                self.close();
            }
            Move::Abandon => (self.open, self.relaxation) = (Vec::new(), None),
            Move::Cutting(made) => _ = self.apply_cutting(made)?,
        }
        Ok(())
    }

    /// If the move ends the relaxation, this gives its floor, which is one case of the node.
    pub(crate) fn apply_cutting(&mut self, made: &cutting::Move) -> Checked<Option<u128>> {
        let (relaxation, remainder) = self.relaxation();
        let Some(floor) = relaxation.apply(made, remainder)? else { return Ok(None) };
        let node = self.open.last_mut().expect("a node is open");
        node.with_cases = node.with_cases.max(node.remainder.gained + floor);
        self.relaxation = None;
        Ok(Some(floor))
    }

    fn open(&mut self, remainder: Remainder, role: Role) -> Checked {
        let below = self.open.last().map_or(0, |node| node.entries);
        let entries = below + remainder.entries();
        if self.open.len() == DEEPEST {
            refuse!("a branching is past the limit of {DEEPEST} open nodes");
        }
        if entries > MOST_ENTRIES {
            refuse!(
                "the open nodes of a branching are past the limit of {MOST_ENTRIES} vertices and entries"
            );
        }
        if entries / ENTRIES_PER_LOOK > below / ENTRIES_PER_LOOK {
            memory::require("the check", 256 * ENTRIES_PER_LOOK)?;
        }
        self.open.push(Node { remainder, role: Some(role), with_cases: 0, entries });
        Ok(())
    }

    fn close(&mut self) {
        let node = self.open.pop().expect("a node is open");
        let bound = node.with_cases.max(node.remainder.bound());
        match (node.role, self.open.last_mut()) {
            (Some(Role::With(more)), Some(below)) => below.with_cases = below.with_cases.max(more + bound),
            (Some(Role::Piece), Some(below)) => below.remainder.gained += bound,
            _ => self.bound = self.bound.min(bound),
        }
    }
}
