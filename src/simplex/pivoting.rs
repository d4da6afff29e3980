//! The dual simplex method, with steepest edges (Forrest and Goldfarb, 1992), and a ratio test that flips bounds
//! and has Harris's tolerance (Koberstein, 2005).

use super::factor::{Density, NONE};
use super::lists::Entry;
use super::program::{FEASIBLE, Price, Program, Workspace};

/// The leaving variable is the best of at most this many, so that a pivot costs no more in a larger program.
const MOST_PRICED: usize = 400;

/// No smaller entry of the pivot row limits the step.
const LEAST_PIVOT: f64 = 1e-7;

/// Why a solve has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Optimal,
    /// The objective has fallen below the cutoff.
    CutOff,
    /// The pivots or the work have run out.
    Limited,
    /// Rounding errors have made the program look infeasible.
    Failed,
}

#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) cutoff: f64,
    pub(crate) pivots: u64,
    pub(crate) work: u64,
}

impl Limits {
    pub(crate) const NONE: Limits = Limits { cutoff: f64::NEG_INFINITY, pivots: u64::MAX, work: u64::MAX };
}

/// A variable that may enter.
#[derive(Clone, Copy)]
struct Candidate {
    variable: u32,
    /// The size of its entry in the pivot row, and the dual step at which its reduced cost is 0.
    size: f64,
    ratio: f64,
}

#[derive(Default)]
pub(super) struct Scratch {
    /// Where the next search for a leaving variable starts among the suspects.
    cursor: usize,
    /// The leaving variable's row of the inverse, and its product with the inverse.
    inverse_row: Vec<Entry>,
    product: Vec<Entry>,
    /// The pivot row by variable, and the pivot column by position, with their halfway vectors.
    row: Vec<Entry>,
    column: Vec<Entry>,
    half_row: Vec<Entry>,
    half_column: Vec<Entry>,
    /// By column or by position. It is all zeros between uses.
    spread: Vec<f64>,
    touched: Vec<u32>,
    candidates: Vec<Candidate>,
    flipped: Vec<u32>,
    moved: Vec<Entry>,
    densities: [Density; 4],
}

impl Program {
    pub(crate) fn solve(&mut self, limits: Limits, workspace: &mut Workspace) -> Ending {
        let (first_pivot, first_work) = (workspace.pivots, workspace.work());
        loop {
            if !self.is_factored || self.factor.is_stale() {
                self.refresh(workspace);
            }
            if self.objective < limits.cutoff {
                return Ending::CutOff;
            }
            if workspace.pivots - first_pivot >= limits.pivots || workspace.work() - first_work >= limits.work
            {
                return Ending::Limited;
            }
            let Some(leaving) = self.choose_leaving(workspace) else { return Ending::Optimal };
            if self.pivot(leaving, workspace).is_none() {
                if self.factor.updates() == 0 {
                    return Ending::Failed;
                }
                self.is_factored = false;
            }
        }
    }

    /// The multiples of the rows that give a basic column, and no other basic variable. It is empty for any other.
    pub(crate) fn multipliers_of(&self, column: u32, workspace: &mut Workspace) -> Vec<(usize, f64)> {
        let at = self.factor.positions[column as usize];
        let mut row =
            if self.is_factored && at != NONE { vec![Entry { at, value: 1.0 }] } else { return Vec::new() };
        self.factor.solve_transposed(
            &mut row,
            None,
            &mut workspace.pivoting.densities[0],
            &mut workspace.sweep,
        );
        row.into_iter().map(|entry| (entry.at as usize, entry.value)).collect()
    }

    fn choose_leaving(&mut self, workspace: &mut Workspace) -> Option<u32> {
        let (mut best, mut most, mut seen) = (None, 0.0, 0);
        let mut at = workspace.pivoting.cursor;
        while seen < MOST_PRICED.min(self.suspects.len()) {
            if at >= self.suspects.len() {
                at = 0;
            }
            let variable = &mut self.variables[self.suspects[at] as usize];
            let excess = variable.excess();
            if excess.abs() <= FEASIBLE {
                variable.is_suspect = false;
                self.suspects.swap_remove(at);
                continue;
            }
            if excess * excess > most * variable.norm || best.is_none() {
                (best, most) = (Some(self.suspects[at]), excess * excess / variable.norm);
            }
            (at, seen) = (at + 1, seen + 1);
        }
        workspace.pivoting.cursor = at;
        workspace.sweep.work += 3 * seen as u64;
        best
    }

    /// Returns nothing if the numbers cannot be trusted.
    fn pivot(&mut self, leaving: u32, workspace: &mut Workspace) -> Option<()> {
        let Workspace { sweep, pivoting: scratch, pivots, .. } = workspace;
        let position = self.factor.positions[leaving as usize];
        scratch.inverse_row.clear();
        scratch.inverse_row.push(Entry { at: position, value: 1.0 });
        let half_row = Some(&mut scratch.half_row);
        self.factor.solve_transposed(&mut scratch.inverse_row, half_row, &mut scratch.densities[0], sweep);
        let norm: f64 = scratch.inverse_row.iter().map(|entry| entry.value * entry.value).sum();
        // It was chosen on an estimate that is far off.
        if 4.0 * std::mem::replace(&mut self.variables[leaving as usize].norm, norm) < norm {
            return Some(());
        }
        *pivots += 1;
        let excess = self.variables[leaving as usize].excess();
        sweep.work += self.find_row(scratch);
        let (entering, entry) = self.choose_entering(excess, scratch)?;

        scratch.column.clear();
        match (entering as usize).checked_sub(self.columns()) {
            Some(row) => scratch.column.push(Entry { at: row as u32, value: 1.0 }),
            None => scratch.column.extend_from_slice(self.matrix.columns.get(entering as usize)),
        }
        self.factor.solve(
            &mut scratch.column,
            Some(&mut scratch.half_column),
            &mut scratch.densities[1],
            sweep,
        );
        let pivot = scratch.column.iter().find(|entry| entry.at == position)?.value;
        if (pivot - entry).abs() > 1e-6 * pivot.abs() {
            return None;
        }
        scratch.product.clone_from(&scratch.inverse_row);
        self.factor.solve(&mut scratch.product, None, &mut scratch.densities[2], sweep);
        for &column in &scratch.flipped {
            self.shift(column, 1.0 - self.variables[column as usize].value, &mut scratch.moved);
            self.prices[column as usize].direction *= -1.0;
        }
        self.follow(&mut scratch.moved, &mut scratch.densities[3], sweep);
        self.step(leaving, entering, pivot, excess > 0.0, scratch);
        self.factor.update(position, entering, pivot, &scratch.half_row, &scratch.half_column);
        let touched = scratch.column.len() + scratch.half_row.len() + scratch.half_column.len();
        sweep.work += 300 + 6 * touched as u64;
        Some(())
    }

    /// Multiplies the row of the inverse with the variables that can move. Gives the work.
    fn find_row(&self, scratch: &mut Scratch) -> u64 {
        let (columns, mut entries) = (self.columns(), 0);
        scratch.spread.resize(scratch.spread.len().max(columns).max(self.factor.variables.len()), 0.0);
        scratch.touched.resize(scratch.touched.len().max(columns + 1), 0);
        let (spread, touched, mut count) = (&mut scratch.spread[..columns], &mut scratch.touched[..], 0);
        scratch.row.clear();
        let is_dense = 10 * scratch.inverse_row.len() > self.matrix.rows.len();
        for &Entry { at: row, value } in &scratch.inverse_row {
            if self.factor.positions[columns + row as usize] == NONE {
                scratch.row.push(Entry { at: columns as u32 + row, value });
            }
            let list = self.matrix.rows.get(row as usize);
            entries += list.len();
            if is_dense {
                list.iter().for_each(|entry| spread[entry.at as usize] += value * entry.value);
                continue;
            }
            for entry in list {
                let sum = &mut spread[entry.at as usize];
                touched[count] = entry.at;
                count += usize::from(*sum == 0.0);
                // A sum that cancels must not look untouched.
                *sum = *sum + value * entry.value + 1e-100;
            }
        }
        let mut gather = |at: u32| {
            let value = std::mem::take(&mut spread[at as usize]);
            if (value * self.prices[at as usize].direction).abs() > 1e-12 {
                scratch.row.push(Entry { at, value });
            }
        };
        match is_dense {
            true => (0..columns as u32).for_each(gather),
            false => touched[..count].iter().for_each(|&at| gather(at)),
        }
        (2 * entries + 2 * if is_dense { columns } else { count } + 10 * scratch.row.len()) as u64
    }

    /// The entering variable and its entry. Those that the step passes are left in `flipped`.
    fn choose_entering(&self, excess: f64, scratch: &mut Scratch) -> Option<(u32, f64)> {
        let Scratch { row, candidates, flipped, .. } = scratch;
        candidates.clear();
        flipped.clear();
        for &Entry { at, value } in row.iter() {
            let Price { reduced_cost, direction } = self.prices[at as usize];
            let size = value * direction * excess.signum();
            if size > LEAST_PIVOT {
                candidates.push(Candidate { variable: at, size, ratio: -reduced_cost * direction / size });
            }
        }
        let reach = |candidate: &Candidate| candidate.ratio + self.tolerance / candidate.size;
        let is_slack = |candidate: &Candidate| candidate.variable as usize >= self.columns();
        let farthest = candidates.iter().filter(|it| is_slack(it)).map(reach).fold(f64::INFINITY, f64::min);
        candidates.retain(|candidate| candidate.ratio <= farthest);
        let (mut slope, mut rest, mut is_sorted) = (excess.abs(), &mut candidates[..], false);
        loop {
            // The first few groups are picked out, as most steps end there.
            if flipped.len() >= 4 && !std::mem::replace(&mut is_sorted, true) {
                rest.sort_unstable_by(|a, b| a.ratio.total_cmp(&b.ratio));
            }
            let mut limit = f64::INFINITY;
            let mut count = 0;
            if is_sorted {
                while let Some(next) = rest.get(count).filter(|next| next.ratio <= limit) {
                    (limit, count) = (limit.min(reach(next)), count + 1);
                }
            } else {
                limit = rest.iter().map(reach).fold(limit, f64::min);
                for at in 0..rest.len() {
                    if rest[at].ratio <= limit {
                        rest.swap(at, count);
                        count += 1;
                    }
                }
            }
            let group;
            (group, rest) = rest.split_at_mut(count);
            slope -= group.iter().map(|candidate| candidate.size).sum::<f64>();
            if slope <= FEASIBLE || rest.is_empty() || group.is_empty() || group.iter().any(is_slack) {
                let best = group.iter().max_by(|a, b| a.size.total_cmp(&b.size))?;
                let direction = self.prices[best.variable as usize].direction;
                return Some((best.variable, best.size * direction * excess.signum()));
            }
            flipped.extend(group.iter().map(|candidate| candidate.variable));
        }
    }

    /// Updates the values, the norms and the prices.
    fn step(&mut self, leaving: u32, entering: u32, pivot: f64, is_above: bool, scratch: &mut Scratch) {
        let old = self.variables[leaving as usize];
        let bound = if is_above { old.upper } else { old.lower };
        let step = (old.value - bound) / pivot;
        for &Entry { at, value } in &scratch.product {
            scratch.spread[at as usize] = value;
        }
        for &Entry { at, value } in &scratch.column {
            let (basic, share) = (self.factor.variables[at as usize], value / pivot);
            let variable = &mut self.variables[basic as usize];
            variable.value -= step * value;
            variable.norm =
                (variable.norm + share * (share * old.norm - 2.0 * scratch.spread[at as usize])).max(1e-4);
            self.suspect(basic);
        }
        for entry in &scratch.product {
            scratch.spread[entry.at as usize] = 0.0;
        }
        self.variables[leaving as usize].value = bound;
        self.variables[entering as usize].value += step;
        self.variables[entering as usize].norm = (old.norm / (pivot * pivot)).max(1e-4);
        self.suspect(entering);

        let Price { mut reduced_cost, direction } = self.prices[entering as usize];
        if reduced_cost * direction > 0.0 {
            self.costs[entering as usize] -= std::mem::take(&mut reduced_cost);
        }
        self.objective += reduced_cost * step;
        let dual_step = reduced_cost / pivot;
        for &Entry { at, value } in &scratch.row {
            self.prices[at as usize].reduced_cost -= dual_step * value;
        }
        self.prices[entering as usize] = Price::default();
        let direction = f64::from(old.lower < old.upper) * if is_above { -1.0 } else { 1.0 };
        self.prices[leaving as usize] = Price { reduced_cost: -dual_step, direction };
    }
}
