//! Writing the moves of a branching. `compact::branching` reads them.

use std::io::{self, Write};

use crate::compact::Kind;
use crate::compact::branching::{Cover, byte};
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

    pub(crate) fn abandon(&mut self) {
        self.0.byte(byte::ABANDON);
    }

    pub(crate) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        write_frame(Kind::Branching, &self.0.0, out)
    }
}
