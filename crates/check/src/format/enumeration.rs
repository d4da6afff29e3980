//! The fields of a record of an enumeration. `docs/compact.md` says what they mean.

use super::record::Reader;
use crate::error::{Checked, refuse};

/// The steps, one for each node that has candidates. Each is a number.
pub mod step {
    /// The candidates are too light, or in a count no wanted clique has three of them.
    pub const COUNTING: u64 = 0;
    /// So is a vertex from each class. A list of classes follows.
    pub const COLOURS: u64 = 1;
    /// This and the id of the pivot.
    pub const PIVOT: u64 = 2;
}

/// The most nodes in one record, which bounds the cliques that wait to be listed.
pub const MOST_NODES: u64 = 1 << 16;

/// A node of the search tree. Positions compare as the search meets them.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// The rank of the root, or the number of ranks at the end.
    pub root: usize,
    /// From the root down, the ids of each pivot and of the branch that is taken.
    pub path: Vec<(u32, u32)>,
}

impl Position {
    pub fn at_root(root: usize) -> Position {
        Position { root, path: Vec::new() }
    }

    /// There are this many `ranks`.
    pub fn read(reader: &mut Reader, ranks: usize) -> Checked<Position> {
        let mut number = || match reader.number()? {
            number if number <= ranks as u64 => Ok(number as u32),
            _ => refuse!("a position is out of range"),
        };
        let (root, depth) = (number()? as usize, number()?);
        Ok(Position { root, path: (0..depth).map(|_| Ok((number()?, number()?))).collect::<Checked<_>>()? })
    }
}
