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

    #[inline(always)]
    pub(crate) fn number(&mut self, number: u64) -> &mut Text {
        if !(1..100_000_000).contains(&number) {
            return self.put(itoa::Buffer::new().format(number));
        }
        let half = |n: u64| u64::from(u32::from_le_bytes(DIGITS[n as usize]));
        let digits = half(number / 10_000) | half(number % 10_000) << 32;
        let zeros = (digits ^ u64::from_le_bytes([b'0'; 8])).trailing_zeros() / 8;
        self.packed(digits >> (8 * zeros), 8 - zeros as usize)
    }

    /// The variable of `v`, after `prefix`, which ends in `x`.
    #[inline(always)]
    pub(super) fn vertex(&mut self, prefix: &str, v: Vertex) -> &mut Text {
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
}
