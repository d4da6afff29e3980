//! Bounds on the weight of a clique within a set.
//!
//! - **Classes.** No member of a class is in the row of another, so a clique has at most one. A
//!   vertex that is in no class counts for itself.
//! - **Moves** put a vertex into a class and evict its neighbours, so the class stays independent.
//! - **Chains.** Suppose that a clique has the start of a chain, and a member of each class on it.
//!   Each class but the last has one member that fits with those before, and the last has none. So
//!   a clique with the start misses one of the classes, and the start counts in its place. The starts
//!   of a group are independent, and no two groups share a class, so no place is taken twice.
//! - **Weights.** A class with a weight pays that much for whichever member the clique has. What the
//!   classes of a vertex do not pay for, the vertex counts itself.
//! - **Weighted chains.** A chain with a weight takes that much from each of its classes, and pays it for its start:
//!   a clique with the start misses one of the classes, whose share is then spare. No class gives more than it has.
//! - **A partition** is classes that are checked once, and hold for the rest of their numbering.

use std::ops::Range;

use super::numbering::Numbering;
use super::rows::Rows;
use crate::bits;
use crate::error::{Checked, ensure, refuse};
use crate::format::record::{LONGEST_CHAIN, MARK, Reader, bound, in_range};

/// Working memory, which only grows.
#[derive(Default)]
pub(super) struct BoundChecker {
    /// The classes of the current bound, one set after another.
    classes: Vec<u64>,
    /// Three sets: the covered vertices, the starts of a group, and what fits a chain.
    sets: Vec<u64>,
    /// By class: the number of the last chain that went through it. Chains are numbered for ever.
    last_chain: Vec<u64>,
    chains: u64,
    /// By vertex: what its classes pay.
    paid: Vec<u64>,
    /// By class: the weight that no chain has taken.
    spare: Vec<u64>,
}

impl BoundChecker {
    /// Reads a bound, and returns a weight that no clique within `possible` exceeds.
    #[inline(always)]
    pub(super) fn heaviest(
        &mut self,
        rows: &impl Rows,
        partition: Option<&[Range<usize>]>,
        possible: &[u64],
        reader: &mut Reader,
    ) -> Checked<u128> {
        let is_weighted = !rows.numbering().weights.is_empty();
        match reader.byte()? {
            bound::COUNTING => Ok(rows.numbering().weight_of(possible.iter().copied())),
            bound::COLOURS if !is_weighted => self.by_colours(rows, possible, reader),
            bound::WEIGHTS => self.by_weights(rows, possible, false, reader),
            bound::WEIGHTED_CHAINS => self.by_weights(rows, possible, true, reader),
            bound::PARTITION if !is_weighted => {
                by_partition(partition, possible, reader.list(rows.id_bytes())?, rows.id_bytes())
            }
            other => refuse!("this release knows no bound of kind {other} for such a graph"),
        }
    }

    #[inline(always)]
    fn by_colours(&mut self, rows: &impl Rows, possible: &[u64], reader: &mut Reader) -> Checked<u128> {
        let count = self.read_classes(rows, reader.list(rows.id_bytes())?)?;
        self.apply_moves(rows, count, reader.list(rows.id_bytes())?)?;
        let chains = reader.list(rows.id_bytes())?;
        if !chains.is_done() {
            self.follow_chains(rows, count, chains)?;
        }
        let uncovered = possible.iter().zip(&self.sets).map(|(possible, covered)| possible & !covered);
        Ok(count as u128 + u128::from(uncovered.map(u64::count_ones).sum::<u32>()))
    }

    /// Checks and stores the classes, sets the covered vertices to their union, and gives their number.
    #[inline(always)]
    fn read_classes(&mut self, rows: &impl Rows, list: Reader) -> Checked<usize> {
        ensure!(list.clone().id_or_mark(rows.id_bytes())? == MARK, "a list of classes must start with a mark");
        if self.sets.len() < 3 * rows.width() {
            self.sets.resize(3 * rows.width(), 0);
        }
        rows.read_classes(list, &mut self.classes, &mut self.sets[..rows.width()])
    }

    #[inline(always)]
    fn apply_moves(&mut self, rows: &impl Rows, count: usize, mut list: Reader) -> Checked {
        let width = rows.width();
        let covered = &mut self.sets[..width];
        while !list.is_done() {
            let v = list.id(rows.id_bytes(), rows.numbering().len())?;
            let class = &mut self.classes[list.id(rows.id_bytes(), count)? * width..][..width];
            for ((class, covered), row) in class.iter_mut().zip(covered.iter_mut()).zip(rows.of(v)) {
                *covered &= !(*class & row);
                *class &= !row;
            }
            bits::insert(class, v);
            bits::insert(covered, v);
        }
        Ok(())
    }

    /// Checks the groups of chains, and adds their starts to the covered vertices.
    #[inline(always)]
    fn follow_chains(&mut self, rows: &impl Rows, count: usize, mut list: Reader) -> Checked {
        let (width, id_bytes) = (rows.width(), rows.id_bytes());
        if self.last_chain.len() < count {
            self.last_chain.resize(count, 0);
        }
        let (covered, others) = self.sets[..3 * width].split_at_mut(width);
        let (starts, fitting) = others.split_at_mut(width);
        let first_of_bound = self.chains + 1;
        while !list.is_done() {
            let earlier_groups = first_of_bound..self.chains + 1;
            starts.fill(0);
            let mut next = list.id_or_mark(id_bytes)?;
            while next != MARK {
                let start = in_range(next, rows.numbering().len())?;
                ensure!(bits::is_disjoint(starts, rows.of(start)), "two starts of a group are adjacent, or the same");
                bits::insert(starts, start);
                self.chains += 1;
                follow_chain(rows, start, &self.classes[..count * width], fitting, &mut list, |class| {
                    let last = std::mem::replace(&mut self.last_chain[class], self.chains);
                    last != self.chains && !earlier_groups.contains(&last)
                })?;
                next = list.id_or_mark(id_bytes)?;
            }
            for (covered, starts) in covered.iter_mut().zip(&*starts) {
                *covered |= starts;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn by_weights(&mut self, rows: &impl Rows, possible: &[u64], chained: bool, reader: &mut Reader) -> Checked<u128> {
        let mut list = reader.list(rows.id_bytes())?;
        self.read_classes(rows, list.clone())?;
        let chains = chained.then(|| reader.list(rows.id_bytes())).transpose()?;
        self.spare.clear();
        self.paid.clear();
        self.paid.resize(rows.numbering().len(), 0);
        let (mut heaviest, mut weight) = (0, 0);
        while !list.is_done() {
            match list.id_or_mark(rows.id_bytes())? {
                MARK => {
                    weight = reader.number()?;
                    heaviest += u128::from(weight);
                    self.spare.push(weight);
                }
                v => self.paid[v as usize] = self.paid[v as usize].saturating_add(weight),
            }
        }
        if let Some(chains) = chains {
            self.follow_weighted_chains(rows, chains, reader)?;
        }
        for v in bits::ones(possible) {
            heaviest += u128::from(rows.numbering().weights.get(v).unwrap_or(&1).saturating_sub(self.paid[v]));
        }
        Ok(heaviest)
    }

    fn follow_weighted_chains(&mut self, rows: &impl Rows, mut list: Reader, weights: &mut Reader) -> Checked {
        let classes = &self.classes[..self.spare.len() * rows.width()];
        let (fitting, mut used) = (&mut self.sets[..rows.width()], Vec::with_capacity(LONGEST_CHAIN));
        while !list.is_done() {
            let (start, weight) = (list.id(rows.id_bytes(), rows.numbering().len())?, weights.number()?);
            used.clear();
            follow_chain(rows, start, classes, fitting, &mut list, |class| {
                let is_free = !used.contains(&class) && weight <= self.spare[class];
                used.push(class);
                self.spare[class] = self.spare[class].saturating_sub(weight);
                is_free
            })?;
            self.paid[start] = self.paid[start].saturating_add(weight);
        }
        Ok(())
    }
}

/// Reads the classes of a chain and its mark. `take` hears of each class, and says whether the chain may have it.
#[inline(always)]
fn follow_chain(
    rows: &impl Rows,
    start: usize,
    classes: &[u64],
    fitting: &mut [u64],
    list: &mut Reader,
    mut take: impl FnMut(usize) -> bool,
) -> Checked {
    let (width, count) = (rows.width(), classes.len() / rows.width());
    fitting.copy_from_slice(rows.of(start));
    for _ in 0..LONGEST_CHAIN {
        let class = list.id(rows.id_bytes(), count)?;
        ensure!(take(class), "a chain has a class twice, or one of another group, or takes more than a class has");
        let Some(survivor) = sole_common(&classes[class * width..][..width], fitting)? else {
            ensure!(list.id_or_mark(rows.id_bytes())? == MARK, "a chain goes on after a class has run empty");
            return Ok(());
        };
        bits::intersect(fitting, rows.of(survivor));
    }
    refuse!("a chain is too long")
}

pub(super) fn read_partition(numbering: &Numbering, reader: &mut Reader) -> Checked<Vec<Range<usize>>> {
    let runs = reader.partition(numbering.len())?;
    let is_alone = |v: usize, run: &Range<usize>| bits::count_in(numbering.rows.row(v), run.clone()) == 1;
    ensure!(runs.iter().all(|run| run.clone().all(|v| is_alone(v, run))), "two members of a class are adjacent");
    Ok(runs)
}

/// Each class counts 1, but an `omitted` one counts its possible members.
#[inline(always)]
fn by_partition(
    partition: Option<&[Range<usize>]>,
    possible: &[u64],
    mut omitted: Reader,
    id_bytes: usize,
) -> Checked<u128> {
    let Some(runs) = partition else { refuse!("the numbering has no partition") };
    let (mut heaviest, mut least) = (runs.len(), 0);
    while !omitted.is_done() {
        let class = omitted.id(id_bytes, runs.len())?;
        ensure!(class >= least, "the classes that a bound leaves out are not in increasing order");
        least = class + 1;
        heaviest = heaviest - 1 + bits::count_in(possible, runs[class].clone());
    }
    Ok(heaviest as u128)
}

/// The one member that `class` has in `fitting`, or `None` if it has members but none of them fits.
#[inline(always)]
fn sole_common(class: &[u64], fitting: &[u64]) -> Checked<Option<usize>> {
    let (mut found, mut words_hit, mut others) = (0, 0, 0);
    for (at, (class, fitting)) in class.iter().zip(fitting).enumerate() {
        let common = class & fitting;
        let is_hit = usize::from(common != 0);
        found += is_hit * (at * 64 + common.trailing_zeros() as usize);
        words_hit += is_hit;
        others |= common & common.wrapping_sub(1);
    }
    if words_hit > 1 || others != 0 || words_hit == 0 && bits::is_empty(class) {
        refuse!("a class of a chain has several members left, or never had any");
    }
    Ok((words_hit == 1).then_some(found))
}
