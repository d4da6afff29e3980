//! The search of one node: reduce it, bound it, split off its components, branch, and again.
//!
//! A node works out its bound just as the verifier will. That bound is at most its floor, which is the one that
//! it was given, the incumbent's, or the weight of the set that it returns.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::thread::{self, Scope, ScopedJoinHandle};

use super::classes::Classes;
use super::incumbent::Incumbent;
use super::pivot;
use super::probing::Prober;
use crate::decompose::local_search::LocalSearch;
use crate::decompose::outlet::{Idle, Outlet};
use crate::reduce::{self, Conflicts, Marks, Part, Reduction, Rules, Stage, Worklist};

/// A try is abandoned past this many open nodes, or this many vertices and entries of lists in them.
const DEEPEST: usize = 1000;
const MOST_ENTRIES: usize = 1 << 24;
const STACK_BYTES: usize = 8 << 20;

/// A component of over this many vertices gets a local search, with this much work for each.
const SEARCHED_PIECE: usize = 40;
const WORK_PER_VERTEX: u64 = 800;

/// Probing takes off no more than about one part in this many of a cover's bound.
const PROBING_REACH: i128 = 3;

/// What all the threads of a try share.
pub(super) struct Try<'t> {
    pub(super) size: usize,
    pub(super) rules: Rules,
    pub(super) is_weighted: bool,
    pub(super) is_probing: bool,
    /// A branch goes to another thread only if its node is this many classes short of being closed.
    pub(super) least_shared_gap: i128,
    pub(super) incumbent: Incumbent<'t>,
    /// A set of this weight ends the try.
    pub(super) enough: i128,
    pub(super) is_over: &'t (dyn Fn() -> bool + Sync),
    pub(super) work_per_vertex: u64,
    pub(super) work_left: AtomicU64,
    pub(super) is_abandoned: AtomicBool,
    pub(super) idle: Idle,
}

#[derive(Clone, Copy)]
struct Aim {
    /// Only heavier sets are of interest.
    floor: i128,
    /// With this much more, a set of the node is one of the whole part. A component has none.
    offset: Option<i128>,
}

pub(super) struct Found {
    /// None if the try is abandoned.
    pub(super) bound: Option<i128>,
    /// The heaviest set past the floor, with its weight.
    pub(super) best: Option<(i128, Vec<u32>)>,
}

/// How many nodes are open, and their vertices and entries.
#[derive(Clone, Copy, Default)]
struct Depth {
    nodes: usize,
    entries: usize,
}

/// The case that a node has some vertex.
struct Case {
    /// The vertex, and by place the vertices of the node for the case.
    vertex: u32,
    members: Vec<u32>,
    /// What the node had gained, with the vertex, and how far it was reduced.
    gained: i128,
    stage: Stage,
}

struct Node {
    reduction: Reduction,
    aim: Aim,
    depth: Depth,
    /// The highest bound of its cases.
    with_cases: i128,
    best: Option<(i128, Vec<u32>)>,
}

impl Node {
    /// Takes a set of what was left at some `stage`, which makes one of this `weight`.
    fn offer(&mut self, weight: i128, stage: Stage, chosen: impl Iterator<Item = u32>) {
        if self.best.as_ref().is_none_or(|best| weight > best.0) {
            self.aim.floor = self.aim.floor.max(weight);
            self.best = Some((weight, self.reduction.lift_from(stage, chosen)));
        }
    }

    /// Returns nothing if the try is abandoned.
    fn take_in(&mut self, case: &Case, found: Found) -> Option<()> {
        if let Some((weight, places)) = found.best {
            let chosen = places.iter().map(|&place| case.members[place as usize]).chain([case.vertex]);
            self.offer(case.gained + weight, case.stage, chosen);
        }
        self.with_cases = self.with_cases.max(case.gained + found.bound?);
        Some(())
    }
}

/// The cases that other threads have.
type Shared<'scope> = Vec<(Case, ScopedJoinHandle<'scope, Found>)>;

pub(super) struct Worker<'scope, 'env, 't> {
    scope: &'scope Scope<'scope, 'env>,
    terms: &'env Try<'t>,
    outlet: Outlet<'env>,
    worklist: Worklist,
    classes: Classes,
    prober: Prober,
    marks: Marks,
}

/// A node that is yet to be opened, with the vertices that the rules should look at.
pub(super) struct Task {
    conflicts: Conflicts,
    changed: Vec<u32>,
    aim: Aim,
    depth: Depth,
}

impl Task {
    pub(super) fn of_whole(part: &Part) -> Task {
        let (changed, aim) = ((0..part.len() as u32).collect(), Aim { floor: 0, offset: Some(0) });
        Task { conflicts: part.conflicts(), changed, aim, depth: Depth::default() }
    }

    fn of_case(node: &Node, case: &Case) -> Task {
        let (before, Aim { floor, offset }) = (&node.reduction.conflicts, node.aim);
        let conflicts = before.induced(&case.members);
        let has_changed =
            |&place: &u32| conflicts.degree(place) != before.degree(case.members[place as usize]);
        let changed = conflicts.vertices().filter(has_changed).collect();
        let aim = Aim { floor: floor - case.gained, offset: offset.map(|offset| offset + case.gained) };
        Task { conflicts, changed, aim, depth: node.depth }
    }
}

impl<'scope, 'env, 't> Worker<'scope, 'env, 't> {
    pub(super) fn start(
        scope: &'scope Scope<'scope, 'env>,
        terms: &'env Try<'t>,
        outlet: Outlet<'env>,
        task: Task,
    ) -> std::io::Result<ScopedJoinHandle<'scope, Found>> {
        thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
            let mut worker = Worker {
                scope,
                terms,
                outlet,
                worklist: Worklist::new(terms.size, terms.rules, terms.is_weighted),
                classes: Classes::new(terms.size),
                prober: Prober::new(terms.size),
                marks: Marks::new(terms.size),
            };
            let found = worker.solve(task);
            if found.bound.is_some() {
                worker.outlet.finish();
            }
            terms.idle.give_back();
            found
        })
    }

    fn solve(&mut self, Task { conflicts, changed, aim, depth }: Task) -> Found {
        let depth =
            Depth { nodes: depth.nodes + 1, entries: depth.entries + conflicts.vertices_and_entries() };
        let mut node = Node { reduction: Reduction::of(conflicts), aim, depth, with_cases: 0, best: None };
        for v in changed {
            self.worklist.push(v);
        }
        let mut shared = Shared::new();
        let mut bound = self.close(&mut node, &mut shared);
        if bound.is_none() {
            self.terms.is_abandoned.store(true, Relaxed);
        }
        for (case, thread) in shared {
            let found = self.terms.idle.waiting(|| thread.join());
            let found = found.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            bound = node.take_in(&case, found).and(bound);
        }
        Found { bound: bound.map(|bound| bound.max(node.with_cases)), best: node.best }
    }

    /// Brings the node's floor up to date.
    fn may_go_on(&self, node: &mut Node) -> bool {
        let terms = self.terms;
        terms.incumbent.count_node(node.reduction.conflicts.left());
        let (floor, work) =
            (terms.incumbent.floor(), terms.work_per_vertex * node.reduction.conflicts.left() as u64);
        if let Some(offset) = node.aim.offset {
            node.aim.floor = node.aim.floor.max(floor - offset);
        }
        floor < terms.enough
            && node.depth.nodes <= DEEPEST
            && (node.depth.nodes == 1 || node.depth.entries <= MOST_ENTRIES)
            && terms.work_left.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(work)).is_ok()
            && !terms.is_abandoned.load(Relaxed)
            && !(terms.is_over)()
    }

    /// Gives the bound on the sets that have none of the vertices branched on, or nothing if the try is abandoned.
    fn close(&mut self, node: &mut Node, shared: &mut Shared<'scope>) -> Option<i128> {
        let size = node.reduction.conflicts.size();
        while self.may_go_on(node) {
            let record = |step: &_| self.outlet.record(|moves| moves.step(step, size));
            self.worklist.drain(&mut node.reduction, self.terms.is_over, record);
            let gained = node.reduction.gained as i128;
            if node.reduction.conflicts.left() == 0 && gained > node.aim.floor {
                node.offer(gained, node.reduction.stage(), std::iter::empty());
                if let Some(offset) = node.aim.offset {
                    self.terms.incumbent.raise(offset + gained);
                }
            }
            let (conflicts, room) = (&node.reduction.conflicts, node.aim.floor - gained);
            let mut bound = self.classes.cover(conflicts) as i128;
            let mean_share = bound / self.classes.spare.len().max(1) as i128;
            if self.terms.is_probing && bound > room && PROBING_REACH * (bound - room - mean_share) <= bound {
                let wanted = (bound - room) as u128;
                bound -= self.prober.lower(conflicts, &mut self.classes, wanted, self.terms.is_over) as i128;
            }
            if bound <= room {
                self.outlet.record(|moves| moves.end(&self.classes.cover, size));
                return Some(gained + bound);
            }
            let mut components = reduce::components(conflicts);
            components.pop();
            if components.is_empty() {
                self.branch(node, shared, bound - room >= self.terms.least_shared_gap * mean_share)?;
            }
            for members in components {
                self.split_off(node, members)?;
            }
        }
        None
    }

    /// Solves a component exactly.
    fn split_off(&mut self, node: &mut Node, members: Vec<u32>) -> Option<()> {
        self.outlet.record(|moves| moves.piece(&members, node.reduction.conflicts.size()));
        let piece = Part::of(&node.reduction.conflicts, members);
        let mut search = LocalSearch::new(&piece, 0);
        if piece.len() > SEARCHED_PIECE {
            search.run(&piece, piece.len() as u64 * WORK_PER_VERTEX, u128::MAX);
        }
        let aim = Aim { floor: search.best_weight as i128, offset: None };
        let found =
            self.solve(Task { conflicts: piece.conflicts(), changed: Vec::new(), aim, depth: node.depth });
        found.bound?;
        let chosen = found.best.map_or_else(|| search.best(), |best| best.1);
        node.reduction.settle(&piece.members, piece.members_at(&chosen));
        Some(())
    }

    /// Deals with the sets that have some vertex, and removes it.
    fn branch(&mut self, node: &mut Node, shared: &mut Shared<'scope>, is_long: bool) -> Option<()> {
        let conflicts = &node.reduction.conflicts;
        let vertex = pivot::choose(conflicts, &mut self.marks);
        self.outlet.record(|moves| moves.with(vertex, conflicts.size()));
        self.marks.clear();
        for u in conflicts.neighbours(vertex).chain([vertex]) {
            self.marks.insert(u);
        }
        let members = conflicts.vertices().filter(|&u| !self.marks.contains(u)).collect();
        let gained = node.reduction.gained as i128 + i128::from(conflicts.weight(vertex));
        let case = Case { vertex, members, gained, stage: node.reduction.stage() };
        match is_long.then(|| self.share(node, &case)).flatten() {
            Some(thread) => shared.push((case, thread)),
            None => {
                let found = self.solve(Task::of_case(node, &case));
                node.take_in(&case, found)?;
            }
        }
        node.reduction.settle(&[vertex], std::iter::empty());
        self.worklist.push_touched(&node.reduction);
        Some(())
    }

    /// Hands a case to another thread, if one is idle.
    fn share(&mut self, node: &Node, case: &Case) -> Option<ScopedJoinHandle<'scope, Found>> {
        if !self.terms.idle.take() {
            return None;
        }
        let (outlet, inlet) = self.outlet.sibling();
        let thread = Worker::start(self.scope, self.terms, outlet, Task::of_case(node, case)).ok()?;
        self.outlet.nest(inlet);
        Some(thread)
    }
}
