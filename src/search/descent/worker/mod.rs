//! The depth-first search of one task, on an explicit stack.
//!
//! At each node the bounder names the branches. The search tries them in turn, each time removing
//! the vertex and those that it dominates. A node with many branches is renumbered and searched by
//! a nested call; each one is narrower by a fixed ratio, so those nest only a few dozen deep.

mod by_classes;
mod discard;
mod sweep;

use rustc_hash::FxHashSet;

use super::attempt::Attempt;
use super::reporter::Reporter;
use super::state::Search;
use crate::bits;
use crate::graph::Vertex;
use crate::proof::Bound;
use crate::search::bound::{Bounder, Node};
use crate::search::plan::{Remainder, Task};
use crate::search::space::Subgraph;

/// A task this deep is not split for another thread: each open node would become a task.
const DEEPEST_SPLIT: usize = 256;

/// An open node. Its buffers are reused by later nodes at the same depth.
#[derive(Default)]
struct Level {
    candidates: Vec<u64>,
    branches: Vec<u32>,
    current: usize,
    bound: Bound,
    weight: u128,
    /// The target when the branches were chosen, or `None` if they are the task's own.
    chosen_for: Option<u128>,
    /// If the last node at this depth was renumbered: its numbers of candidates and of branches.
    renumbered: Option<(usize, usize)>,
}

/// The open nodes of an interrupted search, deepest first.
pub(in crate::search) type Interrupted = Vec<Remainder>;

pub(in crate::search) struct Worker<'w, 'a, L> {
    search: &'w Search<'w, 'a>,
    attempt: &'w Attempt,
    pub(in crate::search) reporter: L,
    bounder: Bounder,
    levels: Vec<Level>,
    /// The clique of the current node, with the universal vertices of the enclosing subgraphs.
    clique: Vec<Vertex>,
    /// The weight to beat, as of the incumbent's version.
    target: u128,
    version: u64,
    next_poll: u64,
    reported_work: u64,
    task_began: u64,
    nodes: u64,
    dominations: u64,
    logged_pairs: FxHashSet<(Vertex, Vertex)>,
    numbers: Vec<u32>,
    /// Whether the task is searched by classes, and the state of that.
    is_by_classes: bool,
    classes: by_classes::ClassState,
}

impl<'w, 'a, L: Reporter> Worker<'w, 'a, L> {
    pub(in crate::search) fn new(search: &'w Search<'w, 'a>, attempt: &'w Attempt, reporter: L) -> Self {
        Worker {
            search,
            attempt,
            reporter,
            bounder: Bounder::new(search.settings.isa),
            levels: vec![Level::default(), Level::default()],
            clique: Vec::new(),
            target: 0,
            version: u64::MAX,
            next_poll: 0,
            reported_work: 0,
            task_began: 0,
            nodes: 0,
            dominations: 0,
            logged_pairs: FxHashSet::default(),
            numbers: Vec::new(),
            is_by_classes: false,
            classes: by_classes::ClassState::default(),
        }
    }

    /// Searches `task`, given that the `excluded` vertices are refuted. Returns the bound that
    /// covers what it has not branched on.
    pub(in crate::search) fn solve(
        &mut self,
        mut task: Task,
        excluded: &[Vertex],
    ) -> Result<Bound, Interrupted> {
        let space = &self.search.space;
        self.task_began = self.bounder.work;
        self.next_poll = self.bounder.work + self.search.settings.tuning.poll_interval;
        self.refresh_target();
        let mut candidates = space.places_of(&task.candidates);
        for &u in excluded {
            self.discard_dominated(u, &mut candidates, |v| Some(space.place(v)));
        }
        if let Some(targets) = &mut task.targets {
            targets.retain(|&v| bits::contains(&candidates, space.place(v)));
        }
        self.clique = task.clique;
        self.levels[0].weight = space.graph.weight_of(self.clique.iter().copied());
        self.levels[0].bound.clear();
        let classes = space.classes_for(self.target);
        self.is_by_classes = classes.is_some();
        let outcome = match (&space.matrix, classes) {
            (Some(matrix), Some(classes)) => {
                self.search_by_classes(matrix, classes, candidates, task.targets)
            }
            (Some(matrix), None) => self.start(matrix, candidates, task.targets, 0),
            (None, _) if self.clique.is_empty() => self.sweep(candidates, task.targets),
            (None, _) => self.start_on_lists(
                bits::ones(&candidates).map(|place| space.order[place]).collect(),
                task.targets,
            ),
        };
        self.report();
        outcome.map(|()| std::mem::take(&mut self.levels[0].bound))
    }

    /// Searches the first node of a task.
    fn start(
        &mut self,
        subgraph: &Subgraph,
        candidates: Vec<u64>,
        targets: Option<Vec<Vertex>>,
        depth: usize,
    ) -> Result<(), Interrupted> {
        self.reporter.number(subgraph);
        self.levels[depth].candidates = candidates;
        let Some(targets) = targets else {
            let count = self.evaluate(subgraph, depth);
            return self.search_node(subgraph, depth, count);
        };
        let numbers = |subgraph: &Subgraph| {
            targets.iter().rev().filter_map(|&v| subgraph.number(v)).map(|v| v as u32).collect::<Vec<_>>()
        };
        let level = &self.levels[depth];
        let narrower = subgraph
            .should_renumber(
                &level.candidates,
                bits::count(&level.candidates),
                targets.len(),
                0,
                &self.search.settings,
            )
            .then(|| {
                let mut kept = vec![0; level.candidates.len()];
                numbers(subgraph).into_iter().for_each(|v| bits::insert(&mut kept, v as usize));
                subgraph.renumber(&level.candidates, &kept, self.search.space.graph, &self.search.settings)
            });
        if let Some(narrower) = &narrower {
            self.move_into(narrower, depth);
        }
        let subgraph = narrower.as_ref().unwrap_or(subgraph);
        (self.levels[depth].branches, self.levels[depth].chosen_for) = (numbers(subgraph), None);
        self.explore(subgraph, depth)
    }

    /// Chooses the branches of the node at `depth`, and returns the number of its candidates.
    #[inline(always)]
    fn evaluate(&mut self, subgraph: &Subgraph, depth: usize) -> usize {
        if self.levels[depth].weight > self.target {
            self.search.incumbent.offer(&self.clique);
            self.refresh_target();
        }
        self.nodes += 1;
        let Level { candidates, branches, bound, weight, chosen_for, .. } = &mut self.levels[depth];
        *chosen_for = Some(self.target);
        let room = self.target.saturating_sub(*weight);
        self.bounder.bound(Node { subgraph, candidates, room, branches, bound: L::RECORDS.then_some(bound) })
    }

    /// Searches below an evaluated node, in a subgraph of its own if that pays.
    fn search_node(&mut self, subgraph: &Subgraph, depth: usize, count: usize) -> Result<(), Interrupted> {
        let level = &self.levels[depth];
        let room = self.target.saturating_sub(level.weight);
        if subgraph.should_renumber(
            &level.candidates,
            count,
            level.branches.len(),
            room,
            &self.search.settings,
        ) {
            return self.search_renumbered(subgraph, depth);
        }
        // The universal vertices of `subgraph` are its owner's to account for.
        self.explore_levels(subgraph, depth)
    }

    /// Whether the child at `depth` is worth a subgraph of its own. If not, it has been evaluated.
    #[inline(always)]
    fn assess(&mut self, subgraph: &Subgraph, depth: usize) -> bool {
        let (settings, level) = (&self.search.settings, &mut self.levels[depth]);
        let room = self.target.saturating_sub(level.weight);
        // A node that is as large as a renumbered sibling is not evaluated twice.
        if let Some((least, branches)) = level.renumbered.take() {
            let count = bits::count(&level.candidates);
            if 8 * count >= 7 * least
                && subgraph.should_renumber(&level.candidates, count, branches, room, settings)
            {
                self.nodes += 1;
                return true;
            }
        }
        let count = self.evaluate(subgraph, depth);
        let Level { candidates, branches, .. } = &self.levels[depth];
        !branches.is_empty() && subgraph.should_renumber(candidates, count, branches.len(), room, settings)
    }

    fn search_renumbered(&mut self, subgraph: &Subgraph, depth: usize) -> Result<(), Interrupted> {
        let narrower = subgraph.renumber(
            &self.levels[depth].candidates,
            &[],
            self.search.space.graph,
            &self.search.settings,
        );
        self.move_into(&narrower, depth);
        self.nodes -= 1;
        self.evaluate(&narrower, depth);
        let level = &mut self.levels[depth];
        level.renumbered = Some((narrower.len(), level.branches.len()));
        self.explore(&narrower, depth)
    }

    /// Makes the node at `depth` the whole of `subgraph`.
    fn move_into(&mut self, subgraph: &Subgraph, depth: usize) {
        self.reporter.number(subgraph);
        self.bounder.work += subgraph.cost();
        self.clique.extend_from_slice(&subgraph.universal);
        self.levels[depth].weight += subgraph.universal_weight;
        self.levels[depth].candidates = bits::full(subgraph.len());
    }

    /// Searches the whole of a subgraph, and then lets go of its universal vertices.
    fn explore(&mut self, subgraph: &Subgraph, top: usize) -> Result<(), Interrupted> {
        self.explore_levels(subgraph, top).map_err(|mut open| {
            open.iter_mut().for_each(|remainder| remainder.candidates.extend_from_slice(&subgraph.universal));
            open
        })?;
        self.clique.truncate(self.clique.len() - subgraph.universal.len());
        Ok(())
    }

    fn explore_levels(&mut self, subgraph: &Subgraph, top: usize) -> Result<(), Interrupted> {
        let mut depth = top;
        loop {
            let Some(&v) = self.levels[depth].branches.last() else {
                if depth == top {
                    return Ok(());
                }
                self.reporter.leave(&self.levels[depth].bound);
                depth -= 1;
                self.backtrack(subgraph, depth);
                continue;
            };
            if self.bounder.work >= self.next_poll && self.poll(depth) {
                return Err(self.remainders(subgraph, top, depth, Vec::new()));
            }
            self.branch(subgraph, depth, v as usize);
            let (vertex, renumbers) = (subgraph.vertices[v as usize], self.assess(subgraph, depth + 1));
            let child = &self.levels[depth + 1];
            if renumbers {
                self.reporter.enter(vertex, v);
                self.search_renumbered(subgraph, depth + 1)
                    .map_err(|open| self.remainders(subgraph, top, depth, open))?;
                self.reporter.leave(&self.levels[depth + 1].bound);
            } else if child.branches.is_empty() {
                self.reporter.leaf(vertex, v, &child.bound);
            } else {
                self.reporter.enter(vertex, v);
                depth += 1;
                continue;
            }
            self.backtrack(subgraph, depth);
        }
    }

    /// Takes the next branch, `v`, and sets up its node.
    #[inline(always)]
    fn branch(&mut self, subgraph: &Subgraph, depth: usize, v: usize) {
        if self.levels.len() == depth + 1 {
            self.levels.push(Level::default());
        }
        let [parent, child, ..] = &mut self.levels[depth..] else { unreachable!("both levels exist") };
        parent.branches.pop();
        parent.current = v;
        child.weight = parent.weight + subgraph.weight(v);
        child.candidates.clear();
        match (&parent.candidates[..], subgraph.rows.row(v)) {
            ([a], [b]) => child.candidates.push(a & b),
            ([a, c], [b, d]) => child.candidates.extend([a & b, c & d]),
            (candidates, row) => child.candidates.extend(candidates.iter().zip(row).map(|(a, b)| a & b)),
        }
        self.clique.push(subgraph.vertices[v]);
    }

    /// Returns to the node at `depth` from its current branch.
    #[inline(always)]
    fn backtrack(&mut self, subgraph: &Subgraph, depth: usize) {
        let u = self.clique.pop().expect("the branch added a vertex");
        let level = &mut self.levels[depth];
        bits::remove(&mut level.candidates, level.current);
        if level.branches.is_empty() {
            return;
        }
        let is_outdated = level.chosen_for.is_some_and(|target| target != self.target);
        if !self.dominated_by(u).is_empty() {
            let mut candidates = std::mem::take(&mut self.levels[depth].candidates);
            self.discard_in(subgraph, u, &mut candidates);
            self.levels[depth].branches.retain(|&v| bits::contains(&candidates, v as usize));
            self.levels[depth].candidates = candidates;
        }
        if is_outdated {
            self.evaluate(subgraph, depth);
        }
    }

    /// Adds the open nodes from `deepest` up to `top` to those below them.
    #[cold]
    fn remainders(
        &self,
        subgraph: &Subgraph,
        top: usize,
        deepest: usize,
        mut open: Interrupted,
    ) -> Interrupted {
        for level in self.levels[top..=deepest].iter().rev() {
            open.push(Remainder {
                candidates: bits::ones(&level.candidates).map(|v| subgraph.vertices[v]).collect(),
                current: (!open.is_empty()).then(|| subgraph.vertices[level.current]),
                branches: level.branches.iter().rev().map(|&v| subgraph.vertices[v as usize]).collect(),
                lemmas: Vec::new(),
            });
        }
        open
    }

    fn refresh_target(&mut self) {
        let version = self.search.incumbent.version();
        if version != self.version {
            (self.version, self.target) = (version, self.search.incumbent.target().max(self.attempt.floor));
        }
    }

    fn report(&mut self) {
        self.search.monitor.count(std::mem::take(&mut self.nodes), std::mem::take(&mut self.dominations));
        self.search.note_work(
            self.bounder.work - std::mem::replace(&mut self.reported_work, self.bounder.work),
            self.attempt,
        );
    }

    /// Catches up with the other threads. Returns whether to interrupt the task.
    #[cold]
    fn poll(&mut self, depth: usize) -> bool {
        let tuning = &self.search.settings.tuning;
        self.next_poll = self.bounder.work + tuning.poll_interval;
        let has_progress = self.nodes > 1 || self.reported_work > self.task_began;
        self.report();
        self.refresh_target();
        let can_split = has_progress
            && depth <= DEEPEST_SPLIT
            && self.bounder.work - self.task_began >= tuning.least_task;
        let has_better_way = !self.is_by_classes && self.search.space.classes_for(self.target).is_some();
        self.search.should_stop(self.attempt) || can_split && (has_better_way || self.attempt.is_hungry())
    }
}
