//! What the rows of an edge list must look like.

use super::cell::{Cell, Kind};
use super::columns::option_for;
use super::ends::Ends;
use super::rows::Row;
use super::sample::{Table, column, common_kind};
use crate::graph::formats::text::Parsed;

pub(super) struct Shape {
    columns: [usize; 2],
    needed: usize,
    /// The fewest cells that a row has, and the most that it uses.
    fewest: usize,
    most: usize,
    /// Whether a cell after the ends can be told from a vertex, and so may be absent.
    has_plain_extras: bool,
    /// Whether a mark such as `NA` is a name.
    is_literal: bool,
}

impl Shape {
    pub(super) fn new(table: &Table, ends: &Ends) -> Shape {
        let needed = ends.all().max().unwrap_or(0) + 1;
        let first = table.sample.first().map_or(needed, |row| row.cells.len());
        let (fewest, most) = match &table.header {
            _ if table.options.columns.is_some() => (needed, usize::MAX),
            Some(header) if table.dialect.separator.is_some() => (needed, header.cells.len().max(first)),
            _ => (table.sample.first().map_or(needed, |row| row.used().len()).max(needed), first),
        };
        let end_cells = || ends.columns.into_iter().flat_map(|at| column(&table.sample, at));
        let extras = || table.sample.iter().flat_map(|row| row.cells.iter().skip(needed));
        let are_numbers = common_kind(end_cells()).is_number();
        let is_unlike_end = |cell: &Cell| match cell.kind() {
            Kind::Integer => !are_numbers,
            Kind::Text => are_numbers,
            _ => true,
        };
        // Among country codes, `NA` is Namibia.
        let is_code = |cell: &Cell| cell.text.len() == 2 && cell.text.iter().all(u8::is_ascii_uppercase);
        let is_literal = table.options.literal || end_cells().all(is_code);
        Shape {
            columns: ends.columns,
            needed,
            fewest,
            most,
            has_plain_extras: extras().all(is_unlike_end),
            is_literal,
        }
    }

    #[inline]
    pub(super) fn check(&self, row: &Row) -> Parsed<()> {
        if row.cells.len() < self.fewest || row.cells.len() > self.most {
            self.check_odd(row)?;
        }
        Ok(())
    }

    #[cold]
    fn check_odd(&self, row: &Row) -> Parsed<()> {
        let (needed, used) = (self.needed, row.used().len());
        if row.cells.len() < needed {
            return Err(row.error(format!("an edge needs two vertices, but this row is {}", row.excerpt())));
        }
        if self.has_plain_extras || (self.fewest..=self.most).contains(&used) {
            return Ok(());
        }
        Err(row.error(format!(
            "the rows differ in length: this one, {}, has {used} cells. If names have blanks or separators in them, \
             quote them. If these are adjacency lists, pass `--format adjacency-list`, `metis` or `lad`. If the \
             ends are in their columns all the same, pass {}",
            row.excerpt(),
            option_for(self.columns)
        )))
    }

    #[inline]
    pub(super) fn is_missing(&self, cell: &Cell) -> bool {
        cell.text.is_empty() || !self.is_literal && cell.is_missing()
    }
}
