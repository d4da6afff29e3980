//! An elimination order of small width: by least fill-in, and then by simulated annealing (Kjærulff, 1992).
//!
//! Each gets as much work as the elimination that is at stake deserves.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::bits::{self, BitMatrix};
use crate::graph::generate;

const MOST_GREEDY_TRIES: usize = 24;

/// The annealing leaves the vertices alone that go first with at most this many neighbours.
const EASY_DEGREE: usize = 3;

/// A round of annealing may update this many rows for each set that the elimination may make.
const ROWS_PER_SET: f64 = 50.0;

/// An elimination of fewer sets than this gets no annealing.
const LEAST_SETS: usize = 500_000;

/// The rows that the first round of annealing updates. Each further one has twice as many.
const FIRST_ROUND: usize = 2_000_000;

/// The annealing ends after this many rounds in a row that gain under 3%.
const MOST_IDLE_ROUNDS: usize = 2;

/// At the start of a round, a change by this much in the logarithm of the subsets is taken with probability 1/e.
const TEMPERATURE: f64 = 0.04;

#[derive(Default)]
pub(super) struct Order {
    pub(super) vertices: Vec<u32>,
    /// The most neighbours that a vertex has when it goes, and how many subsets all those neighbourhoods have.
    pub(super) width: usize,
    pub(super) subsets: f64,
    /// How many vertices at the front are easy.
    easy: usize,
}

impl Order {
    /// Eliminates `v` from `rows`, which joins its neighbours. They are left in `around`. Returns their number.
    fn push(&mut self, v: usize, rows: &mut BitMatrix, around: &mut Vec<u64>) -> usize {
        around.clear();
        around.extend_from_slice(rows.row(v));
        for u in bits::ones(around) {
            let row = rows.row_mut(u);
            bits::unite(row, around);
            bits::remove(row, u);
            bits::remove(row, v);
        }
        let degree = bits::count(around);
        self.vertices.push(v as u32);
        self.width = self.width.max(degree);
        self.subsets += (1u64 << degree.min(63)) as f64;
        self.easy += usize::from(self.width <= EASY_DEGREE);
        degree
    }

    /// Eliminates `vertices` from `rows`. Returns the number of rows that it updates.
    fn extend(&mut self, vertices: &[u32], rows: &mut BitMatrix) -> usize {
        let mut around = Vec::new();
        vertices.iter().map(|&v| 1 + self.push(v as usize, rows, &mut around)).sum()
    }
}

/// `None` if the greedy order is wider than `widest`. The elimination will make `most_sets` sets at the most.
pub(super) fn find(
    rows: &BitMatrix,
    widest: usize,
    most_sets: usize,
    is_over: &dyn Fn() -> bool,
) -> Option<Order> {
    let mut rng = generate::seeded(0);
    let mut best = by_least_fill(rows.clone(), widest, &mut rng)?;
    for tries in 1..MOST_GREEDY_TRIES {
        if (tries * rows.len() * rows.len() / 4) as f64 > best.subsets || is_over() {
            break;
        }
        best = by_least_fill(rows.clone(), widest, &mut rng)
            .filter(|other| other.subsets < best.subsets)
            .unwrap_or(best);
    }
    if most_sets.min(best.subsets as usize) < LEAST_SETS {
        return Some(best);
    }
    let (mut work, mut idle_rounds) = (FIRST_ROUND, 0);
    while work as f64 <= ROWS_PER_SET * best.subsets.min(most_sets as f64)
        && idle_rounds < MOST_IDLE_ROUNDS
        && !is_over()
    {
        let better = anneal(rows, &best, work, &mut rng, is_over);
        idle_rounds = if better.subsets < 0.97 * best.subsets { 0 } else { idle_rounds + 1 };
        (best, work) = (better, 2 * work);
    }
    Some(best)
}

/// Each time a vertex whose neighbours lack few edges among them.
fn by_least_fill(mut rows: BitMatrix, widest: usize, rng: &mut Xoshiro256PlusPlus) -> Option<Order> {
    const TOO_WIDE: usize = usize::MAX;
    let mut cost = |rows: &BitMatrix, v: usize| {
        let (row, degree) = (rows.row(v), bits::count(rows.row(v)));
        let missing = |u: usize| degree - bits::count_common(row, rows.row(u));
        if degree > widest {
            TOO_WIDE
        } else {
            (bits::ones(row).map(missing).sum::<usize>() - degree) * rng.random_range(100..130)
        }
    };
    let mut costs: Vec<usize> = (0..rows.len()).map(|v| cost(&rows, v)).collect();
    let (mut order, mut around) = (Order::default(), Vec::new());
    for _ in 0..rows.len() {
        let v = (0..rows.len()).min_by_key(|&v| costs[v]).filter(|&v| costs[v] != TOO_WIDE)?;
        costs[v] = TOO_WIDE;
        order.push(v, &mut rows, &mut around);
        for u in bits::ones(&around) {
            costs[u] = cost(&rows, u);
        }
    }
    Some(order)
}

/// Moves one vertex at a time, until it has updated `work` rows. The result is no worse than `start`.
fn anneal(
    rows: &BitMatrix,
    start: &Order,
    work: usize,
    rng: &mut Xoshiro256PlusPlus,
    is_over: &dyn Fn() -> bool,
) -> Order {
    let ((easy, hard), mut filled, mut order) =
        (start.vertices.split_at(start.easy), rows.clone(), Order::default());
    order.extend(easy, &mut filled);
    let core = filled.induced(hard);
    let mut current: Vec<u32> = (0..hard.len() as u32).collect();
    let (mut best, mut least, mut subsets, mut done) = (current.clone(), f64::INFINITY, f64::INFINITY, 0);
    let mut changed = current.clone();
    while done < work && !hard.is_empty() {
        let mut trial = Order::default();
        done += trial.extend(&changed, &mut core.clone());
        let temperature = TEMPERATURE * work.saturating_sub(done) as f64 / work as f64;
        if (trial.subsets / subsets).ln() <= -temperature * (1.0 - rng.random::<f64>()).ln() {
            (current, subsets) = (trial.vertices, trial.subsets);
        }
        if subsets < least {
            (best, least) = (current.clone(), subsets);
            if is_over() {
                break;
            }
        }
        changed.clone_from(&current);
        let v = changed.remove(rng.random_range(0..hard.len()));
        changed.insert(rng.random_range(0..hard.len()), v);
    }
    order.extend(&best.iter().map(|&at| hard[at as usize]).collect::<Vec<_>>(), &mut filled);
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn annealing_mends_a_poor_order_of_a_grid() {
        let (side, mut rows) = (6, BitMatrix::new(36));
        for v in 0..30 {
            rows.join(v, v + side);
            rows.join(v % side * side + v / side, v % side * side + v / side + 1);
        }
        let mut inside_out: Vec<u32> = (0..36).collect();
        inside_out.sort_by_key(|&v| (2 * (v / 6)).abs_diff(5) + (2 * (v % 6)).abs_diff(5));
        let mut poor = Order::default();
        poor.extend(&inside_out, &mut rows.clone());
        let mut better = anneal(&rows, &poor, 1_000_000, &mut generate::seeded(1), &|| false);
        assert!(poor.width >= 2 * side && better.width == side, "{} and {}", poor.width, better.width);
        better.vertices.sort_unstable();
        assert!(better.vertices.into_iter().eq(0..36));
    }
}
