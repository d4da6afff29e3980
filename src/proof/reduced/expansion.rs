//! A reduced proof as text: the steps, a lemma `@part_N` for each part, and their sum.

use super::branching::BranchingWriter;
use super::search::SearchWriter;
use super::set_bounds;
use super::steps::{StepWriter, weighted};
use crate::compact::reduction::Step;
use crate::compact::{Frame, Frames, Kind};
use crate::error::Result;
use crate::graph::Graph;
use crate::proof::text::Text;
use crate::verify::version1::explicit;
use certiclique_check::reduced::{Fate, Part, Remainder, SetBounds};

/// It follows the first line, and tells a verifier that the graph's matrix would be of no use.
pub(crate) const REDUCED_COMMENT: &str = "% by reductions";

pub(in crate::proof) struct ReducedExpansion<'g, 'o> {
    graph: &'g Graph,
    at_least: Option<u128>,
    remainder: Remainder,
    steps: StepWriter<'g>,
    /// How many parts have a lemma, and how many variables the searches have added.
    lemmas: u64,
    variables: u64,
    text: Text,
    emit: &'o mut dyn FnMut(&[u8]) -> Result<()>,
}

impl<'g, 'o> ReducedExpansion<'g, 'o> {
    pub(in crate::proof) fn run(
        graph: &'g Graph,
        at_least: Option<u128>,
        frames: &mut Frames,
        emit: &'o mut dyn FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let (remainder, steps) = (
            Remainder::of(graph.plain(), frames.account.clone())?,
            StepWriter::new(graph, at_least.is_some()),
        );
        let mut expansion = ReducedExpansion {
            graph,
            at_least,
            remainder,
            steps,
            lemmas: 0,
            variables: 0,
            text: Text::default(),
            emit,
        };
        let constraints = graph.non_edge_count() + u64::from(at_least.is_some());
        expansion
            .text
            .show(format_args!("pseudo-Boolean proof version 3.0\n{REDUCED_COMMENT}\nf {constraints};\n"));
        expansion.write_steps(frames)?;
        while let Some(frame) = frames.next_if(|kind| kind == Kind::Part)? {
            expansion.write_part(&frame, frames)?;
        }
        expansion.conclude(&frames.expect(Kind::Solution)?)?;
        Ok(frames.expect_end()?)
    }

    fn write_steps(&mut self, frames: &mut Frames) -> Result<()> {
        frames.read_run(Kind::Steps, |frame, reader| {
            Step::read(reader, self.graph.vertex_count())
                .and_then(|step| self.steps.write(&step, &mut self.remainder, &mut self.text))
                .map_err(|reason| frame.rejection_at(reader, &reason))?;
            self.text.pass_if_long(self.emit)
        })
    }

    fn write_part(&mut self, frame: &Frame, frames: &mut Frames) -> Result<()> {
        let (part, at_least) = frame.read(|reader| self.remainder.read_part(reader))?;
        let total = self.remainder.weight_of(&part.members);
        self.text.put("setlvl 1;\n");
        let held = frames.account.held();
        let bound = match frames.peek()? {
            Some(Kind::Branching) => self.write_branching(part, frames)?,
            Some(Kind::SetBounds) => self.write_set_bounds(&part, frame, frames)?,
            _ => self.write_search(&part, frame, at_least, frames)?,
        };
        frames.account.release_to(held);
        self.text.put("setlvl 0;\n");
        if bound < total {
            self.lemmas += 1;
            self.text.put("@part_").number(self.lemmas).put(" pol -1;\n");
        }
        self.text.put("wiplvl 1;\n");
        self.remainder.gained += bound;
        Ok(())
    }

    fn write_branching(&mut self, part: Part, frames: &mut Frames) -> Result<u128> {
        let mut writer = BranchingWriter::new(part.conflicts, &part.members, &mut self.text);
        frames.read_run(Kind::Branching, |frame, reader| {
            writer.write(frame, reader, &mut self.text, self.emit)
        })?;
        Ok(writer.finish(&mut self.text))
    }

    fn write_set_bounds(&mut self, part: &Part, opening: &Frame, frames: &mut Frames) -> Result<u128> {
        let (mut bounds, mut is_written) = (SetBounds::new(&part.conflicts), Vec::new());
        frames.read_run(Kind::SetBounds, |frame, reader| {
            let read = bounds.read(reader).map_err(|reason| frame.rejection_at(reader, &reason))?;
            set_bounds::write(
                &read,
                &bounds,
                &part.members,
                &self.remainder,
                &mut is_written,
                &mut self.text,
            );
            self.text.pass_if_long(self.emit)
        })?;
        Ok(bounds.of_all().map_err(|reason| opening.rejection(0, &reason))?)
    }

    fn write_search(
        &mut self,
        part: &Part,
        opening: &Frame,
        at_least: Option<u128>,
        frames: &mut Frames,
    ) -> Result<u128> {
        let graph = explicit(&part.conflicts.clique_problem(), frames)?;
        let mut search =
            SearchWriter::new(self.graph, &self.remainder, &part.members, &graph, at_least, self.variables);
        // In version 1 the search's own text starts it.
        if frames.peek()? != Some(Kind::Text) {
            search.start(&mut self.text);
        }
        while let Some(frame) = frames.next_if(Kind::is_of_search)? {
            search.write(&frame, &mut self.text)?;
            self.text.pass_to(self.emit)?;
        }
        self.variables = search.variables;
        Ok(search.finish(&mut self.text).map_err(|reason| opening.rejection(0, &reason))?)
    }

    fn conclude(&mut self, frame: &Frame) -> Result<()> {
        let (graph, remainder, text) = (self.graph, &self.remainder, &mut self.text);
        let clique = frame.read(|reader| reader.vertices(graph.vertex_count()))?;
        let dropped = remainder.with_fate(Fate::Dropped);
        weighted(text.put("rup"), " ~x", dropped.iter().copied(), remainder);
        text.put(" >= ").show(remainder.weight_of(&dropped)).put(";\npol -1");
        for lemma in 1..=self.lemmas {
            text.put(" @part_").number(lemma).put(" +");
        }
        if let Some(label) = self.steps.weight_label() {
            text.put(" ").put(&label).put(" +");
        }
        text.put(";\noutput NONE;\nconclusion ");
        let mut is_chosen = vec![false; graph.vertex_count()];
        for v in &clique {
            is_chosen[v.index()] = true;
        }
        let with_solution = |text: &mut Text| {
            text.put(" :");
            for v in graph.vertices() {
                text.vertex(if is_chosen[v.index()] { " x" } else { " ~x" }, v);
            }
        };
        let (best, most, total) =
            (graph.weight_of(clique), remainder.bound(), graph.weight_of(graph.vertices()));
        let [lower, upper] = [most, best].map(|weight| total.saturating_sub(weight));
        match self.at_least {
            None => with_solution(text.show(format_args!("BOUNDS {lower} : -1 {upper}"))),
            Some(wanted) if best >= wanted => with_solution(text.put("SAT")),
            Some(wanted) => _ = text.put(if most < wanted { "UNSAT : -1" } else { "NONE" }),
        }
        text.put(";\nend pseudo-Boolean proof;\n").pass_to(self.emit)
    }
}
