//! Taking up a search that another process has prepared and cut: solving its subproblems one at a
//! time, and joining their lemmas.

use serde::{Deserialize, Serialize};

use super::schedule::Schedule;
use crate::compact::record;
use crate::error::Error;
use crate::graph::{Graph, Vertex};
use crate::proof::{Claim, Lemma, Stream};
use crate::search::conclude::Outcome;
use crate::search::descent::{Attempt, Search};
use crate::search::incumbent::Incumbent;
use crate::search::monitor::Monitor;
use crate::search::plan::{CutTree, Event, Plan, Step, Task};
use crate::search::settings::Settings;
use crate::search::space::{Dominance, SearchSpace};

/// All that the preparation has decided. Vertices count from 0.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Layout {
    pub(crate) incumbent: Vec<Vertex>,
    order: Vec<Vertex>,
    keeps_order: bool,
    /// The order is one class after another.
    #[serde(default)]
    has_classes: bool,
    /// The same vertices by rising rank, as the premises load them.
    ranked: Vec<Vertex>,
    #[serde(rename = "outline")]
    cut_tree: CutTree,
    /// The premises number their lemmas below this.
    next_lemma: u64,
}

impl Layout {
    pub(in crate::search) fn of(search: &Search, cut_tree: CutTree, next_lemma: u64) -> Layout {
        Layout {
            incumbent: search.incumbent.clique(),
            order: search.space.order.clone(),
            keeps_order: search.space.matrix.as_ref().is_some_and(|matrix| matrix.keeps_order),
            has_classes: search.space.classes.is_some(),
            ranked: search.dominance.ranked.clone(),
            cut_tree,
            next_lemma,
        }
    }

    pub(crate) fn subproblems(&self) -> usize {
        (0..self.cut_tree.0.len()).filter(|&at| self.cut_tree.is_leaf(at)).count()
    }

    /// The first lemma number of the join, and that of each fragment, which leaves room for the join's.
    pub(crate) fn first_lemmas(&self) -> (u64, u64) {
        (self.next_lemma, self.next_lemma + self.cut_tree.0.len() as u64 + 1)
    }

    /// Whether it can be followed on `graph` at all. Whether it is right is for the verifier to say.
    pub(crate) fn fits(&self, graph: &Graph) -> bool {
        let sorted = |vertices: &[Vertex]| {
            let mut sorted = vertices.to_vec();
            sorted.sort_unstable();
            sorted
        };
        let (space, steps) = (sorted(&self.order), &self.cut_tree.0);
        let is_member = |v: &Vertex| space.binary_search(v).is_ok();
        let has_members = |step: &Step| match step {
            Step::Targets(targets) => targets.iter().all(is_member),
            Step::Child(v) => is_member(v),
            Step::Lemma(_) | Step::Rest => true,
        };
        space.is_sorted_by(|a, b| a < b)
            && space.iter().chain(&self.incumbent).all(|v| v.index() < graph.vertex_count())
            && sorted(&self.ranked) == space
            && graph.is_clique(&self.incumbent)
            && steps.first() == Some(&(0, Step::Rest))
            && steps.windows(2).all(|pair| {
                (1..=pair[0].0 + usize::from(!matches!(pair[0].1, Step::Lemma(_)))).contains(&pair[1].0)
            })
            && steps.iter().all(|(_, step)| has_members(step))
    }
}

/// Why a walk over the subproblems ends early.
pub(crate) enum Halt {
    /// A subproblem is not done, or the search was stopped.
    Unfinished,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Halt {
        Halt::Failed(error)
    }
}

pub(crate) struct Resumed<'s, 'a> {
    search: Search<'s, 'a>,
    layout: &'s Layout,
}

impl<'s, 'a> Resumed<'s, 'a> {
    /// `clique` is the first incumbent, and is logged if `stream` logs solutions.
    pub(crate) fn new(
        graph: &'a Graph,
        layout: &'s Layout,
        clique: &[Vertex],
        settings: Settings,
        stream: Option<&'s Stream<'a>>,
        monitor: &'s Monitor,
    ) -> Self {
        let (space, incumbent) = (
            SearchSpace::new(graph, layout.order.clone(), layout.keeps_order, &settings),
            Incumbent::new(graph, stream, None, monitor),
        );
        let space = if layout.has_classes && !graph.is_weighted() { space.with_classes() } else { space };
        incumbent.offer(clique);
        let dominance = Dominance::of_ranked(&space, layout.ranked.clone());
        Resumed { search: Search::new(space, dominance, incumbent, settings, monitor), layout }
    }

    pub(crate) fn offer(&self, clique: &[Vertex]) {
        self.search.incumbent.offer(clique);
    }

    pub(crate) fn incumbent(&self) -> Vec<Vertex> {
        self.search.incumbent.clique()
    }

    /// Visits each subproblem, with its number from 0.
    pub(crate) fn for_each_subproblem(
        &self,
        mut visit: impl FnMut(usize, &Task) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let mut numbers = 0..;
        self.layout.cut_tree.walk(self.search.space.root(), self.search.space.graph, |_, event| match event {
            Event::Leaf(task) => visit(numbers.next().unwrap_or_default(), task),
            _ => Ok(()),
        })
    }

    /// What the proof of a subproblem shows.
    pub(crate) fn claim_of(&self, task: &Task) -> record::Claim {
        let excluded = self.search.space.excluded(&task.clique, &task.candidates);
        record::Claim { chosen: task.clique.clone(), excluded, targets: task.targets.clone() }
    }

    /// Solves a subproblem with a proof that relies on no other's, unless the search is stopped.
    pub(crate) fn solve(&self, task: &Task) -> Option<Lemma> {
        self.search.incumbent.forget_logged();
        self.search.settled.clear();
        Schedule::new(Plan::Solve(task.clone())).run(&self.search, &Attempt::default()).flatten()
    }

    /// Joins the subproblems in order and concludes. `splice` puts the proof of one into the stream,
    /// if there is a stream, and gives its lemma. The first unfinished one makes the result a bound.
    pub(crate) fn join(
        &self,
        mut splice: impl FnMut(usize) -> Result<Option<Lemma>, Halt>,
    ) -> Result<Outcome, Error> {
        let (search, space, mut numbers) = (&self.search, &self.search.space, 0..);
        let mut lemmas: Vec<Vec<Lemma>> = vec![Vec::new()];
        let walked = self.layout.cut_tree.walk(space.root(), space.graph, |_, event| {
            let (lemma, task) = match event {
                Event::Open => {
                    lemmas.push(Vec::new());
                    return Ok(());
                }
                Event::Lemma(lemma) => (Some(lemma), None),
                Event::Leaf(task) => (splice(numbers.next().unwrap_or_default())?, Some(task)),
                Event::Close(task) => {
                    let (parts, excluded) =
                        (lemmas.pop().unwrap_or_default(), space.excluded(&task.clique, &task.candidates));
                    let claim =
                        Claim { chosen: &task.clique, excluded: &excluded, targets: task.targets.as_deref() };
                    (search.incumbent.stream.map(|stream| stream.join(claim, &parts)), Some(task))
                }
            };
            if let Some(siblings) = lemmas.last_mut() {
                siblings.extend(lemma);
            }
            // All that comes before is proven, so at the root these are refuted outright.
            if let Some(Task { clique, targets: Some(targets), .. }) = task
                && clique.is_empty()
            {
                search.settled.add(targets);
            }
            Ok(())
        });
        match walked {
            Ok(()) => Ok(search.conclude(search.incumbent.target())),
            Err(Halt::Unfinished) => {
                // A record rests only on what is refuted by a lemma with no conditions.
                let settled = space.excluded(&[], &search.settled.open(&space.order));
                if let Some(stream) = search.incumbent.stream {
                    stream.join(
                        Claim { chosen: &[], excluded: &[], targets: Some(&settled) },
                        &lemmas.concat(),
                    );
                }
                Ok(search.conclude(search.prove_quick_bound(0)))
            }
            Err(Halt::Failed(error)) => Err(error),
        }
    }
}
