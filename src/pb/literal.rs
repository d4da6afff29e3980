//! Variables, literals and substitutions.

use std::ops::Not;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Var(pub(crate) u32);

impl Var {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(crate) fn lit(self) -> Lit {
        Lit(self.0 * 2)
    }
}

/// Twice the variable, plus one if negated. Literals sort by variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lit(pub(crate) u32);

impl Lit {
    #[inline]
    pub(crate) fn var(self) -> Var {
        Var(self.0 / 2)
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 != 0
    }

    #[inline]
    pub(crate) fn negated_if(self, negate: bool) -> Lit {
        Lit(self.0 ^ u32::from(negate))
    }
}

impl Not for Lit {
    type Output = Lit;

    #[inline]
    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

/// What a substitution makes of a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Image {
    Constant(bool),
    Lit(Lit),
}

impl Image {
    #[inline]
    pub(crate) fn negated_if(self, negate: bool) -> Image {
        match self {
            Image::Constant(value) => Image::Constant(value != negate),
            Image::Lit(lit) => Image::Lit(lit.negated_if(negate)),
        }
    }
}

/// A map from some variables to literals or constants. Other variables stay as they are.
#[derive(Clone, Debug, Default)]
pub(crate) struct Substitution {
    images: FxHashMap<Var, Image>,
    support: Vec<Var>,
}

impl Substitution {
    /// Returns false, and changes nothing, if `var` is already mapped.
    pub(crate) fn insert(&mut self, var: Var, image: Image) -> bool {
        let fresh = !self.maps(var);
        if fresh {
            self.images.insert(var, image);
            self.support.push(var);
        }
        fresh
    }

    #[inline]
    pub(crate) fn maps(&self, var: Var) -> bool {
        self.images.contains_key(&var)
    }

    #[inline]
    pub(crate) fn image(&self, lit: Lit) -> Image {
        self.images.get(&lit.var()).map_or(Image::Lit(lit), |image| image.negated_if(lit.is_negated()))
    }

    /// The mapped variables, in the order in which they were given.
    pub(crate) fn support(&self) -> &[Var] {
        &self.support
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.support.is_empty()
    }
}

impl FromIterator<(Var, Image)> for Substitution {
    fn from_iter<I: IntoIterator<Item = (Var, Image)>>(pairs: I) -> Self {
        let mut substitution = Substitution::default();
        for (var, image) in pairs {
            substitution.insert(var, image);
        }
        substitution
    }
}
