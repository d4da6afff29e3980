//! A buffer of proof text.

use std::fmt;

use crate::graph::Vertex;
use crate::pb::{Lit, Names};

#[derive(Default)]
pub(crate) struct Text(Vec<u8>);

/// The decimal digits of each number below 10,000, padded with leading zeros.
static DIGITS: [[u8; 4]; 10_000] = {
    let mut table = [[0; 4]; 10_000];
    let mut n = 0;
    while n < table.len() {
        table[n] = [
            b'0' + (n / 1000) as u8,
            b'0' + (n / 100 % 10) as u8,
            b'0' + (n / 10 % 10) as u8,
            b'0' + (n % 10) as u8,
        ];
        n += 1;
    }
    table
};

/// The digits of a number from 1 to below 10^8, the first in the lowest byte, and how many they are.
#[inline(always)]
fn decimal(number: u64) -> (u64, usize) {
    let half = |n: u64| u64::from(u32::from_le_bytes(DIGITS[n as usize]));
    let digits = half(number / 10_000) | half(number % 10_000) << 32;
    let zeros = (digits ^ u64::from_le_bytes([b'0'; 8])).trailing_zeros() / 8;
    (digits >> (8 * zeros), 8 - zeros as usize)
}

/// A number that is written often, converted once: a digit in each four bits from the lowest up, and
/// their count in the top four. Writing it takes no division and no further lookup.
#[derive(Clone, Copy, Default)]
pub(super) struct Numeral(u32);

impl Numeral {
    /// `number` is from 1 to below 10^7.
    pub(super) fn new(number: u32) -> Numeral {
        debug_assert!((1..10_000_000).contains(&number));
        let (mut digits, length) = decimal(number.into());
        digits &= 0x0f0f_0f0f_0f0f_0f0f;
        digits = (digits | digits >> 4) & 0x00ff_00ff_00ff_00ff;
        digits = (digits | digits >> 8) & 0x0000_ffff_0000_ffff;
        Numeral((digits | digits >> 16) as u32 | (length as u32) << 28)
    }

    /// A blank and the digits, the first in the lowest byte, and how many bytes they are.
    #[inline(always)]
    pub(super) fn spelled(self) -> (u64, usize) {
        let mut digits = u64::from(self.0);
        digits = (digits | digits << 16) & 0x0000_ffff_0000_ffff;
        digits = (digits | digits << 8) & 0x00ff_00ff_00ff_00ff;
        digits = (digits | digits << 4) & 0x0f0f_0f0f_0f0f_0f0f;
        (digits << 8 | u64::from_le_bytes(*b" 0000000"), 1 + (self.0 >> 28) as usize % 8)
    }
}

impl Text {
    #[inline(always)]
    pub(crate) fn put(&mut self, text: &str) -> &mut Text {
        self.bytes(text.as_bytes())
    }

    #[inline(always)]
    pub(crate) fn bytes(&mut self, bytes: &[u8]) -> &mut Text {
        self.0.extend_from_slice(bytes);
        self
    }

    /// The first `length` bytes of `word`. Copying all eight and cutting back takes no branch.
    #[inline(always)]
    pub(super) fn packed(&mut self, word: u64, length: usize) -> &mut Text {
        let end = self.0.len() + length;
        self.0.extend_from_slice(&word.to_le_bytes());
        self.0.truncate(end);
        self
    }

    /// Lets `write` fill up to `N` bytes in place, and say how many it has.
    #[inline(always)]
    pub(super) fn up_to<const N: usize>(&mut self, write: impl FnOnce(&mut [u8; N]) -> usize) {
        let start = self.0.len();
        self.0.extend_from_slice(&[0; N]);
        let length = write(self.0.last_chunk_mut().expect("the bytes were just added"));
        self.0.truncate(start + length);
    }

    #[inline(always)]
    pub(crate) fn number(&mut self, number: u64) -> &mut Text {
        if !(1..100_000_000).contains(&number) {
            return self.put(itoa::Buffer::new().format(number));
        }
        let (digits, length) = decimal(number);
        self.packed(digits, length)
    }

    /// A blank, and then the number.
    #[inline(always)]
    pub(super) fn numeral(&mut self, numeral: Numeral) -> &mut Text {
        let (word, length) = numeral.spelled();
        self.packed(word, length)
    }

    /// The variable of `v`, after `prefix`, which ends in `x`.
    #[inline(always)]
    pub(in crate::proof) fn vertex(&mut self, prefix: &str, v: Vertex) -> &mut Text {
        self.put(prefix).number(u64::from(v.0) + 1)
    }

    #[inline]
    pub(crate) fn literal(&mut self, lit: Lit, names: &Names) -> &mut Text {
        self.put(if lit.is_negated() { "~" } else { "" });
        match names.stored_name(lit.var()) {
            Some(name) => self.put(name),
            None => self.vertex("x", Vertex(lit.var().0)),
        }
    }

    pub(crate) fn show(&mut self, value: impl fmt::Display) -> &mut Text {
        use std::io::Write;
        write!(self.0, "{value}").expect("writing to memory cannot fail");
        self
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// Hands the text to `emit`, and starts afresh.
    pub(in crate::proof) fn pass_to<E>(
        &mut self,
        emit: &mut dyn FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        emit(&self.0).map(|()| self.0.clear())
    }

    /// The same, once there is enough of it.
    pub(in crate::proof) fn pass_if_long<E>(
        &mut self,
        emit: &mut dyn FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.len() >= 1 << 16 { self.pass_to(emit) } else { Ok(()) }
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_length_are_written_in_decimal() {
        for number in (0..20).flat_map(|power| [10u64.pow(power) - 1, 10u64.pow(power), 10u64.pow(power) + 7])
        {
            assert_eq!(Text::default().number(number).as_bytes(), number.to_string().as_bytes());
        }
    }

    #[test]
    fn a_numeral_is_written_as_its_number() {
        for number in (1..=1100).chain((1..10_000_000).step_by(9973)).chain([1_000_000, 9_999_999]) {
            let mut text = Text::default();
            assert_eq!(text.numeral(Numeral::new(number)).as_bytes(), format!(" {number}").as_bytes());
        }
    }
}
