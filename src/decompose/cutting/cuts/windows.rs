//! Window cuts: some fractional vertices that lie together, a `facet` of their polytope, and that lifted to their
//! neighbours one by one (Padberg, 1973).

use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::facet::Facets;
use super::is_fractional;
use crate::decompose::cutting::diagram::{Diagram, LARGEST_WINDOW};
use crate::decompose::cutting::row::{Origin, Row};
use crate::reduce::Part;

/// A cut must be violated by this share of its bound.
const LEAST_SHARE: f64 = 1e-3;

/// The first one in so many of a window's vertices are its heart, and start no other window in the round.
const HEART: usize = 4;

/// Each vertex of a window pulls this much as hard as the one before, which keeps the window round.
const FADE: f64 = 0.93;

pub(in crate::decompose::cutting) struct Windows {
    pub(in crate::decompose::cutting) diagram: Diagram,
    facets: Facets,
    /// By vertex: how strongly the window pulls it in. It is 0 between uses.
    pulls: Vec<f64>,
    /// By vertex: its value when it was last at the heart of a window with no cut, and that window's size.
    barren: Vec<(f64, usize)>,
    values: Vec<u32>,
    most_states: usize,
}

impl Windows {
    pub(super) fn new(size: usize, most_states: usize) -> Windows {
        Windows {
            diagram: Diagram::new(size),
            facets: Facets::default(),
            pulls: vec![0.0; size],
            barren: vec![(0.0, 0); size],
            values: Vec::new(),
            most_states,
        }
    }

    /// Cuts from windows of this `size` all over the part, until it has done `work`.
    pub(super) fn find(
        &mut self,
        part: &Part,
        values: &[f64],
        size: usize,
        work: u64,
        rng: &mut Xoshiro256PlusPlus,
    ) -> Vec<Row> {
        let mut seeds: Vec<u32> =
            (0..part.len() as u32).filter(|&v| is_fractional(values[v as usize])).collect();
        seeds.shuffle(rng);
        let (mut is_done, mut cuts, end) =
            (vec![false; part.len()], Vec::new(), self.diagram.work.saturating_add(work));
        for seed in seeds {
            let (then, tried) = self.barren[seed as usize];
            if is_done[seed as usize] || tried >= size && (then - values[seed as usize]).abs() < 1e-6 {
                continue;
            }
            let mut window = self
                .around(part, seed, size, |v| is_fractional(values[v as usize]).then(|| values[v as usize]));
            while !self.diagram.build(part, &window, self.most_states) {
                window.truncate(window.len() * 3 / 4);
            }
            let heart = if window.len() < size * 3 / 4 { window.len() } else { window.len().div_ceil(HEART) };
            let cut = self.cut(part, values);
            for &v in &window[..heart] {
                is_done[v as usize] = true;
                self.barren[v as usize] = (values[v as usize], if cut.is_none() { size } else { 0 });
            }
            cuts.extend(cut);
            if self.diagram.work >= end {
                break;
            }
        }
        cuts
    }

    /// Up to `size` vertices that have a `value`: the seed, and each time the one most drawn to those before it.
    pub(in crate::decompose::cutting) fn around(
        &mut self,
        part: &Part,
        seed: u32,
        size: usize,
        value: impl Fn(u32) -> Option<f64>,
    ) -> Vec<u32> {
        let (mut window, mut border) = (Vec::new(), vec![seed]);
        let mut strength = 1.0;
        while window.len() < size {
            let pull = |at: usize| self.pulls[border[at] as usize];
            let Some(best) = (0..border.len()).max_by(|&a, &b| pull(a).total_cmp(&pull(b))) else { break };
            let v = border.swap_remove(best);
            self.pulls[v as usize] = f64::NEG_INFINITY;
            window.push(v);
            let own = strength * (0.2 + value(v).unwrap_or(0.0));
            for &u in &part.lists[v as usize] {
                let Some(other) = value(u) else { continue };
                border.extend((self.pulls[u as usize] == 0.0).then_some(u));
                self.pulls[u as usize] += own * (0.2 + other);
            }
            strength *= FADE;
            self.diagram.work += (20 + 3 * part.lists[v as usize].len() + 2 * border.len()) as u64;
        }
        window.iter().chain(&border).for_each(|&v| self.pulls[v as usize] = 0.0);
        window
    }

    /// A cut from the window whose diagram is built.
    fn cut(&mut self, part: &Part, values: &[f64]) -> Option<Row> {
        let point: Vec<f64> = self.diagram.vertices.iter().map(|&v| values[v as usize]).collect();
        let coefficients = self.facets.find(&mut self.diagram, &point, LEAST_SHARE)?;
        let row = self.lifted(part, values, coefficients);
        (row.violation(values) > LEAST_SHARE * f64::from(row.bound)).then_some(row)
    }

    /// The row of the diagram's vertices with these `coefficients`.
    pub(in crate::decompose::cutting) fn row(&mut self, coefficients: &[u32]) -> Row {
        let bound = self.diagram.heaviest(coefficients, &mut self.values);
        let terms = self.diagram.vertices.iter().copied().zip(coefficients.iter().copied());
        let terms = terms.filter(|term| term.1 > 0).collect();
        Row { terms, bound, origin: Origin::Window }
    }

    /// What the row allows `v` as a coefficient: how far the sets that avoid its neighbours stay below the bound.
    fn room_for(&mut self, neighbours: u128, coefficients: &[u32], bound: u32) -> u32 {
        let kept =
            |(place, &coefficient): (usize, &u32)| if neighbours >> place & 1 == 0 { coefficient } else { 0 };
        let kept: Vec<u32> = coefficients.iter().enumerate().map(kept).collect();
        bound - self.diagram.heaviest(&kept, &mut self.values)
    }

    fn lifted(&mut self, part: &Part, values: &[f64], coefficients: Vec<u32>) -> Row {
        let row = self.row(&coefficients);
        let mut candidates = self.liftable(part, &row, &coefficients);
        candidates.sort_by(|a, b| values[b.0 as usize].total_cmp(&values[a.0 as usize]).then(b.1.cmp(&a.1)));
        candidates.truncate(LARGEST_WINDOW - row.terms.len());
        while !candidates.is_empty() {
            let window: Vec<u32> = row.terms.iter().chain(&candidates).map(|term| term.0).collect();
            if self.diagram.build(part, &window, self.most_states) {
                break;
            }
            candidates.truncate(candidates.len() / 2);
        }
        if candidates.is_empty() {
            return row;
        }
        let mut coefficients = vec![0; self.diagram.vertices.len()];
        for (at, &(v, own)) in row.terms.iter().chain(&candidates).enumerate() {
            let place = self.diagram.place_of(v).expect("the window has the vertex");
            coefficients[place] = match at <= row.terms.len() {
                true => own,
                false => self.room_for(self.diagram.neighbours(part, v), &coefficients, row.bound),
            };
        }
        self.row(&coefficients)
    }

    /// The vertices that the row has room for if each comes alone, with that room.
    fn liftable(&mut self, part: &Part, row: &Row, coefficients: &[u32]) -> Vec<(u32, u32)> {
        let mut border = Vec::new();
        row.terms.iter().for_each(|term| self.pulls[term.0 as usize] = f64::NEG_INFINITY);
        for &(v, coefficient) in &row.terms {
            for &u in &part.lists[v as usize] {
                border.extend((self.pulls[u as usize] == 0.0).then_some(u));
                self.pulls[u as usize] += f64::from(coefficient);
            }
            self.diagram.work += 3 * part.lists[v as usize].len() as u64;
        }
        border.sort_by(|&a, &b| self.pulls[b as usize].total_cmp(&self.pulls[a as usize]));
        row.terms.iter().map(|term| &term.0).chain(&border).for_each(|&v| self.pulls[v as usize] = 0.0);
        let support = coefficients.iter().rev().fold(0u128, |set, &it| set << 1 | u128::from(it > 0));
        let mut candidates = Vec::new();
        for &v in border.iter().take(2 * LARGEST_WINDOW) {
            let neighbours = self.diagram.neighbours(part, v) & support;
            self.diagram.work += 50 + 2 * part.lists[v as usize].len().min(400) as u64;
            if self.facets.tight.iter().all(|&set| set == 0 || set & neighbours != 0) {
                let room = self.room_for(neighbours, coefficients, row.bound);
                candidates.extend((room > 0).then_some((v, room)));
            }
        }
        candidates
    }
}
