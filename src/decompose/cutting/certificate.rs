//! The program's duals as whole multipliers, and what they prove, worked out exactly as the verifier will.
//!
//! A vertex pays for itself what the rows leave of its scaled weight. So any multipliers give a true bound, and an
//! error in the duals can only make it weak.

use std::sync::Arc;

use super::relaxation::{Relaxation, Status};
use super::row::Row;
use crate::reduce::Part;

const LARGEST_SCALE: f64 = (1u64 << 30) as f64;

/// No useful dual is larger than a weight, and this keeps every sum within 128 bits.
const LARGEST_DUAL: f64 = u64::MAX as f64;

pub(super) struct Certificate {
    pub(super) scale: u64,
    pub(super) multipliers: Vec<(Arc<Row>, u128)>,
    /// The bound, times the scale.
    total: i128,
    /// By vertex: its scaled weight, less what the rows pay for it.
    surpluses: Vec<i128>,
    pub(super) work: u64,
}

impl Certificate {
    /// The scale is as small as lets the rounding add no more than about `margin` to the bound.
    pub(super) fn new(part: &Part, relaxation: &Relaxation, margin: f64) -> Certificate {
        let duals: Vec<(&Arc<Row>, f64)> = relaxation.duals().collect();
        let spread: f64 = duals.iter().map(|(row, _)| f64::from(row.bound)).sum();
        let scale = ((spread / margin.max(1e-9)).min(LARGEST_SCALE) as u64).next_power_of_two();
        let rounded = |(row, dual): (&Arc<Row>, f64)| {
            (row.clone(), (dual.min(LARGEST_DUAL) * scale as f64).ceil() as u128)
        };
        // A dual that is whole but for the noise is not rounded up.
        let shaved = duals.into_iter().map(|(row, dual)| (row, dual - 0.01 / scale as f64));
        let multipliers = shaved.map(rounded).filter(|multiplier| multiplier.1 > 0).collect();
        Certificate::of(part, &relaxation.statuses, scale, multipliers)
    }

    pub(super) fn of(
        part: &Part,
        statuses: &[Status],
        scale: u64,
        multipliers: Vec<(Arc<Row>, u128)>,
    ) -> Certificate {
        let mut surpluses: Vec<i128> =
            part.weights.iter().map(|&weight| i128::from(weight) * i128::from(scale)).collect();
        let (mut total, mut work) = (0i128, 6 * part.len());
        for (row, multiplier) in &multipliers {
            let multiplier = *multiplier as i128;
            total += multiplier * i128::from(row.bound);
            for &(v, coefficient) in &row.terms {
                surpluses[v as usize] -= multiplier * i128::from(coefficient);
            }
            work += 50 + 3 * row.terms.len();
        }
        for (&surplus, status) in surpluses.iter().zip(statuses) {
            total += match status {
                Status::Free => surplus.max(0),
                Status::Assumed => surplus,
                Status::RuledOut => 0,
            };
        }
        Certificate { scale, multipliers, total, surpluses, work: work as u64 }
    }

    /// No set of the node weighs more.
    pub(super) fn bound(&self) -> u128 {
        self.total.max(0) as u128 / u128::from(self.scale)
    }

    /// The free vertices that no set heavier than `floor` has. The floor is below the bound.
    ///
    /// A set with a vertex loses what the rows overpay for that, and what its neighbours pay for themselves.
    pub(super) fn ruled_out(&self, part: &Part, statuses: &[Status], floor: u128) -> Vec<u32> {
        let room = self.total - (floor as i128 + 1) * i128::from(self.scale);
        let is_free = |&v: &usize| statuses[v] == Status::Free;
        let mut losses: Vec<i128> = self.surpluses.iter().map(|&surplus| (-surplus).max(0)).collect();
        for v in (0..part.len()).filter(is_free).filter(|&v| self.surpluses[v] > 0) {
            part.lists[v].iter().for_each(|&u| losses[u as usize] += self.surpluses[v]);
        }
        (0..part.len()).filter(is_free).filter(|&v| losses[v] > room).map(|v| v as u32).collect()
    }
}
