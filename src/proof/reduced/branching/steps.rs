//! A step under a branch as text.
//!
//! It holds only in its node, so it cannot change the core as a step of the root does. Instead it maps each
//! independent set to one of the reduced graph, through new variables. Its facts add up to this: the weight of the
//! old literals is at most the gain plus the weight of the new ones.

use super::facts::{Fact, Facts, Literal, Sum};
use crate::compact::reduction::Step;
use crate::pb::Checked;
use certiclique_check::reduced::Remainder;

pub(super) struct StepText<'s, 't> {
    pub(super) facts: &'s mut Facts<'t>,
    /// The node before the step.
    pub(super) remainder: &'s mut Remainder,
    pub(super) literals: &'s mut [Literal],
    pub(super) sum: &'s mut Sum,
}

impl StepText<'_, '_> {
    fn literal(&self, v: u32) -> Literal {
        self.literals[v as usize]
    }

    fn literals_of(&self, vertices: &[u32]) -> Vec<Literal> {
        vertices.iter().map(|&v| self.literal(v)).collect()
    }

    /// The weight that `vertices` leave out.
    fn left_out(&self, vertices: &[u32]) -> Vec<(u64, Literal)> {
        vertices.iter().map(|&v| (self.remainder.weight(v), !self.literal(v))).collect()
    }

    /// The step has been checked.
    pub(super) fn write(&mut self, step: &Step) -> Checked {
        match *step {
            Step::Drop(v, ref swaps) => {
                let members = self.remainder.confining_set(v, swaps)?;
                for (at, &swap) in swaps.iter().enumerate().rev() {
                    self.swap_in(swap, &members[..=at]);
                }
            }
            Step::Take(v) => {
                let around = self.remainder.neighbours(v);
                self.take(v, &around);
            }
            Step::Crown(ref pairs) => {
                for pair in pairs.chunks(2) {
                    self.take(pair[0], &pair[1..]);
                }
            }
            Step::Simplicial(v) => {
                let clique = [&[v], &self.remainder.neighbours(v)[..]].concat();
                let clique = self.literals_of(&clique);
                self.sum.push((self.facts.at_most_one(&clique), self.remainder.weight(v)));
            }
            Step::Funnel(v, u) => {
                let clique = self.remainder.other_neighbours(v, u)?;
                self.funnel(v, u, &clique);
            }
            Step::Fold(v, kept) => self.fold(v, kept),
            Step::Twin(kept, gone) => {
                let (mut terms, total) =
                    (self.left_out(&[kept, gone]), self.remainder.weight_of(&[kept, gone]));
                let merged = self.facts.either(self.literal(kept), self.literal(gone));
                terms.push((total as u64, merged));
                self.sum.push((self.facts.by_propagation(terms, total), 1));
                self.widen(kept, merged, None);
            }
        }
        Ok(())
    }

    /// Gives `v` a literal that its old one implies, and derives its edges again, but for one to `except`.
    fn widen(&mut self, v: u32, literal: Literal, except: Option<u32>) {
        self.literals[v as usize] = literal;
        for u in self.remainder.neighbours(v).into_iter().filter(|&u| Some(u) != except) {
            self.facts.refute(&[literal, self.literal(u)]);
        }
    }

    /// `v` outweighs these neighbours.
    fn take(&mut self, v: u32, around: &[u32]) {
        let terms = self.left_out(&[&[v], around].concat());
        self.sum.push((self.facts.by_propagation(terms, self.remainder.weight_of(around)), 1));
    }

    /// If all `members` are chosen, `swap` replaces its neighbours among them. A sole member is then never chosen.
    fn swap_in(&mut self, swap: u32, members: &[u32]) {
        let mut replaced = self.remainder.neighbours(swap);
        replaced.retain(|u| members.contains(u));
        let (sole, condition) = match *members {
            [sole] => (Some(sole), self.literal(sole)),
            _ => (None, self.facts.all_of(&self.literals_of(members))),
        };
        let (old, weight) = (self.literal(swap), self.remainder.weight(swap));
        let new = self.facts.either(old, condition);
        let terms = [(1, new), (1, !old), (1, !condition)];
        self.sum.push((self.facts.by_cases(terms, 2, |facts| facts.refute(&[condition])), weight));
        self.sum.push((Fact::Axiom(condition), weight - self.remainder.weight_of(&replaced) as u64));
        for &member in replaced.iter().filter(|_| sole.is_none()) {
            let old = self.literal(member);
            let new = self.facts.all_of(&[old, !condition]);
            let fact = self.facts.by_propagation([(1, new), (1, condition), (1, !old)], 1);
            self.sum.push((fact, self.remainder.weight(member)));
            self.literals[member as usize] = new;
        }
        self.widen(swap, new, sole);
    }

    /// A member of the clique stays chosen only along with `u`.
    fn funnel(&mut self, v: u32, u: u32, clique: &[u32]) {
        let (weight, old) = (self.remainder.weight(v), self.literals_of(clique));
        let (v, u) = (self.literal(v), self.literal(u));
        let mut terms = self.left_out(clique);
        terms.extend([(weight, !v), (weight, !u)]);
        for &member in clique {
            self.literals[member as usize] = self.facts.all_of(&[self.literal(member), u]);
            terms.push((self.remainder.weight(member), self.literal(member)));
        }
        let fact =
            self.facts.by_cases(terms, u128::from(weight) + self.remainder.weight_of(clique), |facts| {
                facts.refute(&[v]);
                for member in old {
                    facts.refute(&[member, u]);
                    facts.refute(&[member]);
                }
            });
        self.sum.push((fact, 1));
    }

    /// The folded vertex is chosen if all the neighbours of `v` are.
    fn fold(&mut self, v: u32, kept: u32) {
        let around = self.remainder.neighbours(v);
        let (folded, total) =
            (self.facts.all_of(&self.literals_of(&around)), self.remainder.weight_of(&around));
        let mut terms = self.left_out(&[&[v], &around[..]].concat());
        terms.push((total as u64 - self.remainder.weight(v), folded));
        let v = self.literal(v);
        let fact = self.facts.by_cases(terms, total, |facts| {
            facts.refute(&[v]);
            facts.refute(&[folded]);
        });
        self.sum.push((fact, 1));
        self.literals[kept as usize] = folded;
    }
}
