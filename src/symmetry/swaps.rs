//! Row interchangeability (Devriendt et al., BreakID, 2016), found from the graph's structure as in
//! satsuma (Anders, Brenner and Rattan, 2024), since a general search seldom returns row swaps.
//!
//! Singling out a literal splits its cell into groups, such as the rest of its row and the rest of its column. The
//! literal is swapped with each member of a group, and the swaps give a matrix if they move disjoint rows.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::Cells;
use super::group::Orbits;
use super::matcher::Matcher;
use super::{Budget, ColouredGraph, Permutation};

/// Attempts that find nothing may take this much work, and an eighth of what the others have taken.
const FREE_WORK: u64 = 5_000_000;

/// Rows of nodes, any two of which can be swapped place by place.
pub(super) type Rows = Vec<Vec<u32>>;

#[derive(Default)]
pub(super) struct Swaps {
    pub(super) matrices: Vec<Rows>,
    /// Swaps that form no matrix.
    pub(super) others: Vec<Permutation>,
}

struct Finder<'a> {
    matcher: Matcher<'a>,
    /// The nodes below this are the literals, each beside its negation.
    points: u32,
    /// By literal: the matrices that it is in, each with its row.
    rows_of: Vec<Vec<(usize, usize)>>,
    /// The orbits of the swaps that form no matrix.
    tangled: Orbits,
    swaps: Swaps,
    budget: &'a mut Budget,
}

/// Looks among the first `points` nodes, which are literals. Pairs are left to the general search.
pub(super) fn find(graph: &ColouredGraph, points: u32, budget: &mut Budget) -> Swaps {
    let cells = Cells::new(graph, [], budget);
    // A cell and the cell of its negations have the same swaps.
    let is_wanted = |cell: &u32| matches!(*cells.members(*cell), [node, _, _, ..] if node < points && *cell <= cells.cell_of(node ^ 1));
    let mut candidates: Vec<Vec<u32>> =
        cells.open_from(0).filter(is_wanted).map(|cell| cells.members(cell).to_vec()).collect();
    candidates.iter_mut().for_each(|cell| cell.sort_unstable());
    candidates.sort_by_key(|cell| (std::cmp::Reverse(cell.len()), cell[0]));
    let mut spare = FREE_WORK;
    let mut finder = Finder {
        matcher: Matcher::new(graph, cells, Some(points)),
        points,
        rows_of: vec![Vec::new(); points as usize],
        tangled: Orbits::new(points as usize),
        swaps: Swaps::default(),
        budget,
    };
    for cell in candidates {
        for &pivot in &cell {
            if finder.budget.is_spent() || spare == 0 {
                return finder.swaps;
            }
            // Beyond the first, a pivot is one of a component that has had no turn.
            let is_met = !finder.rows_of[pivot as usize].is_empty() || finder.tangled.leader(pivot) != pivot;
            if pivot != cell[0] && is_met {
                continue;
            }
            let before = finder.budget.0;
            let has_found = finder.around(pivot, &cell);
            let work = before - finder.budget.0;
            spare = if has_found { spare + work / 8 } else { spare.saturating_sub(work) };
            if !has_found && !is_met {
                break;
            }
        }
    }
    finder.swaps
}

impl Finder<'_> {
    /// Whether some matrix has the two in different rows. Their swap is then known, or mixes two symmetries.
    fn are_in_different_rows(&self, a: u32, b: u32) -> bool {
        let (own, theirs) = (&self.rows_of[a as usize], &self.rows_of[b as usize]);
        own.iter().any(|one| theirs.iter().any(|other| one.0 == other.0 && one.1 != other.1))
    }

    /// Tries to swap `pivot` with each group of nodes of its cell that stand alike to it. Returns whether any could be.
    fn around(&mut self, pivot: u32, cell: &[u32]) -> bool {
        if cell.iter().filter(|&&node| !self.are_in_different_rows(pivot, node)).count() < 3 {
            return false;
        }
        let (marks, mut by_cell) = (self.matcher.marks(), FxHashMap::<u32, Vec<u32>>::default());
        self.matcher.left.single_out(pivot, self.matcher.graph, self.budget);
        for &node in cell {
            by_cell.entry(self.matcher.left.cell_of(node)).or_default().push(node);
        }
        self.matcher.undo_to(marks);
        let mut groups: Vec<Vec<u32>> = by_cell.into_values().filter(|group| group.len() > 1).collect();
        groups.sort_by_key(|group| (group.len(), group[0]));
        let mut has_found = false;
        for group in groups {
            let swaps = self.swaps_within(pivot, group);
            has_found |= !swaps.is_empty();
            let Some(rows) = as_rows(&swaps) else {
                swaps.iter().for_each(|swap| self.tangled.connect(swap));
                self.swaps.others.extend(adjacent(&swaps));
                continue;
            };
            for (row, points) in rows.iter().enumerate() {
                for &point in points {
                    self.rows_of[point as usize].push((self.swaps.matrices.len(), row));
                }
            }
            self.swaps.matrices.push(rows);
        }
        has_found
    }

    /// The swaps of the first new member of `group` with `pivot` and with the others, as far as there are any.
    fn swaps_within(&mut self, pivot: u32, mut group: Vec<u32>) -> Vec<Permutation> {
        let size = group.len();
        group.retain(|&node| {
            !self.are_in_different_rows(pivot, node)
                && self.tangled.leader(node) != self.tangled.leader(pivot)
        });
        let Some((&first, others)) = group.split_first() else { return Vec::new() };
        let swap = self.matcher.find(&[(first, pivot), (pivot, first)], self.budget);
        // A swap that moves a whole large group is one of components, each with rows of its own.
        let mut swaps = Vec::from_iter(
            swap.filter(|swap| size <= 2 || group.iter().any(|&node| swap.image(node) == node)),
        );
        // With the pivot in place, most of the refinement is done once for all the others.
        let marks = self.matcher.marks();
        if !swaps.is_empty() && self.matcher.assume(pivot, pivot, self.budget) {
            swaps.extend(
                others
                    .iter()
                    .map_while(|&other| self.matcher.find(&[(first, other), (other, first)], self.budget)),
            );
        }
        self.matcher.undo_to(marks);
        swaps.iter().map(|swap| swap.below(self.points)).collect()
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
