//! Constraints in normal form, and the operations of cutting planes on them.

use smallvec::SmallVec;

use super::{Image, Int, Linear, Lit, Var};

/// `sum of coefficient * literal >= degree`, with each variable once, in order, and positive
/// coefficients. Equal constraints have equal representations.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Constraint {
    lits: SmallVec<[Lit; 6]>,
    /// `None` exactly when every coefficient is 1.
    coefficients: Option<Box<[Int]>>,
    degree: Int,
}

static ONE: Int = Int::ONE;

impl Constraint {
    /// Takes the terms of a normalised [`Linear`].
    #[inline]
    pub(super) fn from_normal_terms(terms: &mut Vec<(Lit, Int)>, degree: Int) -> Constraint {
        let lits = terms.iter().map(|term| term.0).collect();
        let all_ones = terms.iter().all(|term| term.1.is_one());
        let coefficients = (!all_ones).then(|| terms.drain(..).map(|term| term.1).collect());
        terms.clear();
        Constraint { lits, coefficients, degree }
    }

    /// At least `degree` of `lits`, whose variables are distinct.
    #[inline]
    pub(crate) fn cardinality(lits: impl IntoIterator<Item = Lit>, degree: i64) -> Constraint {
        let mut lits: SmallVec<[Lit; 6]> = lits.into_iter().collect();
        lits.sort_unstable();
        debug_assert!(lits.is_sorted_by(|a, b| a.var() < b.var()));
        Constraint { lits, coefficients: None, degree: Int::Small(degree) }
    }

    /// The clause of `lits`, in which a repeated literal counts once.
    pub(crate) fn clause(lits: &[Lit]) -> Constraint {
        let mut terms: Vec<_> = lits.iter().map(|&lit| (lit, Int::ONE)).collect();
        terms.sort_unstable();
        terms.dedup();
        Linear { terms, constant: Int::ZERO }.at_least(&Int::ONE)
    }

    #[inline]
    pub(crate) fn lits(&self) -> &[Lit] {
        &self.lits
    }

    #[inline]
    pub(crate) fn degree(&self) -> &Int {
        &self.degree
    }

    #[inline]
    fn coefficient(&self, at: usize) -> &Int {
        self.coefficients.as_ref().map_or(&ONE, |coefficients| &coefficients[at])
    }

    #[inline]
    pub(crate) fn terms(&self) -> impl Iterator<Item = (Lit, &Int)> {
        self.lits.iter().enumerate().map(|(at, &lit)| (lit, self.coefficient(at)))
    }

    /// The term of `var`, if it has one.
    pub(crate) fn term_of(&self, var: Var) -> Option<(Lit, &Int)> {
        let at = self.lits.binary_search_by_key(&var, |lit| lit.var()).ok()?;
        Some((self.lits[at], self.coefficient(at)))
    }

    /// The degree, if it is small and every coefficient is 1.
    #[inline]
    pub(crate) fn cardinality_degree(&self) -> Option<i64> {
        self.degree.small().filter(|_| self.coefficients.is_none())
    }

    /// Whether any one true literal satisfies the constraint, and none is not enough.
    #[inline]
    pub(crate) fn is_clause(&self) -> bool {
        self.degree.is_one() || self.degree.is_positive() && self.terms().all(|term| *term.1 >= self.degree)
    }

    /// Whether every assignment satisfies the constraint.
    #[inline]
    pub(crate) fn is_trivial(&self) -> bool {
        !self.degree.is_positive()
    }

    /// Whether no assignment satisfies the constraint.
    #[inline]
    pub(crate) fn is_contradiction(&self) -> bool {
        self.slack(|_| false).is_negative()
    }

    /// By how much the left-hand side can exceed the degree without the false literals.
    #[inline]
    pub(crate) fn slack(&self, is_false: impl Fn(Lit) -> bool) -> Int {
        let Some(coefficients) = &self.coefficients else {
            return &Int::from(self.lits.iter().filter(|&&lit| !is_false(lit)).count()) - &self.degree;
        };
        let mut slack = -&self.degree;
        for (_, coefficient) in self.lits.iter().zip(coefficients).filter(|term| !is_false(*term.0)) {
            slack += coefficient;
        }
        slack
    }

    /// Appends the open literals that the constraint forces. Returns false if it is violated.
    #[inline]
    pub(crate) fn propagate(&self, value: impl Fn(Lit) -> Option<bool>, forced: &mut Vec<Lit>) -> bool {
        let slack = self.slack(|lit| value(lit) == Some(false));
        if slack.is_negative() {
            return false;
        }
        if self.coefficients.is_some() || slack.is_zero() {
            forced.extend(
                self.terms().filter(|&(lit, c)| *c > slack && value(lit).is_none()).map(|term| term.0),
            );
        }
        true
    }

    /// The constraint that holds exactly where this one does not.
    #[inline]
    pub(crate) fn negation(&self) -> Constraint {
        Constraint {
            lits: self.lits.iter().map(|&lit| !lit).collect(),
            coefficients: self.coefficients.clone(),
            degree: &self.slack(|_| false) + &Int::ONE,
        }
    }

    /// The left-hand side less the degree.
    pub(crate) fn to_linear(&self) -> Linear {
        Linear { terms: self.terms().map(|(lit, c)| (lit, c.clone())).collect(), constant: -&self.degree }
    }

    pub(crate) fn substituted(&self, image: impl Fn(Lit) -> Image) -> Constraint {
        let mut linear = Linear { terms: Vec::with_capacity(self.lits.len()), constant: -&self.degree };
        self.terms().for_each(|(lit, coefficient)| linear.push(coefficient.clone(), image(lit)));
        linear.take_non_negative()
    }

    /// Whether `other` follows by weakening, one saturation, and weakening again.
    pub(crate) fn implies(&self, other: &Constraint) -> bool {
        if other.is_trivial() || self.is_contradiction() {
            return true;
        }
        let mut spare = &self.degree - &other.degree;
        for (lit, coefficient) in self.terms() {
            if spare.is_negative() {
                break;
            }
            match other.term_of(lit.var()).filter(|term| term.0 == lit) {
                None => spare -= coefficient,
                Some((_, target)) if target < coefficient && *target < other.degree => {
                    spare -= &(coefficient - target)
                }
                Some(_) => {}
            }
        }
        !spare.is_negative()
    }

    /// Caps each coefficient at the degree.
    pub(crate) fn saturated(&self) -> Constraint {
        let cap = (&self.degree).max(&Int::ZERO).clone();
        self.rounded(false, |coefficient| coefficient.min(&cap).clone(), Int::clone)
    }

    /// Divides by a positive number and rounds up, over literals or over variables.
    pub(crate) fn divided(&self, divisor: &Int, over_variables: bool) -> Constraint {
        self.rounded(over_variables, |c| c.div_ceil(divisor), |degree| degree.div_ceil(divisor))
    }

    /// The mixed-integer rounding cut for a positive divisor, over literals or over variables.
    pub(crate) fn mixed_integer_rounded(&self, divisor: &Int, over_variables: bool) -> Constraint {
        let remainder = self.degree_over(over_variables).mod_floor(divisor);
        let cut = |c: &Int| &(&c.div_floor(divisor) * &remainder) + (&c.mod_floor(divisor)).min(&remainder);
        self.rounded(over_variables, cut, |degree| &degree.div_ceil(divisor) * &remainder)
    }

    /// The degree as it stands, or after each `a * ~x` is rewritten as `a - a * x`.
    fn degree_over(&self, variables: bool) -> Int {
        let mut degree = self.degree.clone();
        self.terms().filter(|term| variables && term.0.is_negated()).for_each(|term| degree -= term.1);
        degree
    }

    fn rounded(
        &self,
        over_variables: bool,
        coefficient: impl Fn(&Int) -> Int,
        degree: impl Fn(&Int) -> Int,
    ) -> Constraint {
        let terms = self.terms().map(|(lit, c)| match over_variables && lit.is_negated() {
            true => (!lit, coefficient(&-c)),
            false => (lit, coefficient(c)),
        });
        Linear { terms: terms.collect(), constant: Int::ZERO }
            .at_least(&degree(&self.degree_over(over_variables)))
    }

    /// The constraint `condition ==> self`, where the condition is a conjunction.
    pub(crate) fn implied_by(&self, condition: &[Lit]) -> Constraint {
        let mut linear = self.to_linear();
        let weight = (&self.degree).max(&Int::ZERO).clone();
        linear.terms.extend(condition.iter().map(|&lit| (!lit, weight.clone())));
        linear.take_non_negative()
    }
}
