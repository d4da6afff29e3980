//! Applying steps to the conflict graph, and the way back from a solution of what is left.
//!
//! The optimum of the input is always `gained` plus the optimum of what is left.

use super::conflicts::Conflicts;
use crate::compact::reduction::{Step, Vertices};
use crate::graph::Graph;

/// What undoes a step in a solution, given a run of vertices.
#[derive(Clone, Copy)]
enum Undo {
    /// Add this vertex if the solution has none of the run.
    Unless(u32),
    /// Add the run if the solution has this vertex.
    Along(u32),
    /// Add this vertex if the solution has one of the run.
    If(u32),
}

/// How far a reduction had come.
#[derive(Clone, Copy)]
pub(crate) struct Stage {
    undos: usize,
    runs: usize,
}

pub(crate) struct Reduction {
    pub(crate) conflicts: Conflicts,
    pub(crate) gained: u128,
    /// Each with where its run starts.
    undos: Vec<(Undo, usize)>,
    runs: Vec<u32>,
    /// The vertices whose neighbours or weights have changed, with repeats, for whoever wants them.
    pub(super) touched: Vec<u32>,
}

impl Reduction {
    pub(crate) fn new(graph: &Graph) -> Reduction {
        Reduction::of(Conflicts::of(graph))
    }

    pub(crate) fn of(conflicts: Conflicts) -> Reduction {
        Reduction { conflicts, gained: 0, undos: Vec::new(), runs: Vec::new(), touched: Vec::new() }
    }

    /// Whether the step can be applied without a panic. Whether it is right is for the verifier to say.
    pub(crate) fn fits(&self, step: &Step) -> bool {
        let (conflicts, (_, vertices, list)) = (&self.conflicts, step.fields());
        vertices.iter().chain(list.unwrap_or_default()).all(|&v| conflicts.contains(v))
            && match *step {
                Step::Funnel(v, u) | Step::Fold(v, u) => conflicts.adjacent(v, u),
                Step::Twin(v, u) => v != u,
                _ => true,
            }
    }

    pub(crate) fn apply(&mut self, step: &Step) {
        self.touched.clear();
        match *step {
            Step::Drop(v, _) => self.remove(v),
            Step::Take(v) => self.take(v),
            Step::Crown(ref pairs) => pairs.iter().step_by(2).for_each(|&v| self.take(v)),
            Step::Simplicial(v) => {
                let around: Vertices = self.conflicts.neighbours(v).collect();
                self.spend(v, &around);
            }
            Step::Funnel(v, u) => {
                let clique: Vertices = self.conflicts.neighbours(v).filter(|&c| c != u).collect();
                self.spend(v, &[u]);
                self.undo(Undo::If(u), &clique);
                for &c in &clique {
                    self.inherit(c, u);
                }
            }
            Step::Fold(v, kept) => {
                for gone in self.conflicts.neighbours(v).filter(|&n| n != kept).collect::<Vertices>() {
                    self.merge(kept, gone);
                }
                self.spend(v, &[kept]);
            }
            Step::Twin(kept, gone) => self.merge(kept, gone),
        }
    }

    /// Removes `vertices`, of which the `chosen` ones are gained. Those have no neighbour among the others left.
    pub(crate) fn settle(&mut self, vertices: &[u32], chosen: impl Iterator<Item = u32>) {
        self.touched.clear();
        for v in chosen {
            self.take(v);
        }
        for &v in vertices {
            if self.conflicts.contains(v) {
                self.remove(v);
            }
        }
    }

    fn undo(&mut self, undo: Undo, run: &[u32]) {
        self.undos.push((undo, self.runs.len()));
        self.runs.extend_from_slice(run);
    }

    fn remove(&mut self, v: u32) {
        self.conflicts.remove(v, |u| self.touched.push(u));
    }

    fn take(&mut self, v: u32) {
        if !self.conflicts.contains(v) {
            return;
        }
        self.gained += u128::from(self.conflicts.weight(v));
        self.undo(Undo::Unless(v), &[]);
        for u in self.conflicts.neighbours(v).collect::<Vertices>() {
            self.remove(u);
        }
        self.remove(v);
    }

    /// Exactly one of `v` and `others` is chosen, so the weight of `v` is gained, and taken off all of them.
    fn spend(&mut self, v: u32, others: &[u32]) {
        let weight = self.conflicts.weight(v);
        self.gained += u128::from(weight);
        self.undo(Undo::Unless(v), others);
        self.conflicts.set_weight(v, 0);
        self.remove(v);
        for &u in others {
            self.conflicts.set_weight(u, self.conflicts.weight(u).saturating_sub(weight));
            self.touched.extend(self.conflicts.some_neighbours(u, 64));
        }
    }

    /// `heir` gets the neighbours of `from`.
    fn inherit(&mut self, heir: u32, from: u32) {
        let is_new = |&x: &u32| x != heir && !self.conflicts.adjacent(heir, x);
        for x in self.conflicts.neighbours(from).filter(is_new).collect::<Vertices>() {
            self.conflicts.join(heir, x);
            self.touched.push(x);
        }
        self.touched.push(heir);
    }

    fn merge(&mut self, kept: u32, gone: u32) {
        self.undo(Undo::Along(kept), &[gone]);
        self.inherit(kept, gone);
        self.conflicts
            .set_weight(kept, self.conflicts.weight(kept).saturating_add(self.conflicts.weight(gone)));
        self.conflicts.set_weight(gone, 0);
        self.remove(gone);
    }

    /// The input's independent set that an independent set of what is left stands for, in increasing order.
    pub(crate) fn lift(&self, left: impl IntoIterator<Item = u32>) -> Vec<u32> {
        self.lift_from(self.stage(), left)
    }

    pub(crate) fn stage(&self) -> Stage {
        Stage { undos: self.undos.len(), runs: self.runs.len() }
    }

    /// The same for a set of what was left at an earlier `stage`.
    pub(crate) fn lift_from(&self, stage: Stage, left: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let mut is_chosen = vec![false; self.conflicts.size()];
        for v in left {
            is_chosen[v as usize] = true;
        }
        let mut end = stage.runs;
        for &(undo, start) in self.undos[..stage.undos].iter().rev() {
            let run = &self.runs[start..end];
            let has_one = run.iter().any(|&u| is_chosen[u as usize]);
            match undo {
                Undo::Unless(v) => is_chosen[v as usize] = !has_one,
                Undo::If(v) => is_chosen[v as usize] |= has_one,
                Undo::Along(v) if is_chosen[v as usize] => {
                    run.iter().for_each(|&u| is_chosen[u as usize] = true)
                }
                Undo::Along(_) => {}
            }
            end = start;
        }
        (0..is_chosen.len() as u32).filter(|&v| is_chosen[v as usize]).collect()
    }
}
