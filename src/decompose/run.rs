//! Searching the open parts, the smallest first. Those that the time does not reach get a local search and a cover.

use std::io::Write;
use std::time::{Duration, Instant};

use super::cover;
use super::local_search::LocalSearch;
use super::plan::Plan;
use super::rest::Rest;
use crate::error::{Error, Result};
use crate::files::PROOF_STREAM;
use crate::graph::{Graph, Vertex};
use crate::proof::{ReducedFrames, Stream, write_solution};
use crate::reduce::Part;
use crate::search::{self, Monitor, Outcome, Settings, Technique};

/// Under a time limit, a part larger than this is not searched.
const LARGEST_TIMED_SEARCH: usize = 8192;

/// From this size on, the local search on lists does better than the search's own.
const LARGE: usize = 1024;

/// A part smaller than this is searched on one thread.
const SMALL: usize = 100;

/// The local search looks at the clock after this much work. Without a time limit, it gets a slice for so many vertices.
const SLICE: u64 = 2_000_000;
const VERTICES_PER_SLICE: usize = 32;
const MOST_SLICES: usize = 1000;

type Out<'o> = Option<&'o mut (dyn Write + Send)>;

/// What is known of an open part.
struct Known {
    /// By place.
    chosen: Vec<u32>,
    cliques: Vec<Vec<u32>>,
    bound: u128,
}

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
        let mut known: Vec<Known> = self.open.iter().map(|part| first_bounds(part, settings)).collect();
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
                    self.frames.add_part(clique.members, solved.bounds);
                }
                self.frames.drain(out).map_err(Error::io(PROOF_STREAM))?;
            }
            lower += part.weight_of(&own.chosen);
            upper += own.bound;
        }
        Ok((known, upper))
    }
}

fn first_bounds(part: &Part, settings: &Settings) -> Known {
    let cliques = cover::cliques(part);
    Known {
        chosen: LocalSearch::new(part, settings.seed).best(),
        bound: cover::bound(part, &cliques),
        cliques,
    }
}

/// The turn of one open part.
struct Turn<'t> {
    part: &'t Part,
    frames: &'t ReducedFrames,
    settings: &'t Settings,
    at_least: Option<u128>,
    monitor: Monitor,
    deadline: Option<Instant>,
}

impl Turn<'_> {
    fn is_past(&self, deadline: Option<Instant>) -> bool {
        self.monitor.is_stopped() || deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Improves what is `known`. Returns whether the part was searched, so that its bound has a proof.
    fn search(&self, known: &mut Known, out: &mut Out) -> Result<bool> {
        let part = self.part;
        let is_too_large = self.deadline.is_some() && part.len() > LARGEST_TIMED_SEARCH;
        if part.len() >= LARGE && self.settings.uses(Technique::LocalSearch) {
            match is_too_large {
                true => self.search_locally(known, 0.9, usize::MAX),
                false => self.search_locally(known, 0.3, (part.len() / VERTICES_PER_SLICE).min(MOST_SLICES)),
            }
        }
        let is_met = part.weight_of(&known.chosen) >= self.at_least.unwrap_or(known.bound);
        if is_met || is_too_large || self.is_past(self.deadline) {
            return Ok(false);
        }
        // A part that does not fit in memory keeps the bounds that it has.
        let Ok(graph) =
            part.as_clique_problem().and_then(|graph| search::require_memory(&graph).map(|()| graph))
        else {
            return Ok(false);
        };
        let settings = Settings {
            at_least: self.at_least,
            first_clique: known.chosen.iter().copied().map(Vertex).collect(),
            threads: if part.len() < SMALL { 1 } else { self.settings.threads },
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
    fn search_locally(&self, known: &mut Known, share: f64, slices: usize) {
        let (now, mut search) = (Instant::now(), LocalSearch::new(self.part, self.settings.seed));
        let end = self.deadline.map(|deadline| now + deadline.saturating_duration_since(now).mul_f64(share));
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
