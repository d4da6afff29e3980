//! The way from the whole weights that are solved back to the weights of the file.
//!
//! A file's weights are multiplied by one power of ten. A negative weight becomes 0: no heaviest clique needs
//! such a vertex, so the maximum is the same, and answers leave those vertices out.

use std::fmt;

use serde::{Serialize, Serializer};

use super::decimal::Decimal;
use super::{Graph, Vertex};
use crate::error::{Error, Result, excerpt};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Units {
    /// The power of ten.
    pub(super) places: i32,
    /// The vertices of negative weight in increasing order, each with its scaled magnitude.
    pub(super) negative: Vec<(Vertex, u64)>,
}

/// The digits after the point that some weights need, and those that fit in 64 bits, which may be fewer.
pub(super) struct Places {
    pub(super) needed: i32,
    pub(super) fitting: i32,
}

fn magnitude(weight: Decimal, places: i32) -> Option<u64> {
    u64::try_from(weight.scaled_up(places)?).ok()
}

impl Places {
    pub(super) fn of(weights: impl Iterator<Item = Decimal> + Clone) -> Places {
        let needed = weights.clone().filter_map(Decimal::places).max().unwrap_or(0);
        let mut fitting = needed.max(0);
        for weight in weights {
            while magnitude(weight, fitting).is_none() {
                fitting -= 1;
            }
        }
        Places { needed, fitting }
    }
}

impl Units {
    /// The whole weights, for `places` that fit.
    pub(super) fn scale(weights: impl Iterator<Item = Decimal>, places: i32) -> (Vec<u64>, Units) {
        let (mut whole, mut units) = (Vec::new(), Units { places, negative: Vec::new() });
        for (v, weight) in weights.enumerate() {
            let scaled = magnitude(weight, places).unwrap_or(0);
            if weight.is_negative {
                units.negative.push((Vertex::new(v), scaled));
            }
            whole.push(if weight.is_negative { 0 } else { scaled });
        }
        (whole, units)
    }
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

fn decimal(text: &str) -> Result<Decimal> {
    Decimal::parse(text.as_bytes()).ok_or_else(|| {
        Error::Usage(format!(
            "a weight must be a number of up to 38 digits, not {}",
            excerpt(text.as_bytes())
        ))
    })
}

impl Graph {
    /// The same graph with a weight such as `12`, `-0.5` or `6e+20` on each vertex, scaled as a file's weights are.
    ///
    /// They are rounded to `rounding` digits after the point, and to fewer if they do not fit in 64 bits
    /// otherwise. If that changes a weight, the second value is the number of digits that were kept.
    ///
    /// # Errors
    /// Unless there is exactly one such number a vertex.
    pub fn with_decimal_weights(
        self,
        weights: &[impl AsRef<str>],
        rounding: Option<i32>,
    ) -> Result<(Graph, Option<i32>)> {
        let mut weights = weights.iter().map(|text| decimal(text.as_ref())).collect::<Result<Vec<_>>>()?;
        let (mut kept, mut limit) = (None, rounding.unwrap_or(i32::MAX));
        let places = loop {
            let Places { needed, fitting } = Places::of(weights.iter().copied());
            limit = limit.min(fitting);
            if needed <= limit || weights.iter().all(|weight| weight.places().is_none()) {
                break fitting;
            }
            weights.iter_mut().for_each(|weight| *weight = weight.rounded(limit));
            kept = Some(limit);
        };
        let (whole, units) = Units::scale(weights.into_iter(), places);
        Ok((Graph { units, ..self.with_weights(whole)? }, kept))
    }

    /// The least sum of [`weights`](Graph::weight) that is `amount` or more in the units of the input.
    ///
    /// # Errors
    /// If `amount` is not a number.
    pub fn weight_for(&self, amount: &str) -> Result<u128> {
        let amount = decimal(amount)?;
        Ok(if amount.is_negative { 0 } else { self.scaled_at_least(amount) })
    }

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
    pub fn amount_outside(&self, weight: u128) -> Amount {
        let lost = self.units.negative.iter().map(|&(_, magnitude)| u128::from(magnitude)).sum();
        self.signed_amount(self.weight_of(self.vertices()).saturating_sub(weight), lost)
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
