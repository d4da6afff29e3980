//! Lines, fields and numbers, as the text readers share them.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::error::{InputError, excerpt};
use crate::files::interruption;

pub(super) type Parsed<T> = Result<T, InputError>;

/// A line without the blanks around it, read a field at a time.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) number: u64,
    pub(super) rest: &'a [u8],
}

#[derive(Clone)]
pub(super) struct Lines<'a> {
    rest: &'a [u8],
    /// That of the last line read.
    pub(super) number: u64,
}

pub(super) fn lines(text: &[u8]) -> Lines<'_> {
    Lines { rest: text, number: 0 }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    #[inline]
    fn next(&mut self) -> Option<Line<'a>> {
        let end = memchr::memchr(b'\n', self.rest).map_or(self.rest.len(), |at| at + 1);
        let (line, after) = self.rest.split_at(end);
        (self.rest, self.number) = (after, self.number + 1);
        interruption::check_at(self.number);
        (end > 0).then(|| Line { number: self.number, rest: line.trim_ascii() })
    }
}

impl<'a> Lines<'a> {
    /// The next line that is neither blank nor a comment, which starts with one of `marks`.
    pub(super) fn next_content(&mut self, marks: &[u8]) -> Option<Line<'a>> {
        self.find(|line| line.has_content(marks))
    }

    /// Takes lines for as long as they are `e U V` and nothing else, with both numbers from 1 to `count`. That is
    /// nearly all of most files, and is read several times as fast as field by field.
    pub(super) fn take_plain_edges(&mut self, count: usize, edges: &mut Vec<(u32, u32)>) {
        let vertex = |text: &'a [u8], end: u8| {
            let (mut number, mut length) = (0, 0);
            while length < 9 && text.get(length)?.is_ascii_digit() {
                (number, length) = (10 * number + u32::from(text[length] - b'0'), length + 1);
            }
            let rest = text[length..].strip_prefix(&[end])?;
            (1..=count).contains(&(number as usize)).then(|| (number - 1, rest))
        };
        while let Some(rest) = self.rest.strip_prefix(b"e ")
            && let Some((u, rest)) = vertex(rest, b' ')
            && let Some((v, rest)) = vertex(rest, b'\n')
        {
            edges.push((u, v));
            (self.rest, self.number) = (rest, self.number + 1);
            interruption::check_at(self.number);
        }
    }
}

/// The lines that are neither blank nor comments, which start with one of `marks`.
pub(super) fn content_lines<'a>(text: &'a [u8], marks: &'a [u8]) -> impl Iterator<Item = Line<'a>> + Clone {
    lines(text).filter(|line| line.has_content(marks))
}

/// The value of a string of digits, unless it has another byte or passes 64 bits.
#[inline]
pub(super) fn whole_number(field: &[u8]) -> Option<u64> {
    let digit = |byte: u8| byte.is_ascii_digit().then(|| u64::from(byte - b'0'));
    let first = digit(*field.first()?)?;
    field[1..].iter().try_fold(first, |value, &byte| value.checked_mul(10)?.checked_add(digit(byte)?))
}

/// A whole number that may be written as a spreadsheet or a data frame does, such as `12.0`.
#[inline]
pub(super) fn integral(field: &[u8]) -> Option<u64> {
    whole_number(field).or_else(|| {
        let (digits, fraction) = field.split_at(field.iter().position(|&byte| byte == b'.')?);
        whole_number(digits).filter(|_| fraction[1..].iter().all(|&byte| byte == b'0'))
    })
}

/// Gives the lines of offsets in a text, in time that follows the distance between them.
pub(super) struct LineCounter<'a> {
    text: &'a [u8],
    offset: usize,
    line: u64,
}

impl<'a> LineCounter<'a> {
    pub(super) fn new(text: &'a [u8]) -> Self {
        LineCounter { text, offset: 0, line: 1 }
    }

    pub(super) fn at(&mut self, offset: usize) -> u64 {
        let offset = offset.min(self.text.len());
        let between = &self.text[offset.min(self.offset)..offset.max(self.offset)];
        let ends = memchr::memchr_iter(b'\n', between).count() as u64;
        self.line = if offset < self.offset { self.line - ends } else { self.line + ends };
        self.offset = offset;
        self.line
    }
}

/// A name in one Unicode form, without the invisible characters that cling to pasted text.
pub(super) fn normalised(name: String) -> String {
    if name.is_ascii() {
        return name;
    }
    name.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\u{200b}').nfc().collect()
}

/// What a normalised name is looked up by: a no-break space looks like a blank, and so is one.
pub(super) fn name_key(name: &str) -> Cow<'_, str> {
    const NO_BREAK: [char; 3] = ['\u{a0}', '\u{2007}', '\u{202f}'];
    if name.is_ascii() { name.into() } else { name.replace(NO_BREAK, " ").into() }
}

pub(super) fn title_note(line: &Line) -> String {
    format!("line {}, {}, is read as a title", line.number, excerpt(line.rest))
}

/// The header of a format that is all numbers, and a note if a line of text before it was skipped.
pub(super) fn skip_title<'a>(
    lines: impl Iterator<Item = Line<'a>>,
    header: &str,
) -> Parsed<(Line<'a>, Option<String>)> {
    let mut lines = lines.filter(|line| !line.is_done());
    let mut next =
        || lines.next().ok_or_else(|| InputError::whole(format!("the first line, {header}, is missing")));
    let first = next()?;
    if first.rest[0].is_ascii_alphabetic() {
        Ok((next()?, Some(title_note(&first))))
    } else {
        Ok((first, None))
    }
}

/// Whether `text` is what R, pandas, spreadsheets or databases write for a missing value.
pub(super) fn is_missing_mark(text: &[u8]) -> bool {
    matches!(
        text,
        b"NA" | b"N/A" | b"#N/A" | b"<NA>" | b"NaN" | b"nan" | b"NULL" | b"null" | b"None" | b"\\N"
    )
}

/// Whether `field` reads as a number of any kind.
pub(super) fn is_numeric(field: &[u8]) -> bool {
    field.iter().any(u8::is_ascii_digit) && real_number(field).is_some()
}

pub(super) fn real_number(field: &[u8]) -> Option<f64> {
    std::str::from_utf8(field).ok()?.parse().ok()
}

impl<'a> Line<'a> {
    pub(super) fn error(&self, cause: impl Into<String>) -> InputError {
        InputError::at(self.number, cause)
    }

    fn has_content(&self, marks: &[u8]) -> bool {
        self.rest.first().is_some_and(|first| !marks.contains(first))
    }

    pub(super) fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    #[inline]
    pub(super) fn field(&mut self) -> Option<&'a [u8]> {
        let end = self.rest.iter().position(u8::is_ascii_whitespace).unwrap_or(self.rest.len());
        let (field, rest) = self.rest.split_at(end);
        self.rest = rest.trim_ascii_start();
        (end > 0).then_some(field)
    }

    /// The next field, which may be in double quotes and then holds blanks too.
    pub(super) fn quoted_field(&mut self) -> Parsed<Option<&'a [u8]>> {
        let Some(inner) = self.rest.strip_prefix(b"\"") else { return Ok(self.field()) };
        let end = memchr::memchr(b'"', inner).ok_or_else(|| self.error("a quote is never closed"))?;
        self.rest = inner[end + 1..].trim_ascii_start();
        Ok(Some(&inner[..end]))
    }

    /// The next field as a whole number; `what` names it in an error.
    #[inline]
    pub(super) fn whole(&mut self, what: &str) -> Parsed<u64> {
        let field = self.field().ok_or_else(|| self.error(format!("{what} is missing")))?;
        whole_number(field).ok_or_else(|| {
            self.error(format!("{what} must be a whole number from 0 to 2^64 - 1, not {}", excerpt(field)))
        })
    }

    /// The next field as a number of any kind.
    pub(super) fn real(&mut self, what: &str) -> Parsed<f64> {
        let field = self.field().ok_or_else(|| self.error(format!("{what} is missing")))?;
        real_number(field)
            .ok_or_else(|| self.error(format!("{what} must be a number, not {}", excerpt(field))))
    }

    /// The next field as one of `count` vertices numbered from `first`; the result counts from 0.
    #[inline]
    pub(super) fn vertex(&mut self, first: u64, count: usize) -> Parsed<u32> {
        let number = self.whole("a vertex")?;
        match number.checked_sub(first) {
            Some(index) if index < count as u64 => Ok(index as u32),
            _ => Err(self.error(format!(
                "vertex {number} is out of range: there are {count} vertices, numbered from {first}"
            ))),
        }
    }

    pub(super) fn expect_end(&self) -> Parsed<()> {
        match self.is_done() {
            true => Ok(()),
            false => Err(self.error(format!("unexpected {} at the end of the line", excerpt(self.rest)))),
        }
    }
}
