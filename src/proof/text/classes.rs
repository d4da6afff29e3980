//! The bound of a record, read back as lists of the input's vertices.

use std::ops::Range;

use crate::compact::record::{MARK, Reader, bound, id_bytes, in_range};
use crate::graph::{Graph, Vertex};
use crate::pb::{Checked, refuse};

/// A candidate that is in no class and starts no chain counts for its full weight.
#[derive(Default)]
pub(super) struct Classes {
    /// The classes' vertices, one class after another.
    members: Vec<Vertex>,
    /// Where each class starts, and where the last one ends.
    starts: Vec<usize>,
    /// By class and then by chain; empty if the graph is unweighted.
    pub(super) weights: Vec<u64>,
    /// As the record has them.
    pub(super) chains: Vec<u32>,
    pub(super) is_of_partition: bool,
}

impl Classes {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn members(&self) -> usize {
        self.members.len()
    }

    #[inline(always)]
    pub(super) fn class(&self, class: usize) -> &[Vertex] {
        &self.members[self.starts[class]..self.starts[class + 1]]
    }

    /// Reads a bound in the numbering `vertices`. Returns false if counting the candidates is enough,
    /// which unit propagation does by itself.
    #[inline]
    pub(super) fn read(
        &mut self,
        reader: &mut Reader,
        vertices: &[Vertex],
        partition: &[Range<usize>],
        graph: &Graph,
    ) -> Checked<bool> {
        let (kind, width) = (reader.byte()?, id_bytes(vertices.len()));
        if kind == bound::COUNTING {
            return Ok(false);
        }
        if vertices.is_empty() {
            refuse!("a bound with classes needs a numbering");
        }
        self.weights.clear();
        self.chains.clear();
        self.is_of_partition = kind == bound::PARTITION;
        if self.is_of_partition {
            return self.read_partition(reader.ids(vertices.len())?, vertices, partition).map(|()| true);
        }
        match (reader.list(width)?, width) {
            (list, 1) => self.read_members(list, 1, vertices)?,
            (list, _) => self.read_members(list, width, vertices)?,
        }
        let is_too_large = |class: &[usize]| class[1] - class[0] > vertices.len();
        if self.len() > vertices.len()
            || self.members.len() > vertices.len() && self.starts.windows(2).any(is_too_large)
        {
            refuse!("a bound has more classes, or a class more members, than there are vertices");
        }
        match kind {
            bound::COLOURS => {
                let mut moves = reader.list(width)?;
                while !moves.is_done() {
                    let v = vertices[moves.id(width, vertices.len())?];
                    self.move_into(v, moves.id(width, self.len())?, graph);
                }
                self.read_chains(reader.list(width)?, width)?;
            }
            bound::WEIGHTS | bound::WEIGHTED_CHAINS => {
                if kind == bound::WEIGHTED_CHAINS {
                    self.read_chains(reader.list(width)?, width)?;
                }
                for _ in 0..self.len() + self.chains.iter().filter(|&&id| id == MARK).count() {
                    self.weights.push(reader.number()?);
                }
            }
            other => refuse!("this release knows no bound of kind {other}"),
        }
        Ok(!self.chains.is_empty() || self.starts.windows(2).any(|class| class[1] - class[0] > 1))
    }

    fn read_chains(&mut self, mut list: Reader, width: usize) -> Checked {
        while !list.is_done() {
            self.chains.push(list.id_or_mark(width)?);
        }
        Ok(())
    }

    fn read_partition(
        &mut self,
        omitted: Vec<u32>,
        vertices: &[Vertex],
        partition: &[Range<usize>],
    ) -> Checked {
        if partition.is_empty() {
            refuse!("the numbering has no partition");
        }
        self.members.clear();
        self.starts.clear();
        self.starts.push(0);
        for (_, run) in (0..).zip(partition).filter(|(class, _)| omitted.binary_search(class).is_err()) {
            self.members.extend_from_slice(&vertices[run.clone()]);
            self.starts.push(self.members.len());
        }
        Ok(())
    }

    /// Takes no branch on the marks: it writes both a member and a start for each id, and keeps one.
    #[inline(always)]
    fn read_members(&mut self, mut list: Reader, width: usize, vertices: &[Vertex]) -> Checked {
        let ids = list.rest().len() / width;
        self.members.resize(ids + 1, Vertex(0));
        self.starts.resize(ids + 1, 0);
        let (mut members, mut classes, mut past_largest) = (0, 0, 0);
        while !list.is_done() {
            let id = list.id_or_mark(width)?;
            self.members[members] = vertices[(id as usize).min(vertices.len() - 1)];
            self.starts[classes] = members;
            members += usize::from(id != MARK);
            classes += usize::from(id == MARK);
            past_largest = past_largest.max(id.wrapping_add(1));
        }
        self.starts[classes] = members;
        self.members.truncate(members);
        self.starts.truncate(classes + 1);
        in_range(past_largest.saturating_sub(1), vertices.len()).map(drop)
    }

    /// Puts `v` in a class, and evicts its neighbours from there.
    fn move_into(&mut self, v: Vertex, class: usize, graph: &Graph) {
        let (start, end) = (self.starts[class], self.starts[class + 1]);
        let mut kept = start;
        for at in start..end {
            let u = self.members[at];
            self.members[kept] = u;
            kept += usize::from(u != v && !graph.adjacent(u, v));
        }
        if kept + 1 == end {
            self.members[kept] = v;
            return;
        }
        self.members.drain(kept..end);
        self.members.insert(kept, v);
        for later in &mut self.starts[class + 1..] {
            *later = *later + kept + 1 - end;
        }
    }
}
