//! The statements at the top level of a search, and receipts. `docs/compact.md` says what each means.

use super::record::{Claim, Reader, id_bytes};
use crate::error::{Checked, ensure, refuse};
use crate::graph::Vertex;

/// The bytes that start the statements.
pub mod byte {
    pub const CLIQUE: u8 = 1;
    pub const FLOOR: u8 = 2;
    pub const ORDER: u8 = 3;
    pub const DOMINATION: u8 = 4;
    pub const SYMMETRY: u8 = 5;
    pub const JOIN: u8 = 6;
    pub const SPLICE: u8 = 7;
    pub const KEEP: u8 = 8;
    pub const END: u8 = 9;
}

/// The most leaders of an order. Each doubles the coefficients of its text.
pub const MOST_LEADERS: u64 = 4096;

pub enum Statement {
    /// These vertices are a clique, and only heavier ones matter from here on.
    Clique(Vec<Vertex>),
    /// Only cliques that weigh more than this matter from here on.
    Floor(u128),
    /// Vertices by rising rank. The text needs to know how many at the end are `leaders`; with `None` it has no order.
    Order { ranked: Vec<Vertex>, leaders: Option<usize> },
    /// Each of `dominated` comes only together with `u`. The text tells pairs that were found before the search.
    Domination { u: Vertex, dominated: Vec<Vertex>, is_eager: bool },
    /// `w` comes only with one of `alternatives`. Each move is an image, and the vertex that is mapped to it.
    Symmetry { lemma: u64, w: Vertex, alternatives: Vec<Vertex>, moves: Vec<(Vertex, Vertex)> },
    /// The claim follows from these lemmas. Each comes with whether it is then forgotten.
    Join { lemma: u64, claim: Claim, parts: Vec<(u64, bool)> },
    /// A piece of proof from elsewhere starts here. It only tells the text what `Keep` may delete.
    Splice,
    /// That piece ends, and its lemma `result` gets a new number.
    Keep { result: u64, lemma: u64 },
    /// Some clique weighs `lower` or more, and none more than `upper`.
    End { lower: u128, upper: u128 },
}

impl Statement {
    /// Reads a statement about a graph of `size` vertices.
    pub fn read(reader: &mut Reader, size: usize) -> Checked<Statement> {
        Ok(match reader.byte()? {
            byte::CLIQUE => Statement::Clique(reader.vertices(size)?),
            byte::FLOOR => Statement::Floor(reader.wide_number()?),
            byte::ORDER => {
                let (ranked, leaders) = (reader.vertices(size)?, reader.number()?.checked_sub(1));
                ensure!(leaders <= Some(MOST_LEADERS.min(ranked.len() as u64)), "an order has too many leaders");
                Statement::Order { ranked, leaders: leaders.map(|count| count as usize) }
            }
            byte::DOMINATION => Statement::Domination {
                u: reader.vertex(size)?,
                dominated: reader.vertices(size)?,
                is_eager: reader.byte()? != 0,
            },
            byte::SYMMETRY => Statement::Symmetry {
                lemma: reader.number()?,
                w: reader.vertex(size)?,
                alternatives: reader.vertices(size)?,
                moves: reader.list(id_bytes(size))?.pairs(size)?,
            },
            byte::JOIN => {
                let (lemma, claim) = (reader.number()?, reader.claim(size)?);
                let parts = reader.counted(|reader| reader.number().map(|part| (part / 2, part % 2 == 1)))?;
                Statement::Join { lemma, claim, parts }
            }
            byte::SPLICE => Statement::Splice,
            byte::KEEP => Statement::Keep { result: reader.number()?, lemma: reader.number()? },
            byte::END => Statement::End { lower: reader.wide_number()?, upper: reader.wide_number()? },
            other => refuse!("this release knows no statement of kind {other}"),
        })
    }
}

/// That a check elsewhere has shown `claim`, of the cliques that weigh more than `floor`.
pub struct Receipt {
    pub fingerprint: u64,
    pub floor: u128,
    pub lemma: u64,
    pub claim: Claim,
}

impl Receipt {
    pub fn read(reader: &mut Reader, size: usize) -> Checked<Receipt> {
        let (fingerprint, floor) = (reader.fingerprint()?, reader.wide_number()?);
        Ok(Receipt { fingerprint, floor, lemma: reader.number()?, claim: reader.claim(size)? })
    }
}
