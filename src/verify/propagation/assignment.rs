//! A partial assignment with a trail.

use crate::pb::Lit;

#[derive(Clone, Default)]
pub(in crate::verify) struct Assignment {
    /// By literal. It grows on demand; literals past its end are open.
    values: Vec<Option<bool>>,
    trail: Vec<Lit>,
}

impl Assignment {
    #[inline]
    pub(in crate::verify) fn value(&self, lit: Lit) -> Option<bool> {
        self.values.get(lit.index()).copied().flatten()
    }

    #[inline]
    pub(in crate::verify) fn is_false(&self, lit: Lit) -> bool {
        self.value(lit) == Some(false)
    }

    /// Makes `lit` true. Returns false, and changes nothing, if it is false already.
    #[inline]
    pub(in crate::verify) fn assign(&mut self, lit: Lit) -> bool {
        if let Some(value) = self.value(lit) {
            return value;
        }
        if self.values.len() <= lit.index() {
            self.values.resize((lit.index() | 1) + 1, None);
        }
        self.values[lit.index()] = Some(true);
        self.values[(!lit).index()] = Some(false);
        self.trail.push(lit);
        true
    }

    /// The true literals, in the order in which they were assigned.
    #[inline]
    pub(in crate::verify) fn trail(&self) -> &[Lit] {
        &self.trail
    }

    /// Keeps the first `length` literals of the trail.
    pub(in crate::verify) fn truncate(&mut self, length: usize) {
        for lit in self.trail.drain(length..) {
            self.values[lit.index()] = None;
            self.values[(!lit).index()] = None;
        }
    }
}
