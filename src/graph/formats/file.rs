//! The way from a file's bytes to its graph.

use std::path::Path;

use super::draft::Draft;
use super::options::{Format, ReadOptions};
use super::summary::Summary;
use super::text::Parsed;
use super::{detect, table, xlsx};
use crate::error::{InputError, Result, excerpt};
use crate::files;
use crate::graph::Graph;
use crate::graph::units::Units;

/// A graph as read from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GraphFile {
    /// The graph, unweighted.
    pub graph: Graph,
    /// The vertex weights, if the file has any that can be used: scaled to whole numbers, and with 0 for a
    /// negative one. [`GraphFile::into_weighted`] keeps their units too.
    pub weights: Option<Vec<u64>>,
    /// The format that the file was read in.
    pub format: Format,
    /// Warnings about how the file was read.
    pub notes: Vec<String>,
    /// What was read.
    pub summary: Summary,
    /// The units of the weights, or why they cannot be used.
    units: Parsed<Units>,
}

impl GraphFile {
    /// Reads a file, or standard input for `-`, plain or compressed. Without a `format`, it is told from the
    /// content and the extension.
    ///
    /// # Errors
    /// If the file cannot be read, is malformed or ambiguous, or is past the size limits.
    pub fn read(path: impl AsRef<Path>, format: Option<Format>) -> Result<GraphFile> {
        GraphFile::read_with(path, &ReadOptions { format, ..ReadOptions::default() })
    }

    /// [`GraphFile::read`] with options.
    ///
    /// # Errors
    /// As for [`GraphFile::read`], and if an option does not fit the file.
    pub fn read_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<GraphFile> {
        GraphFile::from_input(files::read_input(path.as_ref())?, options)
    }

    pub(crate) fn from_input(input: files::Input, options: &ReadOptions) -> Result<GraphFile> {
        let files::Input { bytes, name, extension } = input;
        let read = detect::read(&bytes, &extension, options);
        // The text is let go before the graph is built, so the two are never in memory together.
        drop(bytes);
        let (mut draft, format) = read.map_err(|error| error.in_file(&name))?;
        if let Some(path) = &options.weights {
            let weights = files::read_input(path)?;
            add_weights(&weights.bytes, options, format, &mut draft)
                .map_err(|error| error.in_file(&weights.name))?;
        }
        Ok(GraphFile::finish(draft, format, options, &name)?)
    }

    /// Reads uncompressed bytes. `name` supplies the extension, and stands for the file in errors.
    ///
    /// # Errors
    /// If the bytes are malformed or ambiguous, or past the size limits.
    pub fn parse(bytes: &[u8], name: &str, format: Option<Format>) -> Result<GraphFile, InputError> {
        let options = ReadOptions { format, ..ReadOptions::default() };
        let read = detect::read(bytes, &files::format_extension(Path::new(name)), &options);
        let (draft, format) = read.map_err(|error| error.in_file(name))?;
        GraphFile::finish(draft, format, &options, name)
    }

    fn finish(mut draft: Draft, format: Format, options: &ReadOptions, name: &str) -> Parsed<GraphFile> {
        if let Some(attribute) = options.weight_attribute.as_ref().filter(|_| draft.weights.is_empty()) {
            let attribute = excerpt(attribute.as_bytes());
            return Err(InputError::whole(format!("no vertex has the attribute {attribute}")).in_file(name));
        }
        let graph = draft.build().map_err(|error| error.in_file(name))?;
        let mut summary = Summary { format: format.to_string(), ..draft.summary };
        let (mut weights, mut units) = (None, Ok(Units::default()));
        if !draft.weights.is_empty() {
            match draft.weights.scaled(draft.vertices, options.round_weights) {
                Ok(scaled) => (weights, units) = (Some(scaled.0), Ok(scaled.1)),
                Err(fault) => units = Err(fault.in_file(name)),
            }
            if weights.is_some() && draft.weights.first_unset(draft.vertices).is_some() {
                summary.remarks.push("vertices without a weight weigh 1".into());
            }
            summary.remarks.extend(
                options
                    .round_weights
                    .map(|places| format!("weights rounded to multiples of 10^{}", -i64::from(places))),
            );
        }
        Ok(GraphFile { graph, weights, format, notes: draft.notes, summary, units })
    }

    /// Whether the file has vertex weights, usable or not.
    pub fn has_weights(&self) -> bool {
        self.weights.is_some() || self.units.is_err()
    }

    /// The graph with the file's weights and their units. Without any, each vertex weighs 1.
    ///
    /// # Errors
    /// If a weight is malformed, a vertex has two, or they do not fit in 64 bits once they are scaled.
    pub fn into_weighted(self) -> Result<Graph> {
        let units = self.units?;
        let weights = self.weights.unwrap_or_else(|| vec![1; self.graph.vertex_count()]);
        Ok(Graph { units, ..self.graph.with_weights(weights)? })
    }
}

fn add_weights(bytes: &[u8], options: &ReadOptions, format: Format, draft: &mut Draft) -> Parsed<()> {
    let text = if files::is_workbook(bytes) {
        xlsx::as_table(bytes, None)?.0.into()
    } else {
        files::decode_text(bytes)?
    };
    // An edge list has no way to list a vertex without edges.
    table::read_weights(&text, options.weight_attribute.as_deref(), format == Format::Edges, draft)
}
