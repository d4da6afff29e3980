//! Row interchangeability (Devriendt et al., BreakID, 2016), found from the graph's structure as in
//! satsuma (Anders, Brenner and Rattan, 2024), since a general search seldom returns row swaps.
//!
//! To swap two nodes and as little else as possible, refine once with the two marked one way round
//! and once the other. Whatever gets one colour both times stays put, and the rest is matched up.
//! The swaps of one node with several others give a matrix if they move disjoint rows.

use rustc_hash::{FxHashMap, FxHashSet};

use super::coloured::{cells, mix};
use super::{Budget, ColouredGraph, Permutation};

/// How many times a swap may have to guess which of several nodes go together.
const MAX_GUESSES: usize = 64;

/// Rows of nodes, any two of which can be swapped place by place.
pub(super) type Rows = Vec<Vec<u32>>;

#[derive(Default)]
pub(super) struct Swaps {
    pub(super) matrices: Vec<Rows>,
    /// Swaps that form no matrix.
    pub(super) others: Vec<Permutation>,
}

struct Finder<'a> {
    graph: &'a ColouredGraph,
    colours: Vec<u64>,
    nodes: Vec<u32>,
    /// Only nodes below this are reported.
    points: u32,
    budget: &'a mut Budget,
}

/// Looks among the first `points` nodes, in each cell of at least `smallest_cell`.
pub(super) fn find(graph: &ColouredGraph, points: u32, smallest_cell: usize, budget: &mut Budget) -> Swaps {
    let colours = graph.refined([], budget);
    let mut candidates = cells(&colours, 0..points);
    candidates.retain(|cell| cell.len() >= smallest_cell);
    candidates.sort_by_key(|cell| std::cmp::Reverse(cell.len()));
    let mut nodes: Vec<u32> = cells(&colours, graph.nodes()).concat();
    nodes.sort_unstable();
    let mut finder = Finder { graph, colours, nodes, points, budget };
    let (mut swaps, mut orbits) = (Swaps::default(), Orbits((0..points).collect()));
    for cell in candidates {
        let mut explained = FxHashSet::default();
        for &pivot in &cell {
            if finder.budget.is_spent() || explained.contains(&orbits.leader(pivot)) {
                continue;
            }
            let moved_before = swaps.matrices.len() + swaps.others.len();
            finder.around(pivot, &cell, &mut orbits, &mut swaps);
            if swaps.matrices.len() + swaps.others.len() == moved_before && explained.is_empty() {
                break;
            }
            explained.insert(orbits.leader(pivot));
        }
    }
    swaps
}

/// Which points the swaps found so far connect.
struct Orbits(Vec<u32>);

impl Orbits {
    fn leader(&mut self, mut point: u32) -> u32 {
        while self.0[point as usize] != point {
            self.0[point as usize] = self.0[self.0[point as usize] as usize];
            point = self.0[point as usize];
        }
        point
    }

    fn connect(&mut self, permutation: &Permutation) {
        for &(point, image) in permutation.moves() {
            let (a, b) = (self.leader(point), self.leader(image));
            self.0[a.max(b) as usize] = a.min(b);
        }
    }
}

impl Finder<'_> {
    fn marked(&mut self, nodes: &[u32]) -> Vec<u64> {
        let mut colours = self.colours.clone();
        self.budget.spend(colours.len());
        (3..).zip(nodes).for_each(|(mark, &node)| colours[node as usize] = mix(mark, 3));
        self.graph.refine(&mut colours, &self.nodes, self.budget);
        colours
    }

    /// Tries to swap `pivot` with each group of nodes of its cell that stand alike to it.
    fn around(&mut self, pivot: u32, cell: &[u32], orbits: &mut Orbits, swaps: &mut Swaps) {
        if cell.iter().all(|&node| orbits.leader(node) == orbits.leader(pivot)) {
            return;
        }
        let colours = self.marked(&[pivot]);
        let mut groups = cells(&colours, cell.iter().copied());
        if groups.is_empty() && cell.len() == 2 {
            groups.push(cell.iter().copied().filter(|&node| node != pivot).collect());
        }
        groups.sort_by_key(Vec::len);
        for group in groups {
            let mut found: Vec<Permutation> = Vec::new();
            for &other in &group {
                if orbits.leader(other) == orbits.leader(pivot) {
                    continue;
                }
                let Some(swap) = self.swap(pivot, other) else { break };
                // A swap that moves a whole large group is one of components, each with rows of its own.
                if found.is_empty() && group.len() > 2 && group.iter().all(|&node| swap.image(node) != node) {
                    break;
                }
                orbits.connect(&swap);
                found.push(swap);
            }
            match as_rows(&found) {
                Some(rows) => swaps.matrices.push(rows),
                None => swaps.others.extend(adjacent(&found)),
            }
        }
    }

    fn swap(&mut self, a: u32, b: u32) -> Option<Permutation> {
        let (mut left, mut right) = (self.marked(&[a, b]), self.marked(&[b, a]));
        let moved: Vec<u32> =
            self.nodes.iter().copied().filter(|&node| left[node as usize] != right[node as usize]).collect();
        for node in self.graph.nodes().filter(|&node| moved.binary_search(&node).is_err()) {
            (left[node as usize], right[node as usize]) = (mix(node.into(), 2), mix(node.into(), 2));
        }
        for guess in 0..MAX_GUESSES as u64 {
            self.graph.refine(&mut left, &moved, self.budget);
            self.graph.refine(&mut right, &moved, self.budget);
            let by_colour: FxHashMap<u64, u32> =
                moved.iter().rev().map(|&node| (right[node as usize], node)).collect();
            let image = |node: u32| by_colour.get(&left[node as usize]).copied();
            let Some(open) = cells(&left, moved.iter().copied()).first().map(|cell| cell[0]) else {
                let swap = Permutation::new(
                    moved.iter().map(|&node| Some((node, image(node)?))).collect::<Option<Vec<_>>>()?,
                );
                return self.graph.is_automorphism(&swap).then(|| swap.below(self.points));
            };
            let partner = image(open)?;
            for (mark, (from, to)) in [(open, partner), (partner, open)].into_iter().enumerate() {
                let colour = mix(guess, 4 + mark as u64);
                (left[from as usize], right[to as usize]) = (colour, colour);
            }
        }
        None
    }
}

/// The rows, if each of `swaps` exchanges one shared first row with a row of its own.
fn as_rows(swaps: &[Permutation]) -> Option<Rows> {
    let [one, two, ..] = swaps else { return None };
    let first: Vec<u32> =
        one.moves().iter().map(|pair| pair.0).filter(|&point| two.image(point) != point).collect();
    let mut rows = vec![first];
    for swap in swaps {
        let row: Vec<u32> = rows[0].iter().map(|&point| swap.image(point)).collect();
        (*swap == row_swap(&rows[0], &row)).then_some(())?;
        rows.push(row);
    }
    let distinct: FxHashSet<u32> = rows.iter().flatten().copied().collect();
    (distinct.len() == rows.len() * rows[0].len()).then_some(rows)
}

pub(super) fn row_swap(one: &[u32], other: &[u32]) -> Permutation {
    Permutation::new(one.iter().zip(other).flat_map(|(&a, &b)| [(a, b), (b, a)]))
}

/// From the swaps of one thing with each of several, those of neighbours, which break far more.
fn adjacent(swaps: &[Permutation]) -> impl Iterator<Item = Permutation> {
    swaps
        .first()
        .cloned()
        .into_iter()
        .chain(swaps.windows(2).map(|pair| pair[0].then(&pair[1]).then(&pair[0])))
}
