//! The current objective, which an update changes in time that follows the change.

use rustc_hash::FxHashMap;

use crate::pb::{Int, Linear, Lit, Var};

pub(super) struct Objective {
    /// In normal form. A variable that is in `changed` has its term there, and not here.
    first: Linear,
    /// Each term has a positive coefficient.
    changed: FxHashMap<Var, Option<(Lit, Int)>>,
    /// The constant of the current normal form.
    pub(super) constant: Int,
}

impl Objective {
    /// `first` is in normal form.
    pub(super) fn new(first: Linear) -> Objective {
        Objective { constant: first.constant.clone(), first, changed: FxHashMap::default() }
    }

    pub(super) fn term(&self, var: Var) -> Option<(Lit, Int)> {
        let terms = &self.first.terms;
        let first = || terms.binary_search_by_key(&var, |term| term.0.var()).ok().map(|at| terms[at].clone());
        self.changed.get(&var).cloned().unwrap_or_else(first)
    }

    pub(super) fn add(&mut self, increase: Linear) {
        self.constant += &increase.constant;
        for term in increase.terms {
            let var = term.0.var();
            let mut sum =
                Linear { terms: self.term(var).into_iter().chain([term]).collect(), constant: Int::ZERO };
            sum.normalise();
            self.constant += &sum.constant;
            self.changed.insert(var, sum.terms.pop());
        }
    }

    /// All of it, in normal form.
    pub(super) fn whole(&self) -> Linear {
        let kept = self.first.terms.iter().filter(|term| !self.changed.contains_key(&term.0.var()));
        let terms = kept.chain(self.changed.values().flatten()).cloned().collect();
        let mut whole = Linear { terms, constant: self.constant.clone() };
        whole.normalise();
        whole
    }

    /// The value under an assignment, or a literal that it leaves open.
    pub(super) fn evaluate(&self, value: impl Fn(Lit) -> Option<bool>) -> Result<Int, Lit> {
        if self.changed.is_empty() && self.constant == self.first.constant {
            return self.first.evaluate(value);
        }
        self.whole().evaluate(value)
    }
}
