//! The rows of an edge list one by one, between any names. It keeps the vertices and the edges that pass, and no
//! text.

use super::cell::Cell;
use super::ends::Ends;
use super::rows::Row;
use super::sample::Table;
use super::shape::Shape;
use super::subjects::Subjects;
use super::vertices::Vertices;
use crate::error::{InputError, excerpt};
use crate::graph::formats::draft::Draft;
use crate::graph::formats::filter::Filter;
use crate::graph::formats::text::Parsed;

pub(super) struct NamedEdges<'t> {
    ends: &'t Ends,
    shape: Shape,
    subjects: Option<Subjects>,
    filter: Filter<'t>,
    /// The header's cells above the ends.
    titles: Option<[Vec<u8>; 2]>,
    vertices: Vertices,
    /// Each vertex's group and member, if the groups are implied.
    parts: Vec<[Vec<u8>; 2]>,
    buffer: Vec<u8>,
    complete: u64,
    incomplete: u64,
    first_incomplete: String,
    pub(super) are_all_numbers: bool,
}

impl<'t> NamedEdges<'t> {
    pub(super) fn new(table: &Table<'t>, ends: &'t Ends) -> Parsed<Self> {
        let filter = Filter::new(&table.options.conditions);
        let titles = table.header.as_ref().filter(|header| ends.all().all(|at| at < header.cells.len()));
        Ok(NamedEdges {
            ends,
            shape: Shape::new(table, ends),
            subjects: filter.is_active().then(|| Subjects::of(table, ends)).transpose()?,
            filter,
            titles: titles.map(|header| ends.columns.map(|at| header.cells[at].text.to_vec())),
            vertices: Vertices::new().literal(table.options.literal),
            parts: Vec::new(),
            buffer: Vec::new(),
            complete: 0,
            incomplete: 0,
            first_incomplete: String::new(),
            are_all_numbers: true,
        })
    }

    #[inline]
    pub(super) fn read(&mut self, row: &Row, draft: &mut Draft) -> Parsed<()> {
        self.shape.check(row)?;
        let is_title = |end: usize| {
            self.titles.as_ref().is_some_and(|titles| *titles[end] == *row.cells[self.ends.columns[end]].text)
        };
        if is_title(0) && is_title(1) {
            draft.note_once("header", || format!("line {} repeats the header, and is skipped", row.line));
            return Ok(());
        }
        let (Some(u), Some(v)) = (self.vertex(row, 0, draft)?, self.vertex(row, 1, draft)?) else {
            if self.incomplete == 0 {
                self.first_incomplete = format!("line {}, {}", row.line, row.excerpt());
            }
            self.incomplete += 1;
            return Ok(());
        };
        let passes =
            self.subjects.as_ref().map_or(Ok(true), |subjects| subjects.passes(row, &mut self.filter))?;
        self.filter.add(draft, (u, v), passes);
        self.complete += 1;
        Ok(())
    }

    /// The vertex at one end of `row`, unless it is missing.
    #[inline]
    fn vertex(&mut self, row: &Row, end: usize, draft: &mut Draft) -> Parsed<Option<u32>> {
        let cell = &row.cells[self.ends.columns[end]];
        if self.shape.is_missing(cell) {
            return Ok(None);
        }
        let (name, fresh) = (self.ends.name(row, end, &mut self.buffer), self.vertices.len() as u32);
        let v = self.vertices.number(&name, row.line, draft)?;
        if v < fresh {
            return Ok(Some(v));
        }
        if self.are_all_numbers && name.id().is_none() {
            self.are_all_numbers = false;
            if self.complete > 0 {
                let (odd, line) = (excerpt(&cell.text), row.line);
                draft.note(format!(
                    "{odd} on line {line} is not a plain whole number, so all ids are read as names"
                ));
            }
        }
        if let Some(groups) = self.ends.groups.filter(|_| self.ends.is_implied) {
            self.parts.push([row.cells[groups[end]].text.to_vec(), cell.text.to_vec()]);
        }
        Ok(Some(v))
    }

    pub(super) fn finish(self, draft: &mut Draft) -> Parsed<()> {
        let (incomplete, first) = (self.incomplete, &self.first_incomplete);
        if incomplete > 0 && self.complete == 0 {
            return Err(InputError::whole(format!(
                "every row has a missing value where a vertex should be, from {first}"
            )));
        }
        if incomplete > 0 {
            draft.note(format!(
                "rows with a missing value give no edge: {incomplete}, from {first}; if a mark such as `NA` is a name, pass `--literal`"
            ));
        }
        self.filter.finish(draft)?;
        let Some(groups) = self.ends.groups else { return self.vertices.finish(draft) };
        // One part is the name if it tells all vertices apart. Stored proofs rest on trying the group first.
        for (part, columns) in
            [groups, self.ends.columns].into_iter().enumerate().filter(|_| self.ends.is_implied)
        {
            let mut vertices = Vertices::new();
            let is_fresh = |(parts, v): (&[Vec<u8>; 2], u32)| {
                vertices.number(&Cell::plain(&parts[part]), 0, draft).is_ok_and(|number| number == v)
            };
            if self.parts.iter().zip(0..).all(is_fresh) {
                draft.summary.columns = Some(columns.map(|at| at + 1));
                return vertices.finish(draft);
            }
        }
        draft.remark(format!(
            "each name starts with its group, from columns {} and {}",
            groups[0] + 1,
            groups[1] + 1
        ));
        self.vertices.finish(draft)
    }
}
