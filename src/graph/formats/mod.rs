//! Graph files: a reader for each format, and the choice between them.

mod dimacs;
mod draft;
mod edge_list;
mod graph6;
mod graphml;
mod lad;
mod matrix_market;
mod metis;
mod pajek;
mod table;
mod text;

use std::path::Path;

use super::Graph;
use crate::error::{InputError, Result};
use crate::files;
use crate::pb::FormulaFormat;
use draft::Draft;
use text::Parsed;

/// A graph file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// DIMACS text
    Dimacs,
    /// DIMACS binary
    DimacsBinary,
    /// METIS adjacency lists
    Metis,
    /// A Pajek network
    Pajek,
    /// A Matrix Market matrix
    #[value(alias = "mtx")]
    MatrixMarket,
    /// LAD adjacency lists
    Lad,
    /// nauty's graph6
    Graph6,
    /// nauty's sparse6
    Sparse6,
    /// GraphML
    Graphml,
    /// An edge list or CSV
    #[value(aliases = ["csv", "tsv", "edge-list", "edgelist"])]
    Edges,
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
        let (path, name) = (path.as_ref(), files::input_name(path.as_ref()));
        // The text is let go before the graph is built, so the two are never in memory together.
        let draft = read_draft(&files::read_all(path)?, &name, format);
        Ok(GraphFile::finish(draft, &name)?)
    }

    /// Reads uncompressed bytes. `name` supplies the extension, and stands for the file in errors.
    ///
    /// # Errors
    /// If the bytes are malformed or ambiguous, or past the size limits.
    pub fn parse(bytes: &[u8], name: &str, format: Option<Format>) -> Result<GraphFile, InputError> {
        GraphFile::finish(read_draft(bytes, name, format), name)
    }

    fn finish(draft: Parsed<(Draft, Format)>, name: &str) -> Parsed<GraphFile> {
        let finished = draft.and_then(|(draft, format)| {
            let (mut graph, notes) = draft.finish()?;
            Ok(GraphFile { weights: graph.weights.take(), graph, format, notes })
        });
        finished.map_err(|error| error.in_file(name))
    }
}

/// A mark in the content decides first, then the extension, then the shape of the content.
fn read_draft(bytes: &[u8], name: &str, format: Option<Format>) -> Parsed<(Draft, Format)> {
    let extension = by_extension(&files::format_extension(Path::new(name)));
    let is_binary = || {
        dimacs::looks_like_binary(bytes)
            || extension == Some(Format::DimacsBinary) && !dimacs::looks_like_text(bytes)
    };
    if format.map_or_else(is_binary, |format| format == Format::DimacsBinary) {
        return Ok((dimacs::read_binary(bytes)?, Format::DimacsBinary));
    }
    let text = files::decode_text(bytes)?;
    let Some(format) =
        format.or_else(|| by_mark(&text).filter(|_| extension != Some(Format::Edges))).or(extension)
    else {
        return read_unmarked(&text, name);
    };
    let draft = match format {
        Format::Dimacs | Format::DimacsBinary => dimacs::read_text(&text),
        Format::Metis => metis::read(&text),
        Format::Pajek => pajek::read(&text),
        Format::MatrixMarket => matrix_market::read(&text),
        Format::Lad => lad::read(&text),
        Format::Graph6 => graph6::read_graph6(&text),
        Format::Sparse6 => graph6::read_sparse6(&text),
        Format::Graphml => graphml::read(&text),
        Format::Edges => edge_list::read(&text, true),
    };
    Ok((draft?, format))
}

fn by_extension(extension: &str) -> Option<Format> {
    Some(match extension {
        "clq" | "wclq" | "col" | "dimacs" | "mis" => Format::Dimacs,
        "b" => Format::DimacsBinary,
        "graph" | "metis" => Format::Metis,
        "net" | "paj" => Format::Pajek,
        "mtx" | "mm" => Format::MatrixMarket,
        "lad" => Format::Lad,
        "g6" | "graph6" => Format::Graph6,
        "s6" | "sparse6" => Format::Sparse6,
        "graphml" => Format::Graphml,
        "csv" | "tsv" | "edges" | "edgelist" | "el" => Format::Edges,
        _ => return None,
    })
}

fn by_mark(text: &[u8]) -> Option<Format> {
    let marks = [
        (matrix_market::looks_like as fn(&[u8]) -> bool, Format::MatrixMarket),
        (graphml::looks_like, Format::Graphml),
        (pajek::looks_like, Format::Pajek),
        (dimacs::looks_like_text, Format::Dimacs),
    ];
    let nauty = || {
        graph6::looks_sparse(text).map(|is_sparse| if is_sparse { Format::Sparse6 } else { Format::Graph6 })
    };
    marks.iter().find(|(looks_like, _)| looks_like(text)).map(|&(_, format)| format).or_else(nauty)
}

/// LAD, METIS and edge lists are all bare numbers. The first two check themselves, so a file that
/// passes as one of them is taken as that, unless it is as good an edge list.
fn read_unmarked(text: &[u8], name: &str) -> Parsed<(Draft, Format)> {
    if text::content_lines(text, b"#%").next().is_none() {
        return Err(InputError::whole("the file is empty"));
    }
    if FormulaFormat::detect(text, name).is_some() {
        return Err(InputError::whole("this is a formula, not a graph"));
    }
    let lad = || lad::read(text).ok().map(|draft| (draft, Format::Lad));
    let metis =
        || metis::read(text).ok().filter(|draft| draft.header_agrees).map(|draft| (draft, Format::Metis));
    let widths =
        || text::content_lines(text, b"%").map(|mut line| std::iter::from_fn(|| line.field()).count());
    match lad().or_else(metis) {
        Some((_, Format::Metis)) if widths().all(|width| width == 2) && widths().count() > 1 => {
            Err(InputError::whole(
                "this reads both as METIS and as an edge list: pass `--format metis` or `--format edges`",
            ))
        }
        Some(checked) => Ok(checked),
        None => {
            let mut draft = edge_list::read(text, false)?;
            if widths().take(1000).skip(2).collect::<Vec<_>>().windows(2).any(|pair| pair[0] != pair[1])
                && draft.names.is_numeric()
            {
                draft.note("read as an edge list, from the first two columns, though the rows differ in length; if they are adjacency lists, pass `--format metis` or `--format lad` to see what is wrong with them");
            }
            Ok((draft, Format::Edges))
        }
    }
}
