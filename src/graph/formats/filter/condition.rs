//! A test that an edge must pass, such as `PI_HAT>0.2`.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use super::number::{Number, without_thousands_mark};
use crate::error::{Error, excerpt};
use crate::graph::formats::text::{is_missing_mark, normalised};

/// A test of one column or attribute of an edge, parsed from text such as `PI_HAT>0.2`, `abs(value)>=0.8` or
/// `kind=friend`.
///
/// Numbers compare exactly, and ISO dates in order. Other values, and any in quotes, are text, which takes
/// only `=` and `!=`. A missing value fails every test against a number or a date.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    text: String,
    subject: String,
    is_absolute: bool,
    /// Whether a value passes that is less than the bound, equal to it, and greater.
    accepted: [bool; 3],
    bound: Bound,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Bound {
    Number(Number),
    Date(String),
    Text(String),
}

/// The longer ones come first.
const OPERATORS: [(&str, [bool; 3]); 7] = [
    ("<=", [true, true, false]),
    (">=", [false, true, true]),
    ("!=", [true, false, true]),
    ("==", [false, true, false]),
    ("=", [false, true, false]),
    ("<", [true, false, false]),
    (">", [false, false, true]),
];

fn unquoted(text: &str) -> Option<&str> {
    ['"', '\''].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote))
}

fn starts_with_date(text: &[u8]) -> bool {
    let fits = |(byte, model): (&u8, &u8)| if *model == b'-' { byte == model } else { byte.is_ascii_digit() };
    text.len() >= 10 && text.iter().zip(b"0000-00-00").all(fits)
}

/// Where the operator starts: after a title in quotes, if there is one.
fn operator_position(text: &str) -> Option<usize> {
    let title = text.strip_prefix("abs(").unwrap_or(text);
    let after = match title.chars().next() {
        Some(quote @ ('"' | '\'')) => text.len() - title.len() + title[1..].find(quote)? + 2,
        _ => 0,
    };
    let starts_operator = |at: &usize| OPERATORS.iter().any(|(sign, _)| text[*at..].starts_with(sign));
    text.char_indices().map(|(at, _)| at).filter(|&at| at >= after).find(starts_operator)
}

impl FromStr for Condition {
    type Err = Error;

    fn from_str(text: &str) -> Result<Condition, Error> {
        let text = text.trim();
        let fault = |cause: &str| Error::Usage(format!("the condition {} {cause}", excerpt(text.as_bytes())));
        let malformed = || {
            fault("must be a column, one of < <= > >= = !=, and a value, as in 'score>0.5' with the quotes")
        };
        let (left, rest) = text.split_at(operator_position(text).ok_or_else(malformed)?);
        let (right, accepted) = OPERATORS
            .iter()
            .find_map(|&(sign, accepted)| Some((rest.strip_prefix(sign)?.trim(), accepted)))
            .ok_or_else(malformed)?;
        let inside_abs = left.trim().strip_prefix("abs(").and_then(|inner| inner.strip_suffix(')'));
        let subject = inside_abs.unwrap_or(left).trim();
        if subject.is_empty() || right.is_empty() {
            return Err(malformed());
        }
        let is_ordering = accepted[0] != accepted[2];
        let bound = match (unquoted(right), Number::parse(right.as_bytes())) {
            (None, Some(_)) if without_thousands_mark(right.as_bytes()).is_some() => {
                return Err(fault("has a comma that may mean two things: write a point, or nothing"));
            }
            (None, Some(number)) => Bound::Number(number),
            (None, None) if right.contains(['<', '>', '=']) => {
                return Err(fault(
                    "has two operators: give each test on its own, or put the value in quotes",
                ));
            }
            _ if inside_abs.is_some() => return Err(fault("must compare with a number")),
            (inner, _) if !is_ordering => Bound::Text(normalised(inner.unwrap_or(right).into())),
            (inner, _) if starts_with_date(inner.unwrap_or(right).as_bytes()) => {
                Bound::Date(inner.unwrap_or(right).replace('T', " "))
            }
            _ => return Err(fault("must compare with a number or an ISO date, since text has no order")),
        };
        let subject = unquoted(subject).unwrap_or(subject).into();
        Ok(Condition { text: text.into(), subject, is_absolute: inside_abs.is_some(), accepted, bound })
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Condition {
    /// The title or position of the column, or the name of the attribute, that is tested.
    pub fn subject(&self) -> &str {
        &self.subject
    }

    pub(in crate::graph::formats) fn is_about_text(&self) -> bool {
        matches!(self.bound, Bound::Text(_))
    }

    /// Whether `value` differs from the bound only in letter case or a last full stop.
    #[inline]
    pub(super) fn is_near_miss(&self, value: &[u8]) -> bool {
        let Bound::Text(bound) = &self.bound else { return false };
        value != bound.as_bytes()
            && value.strip_suffix(b".").unwrap_or(value).eq_ignore_ascii_case(bound.as_bytes())
    }

    /// Whether `value`, as a file writes it, passes. It is `None` if the value is missing, and so fails.
    ///
    /// # Errors
    /// If the value cannot be compared with the bound.
    pub fn test(&self, value: &str) -> Result<Option<bool>, Error> {
        self.test_bytes(value.trim().as_bytes()).map_err(Error::Usage)
    }

    #[inline]
    pub(super) fn test_bytes(&self, value: &[u8]) -> Result<Option<bool>, String> {
        match &self.bound {
            Bound::Number(bound) => {
                match Number::parse(value) {
                    Some(number) if number.is_percent == bound.is_percent => {
                        let passes = self.accepts_number(number, bound);
                        match without_thousands_mark(value).and_then(|whole| Number::parse(&whole)) {
                            Some(other) if self.accepts_number(other.clone(), bound) != passes => Err(self
                                .unfit(value, "its comma may be a decimal one or may set off the thousands")),
                            _ => Ok(Some(passes)),
                        }
                    }
                    Some(_) => Err(self.unfit(value, "only one of them is a percentage")),
                    None => self.test_other_kind(value, "it is no number"),
                }
            }
            Bound::Date(bound) if starts_with_date(value) => {
                // The value is compared only as finely as the bound is written.
                let start =
                    value.iter().take(bound.len()).map(|&byte| if byte == b'T' { b' ' } else { byte });
                let midnight = b"0000-00-00 00:00:00".iter().take(bound.len()).skip(value.len()).copied();
                Ok(Some(self.accepts(start.chain(midnight).cmp(bound.bytes()))))
            }
            Bound::Date(_) => self.test_other_kind(value, "it is no ISO date"),
            Bound::Text(bound) => {
                let as_text = || match std::str::from_utf8(value) {
                    Ok(text) => normalised(text.into()),
                    Err(_) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(value).0.into_owned(),
                };
                let is_equal = value == bound.as_bytes() || !value.is_ascii() && as_text() == *bound;
                Ok(Some(self.accepted[usize::from(is_equal)]))
            }
        }
    }

    #[inline]
    fn accepts(&self, order: Ordering) -> bool {
        self.accepted[(order as i8 + 1) as usize]
    }

    #[inline]
    fn accepts_number(&self, mut number: Number, bound: &Number) -> bool {
        if self.is_absolute {
            number.make_positive();
        }
        self.accepts(number.compare(bound))
    }

    #[cold]
    fn test_other_kind(&self, value: &[u8], cause: &str) -> Result<Option<bool>, String> {
        if matches!(value, b"" | b"-" | b"." | b"?" | b"-nan" | b"na" | b"n/a" | b"NaT")
            || is_missing_mark(value)
        {
            Ok(None)
        } else if self.accepted[0] == self.accepted[2] {
            Ok(Some(self.accepted[0]))
        } else {
            Err(self.unfit(value, cause))
        }
    }

    #[cold]
    fn unfit(&self, value: &[u8], cause: &str) -> String {
        format!("{} cannot be tested by {}: {cause}", excerpt(value), excerpt(self.text.as_bytes()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outcome(condition: &str, value: &str) -> Result<Option<bool>, String> {
        condition.parse::<Condition>().and_then(|it| it.test(value)).map_err(|error| error.to_string())
    }

    #[test]
    fn conditions_test_numbers_dates_and_text() {
        for (condition, passing, failing) in [
            ("r > 0.2", "0.20000000000000001", "2e-1"),
            ("abs(r)>=0.8", "-0,8", "0.79"),
            ("r<=5%", "5.0%", "6 %"),
            ("tie=1", "TRUE", "yes"),
            ("tie!=0", "x", "0.0"),
            ("code=='01'", "01", "1"),
            ("\"a<b\" != x y", "", "x y"),
            ("day<=2020-01-31", "2020-01-31T23:00", "2020-02-01"),
            ("day>=2020-01-31T00:00", "2020-01-31", "2020-01-30 23:59"),
            ("n>2000", "2001", "1,234"),
        ] {
            assert_eq!(outcome(condition, passing), Ok(Some(true)), "{condition}");
            assert_eq!(outcome(condition, failing), Ok(Some(false)), "{condition}");
        }
        assert_eq!(outcome("r!=0", "NA"), Ok(None));
    }

    #[test]
    fn what_cannot_be_compared_is_an_error() {
        for (condition, value, cause) in [
            ("r", "1", "must be a column"),
            (">1", "1", "must be a column"),
            ("r>high", "1", "no order"),
            ("0<r<1", "1", "two operators"),
            ("r=>1", "1", "two operators"),
            ("abs(r)=x", "1", "with a number"),
            ("r>1,000", "1", "comma"),
            ("r>1", "high", "no number"),
            ("r>0.5", "60%", "percentage"),
            ("r>2", "1,234", "comma"),
        ] {
            assert!(outcome(condition, value).unwrap_err().contains(cause), "{condition}");
        }
    }
}
