//! What the live constraints say outright about the vertices, in the form that records rest on.
//!
//! Every constraint is counted as it comes and goes, so a fact is here exactly while it is live.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::bits;
use crate::graph::Vertex;
use crate::verify::constraints::Body;

pub(in crate::verify) struct Facts {
    /// By vertex: how many constraints say, of it and perhaps others, that all are false.
    refutations: Vec<u64>,
    /// The vertices with no refutation. Records keep the version that they were given.
    possible: Arc<Vec<u64>>,
    /// By `(u, v)`: the copies of the clause `u or not v`.
    dominations: FxHashMap<(Vertex, Vertex), u64>,
}

impl Facts {
    pub(super) fn none(vertices: usize) -> Facts {
        let possible = Arc::new(bits::full(vertices));
        Facts { refutations: vec![0; vertices], possible, dominations: FxHashMap::default() }
    }

    pub(in crate::verify) fn possible(&self) -> Arc<Vec<u64>> {
        self.possible.clone()
    }

    pub(in crate::verify) fn has_domination(&self, pair: (Vertex, Vertex)) -> bool {
        self.dominations.contains_key(&pair)
    }

    /// Counts a constraint that is added, with a `change` of 1, or removed, with -1.
    pub(super) fn count(&mut self, body: &Body, change: i64) {
        let Body::Plain(constraint) = body else { return };
        let (lits, Some(degree)) = (constraint.lits(), constraint.cardinality_degree()) else { return };
        if lits.last().is_none_or(|last| last.var().index() >= self.refutations.len()) {
            return;
        }
        if degree == lits.len() as i64 && lits.iter().all(|lit| lit.is_negated()) {
            let possible = Arc::make_mut(&mut self.possible);
            for v in lits.iter().map(|lit| lit.var().index()) {
                self.refutations[v] = self.refutations[v].wrapping_add_signed(change);
                if self.refutations[v] == 0 { bits::insert(possible, v) } else { bits::remove(possible, v) }
            }
        } else if let (&[a, b], 1) = (lits, degree)
            && a.is_negated() != b.is_negated()
        {
            let (u, v) = if b.is_negated() { (a, b) } else { (b, a) };
            let pair = (Vertex(u.var().0), Vertex(v.var().0));
            let copies = self.dominations.entry(pair).or_default();
            *copies = copies.wrapping_add_signed(change);
            if *copies == 0 {
                self.dominations.remove(&pair);
            }
        }
    }
}
