//! Writing the frames of an enumeration.

use std::io::{self, Write};

use certiclique_check::enumeration::Header;

use crate::compact::Kind;
use crate::compact::enumeration::{Position, step};
use crate::compact::record::id_bytes;
use crate::graph::Graph;
use crate::proof::record::{Fields, write_frame, write_header};

pub(crate) fn write_enumeration_header(
    graph: &Graph,
    header: &Header,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (mut fields, size) = (Fields::default(), graph.vertex_count());
    fields.question(Some(header.least).filter(|&least| least > 0));
    fields.vertices(&header.filter.containing, size).vertices(&header.ranked.order, size);
    write_header(graph, None, out)?;
    write_frame(if header.ranked.is_count { Kind::AllCliques } else { Kind::Enumeration }, &fields.0, out)
}

/// Only a list of maximal cliques claims a `count`.
pub(crate) fn write_enumeration_end(
    count: Option<u64>,
    is_complete: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut fields = Fields::default();
    if let Some(count) = count {
        fields.number(count);
    }
    write_frame(Kind::Count, &fields.byte(is_complete.into()).0, out)
}

/// The steps of one record.
#[derive(Default)]
pub(crate) struct Pivots(Fields);

impl Pivots {
    #[inline(always)]
    pub(crate) fn pivot(&mut self, id: usize) {
        self.0.number(step::PIVOT + id as u64);
    }

    #[inline(always)]
    pub(crate) fn counting(&mut self) {
        self.0.number(step::COUNTING);
    }

    /// Each class is followed by a mark. The ids are of this many `members`.
    pub(crate) fn colours(&mut self, classes: &[u32], members: usize) {
        self.0.number(step::COLOURS).list(classes.iter().copied(), id_bytes(members));
    }

    /// Writes the record of this many `nodes` from `start` on.
    pub(crate) fn write(&self, start: &Position, nodes: u64, out: &mut dyn Write) -> io::Result<()> {
        let mut fields = Fields::default();
        fields.number(start.root as u64).number(start.path.len() as u64);
        for &(pivot, branch) in &start.path {
            fields.number(pivot.into()).number(branch.into());
        }
        fields.number(nodes).0.extend_from_slice(&self.0.0);
        write_frame(Kind::Pivots, &fields.0, out)
    }
}
