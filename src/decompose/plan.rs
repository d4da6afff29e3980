//! All that comes before the proof: the reductions, and the tries that give each part its method.

use std::time::Instant;

use super::choose::{self, Method, Race, Tries};
use crate::error::{Error, Result};
use crate::files::memory;
use crate::graph::{Graph, Vertex};
use crate::proof::ReducedFrames;
use crate::reduce::{self, Conflicts, Part, Reduction};
use crate::search::{self, Glance, Monitor, Settings, Technique};

/// A matrix with more non-edges than this is left to the bitset search.
const MOST_CONFLICTS: u64 = 20_000_000;

pub(crate) enum Choice<'g> {
    Parts(Box<Plan>),
    /// The bitset search gets the graph as it is, with domination and symmetry, which parts do not have. It can go
    /// on from the glance that it has had.
    Whole(Option<Box<Glance<'g>>>),
}

impl Choice<'_> {
    pub(crate) fn into_plan(self) -> Option<Plan> {
        match self {
            Choice::Parts(plan) => Some(*plan),
            Choice::Whole(_) => None,
        }
    }
}

pub(crate) struct Plan {
    /// None if no step was taken.
    pub(super) reduction: Option<Reduction>,
    pub(super) frames: ReducedFrames,
    /// An optimum of the parts that are settled, and its weight together with what the reductions have gained.
    pub(super) chosen: Vec<u32>,
    pub(super) settled: u128,
    /// The other components, the smallest first.
    pub(super) open: Vec<Race>,
}

pub(crate) fn choose<'g>(
    graph: &'g Graph,
    settings: &Settings,
    monitor: &Monitor,
    deadline: Option<Instant>,
) -> Result<Choice<'g>> {
    let (size, conflicts) = (graph.vertex_count(), graph.non_edge_count());
    if !settings.uses(Technique::Reductions) || !graph.is_implicit() && conflicts > MOST_CONFLICTS {
        return Ok(Choice::Whole(None));
    }
    let is_over = || monitor.is_stopped() || deadline.is_some_and(|deadline| Instant::now() >= deadline);
    let tries = Tries { settings, is_over: &is_over };
    monitor.lower_upper_bound(graph.weight_of(graph.vertices()));
    let share = conflicts as f64 / (conflicts + graph.edge_count()) as f64;
    let is_reducible = graph.is_implicit() || share < settings.tuning.conflict_share;
    let require_memory =
        || memory::require("the reductions", 96 * size as u64 + 24 * conflicts).map_err(Error::Usage);
    if !is_reducible {
        search::require_memory(graph)?;
        let mut glance = Glance::new(graph, settings, monitor, deadline);
        if settings.uses(Technique::Cutting)
            && require_memory().is_ok()
            && let Some(race) = choose::race_for_dense(graph, conflicts, &glance)
        {
            let frames = ReducedFrames::new(graph);
            let mut plan = Plan { reduction: None, frames, chosen: Vec::new(), settled: 0, open: vec![race] };
            plan.race(tries, monitor);
            if plan.method() != Method::BitsetSearch {
                return Ok(Choice::Parts(Box::new(plan)));
            }
            glance.offer(plan.lifted());
        }
        return Ok(Choice::Whole(Some(Box::new(glance))));
    }
    require_memory()?;
    let mut plan = Plan::of_reduced(graph, tries);
    let is_most =
        |part: &Part| !graph.is_implicit() && part.len() as f64 > settings.tuning.part_share * size as f64;
    // A constraint problem whose partition is nearly met by a clique needs no race, nor does a short search.
    let mut glance = None;
    if !graph.is_weighted()
        && plan
            .open
            .last()
            .is_some_and(|race| is_most(&race.part) && !choose::is_sparse(&race.part, settings))
    {
        search::require_memory(graph)?;
        let mut first = Box::new(Glance::new(graph, settings, monitor, deadline));
        let is_short =
            first.expected_work().is_some_and(|work| work <= choose::least_raced(graph, conflicts));
        if is_short || first.meets_partition() {
            return Ok(Choice::Whole(Some(first)));
        }
        glance = Some(first);
    }
    plan.race(tries, monitor);
    let is_whole =
        plan.method() == Method::BitsetSearch && plan.open.last().is_some_and(|race| is_most(&race.part));
    Ok(if is_whole { Choice::Whole(glance) } else { Choice::Parts(Box::new(plan)) })
}

impl Plan {
    fn of_reduced(graph: &Graph, tries: Tries) -> Plan {
        let (mut reduction, mut frames) = (Reduction::of(Conflicts::of(graph)), ReducedFrames::new(graph));
        let record = |step: &_| frames.add_step(step);
        reduce::exhaust(
            &mut reduction,
            super::rules(tries.settings),
            graph.is_weighted(),
            tries.is_over,
            record,
        );
        let parts = reduce::components(&reduction.conflicts).into_iter();
        let open = parts.map(|members| Race::new(Part::of(&reduction.conflicts, members))).collect();
        Plan { settled: reduction.gained, reduction: Some(reduction), frames, chosen: Vec::new(), open }
    }

    /// That of the largest part.
    pub(crate) fn method(&self) -> Method {
        match self.open.last() {
            Some(race) => race.method.unwrap_or(Method::BranchAndCut),
            None if self.chosen.is_empty() => Method::Reductions,
            None => Method::Elimination,
        }
    }

    /// The best set of what the reductions have left.
    pub(super) fn best(&self) -> impl Iterator<Item = u32> {
        let open = self.open.iter().flat_map(|race| race.part.members_at(&race.chosen));
        open.chain(self.chosen.iter().copied())
    }

    /// The best clique of the input.
    pub(super) fn lifted(&self) -> Vec<Vertex> {
        let mut clique = match &self.reduction {
            Some(reduction) => reduction.lift(self.best()),
            None => self.best().collect(),
        };
        clique.sort_unstable();
        clique.into_iter().map(Vertex).collect()
    }

    /// The best weight, and the bound.
    pub(crate) fn bounds(&self) -> (u128, u128) {
        let add = |(lower, upper), race: &Race| (lower + race.weight(), upper + race.bound());
        self.open.iter().fold((self.settled, self.settled), add)
    }

    /// The parts take their laps by turns, so that a hard one leaves time for the others.
    fn race(&mut self, tries: Tries, monitor: &Monitor) {
        let is_decided =
            |(lower, upper)| tries.settings.at_least.is_some_and(|it| !(lower + 1..=upper).contains(&it));
        let mut bounds = self.bounds();
        while self.open.iter().any(|race| race.method.is_none()) {
            monitor.set_incumbent(&self.lifted(), bounds.0);
            for race in self.open.iter_mut().filter(|race| race.method.is_none()) {
                if is_decided(bounds) || (tries.is_over)() {
                    return self.settle();
                }
                let rest = (bounds.0 - race.weight(), bounds.1 - race.bound());
                let monitor = monitor.for_part(rest.0, rest.1);
                race.run_lap(tries, &|weight, bound| monitor.show_bounds(weight, bound));
                bounds = (rest.0 + race.weight(), rest.1 + race.bound());
            }
            self.settle();
        }
    }

    /// Moves the parts that are eliminated to the frames.
    fn settle(&mut self) {
        for race in self.open.extract_if(.., |race| race.eliminated.is_some()) {
            self.chosen.extend(race.part.members_at(&race.chosen));
            self.settled += race.weight();
            self.frames.add_part(race.part.members, race.eliminated.expect("it was picked for that").bounds);
        }
    }
}
