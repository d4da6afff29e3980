//! The rows of a numbering, and the test that classes are independent, in two forms: [`AnyRows`] is
//! the plain one, and [`TabledRows`] gives the same answers faster on a small numbering.

use wide::bytemuck::{cast_slice, cast_slice_mut};
use wide::u64x2;

use super::numbering::Numbering;
use crate::bits;
use crate::error::{Checked, ensure};
use crate::format::record::{self, MARK, Reader, in_range};

const NOT_INDEPENDENT: &str = "two members of a class are adjacent, or the same";
const TOO_MANY: &str = "a list of classes has an id out of range, or more classes than there are vertices";

pub(super) trait Rows {
    fn numbering(&self) -> &Numbering;

    /// The words in a set, which may be more than the numbering needs.
    fn width(&self) -> usize;

    fn id_bytes(&self) -> usize;

    /// The vertex `v` and its neighbours.
    fn of(&self, v: usize) -> &[u64];

    /// Checks a list of classes that starts with a mark, and gives their number. `classes` receives
    /// them, one set after another, and `covered` their union.
    fn read_classes(&self, list: Reader, classes: &mut Vec<u64>, covered: &mut [u64]) -> Checked<usize>;
}

pub(super) struct AnyRows<'n>(pub(super) &'n Numbering);

impl Rows for AnyRows<'_> {
    fn numbering(&self) -> &Numbering {
        self.0
    }

    fn width(&self) -> usize {
        self.0.rows.width()
    }

    fn id_bytes(&self) -> usize {
        record::id_bytes(self.0.len())
    }

    fn of(&self, v: usize) -> &[u64] {
        self.0.rows.row(v)
    }

    fn read_classes(&self, mut list: Reader, classes: &mut Vec<u64>, covered: &mut [u64]) -> Checked<usize> {
        let (width, mut count) = (self.width(), 0);
        classes.clear();
        covered.fill(0);
        while !list.is_done() {
            let id = list.id_or_mark(self.id_bytes())?;
            if id == MARK {
                count += 1;
                ensure!(count <= self.0.len(), "{TOO_MANY}");
                classes.resize(count * width, 0);
                continue;
            }
            let (v, class) = (in_range(id, self.0.len())?, &mut classes[(count - 1) * width..]);
            ensure!(bits::is_disjoint(class, self.of(v)), "{NOT_INDEPENDENT}");
            bits::insert(class, v);
            bits::insert(covered, v);
        }
        Ok(count)
    }
}

/// Rows of `PAIRS` pairs of words, in a table of 256 slots for one-byte ids, or 512 for two-byte ones.
/// Slot 0 is the mark's, and vertex `v` has slot `v + 1`. The last slot is never a vertex's.
pub(super) struct TabledRows<'n, const PAIRS: usize, const SLOTS: usize> {
    numbering: &'n Numbering,
    /// Empty in the slots that are no vertex's.
    rows: Box<[[u64x2; PAIRS]; SLOTS]>,
    /// What each slot adds to the count of classes: a vertex 0, the mark 1, and any other too much.
    counts: [u16; SLOTS],
}

impl<'n, const PAIRS: usize, const SLOTS: usize> TabledRows<'n, PAIRS, SLOTS> {
    const ID_BYTES: usize = SLOTS / 256;

    /// By slot: its vertex alone, and which members of the open class it keeps. The mark keeps none, and so opens one.
    const JOINS: &'static [([u64x2; PAIRS], u64x2); SLOTS] = &{
        let (mut table, mut v) = ([([u64x2::ZERO; PAIRS], u64x2::ZERO); SLOTS], 0);
        while v < 128 * PAIRS && v < SLOTS - 1 {
            let mut pair = [0; 2];
            pair[v / 64 % 2] = 1 << (v % 64);
            (table[v + 1].0[v / 128], table[v + 1].1) = (u64x2::from_array(pair), u64x2::from_array([!0; 2]));
            v += 1;
        }
        table
    };

    pub(super) fn new(numbering: &'n Numbering) -> Self {
        let size = numbering.len();
        assert!(size <= (128 * PAIRS).min(SLOTS - 2) && record::id_bytes(size) == Self::ID_BYTES);
        let mut rows: Box<[_; SLOTS]> = vec![[u64x2::ZERO; PAIRS]; SLOTS].try_into().expect("the length is right");
        for (v, slot) in rows[1..=size].iter_mut().enumerate() {
            for (at, word) in cast_slice_mut(slot as &mut [u64x2]).iter_mut().enumerate() {
                *word = numbering.rows.row(v).get(at).copied().unwrap_or(0);
            }
        }
        let mut counts = [SLOTS as u16; SLOTS];
        counts[0] = 1;
        counts[1..=size].fill(0);
        TabledRows { numbering, rows, counts }
    }
}

impl<const PAIRS: usize, const SLOTS: usize> Rows for TabledRows<'_, PAIRS, SLOTS> {
    fn numbering(&self) -> &Numbering {
        self.numbering
    }

    fn width(&self) -> usize {
        2 * PAIRS
    }

    fn id_bytes(&self) -> usize {
        Self::ID_BYTES
    }

    fn of(&self, v: usize) -> &[u64] {
        cast_slice(&self.rows[v + 1])
    }

    /// It takes no branch that depends on the ids.
    #[inline(never)]
    fn read_classes(&self, list: Reader, classes: &mut Vec<u64>, covered: &mut [u64]) -> Checked<usize> {
        if classes.len() < SLOTS * 2 * PAIRS {
            classes.resize(SLOTS * 2 * PAIRS, 0);
        }
        let classes = &mut classes.as_chunks_mut::<2>().0.as_chunks_mut::<PAIRS>().0[..SLOTS];
        let [mut members, mut all, mut clashes] = [[u64x2::ZERO; PAIRS]; 3];
        let mut last_class = u64::MAX;
        for id in list.rest().chunks_exact(Self::ID_BYTES) {
            let slot = match *id {
                [low, high] => usize::from(u16::from_le_bytes([low, high]).wrapping_add(1)).min(SLOTS - 1),
                _ => usize::from(id[0].wrapping_add(1)),
            };
            let (alone, kept) = &Self::JOINS[slot];
            last_class = last_class.wrapping_add(self.counts[slot].into());
            for at in 0..PAIRS {
                clashes[at] |= members[at] & self.rows[slot][at];
                members[at] = members[at] & *kept | alone[at];
                all[at] |= members[at];
                classes[last_class as usize % SLOTS][at] = members[at].to_array();
            }
        }
        ensure!(last_class < self.numbering.len() as u64, "{TOO_MANY}");
        ensure!(bits::is_empty(clashes.map(u64x2::to_array).as_flattened()), "{NOT_INDEPENDENT}");
        covered.copy_from_slice(all.map(u64x2::to_array).as_flattened());
        Ok(last_class as usize + 1)
    }
}
