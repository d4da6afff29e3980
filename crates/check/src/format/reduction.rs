//! The steps of a reduction, as a record has them. `docs/compact.md` says what each means.
//!
//! They speak of the *conflict graph*, whose edges are the non-edges of the clique problem.

use smallvec::SmallVec;

use super::record::Reader;
use crate::error::{Checked, refuse};

pub type Vertices = SmallVec<[u32; 4]>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// The vertex is unconfined, by these swaps; with none, it weighs nothing.
    Drop(u32, Vertices),
    /// The vertex outweighs its neighbours.
    Take(u32),
    /// Pairs of a vertex to take and a neighbour that it pays for, one pair after another.
    Crown(Vertices),
    /// The vertex's neighbours are a clique, and each gives up its weight.
    Simplicial(u32),
    /// The first vertex's neighbours are the second and a clique.
    Funnel(u32, u32),
    /// The first vertex's neighbours are independent, and become one: the second.
    Fold(u32, u32),
    /// The second vertex has the neighbours of the first, and becomes one with it.
    Twin(u32, u32),
}

impl Step {
    /// The byte that starts it, the vertices that follow, and the list after them if it has one.
    pub fn fields(&self) -> (u8, Vertices, Option<&[u32]>) {
        match *self {
            Step::Drop(v, ref swaps) => (1, Vertices::from_slice(&[v]), Some(swaps)),
            Step::Take(v) => (2, Vertices::from_slice(&[v]), None),
            Step::Crown(ref pairs) => (3, Vertices::new(), Some(pairs)),
            Step::Simplicial(v) => (4, Vertices::from_slice(&[v]), None),
            Step::Funnel(v, u) => (5, Vertices::from_slice(&[v, u]), None),
            Step::Fold(v, u) => (6, Vertices::from_slice(&[v, u]), None),
            Step::Twin(v, u) => (7, Vertices::from_slice(&[v, u]), None),
        }
    }

    /// Reads a step about an input of `size` vertices.
    pub fn read(reader: &mut Reader, size: usize) -> Checked<Step> {
        let vertex = |reader: &mut Reader| reader.vertex(size).map(|v| v.0);
        let list = |reader: &mut Reader| reader.ids(size).map(Vertices::from_vec);
        Ok(match reader.byte()? {
            1 => Step::Drop(vertex(reader)?, list(reader)?),
            2 => Step::Take(vertex(reader)?),
            3 => Step::Crown(list(reader)?),
            4 => Step::Simplicial(vertex(reader)?),
            5 => Step::Funnel(vertex(reader)?, vertex(reader)?),
            6 => Step::Fold(vertex(reader)?, vertex(reader)?),
            7 => Step::Twin(vertex(reader)?, vertex(reader)?),
            other => refuse!("this release knows no reduction of kind {other}"),
        })
    }
}
