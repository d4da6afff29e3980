//! Recolouring (Tomita et al., 2010): a vertex with one neighbour in a class takes its place, if
//! that neighbour fits a later class. The classes stay independent, so the proof needs nothing new.

use super::reasons::Reasons;
use super::{Bounder, Rows};
use crate::bits;

const MAX_FAILURES: usize = 3;

/// Placing a vertex can take time quadratic in the classes, so they may take only this many words.
pub(super) const MOST_WORDS: usize = 8192;

impl Bounder {
    /// Moves what it can of `rest` into the classes, until a few vertices have not fitted.
    #[inline(always)]
    pub(super) fn recolour(&mut self, rows: Rows, rest: &mut [u64]) {
        let classes = &mut self.classes[..self.class_count * rows.width];
        let mut failures = 0;
        for (at, word) in rest[..rows.width].iter_mut().enumerate() {
            for bit in bits::ones(&[*word]) {
                self.work += (20 + classes.len() * 2) as u64;
                if place(rows, at * 64 + bit, classes, &mut self.reasons) {
                    *word &= !(1 << bit);
                } else {
                    failures += 1;
                }
                if failures == MAX_FAILURES {
                    return;
                }
            }
        }
    }
}

#[inline(always)]
fn place(rows: Rows, v: usize, classes: &mut [u64], reasons: &mut Reasons) -> bool {
    let (width, row) = (rows.width, rows.of(v));
    let (mut remaining, mut index) = (classes, 0);
    while let Some((class, later)) = remaining.split_at_mut_checked(width) {
        if bits::count_common(class, row) <= 1 {
            let Some(u) = bits::first_common(class, row) else {
                bits::insert(class, v);
                reasons.add_move(v, index);
                return true;
            };
            // A vertex that is alone in its class was adjacent to everything coloured after it.
            if width <= 2 || bits::count(class) > 1 {
                let neighbours = rows.of(u);
                for (further, other) in later.chunks_exact_mut(width).enumerate() {
                    if bits::is_disjoint(other, neighbours) {
                        bits::insert(other, u);
                        bits::remove(class, u);
                        bits::insert(class, v);
                        reasons.add_move(v, index);
                        reasons.add_move(u, index + 1 + further);
                        return true;
                    }
                }
            }
        }
        remaining = later;
        index += 1;
    }
    false
}
