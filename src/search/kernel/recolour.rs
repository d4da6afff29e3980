//! Recolouring (Tomita et al., 2010): a vertex with one neighbour in a class takes its place, if
//! that neighbour fits a later class. The classes stay independent, so the proof needs nothing new.

use super::{Kernel, Rows};
use crate::bits;

impl Kernel {
    /// Moves what it can of `rest` into the classes.
    #[inline(always)]
    pub(super) fn recolour(&mut self, rows: Rows, rest: &mut [u64]) {
        let classes = &mut self.classes[..self.class_count * rows.width];
        for at in 0..rows.width {
            for bit in bits::ones(&[rest[at]]) {
                self.work += (classes.len() * 2) as u64;
                if place(rows, at * 64 + bit, classes) {
                    rest[at] &= !(1 << bit);
                }
            }
        }
    }
}

#[inline(always)]
fn place(rows: Rows, v: usize, classes: &mut [u64]) -> bool {
    let (width, row) = (rows.width, rows.of(v));
    let mut remaining = classes;
    while let Some((class, later)) = remaining.split_at_mut_checked(width) {
        if bits::count_common(class, row) <= 1 {
            let Some(u) = bits::common(class, row).next() else {
                bits::insert(class, v);
                return true;
            };
            let is_free = |other: &[u64]| other.iter().zip(rows.of(u)).fold(0, |clash, (a, b)| clash | a & b) == 0;
            if let Some(other) = later.chunks_exact_mut(width).find(|other| is_free(other)) {
                bits::insert(other, u);
                bits::remove(class, u);
                bits::insert(class, v);
                return true;
            }
        }
        remaining = later;
    }
    false
}
