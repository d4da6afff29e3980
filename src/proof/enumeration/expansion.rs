//! The proof of an enumeration as text.
//!
//! Each clique is a `solx`. Each node that is done gets the clause "not all of its chosen vertices", by unit
//! propagation on `@maximalV` of its pivot. That clause moves to the core, where it makes those of the node's branches
//! redundant, so they go by checked deletion and no clique can come back.

use crate::compact::enumeration::Position;
use crate::compact::{Frame, Frames, Kind};
use crate::encoding::{self, AT_LEAST_LABEL};
use crate::error::Result;
use crate::graph::{Graph, Vertex};
use crate::proof::text::{Text, refute_two_of};
use certiclique_check::enumeration::{Header, Leaf, Visitor, Walk};

struct Writer<'w> {
    graph: &'w Graph,
    /// How many of the chosen vertices are the filter's, and true in any case.
    given: usize,
    text: Text,
    emit: &'w mut dyn FnMut(&[u8]) -> Result<()>,
    outcome: Result<()>,
}

impl Writer<'_> {
    /// What a node derives is at the level after its own, and its clause at that.
    fn set_level(&mut self, level: usize) -> &mut Text {
        self.text.put("setlvl ").number(level as u64).put(";\n")
    }
}

impl Visitor for Writer<'_> {
    const WANTS_CLASSES: bool = true;

    fn leaf(&mut self, leaf: &Leaf) {
        self.set_level(leaf.chosen.len() + 1).put("solx").vertices(" x", leaf.chosen).put(";\n");
    }

    fn classes(&mut self, chosen: &[Vertex], classes: &[Vec<Vertex>]) {
        let (graph, own) = (self.graph, &chosen[self.given..]);
        let text = self.set_level(chosen.len() + 1).put("pbc").vertices(" 1 ~x", own);
        text.put(" >=1:subproof\n@sum pol ").put(AT_LEAST_LABEL).put(";\n");
        for class in classes.iter().filter(|class| class.len() > 1) {
            let Some(heaviest @ 1..) = class.iter().map(|&v| graph.weight(v)).max() else { continue };
            refute_two_of(class, text);
            text.put(";\n@sum pol -1 ").number(heaviest).put(" * @sum +;\n");
        }
        text.put("qed;\n");
    }

    fn done(&mut self, chosen: &[Vertex]) {
        let own = &chosen[self.given..];
        let text = self.set_level(chosen.len()).put("rup").vertices(" 1 ~x", own);
        text.put(" >=1;\ncore id -1;\nwiplvl ").number(chosen.len() as u64 + 1).put(";\n");
        match self.outcome {
            Ok(()) => self.outcome = self.text.pass_if_long(self.emit),
            Err(_) => self.text.clear(),
        }
    }
}

pub(in crate::proof) fn expand_enumeration(
    graph: &Graph,
    first: &Frame,
    frames: &mut Frames,
    emit: &mut dyn FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    let account = frames.account.clone();
    let plain = account.explicit(graph.plain()).map_err(|reason| first.rejection(0, &reason))?;
    let header = Header::read(first, &plain, &account)?;
    let mut writer =
        Writer { graph, given: header.filter.containing.len(), text: Text::default(), emit, outcome: Ok(()) };
    writer.text.put("pseudo-Boolean proof version 3.0\n% an enumeration\nf ");
    writer.text.number(encoding::enumeration_size(graph, &header.filter)).put(";\n");
    let (mut walk, mut position) = (Walk::new(&header), Position::default());
    while let Some(frame) = frames.next_if(|kind| kind == Kind::Pivots)? {
        [_, position] = frame.read(|reader| walk.follow(reader, &mut writer, &account))?;
        std::mem::replace(&mut writer.outcome, Ok(()))?;
        writer.text.pass_to(writer.emit)?;
    }
    let last = frames.expect(Kind::Count)?;
    let (count, is_complete) = last.read(|reader| header.read_end(reader, &position, &mut writer))?;
    let count = count.unwrap_or_default();
    match is_complete {
        true => writer
            .text
            .show(format_args!("rup >=1;\noutput NONE;\nconclusion ENUMERATION_COMPLETE {count} : -1")),
        false => writer.text.show(format_args!("output NONE;\nconclusion ENUMERATION_PARTIAL {count}")),
    };
    writer.text.put(";\nend pseudo-Boolean proof;\n").pass_to(writer.emit)?;
    Ok(frames.expect_end()?)
}
