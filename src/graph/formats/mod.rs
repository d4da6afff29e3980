//! Graph files: a reader a format, and the choice between them.

mod dimacs;
mod draft;
mod text;

use std::path::Path;

use super::Graph;
use crate::error::{InputError, Result};
use crate::files;

/// A graph file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// DIMACS text
    Dimacs,
    /// DIMACS binary
    DimacsBinary,
}

/// A graph as read from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GraphFile {
    /// The graph, unweighted.
    pub graph: Graph,
    /// The vertex weights, if the file has any. Pass them to [`Graph::with_weights`] to use them.
    pub weights: Option<Vec<u64>>,
    /// The format that the file was read in.
    pub format: Format,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
}

impl GraphFile {
    /// Reads a file, or standard input for `-`, plain or compressed with gzip or zstd. Without a
    /// `format`, it is told from the content and the extension.
    ///
    /// # Errors
    /// If the file cannot be read, is malformed or ambiguous, or is past the size limits.
    pub fn read(path: impl AsRef<Path>, format: Option<Format>) -> Result<GraphFile> {
        let path = path.as_ref();
        Ok(GraphFile::parse(&files::read_all(path)?, &files::input_name(path), format)?)
    }

    /// Reads uncompressed bytes. `name` supplies the extension, and stands for the file in errors.
    ///
    /// # Errors
    /// If the bytes are malformed or ambiguous, or past the size limits.
    pub fn parse(bytes: &[u8], name: &str, format: Option<Format>) -> Result<GraphFile, InputError> {
        let read = || {
            let format = format.unwrap_or(if dimacs::looks_like_binary(bytes) { Format::DimacsBinary } else { Format::Dimacs });
            let draft = match format {
                Format::DimacsBinary => dimacs::read_binary(bytes)?,
                Format::Dimacs => dimacs::read_text(&files::decode_text(bytes)?)?,
            };
            let (mut graph, notes) = draft.finish()?;
            Ok(GraphFile { weights: graph.weights.take(), graph, format, notes })
        };
        read().map_err(|error: InputError| error.in_file(name))
    }
}
