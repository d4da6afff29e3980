//! Exact integers that cost no allocation while they fit a machine word.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

/// `Big` never holds a value that fits `Small`, so equal values have equal representations.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Int {
    Small(i64),
    Big(Box<BigInt>),
}

impl Int {
    /// The nearest value from 0 to `u128::MAX`.
    pub(crate) fn clamped(&self) -> u128 {
        if self.is_negative() { 0 } else { u128::try_from(&*self.big()).unwrap_or(u128::MAX) }
    }

    pub(crate) const ZERO: Int = Int::Small(0);
    pub(crate) const ONE: Int = Int::Small(1);

    #[inline]
    pub(crate) fn small(&self) -> Option<i64> {
        match self {
            Int::Small(value) => Some(*value),
            Int::Big(_) => None,
        }
    }

    pub(crate) fn big(&self) -> Cow<'_, BigInt> {
        match self {
            Int::Small(value) => Cow::Owned(BigInt::from(*value)),
            Int::Big(value) => Cow::Borrowed(value),
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Int::Small(0))
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        matches!(self, Int::Small(1))
    }

    #[inline]
    pub(crate) fn is_positive(&self) -> bool {
        *self > Int::ZERO
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        *self < Int::ZERO
    }

    /// About how many bits the value takes.
    pub(crate) fn bits(&self) -> u64 {
        match self {
            Int::Small(_) => 64,
            Int::Big(value) => value.bits(),
        }
    }

    /// The quotient rounded down, for a positive divisor.
    pub(crate) fn div_floor(&self, divisor: &Int) -> Int {
        self.combine(divisor, i64::checked_div_euclid, |a, b| a.div_floor(b))
    }

    /// The quotient rounded up, for a positive divisor.
    pub(crate) fn div_ceil(&self, divisor: &Int) -> Int {
        -&(-self).div_floor(divisor)
    }

    /// The remainder in `0..divisor`, for a positive divisor.
    pub(crate) fn mod_floor(&self, divisor: &Int) -> Int {
        self.combine(divisor, i64::checked_rem_euclid, |a, b| a.mod_floor(b))
    }

    #[inline(always)]
    fn combine(
        &self,
        other: &Int,
        small: fn(i64, i64) -> Option<i64>,
        big: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Int {
        if let (Int::Small(a), Int::Small(b)) = (self, other)
            && let Some(value) = small(*a, *b)
        {
            return Int::Small(value);
        }
        self.combine_big(other, big)
    }

    #[inline(never)]
    fn combine_big(&self, other: &Int, big: fn(&BigInt, &BigInt) -> BigInt) -> Int {
        big(&self.big(), &other.big()).into()
    }
}

impl Default for Int {
    fn default() -> Int {
        Int::ZERO
    }
}

impl From<BigInt> for Int {
    fn from(value: BigInt) -> Int {
        value.to_i64().map_or_else(|| Int::Big(Box::new(value)), Int::Small)
    }
}

impl From<u128> for Int {
    #[inline]
    fn from(value: u128) -> Int {
        i64::try_from(value).map_or_else(|_| BigInt::from(value).into(), Int::Small)
    }
}

impl From<usize> for Int {
    #[inline]
    fn from(value: usize) -> Int {
        Int::from(value as u128)
    }
}

impl Add for &Int {
    type Output = Int;
    #[inline]
    fn add(self, other: &Int) -> Int {
        self.combine(other, i64::checked_add, |a, b| a + b)
    }
}

impl Sub for &Int {
    type Output = Int;
    #[inline]
    fn sub(self, other: &Int) -> Int {
        self.combine(other, i64::checked_sub, |a, b| a - b)
    }
}

impl Mul for &Int {
    type Output = Int;
    #[inline]
    fn mul(self, other: &Int) -> Int {
        self.combine(other, i64::checked_mul, |a, b| a * b)
    }
}

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl AddAssign<&Int> for Int {
    #[inline]
    fn add_assign(&mut self, other: &Int) {
        *self = &*self + other;
    }
}

impl SubAssign<&Int> for Int {
    #[inline]
    fn sub_assign(&mut self, other: &Int) {
        *self = &*self - other;
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        // A big value lies beyond every small one, on the side of its sign.
        match (self, other) {
            (Int::Small(a), Int::Small(b)) => a.cmp(b),
            (Int::Big(a), Int::Big(b)) => a.cmp(b),
            (Int::Big(a), Int::Small(_)) => (**a).cmp(&BigInt::ZERO),
            (Int::Small(_), Int::Big(b)) => BigInt::ZERO.cmp(b),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Int::Small(value) => value.fmt(f),
            Int::Big(value) => value.fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_is_exact_across_the_word_boundary() {
        let edges = [i128::from(i64::MIN), -3, 0, 2, i128::from(i64::MAX)];
        let values: Vec<BigInt> = edges.iter().flat_map(|v| [v - 1, *v, v + 1]).map(BigInt::from).collect();
        for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
            let (x, y) = (Int::from(a.clone()), Int::from(b.clone()));
            assert_eq!([&x + &y, &x - &y, &x * &y, -&x], [a + b, a - b, a * b, -a].map(Int::from));
            assert_eq!(x.cmp(&y), a.cmp(b));
            if y.is_positive() {
                let expected = [a.div_floor(b), Integer::div_ceil(a, b), a.mod_floor(b)].map(Int::from);
                assert_eq!([x.div_floor(&y), x.div_ceil(&y), x.mod_floor(&y)], expected);
            }
        }
    }
}
