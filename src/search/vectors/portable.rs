//! The kernels for any machine, which also say what the others compute.

use super::{Kernel, Keys, Lane, Vectors};

#[derive(Clone, Copy)]
struct Portable;

#[inline(never)]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Portable)
}

impl Vectors for Portable {
    #[inline(always)]
    fn meet<const W: usize>(self, lanes: &[Lane; W], count: usize, set: &[u64; W]) -> (u64, u64) {
        let (mut none, mut few) = (0, 0);
        for at in (0..count).rev() {
            let common: u32 =
                lanes.iter().zip(set).map(|(lane, word)| (lane.0[at] & word).count_ones()).sum();
            none = none << 1 | u64::from(common == 0);
            few = few << 1 | u64::from(common <= 1);
        }
        (none, few)
    }

    #[inline(always)]
    fn lower(self, keys: &mut [Keys], step: u16, set: impl Fn(usize) -> u64) -> u16 {
        let mut least = u16::MAX;
        for (at, block) in keys.iter_mut().enumerate() {
            for bit in crate::bits::ones(&[set(at)]) {
                block.0[bit] -= step;
            }
            least = block.0.into_iter().fold(least, u16::min);
        }
        least
    }

    #[inline(always)]
    fn last_with(self, keys: &[Keys], key: u16) -> usize {
        let has_key = |block: &Keys| block.0.iter().fold(false, |found, &other| found | (other == key));
        let at = keys.iter().rposition(has_key).unwrap_or(0);
        64 * at + keys[at].0.iter().rposition(|&other| other == key).unwrap_or(0)
    }
}
