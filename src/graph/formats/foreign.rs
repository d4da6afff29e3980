//! Formats that are known and not read. Each is refused by its name, with a way to convert it.

use super::text::{Parsed, content_lines};
use crate::error::InputError;

const FROM_PYTHON: &str =
    "load it in Python, and write an edge list with `to_csv` or `networkx.write_edgelist`";
const AS_CSV: &str = "save the table as CSV or .xlsx";

/// Where the mark stands, the mark, the format's name, and the way to convert it.
const BINARY: [(usize, &[u8], &str, &str); 15] = [
    (0, b"\x93NUMPY", "a NumPy array", "write it with `numpy.savetxt`"),
    (0, b"\x80\x02", "a Python pickle", FROM_PYTHON),
    (0, b"\x80\x03", "a Python pickle", FROM_PYTHON),
    (0, b"\x80\x04", "a Python pickle", FROM_PYTHON),
    (0, b"\x80\x05", "a Python pickle", FROM_PYTHON),
    (0, b"PAR1\x15", "a Parquet file", FROM_PYTHON),
    (0, b"ARROW1\0", "an Arrow (Feather) file", FROM_PYTHON),
    (0, b"\x89HDF", "an HDF5 file", FROM_PYTHON),
    (0, b"MATLAB 5.0 MAT", "a MATLAB file", "write the matrix with `scipy.io.mmwrite` or `writematrix`"),
    (0, b"X\n\0\0", "an R data file", "write it with `write.csv` or `igraph::write_graph`"),
    (0, b"RDX3\n", "an R data file", "write it with `write.csv` or `igraph::write_graph`"),
    (0, b"\xd0\xcf\x11\xe0", "an old Excel workbook (.xls), or one with a password", AS_CSV),
    (0, b"SQLite format 3\0", "an SQLite database", AS_CSV),
    (0, b"7z\xbc\xaf", "a 7z archive", "unpack it"),
    (257, b"ustar\0", "a tar archive", "unpack it with `tar xf`"),
];

/// How the first line starts, the format's name, and the way to convert it.
const TEXT: [(&str, &str, &str); 10] = [
    (">>digraph6<<", "digraph6", "convert it with nauty's `underlyingg`"),
    ("LEDA.GRAPH", "a LEDA graph", "read it with `networkx.read_leda`, and write GraphML"),
    ("(tlp ", "a Tulip graph", "export it as GML"),
    ("nodedef>", "a GUESS (GDF) graph", "export it as GraphML or GEXF"),
    ("*node data", "a NetDraw VNA file", "export it in Pajek's format"),
    ("\\begin{", "LaTeX", FROM_PYTHON),
    ("\\documentclass", "LaTeX", FROM_PYTHON),
    ("╙── ", "a drawing in text", FROM_PYTHON),
    ("╟── ", "a drawing in text", FROM_PYTHON),
    ("+-- ", "a drawing in text", FROM_PYTHON),
];

fn refuse(name: &str, remedy: &str) -> Parsed<()> {
    Err(InputError::whole(format!("this is {name}, which is not read: {remedy}")))
}

pub(super) fn refuse_binary(bytes: &[u8]) -> Parsed<()> {
    let has = |at: usize, mark: &[u8]| bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
    if has(257, b"ustar  \0") {
        return refuse("a tar archive", "unpack it with `tar xf`");
    }
    if has(0, b"<stata_dta>") || has(1, b"\x02\x01\0") {
        return refuse("a Stata file", AS_CSV);
    }
    BINARY
        .iter()
        .find(|(at, mark, ..)| has(*at, mark))
        .map_or(Ok(()), |(_, _, name, remedy)| refuse(name, remedy))
}

/// Refuses the formats that have the marks of one that is read.
pub(super) fn refuse_lookalike(text: &[u8], extension: &str) -> Parsed<()> {
    let start = text[..text.len().min(1 << 12)].trim_ascii_start().to_ascii_lowercase();
    let has = |mark: &[u8]| memchr::memmem::find(&start, mark).is_some();
    let mut words = start.split(|byte| b" \t\r\n,=:".contains(byte)).filter(|word| !word.is_empty());
    let is_keyword =
        |word: &[u8]| matches!(word, b"n" | b"nr" | b"nc" | b"nm" | b"format" | b"labels" | b"data");
    if words.next() == Some(b"dl") && (extension == "dl" || words.next().is_some_and(is_keyword)) {
        refuse("a UCINET DL file", "export it in Pajek's format")
    } else if extension == "xgmml" || start.starts_with(b"<") && has(b"/xgmml") && !has(b"<graphml") {
        refuse("XGMML", "export it from Cytoscape as GraphML or .cyjs")
    } else if ["cx", "cx2"].contains(&extension)
        || start.starts_with(b"[")
            && (has(b"\"numberverification\"")
                || has(b"\"cxversion\"")
                || has(b"\"metadata\":") && has(b"\"elementcount\""))
    {
        refuse("CX, Cytoscape's exchange format", "export it as GraphML or .cyjs")
    } else {
        Ok(())
    }
}

pub(super) fn refuse_text(text: &[u8], extension: &str) -> Parsed<()> {
    let lines: Vec<&[u8]> = content_lines(text, b"#").take(4).map(|line| line.rest).collect();
    let Some(first) = lines.first() else { return Ok(()) };
    let start = [&first[..first.len().min(64)], b"\n"].concat().to_ascii_lowercase();
    let is_one_word =
        first.iter().all(u8::is_ascii_graphic) && !first.iter().any(|byte| b",;".contains(byte));
    let is_marked =
        |(mark, ..): &&(&str, &str, &str)| start.starts_with(mark.to_ascii_lowercase().as_bytes());
    if let Some((_, name, remedy)) = TEXT.iter().find(is_marked) {
        refuse(name, remedy)
    } else if lines.contains(&&b"LEDA.GRAPH"[..]) {
        refuse(TEXT[1].1, TEXT[1].2)
    } else if extension == "d6" || first[0] == b'&' && is_one_word {
        refuse(TEXT[0].1, TEXT[0].2)
    } else if first.starts_with(b"<?xml")
        || lines.iter().all(|line| matches!(line, [b'<', .., b'>'])) && (is_one_word || first.contains(&b'='))
    {
        let is_readable = ["graphml", "gexf"].contains(&extension);
        if is_readable {
            Ok(())
        } else {
            refuse("XML or HTML other than GraphML and GEXF", "export one of those, or CSV")
        }
    } else if lines.get(3).is_some_and(|line| line.starts_with(b"(") && line.contains(&b'I'))
        && is_matrix_type(lines[2])
    {
        refuse("a Harwell-Boeing matrix", "read it with `scipy.io.hb_read`, and write it with `mmwrite`")
    } else if lines
        .get(1)
        .is_some_and(|line| line.starts_with(b"|") && line.iter().all(|byte| b"|-: ".contains(byte)))
    {
        refuse("a Markdown table", AS_CSV)
    } else {
        Ok(())
    }
}

/// Refuses the text of a program, which would be cut into names at its commas.
pub(super) fn refuse_program(text: &[u8]) -> Parsed<()> {
    let lines: Vec<&[u8]> = content_lines(text, b"#%").take(8).map(|line| line.rest).collect();
    if lines.first().is_some_and(|line| is_assignment(line)) {
        refuse("the source of a program", "have it write the graph as JSON, or as an edge list")
    } else if !lines.is_empty() && lines.iter().all(|line| is_fact(line)) {
        refuse("a logic program", "write each fact such as `edge(a,b).` as a row `a,b`")
    } else {
        Ok(())
    }
}

/// What follows the word that `line` starts with.
fn after_word(line: &[u8]) -> Option<&[u8]> {
    let end = line.iter().position(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_')?;
    line[0].is_ascii_alphabetic().then(|| &line[end..])
}

/// `name = {` or `name = [`.
fn is_assignment(line: &[u8]) -> bool {
    let value = after_word(line).and_then(|rest| rest.trim_ascii_start().strip_prefix(b"="));
    value.is_some_and(|value| matches!(value.trim_ascii_start(), [b'{' | b'[', ..]))
}

/// `name(...).`
fn is_fact(line: &[u8]) -> bool {
    after_word(line).is_some_and(|rest| matches!(rest.trim_ascii_end(), [b'(', .., b')', b'.']))
}

fn is_matrix_type(line: &[u8]) -> bool {
    matches!(line, [b'R' | b'P' | b'I' | b'C', b'U' | b'S' | b'R' | b'H' | b'Z', b'A' | b'E', b' ', ..])
}
