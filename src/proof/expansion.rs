//! A compact proof, read as VeriPB text.

use std::io::Read;

use super::enumeration::expand_enumeration;
use super::reduced::ReducedExpansion;
use super::text::{Expander, NonEdgeNames, Text};
use crate::compact::{Frames, Kind};
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::verify::{COUNT_HAS_NO_TEXT, open_frames};

/// Hands the text of a whole proof to `emit`, piece by piece.
pub(crate) fn expand_proof(
    graph: &Graph,
    proof: impl Read,
    emit: &mut dyn FnMut(&[u8]) -> Result<()>,
) -> Result<u64> {
    let (mut frames, header) = open_frames(graph, proof)?;
    // The text counts as time, so that a short proof cannot ask for any amount of it.
    let account = frames.account.clone();
    let emit = &mut |text: &[u8]| {
        account.spend(text.len()).map_err(|reason| Error::Usage(reason.into()))?;
        emit(text)
    };
    if let Some(first) = frames.next_if(|kind| kind == Kind::Enumeration)? {
        return expand_enumeration(graph, &first, &mut frames, emit).map(|()| frames.offset());
    }
    if frames.peek()? == Some(Kind::AllCliques) {
        return Err(Error::Usage(COUNT_HAS_NO_TEXT.into()));
    }
    let is_search = frames.peek()?.is_some_and(Kind::is_of_search);
    if let Some(header) = header.as_ref().filter(|_| !is_search) {
        return ReducedExpansion::run(graph, header.at_least, &mut frames, emit).map(|()| frames.offset());
    }
    let mut expansion = Expansion::new(graph, frames);
    if let Some(header) = header {
        expansion.expander.top_level.start(header.at_least, &mut expansion.text);
        emit(expansion.text.as_bytes())?;
    }
    while let Some(text) = expansion.next_text()? {
        emit(text)?;
    }
    Ok(expansion.offset())
}

/// The frames of one search.
pub(crate) struct Expansion<'g, 'p> {
    frames: Frames<'p>,
    expander: Expander<'g>,
    text: Text,
    is_mid_line: bool,
}

impl<'g, 'p> Expansion<'g, 'p> {
    pub(crate) fn new(graph: &'g Graph, frames: Frames<'p>) -> Self {
        Self::with_names(graph, frames, NonEdgeNames::new(graph))
    }

    pub(super) fn with_names(graph: &'g Graph, frames: Frames<'p>, names: NonEdgeNames) -> Self {
        Expansion {
            frames,
            expander: Expander::new(graph, names, 0, 1),
            text: Text::default(),
            is_mid_line: false,
        }
    }

    /// How many bytes of the compact proof have been read.
    pub(crate) fn offset(&self) -> u64 {
        self.frames.offset()
    }

    /// The text of the next frame, or `None` at the end. After an error, it must not be called again.
    pub(crate) fn next_text(&mut self) -> Result<Option<&[u8]>> {
        if let Some(&last) = self.text.as_bytes().last() {
            self.is_mid_line = last != b'\n';
        }
        self.text.clear();
        let Some(frame) = self.frames.next_if(Kind::is_of_search)? else {
            return Ok(self.frames.expect_end().map(|()| None)?);
        };
        if frame.kind != Kind::Text && self.is_mid_line {
            self.text.put("\n");
        }
        self.expander.expand_frame(&frame, &mut self.text)?;
        Ok(Some(self.text.as_bytes()))
    }
}
