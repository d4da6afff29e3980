//! The way from a file's bytes to its graph.

use std::path::Path;

use super::draft::Draft;
use super::options::{Format, ReadOptions};
use super::review::{Doubt, Remedy, Review, loops_under_complement};
use super::summary::Summary;
use super::text::Parsed;
use super::{detect, table, xlsx};
use crate::error::{InputError, Result, excerpt, printable};
use crate::files;
use crate::graph::units::Units;
use crate::graph::{Graph, Name, Vertex};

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
    /// One more warning, which holds if the graph's complement is taken.
    pub complement_note: Option<String>,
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
        GraphFile::from_input(GraphFile::open(path.as_ref(), options)?, options)
    }

    /// A table of scores may be far larger than the edges that are kept, so with conditions only its head is read.
    pub(crate) fn open(path: &Path, options: &ReadOptions) -> Result<files::Input> {
        if options.conditions.is_empty() { files::read_input(path) } else { files::read_head(path) }
    }

    pub(crate) fn from_input(mut input: files::Input, options: &ReadOptions) -> Result<GraphFile> {
        let read = detect::read(&input.bytes, input.rest.as_mut(), &input.extension, options);
        // Only the reader of edge lists goes on from a head.
        if input.rest.as_ref().is_some_and(|rest| !rest.is_touched) {
            drop(read);
            return GraphFile::from_input(input.whole()?, options);
        }
        let files::Input { bytes, name, .. } = input;
        // The text is let go before the graph is built, so the two are never in memory together.
        drop(bytes);
        let (mut draft, format) = read.map_err(|error| error.in_file(&name))?;
        if let Some(path) = &options.vertices {
            let attribute = options.weight_attribute.as_deref().filter(|_| options.weights.is_none());
            with_table(path, |text| table::read_vertices(text, attribute, &mut draft))?;
        }
        if let Some(path) = &options.weights {
            // An edge list has no way to list a vertex without edges.
            let may_add = format == Format::Edges && options.vertices.is_none();
            let title = options.weight_attribute.as_deref();
            with_table(path, |text| table::read_weights(text, title, may_add, &mut draft))?;
        }
        Ok(GraphFile::finish(draft, format, options, &name)?)
    }

    /// Reads uncompressed bytes. `name` supplies the extension, and stands for the file in errors.
    ///
    /// # Errors
    /// If the bytes are malformed or ambiguous, or past the size limits.
    pub fn parse(bytes: &[u8], name: &str, format: Option<Format>) -> Result<GraphFile, InputError> {
        let options = ReadOptions { format, ..ReadOptions::default() };
        let read = detect::read(bytes, None, &files::format_extension(Path::new(name)), &options);
        let (draft, format) = read.map_err(|error| error.in_file(name))?;
        GraphFile::finish(draft, format, &options, name)
    }

    fn finish(mut draft: Draft, format: Format, options: &ReadOptions, name: &str) -> Parsed<GraphFile> {
        if let Some(attribute) = options.weight_attribute.as_ref().filter(|_| draft.weights.is_empty()) {
            let attribute = excerpt(attribute.as_bytes());
            return Err(InputError::whole(format!("no vertex has the attribute {attribute}")).in_file(name));
        }
        if !options.conditions.is_empty() && draft.summary.filtered.is_none() {
            let cause = format!("`--where` does not apply: the edges of this {format} file have no values");
            return Err(InputError::whole(cause).in_file(name));
        }
        let pairs = draft.edges.len() as u64 - draft.vertex_mentions;
        let graph = draft.build().map_err(|error| error.in_file(name))?;
        review(&graph, pairs, format, options, &mut draft).map_err(|error| error.in_file(name))?;
        let complement_note = draft
            .looped
            .first()
            .and_then(|&v| loops_under_complement(draft.looped.len(), draft.vertices, graph.name(Vertex(v))));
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
        Ok(GraphFile { graph, weights, format, notes: draft.notes, complement_note, summary, units })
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

/// Turns the doubts about `graph` into a refusal or warnings. Only a table is refused, and only if no option has
/// said how to read it.
fn review(graph: &Graph, pairs: u64, format: Format, options: &ReadOptions, draft: &mut Draft) -> Parsed<()> {
    let named = |v: Vertex| match graph.name(v) {
        Name::Text(name) if !options.literal => Some((v, name)),
        _ => None,
    };
    let names: Vec<(Vertex, &str)> = (0..draft.vertices as u32).map(Vertex).filter_map(named).collect();
    let review = Review {
        graph,
        pairs,
        loops: draft.summary.loops,
        ignored_score: draft.ignored_score.as_ref(),
        names: &names,
        are_names_cut: format.is_table(),
    };
    let mut doubts = review.doubts();
    doubts.append(&mut draft.doubts);
    let is_open =
        format.is_table() && options.columns.is_none() && options.format.is_none() && !options.literal;
    for Doubt { cause, remedy, is_grave } in doubts {
        let advice = match (remedy, draft.summary.columns) {
            (Remedy::Columns, Some([first, second])) => format!(
                "; the ends were taken from columns {first} and {second}: name the right ones with `--columns A,B`, \
                 or with `--columns A+B,C+D` if a name is made of two"
            ),
            (Remedy::Columns, None) => String::new(),
            (Remedy::Where(condition), _) => {
                let otherwise = format!(", or pass `--format {format}` if every pair is an edge");
                let otherwise = if is_open && is_grave { &otherwise } else { "" };
                format!(": choose the edges as with `--where '{}'`{otherwise}", printable(&condition))
            }
            (Remedy::Quotes, _) => {
                ": put each name in double quotes or separate the columns by tabs, or pass \
                `--literal` if the names are right"
                    .into()
            }
            (Remedy::DropRows, _) if format.is_table() => {
                ": if it stands for no vertex, remove its rows or choose other `--columns`; or pass `--literal` if it is a name".into()
            }
            (Remedy::DropRows, _) => ": remove it if it stands for no vertex".into(),
        };
        if is_grave && is_open {
            return Err(InputError::whole(format!("{cause}{advice}")));
        }
        draft.note(format!("{cause}{advice}"));
    }
    Ok(())
}

/// Hands the text of a second file, or of its sheet, to `read`.
fn with_table(path: &Path, read: impl FnOnce(&[u8]) -> Parsed<()>) -> Result<()> {
    let files::Input { bytes, name, .. } = files::read_input(path)?;
    let text = match files::is_workbook(&bytes) {
        true => xlsx::as_table(&bytes, None, true).map(|(text, _)| text.into()),
        false => files::decode_text(&bytes),
    };
    Ok(text.and_then(|text| read(&text)).map_err(|error| error.in_file(&name))?)
}
