//! How many cliques there are of each size: those of a list, and counts of any length.

use std::fmt;

use num_bigint::BigUint;

/// How many cliques of each size a list has.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// It does not end in 0.
    by_size: Vec<u64>,
}

impl Tally {
    /// The number of all.
    pub fn count(&self) -> u64 {
        self.by_size.iter().sum()
    }

    /// Each size that occurs, in increasing order, with its count.
    pub fn by_size(&self) -> impl Iterator<Item = (usize, u64)> {
        self.by_size.iter().copied().enumerate().filter(|&(_, count)| count > 0)
    }

    /// `count` is not 0.
    pub(crate) fn add(&mut self, size: usize, count: u64) {
        self.by_size.resize(self.by_size.len().max(size + 1), 0);
        self.by_size[size] += count;
    }
}

/// How many cliques there are of each size. It displays as `1:4 2:4 3:1`, or `none`. The empty clique is never counted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// It does not end in 0.
    by_size: Vec<BigUint>,
}

impl Counts {
    pub(crate) fn new(mut by_size: Vec<BigUint>) -> Counts {
        by_size
            .truncate(by_size.iter().rposition(|count| *count != BigUint::ZERO).map_or(0, |last| last + 1));
        Counts { by_size }
    }

    /// The number of all.
    pub fn total(&self) -> BigUint {
        self.by_size.iter().sum()
    }

    /// Each size that occurs, in increasing order, with its count.
    pub fn by_size(&self) -> impl Iterator<Item = (usize, &BigUint)> {
        self.by_size.iter().enumerate().filter(|(_, count)| **count != BigUint::ZERO)
    }

    /// The same, if their total fits in 64 bits.
    pub(crate) fn tally(&self) -> Option<Tally> {
        u64::try_from(self.total()).ok()?;
        let by_size = self.by_size.iter().map(|count| count.try_into().ok()).collect::<Option<_>>()?;
        Some(Tally { by_size })
    }
}

impl From<&Tally> for Counts {
    fn from(tally: &Tally) -> Counts {
        Counts { by_size: tally.by_size.iter().copied().map(BigUint::from).collect() }
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.by_size.is_empty() {
            return f.write_str("none");
        }
        for (at, (size, count)) in self.by_size().enumerate() {
            write!(f, "{}{size}:{count}", if at > 0 { " " } else { "" })?;
        }
        Ok(())
    }
}
