//! Writing the frames of a reduced proof.

use std::io::{self, Write};

use crate::compact::Kind;
use crate::compact::record::id_bytes;
use crate::compact::reduction::Step;
use crate::graph::{Graph, Vertex};
use crate::proof::record::{Fields, write_frame};
use crate::proof::stream::Form;

/// A frame of steps or of set bounds ends once it is this long.
const BATCH_BYTES: usize = 1 << 14;

/// Entries of one kind, which are cut into frames.
#[derive(Default)]
struct Batches(Vec<Fields>);

impl Batches {
    fn open(&mut self) -> &mut Fields {
        if self.0.last().is_none_or(|last| last.0.len() >= BATCH_BYTES) {
            self.0.push(Fields::default());
        }
        self.0.last_mut().expect("a batch is open")
    }

    fn write(&self, kind: Kind, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        self.0.iter().try_for_each(|batch| write_frame(kind, &batch.0, out))
    }
}

/// The set bounds of one part.
#[derive(Default)]
pub(crate) struct SetBoundList {
    batches: Batches,
    count: u32,
}

impl SetBoundList {
    /// Adds a split on vertex `v` of `size`, which rests on the bounds at the places given.
    pub(crate) fn push(&mut self, v: usize, size: usize, without: &[u32], with: &[u32]) {
        let fields = self.batches.open().id(v as u32, id_bytes(size));
        for places in [without, with] {
            fields.number(places.len() as u64);
            for &place in places {
                fields.number((self.count - place).into());
            }
        }
        self.count += 1;
    }
}

/// The frames that are known before any search: the steps, and the parts that are settled.
pub(crate) struct ReducedFrames {
    size: usize,
    steps: Batches,
    parts: Vec<(Vec<u32>, SetBoundList)>,
}

impl ReducedFrames {
    pub(crate) fn new(graph: &Graph) -> ReducedFrames {
        ReducedFrames { size: graph.vertex_count(), steps: Batches::default(), parts: Vec::new() }
    }

    pub(crate) fn add_step(&mut self, step: &Step) {
        self.steps.open().step(step, self.size);
    }

    pub(crate) fn add_part(&mut self, members: Vec<u32>, bounds: SetBoundList) {
        self.parts.push((members, bounds));
    }

    /// Writes the frames that have been added since the last time.
    pub(crate) fn drain(&mut self, out: &mut dyn Write) -> io::Result<()> {
        std::mem::take(&mut self.steps).write(Kind::Steps, out)?;
        for (members, bounds) in std::mem::take(&mut self.parts) {
            self.open_part(&members, None, out)?;
            bounds.batches.write(Kind::SetBounds, out)?;
        }
        Ok(())
    }

    /// Starts a part, whose proof comes next.
    pub(crate) fn open_part(
        &self,
        members: &[u32],
        at_least: Option<u128>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut fields = Fields::default();
        fields.list(members.iter().copied(), id_bytes(self.size)).question(at_least);
        write_frame(Kind::Part, &fields.0, out)
    }
}

/// Closes the open node of a branching, which has this `fingerprint`, with a `bound` that was checked elsewhere.
pub(crate) fn write_receipt(fingerprint: u64, bound: u128, out: &mut dyn Write) -> io::Result<()> {
    write_frame(Kind::Receipt, &Fields::default().fingerprint(fingerprint).wide_number(bound).0, out)
}

/// Ends a proof about `graph`.
pub(crate) fn write_solution(
    graph: &Graph,
    clique: &[Vertex],
    form: Form,
    out: &mut dyn Write,
) -> io::Result<()> {
    form.write_frame(Kind::Solution, &[&Fields::default().vertices(clique, graph.vertex_count()).0], out)
}
