//! The turn of one open part, with the method that it has been given.

use std::io::{self, Write};
use std::time::Instant;

use super::branching::{Branching, FirstNode, Goal};
use super::choose::{Method, Race};
use super::cutting::{self, Cutting};
use super::local_search::LocalSearch;
use crate::error::{Error, Result};
use crate::files::PROOF_STREAM;
use crate::graph::Vertex;
use crate::proof::{Form, ReducedFrames, Stream};
use crate::reduce::Part;
use crate::search::{self, Monitor, Settings, Technique};

/// Each try at a tighter bound closes one part in this many of the gap.
const STEPS_OF_BOUND: u128 = 32;

/// From this size on, a search starts with a long local search, which finds far more there than it would itself.
pub(super) const LARGE: usize = 1024;

/// That gets this much work for each vertex, or half the time if that is less. It looks at the clock after each slice.
const WORK_PER_VERTEX: u64 = 200_000;
const SLICE: u64 = 10_000_000;

pub(super) type Out<'o> = Option<&'o mut (dyn Write + Send)>;

fn reborrow<'r>(out: &'r mut Out) -> Option<&'r mut dyn Write> {
    out.as_mut().map(|out| out as &mut dyn Write)
}

pub(super) struct Turn<'t> {
    pub(super) frames: &'t ReducedFrames,
    pub(super) settings: &'t Settings,
    pub(super) at_least: Option<u128>,
    pub(super) monitor: Monitor,
    pub(super) deadline: Option<Instant>,
    /// If not, the part only has to prove the bound that it has.
    pub(super) is_needed: bool,
}

impl Turn<'_> {
    fn is_past(&self, deadline: Option<Instant>) -> bool {
        !self.is_needed
            || self.monitor.is_stopped()
            || deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// The end of this `share` of the time that is left.
    fn end_of(&self, share: f64) -> Option<Instant> {
        let now = Instant::now();
        self.deadline.map(|deadline| now + deadline.saturating_duration_since(now).mul_f64(share))
    }

    /// Sets up to this weight are of no interest.
    fn floor(&self) -> u128 {
        self.at_least.map_or(0, |wanted| wanted.saturating_sub(1))
    }

    fn threads(&self, part: &Part) -> usize {
        if part.len() < self.settings.tuning.least_shared_part { 1 } else { self.settings.threads }
    }

    /// Writes the part's proof, and gives the bound that it shows. That is no higher than the race's.
    pub(super) fn take(&self, race: &mut Race, out: &mut Out) -> Result<u128> {
        let mut search = None;
        if matches!(race.method, Some(Method::BitsetSearch | Method::BranchAndReduce))
            && !self.is_past(self.deadline)
        {
            search = Some(self.search_locally(race));
        }
        if race.method == Some(Method::BitsetSearch)
            && !self.is_past(self.deadline)
            && let Some(bound) = self.search_bitsets(race, out)?
        {
            return Ok(bound);
        }
        self.make_tries(race, search, out).map_err(Error::io(PROOF_STREAM))
    }

    fn make_tries(&self, race: &mut Race, search: Option<LocalSearch>, out: &mut Out) -> io::Result<u128> {
        if let Some(out) = out {
            self.frames.open_part(&race.part.members, None, out)?;
        }
        let mut bound = race.part.total_weight();
        let is_branched = race.method == Some(Method::BranchAndReduce);
        let first_node = race.take_first_node();
        let is_covered = |cutting: &Cutting| match &first_node {
            Some(node) => node.probed < cutting.bound(),
            None => !cutting.has_cliques(),
        };
        if is_branched || race.cutting.as_deref().is_none_or(is_covered) {
            let node = first_node
                .unwrap_or_else(|| FirstNode::of(&race.part, self.settings, &|| self.is_past(self.deadline)));
            bound = self.branch(race, &node, search.filter(|_| is_branched), out)?;
        }
        if let Some(cutting) =
            race.cutting.take().filter(|it| !is_branched && bound > race.weight() || it.bound() < bound)
        {
            bound = bound.min(self.cut(race, *cutting, is_branched, out)?);
        }
        Ok(bound)
    }

    /// If it `is_late`, it only proves the bound that it has.
    fn cut(&self, race: &mut Race, mut cutting: Cutting, is_late: bool, out: &mut Out) -> io::Result<u128> {
        let is_over = &|| is_late || self.is_past(self.deadline);
        let goal = cutting::Goal {
            floor: self.floor(),
            at_least: self.at_least,
            threads: self.threads(&race.part),
            deadline: self.deadline,
            is_over,
        };
        cutting.offer(&race.chosen);
        let (bound, chosen) = cutting.conclude(goal, self.settings, &self.monitor, reborrow(out))?;
        race.offer(chosen);
        Ok(bound)
    }

    /// Without a `search` it only covers the part. If the optimum is out of reach, the last of the time goes to ever
    /// tighter upper bounds.
    fn branch(
        &self,
        race: &mut Race,
        node: &FirstNode,
        search: Option<LocalSearch>,
        out: &mut Out,
    ) -> io::Result<u128> {
        let (mut branching, is_over) =
            (Branching::new(&race.part, race.chosen.clone(), self.settings, &self.monitor), || {
                self.is_past(self.deadline)
            });
        branching.cover(node, reborrow(out))?;
        if let Some(mut search) = search {
            let (floor, threads) = (self.floor(), self.threads(&race.part));
            let mut goal = Goal { floor, enough: self.at_least, work: u64::MAX, threads };
            if branching.bound > floor.max(branching.weight()) {
                let end = self.end_of(if self.at_least.is_some() { 1.0 } else { 0.85 });
                branching.attempt(goal, Some(&mut search), &|| self.is_past(end), reborrow(out))?;
            }
            while self.at_least.is_none() && branching.bound > branching.weight() && !is_over() {
                goal.floor =
                    branching.bound - (branching.bound - branching.weight()).div_ceil(STEPS_OF_BOUND);
                if !branching.attempt(goal, Some(&mut search), &is_over, reborrow(out))? {
                    break;
                }
            }
        }
        let Branching { bound, chosen, .. } = branching;
        race.offer(chosen);
        Ok(bound)
    }

    /// Gives nothing if the part does not fit in memory.
    fn search_bitsets(&self, race: &mut Race, out: &mut Out) -> Result<Option<u128>> {
        let part = &race.part;
        let Ok(graph) =
            part.as_clique_problem().and_then(|graph| search::require_memory(&graph).map(|()| graph))
        else {
            return Ok(None);
        };
        let settings = Settings {
            at_least: self.at_least,
            first_clique: race.chosen.iter().copied().map(Vertex).collect(),
            threads: self.threads(part),
            ..self.settings.for_part()
        };
        if let Some(out) = out {
            self.frames.open_part(&part.members, self.at_least, out).map_err(Error::io(PROOF_STREAM))?;
        }
        let stream = out.as_mut().map(|out| Stream::of_part(&graph, Form::Compact, out));
        let limit = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let outcome = search::run(&graph, None, settings, stream.as_ref(), &self.monitor, limit);
        stream.map_or(Ok(()), Stream::finish).map_err(Error::io(PROOF_STREAM))?;
        race.chosen = outcome.clique.iter().map(|v| v.0).collect();
        Ok(Some(outcome.upper_bound))
    }

    fn search_locally(&self, race: &mut Race) -> LocalSearch {
        let (part, end) = (&race.part, self.end_of(0.5));
        let mut search = LocalSearch::new(part, self.settings.seed);
        search.offer_places(part, &race.chosen);
        let enough = self.at_least.unwrap_or(u128::MAX).min(race.bound());
        let is_long = part.len() >= LARGE && self.settings.uses(Technique::LocalSearch);
        while is_long
            && search.work < WORK_PER_VERTEX * part.len() as u64
            && search.best_weight < enough
            && !self.is_past(end)
        {
            search.run(part, SLICE, enough);
            self.monitor.set_incumbent(&[], search.best_weight);
        }
        race.offer(search.best());
        search
    }
}
