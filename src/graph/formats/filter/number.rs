//! Numbers of any length as files write them, for comparing alone. No value passes through a float.

use std::cmp::Ordering;

/// So many digits fit in a word.
const LEADING: u32 = 19;

/// `0.digits` times ten to the `power`. The digits start with no zero, so equal numbers are equal here.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Number {
    sign: i8,
    power: i64,
    /// The first digits, filled up with zeros, and any others, which end in no zero.
    leading: u64,
    others: Vec<u8>,
    pub(super) is_percent: bool,
}

impl Number {
    /// Reads `12`, `-.5`, `0,5`, `6e-300`, `97%`, `inf`, and `true` and `false` as 1 and 0.
    #[inline]
    pub(super) fn parse(text: &[u8]) -> Option<Number> {
        let (sign, text) = match text {
            // The second is U+2212, the minus sign.
            [b'-', rest @ ..] | [0xe2, 0x88, 0x92, rest @ ..] => (-1, rest),
            [b'+', rest @ ..] | rest => (1, rest),
        };
        let mut number = Number { sign, ..Number::default() };
        let (mut has_point, mut has_digit, mut count, mut rest) = (false, false, 0, text);
        while let [byte, after @ ..] = rest {
            match byte {
                b'0' if count == 0 => number.power -= i64::from(has_point),
                b'0'..=b'9' => {
                    if count < LEADING {
                        (number.leading, count) = (10 * number.leading + u64::from(byte - b'0'), count + 1);
                    } else {
                        number.others.push(*byte);
                    }
                    number.power += i64::from(!has_point);
                }
                b'.' | b',' if !has_point => has_point = true,
                _ => break,
            }
            has_digit |= byte.is_ascii_digit();
            rest = after;
        }
        if !has_digit {
            return Number::of_word(sign, text);
        }
        match rest {
            [] => {}
            b"%" | b" %" => number.is_percent = true,
            [b'e' | b'E', exponent @ ..] => {
                number.power += i64::from(std::str::from_utf8(exponent).ok()?.parse::<i32>().ok()?);
            }
            _ => return None,
        }
        while number.others.pop_if(|digit| *digit == b'0').is_some() {}
        number.leading *= 10u64.pow(LEADING - count);
        if count == 0 {
            (number.sign, number.power) = (0, 0);
        }
        Some(number)
    }

    #[cold]
    fn of_word(sign: i8, word: &[u8]) -> Option<Number> {
        match &word.to_ascii_lowercase()[..] {
            b"inf" | b"infinity" => Some(Number { sign, power: i64::MAX, ..Number::default() }),
            b"true" if sign > 0 => Number::parse(b"1"),
            b"false" if sign > 0 => Number::parse(b"0"),
            _ => None,
        }
    }

    pub(super) fn make_positive(&mut self) {
        self.sign = self.sign.abs();
    }

    pub(super) fn is_zero(&self) -> bool {
        self.sign == 0
    }

    #[inline]
    pub(super) fn compare(&self, other: &Number) -> Ordering {
        let by_size =
            (self.power, self.leading, &self.others).cmp(&(other.power, other.leading, &other.others));
        self.sign.cmp(&other.sign).then(if self.sign < 0 { by_size.reverse() } else { by_size })
    }
}

/// `1234` for `1,234`, whose comma may be a decimal one or may set off the thousands.
#[inline]
pub(super) fn without_thousands_mark(text: &[u8]) -> Option<Vec<u8>> {
    let [before @ .., b',', _, _, _] = text else { return None };
    let whole = before.strip_prefix(b"-").unwrap_or(before);
    (matches!(whole, [b'1'..=b'9', ..]) && whole.len() <= 3)
        .then(|| [before, &text[before.len() + 1..]].concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Number {
        Number::parse(text.as_bytes()).unwrap()
    }

    #[test]
    fn numbers_compare_exactly_in_any_notation() {
        let rising = [
            &["-inf", "-Infinity"][..],
            &["-1e400"],
            &["-10", "\u{2212}1e1"],
            &["-0.30000000000000000000000000000000000000000001"],
            &["-.3", "-0,30"],
            &["0", "-0.0", "0e9", "FALSE"],
            &["1e-400"],
            &["0.2", "2e-1", "+00.200", "20E-2"],
            &["0.20000000000000001"],
            &["1", "True", "1."],
            &["9007199254740992"],
            &["9007199254740993"],
            &["inf"],
        ];
        for (i, these) in rising.iter().enumerate() {
            for (j, those) in rising.iter().enumerate() {
                for (a, b) in these.iter().flat_map(|a| those.iter().map(move |b| (a, b))) {
                    assert_eq!(number(a).compare(&number(b)), i.cmp(&j), "{a} and {b}");
                }
            }
        }
    }

    #[test]
    fn other_text_is_no_number() {
        for text in ["", ".", "-", "1e", "1.2.3", "1,2.3", "0x1", "nan", "1 2", "e5", "-true"] {
            assert_eq!(Number::parse(text.as_bytes()), None, "{text}");
        }
    }
}
