//! The turn of one open part: a local search, and then branching with reductions or the bitset search.

use std::io::{self, Write};
use std::time::Instant;

use super::branching::{self, Branching, Goal};
use super::cover;
use super::local_search::LocalSearch;
use crate::error::{Error, Result};
use crate::files::PROOF_STREAM;
use crate::graph::Vertex;
use crate::proof::{ReducedFrames, Stream};
use crate::reduce::Part;
use crate::search::{self, Monitor, Settings, Technique};

/// Under a time limit, a part larger than this gets no bitset search.
const LARGEST_TIMED_SEARCH: usize = 8192;

/// Each try at a tighter bound closes one part in this many of the gap.
const STEPS_OF_BOUND: u128 = 32;

/// From this size on, the local search on lists does better than the search's own.
pub(super) const LARGE: usize = 1024;

/// The local search looks at the clock after this much work. Without a time limit, it gets a slice for so many vertices.
const SLICE: u64 = 2_000_000;
const VERTICES_PER_SLICE: usize = 32;
const MOST_SLICES: usize = 1000;

pub(super) type Out<'o> = Option<&'o mut (dyn Write + Send)>;

fn reborrow<'r>(out: &'r mut Out) -> Option<&'r mut dyn Write> {
    out.as_mut().map(|out| out as &mut dyn Write)
}

/// What is known of an open part.
pub(super) struct Known {
    /// By place.
    pub(super) chosen: Vec<u32>,
    pub(super) cliques: Vec<Vec<u32>>,
    pub(super) bound: u128,
}

impl Known {
    pub(super) fn at_first(part: &Part, settings: &Settings) -> Known {
        let cliques = cover::cliques(part);
        Known {
            chosen: LocalSearch::new(part, settings.seed).best(),
            bound: cover::bound(part, &cliques),
            cliques,
        }
    }
}

pub(super) struct Turn<'t> {
    pub(super) part: &'t Part,
    pub(super) frames: &'t ReducedFrames,
    pub(super) settings: &'t Settings,
    pub(super) at_least: Option<u128>,
    pub(super) monitor: Monitor,
    pub(super) deadline: Option<Instant>,
}

impl Turn<'_> {
    fn is_past(&self, deadline: Option<Instant>) -> bool {
        self.monitor.is_stopped() || deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// The end of this `share` of the time that is left.
    fn end_of(&self, share: f64) -> Option<Instant> {
        let now = Instant::now();
        self.deadline.map(|deadline| now + deadline.saturating_duration_since(now).mul_f64(share))
    }

    /// Improves what is `known`. Returns whether the part was searched, so that its bound has a proof.
    pub(super) fn search(&self, known: &mut Known, out: &mut Out) -> Result<bool> {
        let (part, is_over) = (self.part, || self.is_past(self.deadline));
        let is_met = |known: &Known| part.weight_of(&known.chosen) >= self.at_least.unwrap_or(known.bound);
        if is_met(known) || is_over() {
            return Ok(false);
        }
        let is_too_large = self.deadline.is_some() && part.len() > LARGEST_TIMED_SEARCH;
        let mut search = LocalSearch::new(part, self.settings.seed);
        if part.len() >= LARGE && self.settings.uses(Technique::LocalSearch) {
            match is_too_large {
                true => self.search_locally(&mut search, known, 0.7, usize::MAX),
                false => self.search_locally(
                    &mut search,
                    known,
                    0.3,
                    (part.len() / VERTICES_PER_SLICE).min(MOST_SLICES),
                ),
            }
        }
        if is_met(known) || is_over() {
            return Ok(false);
        }
        let is_branched = match is_too_large {
            true => branching::applies(part, self.settings),
            false => branching::suits(part, self.settings, &is_over),
        };
        if is_branched {
            return self.branch(search, known, out).map(|()| true).map_err(Error::io(PROOF_STREAM));
        }
        if is_too_large { Ok(false) } else { self.search_bitsets(known, out) }
    }

    /// If the optimum is out of reach, the last of the time goes to ever tighter upper bounds.
    fn branch(&self, search: LocalSearch, known: &mut Known, out: &mut Out) -> io::Result<()> {
        if let Some(out) = out {
            self.frames.open_part(&self.part.members, None, out)?;
        }
        let (mut branching, is_over) =
            (Branching::new(search, self.settings, &self.monitor), || self.is_past(self.deadline));
        branching.cover(&is_over, reborrow(out))?;
        let floor = self.at_least.map_or(0, |wanted| wanted.saturating_sub(1));
        let mut goal = Goal { floor, enough: self.at_least, most_nodes: u64::MAX, threads: self.threads() };
        if branching.bound > floor.max(branching.weight()) {
            let end = self.end_of(if self.at_least.is_some() { 1.0 } else { 0.85 });
            branching.attempt(goal, &|| self.is_past(end), reborrow(out))?;
        }
        while self.at_least.is_none() && branching.bound > branching.weight() && !is_over() {
            goal.floor = branching.bound - (branching.bound - branching.weight()).div_ceil(STEPS_OF_BOUND);
            if !branching.attempt(goal, &is_over, reborrow(out))? {
                break;
            }
        }
        (known.chosen, known.bound) = (branching.chosen, branching.bound);
        Ok(())
    }

    fn threads(&self) -> usize {
        if self.part.len() < self.settings.tuning.least_shared_part { 1 } else { self.settings.threads }
    }

    fn search_bitsets(&self, known: &mut Known, out: &mut Out) -> Result<bool> {
        let part = self.part;
        // A part that does not fit in memory keeps the bounds that it has.
        let Ok(graph) =
            part.as_clique_problem().and_then(|graph| search::require_memory(&graph).map(|()| graph))
        else {
            return Ok(false);
        };
        let settings = Settings {
            at_least: self.at_least,
            first_clique: known.chosen.iter().copied().map(Vertex).collect(),
            threads: self.threads(),
            ..self.settings.for_part()
        };
        if let Some(out) = out {
            self.frames.open_part(&part.members, self.at_least, out).map_err(Error::io(PROOF_STREAM))?;
        }
        let stream = out.as_mut().map(|out| Stream::of_part(&graph, out));
        let limit = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let outcome = search::run(&graph, settings, stream.as_ref(), &self.monitor, limit);
        stream.map_or(Ok(()), Stream::finish).map_err(Error::io(PROOF_STREAM))?;
        known.chosen = outcome.clique.iter().map(|v| v.0).collect();
        known.bound = outcome.upper_bound;
        Ok(true)
    }

    /// Takes up to this `share` of the time that is left, and this many `slices`.
    fn search_locally(&self, search: &mut LocalSearch, known: &mut Known, share: f64, slices: usize) {
        let end = self.end_of(share);
        let enough = self.at_least.unwrap_or(known.bound).min(known.bound);
        for _ in 0..slices {
            if self.is_past(end) || search.best_weight >= enough {
                break;
            }
            search.run(SLICE, enough);
            self.monitor.set_incumbent(&[], search.best_weight);
        }
        known.chosen = search.best();
    }
}
