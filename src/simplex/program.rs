//! A packing program and its basis: its rows, its fixed variables, and working all values out afresh.
//!
//! **Invariant:** the basis is dual feasible, within the tolerance. So its objective bounds the program's at any
//! moment, and a solve can be cut short. Where rounding errors would break that, a cost is shifted.

use std::sync::Arc;

use super::factor::{Density, Factor, Matrix, NONE, Sweep};
use super::lists::Entry;
use super::markowitz::Markowitz;

/// A variable may be this far outside its bounds.
pub(super) const FEASIBLE: f64 = 1e-7;

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub(super) value: f64,
    pub(super) lower: f64,
    pub(super) upper: f64,
    /// If it is basic: the squared length of its row of the inverse, roughly.
    pub(super) norm: f64,
    /// Whether it is in the list of those that may be infeasible.
    pub(super) is_suspect: bool,
}

impl Variable {
    /// How far it is above its upper bound or, as a negative number, below its lower one.
    #[inline(always)]
    pub(super) fn excess(&self) -> f64 {
        (self.value - self.upper).max(0.0) + (self.value - self.lower).min(0.0)
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Price {
    pub(super) reduced_cost: f64,
    /// 1 if the variable can rise from its bound, -1 if it can fall, and 0 if it is basic or fixed.
    pub(super) direction: f64,
}

/// Maximises a weighted sum of variables from 0 to 1, under rows that say that a sum is at most some bound.
#[derive(Clone)]
pub(crate) struct Program {
    pub(super) matrix: Arc<Matrix>,
    pub(super) factor: Factor,
    pub(super) is_factored: bool,
    /// By variable: the columns, and then the slacks.
    pub(super) variables: Vec<Variable>,
    pub(super) prices: Vec<Price>,
    pub(super) costs: Vec<f64>,
    pub(super) suspects: Vec<u32>,
    pub(super) objective: f64,
    /// A reduced cost may have the wrong sign by this much.
    pub(super) tolerance: f64,
}

/// The room that solves need, which many programs can use in turn.
#[derive(Default)]
pub(crate) struct Workspace {
    pub(super) kernel: Markowitz,
    pub(super) sweep: Sweep,
    pub(super) pivoting: super::pivoting::Scratch,
    pub(crate) pivots: u64,
}

impl Workspace {
    /// All that has been done in it, in roughly nanoseconds.
    pub(crate) fn work(&self) -> u64 {
        self.sweep.work
    }

    pub(crate) fn add_work(&mut self, work: u64) {
        self.sweep.work += work;
    }
}

impl Program {
    /// A program with no rows. No cost is negative.
    pub(crate) fn new(costs: Vec<f64>, tolerance: f64) -> Program {
        let (mut matrix, mut factor, size) = (Matrix::default(), Factor::default(), costs.len());
        matrix.columns.transpose(&matrix.rows, size);
        factor.positions = vec![NONE; size];
        Program {
            matrix: Arc::new(matrix),
            factor,
            is_factored: false,
            variables: vec![
                Variable { value: 1.0, lower: 0.0, upper: 1.0, norm: 1.0, is_suspect: false };
                size
            ],
            prices: costs.iter().map(|&reduced_cost| Price { reduced_cost, direction: -1.0 }).collect(),
            objective: costs.iter().sum(),
            costs,
            suspects: Vec::new(),
            tolerance,
        }
    }

    pub(super) fn columns(&self) -> usize {
        self.matrix.columns.len()
    }

    pub(crate) fn objective(&self) -> f64 {
        self.objective
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = f64> {
        self.variables[..self.columns()].iter().map(|variable| variable.value.clamp(0.0, 1.0))
    }

    pub(crate) fn value(&self, column: u32) -> f64 {
        self.variables[column as usize].value
    }

    pub(crate) fn reduced_cost(&self, column: u32) -> f64 {
        self.prices[column as usize].reduced_cost
    }

    pub(crate) fn dual(&self, row: usize) -> f64 {
        -self.prices[self.columns() + row].reduced_cost
    }

    pub(crate) fn slack(&self, row: usize) -> f64 {
        self.variables[self.columns() + row].value
    }

    /// Whether the row can be removed.
    pub(crate) fn is_loose(&self, row: usize) -> bool {
        self.factor.positions[self.columns() + row] != NONE
    }

    /// What a copy costs, in the units of work.
    pub(crate) fn cost_of_copy(&self) -> u64 {
        (4 * self.variables.len() + 2 * self.factor.entries()) as u64
    }

    /// Removes the rows that are not `kept`, which must be loose, and appends others, each with its bound.
    pub(crate) fn change_rows<E: Iterator<Item = (u32, f64)>>(
        &mut self,
        kept: &[bool],
        added: impl Iterator<Item = (E, f64)>,
    ) {
        fn retain<T>(values: &mut Vec<T>, columns: usize, kept: &[bool]) {
            let mut is_kept = std::iter::repeat_n(&true, columns).chain(kept);
            values.retain(|_| is_kept.next() == Some(&true));
        }
        let (columns, mut matrix) = (self.columns(), Matrix::default());
        retain(&mut self.variables, columns, kept);
        retain(&mut self.prices, columns, kept);
        retain(&mut self.costs, columns, kept);
        retain(&mut self.factor.positions, columns, kept);
        // A column that rests at 0 for good needs no entries.
        let matters: Vec<bool> = (0..columns)
            .map(|at| self.variables[at].upper > 0.0 || self.factor.positions[at] != NONE)
            .collect();
        let matters = |entry: &Entry| matters[entry.at as usize];
        for row in (0..kept.len()).filter(|&row| kept[row]) {
            matrix.rows.add_list(self.matrix.rows.get(row).iter().copied().filter(matters));
            matrix.bounds.push(self.matrix.bounds[row]);
        }
        for (entries, bound) in added {
            matrix.rows.add_list(entries.map(|(at, value)| Entry { at, value }).filter(matters));
            matrix.bounds.push(bound);
            let slack =
                Variable { value: 0.0, lower: 0.0, upper: f64::INFINITY, norm: 1.0, is_suspect: false };
            self.variables.push(slack);
            self.prices.push(Price::default());
            self.costs.push(0.0);
            self.factor.positions.push(0);
        }
        matrix.columns.transpose(&matrix.rows, columns);
        (self.matrix, self.is_factored) = (Arc::new(matrix), false);
    }

    /// Gives some columns a value for good.
    pub(crate) fn fix(&mut self, fixings: impl IntoIterator<Item = (u32, bool)>, workspace: &mut Workspace) {
        let mut moved = Vec::new();
        for (column, is_one) in fixings {
            let (variable, value) = (&mut self.variables[column as usize], f64::from(is_one));
            (variable.lower, variable.upper) = (value, value);
            self.prices[column as usize].direction = 0.0;
            if self.factor.positions[column as usize] != NONE {
                self.suspect(column);
            } else if variable.value != value {
                self.shift(column, value, &mut moved);
            }
        }
        if self.is_factored {
            self.follow(&mut moved, &mut Density::default(), &mut workspace.sweep);
        }
    }

    #[inline(always)]
    pub(super) fn suspect(&mut self, at: u32) {
        let variable = &mut self.variables[at as usize];
        if !variable.is_suspect && variable.excess().abs() > FEASIBLE {
            variable.is_suspect = true;
            self.suspects.push(at);
        }
    }

    /// Moves a column that is not basic to `value`, and adds what that does to the rows to `moved`.
    pub(super) fn shift(&mut self, column: u32, value: f64, moved: &mut Vec<Entry>) {
        let step = value - std::mem::replace(&mut self.variables[column as usize].value, value);
        self.objective += step * self.prices[column as usize].reduced_cost;
        let entries = self.matrix.columns.get(column as usize).iter();
        moved.extend(entries.map(|&Entry { at, value }| Entry { at, value: value * step }));
    }

    /// Has the basic variables make up for what has `moved`.
    pub(super) fn follow(&mut self, moved: &mut Vec<Entry>, density: &mut Density, sweep: &mut Sweep) {
        if moved.is_empty() {
            return;
        }
        self.factor.solve(moved, None, density, sweep);
        for Entry { at, value } in moved.drain(..) {
            let basic = self.factor.variables[at as usize];
            self.variables[basic as usize].value -= value;
            self.suspect(basic);
        }
    }

    /// Factors the basis, and works out all prices and values from it.
    pub(super) fn refresh(&mut self, workspace: &mut Workspace) {
        while !self.factor.renew(&self.matrix, &mut workspace.kernel) {}
        self.is_factored = true;
        let size = 12 * self.variables.len() + 6 * self.matrix.rows.stored() + 10 * self.factor.entries();
        workspace.sweep.work += workspace.kernel.work + size as u64;
        self.renew_prices(&mut workspace.sweep);
        self.renew_values(&mut workspace.sweep);
    }

    fn renew_prices(&mut self, sweep: &mut Sweep) {
        let basic = self.factor.variables.iter().zip(0..);
        let mut duals: Vec<Entry> =
            basic.map(|(&v, at)| Entry { at, value: self.costs[v as usize] }).collect();
        self.factor.solve_transposed(&mut duals, None, &mut Density::default(), sweep);
        for (price, &cost) in self.prices.iter_mut().zip(&self.costs) {
            price.reduced_cost = cost;
        }
        let columns = self.columns();
        for Entry { at: row, value: dual } in duals {
            self.prices[columns + row as usize].reduced_cost -= dual;
            for entry in self.matrix.rows.get(row as usize) {
                self.prices[entry.at as usize].reduced_cost -= dual * entry.value;
            }
        }
        for (at, (price, variable)) in self.prices.iter_mut().zip(&mut self.variables).enumerate() {
            if self.factor.positions[at] != NONE {
                *price = Price::default();
            } else if at >= columns {
                self.costs[at] -= price.reduced_cost.max(0.0);
                *price = Price { reduced_cost: price.reduced_cost.min(0.0), direction: 1.0 };
                variable.value = 0.0;
            } else {
                let is_clear = price.reduced_cost.abs() > 10.0 * self.tolerance;
                let is_up = if is_clear { price.reduced_cost > 0.0 } else { variable.value > 0.5 };
                variable.value = if is_up { variable.upper } else { variable.lower };
                price.direction = (variable.upper - variable.lower) * if is_up { -1.0 } else { 1.0 };
            }
        }
    }

    fn renew_values(&mut self, sweep: &mut Sweep) {
        let mut left = self.matrix.bounds.clone();
        for &basic in &self.factor.variables {
            self.variables[basic as usize].value = 0.0;
        }
        for column in (0..self.columns()).filter(|&column| self.variables[column].value != 0.0) {
            for entry in self.matrix.columns.get(column) {
                left[entry.at as usize] -= entry.value;
            }
        }
        self.suspects.clear();
        self.variables.iter_mut().for_each(|variable| variable.is_suspect = false);
        let mut values = left.iter().zip(0..).map(|(&value, at)| Entry { at, value }).collect();
        self.factor.solve(&mut values, None, &mut Density::default(), sweep);
        for Entry { at, value } in values {
            self.variables[self.factor.variables[at as usize] as usize].value = value;
        }
        for at in 0..self.variables.len() as u32 {
            self.suspect(at);
        }
        self.objective =
            self.variables.iter().zip(&self.costs).map(|(variable, cost)| variable.value * cost).sum();
    }
}
