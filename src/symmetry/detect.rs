//! Which symmetries of a formula to break, and the order of variables to break them in.
//!
//! Matrices come first, row by row, with their columns in the order of any matrix that crosses
//! them; then swapping neighbouring rows breaks all the row symmetry. The other symmetries follow,
//! with a binary clause for each literal that a stabiliser can move into a base point's place.

use rustc_hash::FxHashMap;

use super::exclusive::exclusive_set;
use super::swaps::{self, Rows};
use super::{Budget, Group, Permutation, Symmetry, automorphisms, model};
use crate::graph::generate;
use crate::pb::{Formula, Lit, Var};

/// The work for each stage of the detection: a few seconds.
const STAGE_BUDGET: u64 = 2_000_000_000;

/// The most moved literals in the witnesses of all binary clauses together.
const MAX_WITNESS_ENTRIES: usize = 2_000_000;

/// Symmetries, as permutations of literals, and the order that they are broken in.
#[derive(Default)]
pub(crate) struct Selection {
    /// A literal for each variable. Solutions in which the earlier ones are true are kept.
    pub(super) order: Vec<Lit>,
    /// Those to break with lex-leader constraints.
    pub(super) generators: Vec<Permutation>,
    /// Those of which only the first, binary, clause is wanted.
    pub(super) stabilising: Vec<Permutation>,
    /// For some matrices, the first columns of each row, of which at most one can be true.
    pub(super) exclusive: Vec<Vec<Vec<Lit>>>,
    pub(crate) matrices: usize,
    pub(crate) is_cut_short: bool,
}

/// An order under construction.
struct Ordering {
    order: Vec<Lit>,
    places: Vec<Option<usize>>,
}

impl Ordering {
    fn new(formula: &Formula) -> Ordering {
        Ordering { order: Vec::new(), places: vec![None; formula.names.len()] }
    }

    fn push(&mut self, lit: Lit) {
        self.places[lit.var().index()].get_or_insert_with(|| {
            self.order.push(lit);
            self.order.len() - 1
        });
    }

    /// Appends the other variables, `x2` before `x10`, false before true.
    fn complete(mut self, formula: &Formula) -> Vec<Lit> {
        let mut rest: Vec<Var> = (0..self.places.len() as u32).map(Var).collect();
        rest.sort_by_key(|&var| formula.names.number(var).unwrap_or(u64::MAX));
        rest.into_iter().for_each(|var| self.push(!var.lit()));
        self.order
    }
}

impl Selection {
    /// A modeller's own symmetries, in the order of the variables.
    pub(crate) fn of(formula: &Formula, symmetries: Vec<Symmetry>) -> Selection {
        let generators = symmetries.into_iter().map(|symmetry| symmetry.permutation).collect();
        Selection { order: Ordering::new(formula).complete(formula), generators, ..Selection::default() }
    }

    pub(crate) fn detect(formula: &Formula) -> Selection {
        let (graph, literals) = (model::graph_of(formula), 2 * formula.names.len() as u32);
        let mut budgets = [(); 3].map(|()| Budget(STAGE_BUDGET));
        let swaps::Swaps { mut matrices, mut others } = swaps::find(&graph, literals, &mut budgets[0]);
        let in_matrices = matrices.iter().flatten().flatten().copied();
        others.extend(
            automorphisms(&graph, in_matrices, &mut budgets[1])
                .iter()
                .map(|generator| generator.below(literals)),
        );
        others.retain(|generator| !generator.is_identity());

        let mut ordering = Ordering::new(formula);
        matrices.sort_by_key(|rows| std::cmp::Reverse(rows.len() * rows[0].len()));
        let exclusive = order_matrices(&matrices, &graph, &mut ordering);
        let order = ordering.complete(formula);
        let stabilising = stabilising(Group::new(others.clone()), &order, &mut budgets[2]);
        let row_swaps =
            matrices.iter().flat_map(|rows| rows.windows(2)).map(|pair| swaps::row_swap(&pair[0], &pair[1]));
        let generators = row_swaps.chain(others).collect();
        Selection {
            order,
            generators,
            stabilising,
            exclusive,
            matrices: matrices.len(),
            is_cut_short: budgets.iter().any(Budget::is_spent),
        }
    }

    pub(crate) fn generator_count(&self) -> usize {
        self.generators.len()
    }
}

/// Gives the exclusive columns that each matrix starts with.
fn order_matrices(
    matrices: &[Rows],
    graph: &super::ColouredGraph,
    ordering: &mut Ordering,
) -> Vec<Vec<Vec<Lit>>> {
    let mut firsts = Vec::new();
    let mut rows_of: FxHashMap<Var, Vec<(usize, usize)>> = FxHashMap::default();
    for (matrix, rows) in matrices.iter().enumerate() {
        for (row, points) in rows.iter().enumerate() {
            points.iter().for_each(|&point| rows_of.entry(Lit(point).var()).or_default().push((matrix, row)));
        }
    }
    for rows in matrices {
        // Of a variable's two literals, the one in fewer constraints is tried true first.
        let occurrences = |lit: Lit| (graph.neighbours(lit.0).len(), lit);
        let mut columns: Vec<usize> = (0..rows[0].len())
            .filter(|&at| occurrences(Lit(rows[0][at])) < occurrences(!Lit(rows[0][at])))
            .collect();
        let exclusive = exclusive_set(&columns.iter().map(|&at| Lit(rows[0][at])).collect::<Vec<_>>(), graph);
        columns.sort_by_cached_key(|&at| {
            let var = Lit(rows[0][at]).var();
            (
                ordering.places[var.index()].unwrap_or(usize::MAX),
                !exclusive.contains(&Lit(rows[0][at])),
                std::cmp::Reverse(rows_of[&var].len()),
                rows_of[&var].clone(),
            )
        });
        rows.iter().for_each(|row| columns.iter().for_each(|&at| ordering.push(Lit(row[at]))));
        let count = columns.iter().take_while(|&&at| exclusive.contains(&Lit(rows[0][at]))).count();
        firsts
            .push(rows.iter().map(|row| columns[..count].iter().map(|&at| Lit(row[at])).collect()).collect());
    }
    firsts
}

/// For each literal of `order` in turn, members of `group` that fix all before it and move it to
/// each other literal of its orbit.
fn stabilising(mut group: Group, order: &[Lit], budget: &mut Budget) -> Vec<Permutation> {
    let (mut rng, mut witnesses, mut entries) = (generate::seeded(0), Vec::new(), 0);
    let mut leaders = group.orbit_leaders(2 * order.len());
    let mut sizes = orbit_sizes(&leaders);
    for &lit in order {
        if group.is_trivial() || budget.is_spent() || entries > MAX_WITNESS_ENTRIES {
            break;
        }
        if sizes[leaders[lit.index()] as usize] == 1 {
            continue;
        }
        let orbit = group.orbit(lit.0);
        // A literal that can be flipped is simply set, which says all that the other clauses would.
        let flipped = [(!lit).0];
        for &image in if orbit.points.contains(&flipped[0]) { &flipped[..] } else { &orbit.points[1..] } {
            if entries <= MAX_WITNESS_ENTRIES {
                witnesses.push(orbit.witness(image));
                entries += witnesses.last().map_or(0, |witness| witness.moves().len());
            }
        }
        budget.spend(group.stabiliser_cost() + 10 * order.len());
        group = group.stabiliser(lit.0, &mut rng);
        leaders = group.orbit_leaders(leaders.len());
        sizes = orbit_sizes(&leaders);
    }
    witnesses
}

fn orbit_sizes(leaders: &[u32]) -> Vec<u32> {
    let mut sizes = vec![0; leaders.len()];
    leaders.iter().for_each(|&leader| sizes[leader as usize] += 1);
    sizes
}
