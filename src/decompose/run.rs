//! Giving each open part its turn, the smallest first, and ending the proof.

use std::io::Write;
use std::time::{Duration, Instant};

use super::cases::Cases;
use super::choose::{Method, Race};
use super::cutting::{Cutting, Forecast};
use super::plan::Plan;
use super::rest::Rest;
use super::turn::{LARGE, Out, Turn};
use crate::error::{Error, Result};
use crate::files::PROOF_STREAM;
use crate::graph::{Graph, Vertex};
use crate::proof::{Form, write_header, write_solution};
use crate::reduce::Part;
use crate::search::{Monitor, Outcome, Settings};

impl Plan {
    /// Writes all that comes before the open parts.
    fn begin(&mut self, graph: &Graph, at_least: Option<u128>, out: &mut dyn Write) -> Result<()> {
        write_header(graph, at_least, out)
            .and_then(|()| self.frames.drain(out))
            .map_err(Error::io(PROOF_STREAM))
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
        let upper = self.search_open(settings, &mut out, monitor, deadline)?;
        let clique = self.lifted();
        let weight = graph.weight_of(clique.iter().copied());
        monitor.set_incumbent(&clique, weight);
        monitor.lower_upper_bound(upper);
        if let Some(out) = &mut out {
            write_solution(graph, &clique, Form::Compact, out).map_err(Error::io(PROOF_STREAM))?;
        }
        let is_complete =
            settings.at_least.map_or(weight == upper, |wanted| !(weight + 1..=upper).contains(&wanted));
        Ok(Outcome { clique, upper_bound: upper, is_complete })
    }

    /// Takes out the largest part, unless its tries have all but solved it.
    pub(crate) fn take_largest(&mut self) -> Part {
        let is_hard = |race: &mut Race| race.cutting.as_ref().is_none_or(|it| !it.is_decisive());
        self.open.pop_if(is_hard).map(|race| race.part).unwrap_or_default()
    }

    /// The root of the largest part, if that is to get a tree of branch and cut.
    fn largest_root(&mut self) -> Option<&mut Cutting> {
        let race = self.open.last_mut().filter(|race| race.method == Some(Method::BranchAndCut))?;
        race.cutting.as_deref_mut().filter(|cutting| !cutting.is_decisive())
    }

    /// Divides such a tree into up to this many cases, each with its likely cost.
    pub(crate) fn cases(&mut self, count: usize) -> Option<(Cases, Vec<f64>)> {
        let cutting = self.largest_root()?;
        let (top, costs) = cutting.top(count);
        Some((Cases { incumbent: cutting.chosen().into_iter().map(Vertex).collect(), top }, costs))
    }

    /// Samples such a tree.
    pub(crate) fn forecast(&mut self) -> Option<Forecast> {
        self.largest_root().map(Cutting::forecast)
    }

    /// Solves all but the largest part, and writes the proof up to where the search of that one starts.
    pub(crate) fn all_but_largest(
        mut self,
        graph: &Graph,
        settings: &Settings,
        out: &mut (dyn Write + Send),
    ) -> Result<(Rest, Graph)> {
        self.begin(graph, None, out)?;
        let largest = self.take_largest();
        let bound = self.search_open(settings, &mut Some(out), &Monitor::default(), None)?;
        self.frames.open_part(&largest.members, None, out).map_err(Error::io(PROOF_STREAM))?;
        let part = largest.as_clique_problem()?;
        Ok((Rest { part: largest.members, chosen: self.best().collect(), bound }, part))
    }

    /// Gives the bound on the whole.
    fn search_open(
        &mut self,
        settings: &Settings,
        out: &mut Out,
        monitor: &Monitor,
        deadline: Option<Instant>,
    ) -> Result<u128> {
        let ((mut lower, mut upper), mut last_shown) = (self.bounds(), None);
        for at in 0..self.open.len() {
            let is_undecided = settings.at_least.is_none_or(|wanted| (lower + 1..=upper).contains(&wanted));
            // Lifting takes time in the whole graph, so it is not done for each of many parts.
            if self.open[at].part.len() >= LARGE
                || last_shown.is_none_or(|then: Instant| then.elapsed() > Duration::from_secs(1))
            {
                monitor.set_incumbent(&self.lifted(), lower);
                last_shown = Some(Instant::now());
            }
            monitor.lower_upper_bound(upper);
            let race = &mut self.open[at];
            lower -= race.weight();
            upper -= race.bound();
            let turn = Turn {
                frames: &self.frames,
                settings,
                // Once the other parts are solved, this one need only make up the rest.
                at_least: settings
                    .at_least
                    .filter(|_| lower == upper && is_undecided)
                    .map(|wanted| wanted - lower),
                monitor: monitor.for_part(lower, upper),
                deadline,
                is_needed: is_undecided,
            };
            upper += turn.take(race, out)?;
            lower += race.weight();
        }
        Ok(upper)
    }
}
