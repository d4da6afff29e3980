//! XML as a stream of elements, for GraphML and GEXF.

use encoding_rs::{Encoding, UTF_8};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::draft::Draft;
use super::nodes::{MOST_DEPTH, too_deep};
use super::text::{LineCounter, Parsed};
use crate::error::{InputError, excerpt, printable};

/// Whether the text is XML with this element near its start.
pub(super) fn has_root(text: &[u8], name: &str) -> bool {
    let start = &text[..text.len().min(1 << 16)];
    let opens = |at: usize| at > 0 && b"<:".contains(&start[at - 1]);
    text.trim_ascii_start().starts_with(b"<") && memchr::memmem::find_iter(start, name).any(opens)
}

/// The text, in the encoding that it declares. What is valid UTF-8 is that, as tools often keep a stale declaration.
pub(super) fn decode(text: &[u8], draft: &mut Draft) -> Parsed<String> {
    let declared = || {
        let declaration =
            text.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
        let at = memchr::memmem::find(declaration, b"encoding")?;
        declaration[at..].split(|byte| b"\"'".contains(byte)).nth(1)
    };
    let Some(label) = declared() else { return Ok(draft.decode_name(text)) };
    match Encoding::for_label(label) {
        _ if std::str::from_utf8(text).is_ok() && !text.contains(&0x1b) => Ok(draft.decode_name(text)),
        Some(encoding) if encoding.output_encoding() == UTF_8 => Ok(draft.decode_name(text)),
        encoding => encoding
            .and_then(|encoding| encoding.decode_without_bom_handling_and_without_replacement(text))
            .map(Into::into)
            .ok_or_else(|| {
                InputError::at(1, format!("the text cannot be read in its encoding, {}", excerpt(label)))
            }),
    }
}

pub(super) struct Element<'e> {
    tag: &'e BytesStart<'e>,
    pub(super) line: u64,
}

fn malformed(line: u64, cause: impl ToString) -> InputError {
    InputError::at(line, printable(&cause.to_string()))
}

impl Element<'_> {
    pub(super) fn attribute(&self, name: &str) -> Parsed<Option<String>> {
        let found = self.tag.try_get_attribute(name).map_err(|cause| malformed(self.line, cause))?;
        let value = found.map(|found| found.normalized_value(XmlVersion::Implicit1_0).map(Into::into));
        value.transpose().map_err(|cause| malformed(self.line, cause))
    }

    pub(super) fn required(&self, name: &str) -> Parsed<String> {
        self.attribute(name)?
            .ok_or_else(|| InputError::at(self.line, format!("the attribute `{name}` is missing")))
    }

    pub(super) fn has(&self, name: &str, value: &str) -> Parsed<bool> {
        Ok(self.attribute(name)?.is_some_and(|found| found == value))
    }
}

/// What takes a document's elements. Names are without their prefix, and the root's parent is empty.
pub(super) trait Handler {
    fn start(&mut self, parent: &str, name: &str, element: &Element) -> Parsed<()>;

    /// `content` is the text since the last tag, or for a label since it started.
    fn end(&mut self, parent: &str, name: &str, content: &str, line: u64) -> Parsed<()>;
}

pub(super) fn parse(text: &str, handler: &mut impl Handler) -> Parsed<()> {
    let (mut reader, mut lines) = (Reader::from_str(text), LineCounter::new(text.as_bytes()));
    reader.config_mut().expand_empty_elements = true;
    let (mut open, mut content) = (Vec::<String>::new(), String::new());
    let mut label: Option<(usize, String)> = None;
    loop {
        let line = lines.at(reader.buffer_position() as usize);
        match reader
            .read_event()
            .map_err(|cause| malformed(lines.at(reader.error_position() as usize), cause))?
        {
            Event::Start(_) if open.len() == MOST_DEPTH => return Err(too_deep(line)),
            Event::Start(tag) => {
                let name = tag.local_name().as_ref().to_owned();
                handler.start(open.last().map_or("", String::as_str), &name, &Element { tag: &tag, line })?;
                // yEd puts the placement of a label inside it, after its text.
                let is_label = open.last().is_some_and(|parent| parent.ends_with("Label"));
                if is_label && label.is_none() {
                    label = Some((open.len(), content.clone()));
                }
                content.clear();
                open.push(name);
            }
            Event::End(_) => {
                if let Some((_, text)) = label.take_if(|(depth, _)| *depth == open.len()) {
                    content = text;
                }
                let name = open.pop().unwrap_or_default();
                handler.end(open.last().map_or("", String::as_str), &name, &content, line)?;
                content.clear();
            }
            Event::Text(text) => content.push_str(&text),
            Event::CData(text) => content.push_str(&text),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", &*name);
                content.push_str(
                    &quick_xml::escape::unescape(&reference).map_err(|cause| malformed(line, cause))?,
                );
            }
            Event::Eof if open.is_empty() => return Ok(()),
            Event::Eof => return Err(InputError::at(line, "the document is cut short")),
            _ => {}
        }
    }
}
