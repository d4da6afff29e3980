//! The components that are left of a connected set once its last member is decided.
//!
//! They lie within the subtrees under that member in the elimination tree, and each has a neighbour of a vertex that
//! went. So once a search has reached all such neighbours in a subtree, the rest of the subtree needs none.

use crate::bits::{self, BitMatrix};

pub(super) struct Splitter {
    /// By rank.
    rows: BitMatrix,
    subtrees: BitMatrix,
    children: Vec<Vec<usize>>,
    /// Room for five sets.
    scratch: Vec<u64>,
}

impl Splitter {
    pub(super) fn new(rows: BitMatrix) -> Splitter {
        let size = rows.len();
        let (mut subtrees, mut children) = (BitMatrix::new(size), vec![Vec::new(); size]);
        // By vertex: the neighbours of its subtree.
        let mut around = rows.clone();
        for v in 0..size {
            bits::insert(subtrees.row_mut(v), v);
            if v + 1 == size {
                break;
            }
            // The last vertex adopts the roots of other components.
            let parent = bits::ones(around.row(v)).find(|&u| u > v).unwrap_or(size - 1);
            children[parent].push(v);
            for matrix in [&mut subtrees, &mut around] {
                for at in 0..matrix.width() {
                    matrix.row_mut(parent)[at] |= matrix.row(v)[at];
                }
            }
        }
        Splitter { scratch: vec![0; 5 * rows.width()], rows, subtrees, children }
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    /// Appends the components of `set` without `last`, and without its neighbours too if it `is_taken`. Returns
    /// their number. Only the whole graph need not be connected.
    pub(super) fn split(&mut self, set: &[u64], last: usize, is_taken: bool, found: &mut Vec<u64>) -> usize {
        let (rows, before, mut sets) = (&self.rows, found.len(), self.scratch.chunks_exact_mut(set.len()));
        let [rest, starts, left, frontier, reached] =
            std::array::from_fn(|_| sets.next().expect("five sets fit"));
        rest.copy_from_slice(set);
        starts.copy_from_slice(if last + 1 == rows.len() { set } else { rows.row(last) });
        if is_taken {
            for gone in bits::common(set, rows.row(last)) {
                bits::remove(rest, gone);
                bits::unite(starts, rows.row(gone));
            }
        }
        for &child in &self.children[last] {
            bits::intersection(left, rest, self.subtrees.row(child));
            while let Some(first) = bits::first_common(left, starts) {
                let component = found.len();
                found.extend_from_slice(left);
                frontier.fill(0);
                bits::insert(frontier, first);
                bits::remove(left, first);
                while !bits::is_empty(frontier) && !bits::is_disjoint(left, starts) {
                    reached.fill(0);
                    for v in bits::ones(frontier) {
                        bits::unite(reached, rows.row(v));
                    }
                    bits::intersection(frontier, left, reached);
                    subtract(left, reached);
                }
                if !bits::is_disjoint(left, starts) {
                    subtract(&mut found[component..], left);
                }
            }
        }
        (found.len() - before) / set.len()
    }
}

fn subtract(set: &mut [u64], other: &[u64]) {
    for (word, other) in set.iter_mut().zip(other) {
        *word &= !other;
    }
}
