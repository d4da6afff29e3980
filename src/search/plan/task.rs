//! Pieces of the search that can be solved in any order, by any thread or machine.
//!
//! A task takes it as given that the vertices it leaves out are refuted elsewhere, and its lemma
//! says so. A plan joins those lemmas by unit propagation once all are in.

use crate::graph::{Graph, Vertex};
use crate::proof::Lemma;

/// To show that no clique of `clique` and some `candidates` beats the incumbent; or only that none
/// with one of the `targets` does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Task {
    pub(crate) clique: Vec<Vertex>,
    /// Each is in the search space and is adjacent to all of `clique`.
    pub(crate) candidates: Vec<Vertex>,
    /// Some of the candidates, the first to branch on first.
    pub(crate) targets: Option<Vec<Vertex>>,
}

impl Task {
    /// The task of the branch on the candidate `v`.
    pub(crate) fn child(&self, v: Vertex, graph: &Graph) -> Task {
        let candidates = self.candidates.iter().copied().filter(|&u| graph.adjacent(v, u)).collect();
        Task { clique: self.clique.iter().copied().chain([v]).collect(), candidates, targets: None }
    }

    /// The same node with other targets.
    pub(crate) fn with_targets(&self, targets: &[Vertex]) -> Task {
        Task {
            clique: self.clique.clone(),
            candidates: self.candidates.clone(),
            targets: Some(targets.to_vec()),
        }
    }

    /// What is left to do once `refuted` are.
    pub(crate) fn without(&self, refuted: &[Vertex]) -> Task {
        let mut refuted = refuted.to_vec();
        refuted.sort_unstable();
        let keep = |vertices: &Vec<Vertex>| {
            vertices.iter().copied().filter(|v| refuted.binary_search(v).is_err()).collect()
        };
        Task {
            clique: self.clique.clone(),
            candidates: keep(&self.candidates),
            targets: self.targets.as_ref().map(keep),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Plan {
    /// A lemma that is already in the proof.
    Proven(Lemma),
    Solve(Task),
    /// The task follows from the parts, propagated in order.
    Join(Task, Vec<Plan>),
}

/// What is left of an open node when its search is interrupted.
pub(in crate::search) struct Remainder {
    pub(in crate::search) candidates: Vec<Vertex>,
    /// The candidate that is being searched, unless this node is the deepest.
    pub(in crate::search) current: Option<Vertex>,
    /// The branches not yet begun, in order.
    pub(in crate::search) branches: Vec<Vertex>,
    pub(in crate::search) lemmas: Vec<Lemma>,
}

/// The plan for an interrupted task, from its open nodes, outermost first. The outermost branches
/// are most of the work, so they are cut in two.
pub(in crate::search) fn resume(task: Task, remainders: Vec<Remainder>, graph: &Graph) -> Plan {
    let widest = remainders.iter().position(|remainder| !remainder.branches.is_empty());
    let mut joins = Vec::new();
    let mut whole = task;
    for (depth, Remainder { candidates, current, branches, lemmas }) in remainders.into_iter().enumerate() {
        let node = Task { clique: whole.clique.clone(), candidates, targets: None };
        let mut rest = node.without(current.as_slice());
        let mut after = Vec::new();
        if Some(depth) == widest {
            for half in branches.chunks(branches.len().div_ceil(2)) {
                after.push(Plan::Solve(rest.with_targets(half)));
                rest = rest.without(half);
            }
        }
        after.extend(whole.targets.is_none().then_some(Plan::Solve(rest)));
        let next = current.map_or(node.clone(), |v| node.child(v, graph));
        joins.push((std::mem::replace(&mut whole, next), lemmas, after));
    }
    let nest = |inner: Option<Plan>, (task, lemmas, after): (Task, Vec<Lemma>, Vec<Plan>)| {
        Some(Plan::Join(task, lemmas.into_iter().map(Plan::Proven).chain(inner).chain(after).collect()))
    };
    joins.into_iter().rev().fold(None, nest).expect("an interrupted task has an open node")
}
