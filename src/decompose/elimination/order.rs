//! An elimination order of small width: by least fill-in, tried as often as the elimination at stake deserves.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::bits::{self, BitMatrix};
use crate::graph::generate;

const MOST_GREEDY_TRIES: usize = 24;

#[derive(Default)]
pub(super) struct Order {
    pub(super) vertices: Vec<u32>,
    /// The most neighbours that a vertex has when it goes, and how many subsets all those neighbourhoods have.
    pub(super) width: usize,
    pub(super) subsets: f64,
}

impl Order {
    /// Eliminates `v` from `rows`, which joins its neighbours. They are left in `around`.
    fn push(&mut self, v: usize, rows: &mut BitMatrix, around: &mut Vec<u64>) {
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
        if (tries * rows.len() * rows.len() / 4) as f64 > best.subsets.min(most_sets as f64) || is_over() {
            break;
        }
        best = by_least_fill(rows.clone(), widest, &mut rng)
            .filter(|other| other.subsets < best.subsets)
            .unwrap_or(best);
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
