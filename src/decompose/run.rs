//! Searching the open parts, the smallest first. Those that the time does not reach get a local search and a cover.

use std::io::Write;
use std::time::{Duration, Instant};

use super::cover;
use super::plan::Plan;
use super::rest::Rest;
use super::turn::{Known, LARGE, Out, Turn};
use crate::error::{Error, Result};
use crate::files::PROOF_STREAM;
use crate::graph::{Graph, Vertex};
use crate::proof::{PartProof, ReducedFrames, write_solution};
use crate::search::{Monitor, Outcome, Settings};

impl Plan {
    /// Writes all that comes before the open parts.
    fn begin(&mut self, graph: &Graph, at_least: Option<u128>, out: &mut dyn Write) -> Result<()> {
        ReducedFrames::write_header(graph, at_least, out)
            .and_then(|()| self.frames.drain(out))
            .map_err(Error::io(PROOF_STREAM))
    }

    fn chosen_with(&self, known: &[Known]) -> impl Iterator<Item = u32> {
        let open = self.open.iter().zip(known).flat_map(|(part, known)| part.members_at(&known.chosen));
        open.chain(self.chosen.iter().copied())
    }

    /// The input's clique, given what is `known` of the open parts.
    fn lift(&self, known: &[Known]) -> Vec<Vertex> {
        self.reduction.lift(self.chosen_with(known)).into_iter().map(Vertex).collect()
    }

    /// Solves `graph`, and writes a compact proof to `out`.
    pub(crate) fn run(
        mut self,
        graph: &Graph,
        settings: &Settings,
        mut out: Out,
        monitor: &Monitor,
        deadline: Option<Instant>,
    ) -> Result<Outcome> {
        if let Some(out) = &mut out {
            self.begin(graph, settings.at_least, out)?;
        }
        let (known, upper) = self.search_open(settings, &mut out, monitor, deadline)?;
        let clique = self.lift(&known);
        let weight = graph.weight_of(clique.iter().copied());
        monitor.set_incumbent(&clique, weight);
        monitor.lower_upper_bound(upper);
        if let Some(out) = &mut out {
            write_solution(graph, &clique, out).map_err(Error::io(PROOF_STREAM))?;
        }
        let is_complete =
            settings.at_least.map_or(weight == upper, |wanted| !(weight + 1..=upper).contains(&wanted));
        Ok(Outcome { clique, upper_bound: upper, is_complete })
    }

    /// Solves all but the largest part, and writes the proof up to where the search of that one starts.
    pub(crate) fn all_but_largest(
        mut self,
        graph: &Graph,
        settings: &Settings,
        out: &mut (dyn Write + Send),
    ) -> Result<(Rest, Graph)> {
        let largest = self.open.pop().unwrap_or_default();
        self.begin(graph, None, out)?;
        let (known, bound) = self.search_open(settings, &mut Some(out), &Monitor::default(), None)?;
        self.frames.open_part(&largest.members, None, out).map_err(Error::io(PROOF_STREAM))?;
        let part = largest.as_clique_problem()?;
        Ok((Rest { part: largest.members, chosen: self.chosen_with(&known).collect(), bound }, part))
    }

    /// Gives what is known of each open part in the end, and the bound on the whole.
    fn search_open(
        &mut self,
        settings: &Settings,
        out: &mut Out,
        monitor: &Monitor,
        deadline: Option<Instant>,
    ) -> Result<(Vec<Known>, u128)> {
        let mut known: Vec<Known> = self.open.iter().map(|part| Known::at_first(part, settings)).collect();
        let mut lower = self.settled
            + self.open.iter().zip(&known).map(|(part, it)| part.weight_of(&it.chosen)).sum::<u128>();
        let mut upper = self.settled + known.iter().map(|it| it.bound).sum::<u128>();
        let mut last_shown = None;
        for (at, part) in self.open.iter().enumerate() {
            let is_undecided = settings.at_least.is_none_or(|wanted| (lower + 1..=upper).contains(&wanted));
            // Lifting takes time in the whole graph, so it is not done for each of many parts.
            if part.len() >= LARGE
                || last_shown.is_none_or(|then: Instant| then.elapsed() > Duration::from_secs(1))
            {
                monitor.set_incumbent(&self.lift(&known), lower);
                last_shown = Some(Instant::now());
            }
            monitor.lower_upper_bound(upper);
            let own = &mut known[at];
            lower -= part.weight_of(&own.chosen);
            upper -= own.bound;
            let turn = Turn {
                part,
                frames: &self.frames,
                settings,
                // Once the other parts are solved, this one need only make up the rest.
                at_least: settings
                    .at_least
                    .filter(|_| lower == upper && is_undecided)
                    .map(|wanted| wanted - lower),
                monitor: monitor.for_part(lower, upper),
                deadline,
            };
            if !(is_undecided && turn.search(own, out)?)
                && let Some(out) = out
            {
                for (clique, solved) in cover::solved(part, &own.cliques) {
                    self.frames.add_part(clique.members, PartProof::SetBounds(solved.bounds));
                }
                self.frames.drain(out).map_err(Error::io(PROOF_STREAM))?;
            }
            lower += part.weight_of(&own.chosen);
            upper += own.bound;
        }
        Ok((known, upper))
    }
}
