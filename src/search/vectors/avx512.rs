//! The kernels in AVX-512.

use std::arch::is_x86_feature_detected as has;
use std::arch::x86_64::*;

use super::avx2::Avx2;
use super::{Kernel, Keys, Lane, Vectors};
use crate::bits::{BitMatrix, window};

/// Only `detect` makes one, so it shows that the machine has each feature that `run` enables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Avx512(Avx2);

impl Avx512 {
    pub(super) fn detect() -> Option<Avx512> {
        let has_all = has!("avx512f")
            && has!("avx512bw")
            && has!("avx512vl")
            && has!("avx512vbmi")
            && has!("avx512vpopcntdq");
        Avx2::detect().filter(|_| has_all).map(Avx512)
    }

    #[inline(always)]
    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[target_feature(
            enable = "avx2,bmi1,bmi2,popcnt,lzcnt,avx512f,avx512bw,avx512vl,avx512vbmi,avx512vpopcntdq"
        )]
        fn enabled<K: Kernel>(vectors: Avx512, kernel: K) -> K::Output {
            kernel.run(vectors)
        }
        // SAFETY: `self` shows that the machine has these features.
        unsafe { enabled(self, kernel) }
    }
}

impl Vectors for Avx512 {
    #[inline(always)]
    fn meet<const W: usize>(self, lanes: &[Lane; W], count: usize, set: &[u64; W]) -> (u64, u64) {
        let (mut none, mut few) = (0, 0);
        for block in 0..count.min(64).div_ceil(8) {
            // SAFETY: `self` shows that the machine has these instructions, and each load is of a slice of eight words.
            unsafe {
                let mut common = _mm512_setzero_si512();
                for (lane, &word) in lanes.iter().zip(set) {
                    let members = _mm512_loadu_si512(lane.0[8 * block..][..8].as_ptr().cast());
                    let both = _mm512_and_si512(members, _mm512_set1_epi64(word as i64));
                    common = _mm512_add_epi64(common, _mm512_popcnt_epi64(both));
                }
                none |= u64::from(_mm512_testn_epi64_mask(common, common)) << (8 * block);
                few |= u64::from(_mm512_cmple_epu64_mask(common, _mm512_set1_epi64(1))) << (8 * block);
            }
        }
        (none, few)
    }

    #[inline(always)]
    fn lower(self, keys: &mut [Keys], step: u16, set: impl Fn(usize) -> u64) -> u16 {
        // SAFETY: `self` shows that the machine has these instructions, and each load and store is of 32 keys.
        unsafe {
            let mut least = _mm512_set1_epi16(-1);
            for (at, block) in keys.iter_mut().enumerate() {
                let word = set(at);
                for (half, chunk) in block.0.as_chunks_mut::<32>().0.iter_mut().enumerate() {
                    let (before, members) =
                        (_mm512_loadu_si512(chunk.as_ptr().cast()), (word >> (32 * half)) as u32);
                    let lowered =
                        _mm512_mask_sub_epi16(before, members, before, _mm512_set1_epi16(step as i16));
                    _mm512_storeu_si512(chunk.as_mut_ptr().cast(), lowered);
                    least = _mm512_min_epu16(least, lowered);
                }
            }
            let least =
                _mm256_min_epu16(_mm512_castsi512_si256(least), _mm512_extracti64x4_epi64::<1>(least));
            let least = _mm_min_epu16(_mm256_castsi256_si128(least), _mm256_extracti128_si256::<1>(least));
            _mm_cvtsi128_si32(_mm_minpos_epu16(least)) as u16
        }
    }

    #[inline(always)]
    fn last_with(self, keys: &[Keys], key: u16) -> usize {
        // SAFETY: `self` shows that the machine has these instructions, and each load is of 32 keys.
        unsafe {
            let (key, mut last) = (_mm512_set1_epi16(key as i16), 0);
            for (at, block) in keys.iter().enumerate() {
                let low = _mm512_cmpeq_epi16_mask(_mm512_loadu_si512(block.0[..32].as_ptr().cast()), key);
                let high = _mm512_cmpeq_epi16_mask(_mm512_loadu_si512(block.0[32..].as_ptr().cast()), key);
                let found = u64::from(low) | u64::from(high) << 32;
                last =
                    std::hint::select_unpredictable(found == 0, last, 64 * at + (found | 1).ilog2() as usize);
            }
            last
        }
    }

    /// A permutation fetches the bytes that hold 64 wanted bits of a row.
    #[inline(always)]
    fn induced(self, rows: &BitMatrix, keep: &[u32]) -> BitMatrix {
        let mut out = BitMatrix::new(keep.len());
        let parts = rows.width().div_ceil(8);
        for (at, columns) in keep.chunks(64).enumerate() {
            let (mut bytes, mut places, mut homes) = ([0u8; 64], [0u8; 64], [0u8; 64]);
            for (i, &column) in columns.iter().enumerate() {
                (bytes[i], places[i], homes[i]) =
                    ((column / 8 % 64) as u8, 1 << (column % 8), (column / 512) as u8);
            }
            if parts > 16 {
                return rows.induced(keep);
            }
            // SAFETY: `self` shows that the machine has these instructions, and each load is of an array of 64 bytes.
            unsafe {
                let bytes = _mm512_loadu_si512(bytes.as_ptr().cast());
                let places = _mm512_loadu_si512(places.as_ptr().cast());
                for part in 0..parts {
                    let here = _mm512_cmpeq_epi8_mask(
                        _mm512_loadu_si512(homes.as_ptr().cast()),
                        _mm512_set1_epi8(part as i8),
                    );
                    if here == 0 {
                        continue;
                    }
                    for (new, &old) in keep.iter().enumerate() {
                        let row = window::<8>(rows, old as usize * rows.width() + 8 * part);
                        let fetched = _mm512_permutexvar_epi8(bytes, _mm512_loadu_si512(row.as_ptr().cast()));
                        out.row_mut(new)[at] |= _mm512_mask_test_epi8_mask(here, fetched, places);
                    }
                }
            }
        }
        out
    }

    #[inline(always)]
    fn restricted(self, rows: &BitMatrix, keep: &[u32], set: &[u64]) -> BitMatrix {
        if rows.width() <= 16 { self.induced(rows, keep) } else { self.0.restricted(rows, keep, set) }
    }
}
