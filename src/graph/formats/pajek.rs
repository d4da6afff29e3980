//! Pajek networks: vertices with labels, then edges or arcs as pairs, as lists or as a matrix.
//!
//! A heading such as `*Arcs :2 "dislikes"`, or `2:` before a line, puts edges in a relation.

use std::collections::{BTreeMap, BTreeSet};

use super::draft::Draft;
use super::filter::{Filter, VALUE};
use super::text::{Line, Parsed, content_lines, is_numeric};
use crate::error::{InputError, excerpt};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Vertices,
    Pairs,
    Lists,
    /// With the next row.
    Matrix(u32),
}

fn heading(line: &mut Line) -> Option<Vec<u8>> {
    let length =
        line.rest.strip_prefix(b"*")?.iter().take_while(|&&byte| byte != b':' && !byte.is_ascii_whitespace());
    let (heading, rest) = line.rest.split_at(1 + length.count());
    line.rest = rest.trim_ascii_start();
    Some(heading.to_ascii_lowercase())
}

fn is_about_vertices(heading: &[u8]) -> bool {
    matches!(heading, b"*partition" | b"*vector" | b"*permutation" | b"*cluster" | b"*hierarchy")
}

pub(super) fn looks_like(text: &[u8]) -> bool {
    content_lines(text, b"%")
        .take(4)
        .any(|mut line| heading(&mut line).is_some_and(|heading| heading == b"*vertices"))
}

pub(super) fn read(text: &[u8], filter: Filter) -> Parsed<Draft> {
    let mut lines = content_lines(text, b"%");
    // A project may have partitions and vectors before its network.
    let is_network = |line: &Line| heading(&mut { *line }).is_some_and(|heading| heading == b"*network");
    if lines
        .clone()
        .next()
        .is_some_and(|first| is_about_vertices(&heading(&mut { first }).unwrap_or_default()))
    {
        lines.find(is_network);
    }
    // Whatever comes first is the network's name.
    let header =
        lines.by_ref().take(4).find_map(|mut line| (heading(&mut line)? == b"*vertices").then_some(line));
    let mut header =
        header.ok_or_else(|| InputError::whole("there is no `*Vertices COUNT` line at the start"))?;
    let vertices = header.whole("the number of vertices")?;
    let is_two_mode = !header.is_done();
    let mut draft = Draft::declared(&header, vertices, 0)?;
    let (mut section, mut is_directed) = (Section::Vertices, false);
    let mut relations = Relations { filter, current: b"", names: BTreeMap::new(), used: BTreeSet::new() };
    for mut line in lines {
        if let Some(heading) = heading(&mut line) {
            is_directed = heading.starts_with(b"*arcs");
            relations.start(line);
            section = match &heading[..] {
                b"*edges" | b"*arcs" => Section::Pairs,
                b"*edgeslist" | b"*arcslist" => Section::Lists,
                b"*matrix" if is_two_mode => {
                    return Err(
                        line.error("a two-mode network cannot be read from a matrix: save it with `*Edges`")
                    );
                }
                b"*matrix" => Section::Matrix(0),
                other if is_about_vertices(other) && !relations.used.is_empty() => {
                    draft.note(format!(
                        "what follows the first network, from line {}, is ignored",
                        line.number
                    ));
                    break;
                }
                b"*network" | b"*vertices" => {
                    return Err(line.error("a second network: a file must hold one graph"));
                }
                other => return Err(line.error(format!("{} is not a section of a network", excerpt(other)))),
            };
        } else {
            read_line(line, &mut section, &mut relations, &mut draft)?;
            if is_directed {
                draft.note_arcs();
            }
        }
    }
    if let Section::Matrix(rows) = section {
        if (rows as usize) < draft.vertices {
            return Err(InputError::whole(format!(
                "the matrix has {rows} of {vertices} rows: is the file cut short?"
            )));
        }
        draft.lists_both_ways = true;
    }
    if relations.used.len() > 1 && relations.filter.on(RELATION).next().is_none() {
        draft.remark(format!(
            "{} relations merged, of which `--where {RELATION}=N` takes one",
            relations.used.len()
        ));
    }
    relations.filter.finish(&mut draft)?;
    if draft.lists_both_ways {
        draft.note_one_way_edges();
    }
    Ok(draft)
}

const RELATION: &str = "relation";

/// The relations by their numbers, as the file writes those.
struct Relations<'t, 'o> {
    filter: Filter<'o>,
    current: &'t [u8],
    names: BTreeMap<&'t [u8], &'t [u8]>,
    used: BTreeSet<&'t [u8]>,
}

impl<'t> Relations<'t, '_> {
    /// Reads what follows the first word of a heading.
    fn start(&mut self, mut line: Line<'t>) {
        self.current = b"";
        if let Some(rest) = line.rest.strip_prefix(b":") {
            line.rest = rest.trim_ascii_start();
            self.current = line.field().unwrap_or_default();
            self.names.extend(line.quoted_field().ok().flatten().map(|name| (self.current, name)));
        }
    }

    /// Takes off the line's `2:`, if it has one, and gives its relation.
    fn of(&self, line: &mut Line<'t>) -> &'t [u8] {
        let digits = line.rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let (number, [b':', rest @ ..]) = line.rest.split_at(digits) else { return self.current };
        line.rest = rest.trim_ascii_start();
        number
    }

    fn add(
        &mut self,
        draft: &mut Draft,
        pair: (u32, u32),
        line: u64,
        relation: &'t [u8],
        value: &[u8],
    ) -> Parsed<()> {
        self.used.insert(relation);
        let is_by_name = self.filter.on(RELATION).any(|condition| condition.is_about_text());
        let relation = self.names.get(relation).copied().filter(|_| is_by_name).unwrap_or(relation);
        let attributes = [(VALUE.as_bytes(), value), (RELATION.as_bytes(), relation)];
        let passes = self.filter.passes_with(line, attributes)?;
        self.filter.add(draft, pair, passes);
        Ok(())
    }
}

fn read_line<'t>(
    mut line: Line<'t>,
    section: &mut Section,
    relations: &mut Relations<'t, '_>,
    draft: &mut Draft,
) -> Parsed<()> {
    let (count, relation) = (draft.vertices, relations.of(&mut line));
    match section {
        Section::Vertices => {
            let v = line.vertex(1, count)?;
            if let Some(label) = line.quoted_field()?.filter(|&label| label != (v + 1).to_string().as_bytes())
            {
                let label = draft.decode_name(label);
                draft.names.labels.resize(count, None);
                draft.names.labels[v as usize] = Some(label);
            }
        }
        Section::Pairs => {
            let pair = (line.vertex(1, count)?, line.vertex(1, count)?);
            let value = line.field().filter(|value| is_numeric(value)).unwrap_or(b"1");
            relations.add(draft, pair, line.number, relation, value)?;
        }
        Section::Lists => {
            let u = line.vertex(1, count)?;
            while !line.is_done() {
                // A minus sign gives the edge the value -1.
                let unsigned = line.rest.strip_prefix(b"-");
                line.rest = unsigned.unwrap_or(line.rest);
                let pair = (u, line.vertex(1, count)?);
                relations.add(
                    draft,
                    pair,
                    line.number,
                    relation,
                    if unsigned.is_some() { b"-1" } else { b"1" },
                )?;
            }
        }
        Section::Matrix(row) if *row as usize == count => {
            return Err(line.error("the matrix has too many rows"));
        }
        Section::Matrix(row) => {
            let tests_values = relations.filter.on(VALUE).next().is_some();
            for column in 0..count as u32 {
                let value = { line }.field().unwrap_or_default();
                let is_zero = line.real("an entry of the matrix")? == 0.0;
                let is_pair = if tests_values { *row != column } else { !is_zero };
                if is_pair {
                    relations.add(draft, (*row, column), line.number, relation, value)?;
                }
            }
            line.expect_end()?;
            *row += 1;
        }
    }
    Ok(())
}
