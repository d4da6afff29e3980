//! The rows of an edge list: which separator it has, and where its edges start.

use smallvec::SmallVec;

use super::text::{Line, Parsed, content_lines, integral, is_numeric, line_of, lines, whole_number};
use crate::error::{InputError, excerpt};

const COMMENTS: &[u8] = b"#%";

/// How many rows the layout is told from, and how many of them may be a title or a header.
const SAMPLED_ROWS: usize = 64;
const MOST_PREAMBLE: usize = 4;

/// Pairs of column titles that mark a header, in lower case and without spaces or punctuation.
const HEADERS: [(&str, &str); 14] = [
    ("source", "target"),
    ("source", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("from", "to"),
    ("start", "end"),
    ("node1", "node2"),
    ("nodea", "nodeb"),
    ("vertex1", "vertex2"),
    ("id1", "id2"),
    ("startid", "endid"),
    ("sourceid", "targetid"),
    ("fromid", "toid"),
    ("fromnodeid", "tonodeid"),
];

/// A row's fields, trimmed, and where in the text it ends.
pub(super) struct Row<'r> {
    pub(super) fields: &'r [&'r [u8]],
    end: usize,
}

pub(super) struct Table<'a> {
    text: &'a [u8],
    /// `None` for runs of blanks.
    pub(super) separator: Option<u8>,
    /// Rows that end at or before this are a title or a header.
    preamble: usize,
    pub(super) columns: (usize, usize),
    pub(super) has_header: bool,
    pub(super) notes: Vec<String>,
}

impl<'a> Table<'a> {
    pub(super) fn new(text: &'a [u8]) -> Parsed<Table<'a>> {
        let declared = lines(text).next().and_then(|line| match line.rest {
            [b's', b'e', b'p', b'=', separator] => Some(*separator),
            b"sep=" => Some(b'\t'),
            _ => None,
        });
        let preamble = declared.map_or(0, |_| memchr::memchr(b'\n', text).map_or(text.len(), |end| end + 1));
        let separator = declared.or_else(|| separator(text));
        let mut table =
            Table { text, separator, preamble, columns: (0, 1), has_header: false, notes: Vec::new() };
        table.find_preamble()?;
        Ok(table)
    }

    pub(super) fn line(&self, row: &Row) -> u64 {
        line_of(self.text, self.text[..row.end].trim_ascii_end().len())
    }

    pub(super) fn error(&self, row: &Row, cause: String) -> InputError {
        InputError::at(self.line(row), cause)
    }

    /// Visits the rows after the preamble, but not blank ones, until `visit` returns false.
    pub(super) fn rows(&self, mut visit: impl FnMut(&Row) -> Parsed<bool>) -> Parsed<()> {
        let mut offer = |fields: &[&[u8]], end: usize| {
            let is_comment = |first: &&[u8]| {
                first.starts_with(b"//") || first.first().is_some_and(|byte| COMMENTS.contains(byte))
            };
            let is_skipped = end <= self.preamble
                || fields.iter().all(|field| field.is_empty())
                || fields.first().is_some_and(is_comment) && !self.is_quoted(end);
            if is_skipped { Ok(true) } else { visit(&Row { fields, end }) }
        };
        let Some(separator) = self.separator else {
            let mut fields = Vec::new();
            for mut line in content_lines(self.text, COMMENTS) {
                let end = line.rest.as_ptr() as usize - self.text.as_ptr() as usize + line.rest.len();
                fields.clear();
                while let Some(field) = line.quoted_field()? {
                    fields.push(field);
                }
                if !offer(&fields, end)? {
                    break;
                }
            }
            return Ok(());
        };
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(separator)
            .has_headers(false)
            .flexible(true)
            .comment(Some(b'#'))
            .from_reader(self.text);
        let mut record = csv::ByteRecord::new();
        while reader.read_byte_record(&mut record).map_err(|error| InputError::whole(error.to_string()))? {
            let end = (reader.position().byte() as usize).min(self.text.len());
            // The reader takes a quote that is never closed to hold all the rest.
            let start = record.position().map_or(0, |position| position.byte() as usize);
            if end == self.text.len()
                && record.as_slice().contains(&b'\n')
                && memchr::memchr_iter(b'"', &self.text[start..]).count() % 2 == 1
            {
                let quote = start + memchr::memrchr(b'"', &self.text[start..]).unwrap_or(0);
                return Err(InputError::at(line_of(self.text, quote), "a quote is never closed"));
            }
            if !offer(&record.iter().map(unquoted).collect::<SmallVec<[_; 8]>>(), end)? {
                break;
            }
        }
        Ok(())
    }

    /// Whether the row's line starts with a quote, which makes a comment mark part of a name.
    #[cold]
    fn is_quoted(&self, end: usize) -> bool {
        let before = self.text[..end].trim_ascii_end();
        before[memchr::memrchr(b'\n', before).map_or(0, |at| at + 1)..].trim_ascii_start().starts_with(b"\"")
    }

    fn find_preamble(&mut self) -> Parsed<()> {
        let mut sample: Vec<(Vec<Vec<u8>>, usize)> = Vec::new();
        self.rows(|row| {
            let used = row.fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1);
            sample.push((row.fields[..used].iter().map(|field| field.to_vec()).collect(), row.end));
            Ok(sample.len() < SAMPLED_ROWS)
        })?;
        let header = sample
            .iter()
            .take(MOST_PREAMBLE)
            .enumerate()
            .find_map(|(at, row)| Some((at, header_columns(&row.0)?)));
        let is_numbered = |fields: &[Vec<u8>]| {
            fields.len() >= 2 && fields[..2].iter().all(|field| integral(field).is_some())
        };
        let is_wordy = |fields: &[Vec<u8>]| fields.len() < 2 || !is_numeric(&fields[0]);
        let worded = sample.iter().take_while(|row| is_wordy(&row.0)).count();
        let skipped = if let Some((at, columns)) = header {
            self.columns = columns;
            at + 1
        } else if worded <= MOST_PREAMBLE
            && worded < sample.len()
            && sample[worded..].iter().all(|row| is_numbered(&row.0))
        {
            worded
        } else {
            // Between blanks, a title is told from a pair of names by its number of words.
            let width = sample.last().map_or(0, |row| row.0.len());
            let is_regular = self.separator.is_none()
                && sample.len() > 2
                && sample[1..].iter().all(|row| row.0.len() == width);
            let is_title = |at: usize| {
                sample[at].0.len() < 2 || is_regular && sample[at].0.len() != width && is_wordy(&sample[at].0)
            };
            (0..sample.len().saturating_sub(1).min(MOST_PREAMBLE)).take_while(|&at| is_title(at)).count()
        };
        self.has_header = header.is_some();
        for (fields, end) in &sample[..skipped - usize::from(self.has_header)] {
            let line = self.line(&Row { fields: &[], end: *end });
            self.notes.push(format!(
                "line {line}, {}, is read as a title or a header",
                excerpt(&fields.join(&b' '))
            ));
        }
        self.preamble = sample[..skipped].last().map_or(self.preamble, |row| row.1);
        Ok(())
    }
}

/// Trims a field, and takes off quotes that a blank before them has hidden from the CSV reader.
fn unquoted(field: &[u8]) -> &[u8] {
    match field.trim_ascii() {
        [b'"', inner @ .., b'"'] if field[0] != b'"' => inner,
        trimmed => trimmed,
    }
}

fn header_columns(fields: &[Vec<u8>]) -> Option<(usize, usize)> {
    let plain = |field: &Vec<u8>| {
        field
            .iter()
            .filter(|byte| byte.is_ascii_alphanumeric())
            .map(u8::to_ascii_lowercase)
            .collect::<Vec<_>>()
    };
    let titles: Vec<Vec<u8>> = fields.iter().map(plain).collect();
    let column = |title: &str| titles.iter().position(|found| found == title.as_bytes());
    HEADERS.iter().find_map(|(from, to)| column(from).zip(column(to)))
}

/// The separator that most rows have outside quotes. A semicolon goes before a comma, which is then
/// likely a decimal one.
fn separator(text: &[u8]) -> Option<u8> {
    let sample: Vec<Line> = content_lines(text, COMMENTS).take(SAMPLED_ROWS).collect();
    let most_have = |test: &dyn Fn(&Line) -> bool| {
        2 * sample.iter().filter(|line| test(line)).count() >= sample.len().max(1)
    };
    let outside_quotes =
        |line: &Line, byte: u8| line.rest.split(|&b| b == b'"').step_by(2).any(|part| part.contains(&byte));
    let is_spaced = |line: &Line| {
        let mut line = *line;
        let is_pair = [line.field(), line.field()].iter().all(|field| field.and_then(whole_number).is_some());
        is_pair || line.rest.starts_with(b"{")
    };
    let all_have_tabs =
        sample.iter().skip(MOST_PREAMBLE.min(sample.len() / 2)).all(|line| outside_quotes(line, b'\t'));
    if most_have(&is_spaced) && !all_have_tabs {
        return None;
    }
    b"\t;,|".iter().copied().find(|&byte| most_have(&|line| outside_quotes(line, byte)))
}
