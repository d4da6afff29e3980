//! Adjacency lists: a vertex and its neighbours on one row, or on the rows that follow it.

use rustc_hash::FxHashSet;

use super::cell::{Cell, Kind};
use super::dialect::Dialect;
use super::rows::{Row, Rows};
use super::sample::{Table, common_kind};
use super::subjects;
use super::vertices::{Vertices, number_in_order};
use crate::error::InputError;
use crate::graph::formats::draft::Draft;
use crate::graph::formats::filter::{Condition, Filter, VALUE};
use crate::graph::formats::options::ReadOptions;
use crate::graph::formats::text::{Line, Parsed, content_lines, title_note};

/// Lists that have been read, with what speaks for that reading.
pub(super) struct Lists {
    pub(super) draft: Draft,
    /// Every neighbour has a row of its own, and no row has a vertex twice.
    pub(super) is_closed: bool,
}

/// A graph while its lists are read.
struct Builder<'o> {
    draft: Draft,
    vertices: Vertices,
    filter: Filter<'o>,
}

impl<'o> Builder<'o> {
    fn new(conditions: &'o [Condition]) -> Self {
        Builder { draft: Draft::default(), vertices: Vertices::new(), filter: Filter::new(conditions) }
    }

    fn vertex(&mut self, cell: &Cell, line: u64) -> Parsed<u32> {
        self.vertices.number(cell, line, &mut self.draft)
    }

    fn join(&mut self, head: u32, neighbours: &[Cell], line: u64) -> Parsed<()> {
        for cell in neighbours.iter().filter(|cell| !cell.text.is_empty()) {
            let neighbour = self.vertex(cell, line)?;
            self.draft.edges.push((head, neighbour));
        }
        Ok(())
    }

    /// Joins those neighbours if `attributes` pass.
    fn join_if(
        &mut self,
        head: u32,
        neighbours: &[Cell],
        line: u64,
        attributes: &[(&[u8], &[u8])],
    ) -> Parsed<()> {
        for cell in neighbours.iter().filter(|cell| !cell.text.is_empty()) {
            let pair = (head, self.vertex(cell, line)?);
            let passes = self.filter.passes_with(line, attributes.iter().copied())?;
            self.filter.add(&mut self.draft, pair, passes);
        }
        Ok(())
    }

    fn finish(mut self) -> Parsed<Draft> {
        self.filter.finish(&mut self.draft)?;
        self.vertices.finish(&mut self.draft)?;
        self.draft.lists_both_ways = true;
        Ok(self.draft)
    }
}

/// Whether no two rows start with the same cell.
pub(super) fn heads_differ(table: &Table) -> Parsed<bool> {
    let mut heads = FxHashSet::default();
    Ok(!table.rows_from(0).any(|row| !heads.insert(row.cells[0].text.clone()))?)
}

/// Whether all cells are whole numbers, or all are names.
pub(super) fn cells_are_alike(table: &Table) -> bool {
    let heads = common_kind(table.sample.iter().map(|row| &row.cells[0]));
    let fits = |cell: &Cell| match cell.kind() {
        Kind::Missing => true,
        Kind::Integer | Kind::Float if heads == Kind::Text => {
            table.sample.iter().take(64).any(|row| row.cells[0].id().is_some())
        }
        kind => kind == heads,
    };
    heads.may_be_vertex() && table.sample.iter().flat_map(Row::used).all(fits)
}

/// `a b c`.
pub(super) fn read_rows(table: &Table) -> Parsed<Lists> {
    let (mut builder, mut heads) = (Builder::new(&[]), 0);
    let (mut last_row_of, mut has_repeats) = (Vec::new(), false);
    table.rows_from(0).for_each(|row| {
        if row.cells[0].text.is_empty() {
            return Err(row.error("an adjacency list must start with its vertex"));
        }
        let (head, before) = (builder.vertex(&row.cells[0], row.line)?, builder.draft.edges.len());
        builder.join(head, &row.cells[1..], row.line)?;
        last_row_of.resize(builder.vertices.len(), 0);
        last_row_of[head as usize] = row.line;
        for &(_, neighbour) in &builder.draft.edges[before..] {
            has_repeats |= std::mem::replace(&mut last_row_of[neighbour as usize], row.line) == row.line;
        }
        heads += 1;
        Ok(())
    })?;
    let is_closed = !has_repeats && heads == builder.vertices.len();
    Ok(Lists { draft: builder.finish()?, is_closed })
}

/// Rows of unequal length in which the line is the vertex, if each edge is then listed at both its ends.
pub(super) fn read_by_line(table: &Table) -> Parsed<Option<Draft>> {
    let are_ids = |row: &Row| row.used().iter().all(|cell| cell.plain_id().is_some());
    let may_be = table.sample.len() >= 4 && table.is_ragged() && table.sample.iter().all(are_ids);
    if table.options.literal || !may_be {
        return Ok(None);
    }
    let (top, mut arcs) = (table.sample[0].line, Vec::new());
    let has_other_cells = table.rows_from(0).any(|row| {
        arcs.extend(row.used().iter().filter_map(Cell::plain_id).map(|id| (row.line - top, id)));
        !are_ids(row)
    })?;
    // The first row has a neighbour, so the least id is that of its vertex.
    let first = arcs.iter().map(|&(_, id)| id).min().unwrap_or(0);
    arcs.iter_mut().for_each(|(v, _)| *v = v.saturating_add(first));
    if has_other_cells || first > 1 || arcs.iter().any(|(u, v)| u == v) {
        return Ok(None);
    }
    // A blank line is a vertex without neighbours.
    let vertices = first..=arcs.last().map_or(first, |&(v, _)| v);
    let mut draft = Draft::default();
    draft.vertex_mentions = vertices.clone().count() as u64;
    arcs.extend(vertices.map(|v| (v, v)));
    number_in_order(&arcs, &mut draft);
    if draft.one_way_edge().is_some() {
        return Ok(None);
    }
    draft.lists_both_ways = true;
    draft.note(format!(
        "each line is read as the neighbours of a vertex, and line {top} as those of {first}: pass `--literal` if a \
         line starts with its vertex"
    ));
    Ok(Some(draft))
}

/// Where the colon of `a: b c` is.
fn colon(line: &[u8]) -> Option<usize> {
    (1..line.len()).find(|&at| line[at] == b':' && line.get(at + 1).is_none_or(u8::is_ascii_whitespace))
}

/// Whether the lines, but for a title, start with a vertex and a colon.
pub(super) fn has_colons(text: &[u8]) -> bool {
    let has_head = |line: &Line| {
        colon(line.rest).is_some_and(|at| !line.rest[..at].iter().any(|byte| b"{,;\t".contains(byte)))
    };
    let sample: Vec<Line> = content_lines(text, b"#%").take(64).collect();
    sample.len() > 1 && sample[1..].iter().all(has_head)
}

/// `a: b c`, `a: b, c` or `a: [b, c]`.
pub(super) fn read_colons(text: &[u8]) -> Parsed<Draft> {
    let (mut builder, mut row) = (Builder::new(&[]), Row::default());
    let separator = b",;\t".iter().copied().find(|byte| {
        content_lines(text, b"#%").any(|line| line.rest.contains(byte) && colon(line.rest).is_some())
    });
    for (index, line) in content_lines(text, b"#%").enumerate() {
        let Some(at) = colon(line.rest) else {
            if index > 0 {
                return Err(line.error("expected a vertex, a colon, and its neighbours"));
            }
            builder.draft.note(title_note(&line));
            continue;
        };
        let name = match line.rest[..at].trim_ascii() {
            [b'"', name @ .., b'"'] | [b'\'', name @ .., b'\''] | name => name,
        };
        let head = builder.vertex(&Cell::plain(name), line.number)?;
        let rest = line.rest[at + 1..].trim_ascii();
        let dialect = Dialect { separator, has_brackets: rest.starts_with(b"["), has_hash_names: true };
        if (Rows { text: rest, dialect, at: 0, line: line.number }).read(&mut row)? {
            builder.join(head, &row.cells, line.number)?;
        }
    }
    builder.finish()
}

/// Whether rows of a vertex and its degree each stand above neighbours with attributes, as NetworkX writes them.
pub(super) fn is_multiline(table: &Table) -> bool {
    let is_neighbour = |row: &Row| row.cells.last().is_some_and(|cell| cell.kind() == Kind::Compound);
    let has_degree = |row: &Row| row.cells.last().is_some_and(|cell| cell.plain_id().is_some());
    table.dialect.separator.is_none()
        && table.sample.first().is_some_and(has_degree)
        && table.sample.iter().any(is_neighbour)
}

pub(super) fn read_multiline(table: &Table) -> Parsed<Draft> {
    let (mut builder, mut head, mut remaining) = (Builder::new(&table.options.conditions), 0, 0);
    table.rows_from(0).for_each(|row| {
        match &row.cells[..] {
            [_, attributes] if remaining > 0 && attributes.kind() == Kind::Compound => {
                builder.join_if(head, &row.cells[..1], row.line, &subjects::attributes(row))?;
                remaining -= 1;
            }
            [name, degree] if remaining == 0 && degree.plain_id().is_some() => {
                head = builder.vertex(name, row.line)?;
                remaining = degree.plain_id().unwrap_or(0);
            }
            _ => {
                return Err(row.error(format!(
                    "{} does not fit a multiline adjacency list: do names have blanks in them?",
                    row.excerpt()
                )));
            }
        }
        Ok(())
    })?;
    if remaining > 0 {
        return Err(InputError::whole("the last adjacency list is cut short"));
    }
    builder.finish()
}

/// The vertex of a line `# a`.
fn lgl_head<'a>(line: &Line<'a>) -> Option<&'a [u8]> {
    let name = line.rest.strip_prefix(b"#")?.trim_ascii();
    (!name.is_empty() && !name.iter().any(u8::is_ascii_whitespace)).then_some(name)
}

/// Whether one-word comments stand between the rows, and name vertices that the rows have too.
pub(super) fn looks_like_lgl(text: &[u8]) -> bool {
    let sample: Vec<Line> = content_lines(text, b"").take(1000).collect();
    let (comments, rows): (Vec<Line>, Vec<Line>) = sample.iter().partition(|line| line.rest[0] == b'#');
    let Some(heads) = comments.iter().map(lgl_head).collect::<Option<FxHashSet<_>>>() else { return false };
    let names_head = |line: &Line| { *line }.field().is_some_and(|name| heads.contains(name));
    heads.len() > 1 && sample.iter().take(2).any(|line| line.rest[0] == b'#') && rows.iter().any(names_head)
}

/// LGL: `# a`, and then a line for each neighbour, with or without the edge's weight.
pub(super) fn read_lgl(text: &[u8], options: &ReadOptions) -> Parsed<Draft> {
    let (mut builder, mut head) = (Builder::new(&options.conditions), None);
    for (index, mut line) in content_lines(text, b"").enumerate() {
        if index == 0 && line.rest[0] != b'#' {
            builder.draft.note(title_note(&line));
            continue;
        }
        if let Some(name) = lgl_head(&line) {
            head = Some(builder.vertex(&Cell::plain(name), line.number)?);
            continue;
        }
        let head = head.filter(|_| line.rest[0] != b'#').ok_or_else(|| line.error("expected `# VERTEX`"))?;
        let neighbour = Cell::plain(line.field().unwrap_or_default());
        let value = [(VALUE.as_bytes(), line.rest)];
        if !line.is_done() {
            line.real("an edge weight")?;
        }
        line.expect_end()?;
        builder.join_if(head, &[neighbour], line.number, &value)?;
    }
    builder.finish()
}

/// SIF: a vertex, the kind of its edges, and their other ends. Tabs, if there are any, are the separator.
pub(super) fn read_sif(text: &[u8], options: &ReadOptions) -> Parsed<Draft> {
    let separator = text.contains(&b'\t').then_some(b'\t');
    let dialect = Dialect { separator, has_brackets: false, has_hash_names: true };
    let mut builder = Builder::new(&options.conditions);
    Rows { text, dialect, at: 0, line: 1 }.for_each(|row| {
        if row.used().len() == 2 || row.cells[0].text.is_empty() {
            return Err(
                row.error(format!("expected `VERTEX` or `VERTEX KIND VERTEX...`, not {}", row.excerpt()))
            );
        }
        let head = builder.vertex(&row.cells[0], row.line)?;
        let kind = row.cells.get(1).map_or(&[][..], |cell| &cell.text);
        let attributes = [(&b"relation"[..], kind), (b"interaction", kind)];
        builder.join_if(head, row.cells.get(2..).unwrap_or_default(), row.line, &attributes)
    })?;
    builder.finish()
}
