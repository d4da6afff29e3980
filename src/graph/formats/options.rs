//! The formats, and what a caller can say about a file.

use std::convert::Infallible;
use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use clap::ValueEnum;

use super::filter::Condition;

/// A graph file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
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
    /// An adjacency matrix as a table
    #[value(alias = "adjacency-matrix")]
    Matrix,
    /// A vertex and its neighbours on each row
    #[value(alias = "adjlist")]
    AdjacencyList,
    /// PACE's or the shortest-path challenge's .gr
    Gr,
    /// GML
    Gml,
    /// GEXF
    Gexf,
    /// Graphviz's DOT
    Dot,
    /// Node-link JSON
    Json,
    /// Cytoscape's simple interaction format
    Sif,
    /// Large Graph Layout's lists
    Lgl,
    /// The Trivial Graph Format
    Tgf,
}

impl Format {
    pub(super) fn is_table(self) -> bool {
        matches!(self, Format::Edges | Format::Matrix | Format::AdjacencyList | Format::Sif | Format::Lgl)
    }
}

/// Takes the names that `--format` takes.
impl FromStr for Format {
    type Err = crate::error::Error;

    fn from_str(name: &str) -> Result<Format, Self::Err> {
        ValueEnum::from_str(name, true).map_err(|_| {
            let known: Vec<String> = Format::value_variants().iter().map(Format::to_string).collect();
            Self::Err::Usage(format!("the format must be one of {}", known.join(", ")))
        })
    }
}

/// The name that `--format` takes.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}

/// A column of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Column {
    /// By its position, from 1.
    Position(usize),
    /// By its title in the header. If no column has the title, `A+B` is a name made of two columns.
    Title(String),
}

/// A number is a position, and anything else a title.
impl FromStr for Column {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Column, Infallible> {
        Ok(text.trim().parse().map_or_else(|_| Column::Title(text.trim().into()), Column::Position))
    }
}

/// How to read a graph file. By default everything is told from the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format.
    pub format: Option<Format>,
    /// The columns of a table that hold the ends of the edges.
    pub columns: Option<[Column; 2]>,
    /// Whether a table's first row is a header.
    pub header: Option<bool>,
    /// The lines to pass over at the top of a table.
    pub skip_lines: usize,
    /// Take names as they stand: marks such as `NA`, words that start with `#`, no-break spaces, yEd's groups and
    /// the empty parts of merged cells.
    pub literal: bool,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// A file with a vertex and its weight on each row.
    pub weights: Option<PathBuf>,
    /// The node attribute, or the column of that file, that holds the weights. The default is `weight`.
    pub weight_attribute: Option<String>,
    /// Round the weights to this many digits after the point; -2 rounds to hundreds.
    pub round_weights: Option<i32>,
    /// Keep only the edges that pass all of these. The ends of the others stay vertices.
    pub conditions: Vec<Condition>,
    /// A table that lists all the vertices, with or without edges, and may give them labels and weights.
    pub vertices: Option<PathBuf>,
}

impl ReadOptions {
    pub(super) fn describes_table(&self) -> bool {
        self.columns.is_some() || self.header.is_some() || self.skip_lines > 0
    }
}
