//! The way from the whole weights that are solved back to the weights of the file.
//!
//! A file's weights are multiplied by one power of ten. A negative weight becomes 0: no heaviest clique needs
//! such a vertex, so the maximum is the same, and answers leave those vertices out.

use std::fmt;

use serde::{Serialize, Serializer};

use super::decimal::Decimal;
use super::{Graph, Vertex};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Units {
    /// The power of ten.
    pub(super) places: i32,
    /// The vertices of negative weight in increasing order, each with its scaled magnitude.
    pub(super) negative: Vec<(Vertex, u64)>,
}

/// A weight in the units of the input. It prints, and serialises to JSON, as an exact number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Amount {
    value: Decimal,
    is_fractional: bool,
}

/// Where some weight has a fraction, every amount has a decimal point.
impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let needs_point = self.is_fractional && self.value.places().is_none_or(|places| places <= 0);
        write!(f, "{}{}", self.value, if needs_point { ".0" } else { "" })
    }
}

impl Serialize for Amount {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let number = serde_json::value::RawValue::from_string(self.to_string());
        number.map_err(serde::ser::Error::custom)?.serialize(serializer)
    }
}

impl Graph {
    /// The power of ten by which the input's weights were multiplied to make them whole.
    pub fn weight_scale(&self) -> i32 {
        self.units.places
    }

    /// A sum of [`weights`](Graph::weight), in the units of the input.
    pub fn amount(&self, weight: u128) -> Amount {
        self.signed_amount(weight, 0)
    }

    fn signed_amount(&self, gained: u128, lost: u128) -> Amount {
        let value = Decimal::new(lost > gained, gained.abs_diff(lost), -self.units.places);
        Amount { value, is_fractional: self.units.places > 0 }
    }

    /// The input's weight of the vertices outside a clique that weighs `weight` and has no negative vertex.
    pub(crate) fn amount_outside(&self, weight: u128) -> Amount {
        let lost = self.units.negative.iter().map(|&(_, magnitude)| u128::from(magnitude)).sum();
        self.signed_amount(self.weight_of(self.vertices()) - weight, lost)
    }

    /// The input's weight of `v`.
    pub(crate) fn input_weight(&self, v: Vertex) -> Amount {
        self.signed_amount(self.weight(v).into(), self.negative_weight(v).into())
    }

    /// The magnitude of the input's weight of `v`, scaled, if that is negative, and otherwise 0.
    pub(crate) fn negative_weight(&self, v: Vertex) -> u64 {
        let negative = &self.units.negative;
        negative.binary_search_by_key(&v, |&(v, _)| v).map_or(0, |at| negative[at].1)
    }

    pub(crate) fn has_negative_weights(&self) -> bool {
        !self.units.negative.is_empty()
    }

    /// The least scaled weight that is `amount` or more.
    pub(crate) fn scaled_at_least(&self, amount: Decimal) -> u128 {
        amount.scaled_up(self.units.places).unwrap_or(u128::MAX)
    }
}
