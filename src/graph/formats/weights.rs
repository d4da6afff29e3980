//! Vertex weights while they are read. A fault in them counts only if they are used.

use super::text::Parsed;
use crate::error::{InputError, excerpt};
use crate::graph::decimal::Decimal;
use crate::graph::units::{Places, Units};

#[derive(Default)]
pub(super) struct Weights {
    given: Vec<Option<Decimal>>,
    /// For vertices that are given none. Without it they weigh 1.
    default: Option<Decimal>,
    fault: Option<InputError>,
}

impl Weights {
    pub(super) fn is_empty(&self) -> bool {
        self.given.is_empty() && self.default.is_none() && self.fault.is_none()
    }

    pub(super) fn fail(&mut self, fault: InputError) {
        self.fault.get_or_insert(fault);
    }

    fn parse(&mut self, text: &[u8], line: u64) -> Option<Decimal> {
        let weight = Decimal::parse(text);
        if weight.is_none() && self.fault.is_none() {
            self.fail(InputError::at(
                line,
                format!("a weight must be a number of up to 38 digits, not {}", excerpt(text)),
            ));
        }
        weight
    }

    pub(super) fn set(&mut self, v: u32, text: &[u8], line: u64) {
        let Some(weight) = self.parse(text, line) else { return };
        self.given.resize(self.given.len().max(v as usize + 1), None);
        if let Some(earlier) = self.given[v as usize].replace(weight).filter(|&earlier| earlier != weight) {
            self.fail(InputError::at(
                line,
                format!("a vertex has two different weights, {earlier} and {weight}"),
            ));
        }
    }

    pub(super) fn set_default(&mut self, text: &[u8], line: u64) {
        self.default = self.parse(text, line);
    }

    pub(super) fn check(&self) -> Parsed<()> {
        self.fault.clone().map_or(Ok(()), Err)
    }

    fn get(&self, v: usize) -> Option<Decimal> {
        self.given.get(v).copied().flatten().or(self.default)
    }

    pub(super) fn first_unset(&self, vertices: usize) -> Option<u32> {
        (0..vertices).find(|&v| self.get(v).is_none()).map(|v| v as u32)
    }

    /// Whole weights, by the least scaling that is exact after any rounding to `rounding` places.
    pub(super) fn scaled(&self, vertices: usize, rounding: Option<i32>) -> Parsed<(Vec<u64>, Units)> {
        self.check()?;
        let weight = |v: usize| {
            let weight = self.get(v).unwrap_or(Decimal::new(false, 1, 0));
            rounding.map_or(weight, |places| weight.rounded(places))
        };
        let Places { needed, fitting: places } = Places::of((0..vertices).map(weight));
        if places < needed {
            return Err(InputError::whole(format!(
                "the weights do not fit in 64 bits once they are scaled by 10^{needed} to be whole: pass \
                 `--round-weights={places}` to round them to multiples of 10^{}",
                -places
            )));
        }
        Ok(Units::scale((0..vertices).map(weight), places))
    }
}
