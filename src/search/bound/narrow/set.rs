//! Sets of a fixed number of words, which live in registers, and the rows that go with them.

#[derive(Clone, Copy)]
pub(super) struct Set<const W: usize>(pub(super) [u64; W]);

impl<const W: usize> Set<W> {
    pub(super) const EMPTY: Self = Set([0; W]);

    /// The set of `v` alone. It takes no branch, and does not go through memory.
    #[inline(always)]
    pub(super) fn of(v: usize) -> Self {
        Set(std::array::from_fn(|at| u64::from(W == 1 || v / 64 == at) << (v % 64)))
    }

    #[inline(always)]
    pub(super) fn and(self, other: Self) -> Self {
        Set(std::array::from_fn(|at| self.0[at] & other.0[at]))
    }

    #[inline(always)]
    pub(super) fn or(self, other: Self) -> Self {
        Set(std::array::from_fn(|at| self.0[at] | other.0[at]))
    }

    #[inline(always)]
    pub(super) fn without(self, other: Self) -> Self {
        Set(std::array::from_fn(|at| self.0[at] & !other.0[at]))
    }

    #[inline(always)]
    pub(super) fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline(always)]
    pub(super) fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The least member of a set that has one. It takes no branch.
    #[inline(always)]
    pub(super) fn first(self) -> usize {
        let (mut word, mut base) = (self.0[W - 1], 64 * (W - 1));
        for at in (0..W - 1).rev() {
            word = std::hint::select_unpredictable(self.0[at] != 0, self.0[at], word);
            base = std::hint::select_unpredictable(self.0[at] != 0, 64 * at, base);
        }
        base + word.trailing_zeros() as usize
    }

    /// Removes the least member, and returns it.
    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<usize> {
        if self.is_empty() {
            return None;
        }
        let v = self.first();
        if W == 1 {
            self.0[0] &= self.0[0] - 1;
        } else {
            *self = self.without(Set::of(v));
        }
        Some(v)
    }
}

/// `W` words of each row. They may run on into the next row, where no candidate is.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a, const W: usize> {
    pub(super) words: &'a [u64],
    pub(super) stride: usize,
}

impl<const W: usize> Rows<'_, W> {
    #[inline(always)]
    pub(super) fn of(self, v: usize) -> Set<W> {
        let start = v * self.stride;
        Set(self.words[start..start + W].try_into().expect("it has that length"))
    }

    /// Moves a maximal independent set out of `rest`, taking vertices in order. `list` hears of each. Gives the set,
    /// and the vertices that have a neighbour in it.
    #[inline(always)]
    pub(super) fn take_class(self, rest: &mut Set<W>, mut list: impl FnMut(usize)) -> (Set<W>, Set<W>) {
        let (before, mut barred) = (*rest, Set::EMPTY);
        for at in 0..W {
            let mut word = rest.0[at] & !barred.0[at];
            // Rows that count from this word's first vertex take an addition out of the chain of loads.
            let rows = Self { words: self.words.get(64 * at * self.stride..).unwrap_or_default(), ..self };
            while word != 0 {
                let bit = word.trailing_zeros() as usize;
                let row = rows.of(bit);
                list(64 * at + bit);
                rest.0[at] ^= word & word.wrapping_neg();
                word &= (word - 1) & !row.0[at];
                barred = barred.or(row);
            }
        }
        (before.without(*rest), barred)
    }
}
