//! Branch and cut, depth first, from a root whose rounds have ended.
//!
//! A node's case with its vertex comes first, and the one without waits on a stack. An idle thread gets the lowest
//! that waits, whose moves come after all that this thread has yet to make. The tree is never abandoned: as time runs
//! out its floor rises to the root's bound, where every node closes at once.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread::{self, Scope, ScopedJoinHandle};

use super::certificate::Certificate;
use super::cuts::is_fractional;
use super::ledger::Ledger;
use super::pivot::Pivots;
use super::relaxation::{Relaxation, Status};
use super::root::Root;
use super::rounding;
use super::terms::Terms;
use super::tools::{SLICE, Solved, Tools};
use crate::decompose::local_search::LocalSearch;
use crate::decompose::outlet::{Inlet, Outlet};
use crate::reduce::Part;
use crate::search::Technique;

/// The tree ends with bounds if the nodes that wait on one thread take more than about this many bytes.
const MOST_WAITING: u64 = 1 << 31;

/// Where cuts pay, a node gets up to this many rounds with windows of this size, while each closes this share of the gap.
const CUT_ROUNDS: usize = 3;
const WINDOW: usize = 30;
const WORTH_A_ROUND: f64 = 0.2;

/// Cliques are added to a whole solution for up to this many rounds.
const MOST_ROUNDS: usize = 50;

/// The local search gets this share of the work.
const SEARCH_SHARE: f64 = 0.3;

/// What all the threads of a tree share.
struct Tree<'t> {
    part: &'t Part,
    terms: &'t Terms<'t>,
    root: &'t Certificate,
    ledger: Ledger,
    search: Mutex<&'t mut LocalSearch>,
    /// It only rises.
    floor: Mutex<u128>,
    /// Hears of each heavier set, and says whether that is enough.
    report: &'t (dyn Fn(&LocalSearch) -> bool + Sync),
    is_cutting: bool,
    is_given_up: AtomicBool,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().expect("no thread of the tree has panicked")
}

impl Tree<'_> {
    /// The floor that the time allows, given the one that is wanted.
    fn floor(&self) -> u128 {
        let (floor, bound) = (*locked(&self.floor), self.root.bound());
        let urgency = if self.is_given_up.load(Relaxed) { 1.0 } else { self.terms.urgency() };
        match urgency {
            1.0.. => floor.max(bound),
            _ => floor + (bound.saturating_sub(floor) as f64 * urgency) as u128,
        }
    }

    fn improve(&self, improve: impl FnOnce(&mut LocalSearch)) {
        let mut search = locked(&self.search);
        let before = search.best_weight;
        improve(&mut search);
        if search.best_weight > before {
            let mut floor = locked(&self.floor);
            *floor = search.best_weight.max(*floor);
            self.is_given_up.fetch_or((self.report)(&search), Relaxed);
        }
    }
}

enum Waiting {
    Own(Box<Relaxation>),
    Given(Inlet),
}

struct Worker<'w, 't, 'o> {
    tree: &'w Tree<'t>,
    outlet: &'w mut Outlet<'o>,
    tools: &'w mut Tools,
    pivots: Pivots,
    ledger: Ledger,
    /// The highest floor that it has closed a node at.
    bound: u128,
    /// Its work when the local search last had its share.
    shared_at: u64,
}

/// Searches the tree of `root`, whose relaxation is started in `ledger`, and gives the bound that it proves.
pub(super) fn search(
    root: &mut Root,
    ledger: Ledger,
    terms: &Terms,
    report: &(dyn Fn(&LocalSearch) -> bool + Sync),
    outlet: &mut Outlet,
) -> u128 {
    let (floor, is_cutting) = (Mutex::new(root.floor()), root.have_cuts_paid());
    let Root { part, relaxation, tools, pivots, search, certificate, .. } = root;
    let (search, is_given_up) = (Mutex::new(search), AtomicBool::new(false));
    let tree =
        Tree { part, terms, root: certificate, ledger, search, floor, report, is_cutting, is_given_up };
    thread::scope(|scope| work(scope, &tree, relaxation.clone(), pivots.clone(), tools, outlet))
}

/// Closes `node`, and waits for the threads that it has given some of that to.
fn work<'scope, 'o: 'scope>(
    scope: &'scope Scope<'scope, '_>,
    tree: &'scope Tree,
    mut node: Relaxation,
    pivots: Pivots,
    tools: &mut Tools,
    outlet: &mut Outlet<'o>,
) -> u128 {
    let (ledger, shared_at) = (tree.ledger.clone(), tools.work());
    let mut worker = Worker { tree, outlet, tools, pivots, ledger, bound: 0, shared_at };
    let (mut stack, mut helpers) = (Vec::new(), Vec::new());
    'nodes: loop {
        if let Some(v) = worker.bound(&mut node) {
            worker.outlet.record(|moves| worker.ledger.assume(v, moves));
            let mut without = node.copy(&mut worker.tools.workspace);
            without.rule_out(&[v], &mut worker.tools.workspace);
            node.assume(tree.part, v, &mut worker.tools.workspace);
            stack.push(Waiting::Own(Box::new(without)));
            if 16 * node.program.cost_of_copy() * stack.len() as u64 > MOST_WAITING {
                tree.is_given_up.store(true, Relaxed);
            }
            if let Some(lowest) = stack.get_mut(helpers.len())
                && let Waiting::Own(given) = lowest
                && let Some((inlet, helper)) = share(scope, tree, given, &worker.pivots, worker.outlet)
            {
                *lowest = Waiting::Given(inlet);
                helpers.push(helper);
            }
            continue;
        }
        while let Some(waiting) = stack.pop() {
            match waiting {
                Waiting::Given(inlet) => worker.outlet.nest(inlet),
                Waiting::Own(next) => {
                    node = *next;
                    continue 'nodes;
                }
            }
        }
        let joined = helpers.into_iter().map(|helper| tree.terms.idle.waiting(|| helper.join()));
        return joined
            .map(|it| it.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .fold(worker.bound, u128::max);
    }
}

/// Starts another thread on a node, if one is idle.
fn share<'scope, 'o: 'scope>(
    scope: &'scope Scope<'scope, '_>,
    tree: &'scope Tree,
    node: &Relaxation,
    pivots: &Pivots,
    outlet: &Outlet<'o>,
) -> Option<(Inlet, ScopedJoinHandle<'scope, u128>)> {
    if !tree.terms.idle.take() {
        return None;
    }
    let ((mut outlet, inlet), node, pivots) = (outlet.sibling(), node.clone(), pivots.clone());
    let helper = thread::Builder::new().spawn_scoped(scope, move || {
        outlet.record(|moves| tree.ledger.clone().forget(moves));
        let bound =
            work(scope, tree, node, pivots, &mut Tools::new(tree.part, tree.terms.settings), &mut outlet);
        outlet.finish();
        tree.terms.idle.give_back();
        bound
    });
    Some((inlet, helper.ok()?))
}

impl Worker<'_, '_, '_> {
    fn refute(&mut self, certificate: &Certificate, floor: u128) {
        self.bound = self.bound.max(floor);
        self.outlet.record(|moves| self.ledger.refute(certificate, floor, moves));
    }

    /// Closes the node, or gives the vertex to branch on.
    fn bound(&mut self, node: &mut Relaxation) -> Option<u32> {
        let (tree, part) = (self.tree, self.tree.part);
        tree.terms.monitor.count(1, 0);
        let (mut rounds, mut before) = (0, f64::INFINITY);
        loop {
            let floor = tree.floor();
            if floor >= tree.root.bound() {
                self.refute(tree.root, floor);
                return None;
            }
            match self.tools.solve(part, node, floor, SLICE) {
                Solved::Closed(certificate) => {
                    self.refute(&certificate, floor);
                    return None;
                }
                Solved::Unfinished => continue,
                Solved::Open => {}
            }
            let (values, objective) = (node.values(), node.program.objective());
            let gap = (objective - (floor + 1) as f64).max(0.0);
            let mut rows = self.tools.separator.cliques(part, &values);
            rounds += 1;
            if tree.is_cutting && rounds <= CUT_ROUNDS && before - objective > WORTH_A_ROUND * gap {
                rows.extend(self.tools.cuts(part, node, &values, WINDOW, tree.terms.settings.into()));
            } else if values.iter().any(|&value| is_fractional(value)) {
                rows.clear();
            }
            if rows.is_empty() || rounds > MOST_ROUNDS {
                return self.branch(node, &values, gap);
            }
            before = objective;
            node.add(rows.into_iter().map(Arc::new).collect(), &mut self.tools.workspace);
        }
    }

    /// The same once the cuts have ended.
    fn branch(&mut self, node: &mut Relaxation, values: &[f64], gap: f64) -> Option<u32> {
        let (tree, part) = (self.tree, self.tree.part);
        self.find_sets(values);
        let (certificate, floor) = (self.tools.certificate(part, node, gap / 20.0), tree.floor());
        if certificate.bound() <= floor {
            self.refute(&certificate, floor);
            return None;
        }
        let ruled_out = certificate.ruled_out(part, &node.statuses, floor);
        if !ruled_out.is_empty() {
            self.bound = self.bound.max(floor);
            self.outlet.record(|moves| self.ledger.rule_out(&certificate, &ruled_out, floor, moves));
            node.rule_out(&ruled_out, &mut self.tools.workspace);
        }
        // Where the numbers fail, the branching goes on until the assumed vertices are all that is left.
        let free = || (0..part.len() as u32).filter(|&v| node.is_free(v));
        let chosen = self.pivots.choose(part, node, gap, self.tools).map(|choice| choice.0);
        let chosen =
            chosen.or_else(|| free().max_by_key(|&v| (values[v as usize] > 0.5, part.weights[v as usize])));
        if chosen.is_none() {
            let assumed: Vec<bool> = node.statuses.iter().map(|&it| it == Status::Assumed).collect();
            tree.improve(|search| search.offer(part, &assumed));
            self.refute(&Certificate::of(part, &node.statuses, 1, Vec::new()), tree.floor());
        }
        chosen
    }

    fn find_sets(&mut self, values: &[f64]) {
        let (tree, rounded) = (self.tree, rounding::round(self.tree.part, values, self.tools));
        let share = ((self.tools.work() - std::mem::replace(&mut self.shared_at, self.tools.work())) as f64
            * SEARCH_SHARE) as u64;
        tree.improve(|search| {
            search.offer(tree.part, &rounded);
            if tree.terms.settings.uses(Technique::LocalSearch) {
                search.run(tree.part, share, tree.root.bound());
            }
        });
    }
}
