//! Gaussian elimination of a sparse square matrix, with pivots that cause little fill (Markowitz, 1957; Suhl and
//! Suhl, 1990). The last of the matrix is eliminated densely.

use super::lists::{Entry, Lists};

const NONE: u32 = u32::MAX;

/// A pivot is at least this share of the largest entry of its row.
const THRESHOLD: f64 = 0.1;

/// Smaller entries count as zero, and smaller pivots too.
const TINY: f64 = 1e-12;
const LEAST_PIVOT: f64 = 1e-8;

/// The search for a pivot ends after this many rows and columns that have one.
const LINES_SEARCHED: usize = 3;

/// What is left is eliminated densely once it has this share of all possible entries.
const DENSE: f64 = 0.4;

/// The rows, or the columns, that are left, in a doubly linked list for each count of entries.
#[derive(Default)]
struct Buckets {
    firsts: Vec<u32>,
    /// The one before, the one after, and the count.
    links: Vec<[u32; 3]>,
}

impl Buckets {
    fn reset(&mut self, size: usize) {
        self.firsts.clear();
        self.firsts.resize(size + 1, NONE);
        self.links.resize(size, [NONE; 3]);
    }

    #[inline]
    fn insert(&mut self, line: u32, count: usize) {
        let next = std::mem::replace(&mut self.firsts[count], line);
        self.links[line as usize] = [NONE, next, count as u32];
        if next != NONE {
            self.links[next as usize][0] = line;
        }
    }

    #[inline]
    fn remove(&mut self, line: u32) {
        let [before, after, count] = self.links[line as usize];
        match before {
            NONE => self.firsts[count as usize] = after,
            _ => self.links[before as usize][1] = after,
        }
        if after != NONE {
            self.links[after as usize][0] = before;
        }
    }

    #[inline]
    fn recount(&mut self, line: u32, count: usize) {
        if self.links[line as usize][2] != count as u32 {
            self.remove(line);
            self.insert(line, count);
        }
    }

    fn with_count(&self, count: usize) -> impl Iterator<Item = u32> {
        let present = |line: u32| (line != NONE).then_some(line);
        std::iter::successors(present(self.firsts[count]), move |&line| present(self.links[line as usize][1]))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Pivot {
    pub(super) row: u32,
    pub(super) column: u32,
    pub(super) value: f64,
}

#[derive(Default)]
pub(super) struct Markowitz {
    /// What is left: the entries of each row, and the rows of each column.
    rows: Vec<Vec<Entry>>,
    columns: Vec<Vec<u32>>,
    size: usize,
    entries: usize,
    by_row: Buckets,
    by_column: Buckets,
    /// By column: the pivot row's entry, and the last row that was seen to have one too.
    spread: Vec<(f64, u32)>,
    /// They are fewer than the rows if the matrix is singular.
    pub(super) pivots: Vec<Pivot>,
    /// By pivot: the multiple of its row that is taken off each other row, and the rest of its row.
    pub(super) lower: Lists,
    pub(super) upper: Lists,
    pub(super) work: u64,
}

impl Markowitz {
    /// Starts an empty matrix.
    pub(super) fn reset(&mut self, size: usize) {
        if self.rows.len() < size {
            self.rows.resize(size, Vec::new());
            self.columns.resize(size, Vec::new());
            self.spread.resize(size, (0.0, NONE));
        }
        self.rows[..size].iter_mut().for_each(Vec::clear);
        self.columns[..size].iter_mut().for_each(Vec::clear);
        (self.size, self.entries, self.work) = (size, 0, 0);
        self.pivots.clear();
        self.lower.clear();
        self.upper.clear();
    }

    #[inline]
    pub(super) fn set(&mut self, row: u32, column: u32, value: f64) {
        self.rows[row as usize].push(Entry { at: column, value });
        self.columns[column as usize].push(row);
        self.entries += 1;
    }

    pub(super) fn run(&mut self) {
        self.by_row.reset(self.size);
        self.by_column.reset(self.size);
        for line in (0..self.size).rev() {
            self.by_row.insert(line as u32, self.rows[line].len());
            self.by_column.insert(line as u32, self.columns[line].len());
        }
        while let Some((cost, pivot)) = self.choose() {
            let left = self.size - self.pivots.len();
            if cost > 64 && self.entries as f64 > DENSE * (left * left) as f64 {
                return self.finish_densely();
            }
            self.eliminate(pivot);
        }
    }

    fn least_pivot_of(&self, row: u32) -> f64 {
        let largest = self.rows[row as usize].iter().fold(0.0f64, |most, entry| most.max(entry.value.abs()));
        (THRESHOLD * largest).max(LEAST_PIVOT)
    }

    /// A pivot, and the most fill that it can cause.
    fn choose(&self) -> Option<(usize, Pivot)> {
        let (mut best, mut searched): (Option<(usize, Pivot)>, usize) = (None, 0);
        for count in 1..=self.size - self.pivots.len() {
            let is_enough = |best: Option<(usize, Pivot)>, searched: usize| {
                best.is_some_and(|(cost, _)| searched >= LINES_SEARCHED || cost <= (count - 1) * (count - 1))
            };
            for column in self.by_column.with_count(count) {
                for &row in &self.columns[column as usize] {
                    let entries = &self.rows[row as usize];
                    let cost = (count - 1) * (entries.len() - 1);
                    if best.is_some_and(|(least, _)| least <= cost) {
                        continue;
                    }
                    let value = entries.iter().find(|entry| entry.at == column).map_or(0.0, |it| it.value);
                    if value.abs() >= if count == 1 { LEAST_PIVOT } else { self.least_pivot_of(row) } {
                        best = Some((cost, Pivot { row, column, value }));
                    }
                }
                searched += 1;
                if is_enough(best, searched) {
                    return best;
                }
            }
            for row in self.by_row.with_count(count) {
                let least_pivot = self.least_pivot_of(row);
                for &Entry { at: column, value } in &self.rows[row as usize] {
                    let cost = (count - 1) * (self.columns[column as usize].len() - 1);
                    if value.abs() >= least_pivot && best.is_none_or(|(least, _)| cost < least) {
                        best = Some((cost, Pivot { row, column, value }));
                    }
                }
                searched += 1;
                if is_enough(best, searched) {
                    return best;
                }
            }
        }
        best
    }

    fn eliminate(&mut self, pivot: Pivot) {
        self.by_row.remove(pivot.row);
        self.by_column.remove(pivot.column);
        let mut own = std::mem::take(&mut self.rows[pivot.row as usize]);
        self.entries -= own.len();
        own.retain(|entry| entry.at != pivot.column);
        for &Entry { at, value } in &own {
            self.spread[at as usize] = (value, NONE);
            remove(&mut self.columns[at as usize], pivot.row);
        }
        let others = std::mem::take(&mut self.columns[pivot.column as usize]);
        let mut lower = std::mem::take(&mut self.lower);
        let others_only = others.iter().filter(|&&row| row != pivot.row);
        lower.add_list(others_only.map(|&row| Entry { at: row, value: self.subtract(row, &own, pivot) }));
        self.lower = lower;
        for &Entry { at, .. } in &own {
            self.spread[at as usize].0 = 0.0;
            self.by_column.recount(at, self.columns[at as usize].len());
        }
        self.work += 60 + 8 * own.len() as u64;
        self.upper.add_list(own.iter().copied());
        self.pivots.push(pivot);
        own.clear();
        (self.rows[pivot.row as usize], self.columns[pivot.column as usize]) = (own, others);
    }

    /// Clears a row's entry in the pivot's column, and gives the multiple of the pivot's `own` row that does it.
    #[inline]
    fn subtract(&mut self, row: u32, own: &[Entry], pivot: Pivot) -> f64 {
        let entries = &mut self.rows[row as usize];
        self.entries -= entries.len();
        let at = entries.iter().position(|entry| entry.at == pivot.column).expect("the column lists the row");
        let multiple = entries.swap_remove(at).value / pivot.value;
        let mut has_zero = false;
        if !own.is_empty() {
            for entry in entries.iter_mut() {
                let spread = &mut self.spread[entry.at as usize];
                entry.value -= multiple * spread.0;
                spread.1 = row;
                has_zero |= entry.value.abs() < TINY;
            }
        }
        if has_zero {
            for entry in entries.extract_if(.., |entry| entry.value.abs() < TINY) {
                let column = &mut self.columns[entry.at as usize];
                remove(column, row);
                self.by_column.recount(entry.at, column.len());
            }
        }
        for &Entry { at, value } in own.iter().filter(|entry| self.spread[entry.at as usize].1 != row) {
            entries.push(Entry { at, value: -multiple * value });
            self.columns[at as usize].push(row);
        }
        self.entries += entries.len();
        self.work += 15 + 2 * (entries.len() + own.len()) as u64;
        self.by_row.recount(row, entries.len());
        multiple
    }

    /// With partial pivoting, the sparsest columns first.
    fn finish_densely(&mut self) {
        let left = self.size - self.pivots.len();
        let lines = |buckets: &Buckets| (0..=left).flat_map(|count| buckets.with_count(count)).collect();
        let (mut rows, columns): (Vec<u32>, Vec<u32>) = (lines(&self.by_row), lines(&self.by_column));
        for (place, &column) in columns.iter().enumerate() {
            self.spread[column as usize].1 = place as u32;
        }
        let mut numbers = vec![0.0; left * left];
        let mut dense: Vec<&mut [f64]> = numbers.chunks_exact_mut(left).collect();
        for (numbers, &row) in dense.iter_mut().zip(&rows) {
            for entry in &self.rows[row as usize] {
                numbers[self.spread[entry.at as usize].1 as usize] = entry.value;
            }
        }
        for (place, &column) in columns.iter().enumerate() {
            let size_at = |at: usize| dense[at][place].abs();
            let best = (0..dense.len()).max_by(|&a, &b| size_at(a).total_cmp(&size_at(b)));
            let Some(best) = best.filter(|&best| size_at(best) >= LEAST_PIVOT) else { continue };
            let (own, row) = (dense.swap_remove(best), rows.swap_remove(best));
            let (value, rest) = (own[place], &own[place + 1..]);
            let others = dense.iter_mut().zip(&rows).filter(|(numbers, _)| numbers[place].abs() >= TINY);
            self.lower.add_list(others.map(|(numbers, &at)| {
                let multiple = numbers[place] / value;
                for (number, own) in numbers[place + 1..].iter_mut().zip(rest) {
                    *number -= multiple * own;
                }
                Entry { at, value: multiple }
            }));
            let entries = columns[place + 1..].iter().zip(rest).map(|(&at, &value)| Entry { at, value });
            self.upper.add_list(entries.filter(|entry| entry.value.abs() >= TINY));
            self.pivots.push(Pivot { row, column, value });
        }
        self.work += (left * left * (left + 50) / 10) as u64;
    }
}

#[inline]
fn remove(rows: &mut Vec<u32>, row: u32) {
    let at = rows.iter().position(|&other| other == row).expect("the column lists the row");
    rows.swap_remove(at);
}
