//! Lex-leader constraints and their proof (Bogaerts et al., JAIR 2023, section 4).
//!
//! For a symmetry that maps the ordered literals `z1, z2, ...` to `s1, s2, ...`, one dominance step
//! derives that `z` is lexicographically at least `s`, as a single constraint with powers of two.
//! Redundance then defines `yj`, "the first j places agree", and each clause `y(j-1) -> (sj -> zj)`
//! follows by unit propagation once the earlier places have been cancelled from that constraint.
//! The compact encoding keeps only the half of each definition that forces `yj` true.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Permutation, Selection, exclusive};
use crate::error::{Error, Result};
use crate::pb::{Formula, FormulaFormat, Lit, MAX_CNF_VARIABLE, Names, Var};
use crate::proof::{Text, define_order};
use crate::verify::FILE_OPTIONAL_LABEL;

/// The order's coefficients take space quadratic in its length, so no symmetry may take it past this.
const MAX_ORDER: usize = 10_000;

/// A place in a comparison.
#[derive(Clone, Copy)]
struct Place {
    lit: Lit,
    image: Lit,
    /// True if this place and all before it agree. The last place needs none.
    agree: Option<Var>,
}

struct Chain {
    symmetry: Permutation,
    places: Vec<Place>,
}

/// Symmetry-breaking clauses for a formula.
pub(crate) struct Breaking {
    /// The formula's variables, and then the new ones.
    pub(crate) names: Names,
    pub(crate) clauses: Vec<Vec<Lit>>,
    order: Vec<Lit>,
    chains: Vec<Chain>,
    /// How many of the `clauses`, the last ones, are units that follow from the others.
    units: usize,
    formula_size: u64,
    has_objective: bool,
}

/// `lits` without repeats.
fn clause(lits: impl IntoIterator<Item = Option<Lit>>) -> Vec<Lit> {
    let mut lits: Vec<Lit> = lits.into_iter().flatten().collect();
    lits.dedup();
    lits
}

impl Place {
    /// `before` is the agreement of the earlier places.
    fn breaking_clause(self, before: Option<Var>) -> Vec<Lit> {
        clause([before.map(|y| !y.lit()), Some(self.lit), Some(!self.image)])
    }

    fn forcing_clauses(self, before: Option<Var>, agree: Var) -> [Vec<Lit>; 2] {
        [self.lit, !self.image]
            .map(|differs| clause([Some(agree.lit()), before.map(|y| !y.lit()), Some(differs)]))
    }
}

impl Chain {
    /// Each place with the agreement of those before it.
    fn steps(&self) -> impl Iterator<Item = (Place, Option<Var>)> {
        self.places
            .iter()
            .copied()
            .zip(std::iter::once(None).chain(self.places.iter().map(|place| place.agree)))
    }
}

impl Breaking {
    /// Compares at most `depth` places for each symmetry. The order covers only the variables compared.
    pub(crate) fn new(formula: &Formula, selection: Selection, depth: usize) -> Result<Breaking> {
        let mut ranks = vec![0; formula.names.len()];
        selection.order.iter().enumerate().for_each(|(rank, lit)| ranks[lit.var().index()] = rank);
        let (mut names, mut used, mut firsts) =
            (formula.names.clone(), FxHashSet::default(), FxHashSet::default());
        let mut next_number = (0..names.len() as u32)
            .filter_map(|var| names.number(Var(var)))
            .fold(formula.declared_variables, u64::max);
        let mut chains = Vec::new();
        let generators = selection.generators.into_iter().map(|symmetry| (symmetry, depth));
        for (symmetry, depth) in
            generators.chain(selection.stabilising.into_iter().map(|symmetry| (symmetry, 1)))
        {
            let mut support: Vec<usize> = symmetry
                .moves()
                .iter()
                .filter(|pair| pair.0 % 2 == 0)
                .map(|pair| ranks[Lit(pair.0).var().index()])
                .collect();
            support.sort_unstable();
            let mut places: Vec<Place> = Vec::new();
            for lit in support.into_iter().map(|rank| selection.order[rank]) {
                let image = Lit(symmetry.image(lit.0));
                // The second place of a swap agrees if the first does; a flipped place never agrees.
                let is_second =
                    ranks[image.var().index()] < ranks[lit.var().index()] && symmetry.image(image.0) == lit.0;
                places.extend((!is_second).then_some(Place { lit, image, agree: None }));
                if places.len() == depth || image == !lit {
                    break;
                }
            }
            if formula.format == FormulaFormat::Cnf {
                // Each place but the last takes a new variable.
                places.truncate((MAX_CNF_VARIABLE - next_number) as usize + 1);
            }
            let Some(first) = places.first() else { continue };
            let is_known = !firsts.insert((first.lit, first.image)) && places.len() == 1;
            if is_known
                || used.len() + places.iter().filter(|place| !used.contains(&place.lit)).count() > MAX_ORDER
            {
                continue;
            }
            used.extend(places.iter().map(|place| place.lit));
            let last = places.len() - 1;
            for place in &mut places[..last] {
                next_number += 1;
                place.agree =
                    Some(names.intern_number(next_number).map_err(|cause| Error::Usage(cause.into()))?);
            }
            chains.push(Chain { symmetry, places });
        }
        let mut clauses = Vec::new();
        for (place, before) in chains.iter().flat_map(Chain::steps) {
            clauses.push(place.breaking_clause(before));
            clauses.extend(place.agree.into_iter().flat_map(|agree| place.forcing_clauses(before, agree)));
        }
        let by_first: FxHashMap<_, _> = chains
            .iter()
            .rev()
            .map(|chain| ((chain.places[0].lit, chain.places[0].image), &chain.places))
            .collect();
        let compared = |one: &[Lit], other: &[Lit]| {
            let pairs = one.iter().copied().zip(other.iter().copied());
            let places =
                pairs.clone().next().and_then(|first| by_first.get(&first)).copied().into_iter().flatten();
            places.zip(pairs).take_while(|(place, pair)| (place.lit, place.image) == *pair).count()
        };
        let fixed: Vec<Lit> =
            selection.exclusive.iter().flat_map(|rows| exclusive::fixed(rows, formula, compared)).collect();
        clauses.extend(fixed.iter().map(|&lit| vec![!lit]));
        let order = selection.order.into_iter().filter(|lit| used.contains(lit)).collect();
        Ok(Breaking {
            names,
            clauses,
            order,
            chains,
            units: fixed.len(),
            formula_size: formula.constraints.len() as u64,
            has_objective: formula.objective.is_some(),
        })
    }

    /// Passes the start of a proof to `emit`, in pieces. It leaves the clauses in the core and no
    /// order loaded. Returns the id of each clause, and the next id.
    pub(crate) fn derive(&self, emit: &mut dyn FnMut(&[u8])) -> (Vec<u64>, u64) {
        let mut prover = Prover::new(self);
        prover.text.put("pseudo-Boolean proof version 3.0\nf ").number(self.formula_size).put(";\n");
        if !self.chains.is_empty() {
            define_order(&mut prover.text, "lex", &prover.powers);
            prover.text.put("load_order lex");
            self.order.iter().for_each(|&lit| prover.lit(" ", lit));
            prover.text.put(";\n");
        }
        for chain in &self.chains {
            prover.chain(chain);
            emit(prover.text.as_bytes());
            prover.text.clear();
        }
        for unit in &self.clauses[self.clauses.len() - self.units..] {
            let id = prover.clause("rup", unit);
            prover.text.put(";\n");
            prover.kept.push(id);
        }
        if !self.chains.is_empty() {
            prover
                .text
                .put("core range ")
                .number(self.formula_size + 1)
                .put(" ")
                .number(prover.next_id)
                .put(";\nload_order;\n");
        }
        emit(prover.text.as_bytes());
        (prover.kept, prover.next_id)
    }

    /// The end of a proof that only breaks symmetries. Its label lets our verifier do without the file.
    pub(crate) fn ending(&self) -> String {
        let guarantee = if self.has_objective { "EQUIOPTIMAL" } else { "EQUISATISFIABLE" };
        format!(
            "{FILE_OPTIONAL_LABEL} rup >= 0;\noutput {guarantee} FILE;\nconclusion NONE;\nend pseudo-Boolean proof;\n"
        )
    }
}

struct Prover<'b> {
    breaking: &'b Breaking,
    text: Text,
    /// By place in the order: its coefficient, in decimal.
    powers: Vec<String>,
    /// By variable: its place in the order.
    places: FxHashMap<Var, usize>,
    next_id: u64,
    kept: Vec<u64>,
}

/// The powers of two below `2^count`, largest first. Doubling the digits avoids any conversion.
fn powers_of_two(count: usize) -> Vec<String> {
    const LIMB: u64 = 1_000_000_000_000_000_000;
    let (mut limbs, mut powers) = (vec![1u64], Vec::with_capacity(count));
    for _ in 0..count {
        let mut digits = String::with_capacity(18 * limbs.len());
        for (at, &limb) in limbs.iter().rev().enumerate() {
            digits.push_str(
                &itoa::Buffer::new().format(limb + if at > 0 { LIMB } else { 0 })[usize::from(at > 0)..],
            );
        }
        powers.push(digits);
        let carry = limbs.iter_mut().fold(0, |carry, limb| {
            let doubled = 2 * *limb + carry;
            *limb = doubled % LIMB;
            doubled / LIMB
        });
        limbs.extend((carry > 0).then_some(carry));
    }
    powers.reverse();
    powers
}

impl<'b> Prover<'b> {
    fn new(breaking: &'b Breaking) -> Self {
        let places = breaking.order.iter().map(|lit| lit.var()).zip(0..).collect();
        let powers = powers_of_two(breaking.order.len());
        Prover {
            breaking,
            text: Text::default(),
            powers,
            places,
            next_id: breaking.formula_size + 1,
            kept: Vec::new(),
        }
    }

    fn lit(&mut self, before: &str, lit: Lit) {
        self.text.put(before).literal(lit, &self.breaking.names);
    }

    fn take_id(&mut self) -> u64 {
        self.next_id += 1;
        self.next_id - 1
    }

    /// Writes a rule and its clause, without the end of the statement.
    fn clause(&mut self, rule: &str, lits: &[Lit]) -> u64 {
        self.text.put(rule);
        lits.iter().for_each(|&lit| self.lit(" 1 ", lit));
        self.text.put(" >= 1");
        self.take_id()
    }

    fn define(&mut self, lits: &[Lit], agree: Var, value: &str) -> u64 {
        let id = self.clause("red", lits);
        self.lit(" : ", agree.lit());
        self.text.put(value);
        id
    }

    fn witness(&mut self, symmetry: &Permutation) {
        self.text.put(" :");
        for &(lit, image) in symmetry.moves().iter().filter(|pair| pair.0 % 2 == 0) {
            self.lit(" ", Lit(lit));
            self.lit(" ", Lit(image));
        }
    }

    fn chain(&mut self, chain: &Chain) {
        if let [only] = chain.places[..] {
            let id = self.clause("dom", &only.breaking_clause(None));
            self.witness(&chain.symmetry);
            self.text.put(";\n");
            return self.kept.push(id);
        }
        let mut comparison = self.comparison(&chain.symmetry);
        let mut spent = Vec::new();
        for (place, before) in chain.steps() {
            let breaking = self.clause("rup", &place.breaking_clause(before));
            self.text.put(";\n");
            self.kept.push(breaking);
            let Some(agree) = place.agree else { break };
            for forcing in place.forcing_clauses(before, agree) {
                let id = self.define(&forcing, agree, " 1;\n");
                self.kept.push(id);
            }
            spent.extend(before.map(|before| self.define(&[!agree.lit(), before.lit()], agree, " 0;\n")));
            let at_most = self.define(&[!agree.lit(), !place.lit, place.image], agree, " 0;\n");
            spent.push(at_most);
            self.text.put("pol ").number(comparison);
            self.add(at_most, self.places[&place.lit.var()]);
            // The second place of a swap is cancelled along with the first.
            if let Some(&second) = self
                .places
                .get(&place.image.var())
                .filter(|_| chain.symmetry.image(place.image.0) == place.lit.0)
            {
                self.add(if self.breaking.order[second] == place.image { breaking } else { at_most }, second);
            }
            self.text.put(";del id ").number(comparison).put(";\n");
            comparison = self.take_id();
        }
        self.text.put("del id ").number(comparison);
        spent.iter().for_each(|&id| _ = self.text.put(" ").number(id));
        self.text.put(";\n");
    }

    fn add(&mut self, id: u64, place: usize) {
        self.text.put(" ").number(id).put(" ").put(&self.powers[place]).put(" * +");
    }

    /// Derives the order's own constraint between an assignment and its image. Its negation shows
    /// that the image is no later, and contradicts the second goal's premise.
    fn comparison(&mut self, symmetry: &Permutation) -> u64 {
        self.text.put("dom");
        for &(point, image) in symmetry.moves() {
            if let Some(&place) =
                self.places.get(&Lit(point).var()).filter(|&&place| self.breaking.order[place].0 == point)
            {
                self.text
                    .put(" ")
                    .put(&self.powers[place])
                    .put(" ")
                    .literal(Lit(point), &self.breaking.names);
                self.text
                    .put(" -")
                    .put(&self.powers[place])
                    .put(" ")
                    .literal(Lit(image), &self.breaking.names);
            }
        }
        self.text.put(" >= 0");
        self.witness(symmetry);
        self.text.put(" : subproof\nproofgoal #2 pol -1 -2 +; qed : -1;\nqed;\n");
        self.next_id += 3;
        self.take_id()
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;

    #[test]
    fn powers_of_two_are_right_past_several_limbs() {
        let expected: Vec<String> =
            (0..300).rev().map(|power| (BigUint::from(1u8) << power as usize).to_string()).collect();
        assert_eq!(powers_of_two(300), expected);
    }
}
