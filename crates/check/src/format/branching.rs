//! The moves of a branching on a part, as a record has them. `docs/compact.md` says what each means.
//!
//! Vertices are those of the open node, by their place in it.

use smallvec::{Array, SmallVec};

use super::cutting;
use super::record::Reader;
use super::reduction::{Step, Vertices};
use crate::error::{Checked, ensure, refuse};

/// The bytes that start the moves. Lower ones start a step.
pub mod byte {
    pub const WITH: u8 = 16;
    pub const PIECE: u8 = 17;
    pub const END: u8 = 18;
    pub const ABANDON: u8 = 19;
}

/// The most classes in a group. Its check and its text take time in the square of that.
pub const LARGEST_GROUP: usize = 256;

pub enum Move {
    Step(Step),
    /// Opens a node for the sets that have this vertex, which the open node then loses.
    With(u32),
    /// Opens a node for these vertices, which the open node then loses.
    Piece(Vec<u32>),
    /// Closes the open node.
    End(Cover),
    /// Drops all open nodes.
    Abandon,
    /// A move of the open node's relaxation.
    Cutting(cutting::Move),
}

#[derive(Default)]
pub struct Cover {
    pub classes: Vec<Class>,
    pub groups: Vec<Group>,
}

/// A clique of the conflict graph, which takes its share off the weight of each member.
pub struct Class {
    pub members: Vertices,
    pub share: u64,
}

/// Classes by number that cannot all give a vertex, as the members of the first show. Each gives up the share.
pub struct Group {
    pub classes: SmallVec<[u32; 16]>,
    pub share: u64,
}

impl Move {
    /// Reads a move in a node of `size` vertices.
    pub fn read(reader: &mut Reader, size: usize) -> Checked<Move> {
        match reader.clone().byte()? {
            ..byte::WITH => return Step::read(reader, size).map(Move::Step),
            cutting::byte::FLOOR.. => return cutting::Move::read(reader, size).map(Move::Cutting),
            _ => {}
        }
        Ok(match reader.byte()? {
            byte::WITH => Move::With(reader.vertex(size)?.0),
            byte::PIECE => Move::Piece(reader.ids(size)?),
            byte::END => Move::End(Cover::read(reader, size)?),
            byte::ABANDON => Move::Abandon,
            other => refuse!("this release knows no move of kind {other}"),
        })
    }
}

impl Cover {
    fn read(reader: &mut Reader, size: usize) -> Checked<Cover> {
        let classes = reader.counted(|it| Ok(Class { members: read_list(it, size, size)?, share: it.number()? }))?;
        let members = |it: &mut Reader| read_list(it, classes.len(), LARGEST_GROUP);
        Ok(Cover { groups: reader.counted(|it| Ok(Group { classes: members(it)?, share: it.number()? }))?, classes })
    }
}

/// A list of ids below `size`: at least one, and at `most` this many.
fn read_list<A: Array<Item = u32>>(reader: &mut Reader, size: usize, most: usize) -> Checked<SmallVec<A>> {
    let (length, mut list) = (reader.number()?, SmallVec::new());
    ensure!((1..=most as u64).contains(&length), "a class or a group has {length} members, and not from 1 to {most}");
    for _ in 0..length {
        list.push(reader.vertex(size)?.0);
    }
    Ok(list)
}
