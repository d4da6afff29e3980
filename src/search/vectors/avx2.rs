//! The kernels in AVX2.

use std::arch::is_x86_feature_detected as has;
use std::arch::x86_64::*;

use super::{Kernel, Keys, Lane, Vectors};
use crate::bits::{BitMatrix, window};

/// Only `detect` makes one, so it shows that the machine has each feature that `run` enables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Avx2> {
        (has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt") && has!("lzcnt")).then_some(Avx2(()))
    }

    #[inline(always)]
    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt,lzcnt")]
        fn enabled<K: Kernel>(vectors: Avx2, kernel: K) -> K::Output {
            kernel.run(vectors)
        }
        // SAFETY: `self` shows that the machine has these features.
        unsafe { enabled(self, kernel) }
    }

    /// Sets word `at` of each row of an induced matrix: `HALVES` times 32 bits, from `PAIRS` pairs of words.
    #[inline(always)]
    fn gather<const PAIRS: usize, const HALVES: usize>(
        self,
        rows: &BitMatrix,
        keep: &[u32],
        at: usize,
        out: &mut BitMatrix,
    ) {
        let (mut columns, count) = ([0; 64], (keep.len() - 64 * at).min(64));
        for (column, &old) in columns.iter_mut().zip(&keep[64 * at..]) {
            *column = old as u8;
        }
        let (columns, present) = (columns.as_chunks::<32>().0, u64::MAX >> (64 - count));
        // SAFETY: `self` shows that the machine has AVX2, and each load is of an array or slice of its size.
        unsafe {
            let powers = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
            let (mut bytes, mut places) = ([[powers; PAIRS]; HALVES], [powers; HALVES]);
            for half in 0..HALVES {
                let columns = _mm256_loadu_si256(columns[half].as_ptr().cast());
                places[half] = _mm256_shuffle_epi8(powers, _mm256_and_si256(columns, _mm256_set1_epi8(7)));
                let byte = _mm256_and_si256(_mm256_srli_epi16::<3>(columns), _mm256_set1_epi8(15));
                for (pair, bytes) in bytes[half].iter_mut().enumerate() {
                    // The top bit of a column names its pair, and an index with its top bit set fetches zero.
                    let elsewhere = _mm256_xor_si256(columns, _mm256_set1_epi8((pair << 7) as i8));
                    *bytes = _mm256_or_si256(byte, _mm256_and_si256(elsewhere, _mm256_set1_epi8(-128)));
                }
            }
            for (new, &old) in keep.iter().enumerate() {
                let (row, mut word) = (window::<4>(rows, old as usize * rows.width()), 0);
                for half in 0..HALVES {
                    let mut fetched = _mm256_setzero_si256();
                    for (pair, &bytes) in row.as_chunks::<2>().0.iter().zip(&bytes[half]) {
                        let pair = _mm256_broadcastsi128_si256(_mm_loadu_si128(pair.as_ptr().cast()));
                        fetched = _mm256_or_si256(fetched, _mm256_shuffle_epi8(pair, bytes));
                    }
                    let is_set = _mm256_cmpeq_epi8(_mm256_and_si256(fetched, places[half]), places[half]);
                    word |= u64::from(_mm256_movemask_epi8(is_set) as u32) << (32 * half);
                }
                out.row_mut(new)[at] = word & present;
            }
        }
    }
}

impl Vectors for Avx2 {
    /// There is no count of bits here, so it gathers the bits that show a second member.
    #[inline(always)]
    fn meet<const W: usize>(self, lanes: &[Lane; W], count: usize, set: &[u64; W]) -> (u64, u64) {
        let (mut none, mut few) = (0, 0);
        for block in 0..count.min(64).div_ceil(4) {
            // SAFETY: `self` shows that the machine has AVX2, and each load is of a slice of four words.
            unsafe {
                let (zero, ones) = (_mm256_setzero_si256(), _mm256_set1_epi64x(-1));
                let (mut any, mut second) = (zero, zero);
                for (lane, &word) in lanes.iter().zip(set) {
                    let members = _mm256_loadu_si256(lane.0[4 * block..][..4].as_ptr().cast());
                    let common = _mm256_and_si256(members, _mm256_set1_epi64x(word as i64));
                    second = _mm256_or_si256(second, _mm256_and_si256(any, common));
                    any = _mm256_or_si256(any, common);
                }
                second = _mm256_or_si256(second, _mm256_and_si256(any, _mm256_add_epi64(any, ones)));
                let zeros = |words| _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(words, zero)));
                none |= (zeros(any) as u64) << (4 * block);
                few |= (zeros(second) as u64) << (4 * block);
            }
        }
        (none, few)
    }

    #[inline(always)]
    fn lower(self, keys: &mut [Keys], step: u16, set: impl Fn(usize) -> u64) -> u16 {
        // SAFETY: `self` shows that the machine has AVX2, and each load and store is of a chunk of sixteen keys.
        unsafe {
            let places = _mm256_setr_epi16(
                1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, -32768,
            );
            let (mut least, step) = (_mm256_set1_epi16(-1), _mm256_set1_epi16(step as i16));
            for (at, block) in keys.iter_mut().enumerate() {
                let word = _mm256_set1_epi64x(set(at) as i64);
                for (quarter, chunk) in block.0.as_chunks_mut::<16>().0.iter_mut().enumerate() {
                    let sources = _mm256_set1_epi16(0x0100 + 0x0202 * quarter as i16);
                    let bits = _mm256_and_si256(_mm256_shuffle_epi8(word, sources), places);
                    let before = _mm256_loadu_si256(chunk.as_ptr().cast());
                    let lowered =
                        _mm256_sub_epi16(before, _mm256_and_si256(_mm256_cmpeq_epi16(bits, places), step));
                    _mm256_storeu_si256(chunk.as_mut_ptr().cast(), lowered);
                    least = _mm256_min_epu16(least, lowered);
                }
            }
            let halves = _mm_min_epu16(_mm256_castsi256_si128(least), _mm256_extracti128_si256::<1>(least));
            _mm_cvtsi128_si32(_mm_minpos_epu16(halves)) as u16
        }
    }

    #[inline(always)]
    fn last_with(self, keys: &[Keys], key: u16) -> usize {
        // SAFETY: `self` shows that the machine has AVX2, and each load is of a slice of sixteen keys.
        unsafe {
            let (key, mut last) = (_mm256_set1_epi16(key as i16), 0);
            for (at, block) in keys.iter().enumerate() {
                let mut found = 0;
                for (half, chunk) in block.0.as_chunks::<32>().0.iter().enumerate() {
                    let low = _mm256_cmpeq_epi16(_mm256_loadu_si256(chunk[..16].as_ptr().cast()), key);
                    let high = _mm256_cmpeq_epi16(_mm256_loadu_si256(chunk[16..].as_ptr().cast()), key);
                    let bytes = _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi16(low, high));
                    found |= u64::from(_mm256_movemask_epi8(bytes) as u32) << (32 * half);
                }
                last =
                    std::hint::select_unpredictable(found == 0, last, 64 * at + (found | 1).ilog2() as usize);
            }
            last
        }
    }

    /// A shuffle fetches the bytes that hold 32 wanted bits of a row.
    #[inline(always)]
    fn induced(self, rows: &BitMatrix, keep: &[u32]) -> BitMatrix {
        if rows.width() > 4 {
            return rows.induced(keep);
        }
        let mut out = BitMatrix::new(keep.len());
        for (at, columns) in keep.chunks(64).enumerate() {
            match (rows.width() > 2, columns.len() > 32) {
                (false, false) => self.gather::<1, 1>(rows, keep, at, &mut out),
                (false, true) => self.gather::<1, 2>(rows, keep, at, &mut out),
                (true, false) => self.gather::<2, 1>(rows, keep, at, &mut out),
                (true, true) => self.gather::<2, 2>(rows, keep, at, &mut out),
            }
        }
        out
    }

    /// `pext` squeezes each word of a row, for four rows at a time.
    #[inline(always)]
    fn restricted(self, rows: &BitMatrix, keep: &[u32], set: &[u64]) -> BitMatrix {
        if rows.width() <= 4 {
            return self.induced(rows, keep);
        }
        // Each piece is a word of a row, the bits that it gives, and where they go in a word of the result.
        let (mut pieces, mut ends, mut filled) = (Vec::with_capacity(2 * set.len()), Vec::new(), 0);
        for (at, &word) in set.iter().enumerate() {
            let mut left = word;
            while left != 0 {
                // SAFETY: `self` shows that the machine has BMI2.
                let mask = unsafe { _pdep_u64(u64::MAX >> filled, left) };
                pieces.push((at, mask, filled));
                (left, filled) = (left & !mask, (filled + mask.count_ones()) % 64);
                ends.extend((filled == 0).then_some(pieces.len()));
            }
        }
        ends.extend((filled != 0).then_some(pieces.len()));
        let mut out = BitMatrix::new(keep.len());
        for (block, olds) in keep.chunks(4).enumerate() {
            let sources: [&[u64]; 4] =
                std::array::from_fn(|i| rows.row(olds[i.min(olds.len() - 1)] as usize));
            let mut start = 0;
            for (word, &end) in ends.iter().enumerate() {
                let mut squeezed = [0; 4];
                for &(at, mask, shift) in &pieces[start..end] {
                    for (squeezed, source) in squeezed.iter_mut().zip(sources) {
                        // SAFETY: `self` shows that the machine has BMI2.
                        *squeezed |= unsafe { _pext_u64(source[at], mask) } << shift;
                    }
                }
                for (i, &squeezed) in squeezed[..olds.len()].iter().enumerate() {
                    out.row_mut(4 * block + i)[word] = squeezed;
                }
                start = end;
            }
        }
        out
    }
}
