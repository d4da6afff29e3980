//! A *row*: an inequality with whole coefficients that every independent set meets, and how it is proved.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHasher;

pub(super) enum Origin {
    /// The vertices are a clique.
    Clique,
    /// It is the sum of these multiples of rows, divided by this and rounded down.
    Sum(Vec<(Arc<Row>, u32)>, u32),
    /// Its bound is the heaviest independent set under its coefficients, by a search in the order of its terms.
    Window,
}

pub(super) struct Row {
    /// Each vertex once, with a coefficient that is not 0.
    pub(super) terms: Vec<(u32, u32)>,
    pub(super) bound: u32,
    pub(super) origin: Origin,
}

impl Row {
    pub(super) fn clique(members: impl IntoIterator<Item = u32>) -> Row {
        let terms = members.into_iter().map(|v| (v, 1)).collect();
        Row { terms, bound: 1, origin: Origin::Clique }
    }

    /// The coefficients of a vertex that `is_raised` are first made up to a multiple of the divisor.
    pub(super) fn rounded(
        mut parts: Vec<(Arc<Row>, u32)>,
        divisor: u32,
        is_raised: impl Fn(u32) -> bool,
    ) -> Row {
        let mut all = Vec::new();
        for (row, times) in &parts {
            all.extend(row.terms.iter().map(|&(v, coefficient)| (v, coefficient * times)));
        }
        all.sort_unstable_by_key(|term| term.0);
        let mut terms = Vec::new();
        for run in all.chunk_by(|a, b| a.0 == b.0) {
            let (v, mut sum) = (run[0].0, run.iter().map(|term| term.1).sum::<u32>());
            if !sum.is_multiple_of(divisor) && is_raised(v) {
                parts.push((Arc::new(Row::clique([v])), divisor - sum % divisor));
                sum += divisor;
            }
            terms.extend((sum >= divisor).then_some((v, sum / divisor)));
        }
        let bound = parts.iter().map(|(row, times)| row.bound * times).sum::<u32>() / divisor;
        Row { terms, bound, origin: Origin::Sum(parts, divisor) }
    }

    /// How far `values` are past its bound.
    pub(super) fn violation(&self, values: &[f64]) -> f64 {
        let sum: f64 =
            self.terms.iter().map(|&(v, coefficient)| values[v as usize] * f64::from(coefficient)).sum();
        sum - f64::from(self.bound)
    }

    /// The distance by which it cuts `values` off, among the vertices that are not 0.
    pub(super) fn depth(&self, values: &[f64]) -> f64 {
        let present = self.terms.iter().filter(|term| values[term.0 as usize] > 0.0);
        self.violation(values) / present.map(|term| f64::from(term.1).powi(2)).sum::<f64>().max(1.0).sqrt()
    }

    /// The program has the row divided by this.
    pub(super) fn largest(&self) -> f64 {
        self.terms.iter().map(|term| term.1).max().unwrap_or(1).into()
    }

    /// It is the same for the same terms in any order.
    pub(super) fn fingerprint(&self) -> u64 {
        let of_term = |term: &(u32, u32)| {
            let mut hasher = FxHasher::default();
            term.hash(&mut hasher);
            hasher.finish().wrapping_mul(hasher.finish() >> 17 | 1)
        };
        self.terms.iter().map(of_term).fold(self.bound.into(), u64::wrapping_add)
    }

    /// It tells rows apart for as long as they live.
    pub(super) fn address(self: &Arc<Row>) -> usize {
        Arc::as_ptr(self).addr()
    }
}
