//! The search of a constraint problem: a better clique has a vertex of nearly every class of a fixed partition.
//!
//! A node fails once too many classes are empty. Where no more may be, it is filtered as in CliSAT (San Segundo,
//! Furini, Álvarez and Pardalos, 2023): a vertex with no neighbour in some class is refuted. It then branches on the
//! class that is smallest for how often it has failed (Boussemart, Hemery, Lecoutre and Sais, 2004).

use super::{Interrupted, Level, Worker};
use crate::bits;
use crate::graph::Vertex;
use crate::proof::Bound;
use crate::search::descent::Reporter;
use crate::search::settings::Technique;
use crate::search::space::Subgraph;
use crate::search::space::partition::Classes;

/// A class with more members left than this has a neighbour for nearly every vertex.
const FILTERED_SIZE: u32 = 4;

/// A class that has given no vertex, and is not known to be empty.
#[derive(Clone, Copy)]
struct Open {
    class: u32,
    size: u32,
    /// Its size when it last filtered the candidates.
    filtered_at: u32,
}

#[derive(Default)]
pub(super) struct ClassState {
    /// By depth: the open classes, and how many of `missed` are known there.
    levels: Vec<(Vec<Open>, usize)>,
    /// The classes that are empty.
    missed: Vec<u32>,
    /// By class: how constrained it is, plus the failures that it has had a part in.
    failures: Vec<f32>,
    supported: Vec<u64>,
    sorted: Vec<u32>,
}

impl ClassState {
    fn start(&mut self, subgraph: &Subgraph, classes: &Classes, clique: &[Vertex]) {
        if self.failures.is_empty() {
            let constraint = |class| {
                let size = classes.members(class).len();
                let conflicts: usize = classes
                    .members(class)
                    .map(|v| subgraph.len() - size - bits::count(subgraph.rows.row(v)))
                    .sum();
                1.0 + conflicts as f32 / (size * size) as f32
            };
            self.failures = (0..classes.len()).map(constraint).collect();
        }
        let mut open: Vec<Open> =
            (0..classes.len() as u32).map(|class| Open { class, size: 0, filtered_at: 0 }).collect();
        for class in clique.iter().filter_map(|&v| subgraph.number(v)).map(|v| classes.of(v) as u32) {
            open.retain(|open| open.class != class);
        }
        self.levels.resize(self.levels.len().max(1), Default::default());
        self.levels[0] = (open, 0);
        self.missed.clear();
    }

    /// The bound that leaves out the empty classes, and one more if it is given.
    #[inline(always)]
    fn set_bound(&mut self, also: Option<u32>, size: usize, bound: &mut Bound) {
        self.sorted.clear();
        self.sorted.extend(self.missed.iter().copied().chain(also));
        self.sorted.sort_unstable();
        bound.set_partition(size, &self.sorted);
    }
}

impl<L: Reporter> Worker<'_, '_, L> {
    /// Searches a task, or with `targets` only the branches on those.
    pub(super) fn search_by_classes(
        &mut self,
        subgraph: &Subgraph,
        classes: &Classes,
        candidates: Vec<u64>,
        targets: Option<Vec<Vertex>>,
    ) -> Result<(), Interrupted> {
        self.reporter.number(subgraph);
        self.reporter.partition((0..classes.len()).map(|class| classes.members(class).len() as u32));
        self.classes.start(subgraph, classes, &self.clique);
        self.levels[0].candidates = candidates;
        self.levels[0].branches =
            targets.iter().flatten().rev().filter_map(|&v| subgraph.number(v)).map(|v| v as u32).collect();
        self.search.settings.isa.run(
            #[inline(always)]
            || self.explore_classes(subgraph, classes, targets.is_some()),
        )
    }

    #[inline(always)]
    fn explore_classes(
        &mut self,
        subgraph: &Subgraph,
        classes: &Classes,
        has_targets: bool,
    ) -> Result<(), Interrupted> {
        let (filters, mut depth) = (self.search.settings.uses(Technique::Filtering), 0);
        loop {
            let is_given = depth == 0 && has_targets;
            if is_given && self.levels[0].branches.is_empty() {
                return Ok(());
            }
            if self.bounder.work >= self.next_poll && self.poll(depth) {
                return Err(self.remainders(subgraph, 0, depth, Vec::new()));
            }
            let next = match is_given {
                true => self.levels[0].branches.pop().map(|v| v as usize),
                false => self.examine(subgraph, classes, depth, filters),
            };
            if let Some(v) = next {
                self.descend(subgraph, classes, depth, v);
                depth += 1;
                continue;
            }
            if L::RECORDS {
                self.classes.set_bound(None, subgraph.len(), &mut self.levels[depth].bound);
            }
            if depth == 0 {
                return Ok(());
            }
            self.reporter.leave(&self.levels[depth].bound);
            self.clique.pop();
            depth -= 1;
            self.classes.missed.truncate(self.classes.levels[depth].1);
            let Level { candidates, current, .. } = &mut self.levels[depth];
            bits::remove(candidates, *current);
        }
    }

    #[inline(always)]
    fn descend(&mut self, subgraph: &Subgraph, classes: &Classes, depth: usize, v: usize) {
        self.nodes += 1;
        self.reporter.enter(subgraph.vertices[v], v as u32);
        self.clique.push(subgraph.vertices[v]);
        self.levels.resize_with(self.levels.len().max(depth + 2), Level::default);
        self.classes.levels.resize_with(self.classes.levels.len().max(depth + 2), Default::default);
        let ([parent, child, ..], [above, below, ..]) =
            (&mut self.levels[depth..], &mut self.classes.levels[depth..])
        else {
            unreachable!("both levels exist")
        };
        parent.current = v;
        child.branches.clear();
        child.candidates.clone_from(&parent.candidates);
        bits::intersect(&mut child.candidates, subgraph.rows.row(v));
        above.1 = self.classes.missed.len();
        below.0.clone_from(&above.0);
        if let Some(at) = below.0.iter().position(|open| open.class as usize == classes.of(v)) {
            below.0.swap_remove(at);
        }
    }

    /// The vertex to branch on next, or `None` if the node fails.
    #[inline(always)]
    fn examine(
        &mut self,
        subgraph: &Subgraph,
        classes: &Classes,
        depth: usize,
        filters: bool,
    ) -> Option<usize> {
        loop {
            let (state, candidates) = (&mut self.classes, &self.levels[depth].candidates);
            let (open, mut at, mut best) = (&mut state.levels[depth].0, 0, (f32::INFINITY, 0));
            // A better clique can miss fewer classes than this.
            let fatal = classes.len().saturating_sub(self.target as usize);
            self.bounder.work += 40 + 5 * open.len() as u64;
            while at < open.len() && state.missed.len() < fatal {
                let class = open[at].class as usize;
                open[at].size = classes.within(class, candidates).count_ones();
                if open[at].size == 0 {
                    state.missed.push(open.swap_remove(at).class);
                    state.failures[class] += 1.0;
                    state.failures
                        [classes.of(self.levels[depth.saturating_sub(1)].current.min(subgraph.len() - 1))] +=
                        1.0;
                    continue;
                }
                let score =
                    if open[at].size == 1 { 0.0 } else { open[at].size as f32 / state.failures[class] };
                if score < best.0 {
                    best = (score, class);
                }
                at += 1;
            }
            if state.missed.len() >= fatal {
                return None;
            }
            if open.is_empty() {
                self.search.incumbent.offer(&self.clique);
                self.refresh_target();
                continue;
            }
            let first =
                classes.members(best.1).start + classes.within(best.1, candidates).trailing_zeros() as usize;
            let is_tight = state.missed.len() + 1 == fatal;
            if !(filters && is_tight && best.0 > 0.0 && self.filter(subgraph, classes, depth)) {
                return Some(first);
            }
        }
    }

    /// Refutes the candidates with no neighbour in some small class. Returns whether there were any.
    #[inline(always)]
    fn filter(&mut self, subgraph: &Subgraph, classes: &Classes, depth: usize) -> bool {
        let (state, Level { candidates, bound, .. }, mut has_refuted) =
            (&mut self.classes, &mut self.levels[depth], false);
        for at in 0..state.levels[depth].0.len() {
            let open = &mut state.levels[depth].0[at];
            if open.size > FILTERED_SIZE || std::mem::replace(&mut open.filtered_at, open.size) == open.size {
                continue;
            }
            let (class, members) = (open.class, classes.within(open.class as usize, candidates));
            if members == 0 {
                break;
            }
            state.supported.clear();
            state.supported.resize(candidates.len(), 0);
            for v in bits::ones(&[members]).map(|bit| classes.members(class as usize).start + bit) {
                bits::unite(&mut state.supported, subgraph.rows.row(v));
                bits::insert(&mut state.supported, v);
            }
            self.bounder.work += 20 + 2 * candidates.len() as u64;
            if bits::count_common(candidates, &state.supported) == bits::count(candidates) {
                continue;
            }
            if L::RECORDS {
                state.set_bound(Some(class), subgraph.len(), bound);
                for v in bits::difference(candidates, &state.supported) {
                    self.reporter.leaf(subgraph.vertices[v], v as u32, bound);
                }
            }
            bits::intersect(candidates, &state.supported);
            has_refuted = true;
        }
        has_refuted
    }
}
