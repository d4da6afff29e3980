//! Finding rows that the program's solution breaks: `cliques`, `zero_half` and `gomory` cuts, and cuts from `windows`
//! or `clusters`.

mod cliques;
mod clusters;
mod facet;
mod gomory;
mod windows;
mod zero_half;

use std::sync::Arc;

use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashSet;

use super::relaxation::Relaxation;
use super::row::Row;
use crate::graph::generate;
use crate::reduce::Part;
use crate::simplex::Workspace;
use cliques::Cliques;
use windows::Windows;

/// A row is worth adding if it is broken by this much.
const VIOLATED: f64 = 0.01;

/// A cut is left out if those before it have its fractional vertices more often than this, on average.
const OVERLAP: f64 = 2.0;

/// The vertices that a round seeks a Gomory cut for.
const GOMORY_CUTS: usize = 50;

/// No cut with a larger bound is used, so no sum of cuts passes 32 bits.
const LARGEST_BOUND: u32 = 1000;

pub(super) fn is_fractional(value: f64) -> bool {
    value > 0.0 && value < 1.0
}

pub(super) struct Separator {
    pub(super) cliques: Cliques,
    pub(super) windows: Windows,
    pub(super) rng: Xoshiro256PlusPlus,
    other_work: u64,
}

impl Separator {
    pub(super) fn new(part: &Part, most_states: usize, seed: u64) -> Separator {
        let (cliques, windows) = (Cliques::new(part), Windows::new(part.len(), most_states));
        Separator { cliques, windows, rng: generate::seeded(seed), other_work: 0 }
    }

    pub(super) fn work(&self) -> u64 {
        self.cliques.work + self.windows.diagram.work + self.other_work
    }

    pub(super) fn cliques(&mut self, part: &Part, values: &[f64]) -> Vec<Row> {
        let mut seen = FxHashSet::default();
        let mut rows = self.cliques.find(part, values);
        rows.retain(|row| seen.insert(row.fingerprint()));
        rows
    }

    pub(super) fn clusters(&mut self, part: &Part, floor: u128, bound: u128) -> Option<Vec<Arc<Row>>> {
        clusters::find(part, floor, bound, &mut self.windows)
            .map(|rows| rows.into_iter().map(Arc::new).collect())
    }

    pub(super) fn zero_half(&mut self, relaxation: &Relaxation, values: &[f64]) -> Vec<Row> {
        let rows: Vec<(&Arc<Row>, f64)> = relaxation.slacks().collect();
        let most = 20 + values.iter().filter(|&&value| is_fractional(value)).count();
        let (cuts, work) = zero_half::find(&rows, values, most, &mut self.rng);
        self.other_work += work;
        cuts
    }

    pub(super) fn gomory(
        &mut self,
        node: &Relaxation,
        values: &[f64],
        workspace: &mut Workspace,
    ) -> Vec<Row> {
        let mut fractional: Vec<u32> =
            (0..values.len() as u32).filter(|&v| is_fractional(values[v as usize])).collect();
        fractional.shuffle(&mut self.rng);
        fractional.truncate(GOMORY_CUTS);
        fractional.into_iter().filter_map(|v| gomory::of_vertex(node, v, values, workspace)).collect()
    }

    pub(super) fn windows(&mut self, part: &Part, values: &[f64], size: usize, work: u64) -> Vec<Row> {
        self.windows.find(part, values, size, work, &mut self.rng)
    }

    /// The deepest of the `cuts`, but not many on the same vertices.
    pub(super) fn select(&mut self, cuts: Vec<Row>, values: &[f64]) -> Vec<Row> {
        let mut ranked: Vec<(f64, Row)> = cuts.into_iter().map(|cut| (cut.depth(values), cut)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut uses, mut seen, mut chosen) = (vec![0.0; values.len()], FxHashSet::default(), Vec::new());
        for (depth, cut) in ranked {
            let fractional =
                || cut.terms.iter().map(|term| term.0 as usize).filter(|&v| is_fractional(values[v]));
            self.other_work += 100 + 10 * cut.terms.len() as u64;
            let overlap: f64 = fractional().map(|v| uses[v] - OVERLAP).sum();
            if depth > VIOLATED / 4.0
                && cut.bound <= LARGEST_BOUND
                && overlap <= 0.0
                && seen.insert(cut.fingerprint())
            {
                fractional().for_each(|v| uses[v] += 1.0);
                chosen.push(cut);
            }
        }
        chosen
    }
}
