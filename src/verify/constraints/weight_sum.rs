//! Constraints built on the weight of the clique, kept without spelling out every vertex.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::pb::{Constraint, Int, Linear, Var};

/// A sum whose magnitude is at most this can be evaluated in any order without overflow.
pub(in crate::verify) const MAX_MAGNITUDE: i64 = 1 << 60;

/// The weight of each vertex. None is negative, and the total is at most [`MAX_MAGNITUDE`].
pub(in crate::verify) struct Weights {
    pub(in crate::verify) of: Vec<i64>,
    pub(in crate::verify) total: i64,
    pub(in crate::verify) all_ones: bool,
}

impl Weights {
    pub(in crate::verify) fn new(weights: impl IntoIterator<Item = Option<i64>>) -> Option<Weights> {
        let of: Vec<i64> = weights.into_iter().collect::<Option<_>>()?;
        let total =
            of.iter().try_fold(0i64, |total, &weight| total.checked_add(weight).filter(|_| weight >= 0))?;
        (total <= MAX_MAGNITUDE).then(|| Weights {
            all_ones: of.iter().all(|&weight| weight == 1),
            of,
            total,
        })
    }
}

/// `times * (weight of the chosen vertices) + sum of coefficient * variable >= degree`.
pub(in crate::verify) struct WeightSum {
    pub(in crate::verify) weights: Rc<Weights>,
    /// Positive.
    pub(in crate::verify) times: i64,
    /// Coefficients have any sign, and variables may repeat.
    pub(in crate::verify) terms: Vec<(Var, i64)>,
    pub(in crate::verify) degree: i64,
    /// At least the sum of the absolute values of all coefficients and the degree.
    pub(in crate::verify) magnitude: i64,
    pub(in crate::verify) expansion: OnceCell<Box<Constraint>>,
}

impl WeightSum {
    /// The chosen vertices weigh at least `degree`.
    pub(in crate::verify) fn at_least(weights: Rc<Weights>, degree: i64) -> Option<WeightSum> {
        // Counting `times` itself keeps it bounded even where every weight is 0.
        let magnitude =
            (weights.total + 1).checked_add(degree.checked_abs()?).filter(|&sum| sum <= MAX_MAGNITUDE)?;
        Some(WeightSum {
            weights,
            times: 1,
            terms: Vec::new(),
            degree,
            magnitude,
            expansion: OnceCell::new(),
        })
    }

    /// The coefficient of `var` in the weight of the chosen vertices, times `times`.
    pub(in crate::verify) fn weight_term(&self, var: Var) -> i64 {
        self.weights.of.get(var.index()).map_or(0, |weight| weight * self.times)
    }

    /// The same constraint in normal form.
    pub(in crate::verify) fn expanded(&self) -> &Constraint {
        self.expansion.get_or_init(|| {
            let vertices = (0..self.weights.of.len() as u32).map(|v| (Var(v), self.weight_term(Var(v))));
            let terms = vertices.chain(self.terms.iter().copied()).map(|(var, c)| (var.lit(), Int::Small(c)));
            Box::new(
                Linear { terms: terms.collect(), constant: Int::ZERO }.at_least(&Int::Small(self.degree)),
            )
        })
    }
}
