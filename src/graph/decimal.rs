//! Numbers as files write them, held exactly.

use std::fmt;
use std::str::FromStr;

/// The largest power of ten, either way, that a number may have.
const MOST_EXPONENT: i32 = 400;

/// `digits` times ten to the `exponent`. The digits end in no zero, so equal numbers are equal here.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Decimal {
    pub(super) is_negative: bool,
    digits: u128,
    exponent: i32,
}

impl Decimal {
    pub(super) fn new(is_negative: bool, mut digits: u128, mut exponent: i32) -> Decimal {
        if digits == 0 {
            return Decimal::default();
        }
        while digits.is_multiple_of(10) {
            digits /= 10;
            exponent += 1;
        }
        Decimal { is_negative, digits, exponent }
    }

    /// Reads `12`, `-0.5` or `6e+20`, with up to 38 significant digits.
    pub(super) fn parse(text: &[u8]) -> Option<Decimal> {
        let text = std::str::from_utf8(text).ok()?;
        let (number, exponent) = match text.split_once(['e', 'E']) {
            Some((number, exponent)) => (number, exponent.parse::<i32>().ok()?),
            None => (text, 0),
        };
        let unsigned = number.strip_prefix(['-', '+']).unwrap_or(number);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let fraction = fraction.trim_end_matches('0');
        let mut digits: u128 = 0;
        for digit in whole.chars().chain(fraction.chars()) {
            digits = digits.checked_mul(10)?.checked_add(digit.to_digit(10)?.into())?;
        }
        let exponent = exponent.checked_sub(fraction.len().try_into().ok()?)?;
        (exponent.unsigned_abs() <= MOST_EXPONENT as u32)
            .then(|| Decimal::new(number.starts_with('-'), digits, exponent))
    }

    /// The digits after the point that the number needs: less than none if it ends in zeros.
    pub(super) fn places(self) -> Option<i32> {
        (self.digits != 0).then_some(-self.exponent)
    }

    pub(super) fn as_whole(self) -> Option<u64> {
        self.scaled_up(0).filter(|_| self.exponent >= 0 && !self.is_negative)?.try_into().ok()
    }

    /// The magnitude times ten to the `places`, rounded up, unless that passes 128 bits.
    pub(super) fn scaled_up(self, places: i32) -> Option<u128> {
        let shift = self.exponent + places;
        let power = 10u128.checked_pow(shift.unsigned_abs());
        match power {
            _ if self.digits == 0 => Some(0),
            _ if shift >= 0 => self.digits.checked_mul(power?),
            Some(power) => Some(self.digits.div_ceil(power)),
            None => Some(1),
        }
    }

    /// The nearest number with this many digits after the point. A half goes away from zero.
    pub(super) fn rounded(self, places: i32) -> Decimal {
        let places = places.clamp(-2 * MOST_EXPONENT, 2 * MOST_EXPONENT);
        let Ok(dropped) = u32::try_from(-self.exponent - places) else { return self };
        let Some(power) = 10u128.checked_pow(dropped) else { return Decimal::default() };
        let goes_up = self.digits % power >= power.div_ceil(2);
        Decimal::new(self.is_negative, self.digits / power + u128::from(goes_up), -places)
    }
}

impl FromStr for Decimal {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Decimal, Self::Err> {
        Decimal::parse(text.as_bytes())
            .filter(|number| !number.is_negative)
            .ok_or("expected a number, 0 or more")
    }
}

/// Without an exponent, unless the number is too long to be read back so.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, digits) = (if self.is_negative { "-" } else { "" }, self.digits);
        let places = self.exponent.unsigned_abs() as usize;
        if self.exponent >= 0 {
            return match self.scaled_up(0) {
                Some(whole) => write!(f, "{sign}{whole}"),
                None => write!(f, "{sign}{digits}e{places}"),
            };
        }
        let padded = format!("{digits:0width$}", width = places + 1);
        let (whole, fraction) = padded.split_at(padded.len() - places);
        write!(f, "{sign}{whole}.{fraction}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Decimal {
        Decimal::parse(text.as_bytes()).unwrap()
    }

    #[test]
    fn numbers_are_read_rounded_and_written_exactly() {
        for (text, shown) in [
            ("1.50", "1.5"),
            ("-.05", "-0.05"),
            ("6e+20", "600000000000000000000"),
            ("-0.0", "0"),
            ("1e60", "1e60"),
        ] {
            assert_eq!(number(text).to_string(), shown);
        }
        for (text, places, rounded) in [
            ("0.125", 2, "0.13"),
            ("-0.124", 2, "-0.12"),
            ("149", -2, "100"),
            ("3", 5, "3"),
            ("0.5", 1, "0.5"),
        ] {
            assert_eq!(number(text).rounded(places), number(rounded));
        }
        assert_eq!(number("2.01").scaled_up(1), Some(21));
        for text in ["", ".", "-", "1e", "1,5", "nan", "1e999", "--1", "1.2.3"] {
            assert_eq!(Decimal::parse(text.as_bytes()), None, "{text}");
        }
    }
}
