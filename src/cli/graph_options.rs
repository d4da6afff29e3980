//! How to read a graph, and which problem to make of it.

use std::path::{Path, PathBuf};

use clap::Args;
use serde::Serialize;

use super::tell;
use crate::error::Result;
use crate::files;
use crate::graph::{Column, Condition, Format, Graph, GraphFile, ReadOptions, Summary};

#[derive(Args)]
#[command(next_help_heading = "Graph")]
pub(super) struct GraphOptions {
    /// The file's format [default: told from its content and extension]
    #[arg(long, value_enum)]
    pub(super) format: Option<Format>,
    /// Join vertices at distance at most K, so that cliques are k-cliques
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    pub(super) power: u32,
    /// Swap edges and non-edges, after any power, so that cliques are independent sets
    #[arg(long)]
    pub(super) complement: bool,
    /// Keep the edges that pass a test such as 'PI_HAT>0.2', 'abs(value)>=0.8' or kind=friend; may be repeated
    ///
    /// It tests a column by title or position, an edge attribute, `value` in a matrix, or `relation` in Pajek,
    /// with one of < <= > >= = !=. The ends of a dropped edge stay vertices.
    #[arg(long = "where", value_name = "CONDITION")]
    conditions: Vec<Condition>,
    /// A table that lists all the vertices, also those without edges, and may give them labels
    #[arg(long, value_name = "FILE")]
    vertices: Option<PathBuf>,
    /// Use the file's vertex weights, and maximise weight in place of size
    #[arg(long, help_heading = "Weights")]
    weighted: bool,
    /// Take the weights from FILE, which has a vertex and a weight on each row; implies --weighted
    #[arg(long, value_name = "FILE", help_heading = "Weights")]
    weights: Option<PathBuf>,
    /// The node attribute, or the column of --weights, that holds the weights; implies --weighted
    #[arg(long, value_name = "NAME", help_heading = "Weights")]
    weight_attribute: Option<String>,
    /// Round the weights to this many digits after the point, or with -2 to hundreds; implies --weighted
    #[arg(long, value_name = "DIGITS", allow_negative_numbers = true, help_heading = "Weights")]
    round_weights: Option<i32>,
    /// The columns with the ends of the edges, by title or by position from 1; A+B,C+D for names made of two
    #[arg(long, value_name = "A,B", value_parser = two_columns, help_heading = "Tables")]
    columns: Option<[Column; 2]>,
    /// The first row is a header, or counts
    #[arg(long, help_heading = "Tables")]
    header: bool,
    /// The first row is data
    #[arg(long, conflicts_with = "header", help_heading = "Tables")]
    no_header: bool,
    /// Pass over the first N lines
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Tables")]
    skip_lines: usize,
    /// Take names as they stand: marks such as NA, and words that start with #, are names
    #[arg(long, help_heading = "Tables")]
    literal: bool,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME", help_heading = "Tables")]
    sheet: Option<String>,
}

fn two_columns(text: &str) -> Result<[Column; 2], &'static str> {
    let columns: Vec<Column> = text.split(',').flat_map(str::parse).collect();
    columns.try_into().map_err(|_| "expected two columns with a comma between them")
}

/// What was read, for a report.
#[derive(Clone, Serialize)]
pub(super) struct Reading {
    #[serde(flatten)]
    pub(super) summary: Summary,
    warnings: Vec<String>,
}

impl GraphOptions {
    fn read_options(&self) -> ReadOptions {
        ReadOptions {
            format: self.format,
            columns: self.columns.clone(),
            header: (self.header || self.no_header).then_some(self.header),
            skip_lines: self.skip_lines,
            literal: self.literal,
            sheet: self.sheet.clone(),
            weights: self.weights.clone(),
            weight_attribute: self.weight_attribute.clone(),
            round_weights: self.round_weights,
            conditions: self.conditions.clone(),
            vertices: self.vertices.clone(),
        }
    }

    /// The options that say how to read the file, as they were given. Files go by their last name.
    pub(super) fn reading(&self) -> String {
        let name = |path: &PathBuf| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let column = |column: &Column| match column {
            Column::Position(position) => position.to_string(),
            Column::Title(title) => title.clone(),
        };
        let valued = [
            ("--format", self.format.map(|format| format.to_string())),
            ("--vertices", self.vertices.as_ref().map(name)),
            ("--weights", self.weights.as_ref().map(name)),
            ("--weight-attribute", self.weight_attribute.clone()),
            ("--round-weights", self.round_weights.map(|digits| digits.to_string())),
            ("--columns", self.columns.as_ref().map(|columns| columns.each_ref().map(column).join(","))),
            ("--skip-lines", (self.skip_lines > 0).then(|| self.skip_lines.to_string())),
            ("--sheet", self.sheet.clone()),
        ];
        let conditions = self.conditions.iter().map(|condition| ("--where", Some(condition.to_string())));
        let mut words = Vec::new();
        for (option, value) in valued.into_iter().chain(conditions) {
            words.extend(
                value.map(|value| format!("{option} {}", shlex::try_quote(&value).unwrap_or_default())),
            );
        }
        let flags = [("--header", self.header), ("--no-header", self.no_header), ("--literal", self.literal)];
        words.extend(flags.into_iter().filter(|flag| flag.1).map(|flag| flag.0.into()));
        words.join(" ")
    }

    pub(super) fn is_weighted(&self) -> bool {
        self.weighted
            || self.weights.is_some()
            || self.weight_attribute.is_some()
            || self.round_weights.is_some()
    }

    /// Whether any option was given, which says that the input is a graph.
    pub(super) fn is_given(&self) -> bool {
        self.read_options() != ReadOptions::default() || self.power != 1 || self.complement || self.weighted
    }

    /// Whether all options are ones that a graph6 stream can take.
    pub(super) fn fits_graph6(&self) -> bool {
        let is_graph6 = matches!(self.format, None | Some(Format::Graph6 | Format::Sparse6));
        is_graph6
            && !self.weighted
            && ReadOptions { format: None, ..self.read_options() } == ReadOptions::default()
    }

    /// All the files that reading `graph` opens.
    pub(super) fn inputs<'a>(&'a self, graph: &'a Path) -> Vec<&'a Path> {
        std::iter::once(graph).chain(self.weights.as_deref()).chain(self.vertices.as_deref()).collect()
    }

    pub(super) fn read(&self, path: &Path) -> Result<(Graph, Reading)> {
        files::refuse_shared_input(&self.inputs(path))?;
        self.parse(self.open(path)?)
    }

    pub(super) fn open(&self, path: &Path) -> Result<files::Input> {
        GraphFile::open(path, &self.read_options())
    }

    pub(super) fn parse(&self, input: files::Input) -> Result<(Graph, Reading)> {
        let (graph, reading) = self.parse_untransformed(input)?;
        Ok((graph.transformed(self.power, self.complement)?, reading))
    }

    /// The graph before its power and complement.
    pub(super) fn parse_untransformed(&self, input: files::Input) -> Result<(Graph, Reading)> {
        let name = input.name.clone();
        let file = GraphFile::from_input(input, &self.read_options())?;
        let mut reading = Reading { summary: file.summary.clone(), warnings: file.notes.clone() };
        reading.warnings.extend(file.complement_note.clone().filter(|_| self.complement));
        match (file.has_weights(), self.is_weighted()) {
            (false, true) => {
                reading.warnings.push("the file has no vertex weights, so each vertex weighs 1".into())
            }
            (true, false) => reading
                .warnings
                .push("the file has vertex weights, which are ignored without --weighted".into()),
            _ => {}
        }
        for warning in &reading.warnings {
            tell("warning", format_args!("{name}: {warning}"));
        }
        let graph = if self.is_weighted() { file.into_weighted()? } else { file.graph };
        if graph.weight_scale() != 0 {
            reading.summary.remarks.push(format!("weights scaled by 10^{}", graph.weight_scale()));
        }
        Ok((graph.read_with(self.reading()), reading))
    }
}
