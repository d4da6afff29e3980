//! A partition of a dense graph into few independent sets, whatever the order of its vertices.
//!
//! A constraint problem has one such class for each variable. Its members are told by the non-neighbours that they
//! share, so each class is grown greedily by that, from the vertex that has the fewest left. Each further try does
//! that again around a small class, with ties broken in another way.

use std::cmp::Reverse;
use std::ops::Range;

use rand::RngExt;
use rand::seq::SliceRandom;

use crate::bits::{self, BitMatrix};
use crate::graph::generate;

/// The most vertices in a class, so that it fits a word.
const LARGEST_CLASS: usize = 64;

/// A try starts at one of this many of the smallest classes.
const SMALLEST: usize = 6;

/// The tries end when they are this many more than twice those before the last gain.
const PATIENCE: usize = 48;

/// Classes that are runs of a numbering, and cover it.
pub(in crate::search) struct Classes {
    /// Where each starts, and where the last one ends.
    starts: Vec<usize>,
    /// By vertex.
    class_of: Vec<u32>,
}

impl Classes {
    /// The longest independent runs of `rows`, from the front.
    pub(in crate::search) fn of_runs(rows: &BitMatrix) -> Classes {
        let (mut starts, mut class_of) = (Vec::new(), Vec::new());
        for v in 0..rows.len() {
            if starts
                .last()
                .is_none_or(|&start| v - start == LARGEST_CLASS || bits::count_in(rows.row(v), start..v) > 0)
            {
                starts.push(v);
            }
            class_of.push(starts.len() as u32 - 1);
        }
        starts.push(rows.len());
        Classes { starts, class_of }
    }

    #[inline(always)]
    pub(in crate::search) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub(in crate::search) fn members(&self, class: usize) -> Range<usize> {
        self.starts[class]..self.starts[class + 1]
    }

    #[inline(always)]
    pub(in crate::search) fn of(&self, v: usize) -> usize {
        self.class_of[v] as usize
    }

    /// The members that are in `set`, as bits that count from the first member.
    #[inline(always)]
    pub(in crate::search) fn within(&self, class: usize, set: &[u64]) -> u64 {
        let Range { start, end } = self.members(class);
        let pair = u128::from(set[start / 64]) | u128::from(set[(end - 1) / 64]) << 64;
        (pair >> (start % 64)) as u64 & u64::MAX >> (64 - (end - start))
    }
}

/// The fewest classes that this many `tries` find, the largest first. It may end early, as with `enough`.
#[inline(always)]
pub(in crate::search) fn find(rows: &BitMatrix, tries: usize, enough: usize, seed: u64) -> Vec<Vec<u32>> {
    let (mut conflicts, mut rng) = (rows.clone(), generate::seeded(seed));
    conflicts.complement();
    let mut ties: Vec<usize> = (0..rows.len()).collect();
    let mut best = greedy(&conflicts, bits::full(rows.len()), &ties);
    let mut last_gain = 0;
    for tried in 1..tries {
        // Classes of one size are seldom bettered.
        if best.len() <= enough
            || tried > PATIENCE + 2 * last_gain
            || best.iter().all(|class| class.len() == best[0].len())
        {
            break;
        }
        best.sort_by_key(Vec::len);
        let centre = best[rng.random_range(0..SMALLEST.min(best.len()))][0] as usize;
        let region = region(&conflicts, centre, rng.random_range(0..rows.len()));
        let (dissolved, mut kept): (Vec<_>, Vec<_>) = best
            .iter()
            .cloned()
            .partition(|class| class.iter().any(|&v| bits::contains(&region, v as usize)));
        let mut left = vec![0; region.len()];
        for &v in dissolved.iter().flatten() {
            bits::insert(&mut left, v as usize);
        }
        ties.shuffle(&mut rng);
        kept.extend(greedy(&conflicts, left, &ties));
        if kept.len() < best.len() {
            last_gain = tried;
        }
        if kept.len() <= best.len() {
            best = kept;
        }
    }
    best.sort_by_key(|class| Reverse(class.len()));
    best
}

/// The vertices nearest to `centre`: this many, or a few more, or all that it reaches.
fn region(conflicts: &BitMatrix, centre: usize, size: usize) -> Vec<u64> {
    let (mut region, mut found, mut at) = (vec![0; conflicts.width()], vec![centre], 0);
    bits::insert(&mut region, centre);
    while at < found.len() && found.len() < size {
        for u in bits::ones(conflicts.row(found[at])) {
            if !bits::contains(&region, u) {
                bits::insert(&mut region, u);
                found.push(u);
            }
        }
        at += 1;
    }
    region
}

#[inline(always)]
fn greedy(conflicts: &BitMatrix, mut left: Vec<u64>, ties: &[usize]) -> Vec<Vec<u32>> {
    let mut degrees: Vec<usize> =
        (0..conflicts.len()).map(|v| bits::count_common(conflicts.row(v), &left)).collect();
    let mut classes = Vec::new();
    while let Some(first) = { bits::ones(&left).min_by_key(|&v| (degrees[v], ties[v])) } {
        let (mut class, mut fitting, mut next) = (Vec::new(), left.clone(), Some(first));
        while let Some(v) = next.filter(|_| class.len() < LARGEST_CLASS) {
            class.push(v as u32);
            bits::remove(&mut left, v);
            bits::intersect(&mut fitting, conflicts.row(v));
            for u in bits::common(conflicts.row(v), &left) {
                degrees[u] -= 1;
            }
            let mut best = (0, Reverse(usize::MAX), 0);
            next = None;
            for u in bits::ones(&fitting) {
                let promise = (bits::count_common(conflicts.row(u), &fitting), Reverse(degrees[u]), ties[u]);
                if promise > best {
                    (best, next) = (promise, Some(u));
                }
            }
        }
        classes.push(class);
    }
    classes
}
