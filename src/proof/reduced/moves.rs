//! Writing the moves of a branching. `compact::branching` reads them.

use std::io::{self, Write};

use crate::compact::Kind;
use crate::compact::branching::{Cover, byte};
use crate::compact::cutting::{self, Bound, Move};
use crate::compact::record::id_bytes;
use crate::compact::reduction::Step;
use crate::proof::record::{Fields, write_frame};

/// Whole moves, each in a node of some `size`.
#[derive(Default)]
pub(crate) struct Moves(Fields);

impl Moves {
    pub(crate) fn bytes(&self) -> usize {
        self.0.0.len()
    }

    pub(crate) fn step(&mut self, step: &Step, size: usize) {
        self.0.step(step, size);
    }

    pub(crate) fn with(&mut self, v: u32, size: usize) {
        self.0.byte(byte::WITH).id(v, id_bytes(size));
    }

    pub(crate) fn piece(&mut self, members: &[u32], size: usize) {
        self.0.byte(byte::PIECE).list(members.iter().copied(), id_bytes(size));
    }

    pub(crate) fn end(&mut self, cover: &Cover, size: usize) {
        self.0.byte(byte::END).number(cover.classes.len() as u64);
        for class in &cover.classes {
            self.0.list(class.members.iter().copied(), id_bytes(size)).number(class.share);
        }
        self.0.number(cover.groups.len() as u64);
        for group in &cover.groups {
            self.0.list(group.classes.iter().copied(), id_bytes(cover.classes.len())).number(group.share);
        }
    }

    pub(crate) fn cutting(&mut self, made: &Move, size: usize) {
        use cutting::byte;
        let (fields, width) = (&mut self.0, id_bytes(size));
        match made {
            &Move::Floor(floor) => fields.byte(byte::FLOOR).wide_number(floor),
            Move::Clique(members) => fields.byte(byte::CLIQUE).list(members.iter().copied(), width),
            Move::Sum(parts, divisor) => {
                fields.byte(byte::SUM).number(parts.len() as u64);
                for &(row, times) in parts {
                    fields.number(row.into()).number(times.into());
                }
                fields.number((*divisor).into())
            }
            Move::Window(terms) => {
                let fields = fields.byte(byte::WINDOW).number(terms.len() as u64);
                terms.iter().fold(fields, |fields, &(v, times)| fields.id(v, width).number(times.into()))
            }
            &Move::Keep(count) => fields.byte(byte::KEEP).number(count.into()),
            &Move::Assume(v) => fields.byte(byte::ASSUME).id(v, width),
            Move::RuleOut(bound, vertices) => {
                fields.byte(byte::RULE_OUT).bound(bound).list(vertices.iter().copied(), width)
            }
            Move::Refute(bound) => fields.byte(byte::REFUTE).bound(bound),
            Move::Resume => fields.byte(byte::RESUME),
        };
    }

    pub(crate) fn abandon(&mut self) {
        self.0.byte(byte::ABANDON);
    }

    pub(crate) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        write_frame(Kind::Branching, &self.0.0, out)
    }
}

impl Fields {
    fn bound(&mut self, bound: &Bound) -> &mut Self {
        self.number(bound.scale).number(bound.multipliers.len() as u64);
        let mut before = 0;
        for &(row, multiplier) in &bound.multipliers {
            self.number((row - std::mem::replace(&mut before, row)).into()).wide_number(multiplier);
        }
        self
    }
}
