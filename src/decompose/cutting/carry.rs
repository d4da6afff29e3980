//! Carrying rows over to what the reductions have left.
//!
//! Reductions only remove vertices and add edges, so a row still holds without the vertices that are gone. The proof
//! derives it anew, which can make it stronger.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::row::{Origin, Row};
use super::tools::Tools;
use crate::compact::cutting::MOST_STATES;
use crate::reduce::Part;

struct Carrier<'c> {
    /// The new number of an old vertex.
    renumber: &'c dyn Fn(u32) -> Option<u32>,
    part: &'c Part,
    tools: &'c mut Tools,
    /// By the old row's address. A row that says nothing of the new vertices has none.
    carried: FxHashMap<usize, Option<Arc<Row>>>,
}

/// Those of `rows` that say something about `part`.
pub(super) fn carry(
    rows: &[Arc<Row>],
    renumber: &dyn Fn(u32) -> Option<u32>,
    part: &Part,
    tools: &mut Tools,
) -> Vec<Arc<Row>> {
    let (mut carrier, mut seen) =
        (Carrier { renumber, part, tools, carried: FxHashMap::default() }, FxHashSet::default());
    let is_useful = |row: &Arc<Row>| row.terms.iter().map(|term| term.1).sum::<u32>() > row.bound;
    rows.iter()
        .filter_map(|row| carrier.carry(row))
        .filter(|row| is_useful(row) && seen.insert(row.fingerprint()))
        .collect()
}

impl Carrier<'_> {
    fn carry(&mut self, row: &Arc<Row>) -> Option<Arc<Row>> {
        if let Some(carried) = self.carried.get(&row.address()) {
            return carried.clone();
        }
        let carried = self.derive(row).map(Arc::new);
        self.carried.insert(row.address(), carried.clone());
        carried
    }

    fn derive(&mut self, row: &Row) -> Option<Row> {
        let terms = row.terms.iter().filter_map(|&(v, coefficient)| Some(((self.renumber)(v)?, coefficient)));
        let (vertices, coefficients): (Vec<u32>, Vec<u32>) = terms.unzip();
        if vertices.is_empty() {
            return None;
        }
        match &row.origin {
            Origin::Clique => Some(self.tools.separator.cliques.grown(vertices)),
            Origin::Sum(parts, divisor) => {
                let parts = parts.iter().filter_map(|(row, times)| Some((self.carry(row)?, *times)));
                Some(Row::rounded(parts.collect(), *divisor, |_| false))
            }
            Origin::Window => {
                let windows = &mut self.tools.separator.windows;
                windows
                    .diagram
                    .build_in_order(self.part, &vertices, MOST_STATES)
                    .then(|| windows.row(&coefficients))
            }
        }
    }
}
