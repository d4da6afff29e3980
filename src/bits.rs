//! Sets as slices of words: all that the checker has, and what only the solver needs.

pub(crate) use certiclique_check::bits::*;

/// The least member of both sets. It takes no branch on sets of two words.
#[inline(always)]
pub(crate) fn first_common(set: &[u64], other: &[u64]) -> Option<usize> {
    if let ([a, b], [c, d]) = (set, other) {
        let both = u128::from(a & c) | u128::from(b & d) << 64;
        return (both != 0).then_some(both.trailing_zeros() as usize);
    }
    common(set, other).next()
}

/// Adds the members of `other` to `set`.
#[inline(always)]
pub(crate) fn unite(set: &mut [u64], other: &[u64]) {
    for (word, other) in set.iter_mut().zip(other) {
        *word |= other;
    }
}

/// The members of both sets, in increasing order.
#[inline(always)]
pub(crate) fn common(set: &[u64], other: &[u64]) -> impl Iterator<Item = usize> {
    ones_of(set.iter().zip(other).map(|(a, b)| a & b))
}
/// Up to eight words from the word `start` of the rows on.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn window<const W: usize>(rows: &BitMatrix, start: usize) -> &[u64; W] {
    rows.padded_words()[start..].first_chunk().expect("the rows are padded")
}
