//! Branching that splits into components and remembers them (AND/OR search; Dechter and Mateescu, 2007).
//!
//! The heaviest independent set of a connected set is the better of two cases, without a vertex or with it, and
//! each case is the sum of its components. Branching against an elimination `order` keeps the number of different
//! components within 2 to the order's width, for each vertex. Each component is one set bound of the proof.
//!
//! Here a vertex is known by its rank in that order, so a set branches on its last member.

mod order;
mod splitter;
pub(crate) mod tiny;

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::bits::{self, BitMatrix};
use crate::files::memory;
use crate::proof::SetBoundList;
use crate::reduce::Part;
use splitter::Splitter;

/// The largest part that is tried.
const MOST_VERTICES: usize = 8192;

/// The most words that the remembered sets may take.
const MOST_WORDS: usize = 1 << 26;

/// Far from all subsets of a separator occur, so the width may pass the logarithm of the budget by this much.
const SPARE_WIDTH: usize = 6;

/// Fewer sets than this need no look at the free memory.
const FEW_SETS: usize = 1 << 18;

/// A heaviest independent set, by place, and the proof that it is one.
pub(super) struct Solved {
    pub(super) chosen: Vec<u32>,
    pub(super) bounds: SetBoundList,
}

/// The sets that are solved, each known by its number.
#[derive(Default)]
struct Known {
    words: Vec<u64>,
    numbers: HashTable<u32>,
    /// The optimum of each, and whether that has its last member.
    weights: Vec<u128>,
    takes_last: Vec<bool>,
}

impl Known {
    fn find(&self, set: &[u64]) -> Option<u32> {
        let is_same = |&number: &u32| self.words[number as usize * set.len()..][..set.len()] == *set;
        self.numbers.find(FxBuildHasher.hash_one(set), is_same).copied()
    }

    fn add(&mut self, set: &[u64], if_not: u128, if_so: u128) -> u32 {
        let number = self.weights.len() as u32;
        self.words.extend_from_slice(set);
        self.weights.push(if_not.max(if_so));
        self.takes_last.push(if_so >= if_not);
        let hash =
            |&number: &u32| FxBuildHasher.hash_one(&self.words[number as usize * set.len()..][..set.len()]);
        self.numbers.insert_unique(hash(&number), number, hash);
        number
    }

    fn sum(&self, numbers: &[u32]) -> u128 {
        numbers.iter().map(|&number| self.weights[number as usize]).sum()
    }
}

/// A set whose components are being solved. Their numbers gather on a stack: those without its last member from
/// `without` on, and then those with it, up to `end`.
struct Open {
    without: usize,
    with: usize,
    end: usize,
}

/// Gives up once more sets have come up than `sets`, or if it `is_over`.
pub(super) fn solve(part: &Part, sets: usize, is_over: &dyn Fn() -> bool) -> Option<Solved> {
    if part.len() > MOST_VERTICES {
        return None;
    }
    let mut rows = BitMatrix::new(part.len());
    for (u, v) in part.edges() {
        rows.join(u, v);
    }
    let sets = sets.clamp(1, MOST_WORDS / (rows.width() + 4));
    let widest = if part.len() <= 32 { 32 } else { sets.ilog2() as usize + SPARE_WIDTH };
    let order = order::find(&rows, widest, sets, is_over)?;
    let most = sets.min(order.subsets as usize);
    // The verifier keeps the sets too, and both may have twice the room that they use.
    if most > FEW_SETS && memory::require("the elimination", (most * 24 * (rows.width() + 4)) as u64).is_err()
    {
        return None;
    }
    let mut splitter = Splitter::new(rows.induced(&order.vertices));
    let (known, bounds) = solve_sets(part, &order.vertices, &mut splitter, most, is_over)?;
    let ranks = optimum(&known, &mut splitter)?;
    Some(Solved { chosen: ranks.into_iter().map(|rank| order.vertices[rank]).collect(), bounds })
}

fn last_member(set: &[u64]) -> usize {
    let at = set.iter().rposition(|&word| word != 0).expect("a component has a vertex");
    64 * at + set[at].ilog2() as usize
}

/// Solves the whole part, unless that takes more than `most` sets. `places` are by rank.
fn solve_sets(
    part: &Part,
    places: &[u32],
    splitter: &mut Splitter,
    most: usize,
    is_over: &dyn Fn() -> bool,
) -> Option<(Known, SetBoundList)> {
    let (mut known, mut bounds) = (Known::default(), SetBoundList::default());
    // A set stays among the waiting ones, under its components, until it is solved.
    let (mut waiting, mut solved, mut stack) = (bits::full(part.len()), Vec::new(), Vec::<Open>::new());
    let (mut set, width) = (waiting.clone(), waiting.len());
    while let Some(top) = waiting.len().checked_sub(width) {
        set.copy_from_slice(&waiting[top..]);
        let last = last_member(&set);
        let number = if let Some(open) = stack.pop_if(|open| open.end == solved.len()) {
            let (without, with) = (&solved[open.without..open.with], &solved[open.with..]);
            let place = places[last] as usize;
            bounds.push(place, part.len(), without, with);
            let number =
                known.add(&set, known.sum(without), known.sum(with) + u128::from(part.weights[place]));
            solved.truncate(open.without);
            if number % 1024 == 1023 && is_over() {
                return None;
            }
            number
        } else if let Some(number) = known.find(&set) {
            number
        } else if known.weights.len() >= most {
            return None;
        } else {
            let if_so = splitter.split(&set, last, true, &mut waiting);
            let with = solved.len() + splitter.split(&set, last, false, &mut waiting);
            stack.push(Open { without: solved.len(), with, end: with + if_so });
            continue;
        };
        waiting.truncate(top);
        solved.push(number);
    }
    Some((known, bounds))
}

/// The ranks of a heaviest independent set, by the better case of each set.
fn optimum(known: &Known, splitter: &mut Splitter) -> Option<Vec<usize>> {
    let (mut waiting, mut chosen) = (bits::full(splitter.len()), Vec::new());
    let (mut set, width) = (waiting.clone(), waiting.len());
    while let Some(top) = waiting.len().checked_sub(width) {
        set.copy_from_slice(&waiting[top..]);
        waiting.truncate(top);
        let (last, is_taken) = (last_member(&set), known.takes_last[known.find(&set)? as usize]);
        chosen.extend(is_taken.then_some(last));
        splitter.split(&set, last, is_taken, &mut waiting);
    }
    Some(chosen)
}
