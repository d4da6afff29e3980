//! Columns of a matrix that exclude each other, and the literals that sorting the rows then makes false.
//!
//! Let each row have at most one of the first columns, and each column a row. With the rows sorted, the first row has
//! the first column, and so on: column `i` is in none of the rows before `i` (orbitopal fixing; Kaibel, Peinhardt and
//! Pfetsch, 2011). Each such unit follows from the earlier ones by unit propagation.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ColouredGraph;
use crate::bits::{self, BitMatrix};
use crate::pb::{Formula, Lit};

/// Many of `lits`, of which binary clauses allow at most one to be true. In a colouring they are a clique, and with
/// their columns first, the order of the rows gives each its colour.
pub(super) fn exclusive_set(lits: &[Lit], graph: &ColouredGraph) -> FxHashSet<Lit> {
    const MOST_STARTS: usize = 64;
    const MOST_COLUMNS: usize = 1 << 14;
    let lits = &lits[..lits.len().min(MOST_COLUMNS)];
    let places: FxHashMap<u32, usize> = lits.iter().map(|&lit| (!lit).0).zip(0..).collect();
    let mut rows = BitMatrix::new(lits.len());
    for (place, &lit) in lits.iter().enumerate() {
        for &other in graph.neighbours((!lit).0).iter().filter_map(|node| places.get(node)) {
            rows.join(place, other);
        }
    }
    let mut starts: Vec<usize> = (0..lits.len()).collect();
    starts.sort_by_cached_key(|&place| std::cmp::Reverse(bits::count(rows.row(place))));
    let mut best = Vec::new();
    for start in starts.into_iter().take(MOST_STARTS) {
        if bits::count(rows.row(start)) < best.len() {
            break;
        }
        let (mut set, mut fitting) = (vec![start], rows.row(start).to_vec());
        while let Some(next) =
            { bits::ones(&fitting).max_by_key(|&place| bits::count_common(rows.row(place), &fitting)) }
        {
            set.push(next);
            bits::intersect(&mut fitting, rows.row(next));
        }
        best = std::cmp::max_by_key(set, best, Vec::len);
    }
    if best.len() < 3 { FxHashSet::default() } else { best.into_iter().map(|place| lits[place]).collect() }
}

/// The literals of `rows` that are false, in an order in which they follow. `compared` says in how many of their
/// first places two rows are sorted by breaking clauses.
pub(super) fn fixed(
    rows: &[Vec<Lit>],
    formula: &Formula,
    compared: impl Fn(&[Lit], &[Lit]) -> usize,
) -> Vec<Lit> {
    let width = rows.windows(2).map(|pair| compared(&pair[0], &pair[1])).min().unwrap_or(0);
    let has_length = |lits: &&[Lit]| width > 0 && lits.len() == rows.len();
    let clauses: FxHashSet<&[Lit]> = formula
        .constraints
        .iter()
        .filter(|it| it.is_clause())
        .map(|it| it.lits())
        .filter(has_length)
        .collect();
    let has_a_row = |&column: &usize| {
        let mut lits: Vec<Lit> = rows.iter().map(|row| row[column]).collect();
        lits.sort_unstable();
        clauses.contains(&lits[..])
    };
    let columns = (0..width.min(rows.len())).take_while(has_a_row);
    columns.flat_map(|column| &rows[column][column + 1..]).copied().collect()
}
