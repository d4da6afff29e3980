//! The moves of a relaxation, as a record has them. `docs/compact.md` says what each means.
//!
//! Vertices are those of the open node of a branching, by their place in it. Rows are numbered from 0 as they come.

use super::record::Reader;
use crate::error::{Checked, ensure, refuse};

/// The bytes that start the moves. They follow those of a branching.
pub mod byte {
    pub const FLOOR: u8 = 20;
    pub const CLIQUE: u8 = 21;
    pub const SUM: u8 = 22;
    pub const WINDOW: u8 = 23;
    pub const KEEP: u8 = 24;
    pub const ASSUME: u8 = 25;
    pub const RULE_OUT: u8 = 26;
    pub const REFUTE: u8 = 27;
    pub const RESUME: u8 = 28;
}

/// The most vertices of a window, and the most states of its search.
pub const LARGEST_WINDOW: usize = 128;
pub const MOST_STATES: usize = 1 << 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Move {
    /// Only heavier sets matter from here on. The first one starts the relaxation.
    Floor(u128),
    /// A new row: at most one of these vertices.
    Clique(Vec<u32>),
    /// A new row: the sum of these rows, each so many times, divided by this and rounded down.
    Sum(Vec<(u32, u32)>, u32),
    /// A new row: these vertices with these coefficients are at most their heaviest independent set.
    Window(Vec<(u32, u32)>),
    /// Forgets all rows but the first so many.
    Keep(u32),
    Assume(u32),
    /// With any one of these vertices, the bound is at most the floor.
    RuleOut(Bound, Vec<u32>),
    /// The bound is at most the floor, so the last assumption is false. With none, the relaxation ends.
    Refute(Bound),
    /// Ends the relaxation, and leaves the node what is not ruled out.
    Resume,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    pub scale: u64,
    /// By rising number of the row.
    pub multipliers: Vec<(u32, u128)>,
}

fn small(reader: &mut Reader) -> Checked<u32> {
    u32::try_from(reader.number()?).map_err(|_| "a number of a row has more than 32 bits".into())
}

impl Move {
    /// Reads a move in a node of `size` vertices.
    pub fn read(reader: &mut Reader, size: usize) -> Checked<Move> {
        Ok(match reader.byte()? {
            byte::FLOOR => Move::Floor(reader.wide_number()?),
            byte::CLIQUE => Move::Clique(reader.ids(size)?),
            byte::SUM => Move::Sum(reader.counted(|reader| Ok((small(reader)?, small(reader)?)))?, small(reader)?),
            byte::WINDOW => Move::Window(reader.counted(|reader| Ok((reader.vertex(size)?.0, small(reader)?)))?),
            byte::KEEP => Move::Keep(small(reader)?),
            byte::ASSUME => Move::Assume(reader.vertex(size)?.0),
            byte::RULE_OUT => Move::RuleOut(Bound::read(reader)?, reader.ids(size)?),
            byte::REFUTE => Move::Refute(Bound::read(reader)?),
            byte::RESUME => Move::Resume,
            other => refuse!("this release knows no move of kind {other}"),
        })
    }
}

impl Bound {
    /// Each row is given by how far its number is past the one before.
    fn read(reader: &mut Reader) -> Checked<Bound> {
        let (scale, mut last) = (reader.number()?, None::<u32>);
        let multipliers = reader.counted(|reader| {
            let row = last.unwrap_or(0).saturating_add(small(reader)?);
            ensure!(last.replace(row) != Some(row), "a bound names row {row} twice");
            Ok((row, reader.wide_number()?))
        })?;
        Ok(Bound { scale, multipliers })
    }
}
