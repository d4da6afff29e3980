//! Sparse graphs with coloured nodes.

pub(crate) struct ColouredGraph {
    starts: Vec<usize>,
    /// Each node's neighbours, one list after another.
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

impl ColouredGraph {
    /// `neighbours` is symmetric, and has no repeats.
    pub(crate) fn new<I: IntoIterator<Item = u32>>(
        colours: Vec<u64>,
        mut neighbours: impl FnMut(usize) -> I,
    ) -> ColouredGraph {
        let (mut starts, mut lists) = (vec![0], Vec::new());
        for node in 0..colours.len() {
            lists.extend(neighbours(node));
            starts.push(lists.len());
        }
        ColouredGraph { starts, lists, colours }
    }

    pub(super) fn len(&self) -> usize {
        self.colours.len()
    }

    #[inline]
    pub(super) fn neighbours(&self, node: u32) -> &[u32] {
        &self.lists[self.starts[node as usize]..self.starts[node as usize + 1]]
    }
}
