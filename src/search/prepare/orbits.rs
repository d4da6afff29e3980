//! Orbital branching at the top of the tree: once a vertex is refuted, so is its whole orbit under
//! the automorphisms that fix the current clique.
//!
//! One order must justify every such step. It is lexicographic on the *leaders*, the vertices
//! branched on here, and a node always branches on the first leader that is still a candidate. All
//! earlier leaders are then in the clique, and fixed, or false, and can only gain. So mapping any
//! `w` of the orbit to the leader `v` improves the order, which proves "`w` only together with `v`
//! or an earlier leader". Leaders outrank all other vertices, so domination uses the same order.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::estimate::Estimator;
use crate::bits;
use crate::graph::{Vertex, generate};
use crate::search::incumbent::Incumbent;
use crate::search::plan::{CutTree, Step, Task};
use crate::search::settings::{Settings, Technique};
use crate::search::space::{SearchSpace, Subgraph};
use crate::symmetry::{Budget, ColouredGraph, Group, automorphisms, mix};

/// Each leader doubles the order's coefficients.
const MAX_LEADERS: usize = 1024;
const MAX_NODES: usize = 4096;

/// The most vertices in all witnesses together, which bounds the memory and the proof text.
const MAX_WITNESS_ENTRIES: usize = 6_000_000;

/// The most work for finding automorphisms, and for planning with them.
const MOST_WORK: f64 = 2e8;

/// Orbits of a smaller mean size do not bear on the choice of a method.
const LARGE_ORBIT: usize = 32;

/// "`w` only together with one of the alternatives", and its witness.
type Clause = (Vec<Vertex>, Vertex, Vec<(Vertex, Vertex)>);

struct Branch {
    leader: Vertex,
    /// The candidates in its orbit, itself first.
    orbit: Vec<Vertex>,
    clauses: Vec<Clause>,
    child: usize,
}

/// The symmetric top of the tree. Node 0 is the root; a node without branches is searched.
#[derive(Default)]
pub(in crate::search) struct Orbits {
    pub(in crate::search) leaders: Vec<Vertex>,
    nodes: Vec<Vec<Branch>>,
}

/// The matrix, or its complement if that is sparser. Twins get different colours: domination deals
/// with them, and their swaps would swamp the other generators. Also gives the number of twins.
fn coloured(matrix: &Subgraph) -> (ColouredGraph, usize) {
    let (rows, all) = (&matrix.rows, bits::full(matrix.len()));
    let (mut twins, mut twin_count) = (FxHashMap::<u64, u64>::default(), 0);
    let colours = (0..matrix.len()).map(|v| {
        let mut closed = rows.row(v).to_vec();
        bits::insert(&mut closed, v);
        let earlier = [rows.row(v), &closed].map(|row| {
            let count = twins.entry(FxBuildHasher.hash_one((row, matrix.weight(v)))).or_default();
            *count += 1;
            *count
        });
        twin_count += usize::from(earlier != [1, 1]);
        mix(matrix.weight(v) as u64, earlier[0] + earlier[1])
    });
    let flip = if matrix.density() > 0.5 { !0 } else { 0 };
    let graph = ColouredGraph::new(colours.collect(), |v| {
        bits::ones_of(rows.row(v).iter().zip(&all).map(move |(row, all)| (row ^ flip) & all))
            .filter(move |&u| u != v)
            .map(|u| u as u32)
    });
    (graph, twin_count)
}

/// At most the number of orbits. Vertices are told apart by their degrees, and by the low digits of their neighbours'.
fn fewest_orbits(matrix: &Subgraph) -> usize {
    let degrees: Vec<usize> = (0..matrix.len()).map(|v| bits::count(matrix.rows.row(v))).collect();
    let mut with_digit = [(); 3].map(|()| vec![0; matrix.rows.width()]);
    for (digit, set) in with_digit.iter_mut().enumerate() {
        (0..matrix.len()).filter(|&v| degrees[v] >> digit & 1 == 1).for_each(|v| bits::insert(set, v));
    }
    let counts = |v: usize| with_digit.each_ref().map(|set| bits::count_common(matrix.rows.row(v), set));
    (0..matrix.len()).map(|v| (degrees[v], counts(v))).collect::<FxHashSet<_>>().len()
}

/// Whether this many `orbits` save enough of the branches on so many `vertices`.
fn are_few(orbits: usize, vertices: usize) -> bool {
    3 * orbits <= 2 * vertices
}

/// The mean size of the orbits. A graph whose orbits are plainly small gets 1.
pub(super) fn mean_orbit(matrix: &Subgraph) -> f64 {
    if fewest_orbits(matrix) * LARGE_ORBIT > matrix.len() {
        return 1.0;
    }
    let group = Group::new(automorphisms(&coloured(matrix).0, [], &mut Budget(MOST_WORK as u64)));
    let orbits: FxHashSet<u32> = group.orbit_leaders(matrix.len()).into_iter().collect();
    matrix.len() as f64 / orbits.len().max(1) as f64
}

impl Orbits {
    /// Plans for as long as a step is expected to save more than it costs. `estimate` is the whole search.
    pub(in crate::search) fn plan(
        space: &SearchSpace,
        root: Task,
        estimate: f64,
        settings: &Settings,
        incumbent: &Incumbent,
        is_over: impl Fn() -> bool,
    ) -> Orbits {
        let mut orbits = Orbits { leaders: Vec::new(), nodes: vec![Vec::new()] };
        let Some(matrix) = space.matrix.as_ref().filter(|_| settings.uses(Technique::Symmetry)) else {
            return orbits;
        };
        let (n, thrift) = (matrix.len(), settings.tuning.search_per_preparation);
        if estimate < thrift * (2 * n * n) as f64 || !are_few(fewest_orbits(matrix), n) {
            return orbits;
        }
        // Refinement alone settles a graph without symmetry, so only one that has some spends this.
        let (graph, twins) = coloured(matrix);
        // The estimate knows nothing of domination, so with many twins it is far too high.
        let most = if 10 * twins > n { MOST_WORK / 20.0 } else { MOST_WORK };
        let mut budget = Budget((4.0 * estimate / thrift).min(most) as u64);
        let group = Group::new(automorphisms(&graph, [], &mut budget));
        let clause_cost = if incumbent.stream.is_some() { n * (8 + n / 32) } else { n } as f64;
        let (mut estimator, mut rng) =
            (Estimator::new(space.graph, settings), generate::seeded(settings.seed));
        let (mut queue, mut entries, mut work) = (VecDeque::from([(0, root, group)]), 0, 0);
        while let Some((index, mut task, group)) = queue.pop_front() {
            if group.is_trivial() {
                continue;
            }
            let room = incumbent.target().saturating_sub(space.graph.weight_of(task.clique.iter().copied()));
            let orbit_of = group.orbit_leaders(n);
            let mut is_worthwhile = None;
            while orbits.leaders.len() < MAX_LEADERS
                && orbits.nodes.len() < MAX_NODES
                && entries < MAX_WITNESS_ENTRIES
            {
                if (estimator.work() + work) as f64 > 2.0 * most || is_over() {
                    return orbits;
                }
                let distinct: FxHashSet<u32> =
                    task.candidates.iter().map(|&v| orbit_of[space.place(v)]).collect();
                let node = estimator.evaluate(matrix, space.places_of(&task.candidates), room);
                let cost = thrift / 4.0
                    * (clause_cost * task.candidates.len() as f64
                        + (group.stabiliser_cost() * distinct.len()) as f64 / 4.0);
                if !are_few(distinct.len(), task.candidates.len())
                    || node.branches.is_empty()
                    || !*is_worthwhile.get_or_insert_with(|| {
                        cost <= if index == 0 {
                            estimate
                        } else {
                            estimator.estimate(matrix, &node, 2, 0.02, (cost / 4.0).min(5e6) as u64)
                        }
                    })
                {
                    break;
                }
                let branch =
                    orbits.branch(&task, &node.candidates, &group, space, incumbent.stream.is_some());
                entries += branch.clauses.iter().map(|clause| clause.2.len()).sum::<usize>();
                work += (group.stabiliser_cost() + 20 * branch.clauses.len() * n) as u64;
                queue.push_back((
                    branch.child,
                    task.child(branch.leader, space.graph),
                    group.stabiliser(space.place(branch.leader) as u32, &mut rng),
                ));
                task = task.without(&branch.orbit);
                orbits.nodes[index].push(branch);
            }
        }
        orbits
    }

    fn branch(
        &mut self,
        task: &Task,
        candidates: &[u64],
        group: &Group,
        space: &SearchSpace,
        with_clauses: bool,
    ) -> Branch {
        let rank = self
            .leaders
            .iter()
            .position(|&v| bits::contains(candidates, space.place(v)))
            .unwrap_or(self.leaders.len());
        if rank == self.leaders.len() {
            self.leaders.extend(task.candidates.iter().max_by_key(|&&v| space.place(v)));
        }
        let (leader, vertex) = (self.leaders[rank], |place: u32| space.order[place as usize]);
        let orbit = group.orbit(space.place(leader) as u32);
        let places: Vec<u32> = orbit
            .points
            .iter()
            .copied()
            .filter(|&place| bits::contains(candidates, place as usize))
            .collect();
        let clauses = places[1..].iter().filter(|_| with_clauses).map(|&place| {
            let witness = orbit.witness(place);
            let is_alternative = |v: &Vertex| {
                *v != vertex(place) && witness.image(space.place(*v) as u32) != space.place(*v) as u32
            };
            let alternatives = self.leaders[..=rank].iter().copied().filter(is_alternative).collect();
            (
                alternatives,
                vertex(place),
                witness.moves().iter().map(|&(from, to)| (vertex(from), vertex(to))).collect(),
            )
        });
        let clauses = clauses.collect();
        self.nodes.push(Vec::new());
        Branch {
            leader,
            orbit: places.into_iter().map(vertex).collect(),
            clauses,
            child: self.nodes.len() - 1,
        }
    }

    /// Logs the clauses, once the order is loaded, and gives the cut tree that cites them.
    pub(in crate::search) fn into_cut_tree(mut self, incumbent: &Incumbent) -> CutTree {
        let mut cut_tree = CutTree::whole();
        if !self.nodes.is_empty() {
            self.write(0, 1, &mut cut_tree.0, incumbent);
        }
        cut_tree
    }

    /// Each level of recursion has a leader of its own, which bounds its depth.
    fn write(&mut self, node: usize, depth: usize, steps: &mut Vec<(usize, Step)>, incumbent: &Incumbent) {
        let branches = std::mem::take(&mut self.nodes[node]);
        let rest = (!branches.is_empty()).then_some((depth, Step::Rest));
        for Branch { leader, orbit, clauses, child } in branches {
            steps.extend([(depth, Step::Targets(orbit)), (depth + 1, Step::Child(leader))]);
            self.write(child, depth + 2, steps, incumbent);
            let lemmas = clauses
                .into_iter()
                .filter_map(|(alternatives, w, witness)| incumbent.log_symmetry(alternatives, w, witness));
            steps.extend(lemmas.map(|lemma| (depth + 1, Step::Lemma(lemma.number()))));
        }
        steps.extend(rest);
    }
}
