//! The columns that name the two ends of an edge: one each, or a group's and a member's.
//!
//! Tables such as PLINK's give each end a group and then a name: `FID1 IID1 FID2 IID2`. The titles of both make
//! a pair, so the first choice of columns is held against the others.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{Cell, Kind};
use super::columns::{self, option_for};
use super::rows::Row;
use super::sample::{Table, column, common_kind};
use super::titles::{self, Strength};
use crate::error::InputError;
use crate::graph::formats::options::Column;
use crate::graph::formats::review::{Doubt, Remedy};
use crate::graph::formats::text::Parsed;

pub(super) struct Ends {
    pub(super) columns: [usize; 2],
    /// The columns whose cells stand before those in a name.
    pub(super) groups: Option<[usize; 2]>,
    /// No option asked for the groups, so a name has only the parts that tell the vertices apart.
    pub(super) is_implied: bool,
}

/// The name of a member of a group. The group's colons are escaped, so no two names are alike.
pub(super) fn join(group: &[u8], member: &[u8], name: &mut Vec<u8>) {
    name.clear();
    for &byte in group {
        if byte == b':' || byte == b'\\' {
            name.push(b'\\');
        }
        name.push(byte);
    }
    name.push(b':');
    name.extend_from_slice(member);
}

impl Ends {
    pub(super) fn choose(table: &mut Table) -> Parsed<Ends> {
        if let Some([first, second]) = &table.options.columns {
            return Ends::named(table, first, second);
        }
        let columns = columns::choose(table)?;
        let plain = Ends { columns, groups: None, is_implied: false };
        let Some(header) = &table.header else { return Ok(plain) };
        let mut others = titles::pairs(&header.cells);
        let is_sure = others.iter().any(|&(strength, pair)| pair == columns && strength >= Strength::Usual);
        others.retain(|(_, pair)| !is_sure && !pair.iter().any(|at| columns.contains(at)));
        let is_family = header.cells.get(columns[0]).is_some_and(titles::is_family);
        let next = columns.map(|at| at + 1);
        if is_family && others.iter().any(|&(_, pair)| pair == next) {
            return Ok(Ends { columns: next, groups: Some(columns), is_implied: true });
        }
        let coarse = Usage::of(&table.sample, columns);
        let finer = others.iter().filter_map(|&(_, pair)| {
            let kind = common_kind(pair.iter().flat_map(|&at| column(&table.sample, at)));
            let usage = Usage::of(&table.sample, pair);
            let is_finer = kind.may_be_vertex() && usage.names > coarse.names && usage.wasted < coarse.wasted;
            let is_member = is_finer && has_one_group(&table.sample, columns, pair);
            // Numbers that are no members, such as goals or years, describe the edges.
            (is_member && (kind == Kind::Text || usage.names < 2 * table.sample.len())
                || is_finer && kind == Kind::Text && pair == next && 2 * coarse.loops > table.sample.len())
            .then_some((is_member, kind == Kind::Text, usage.names, pair))
        });
        let Some((is_member, is_text, _, pair)) = finer.max() else { return Ok(plain) };
        if is_member && 2 * coarse.loops > table.sample.len() {
            return Ok(Ends { columns: pair, groups: Some(columns), is_implied: true });
        }
        let is_grave = 2 * coarse.wasted >= table.sample.len();
        if is_text && (is_grave || pair[0] < columns[1]) {
            let cause = format!(
                "{} of the first {} rows are loops or repeats, and {} would tell more vertices apart",
                coarse.wasted,
                table.sample.len(),
                option_for(pair)
            );
            table.draft.doubts.push(Doubt { cause, remedy: Remedy::Columns, is_grave });
        }
        Ok(plain)
    }

    fn named(table: &Table, first: &Column, second: &Column) -> Parsed<Ends> {
        let ((first_group, first), (second_group, second)) = (parts(table, first)?, parts(table, second)?);
        if (first_group, first) == (second_group, second) {
            return Err(InputError::whole("`--columns` names one column twice"));
        }
        if first_group.is_some() != second_group.is_some() {
            return Err(InputError::whole("`--columns` must make both names of two columns, or neither"));
        }
        let groups = first_group.zip(second_group).map(<[usize; 2]>::from);
        Ok(Ends { columns: [first, second], groups, is_implied: false })
    }

    pub(super) fn all(&self) -> impl Iterator<Item = usize> {
        self.columns.into_iter().chain(self.groups.into_iter().flatten())
    }

    /// The name of one end of `row`, which is put together in `buffer` if it has two parts.
    #[inline]
    pub(super) fn name<'r>(&self, row: &'r Row, end: usize, buffer: &'r mut Vec<u8>) -> Cell<'r> {
        let cell = &row.cells[self.columns[end]];
        let Some(groups) = self.groups else {
            return Cell { text: Cow::Borrowed(&cell.text), is_quoted: cell.is_quoted };
        };
        join(&row.cells[groups[end]].text, &cell.text, buffer);
        Cell { text: Cow::Borrowed(buffer), is_quoted: true }
    }
}

/// The columns of the group, if there is one, and of the name.
fn parts(table: &Table, wanted: &Column) -> Parsed<(Option<usize>, usize)> {
    let whole = columns::position(table, wanted);
    let Column::Title(title) = wanted else { return Ok((None, whole?)) };
    let Some((group, member)) = title.split_once('+').filter(|_| whole.is_err()) else {
        return Ok((None, whole?));
    };
    let position = |part: &str| {
        let Ok(column) = part.parse();
        columns::position(table, &column)
    };
    Ok((Some(position(group)?), position(member)?))
}

/// What two columns would make of some rows.
struct Usage {
    names: usize,
    loops: usize,
    /// The loops and the repeats.
    wasted: usize,
}

fn cells_of<'r>(rows: &'r [Row], [a, b]: [usize; 2]) -> impl Iterator<Item = (&'r [u8], &'r [u8])> + Clone {
    rows.iter().filter_map(move |row| Some((&*row.cells.get(a)?.text, &*row.cells.get(b)?.text)))
}

impl Usage {
    fn of(rows: &[Row], pair: [usize; 2]) -> Usage {
        let ends = cells_of(rows, pair);
        let names: FxHashSet<&[u8]> = ends.clone().flat_map(<[_; 2]>::from).collect();
        let edges: FxHashSet<_> =
            ends.clone().filter(|(u, v)| u != v).map(|(u, v)| (u.min(v), u.max(v))).collect();
        Usage {
            names: names.len(),
            loops: ends.filter(|(u, v)| u == v).count(),
            wasted: rows.len() - edges.len(),
        }
    }
}

/// Whether each value in `members` always has the same value in `groups`.
fn has_one_group(rows: &[Row], groups: [usize; 2], members: [usize; 2]) -> bool {
    let mut group_of = FxHashMap::default();
    let mut all = (0..2).flat_map(|end| cells_of(rows, [members[end], groups[end]]));
    all.all(|(member, group)| *group_of.entry(member).or_insert(group) == group)
}
