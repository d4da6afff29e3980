//! `pol` in machine words, for the common operations on small numbers.
//!
//! The operands' terms lie one after another in a single buffer, over variables and with signed
//! coefficients, so an addition moves no term. Each operand carries a bound on the sum of the
//! absolute values of its numbers. While that is at most [`MAX_MAGNITUDE`] nothing can overflow;
//! once it is not, or at a rare operation, the machine gives up and the exact one takes over.

use std::cell::OnceCell;

use super::step::{MAX_TERMS, Step};
use crate::pb::{Constraint, Int, Linear, Lit, Var};
use crate::verify::constraints::{Body, MAX_MAGNITUDE, WeightSum, variable};
use crate::verify::database::Database;

/// `times * (weight of the chosen vertices) + terms[start..] >= degree`.
#[derive(Clone, Copy)]
struct Operand {
    start: usize,
    times: i64,
    degree: i64,
    magnitude: i64,
}

impl Operand {
    /// The sum with the operand whose terms come next.
    #[inline(always)]
    fn plus(self, next: Operand) -> Option<Operand> {
        let magnitude = bounded(Some(self.magnitude + next.magnitude))?;
        Some(Operand {
            start: self.start,
            times: self.times + next.times,
            degree: self.degree + next.degree,
            magnitude,
        })
    }
}

#[derive(Default)]
pub(super) struct WordMachine {
    terms: Vec<(Var, i64)>,
    stack: Vec<Operand>,
    /// By variable, and all zero between steps.
    totals: Vec<i64>,
    result: Linear,
}

#[inline(always)]
fn bounded(magnitude: Option<i64>) -> Option<i64> {
    magnitude.filter(|&magnitude| magnitude <= MAX_MAGNITUDE)
}

/// The quotient rounded up, for a positive divisor.
#[inline(always)]
fn div_ceil(number: i64, divisor: i64) -> i64 {
    if (1..=divisor).contains(&number) { 1 } else { -(-number).div_euclid(divisor) }
}

impl WordMachine {
    pub(super) fn run(
        &mut self,
        steps: &[Step],
        scalars: &[Int],
        database: &Database,
        variables: usize,
    ) -> Option<Body> {
        self.terms.clear();
        self.stack.clear();
        self.totals.resize(self.totals.len().max(variables), 0);
        let (mut weights, mut crowded) = (None, 2 * variables + 4096);
        // The top of the stack is kept in a local. The first push saves this placeholder.
        let mut top = Operand { start: 0, times: 0, degree: 0, magnitude: 0 };
        let mut steps = steps.iter().peekable();
        while let Some(&step) = steps.next() {
            let start = self.terms.len();
            let pushed = match step {
                Step::Stored(slot) => match &database.store.at(slot).body {
                    Body::Plain(constraint) => self.load(constraint)?,
                    Body::Sum(sum) => {
                        weights = Some(&sum.weights);
                        self.terms.extend_from_slice(&sum.terms);
                        Operand { start, times: sum.times, degree: sum.degree, magnitude: sum.magnitude }
                    }
                },
                Step::NonEdge((u, v)) => {
                    self.terms.extend([(variable(u), -1), (variable(v), -1)]);
                    Operand { start, times: 0, degree: -1, magnitude: 3 }
                }
                Step::Axiom(lit) => Operand { start, times: 0, degree: -self.push(lit, 1), magnitude: 2 },
                _ => {
                    top = self.operate(step, top, scalars)?;
                    continue;
                }
            };
            match steps.next_if(|next| matches!(next, Step::Add)) {
                Some(_) => top = top.plus(pushed)?,
                None => self.stack.push(std::mem::replace(&mut top, pushed)),
            }
            if self.terms.len() > crowded {
                // Repeats are merged before they can outgrow the variables.
                self.merge(top.start);
                crowded =
                    Some(crowded.max(2 * self.terms.len())).filter(|_| self.terms.len() <= MAX_TERMS)?;
            }
        }
        if let Some(weights) = weights {
            if self.terms.len() > 2 * variables {
                self.merge(0);
            }
            let Operand { times, degree, magnitude, .. } = top;
            let (weights, terms) = (weights.clone(), self.terms.clone());
            return Some(Body::Sum(Box::new(WeightSum {
                weights,
                times,
                terms,
                degree,
                magnitude,
                expansion: OnceCell::new(),
            })));
        }
        self.result.constant = Int::Small(-self.collect(top)?);
        self.terms.sort_unstable_by_key(|term| term.0);
        self.result
            .terms
            .extend(self.terms.iter().map(|&(var, c)| (var.lit().negated_if(c < 0), Int::Small(c.abs()))));
        Some(Body::Plain(self.result.take_non_negative()))
    }

    /// Appends `coefficient * lit` over its variable, and returns the constant that this leaves.
    #[inline(always)]
    fn push(&mut self, lit: Lit, coefficient: i64) -> i64 {
        self.terms.push((lit.var(), if lit.is_negated() { -coefficient } else { coefficient }));
        if lit.is_negated() { coefficient } else { 0 }
    }

    #[inline(always)]
    fn load(&mut self, constraint: &Constraint) -> Option<Operand> {
        let (start, mut degree) = (self.terms.len(), constraint.degree().small()?);
        let mut magnitude = bounded(degree.checked_abs())?;
        if constraint.cardinality_degree().is_some() {
            let lits = constraint.lits();
            magnitude = bounded(Some(magnitude + 2 * lits.len() as i64))?;
            for &lit in lits {
                degree -= self.push(lit, 1);
            }
        } else {
            for (lit, coefficient) in constraint.terms() {
                let coefficient = bounded(coefficient.small())?;
                magnitude = bounded(Some(magnitude + 2 * coefficient))?;
                degree -= self.push(lit, coefficient);
            }
        }
        Some(Operand { start, times: 0, degree, magnitude })
    }

    #[inline(always)]
    fn operate(&mut self, step: Step, top: Operand, scalars: &[Int]) -> Option<Operand> {
        match step {
            Step::Add => self.stack.pop()?.plus(top),
            Step::Scalar(b'*', at) => {
                let factor = scalars[at as usize].small().filter(|&factor| factor > 0)?;
                let magnitude = bounded(top.magnitude.checked_mul(factor))?;
                self.terms[top.start..].iter_mut().for_each(|term| term.1 *= factor);
                Some(Operand { times: top.times * factor, degree: top.degree * factor, magnitude, ..top })
            }
            Step::Scalar(b'd', at) => {
                let (divisor, degree) = (scalars[at as usize].small()?, self.collect(top)?);
                self.reduce(top, div_ceil(degree, divisor), |_, coefficient| div_ceil(coefficient, divisor))
            }
            Step::Saturate => {
                let degree = self.collect(top)?;
                self.reduce(top, degree, |_, coefficient| coefficient.min(degree.max(0)))
            }
            Step::Weaken(weakened) => {
                let degree = self.collect(top)?;
                let lost = self.terms[top.start..]
                    .iter()
                    .find(|term| term.0 == weakened)
                    .map_or(0, |term| term.1.abs());
                self.reduce(
                    top,
                    degree - lost,
                    |var, coefficient| if var == weakened { 0 } else { coefficient },
                )
            }
            _ => None,
        }
    }

    /// Leaves each variable of the top operand once, and returns its degree over literals.
    #[inline(always)]
    fn collect(&mut self, top: Operand) -> Option<i64> {
        (top.times == 0).then(|| top.degree - self.merge(top.start))
    }

    /// Leaves each variable once in the terms from `start` on. Returns the sum of the negative ones.
    #[inline(always)]
    fn merge(&mut self, start: usize) -> i64 {
        let terms = &mut self.terms[start..];
        terms.iter().for_each(|&(var, coefficient)| self.totals[var.index()] += coefficient);
        let (mut kept, mut negative) = (0, 0);
        for at in 0..terms.len() {
            let var = terms[at].0;
            let total = std::mem::take(&mut self.totals[var.index()]);
            terms[kept] = (var, total);
            kept += usize::from(total != 0);
            negative += total.min(0);
        }
        self.terms.truncate(start + kept);
        negative
    }

    /// Gives the collected top operand a new degree and coefficients no larger, both over literals.
    #[inline]
    fn reduce(
        &mut self,
        top: Operand,
        mut degree: i64,
        coefficient: impl Fn(Var, i64) -> i64,
    ) -> Option<Operand> {
        let mut magnitude = 0;
        for (var, signed) in &mut self.terms[top.start..] {
            *signed = coefficient(*var, signed.abs()) * signed.signum();
            degree += (*signed).min(0);
            magnitude += signed.abs();
        }
        Some(Operand { degree, magnitude: bounded(Some(magnitude + degree.abs()))?, ..top })
    }
}
