//! Preorders: as defined over placeholder variables, and as loaded on a list of literals.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::pb::{Constraint, Image, Int, Linear, Lit, Substitution, Var};

/// `left` is at most `right` if the auxiliary variables can be set so that the specification and
/// the definition hold. The specification can be met whatever `left` and `right` are.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Order {
    pub(super) left: Vec<Var>,
    pub(super) right: Vec<Var>,
    pub(super) auxiliary: Vec<Var>,
    pub(super) specification: Vec<Constraint>,
    pub(super) definition: Vec<Constraint>,
}

/// Which way a witness is compared with the assignment that it is applied to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    /// The image is at most the original: the witness goes on the left.
    Leq,
    /// The image is at least the original: the witness goes on the right.
    Geq,
}

/// A term of the definition, with the loaded literal in place of its placeholder.
struct Term {
    constraint: usize,
    side: Side,
    lit: Lit,
    coefficient: Int,
}

pub(super) struct LoadedOrder {
    pub(super) name: Box<[u8]>,
    pub(super) order: Rc<Order>,
    pub(super) lits: Vec<Lit>,
    /// The definition with `lits` on both sides. Nearly all of it cancels.
    diagonal: Vec<Linear>,
    terms: FxHashMap<Var, Vec<Term>>,
}

impl LoadedOrder {
    /// There are as many `lits` as variables on each side of `order`.
    pub(super) fn new(name: Box<[u8]>, order: Rc<Order>, lits: Vec<Lit>) -> Self {
        let sides = [(Side::Leq, &order.left), (Side::Geq, &order.right)];
        let placeholders: FxHashMap<Var, (Side, Lit)> = sides
            .iter()
            .flat_map(|&(side, vars)| vars.iter().zip(&lits).map(move |(&var, &lit)| (var, (side, lit))))
            .collect();
        let mut terms: FxHashMap<Var, Vec<Term>> = FxHashMap::default();
        let mut diagonal = Vec::new();
        for (constraint, definition) in order.definition.iter().enumerate() {
            let mut linear = definition.to_linear();
            for (lit, coefficient) in &mut linear.terms {
                if let Some(&(side, loaded)) = placeholders.get(&lit.var()) {
                    *lit = loaded.negated_if(lit.is_negated());
                    terms.entry(lit.var()).or_default().push(Term {
                        constraint,
                        side,
                        lit: *lit,
                        coefficient: coefficient.clone(),
                    });
                }
            }
            linear.normalise();
            linear.terms.shrink_to_fit();
            diagonal.push(linear);
        }
        LoadedOrder { name, order, lits, diagonal, terms }
    }

    /// Whether `witness` maps a variable of the loaded literals.
    pub(super) fn is_touched_by(&self, witness: &Substitution) -> bool {
        // A literal that only the specification mentions has no terms here.
        match self.order.specification.is_empty() {
            true => witness.support().iter().any(|var| self.terms.contains_key(var)),
            false => self.lits.iter().any(|lit| witness.maps(lit.var())),
        }
    }

    /// The definition with the witness applied on `side`, in time that follows the witness.
    pub(super) fn definition(&self, witness: &Substitution, side: Side) -> Vec<Constraint> {
        let mut instances = self.diagonal.clone();
        let touched = witness.support().iter().filter_map(|var| self.terms.get(var)).flatten();
        for term in touched.filter(|term| term.side == side) {
            instances[term.constraint].push(-&term.coefficient, Image::Lit(term.lit));
            instances[term.constraint].push(term.coefficient.clone(), witness.image(term.lit));
        }
        instances.iter_mut().map(Linear::take_non_negative).collect()
    }

    /// The specification with the witness applied on `side`.
    pub(super) fn specification(&self, witness: &Substitution, side: Side) -> Vec<Constraint> {
        let (moved, still) = match side {
            Side::Leq => (&self.order.left, &self.order.right),
            Side::Geq => (&self.order.right, &self.order.left),
        };
        let moved = moved.iter().zip(&self.lits).map(|(&var, &lit)| (var, witness.image(lit)));
        let still = still.iter().zip(&self.lits).map(|(&var, &lit)| (var, Image::Lit(lit)));
        let images: Substitution = moved.chain(still).collect();
        self.order
            .specification
            .iter()
            .map(|constraint| constraint.substituted(|lit| images.image(lit)))
            .collect()
    }
}
