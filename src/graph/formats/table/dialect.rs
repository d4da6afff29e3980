//! How a table's lines divide into cells.

use crate::graph::formats::text::{Line, content_lines, lines, whole_number};

/// How many lines the separator is told from, and how many of them may be titles.
const SAMPLED_LINES: usize = 64;
pub(super) const MOST_PREAMBLE: usize = 5;

#[derive(Clone, Copy)]
pub(super) struct Dialect {
    /// `None` for runs of blanks.
    pub(super) separator: Option<u8>,
    /// Each row stands in brackets, as Python prints tuples.
    pub(super) has_brackets: bool,
    /// A `#` that no blank follows starts a name, and not a comment.
    pub(super) has_hash_names: bool,
}

impl Dialect {
    /// The dialect, and whether the first line only declares it, as Excel's `sep=;` does.
    pub(super) fn of(text: &[u8], is_literal: bool) -> (Dialect, bool) {
        let declared = lines(text).next().and_then(|line| match line.rest {
            [b's', b'e', b'p', b'=', separator] => Some(*separator),
            b"sep=" => Some(b'\t'),
            _ => None,
        });
        let is_content = |line: &Line| !matches!(line.rest, [b'#'] | [b'#', b' ' | b'\t' | b'#', ..]);
        let with_hashes = || content_lines(text, b"%").filter(is_content);
        let mut sample: Vec<Line> = content_lines(text, b"#%").take(SAMPLED_LINES).collect();
        if sample.is_empty() {
            sample.extend(with_hashes().take(SAMPLED_LINES));
        }
        let separator = declared.or_else(|| separator(&sample));
        let has_brackets = !sample.is_empty() && sample.iter().all(|line| is_tuple(line.rest));
        let has_hash_names = is_literal
            || memchr::memchr(b'#', text).is_some()
                && with_hashes().any(|line| second_cell_is_tag(line, separator));
        (Dialect { separator, has_brackets, has_hash_names }, declared.is_some())
    }

    pub(super) fn is_comment(&self, line: &[u8]) -> bool {
        match line {
            [b'#', next, ..] if self.has_hash_names => next.is_ascii_whitespace() || *next == b'#',
            _ => matches!(line, [b'#' | b'%', ..] | [b'/', b'/', ..]),
        }
    }
}

/// What is between the brackets of a line that has one pair around all of it.
pub(super) fn inside_brackets(line: &[u8]) -> Option<&[u8]> {
    match line.strip_suffix(b",").unwrap_or(line) {
        [b'(', inner @ .., b')'] | [b'[', inner @ .., b']'] => Some(inner),
        _ => None,
    }
}

fn is_tuple(line: &[u8]) -> bool {
    inside_brackets(line).is_some_and(|inner| !inner.iter().any(|byte| b"()[]".contains(byte)))
}

fn second_cell_is_tag(mut line: Line, separator: Option<u8>) -> bool {
    let second = match separator {
        Some(separator) => line.rest.split(|&byte| byte == separator).nth(1),
        None => line.field().and_then(|_| line.field()),
    };
    matches!(second.map(<[u8]>::trim_ascii), Some([b'#', next, ..]) if next.is_ascii_alphabetic() || *next > 127)
}

/// Whether `wanted` stands in the line outside quotes, and before any dictionary of attributes.
fn has_bare(line: &Line, wanted: u8) -> bool {
    let end = memchr::memmem::find(line.rest, b" {").filter(|_| line.rest.ends_with(b"}"));
    let before = &line.rest[..end.unwrap_or(line.rest.len())];
    let has_pairs = memchr::memchr_iter(b'"', before).count().is_multiple_of(2);
    before
        .split(|&byte| byte == b'"')
        .step_by(if has_pairs { 2 } else { 1 })
        .any(|part| part.contains(&wanted))
}

/// The separator that most lines have. A semicolon goes before a comma, which is then likely a decimal one.
fn separator(sample: &[Line]) -> Option<u8> {
    let is_most = |count: usize| 2 * count >= sample.len().max(1);
    let starts_with_two_numbers = |line: &&Line| {
        let mut line = **line;
        [line.field(), line.field()].iter().all(|field| field.and_then(whole_number).is_some())
    };
    let all_have_tabs =
        sample.iter().skip(MOST_PREAMBLE.min(sample.len() / 2)).all(|line| has_bare(line, b'\t'));
    if is_most(sample.iter().filter(starts_with_two_numbers).count()) && !all_have_tabs {
        return None;
    }
    let lines_with = |byte: u8| sample.iter().filter(|line| has_bare(line, byte)).count();
    let is_single = |line: &&Line| !line.rest.iter().any(u8::is_ascii_whitespace);
    let candidates = || b"\t;,|".iter().copied();
    // Adjacency lists may have more lines with one vertex than with a separator.
    let in_lists = || {
        let accounts_for_all = |byte| sample.iter().all(|line| has_bare(line, byte) || is_single(&line));
        candidates().find(|&byte| lines_with(byte) > 0 && accounts_for_all(byte))
    };
    candidates().find(|&byte| is_most(lines_with(byte))).or_else(in_lists)
}
