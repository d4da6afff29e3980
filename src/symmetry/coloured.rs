//! Sparse graphs with coloured nodes, and colour refinement.
//!
//! A colour is a hash of what is known about a node, so two refinements that an automorphism maps
//! to each other use the very same colours, and can be compared node by node.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Budget, Permutation};

/// Refinement stops here even if it is not stable, as on a long path. Its colours are still invariant.
const MAX_ROUNDS: usize = 256;

pub(crate) struct ColouredGraph {
    starts: Vec<usize>,
    /// Each node's neighbours in increasing order, one list after another.
    lists: Vec<u32>,
    pub(super) colours: Vec<u64>,
}

/// Combines two numbers into a well-spread one.
#[inline]
pub(crate) fn mix(a: u64, b: u64) -> u64 {
    let product = u128::from(a ^ 0x9e37_79b9_7f4a_7c15)
        * u128::from(b.wrapping_mul(0xd6e8_feb8_6659_fd93) ^ 0xa076_1d64_78bd_642f);
    (product >> 64) as u64 ^ product as u64
}

/// The nodes of each colour that more than one has, in order of their first nodes.
pub(super) fn cells(colours: &[u64], nodes: impl IntoIterator<Item = u32>) -> Vec<Vec<u32>> {
    let (mut cells, mut places) = (Vec::<Vec<u32>>::new(), FxHashMap::default());
    for node in nodes {
        let place = *places.entry(colours[node as usize]).or_insert(cells.len());
        cells.resize_with(cells.len().max(place + 1), Vec::new);
        cells[place].push(node);
    }
    cells.retain(|cell| cell.len() > 1);
    cells
}

impl ColouredGraph {
    /// `neighbours` is symmetric, and has no repeats.
    pub(crate) fn new<I: IntoIterator<Item = u32>>(
        colours: Vec<u64>,
        mut neighbours: impl FnMut(usize) -> I,
    ) -> ColouredGraph {
        let (mut starts, mut lists) = (vec![0], Vec::new());
        for node in 0..colours.len() {
            lists.extend(neighbours(node));
            lists[starts[node]..].sort_unstable();
            starts.push(lists.len());
        }
        ColouredGraph { starts, lists, colours: colours.into_iter().map(|colour| mix(colour, 1)).collect() }
    }

    pub(super) fn len(&self) -> usize {
        self.colours.len()
    }

    pub(super) fn nodes(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    #[inline]
    pub(super) fn neighbours(&self, node: u32) -> &[u32] {
        &self.lists[self.starts[node as usize]..self.starts[node as usize + 1]]
    }

    /// Recolours `nodes` by their neighbours' colours until that splits them no further.
    pub(super) fn refine(&self, colours: &mut [u64], nodes: &[u32], budget: &mut Budget) {
        let mut distinct: FxHashSet<u64> = nodes.iter().map(|&node| colours[node as usize]).collect();
        let mut next = Vec::with_capacity(nodes.len());
        let cost = nodes.iter().map(|&node| 16 + self.neighbours(node).len()).sum();
        for _ in 0..MAX_ROUNDS {
            let before = distinct.len();
            if before == nodes.len() || budget.is_spent() {
                return;
            }
            next.clear();
            next.extend(nodes.iter().map(|&node| {
                let around = self
                    .neighbours(node)
                    .iter()
                    .fold(0u64, |sum, &other| sum.wrapping_add(colours[other as usize]));
                mix(colours[node as usize], around)
            }));
            budget.spend(cost);
            distinct.clear();
            distinct.extend(&next);
            if distinct.len() <= before {
                return;
            }
            nodes.iter().zip(&next).for_each(|(&node, &colour)| colours[node as usize] = colour);
        }
    }

    /// The stable colouring in which each of `fixed` is alone in its colour.
    pub(super) fn refined(&self, fixed: impl IntoIterator<Item = u32>, budget: &mut Budget) -> Vec<u64> {
        let mut colours = self.colours.clone();
        fixed.into_iter().for_each(|node| colours[node as usize] = mix(node.into(), 2));
        self.refine(&mut colours, &self.nodes().collect::<Vec<_>>(), budget);
        colours
    }

    pub(super) fn is_automorphism(&self, permutation: &Permutation) -> bool {
        let mut images = Vec::new();
        permutation.moves().iter().all(|&(node, image)| {
            images.clear();
            images.extend(self.neighbours(node).iter().map(|&other| permutation.image(other)));
            images.sort_unstable();
            self.colours[node as usize] == self.colours[image as usize] && images == self.neighbours(image)
        })
    }
}
