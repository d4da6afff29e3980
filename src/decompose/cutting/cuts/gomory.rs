//! Chvátal-Gomory cuts whose multipliers are a row of the basis's inverse, if that has a small denominator.
//!
//! They reach what halves cannot, such as that sets of four use at most 48 of 50 items.

use std::sync::Arc;

use crate::decompose::cutting::relaxation::Relaxation;
use crate::decompose::cutting::row::Row;
use crate::simplex::Workspace;

const LARGEST_DIVISOR: u32 = 24;
const MOST_ROWS: usize = 100;

/// The cut of a fractional vertex.
pub(super) fn of_vertex(node: &Relaxation, v: u32, values: &[f64], workspace: &mut Workspace) -> Option<Row> {
    let is_whole = |number: f64| (number - number.round()).abs() < 1e-6;
    (2..=LARGEST_DIVISOR).find(|&divisor| is_whole(values[v as usize] * f64::from(divisor)))?;
    let mut multipliers = node.multipliers_of(v, workspace);
    multipliers.retain(|&(_, multiplier)| !is_whole(multiplier));
    let fits = |&divisor: &u32| multipliers.iter().all(|it| is_whole(it.1 * f64::from(divisor)));
    let divisor = (3..=LARGEST_DIVISOR).find(fits).filter(|_| multipliers.len() <= MOST_ROWS)?;
    let residue =
        |number: f64| ((number * f64::from(divisor)).round() as i64).rem_euclid(divisor.into()) as u32;
    // Of the multiples, that one cuts deepest whose bound loses the most by the rounding.
    let times = (1..divisor).max_by_key(|&times| residue(values[v as usize] * f64::from(times)))?;
    let scaled = |(row, multiplier): (&Arc<Row>, f64)| (row.clone(), residue(multiplier * f64::from(times)));
    let parts: Vec<(Arc<Row>, u32)> = multipliers.into_iter().map(scaled).filter(|part| part.1 > 0).collect();
    workspace.add_work(parts.iter().map(|part| 30 * part.0.terms.len() as u64).sum());
    Some(Row::rounded(parts, divisor, |u| values[u as usize] == 1.0))
}
