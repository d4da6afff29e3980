//! Sets as slices of words, and square bit matrices.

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

    /// Gives each column of up to 64 `rows` as a word, for the words of a row in which `wanted` has a member.
    ///
    /// Gathering rows is cheap and gathering columns is not, so this transposes the rows a block at a time.
    #[inline(always)]
    pub fn columns(&self, rows: impl Iterator<Item = usize>, wanted: &[u64], columns: &mut [[u64; 64]]) {
        let (mut starts, mut count) = ([0; 64], 0);
        for (start, row) in starts.iter_mut().zip(rows) {
            (*start, count) = (row * self.width, count + 1);
        }
        for (word, block) in columns.iter_mut().enumerate().filter(|&(word, _)| wanted[word] != 0) {
            let (words, mut any) = (&self.words[word..], 0);
            for (slot, &start) in block.iter_mut().zip(&starts[..count]) {
                *slot = words[start];
                any |= *slot;
            }
            block[count..].fill(0);
            if any != 0 {
                transpose(block);
            }
        }
    }

    /// The rows and columns `keep` of this symmetric matrix, in that order.
    #[inline(always)]
    pub fn induced(&self, keep: &[u32]) -> BitMatrix {
        let (mut out, mut wanted) = (BitMatrix::new(keep.len()), vec![0; self.width]);
        keep.iter().for_each(|&old| wanted[old as usize / 64] = 1);
        let (width, mut columns) = (out.width, vec![[0; 64]; self.width]);
        for (at, rows) in keep.chunks(64).enumerate() {
            self.columns(rows.iter().map(|&row| row as usize), &wanted, &mut columns);
            let columns = columns.as_flattened();
            for (row, &old) in out.words.chunks_exact_mut(width).zip(keep) {
                row[at] = columns[old as usize];
            }
        }
        out
    }
}

/// Transposes a 64 by 64 block by swapping ever smaller off-diagonal quarters.
#[inline(always)]
fn transpose(block: &mut [u64; 64]) {
    #[inline(always)]
    fn swap_quarters<const HALF: usize>(block: &mut [u64; 64], mask: u64) {
        for start in (0..64).step_by(2 * HALF) {
            for i in start..start + HALF {
                let difference = (block[i] >> HALF ^ block[i + HALF]) & mask;
                block[i] ^= difference << HALF;
                block[i + HALF] ^= difference;
            }
        }
    }
    swap_quarters::<32>(block, 0x0000_0000_ffff_ffff);
    swap_quarters::<16>(block, 0x0000_ffff_0000_ffff);
    swap_quarters::<8>(block, 0x00ff_00ff_00ff_00ff);
    swap_quarters::<4>(block, 0x0f0f_0f0f_0f0f_0f0f);
    swap_quarters::<2>(block, 0x3333_3333_3333_3333);
    swap_quarters::<1>(block, 0x5555_5555_5555_5555);
}
