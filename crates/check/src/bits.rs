//! Sets as slices of words, and square bit matrices.

use smallvec::SmallVec;
use wide::u64x2;

/// The words that hold `bits` bits.
#[inline(always)]
pub const fn words_for(bits: usize) -> usize {
    bits.div_ceil(64)
}

#[inline(always)]
pub fn contains(set: &[u64], i: usize) -> bool {
    set[i / 64] >> (i % 64) & 1 != 0
}

#[inline(always)]
pub fn insert(set: &mut [u64], i: usize) {
    set[i / 64] |= 1 << (i % 64);
}

#[inline(always)]
pub fn remove(set: &mut [u64], i: usize) {
    set[i / 64] &= !(1 << (i % 64));
}

#[inline(always)]
pub fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

#[inline(always)]
pub fn is_empty(set: &[u64]) -> bool {
    set.iter().all(|&word| word == 0)
}

/// The number of members within `range`.
#[inline(always)]
pub fn count_in(set: &[u64], range: std::ops::Range<usize>) -> usize {
    let (mut at, mut count) = (range.start, 0);
    while at < range.end {
        let length = (64 - at % 64).min(range.end - at);
        count += (set[at / 64] >> (at % 64) << (64 - length)).count_ones() as usize;
        at += length;
    }
    count
}

/// The size of the intersection.
#[inline(always)]
pub fn count_common(set: &[u64], other: &[u64]) -> usize {
    set.iter().zip(other).map(|(a, b)| (a & b).count_ones() as usize).sum()
}

#[inline(always)]
pub fn is_disjoint(set: &[u64], other: &[u64]) -> bool {
    set.iter().zip(other).fold(0, |common, (a, b)| common | a & b) == 0
}

/// Removes from `set` whatever is not in `other`.
#[inline(always)]
pub fn intersect(set: &mut [u64], other: &[u64]) {
    for (word, mask) in set.iter_mut().zip(other) {
        *word &= mask;
    }
}

/// Makes `common` the intersection of two sets.
#[inline(always)]
pub fn intersection(common: &mut [u64], set: &[u64], other: &[u64]) {
    for ((common, set), other) in common.iter_mut().zip(set).zip(other) {
        *common = set & other;
    }
}

/// Makes `set` the set `0..len`.
#[inline(always)]
pub fn fill(set: &mut [u64], len: usize) {
    for (at, word) in set.iter_mut().enumerate() {
        *word = match len.saturating_sub(64 * at) {
            64.. => !0,
            rest => (1 << rest) - 1,
        };
    }
}

/// The set `0..len`.
#[inline]
pub fn full(len: usize) -> Vec<u64> {
    let mut set = vec![0; words_for(len)];
    fill(&mut set, len);
    set
}

/// The members of `set`, in increasing order.
#[inline(always)]
pub fn ones(set: &[u64]) -> Ones<std::iter::Copied<std::slice::Iter<'_, u64>>> {
    ones_of(set.iter().copied())
}

/// The members of `set` that are not in `other`, in increasing order.
#[inline(always)]
pub fn difference(set: &[u64], other: &[u64]) -> impl Iterator<Item = usize> {
    ones_of(set.iter().zip(other).map(|(a, b)| a & !b))
}

/// The members of a set whose words are computed on the way.
#[inline(always)]
pub fn ones_of<I: Iterator<Item = u64>>(words: I) -> Ones<I> {
    Ones { words, word: 0, end: 0 }
}

pub struct Ones<I> {
    words: I,
    word: u64,
    /// The position just past the current word.
    end: usize,
}

impl<I: Iterator<Item = u64>> Iterator for Ones<I> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            self.word = self.words.next()?;
            self.end += 64;
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(self.end - 64 + bit)
    }
}

/// The zero words after a matrix's last row, so that a vector can be read from any word of a row.
const PADDING: usize = 7;

/// A square matrix of bits. Bits of a row past `len` are zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BitMatrix {
    len: usize,
    width: usize,
    words: Vec<u64>,
}

impl BitMatrix {
    #[inline]
    pub fn new(len: usize) -> Self {
        let width = words_for(len);
        BitMatrix { len, width, words: vec![0; len * width + PADDING] }
    }

    /// The memory that a matrix of `len` rows takes.
    pub fn bytes_for(len: usize) -> u64 {
        len as u64 * words_for(len) as u64 * 8
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// All rows, one after another.
    #[inline(always)]
    pub fn words(&self) -> &[u64] {
        &self.words[..self.len * self.width]
    }

    /// All rows, and then the padding.
    #[inline(always)]
    pub fn padded_words(&self) -> &[u64] {
        &self.words
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &[u64] {
        &self.words[i * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> &mut [u64] {
        &mut self.words[i * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn get(&self, i: usize, j: usize) -> bool {
        self.words[i * self.width + j / 64] >> (j % 64) & 1 != 0
    }

    /// Sets bits `(i, j)` and `(j, i)`.
    #[inline]
    pub fn join(&mut self, i: usize, j: usize) {
        insert(self.row_mut(i), j);
        insert(self.row_mut(j), i);
    }

    /// Flips every bit off the diagonal.
    pub fn complement(&mut self) {
        let all = full(self.len);
        for i in 0..self.len {
            let row = self.row_mut(i);
            row.iter_mut().zip(&all).for_each(|(word, mask)| *word ^= mask);
            remove(row, i);
        }
    }

    /// The rows and columns `keep` of this symmetric matrix, in that order.
    pub fn induced(&self, keep: &[u32]) -> BitMatrix {
        let (mut out, mut columns) = (BitMatrix::new(keep.len()), Columns::new(keep.iter().map(|&old| old as usize)));
        for (at, rows) in keep.chunks(64).enumerate() {
            columns.load(self, rows.iter().map(|&row| row as usize));
            for (row, &old) in out.words.chunks_exact_mut(out.width).zip(keep) {
                row[at] = columns.get(old as usize);
            }
        }
        out
    }
}

/// Some columns of up to 64 rows, each as a word. They come from transposing the rows, in blocks of 128 columns.
pub(crate) struct Columns {
    blocks: Vec<[u64x2; 64]>,
    is_wanted: Vec<bool>,
}

impl Columns {
    pub(crate) fn new(wanted: impl Iterator<Item = usize> + Clone) -> Columns {
        let mut is_wanted = vec![false; wanted.clone().max().map_or(0, |last| last / 128 + 1)];
        wanted.for_each(|column| is_wanted[column / 128] = true);
        Columns { blocks: vec![[u64x2::ZERO; 64]; is_wanted.len()], is_wanted }
    }

    pub(crate) fn load(&mut self, matrix: &BitMatrix, rows: impl Iterator<Item = usize>) {
        let starts: SmallVec<[usize; 64]> = rows.map(|row| row * matrix.width).collect();
        for (at, block) in self.blocks.iter_mut().enumerate().filter(|&(at, _)| self.is_wanted[at]) {
            let (words, mut any) = (&matrix.words[2 * at..], u64x2::ZERO);
            for (slot, &start) in block.iter_mut().zip(&starts) {
                *slot = u64x2::from_array([words[start], words[start + 1]]);
                any |= *slot;
            }
            block[starts.len()..].fill(u64x2::ZERO);
            if any != u64x2::ZERO {
                transpose::<8>(block);
                transpose::<1>(block);
            }
        }
    }

    pub(crate) fn get(&self, column: usize) -> u64 {
        self.blocks[column / 128][column % 64].as_array()[column / 64 % 2]
    }
}

/// Half the transposition of a block: it swaps the off-diagonal quarters whose side is 4, 2 and 1 times `SIDE`.
fn transpose<const SIDE: usize>(block: &mut [u64x2; 64]) {
    for start in (0..8).map(|group| 8 / SIDE * group) {
        let mut rows: [_; 8] = std::array::from_fn(|i| block[start + SIDE * i]);
        swap_quarters::<4, SIDE>(&mut rows);
        swap_quarters::<2, SIDE>(&mut rows);
        swap_quarters::<1, SIDE>(&mut rows);
        (0..8).for_each(|i| block[start + SIDE * i] = rows[i]);
    }
}

#[inline(always)]
fn swap_quarters<const APART: usize, const SIDE: usize>(rows: &mut [u64x2; 8]) {
    let (side, mask) = ((APART * SIDE) as u32, u64x2::splat(u64::MAX / ((1 << (APART * SIDE)) + 1)));
    for i in [0, 1, 2, 3].map(|pair| pair / APART * 2 * APART + pair % APART) {
        let difference = (rows[i] >> side ^ rows[i + APART]) & mask;
        (rows[i], rows[i + APART]) = (rows[i] ^ difference << side, rows[i + APART] ^ difference);
    }
}
