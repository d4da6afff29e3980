//! When each step of a reduction holds, and what it does. "The optimum" is some heaviest independent set.

use rustc_hash::FxHashSet;

use super::remainder::{Fate, Remainder};
use crate::error::{Checked, demand, refuse};
use crate::format::reduction::{Step, Vertices};

impl Remainder {
    pub fn check(&mut self, step: &Step) -> Checked {
        self.account.check()?;
        let (_, vertices, list) = step.fields();
        let is_there = vertices.iter().chain(list.unwrap_or_default()).all(|&v| self.is_open(v));
        demand(is_there, "the step names a vertex that is gone")?;
        match *step {
            Step::Drop(v, ref swaps) if swaps.is_empty() => demand(self.weight(v) == 0, "the vertex has a weight"),
            Step::Drop(v, ref swaps) => self.confining_set(v, swaps).map(drop),
            // Swapping it in for its neighbours loses nothing.
            Step::Take(v) => {
                let around = self.neighbours(v);
                demand(self.weight_of(&around) <= u128::from(self.weight(v)), "the neighbours outweigh the vertex")
            }
            Step::Crown(ref pairs) => self.check_crown(pairs),
            // The optimum has exactly one of the vertex and its neighbours.
            Step::Simplicial(v) => {
                let around = self.neighbours(v);
                demand(around.iter().all(|&u| self.weight(u) >= self.weight(v)), "a neighbour is lighter")?;
                demand(self.are_all(&around, true), "the neighbours are no clique")
            }
            // A member of the clique can be swapped for `v` unless `u` is chosen. So the optimum has exactly one
            // of `u` and `v`, and no member along with a neighbour of `u`.
            Step::Funnel(v, u) => {
                let clique = self.other_neighbours(v, u)?;
                let fits = self.weight(u) >= self.weight(v) && clique.iter().all(|&c| self.weight(c) <= self.weight(v));
                demand(fits, "the weights make no funnel")?;
                demand(
                    self.are_all(&clique, true) && clique.iter().all(|&c| !self.adjacent(c, u)),
                    "the edges make no funnel",
                )
            }
            // Some but not all of the neighbours can be swapped for `v`. So the optimum has `v` or all of them.
            Step::Fold(v, kept) => {
                let mut around = self.other_neighbours(v, kept)?;
                around.push(kept);
                let (total, own) = (self.weight_of(&around), u128::from(self.weight(v)));
                let fits = own <= total && around.iter().all(|&u| total - u128::from(self.weight(u)) <= own);
                demand(fits && total <= u128::from(u64::MAX), "the weights allow no fold")?;
                demand(self.are_all(&around, false), "two neighbours are adjacent")
            }
            // With either, the other can be added.
            Step::Twin(kept, gone) => {
                let [mut first, mut second] = [kept, gone].map(|v| self.neighbours(v));
                first.sort_unstable();
                second.sort_unstable();
                demand(kept != gone && first == second, "the two are no twins")?;
                demand(self.weight_of(&[kept, gone]) <= u128::from(u64::MAX), "the two weigh more than 64 bits hold")
            }
        }
    }

    /// The neighbours of `v` besides `u`, which must be one.
    pub fn other_neighbours(&mut self, v: u32, u: u32) -> Checked<Vertices> {
        let mut around = self.neighbours(v);
        around.remove(around.iter().position(|&other| other == u).ok_or("the two are not adjacent")?);
        Ok(around)
    }

    /// The vertices that every optimum would have, if each had `v`: `v`, and one for each swap but the last.
    ///
    /// A swap weighs as much as its neighbours among them, so swapping it in would give an optimum without one of
    /// those. Something else must then be in its way. The last swap has nothing, which is a contradiction.
    pub fn confining_set(&mut self, v: u32, swaps: &[u32]) -> Checked<Vertices> {
        let (mut members, mut around) = (Vertices::from_slice(&[v]), FxHashSet::default());
        for (at, &swap) in swaps.iter().enumerate() {
            around.extend(self.neighbours(members[at]));
            self.account.spend(self.listed(swap).len() * members.len() / 4 + 8 * self.listed(members[at]).len())?;
            let (inside, mut outside): (Vertices, Vertices) =
                self.neighbours(swap).into_iter().partition(|u| members.contains(u));
            outside.retain(|u| !around.contains(u));
            demand(!inside.is_empty(), "a swap is not adjacent to the set")?;
            demand(self.weight_of(&inside) <= u128::from(self.weight(swap)), "a swap loses weight")?;
            demand(
                outside.len() == usize::from(at + 1 < swaps.len()),
                "a swap has the wrong number of neighbours outside",
            )?;
            members.extend(outside);
        }
        Ok(members)
    }

    /// The optimum has at most one of each pair, and the first ones are adjacent to second ones alone.
    fn check_crown(&mut self, pairs: &[u32]) -> Checked {
        let distinct: FxHashSet<u32> = pairs.iter().copied().collect();
        let (couples, []) = pairs.as_chunks::<2>() else { refuse!("a crown has an odd number of vertices") };
        demand(distinct.len() == pairs.len() && !pairs.is_empty(), "a crown is empty, or has a vertex twice")?;
        let heads: FxHashSet<u32> = couples.iter().map(|pair| pair[1]).collect();
        for &[v, head] in couples {
            let around = self.neighbours(v);
            demand(
                around.contains(&head) && self.weight(head) <= self.weight(v),
                "a vertex of a crown does not pay for its pair",
            )?;
            demand(around.iter().all(|u| heads.contains(u)), "a crown has a neighbour that nothing pays for")?;
        }
        Ok(())
    }

    /// The step has been checked.
    pub fn apply(&mut self, step: &Step) -> Checked {
        self.joined.clear();
        match *step {
            Step::Drop(v, _) => self.fates[v as usize] = Fate::Dropped,
            Step::Take(v) => self.take(v),
            Step::Crown(ref pairs) => pairs.iter().step_by(2).for_each(|&v| self.take(v)),
            Step::Simplicial(v) => {
                let around = self.neighbours(v);
                self.spend(v, &around);
            }
            Step::Funnel(v, u) => {
                let clique = self.other_neighbours(v, u)?;
                self.spend(v, &[u]);
                for member in clique {
                    self.inherit(member, u)?;
                }
            }
            Step::Fold(v, kept) => {
                for gone in self.other_neighbours(v, kept)? {
                    self.merge(kept, gone)?;
                }
                self.spend(v, &[kept]);
            }
            Step::Twin(kept, gone) => self.merge(kept, gone)?,
        }
        Ok(())
    }

    fn take(&mut self, v: u32) {
        for u in self.neighbours(v) {
            self.fates[u as usize] = Fate::Dropped;
        }
        self.fates[v as usize] = Fate::Taken;
        self.gained += u128::from(self.weight(v));
    }

    /// The optimum has exactly one of `v` and `others`, which weigh no less than `v`.
    fn spend(&mut self, v: u32, others: &[u32]) {
        let weight = std::mem::take(&mut self.weights[v as usize]);
        for &u in others {
            self.weights[u as usize] -= weight;
        }
        self.fates[v as usize] = Fate::Dropped;
        self.gained += u128::from(weight);
    }

    /// The optimum has both or neither.
    fn merge(&mut self, kept: u32, gone: u32) -> Checked {
        self.weights[kept as usize] += std::mem::take(&mut self.weights[gone as usize]);
        self.fates[gone as usize] = Fate::Dropped;
        self.inherit(kept, gone).map(|()| self.forget(gone))
    }
}
