//! The basis as a product of two triangular matrices, kept up to date after Forrest and Tomlin (1972).
//!
//! Both are indexed by *position*, the place of a pivot in their order. An update retires one position and appends
//! another, so both matrices only grow. A retired position has no reciprocal, which drops whatever still reaches it.
//! Each matrix is stored by rows and by columns, so a solve touches only what its result depends on.

use super::lists::{Entry, Lists};
use super::markowitz::Markowitz;

pub(super) const NONE: u32 = u32::MAX;

/// A smaller number in a solve counts as zero.
const TINY: f64 = 1e-10;

/// A solve visits all positions, and marks none, if its like have lately filled this share of them.
const DENSE: f64 = 0.15;

/// The constraints. Variable `j` is column `j`, and after the columns come the slacks of the rows.
#[derive(Default)]
pub(super) struct Matrix {
    pub(super) rows: Lists,
    pub(super) columns: Lists,
    pub(super) bounds: Vec<f64>,
}

/// Room for one solve. Between solves it is all zeros.
#[derive(Default)]
pub(super) struct Sweep {
    values: Vec<f64>,
    marks: Vec<u64>,
    pub(super) work: u64,
}

impl Sweep {
    fn reserve(&mut self, positions: usize) {
        if self.values.len() < positions {
            self.values.resize(positions + 64, 0.0);
            self.marks.resize(positions / 64 + 2, 0);
        }
    }

    /// Substitutes through a triangular matrix, by rising position if `UP`. `vector` may have a position twice.
    #[inline(always)]
    fn run<const UP: bool>(
        &mut self,
        lists: &Lists,
        scale: impl Fn(usize) -> f64,
        vector: &mut Vec<Entry>,
        density: &mut f64,
    ) {
        let count = lists.len();
        self.reserve(count);
        let (values, marks, mut work) = (&mut self.values[..count], &mut self.marks[..count.div_ceil(64)], 0);
        for Entry { at, value } in vector.drain(..) {
            values[at as usize] += value;
            marks[at as usize / 64] |= 1 << (at % 64);
        }
        if *density > DENSE {
            marks.fill(0);
            for step in 0..count {
                let at = if UP { step } else { count - 1 - step };
                let value = std::mem::take(&mut values[at]) * scale(at);
                if value.abs() > TINY {
                    vector.push(Entry { at: at as u32, value });
                    for entry in lists.get(at) {
                        values[entry.at as usize] -= value * entry.value;
                    }
                    work += lists.get(at).len();
                }
            }
            work += count;
        } else {
            for step in 0..marks.len() {
                let word = if UP { step } else { marks.len() - 1 - step };
                while marks[word] != 0 {
                    let bit = if UP { marks[word].trailing_zeros() } else { marks[word].ilog2() };
                    marks[word] ^= 1 << bit;
                    let at = 64 * word + bit as usize;
                    let value = std::mem::take(&mut values[at]) * scale(at);
                    if value.abs() > TINY {
                        vector.push(Entry { at: at as u32, value });
                        for entry in lists.get(at) {
                            values[entry.at as usize] -= value * entry.value;
                            marks[entry.at as usize / 64] |= 1 << (entry.at % 64);
                        }
                        work += 2 * lists.get(at).len();
                    }
                }
            }
            work += marks.len() / 2;
        }
        *density = 0.8 * *density + 0.2 * vector.len() as f64 / count.max(1) as f64;
        self.work += (work + 10 * vector.len()) as u64;
    }
}

/// How full the results of one kind of solve have lately been, after each of its two matrices.
#[derive(Clone, Copy, Default)]
pub(super) struct Density([f64; 2]);

#[derive(Clone, Default)]
pub(super) struct Factor {
    lower_columns: Lists,
    lower_rows: Lists,
    upper_columns: Lists,
    upper_rows: Lists,
    /// By position: one over the diagonal of the upper matrix, the basic variable, and for the first ones the row.
    reciprocals: Vec<f64>,
    pub(super) variables: Vec<u32>,
    rows: Vec<u32>,
    row_positions: Vec<u32>,
    /// By variable. It is `NONE` for those that are not basic.
    pub(super) positions: Vec<u32>,
    /// The entries that there were before any update, and that updates have added.
    first_entries: usize,
    added_entries: usize,
}

impl Factor {
    pub(super) fn updates(&self) -> usize {
        self.variables.len() - self.rows.len()
    }

    /// Whether factoring afresh would pay.
    pub(super) fn is_stale(&self) -> bool {
        self.updates() >= 30 && 4 * self.added_entries > self.first_entries + 2 * self.rows.len()
            || self.updates() >= 150 + self.rows.len() / 4
    }

    /// Factors the basis of the variables that have a position, whatever that is. If it is singular, slacks
    /// take the place of some, and it returns false with nothing factored.
    pub(super) fn renew(&mut self, matrix: &Matrix, kernel: &mut Markowitz) -> bool {
        let (size, count) = (matrix.columns.len(), matrix.rows.len());
        let is_basic = |variable: &u32| self.positions[*variable as usize] != NONE;
        let columns: Vec<u32> = (0..size as u32).filter(is_basic).collect();
        let (loose, tight): (Vec<u32>, Vec<u32>) =
            (0..count as u32).partition(|row| is_basic(&(size as u32 + row)));
        for (place, &column) in columns.iter().enumerate() {
            self.positions[column as usize] = place as u32;
        }
        kernel.reset(tight.len());
        for (place, &row) in tight.iter().enumerate() {
            for &Entry { at, value } in matrix.rows.get(row as usize) {
                if self.positions[at as usize] != NONE {
                    kernel.set(place as u32, self.positions[at as usize], value);
                }
            }
        }
        kernel.run();
        if kernel.pivots.len() < tight.len() {
            columns.iter().for_each(|&column| self.positions[column as usize] = NONE);
            tight.iter().for_each(|&row| self.positions[size + row as usize] = 0);
            for pivot in &kernel.pivots {
                self.positions[columns[pivot.column as usize] as usize] = 0;
                self.positions[size + tight[pivot.row as usize] as usize] = NONE;
            }
            return false;
        }
        self.variables.clear();
        self.variables.extend(loose.iter().map(|&row| size as u32 + row));
        self.variables.extend(kernel.pivots.iter().map(|pivot| columns[pivot.column as usize]));
        self.rows.clone_from(&loose);
        self.rows.extend(kernel.pivots.iter().map(|pivot| tight[pivot.row as usize]));
        self.row_positions.resize(count, 0);
        for position in 0..count {
            self.positions[self.variables[position] as usize] = position as u32;
            self.row_positions[self.rows[position] as usize] = position as u32;
        }
        self.fill(matrix, kernel, &columns, &tight);
        true
    }

    /// The slacks come first, and their rows of the upper matrix are those of the constraints.
    fn fill(&mut self, matrix: &Matrix, kernel: &Markowitz, columns: &[u32], tight: &[u32]) {
        self.lower_columns.clear();
        self.upper_rows.clear();
        self.reciprocals.clear();
        let placed = |column: u32, value| Entry { at: self.positions[column as usize], value };
        for &row in &self.rows[..self.rows.len() - tight.len()] {
            let entries = matrix.rows.get(row as usize).iter().map(|entry| placed(entry.at, entry.value));
            self.upper_rows.add_list(entries.filter(|entry| entry.at != NONE));
            self.lower_columns.add_list([]);
            self.reciprocals.push(1.0);
        }
        for (step, pivot) in kernel.pivots.iter().enumerate() {
            let upper = kernel.upper.get(step).iter();
            self.upper_rows.add_list(upper.map(|entry| placed(columns[entry.at as usize], entry.value)));
            self.lower_columns.add_list(kernel.lower.get(step).iter().map(|&Entry { at, value }| Entry {
                at: self.row_positions[tight[at as usize] as usize],
                value,
            }));
            self.reciprocals.push(1.0 / pivot.value);
        }
        self.upper_columns.transpose(&self.upper_rows, self.rows.len());
        self.lower_rows.transpose(&self.lower_columns, self.rows.len());
        self.first_entries = self.upper_rows.stored() + self.lower_columns.stored();
        self.added_entries = 0;
    }

    pub(super) fn entries(&self) -> usize {
        self.first_entries + self.added_entries + self.variables.len()
    }

    /// Multiplies a `vector` by row with the inverse of the basis, which gives one by position. An update needs
    /// the vector as it was `halfway`.
    pub(super) fn solve(
        &self,
        vector: &mut Vec<Entry>,
        halfway: Option<&mut Vec<Entry>>,
        Density([first, second]): &mut Density,
        sweep: &mut Sweep,
    ) {
        for entry in vector.iter_mut() {
            entry.at = self.row_positions[entry.at as usize];
        }
        sweep.run::<true>(&self.lower_columns, |_| 1.0, vector, first);
        if let Some(halfway) = halfway {
            halfway.clone_from(vector);
        }
        sweep.run::<false>(&self.upper_columns, |at| self.reciprocals[at], vector, second);
    }

    /// The same with the transpose: from a `vector` by position to one by row.
    pub(super) fn solve_transposed(
        &self,
        vector: &mut Vec<Entry>,
        halfway: Option<&mut Vec<Entry>>,
        Density([first, second]): &mut Density,
        sweep: &mut Sweep,
    ) {
        sweep.run::<true>(&self.upper_rows, |at| self.reciprocals[at], vector, first);
        if let Some(halfway) = halfway {
            halfway.clone_from(vector);
        }
        sweep.run::<false>(&self.lower_rows, |_| 1.0, vector, second);
        vector.retain_mut(|entry| self.rows.get(entry.at as usize).map(|&row| entry.at = row).is_some());
    }

    /// The `entering` variable replaces the one at a `position`. `row` and `column` are the halfway vectors of
    /// that position and of the variable's column, and `pivot` is where their solutions cross.
    pub(super) fn update(
        &mut self,
        position: u32,
        entering: u32,
        pivot: f64,
        row: &[Entry],
        column: &[Entry],
    ) {
        let new = self.variables.len() as u32;
        let reciprocal = std::mem::take(&mut self.reciprocals[position as usize]);
        self.lower_rows
            .add_list(row.iter().map(|&Entry { at, value }| Entry { at, value: -value / reciprocal }));
        let live = column.iter().filter(|entry| self.reciprocals[entry.at as usize] != 0.0);
        self.upper_columns.add_list(live.copied());
        for (added, other) in
            [(&self.lower_rows, &mut self.lower_columns), (&self.upper_columns, &mut self.upper_rows)]
        {
            other.add_list([]);
            for &Entry { at, value } in added.get(new as usize) {
                other.push(at as usize, Entry { at: new, value });
            }
            self.added_entries += added.get(new as usize).len();
        }
        self.reciprocals.push(reciprocal / pivot);
        self.positions[self.variables[position as usize] as usize] = NONE;
        self.positions[entering as usize] = new;
        self.variables.push(entering);
    }
}
