//! Permutations, and the orbits and stabilisers of the groups that they generate.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::{FxHashMap, FxHashSet};

/// How many random elements a stabiliser gets, on top of one for each generator.
const RANDOM_ELEMENTS: usize = 8;

/// A stabiliser keeps this many generators more than the group was given, at the most.
const SPARE_GENERATORS: usize = 24;

/// A permutation of points, by the ones that it moves.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Permutation {
    /// Each moved point and its image, in order of the points.
    moves: Vec<(u32, u32)>,
}

impl Permutation {
    /// `pairs` map some points one to one onto themselves.
    pub(crate) fn new(pairs: impl IntoIterator<Item = (u32, u32)>) -> Permutation {
        let mut moves: Vec<_> = pairs.into_iter().filter(|(point, image)| point != image).collect();
        moves.sort_unstable();
        Permutation { moves }
    }

    pub(crate) fn moves(&self) -> &[(u32, u32)] {
        &self.moves
    }

    #[inline]
    pub(crate) fn image(&self, point: u32) -> u32 {
        self.moves.binary_search_by_key(&point, |pair| pair.0).map_or(point, |at| self.moves[at].1)
    }

    pub(super) fn is_identity(&self) -> bool {
        self.moves.is_empty()
    }

    /// This permutation, and then `next`.
    pub(super) fn then(&self, next: &Permutation) -> Permutation {
        // A table is faster than searching, unless few of many points move.
        let end = next.moves.last().map_or(0, |last| last.0 as usize + 1);
        let mut table: Vec<u32> =
            if end <= 16 * self.moves.len() { (0..end as u32).collect() } else { Vec::new() };
        next.moves.iter().take(table.len()).for_each(|&(point, image)| table[point as usize] = image);
        let onward = |point: u32| table.get(point as usize).copied().unwrap_or_else(|| next.image(point));
        let (mut moves, mut others) =
            (Vec::with_capacity(self.moves.len()), next.moves.iter().copied().peekable());
        for &(point, image) in &self.moves {
            while let Some(other) = others.next_if(|other| other.0 <= point) {
                moves.extend((other.0 < point).then_some(other));
            }
            moves.extend(Some((point, onward(image))).filter(|pair| pair.0 != pair.1));
        }
        moves.extend(others);
        Permutation { moves }
    }

    fn inverse(&self) -> Permutation {
        Permutation::new(self.moves.iter().map(|&(point, image)| (image, point)))
    }

    /// What it does to the points below `end`, which it maps among themselves.
    pub(super) fn below(&self, end: u32) -> Permutation {
        Permutation { moves: self.moves[..self.moves.partition_point(|pair| pair.0 < end)].to_vec() }
    }
}

/// Which points the permutations so far connect.
pub(super) struct Orbits(Vec<u32>);

impl Orbits {
    pub(super) fn new(points: usize) -> Orbits {
        Orbits((0..points as u32).collect())
    }

    /// The least point of the orbit.
    pub(super) fn leader(&mut self, mut point: u32) -> u32 {
        while self.0[point as usize] != point {
            self.0[point as usize] = self.0[self.0[point as usize] as usize];
            point = self.0[point as usize];
        }
        point
    }

    pub(super) fn connect(&mut self, permutation: &Permutation) {
        for &(point, image) in permutation.moves() {
            let (a, b) = (self.leader(point), self.leader(image));
            self.0[a.max(b) as usize] = a.min(b);
        }
    }
}

#[derive(Clone)]
pub(crate) struct Group {
    /// Those that move the fewest points come first, so that witnesses are short.
    generators: Vec<Permutation>,
    most_generators: usize,
}

/// The images of a point, each with the generator and the earlier image that lead to it.
pub(crate) struct Orbit<'g> {
    group: &'g Group,
    pub(crate) points: Vec<u32>,
    reached_by: FxHashMap<u32, Option<(usize, u32)>>,
}

impl Orbit<'_> {
    /// A member of the group that maps the orbit's first point to `point`.
    pub(crate) fn witness(&self, mut point: u32) -> Permutation {
        let mut witness = Permutation::default();
        while let Some((generator, earlier)) = self.reached_by[&point] {
            witness = self.group.generators[generator].then(&witness);
            point = earlier;
        }
        witness
    }
}

impl Group {
    pub(crate) fn new(generators: Vec<Permutation>) -> Group {
        let most_generators = generators.len() + SPARE_GENERATORS;
        Group::of_at_most(generators, most_generators)
    }

    fn of_at_most(mut generators: Vec<Permutation>, most_generators: usize) -> Group {
        let mut seen = FxHashSet::default();
        generators.retain(|generator| !generator.is_identity() && seen.insert(generator.clone()));
        // Short ones alone tend to generate too little, so those to go are the oldest long ones.
        generators.sort_by_key(|generator| generator.moves.len());
        let kept_long = generators.len().saturating_sub(RANDOM_ELEMENTS);
        generators.drain(most_generators.saturating_sub(RANDOM_ELEMENTS).min(kept_long)..kept_long);
        Group { generators, most_generators }
    }

    pub(crate) fn is_trivial(&self) -> bool {
        self.generators.is_empty()
    }

    /// About the work that a stabiliser takes: several products for each generator.
    pub(crate) fn stabiliser_cost(&self) -> usize {
        let moves = || self.generators.iter().map(|generator| generator.moves.len());
        let points = self
            .generators
            .iter()
            .filter_map(|generator| generator.moves.last())
            .map(|last| last.0 as usize + 1)
            .max();
        60 * (moves().count() + RANDOM_ELEMENTS) * moves().sum::<usize>().min(points.unwrap_or(0))
    }

    pub(crate) fn orbit(&self, point: u32) -> Orbit<'_> {
        let mut orbit =
            Orbit { group: self, points: vec![point], reached_by: FxHashMap::from_iter([(point, None)]) };
        let mut next = 0;
        while let Some(&from) = orbit.points.get(next) {
            for (index, generator) in self.generators.iter().enumerate() {
                orbit.reached_by.entry(generator.image(from)).or_insert_with_key(|&image| {
                    orbit.points.push(image);
                    Some((index, from))
                });
            }
            next += 1;
        }
        orbit
    }

    /// For each point below `end`, the least point of its orbit.
    pub(crate) fn orbit_leaders(&self, end: usize) -> Vec<u32> {
        let mut orbits = Orbits::new(end);
        for generator in &self.generators {
            orbits.connect(generator);
        }
        (0..end as u32).map(|point| orbits.leader(point)).collect()
    }

    /// Members that fix `point`: Schreier's lemma on the generators and on random products. They
    /// most likely generate the whole stabiliser; if not, some symmetry merely goes unused.
    pub(crate) fn stabiliser(&self, point: u32, rng: &mut Xoshiro256PlusPlus) -> Group {
        let orbit = self.orbit(point);
        if orbit.points.len() == 1 {
            return self.clone();
        }
        let mut elements = self.generators.clone();
        let mut product = Permutation::default();
        for _ in 0..RANDOM_ELEMENTS {
            product = product.then(&orbit.witness(orbit.points[rng.random_range(0..orbit.points.len())]));
            for generator in self.generators.iter().filter(|_| rng.random()) {
                product = product.then(generator);
            }
            elements.push(product.clone());
        }
        let fixing =
            elements.iter().map(|element| element.then(&orbit.witness(element.image(point)).inverse()));
        Group::of_at_most(fixing.collect(), self.most_generators)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::generate;

    #[test]
    fn the_stabiliser_chain_of_the_symmetric_group_has_shrinking_orbits() {
        let mut group = Group::new(vec![
            Permutation::new([(0, 1), (1, 0)]),
            Permutation::new((0..9).map(|i| (i, (i + 1) % 9))),
        ]);
        let mut rng = generate::seeded(1);
        for point in 0..8 {
            let orbit = group.orbit(point);
            assert_eq!(orbit.points.len(), 9 - point as usize);
            for &image in &orbit.points {
                let witness = orbit.witness(image);
                assert!(
                    witness.image(point) == image && (0..point).all(|fixed| witness.image(fixed) == fixed)
                );
            }
            group = group.stabiliser(point, &mut rng);
        }
        assert!(group.is_trivial());
    }
}
