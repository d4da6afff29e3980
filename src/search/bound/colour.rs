//! Greedy colouring, a class at a time on bitsets (San Segundo et al., 2011).
//!
//! A clique has at most one vertex in each class, so `room` classes cannot beat the incumbent.

use super::{Bounder, Rows};

/// Moves a maximal independent set from `rest` to `class`, taking vertices in order, and returns
/// its size. `open` is scratch, and `list` hears of each member and its place in the class.
#[inline(always)]
pub(super) fn take_class(
    rows: Rows,
    rest: &mut [u64],
    open: &mut [u64],
    class: &mut [u64],
    mut list: impl FnMut(usize, usize),
) -> usize {
    let width = rows.width;
    let (rest, open, class) = (&mut rest[..width], &mut open[..width], &mut class[..width]);
    open.copy_from_slice(rest);
    let mut size = 0;
    for at in 0..width {
        let (mut word, mut taken) = (open[at], 0);
        while word != 0 {
            let v = at * 64 + word.trailing_zeros() as usize;
            let row = rows.of(v);
            list(size, v);
            taken |= word & word.wrapping_neg();
            word &= (word - 1) & !row[at];
            open[at + 1..].iter_mut().zip(&row[at + 1..]).for_each(|(open, row)| *open &= !row);
            size += 1;
        }
        class[at] = taken;
        rest[at] &= !taken;
    }
    size
}

impl Bounder {
    /// Takes up to `room` classes from the `count` vertices of `rest`. Returns true as soon as the
    /// vertices left would fit even with a class each.
    #[inline(always)]
    pub(super) fn colour(
        &mut self,
        rows: Rows,
        room: usize,
        mut count: usize,
        [rest, open]: [&mut [u64]; 2],
    ) -> bool {
        if self.classes.len() < room * rows.width {
            self.classes.resize(room * rows.width, 0);
        }

        for (at, class) in self.classes[..room * rows.width].chunks_exact_mut(rows.width).enumerate() {
            let size = take_class(rows, rest, open, class, self.reasons.class(count));
            self.reasons.keep_class(size);
            count -= size;
            if count < room - at {
                self.class_count = at + 1;
                return true;
            }
        }
        self.class_count = room;
        false
    }
}
