//! Which reader gets a file. A mark in the content decides first, then the extension, then the content's shape.

use super::draft::Draft;
use super::filter::Filter;
use super::options::{Format, ReadOptions};
use super::text::{Parsed, content_lines};
use super::{
    dimacs, dot, foreign, gexf, gml, gr, graph6, graphml, json, lad, matrix_market, metis, pajek, table, tgf,
    xlsx,
};
use crate::error::InputError;
use crate::files::{self, Rest};
use crate::pb::FormulaFormat;

/// Extensions that say that a file is a table, but not what it holds.
const TABLES: [&str; 6] = ["csv", "tsv", "edges", "edgelist", "el", "ncol"];

/// With a `rest`, the bytes are only the head of the file, and the result counts only if that was touched.
pub(super) fn read(
    bytes: &[u8],
    rest: Option<&mut Rest>,
    extension: &str,
    options: &ReadOptions,
) -> Parsed<(Draft, Format)> {
    if files::is_workbook(bytes) {
        let (text, sheet) = xlsx::as_table(bytes, options.sheet.as_deref(), !options.literal)?;
        let (mut draft, format) =
            table::read(&text, None, options.format.filter(|format| format.is_table()), options)?;
        draft.remark(sheet);
        return Ok((draft, format));
    }
    if options.sheet.is_some() {
        return Err(InputError::whole("`--sheet` is for workbooks, and this is none"));
    }
    let is_binary =
        || dimacs::looks_like_binary(bytes) || extension == "b" && !dimacs::looks_like_text(bytes);
    if options.format.map_or_else(is_binary, |format| format == Format::DimacsBinary) {
        return Ok((dimacs::read_binary(bytes)?, Format::DimacsBinary));
    }
    foreign::refuse_binary(bytes)?;
    let text = files::decode_text(bytes)?;
    if text.trim_ascii().is_empty() {
        return Err(InputError::whole("the file is empty"));
    }
    let is_tabular = TABLES.contains(&extension) || options.describes_table() || options.literal;
    if options.format.is_none() {
        foreign::refuse_lookalike(&text, extension)?;
    }
    let format = options.format.or_else(|| by_mark(&text, is_tabular));
    if format.is_none() {
        foreign::refuse_text(&text, extension)?;
    }
    if format.is_none() && !options.describes_table() && !options.literal {
        foreign::refuse_program(&text)?;
    }
    match format.or_else(|| by_extension(extension)) {
        Some(format) if format.is_table() => table::read(&text, rest, Some(format), options),
        Some(format) if options.describes_table() => {
            Err(InputError::whole(format!("the options for tables do not apply to the {format} format")))
        }
        Some(format) => Ok((read_as(&text, format, options)?, format)),
        None if is_tabular => table::read(&text, rest, None, options),
        None => read_unmarked(&text, rest, extension, options),
    }
}

fn read_as(text: &[u8], format: Format, options: &ReadOptions) -> Parsed<Draft> {
    let filter = Filter::new(&options.conditions);
    match format {
        Format::Dimacs | Format::DimacsBinary => dimacs::read_text(text, filter),
        Format::Metis => metis::read(text, filter),
        Format::Pajek => pajek::read(text, filter),
        Format::MatrixMarket => matrix_market::read(text, filter),
        Format::Lad => lad::read(text),
        Format::Graph6 => graph6::read_graph6(graph6::only_line(text)?),
        Format::Sparse6 => graph6::read_sparse6(graph6::only_line(text)?),
        Format::Gr => gr::read(text, filter),
        Format::Tgf => tgf::read(text, options),
        Format::Graphml => graphml::read(text, options),
        Format::Gexf => gexf::read(text, options),
        Format::Gml => gml::read(text, options),
        Format::Dot => dot::read(text, options),
        Format::Json => json::read(text, options),
        Format::Edges | Format::Matrix | Format::AdjacencyList | Format::Sif | Format::Lgl => {
            Ok(table::read(text, None, Some(format), options)?.0)
        }
    }
}

/// Matrix Market is not here: without its banner, a `.mtx` file is a table with a row of counts.
fn by_extension(extension: &str) -> Option<Format> {
    Some(match extension {
        "clq" | "wclq" | "col" | "dimacs" | "mis" => Format::Dimacs,
        "graph" | "metis" => Format::Metis,
        "net" | "paj" => Format::Pajek,
        "lad" => Format::Lad,
        "g6" | "graph6" => Format::Graph6,
        "s6" | "sparse6" => Format::Sparse6,
        "gr" => Format::Gr,
        "graphml" => Format::Graphml,
        "gexf" => Format::Gexf,
        "gml" => Format::Gml,
        "dot" | "gv" => Format::Dot,
        "json" | "cyjs" => Format::Json,
        "adjlist" => Format::AdjacencyList,
        "sif" => Format::Sif,
        "lgl" => Format::Lgl,
        "tgf" => Format::Tgf,
        _ => return None,
    })
}

/// Marks that a table's names could spell by chance do not count in a file that `is_tabular`.
fn by_mark(text: &[u8], is_tabular: bool) -> Option<Format> {
    let marks = [
        (matrix_market::looks_like as fn(&[u8]) -> bool, Format::MatrixMarket),
        (graphml::looks_like, Format::Graphml),
        (gexf::looks_like, Format::Gexf),
        (pajek::looks_like, Format::Pajek),
        (gr::looks_like, Format::Gr),
        (dimacs::has_problem_line, Format::Dimacs),
        (json::looks_like, Format::Json),
        (dot::looks_like, Format::Dot),
        (gml::looks_like, Format::Gml),
    ];
    let marked = marks.iter().find(|(looks_like, _)| looks_like(text)).map(|&(_, format)| format);
    if marked.is_some() || is_tabular {
        return marked;
    }
    if dimacs::looks_like_text(text) {
        return Some(Format::Dimacs);
    }
    graph6::looks_sparse(text).map(|is_sparse| if is_sparse { Format::Sparse6 } else { Format::Graph6 })
}

/// LAD, METIS and tables are all bare numbers. The first two check themselves, so a file that passes as one
/// of them is taken as that, unless it is as good a table.
fn read_unmarked(
    text: &[u8],
    rest: Option<&mut Rest>,
    extension: &str,
    options: &ReadOptions,
) -> Parsed<(Draft, Format)> {
    if content_lines(text, b"%").all(|line| line.rest.starts_with(b"# ") || line.rest == b"#") {
        return Err(InputError::whole("the file is empty, but for comments"));
    }
    if FormulaFormat::detect(text, &format!("input.{extension}")).is_some() {
        return Err(InputError::whole("this is a formula, not a graph"));
    }
    if tgf::looks_like(text) {
        return Ok((tgf::read(text, options)?, Format::Tgf));
    }
    let lad = || lad::read(text).ok().map(|draft| (draft, Format::Lad));
    let metis = || {
        metis::read(text, Filter::new(&[]))
            .ok()
            .filter(|draft| draft.header_agrees)
            .map(|draft| (draft, Format::Metis))
    };
    let widths = || content_lines(text, b"%").map(|mut line| std::iter::from_fn(|| line.field()).count());
    match lad().or_else(metis) {
        Some((_, Format::Metis)) if widths().all(|width| width == 2) && widths().count() > 1 => {
            Err(InputError::whole(
                "this reads both as METIS and as an edge list: pass `--format metis` or `--format edges`",
            ))
        }
        Some((_, Format::Metis)) if !options.conditions.is_empty() => {
            Ok((read_as(text, Format::Metis, options)?, Format::Metis))
        }
        // `0 0` is an empty graph in METIS, and a first row of zeros in a matrix.
        Some(checked) if checked.0.vertices > 0 || widths().count() == 1 => Ok(checked),
        _ => table::read(text, rest, None, options),
    }
}
