//! A compact proof, read as VeriPB text.

use std::io::{self, Read};

use super::text::{Expander, NonEdgeNames, Text};
use crate::compact::record::Reader;
use crate::compact::{Frames, Kind};
use crate::error::{Error, Result};
use crate::graph::Graph;

pub(crate) struct Expansion<'g, R> {
    frames: Frames<R>,
    expander: Expander<'g>,
    text: Text,
    /// How much of `text` has been read as bytes.
    taken: usize,
    is_mid_line: bool,
    has_ended: bool,
    /// Why reading it as bytes has failed.
    pub(crate) failure: Option<Error>,
}

impl<'g, R: Read> Expansion<'g, R> {
    pub(crate) fn new(graph: &'g Graph, frames: Frames<R>) -> Self {
        Self::with_names(graph, frames, NonEdgeNames::new(graph))
    }

    pub(super) fn with_names(graph: &'g Graph, frames: Frames<R>, names: NonEdgeNames) -> Self {
        let expander = Expander::new(graph, names, 0, 1);
        Expansion {
            frames,
            expander,
            text: Text::default(),
            taken: 0,
            is_mid_line: false,
            has_ended: false,
            failure: None,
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
        let Some(frame) = self.frames.next()? else { return Ok(None) };
        if frame.kind == Kind::Text {
            self.text.bytes(&frame.payload);
        } else {
            if self.is_mid_line {
                self.text.put("\n");
            }
            let mut reader = Reader::new(&frame.payload);
            self.expander
                .expand(frame.kind, &mut reader, &mut self.text)
                .map_err(|reason| frame.rejection(frame.payload.len() - reader.rest().len(), &reason))?;
        }
        Ok(Some(self.text.as_bytes()))
    }
}

impl<R: Read> Read for Expansion<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.taken == self.text.len() && !self.has_ended {
            self.taken = 0;
            match self.next_text() {
                Ok(text) => self.has_ended = text.is_none(),
                Err(error) => (self.failure, self.has_ended) = (Some(error), true),
            }
        }
        if let Some(failure) = &self.failure {
            return Err(io::Error::other(failure.to_string()));
        }
        let count = (&self.text.as_bytes()[self.taken..]).read(buffer)?;
        self.taken += count;
        Ok(count)
    }
}
