//! A way to cut a task into smaller ones, written down without the tasks themselves.
//!
//! Each step refutes some candidates of the task above it, and the later steps go without them. So
//! a cut tree is small however wide the graph, and means the same to every version of the search.

use serde::{Deserialize, Serialize};

use super::task::Plan;
use super::task::Task;
use crate::graph::{Graph, Vertex};
use crate::proof::Lemma;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Step {
    /// Refute these candidates.
    Targets(Vec<Vertex>),
    /// Refute this candidate, by the task in which it is chosen.
    Child(Vertex),
    /// Cite this lemma, which is in the proof before any task.
    Lemma(u64),
    /// Finish the task with the candidates that are left.
    Rest,
}

/// Steps in preorder, each with its depth. The first is the whole task, as `Rest` at depth 0. A
/// step that is not a lemma and has none below it is a leaf, to be searched.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct CutTree(pub(crate) Vec<(usize, Step)>);

pub(crate) enum Event<'t> {
    Lemma(Lemma),
    Leaf(&'t Task),
    /// A task that is cut further begins; and ends, following from what came in between.
    Open,
    Close(&'t Task),
}

impl CutTree {
    pub(in crate::search) fn whole() -> CutTree {
        CutTree(vec![(0, Step::Rest)])
    }

    pub(crate) fn is_leaf(&self, at: usize) -> bool {
        !matches!(self.0[at].1, Step::Lemma(_))
            && self.0.get(at + 1).is_none_or(|next| next.0 <= self.0[at].0)
    }

    /// Visits the steps in order, each with its index, until `visit` fails.
    pub(crate) fn walk<E>(
        &self,
        root: Task,
        graph: &Graph,
        mut visit: impl FnMut(usize, Event) -> Result<(), E>,
    ) -> Result<(), E> {
        // Each open task, with its index and what is left of it.
        let mut open: Vec<(usize, Task, Task)> = Vec::new();
        for (at, (_, step)) in self.0.iter().enumerate() {
            let task = match (step, open.last_mut().map(|(_, _, rest)| rest)) {
                (&Step::Lemma(number), _) => {
                    visit(at, Event::Lemma(Lemma::permanent(number)))?;
                    None
                }
                (_, None) => Some(root.clone()),
                (Step::Rest, Some(rest)) => Some(rest.clone()),
                (Step::Targets(targets), Some(rest)) => {
                    Some(std::mem::replace(rest, rest.without(targets)).with_targets(targets))
                }
                (&Step::Child(v), Some(rest)) => {
                    Some(std::mem::replace(rest, rest.without(&[v])).child(v, graph))
                }
            };
            match task {
                Some(task) if self.is_leaf(at) => visit(at, Event::Leaf(&task))?,
                Some(task) => {
                    visit(at, Event::Open)?;
                    open.push((at, task.clone(), task));
                }
                None => {}
            }
            let next_depth = self.0.get(at + 1).map_or(0, |next| next.0);
            while open.len() > next_depth {
                let (index, task, _) = open.pop().expect("a task is open");
                visit(index, Event::Close(&task))?;
            }
        }
        Ok(())
    }

    pub(in crate::search) fn plan(&self, root: Task, graph: &Graph) -> Plan {
        let mut parts: Vec<Vec<Plan>> = vec![Vec::new()];
        let Ok(()) = self.walk::<std::convert::Infallible>(root, graph, |_, event| {
            let plan = match event {
                Event::Open => {
                    parts.push(Vec::new());
                    return Ok(());
                }
                Event::Lemma(lemma) => Plan::Proven(lemma),
                Event::Leaf(task) => Plan::Solve(task.clone()),
                Event::Close(task) => Plan::Join(task.clone(), parts.pop().unwrap_or_default()),
            };
            parts.last_mut().into_iter().zip([plan]).for_each(|(siblings, plan)| siblings.push(plan));
            Ok(())
        });
        parts.concat().pop().expect("a cut tree has a first step")
    }
}
