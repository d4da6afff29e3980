//! Affine expressions: objectives, and constraints under construction.

use super::{Constraint, Image, Int, Lit};

/// `sum of coefficient * literal + constant`, with coefficients of any sign and repeats allowed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Linear {
    pub(crate) terms: Vec<(Lit, Int)>,
    pub(crate) constant: Int,
}

impl Linear {
    #[inline]
    pub(crate) fn push(&mut self, coefficient: Int, image: Image) {
        match image {
            Image::Lit(lit) => self.terms.push((lit, coefficient)),
            Image::Constant(true) => self.constant += &coefficient,
            Image::Constant(false) => {}
        }
    }

    pub(crate) fn add(&mut self, mut other: Linear) {
        if other.terms.len() > self.terms.len() {
            std::mem::swap(&mut self.terms, &mut other.terms);
        }
        self.terms.append(&mut other.terms);
        self.constant += &other.constant;
    }

    pub(crate) fn scale(&mut self, factor: &Int) {
        for (_, coefficient) in &mut self.terms {
            *coefficient = &*coefficient * factor;
        }
        self.constant = &self.constant * factor;
    }

    pub(crate) fn negated(mut self) -> Linear {
        self.scale(&Int::Small(-1));
        self
    }

    /// Brings the expression to its normal form: each variable once, in order, with a positive
    /// coefficient. The constant is then the least value that the expression can take.
    pub(crate) fn normalise(&mut self) {
        let terms = &mut self.terms;
        if terms.is_sorted_by(|a, b| a.0.var() < b.0.var()) && terms.iter().all(|term| term.1.is_positive()) {
            return;
        }
        terms.sort_unstable_by_key(|term| term.0);
        terms.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                kept.1 += &next.1;
            } else if next.0 == !kept.0 {
                // a * ~x = a - a * x
                kept.1 -= &next.1;
                self.constant += &next.1;
            }
            next.0.var() == kept.0.var()
        });
        terms.retain_mut(|(lit, coefficient)| {
            if coefficient.is_negative() {
                self.constant += coefficient;
                (*lit, *coefficient) = (!*lit, -&*coefficient);
            }
            !coefficient.is_zero()
        });
    }

    /// The constraint `self >= 0`. The expression is left empty, with its buffer.
    #[inline]
    pub(crate) fn take_non_negative(&mut self) -> Constraint {
        self.normalise();
        let degree = -&std::mem::take(&mut self.constant);
        Constraint::from_normal_terms(&mut self.terms, degree)
    }

    /// The constraint `self >= bound`.
    pub(crate) fn at_least(mut self, bound: &Int) -> Constraint {
        self.constant -= bound;
        self.take_non_negative()
    }

    /// The value under an assignment, or a literal that it leaves open.
    pub(crate) fn evaluate(&self, value: impl Fn(Lit) -> Option<bool>) -> Result<Int, Lit> {
        let mut total = self.constant.clone();
        for (lit, coefficient) in &self.terms {
            if value(*lit).ok_or(*lit)? {
                total += coefficient;
            }
        }
        Ok(total)
    }
}
