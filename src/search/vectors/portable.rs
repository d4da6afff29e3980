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
    fn lower(self, keys: &mut [Keys], set: impl Fn(usize) -> u64) -> usize {
        let mut least = (u16::MAX, 0);
        for (at, block) in keys.iter_mut().enumerate() {
            for bit in crate::bits::ones(&[set(at)]) {
                block.0[bit] -= 1;
            }
            let key = block.0.into_iter().fold(u16::MAX, u16::min);
            if key <= least.0 {
                least = (key, at);
            }
        }
        64 * least.1 + keys[least.1].0.iter().rposition(|&key| key == least.0).unwrap_or(0)
    }
}
