//! The linear program of a part, or of a node of its tree: the rows in use, and the vertices that are decided.
//!
//! Its costs are a little above the weights, by random amounts, since equal costs make the simplex stall. Together
//! they add a small fraction of 1 to the objective.

use std::sync::Arc;

use rand::RngExt;

use super::row::{Origin, Row};
use crate::graph::generate;
use crate::reduce::Part;
use crate::simplex::{Program, Workspace};

/// A value this near to 0 or 1 is taken for it.
const WHOLE: f64 = 1e-6;

/// Roughly the most that the costs add to the objective.
const NOISE: f64 = 0.02;

/// A row goes once it has been loose for so many rounds.
const IDLE_CLIQUE: u8 = 3;
const IDLE_CUT: u8 = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Free,
    Assumed,
    RuledOut,
}

#[derive(Clone)]
pub(super) struct Relaxation {
    pub(super) program: Program,
    /// Each with the rounds for which it has been of no use.
    rows: Arc<Vec<(Arc<Row>, u8)>>,
    pub(super) statuses: Vec<Status>,
}

impl Relaxation {
    pub(super) fn new(part: &Part, seed: u64) -> Relaxation {
        let heaviest = part.weights.iter().copied().max().unwrap_or(0) as f64;
        let tolerance = (heaviest * 4e-15).max(1e-9);
        let likely_members: f64 = part.lists.iter().map(|list| 2.0 / (1 + list.len()) as f64).sum();
        let (noise, mut rng) = ((NOISE / likely_members).max(10.0 * tolerance), generate::seeded(seed));
        let costs = part.weights.iter().map(|&weight| weight as f64 + noise * rng.random::<f64>()).collect();
        let statuses = vec![Status::Free; part.len()];
        Relaxation { program: Program::new(costs, tolerance), rows: Arc::default(), statuses }
    }

    /// How far the objective may be above the true bound.
    pub(super) fn uncertainty(&self) -> f64 {
        self.program.objective().abs() * 1e-13
    }

    pub(super) fn values(&self) -> Vec<f64> {
        let snapped = |value: f64| {
            if value < WHOLE {
                0.0
            } else if value > 1.0 - WHOLE {
                1.0
            } else {
                value
            }
        };
        self.program.values().map(snapped).collect()
    }

    pub(super) fn rows(&self) -> impl ExactSizeIterator<Item = &Arc<Row>> {
        self.rows.iter().map(|row| &row.0)
    }

    pub(super) fn slacks(&self) -> impl Iterator<Item = (&Arc<Row>, f64)> {
        self.rows().enumerate().map(|(at, row)| (row, self.program.slack(at).max(0.0) * row.largest()))
    }

    /// The rows with a dual above 0, and that dual.
    pub(super) fn duals(&self) -> impl Iterator<Item = (&Arc<Row>, f64)> {
        let duals = self.rows().enumerate().map(|(at, row)| (row, self.program.dual(at)));
        duals.filter(|dual| dual.1 > 0.0).map(|(row, dual)| (row, dual / row.largest()))
    }

    /// The multiples of the rows that the basis works out the value of `v` by.
    pub(super) fn multipliers_of(&self, v: u32, workspace: &mut Workspace) -> Vec<(&Arc<Row>, f64)> {
        let of_row =
            |(at, multiplier): (usize, f64)| (&self.rows[at].0, multiplier / self.rows[at].0.largest());
        self.program.multipliers_of(v, workspace).into_iter().map(of_row).collect()
    }

    /// Adds rows, and removes those that have long been loose. Cliques stay longer, as other cuts are made of them.
    pub(super) fn add(&mut self, added: Vec<Arc<Row>>, workspace: &mut Workspace) {
        let (rows, mut kept) = (Arc::make_mut(&mut self.rows), Vec::new());
        rows.retain_mut(|(row, idle)| {
            let is_clique = matches!(row.origin, Origin::Clique);
            let at = kept.len();
            let is_idle = self.program.is_loose(at) && (!is_clique || self.program.slack(at) > 0.01);
            *idle = if is_idle { *idle + 1 } else { 0 };
            kept.push(*idle < if is_clique { IDLE_CLIQUE } else { IDLE_CUT });
            kept[at]
        });
        let scaled = added.iter().map(|row| {
            let largest = row.largest();
            let entries =
                row.terms.iter().map(move |&(v, coefficient)| (v, f64::from(coefficient) / largest));
            (entries, f64::from(row.bound) / largest)
        });
        self.program.change_rows(&kept, scaled);
        rows.extend(added.into_iter().map(|row| (row, 0)));
        workspace.add_work(rows.iter().map(|row| 30 + 5 * row.0.terms.len() as u64).sum());
    }

    pub(super) fn is_free(&self, v: u32) -> bool {
        self.statuses[v as usize] == Status::Free
    }

    pub(super) fn rule_out(&mut self, vertices: &[u32], workspace: &mut Workspace) {
        vertices.iter().for_each(|&v| self.statuses[v as usize] = Status::RuledOut);
        self.program.fix(vertices.iter().map(|&v| (v, false)), workspace);
    }

    /// `v` is free.
    pub(super) fn assume(&mut self, part: &Part, v: u32, workspace: &mut Workspace) {
        let around: Vec<u32> = part.lists[v as usize].iter().copied().filter(|&u| self.is_free(u)).collect();
        around.iter().for_each(|&u| self.statuses[u as usize] = Status::RuledOut);
        self.statuses[v as usize] = Status::Assumed;
        self.program.fix(around.iter().map(|&u| (u, false)).chain([(v, true)]), workspace);
    }

    pub(super) fn copy(&self, workspace: &mut Workspace) -> Relaxation {
        workspace.add_work(self.program.cost_of_copy());
        self.clone()
    }
}
