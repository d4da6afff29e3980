//! The inequality of a window's own polytope that a point breaks most (a local cut; Applegate and others, 2001).
//!
//! The point is covered by as little as possible of the window's independent sets. If that takes more than 1 in all,
//! the duals are the inequality. This is a small dense simplex, whose columns come from the diagram.

use crate::decompose::cutting::diagram::{Diagram, members};

/// It gives up after this many pivots for each vertex.
const PIVOTS_PER_VERTEX: usize = 12;

/// The largest bound that a row gets.
const LARGEST_BOUND: u32 = 120;

const TINY: f64 = 1e-9;

#[derive(Default)]
pub(super) struct Facets {
    /// The inverse of the basis, a column for each vertex.
    inverse: Vec<f64>,
    values: Vec<f64>,
    /// The sets of the last basis, which meet the inequality exactly.
    pub(super) tight: Vec<u128>,
}

impl Facets {
    /// Whole coefficients by place, if the `point` is outside by a share of at least `least`.
    pub(super) fn find(&mut self, diagram: &mut Diagram, point: &[f64], least: f64) -> Option<Vec<u32>> {
        let size = point.len();
        self.inverse.clear();
        self.inverse.resize(size * size, 0.0);
        (0..size).for_each(|at| self.inverse[at * size + at] = 1.0);
        self.tight = (0..size).map(|at| 1 << at).collect();
        // Uneven amounts keep the pivots from stalling.
        let mut amounts: Vec<f64> =
            point.iter().zip(0..).map(|(x, at)| x - 1e-7 * f64::from(at * 37 % 29) / 29.0).collect();
        let (mut duals, mut column, mut total) =
            (vec![1.0; size], vec![0.0; size], amounts.iter().sum::<f64>());
        for _ in 0..PIVOTS_PER_VERTEX * size {
            column.fill(0.0);
            let lowest = (0..size).min_by(|&a, &b| f64::total_cmp(&duals[a], &duals[b]))?;
            // A vertex that is covered too much enters with no set, and at no cost.
            let (set, gain, sign) = if duals[lowest] < -TINY {
                (1 << lowest, -duals[lowest], -1.0)
            } else {
                let gain = diagram.heaviest(&duals, &mut self.values) - 1.0;
                (diagram.trace(&duals, &self.values), gain, 1.0)
            };
            if gain < TINY {
                return Some(whole(&duals));
            }
            for at in members(set) {
                for (sum, entry) in column.iter_mut().zip(&self.inverse[at * size..]) {
                    *sum += sign * entry;
                }
            }
            let rising = (0..size).filter(|&at| column[at] > 1e-7).map(|at| (amounts[at] / column[at], at));
            let (step, leaving) = rising.min_by(|a, b| a.0.total_cmp(&b.0))?;
            total -= step * gain;
            if total < 1.0 + least {
                return None;
            }
            amounts.iter_mut().zip(&column).for_each(|(amount, entry)| *amount -= step * entry);
            (amounts[leaving], self.tight[leaving]) = (step, if sign > 0.0 { set } else { 0 });
            let reciprocal = 1.0 / column[leaving];
            for (own, dual) in self.inverse.chunks_exact_mut(size).zip(&mut duals) {
                let multiple = own[leaving] * reciprocal;
                if multiple.abs() > 1e-13 {
                    own.iter_mut().zip(&column).for_each(|(entry, other)| *entry -= multiple * other);
                    *dual -= gain * multiple;
                }
                own[leaving] = multiple;
            }
            diagram.work += (size * (size + 50) / 4) as u64;
        }
        None
    }
}

/// The least multiple that is whole, or else a large one, rounded.
fn whole(duals: &[f64]) -> Vec<u32> {
    let is_whole = |&times: &u32| {
        duals
            .iter()
            .map(|dual| dual * f64::from(times) + 1e-5)
            .all(|near| near - f64::from(near as u32) < 2e-5)
    };
    let times = (1..LARGEST_BOUND).find(is_whole).unwrap_or(LARGEST_BOUND);
    duals.iter().map(|dual| (dual * f64::from(times) + 0.5) as u32).collect()
}
