//! Weighted colouring that splits weights (Tavares, 2016).
//!
//! Each class gets the least weight that any member still has to be covered for, and takes that
//! much off all of them. A vertex stays in play, and joins further classes, until it is covered in
//! full. A clique of covered vertices weighs at most the sum of the classes' weights.

use super::colour::take_class;
use super::{Bounder, Rows};
use crate::bits;

impl Bounder {
    /// Covers what it can of `rest` within `room`, and lists the others as branches.
    #[inline(always)]
    pub(super) fn cover_weights(
        &mut self,
        rows: Rows,
        weights: &[u64],
        mut room: u128,
        chains_from: usize,
        [rest, open]: [&mut [u64]; 2],
        branches: &mut Vec<u32>,
    ) {
        let width = rows.width;
        self.residual.resize(self.residual.len().max(width * 64), 0);
        self.class_weights.clear();
        let mut uncovered = 0;
        for v in bits::ones(rest) {
            self.residual[v] = weights[v];
            uncovered += u128::from(weights[v]);
        }
        let (mut classes, mut has_branched) = (0, false);
        while uncovered > room {
            self.classes.resize(self.classes.len().max((classes + 1) * width), 0);
            let class = &mut self.classes[classes * width..][..width];

            let size = take_class(rows, rest, open, class, self.reasons.class(64 * width));
            self.work += (size * (width + 8)) as u64;
            let least = bits::ones(class).map(|v| self.residual[v]).min().unwrap_or(0);
            // The class that would overflow is cut short. From then on classes only order the branches.
            let is_branching = room == 0 && least > 0 || !branches.is_empty();
            if is_branching && !std::mem::replace(&mut has_branched, true) && classes >= chains_from {
                self.weighted_propagation.unpaid.clone_from(&self.residual);
            }
            let weight = if is_branching { least } else { u128::from(least).min(room) as u64 };
            for v in bits::ones(class) {
                self.residual[v] -= weight;
                if self.residual[v] > 0 {
                    bits::insert(rest, v);
                } else if is_branching {
                    branches.push(v as u32);
                }
            }
            uncovered -= u128::from(weight) * size as u128;
            if !is_branching && weight > 0 {
                room -= u128::from(weight);
                self.class_weights.push(weight);
                self.reasons.keep_class(size);
                classes += 1;
            }
        }
        self.class_count = classes;
    }
}
