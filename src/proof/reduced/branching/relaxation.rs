//! A relaxation as text.
//!
//! Each floor gets a new variable that says that the node's literals weigh more, and that implies the one before.
//! A bound is one `pol` line that adds the rows to its definition. It leaves a lemma, which is conditional on that
//! variable and on the assumed vertices, so no subproofs nest however deep the tree is.

use rustc_hash::FxHashMap;

use super::facts::{Fact, Facts, Literal, Term};
use crate::compact::cutting::{Bound, Move};
use crate::pb::Checked;
use certiclique_check::reduced::{Relaxation, Remainder, Window};

#[derive(Clone, Copy)]
struct Floor {
    weight: u128,
    is_passed: Literal,
    /// What holds if that is true, and what if it is false.
    if_so: Fact,
    if_not: Fact,
}

pub(super) struct RelaxationText {
    /// That of the node. The rows have the next, and each assumption one more.
    level: usize,
    floor: Option<Floor>,
    rows: Vec<Fact>,
}

/// What a move is about, as it is before the move.
pub(super) struct Before<'b> {
    pub(super) relaxation: &'b mut Relaxation,
    pub(super) node: &'b Remainder,
    pub(super) literals: &'b [Literal],
}

impl Before<'_> {
    fn literals_of(&self, vertices: impl IntoIterator<Item = u32>) -> Vec<Literal> {
        vertices.into_iter().map(|v| self.literals[v as usize]).collect()
    }
}

impl RelaxationText {
    pub(super) fn new(level: usize) -> RelaxationText {
        RelaxationText { level, floor: None, rows: Vec::new() }
    }

    /// The move has not been checked yet. If it does not hold, its text is of no use.
    pub(super) fn write(&mut self, made: &Move, before: Before, facts: &mut Facts) -> Checked {
        let depth = before.relaxation.assumed.len();
        match made {
            &Move::Floor(weight) => self.raise_floor(weight, &before, facts),
            Move::Clique(_) | Move::Sum(..) | Move::Window(_) => {
                facts.set_level(self.level + 1);
                let row = self.derive(made, before, facts)?;
                self.rows.push(row);
            }
            &Move::Keep(count) => {
                self.rows.drain(self.rows.len().min(count as usize)..).for_each(|row| facts.delete(row));
            }
            Move::Assume(_) | Move::Resume => {}
            Move::RuleOut(_, vertices) if vertices.is_empty() => {}
            Move::RuleOut(bound, vertices) => self.rule_out(bound, vertices, depth, &before, facts)?,
            Move::Refute(bound) => {
                let last: Vec<u32> = before.relaxation.assumed.last().map(|it| it.0).into_iter().collect();
                self.rule_out(bound, &last, depth.saturating_sub(1), &before, facts)?;
                facts.wipe_from(self.level + 1 + depth);
            }
        }
        Ok(())
    }

    /// Gives the fact that a node heavier than the floor has passed it.
    pub(super) fn finish(self, unit: u64, facts: &mut Facts) -> Fact {
        facts.set_level(self.level);
        facts.wipe_from(self.level + 1);
        facts.sum([(self.floor.expect("a floor starts the relaxation").if_not, unit)])
    }

    fn raise_floor(&mut self, weight: u128, before: &Before, facts: &mut Facts) {
        let terms: Vec<Term> =
            before.relaxation.weights.iter().copied().zip(before.literals.iter().copied()).collect();
        let weight = weight.min(terms.iter().map(|term| u128::from(term.0)).sum());
        if self.floor.is_some_and(|floor| floor.weight >= weight) {
            return;
        }
        facts.set_level(self.level);
        let (is_passed, [if_so, if_not]) = facts.exceeds(&terms, weight);
        if let Some(lower) = self.floor.replace(Floor { weight, is_passed, if_so, if_not }) {
            facts.sum([(if_so, 1), (lower.if_not, 1)]);
        }
    }

    /// Derives that `vertices` are false under the first assumptions, to this `depth`; with none, that those are.
    fn rule_out(
        &self,
        bound: &Bound,
        vertices: &[u32],
        depth: usize,
        before: &Before,
        facts: &mut Facts,
    ) -> Checked {
        let floor = self.floor.expect("a floor starts the relaxation");
        let row = |&(number, times): &(u32, u128)| {
            before.relaxation.rows.get(number).map(|_| (self.rows[number as usize], times))
        };
        let multiples: Vec<(Fact, u128)> = bound.multipliers.iter().map(row).collect::<Checked<_>>()?;
        let assumed = before.literals_of(before.relaxation.assumed[..depth].iter().map(|it| it.0));
        let (targets, count) = (before.literals_of(vertices.iter().copied()), vertices.len().max(1) as u64);
        let conditions = assumed.into_iter().chain([floor.is_passed]).map(|literal| (count, !literal));
        facts.set_level(if depth == 0 { self.level } else { self.level + 1 + depth });
        let counts = *facts.counts;
        facts.by_cases(
            conditions.chain(targets.iter().map(|&literal| (1, !literal))),
            count.into(),
            |facts| {
                facts.text.put("pol @zero_");
                facts.add(multiples.into_iter().chain([(floor.if_so, bound.scale.into())]));
                for &literal in &targets {
                    facts.refute(&[literal]);
                }
            },
        );
        *facts.counts = counts;
        Ok(())
    }

    fn derive(&self, made: &Move, before: Before, facts: &mut Facts) -> Checked<Fact> {
        Ok(match made {
            Move::Clique(members) if !members.is_empty() => {
                facts.at_most_one(&before.literals_of(members.clone()))
            }
            // The text has the rows about the negated literals, where division rounds the other way.
            Move::Sum(parts, divisor) => {
                let ((terms, _), divisor) = (before.relaxation.rows.sum(parts)?, u64::from(*divisor).max(1));
                let rows = parts.iter().map(|&(number, times)| (self.rows[number as usize], times.into()));
                let rests =
                    terms.iter().map(|&(v, sum)| (Fact::Axiom(before.literals[v as usize]), sum % divisor));
                facts.quotient(rows.chain(rests), divisor)
            }
            Move::Window(terms) => {
                let window = before.relaxation.rows.searched(terms, before.node)?;
                // Its text is held whole, with a lemma for each set of the search.
                crate::files::memory::require("the expansion", 4096 * window.heaviest.len() as u64)?;
                let left_out =
                    terms.iter().map(|&(v, coefficient)| (coefficient.into(), !before.literals[v as usize]));
                WindowText { window: &window, left_out: left_out.collect(), lemmas: FxHashMap::default() }
                    .row(facts)
            }
            _ => return Err("a row is no clique of the node".into()),
        })
    }
}

/// A lemma for each state of a window's search, as for set bounds.
struct WindowText<'w> {
    window: &'w Window,
    /// By place.
    left_out: Vec<Term>,
    /// A set that is independent needs none.
    lemmas: FxHashMap<u128, Option<Fact>>,
}

impl WindowText<'_> {
    /// The terms and the degree that say that a set is at most its heaviest independent one.
    fn claim(&self, set: u128) -> (Vec<Term>, u128) {
        let places = (0..self.left_out.len()).filter(|place| set >> place & 1 != 0);
        let terms: Vec<Term> = places.map(|place| self.left_out[place]).collect();
        let total: u64 = terms.iter().map(|term| term.0).sum();
        (terms, (total - self.window.heaviest.get(&set.to_le_bytes()).unwrap_or(&0)).into())
    }

    fn row(mut self, facts: &mut Facts) -> Fact {
        let (terms, degree) = self.claim(self.window.all());
        if degree == 0 {
            return facts.sum([]);
        }
        facts.by_cases(terms, degree, |facts| {
            let (negation, counts) = (facts.last(), *facts.counts);
            let lemma = self.lemma(self.window.all(), facts);
            facts.sum(lemma.into_iter().chain([negation]).map(|fact| (fact, 1)));
            *facts.counts = counts;
        })
    }

    fn lemma(&mut self, set: u128, facts: &mut Facts) -> Option<Fact> {
        if let Some(&lemma) = self.lemmas.get(&set) {
            return lemma;
        }
        let (terms, degree) = self.claim(set);
        let lemma = (degree > 0).then(|| {
            let cases = self.window.cases(set).map(|rest| self.lemma(rest, facts));
            facts.by_cases(terms, degree, |facts| {
                for (negation, case) in ["pol -1", "pol -2"].into_iter().zip(cases) {
                    facts.text.put(negation);
                    facts.add(case.map(|fact| (fact, 1u64)));
                }
            })
        });
        self.lemmas.insert(set, lemma);
        lemma
    }
}
