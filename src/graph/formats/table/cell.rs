//! A cell of a table, and what kind of value it holds.

use std::borrow::Cow;

use crate::graph::decimal::Decimal;
use crate::graph::formats::text::{integral, is_missing_mark, is_numeric, whole_number};

#[derive(Clone, Debug)]
pub(super) struct Cell<'a> {
    /// Without its quotes, or the blanks around it.
    pub(super) text: Cow<'a, [u8]>,
    pub(super) is_quoted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Missing,
    Integer,
    /// A whole number with a decimal point, such as `3.0`.
    Float,
    Fraction,
    /// A date or a time of day.
    Time,
    /// A Python dictionary or list.
    Compound,
    Text,
}

impl Kind {
    pub(super) fn is_number(self) -> bool {
        matches!(self, Kind::Integer | Kind::Float | Kind::Fraction)
    }

    pub(super) fn may_be_vertex(self) -> bool {
        matches!(self, Kind::Integer | Kind::Float | Kind::Text)
    }
}

impl<'a> Cell<'a> {
    #[inline]
    pub(super) fn plain(text: &'a [u8]) -> Self {
        Cell { text: Cow::Borrowed(text), is_quoted: false }
    }

    /// Whether the cell is empty, or has a mark such as `NA` outside quotes.
    pub(super) fn is_missing(&self) -> bool {
        self.text.is_empty() || !self.is_quoted && is_missing_mark(&self.text)
    }

    /// The number that the cell is as an id. One with a leading zero is a name, as in a postcode.
    #[inline]
    pub(super) fn plain_id(&self) -> Option<u64> {
        integral(&self.text).filter(|_| !matches!(*self.text, [b'0', b'0'..=b'9', ..]))
    }

    /// A whole number as R and NumPy write it: `1e+05`. Without the sign it is a name, like a gene's.
    pub(super) fn scientific_id(&self) -> Option<u64> {
        Decimal::parse(&self.text).filter(|_| self.text.contains(&b'+'))?.as_whole()
    }

    pub(super) fn id(&self) -> Option<u64> {
        self.plain_id().or_else(|| self.scientific_id())
    }

    pub(super) fn kind(&self) -> Kind {
        let text = &*self.text;
        if whole_number(text.strip_prefix(b"-").unwrap_or(text)).is_some() {
            Kind::Integer
        } else if self.is_missing() {
            Kind::Missing
        } else if self.id().is_some() {
            if text.contains(&b'.') { Kind::Float } else { Kind::Integer }
        } else if is_fraction(text) {
            Kind::Fraction
        } else if is_time(text) {
            Kind::Time
        } else if matches!(text, [b'{', .., b'}'] | [b'[', .., b']']) {
            Kind::Compound
        } else {
            Kind::Text
        }
    }
}

/// A number with a decimal point, a decimal comma or a negative exponent.
fn is_fraction(text: &[u8]) -> bool {
    match text.iter().position(|&byte| byte == b',') {
        Some(at) => is_numeric(&[&text[..at], b".", &text[at + 1..]].concat()),
        None => (text.contains(&b'.') || text.contains(&b'-')) && is_numeric(text),
    }
}

/// Told by the lengths of the runs of digits at the start, and the mark between them.
fn is_time(text: &[u8]) -> bool {
    let Some(&mark) = text.iter().find(|byte| !byte.is_ascii_digit()) else { return false };
    let start = text.split(|&byte| byte == b' ' || byte == b'T').next().unwrap_or(text);
    if !b"-/.:".contains(&mark) || !start.iter().all(|&byte| byte.is_ascii_digit() || byte == mark) {
        return false;
    }
    let runs: Vec<usize> = start.split(|&byte| byte == mark).map(<[u8]>::len).collect();
    matches!(
        (mark, &runs[..]),
        (b':', [1 | 2, 2] | [1 | 2, 2, 2]) | (b'/', [1 | 2, 1 | 2, 2]) | (_, [4, 2, 2] | [1 | 2, 1 | 2, 4])
    )
}
