//! The non-edge constraints of a graph's model, which are computed and never stored.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use crate::encoding::{self, NonEdgeIds};
use crate::graph::{Graph, Vertex};
use crate::pb::{Constraint, Lit, Var};

/// Graphs up to this size get a table from id to non-edge: 8 MB at the most.
const TABLED_VERTICES: usize = 2048;

/// Two vertices, the smaller first.
pub(in crate::verify) type Pair = (Vertex, Vertex);

/// The variable of a vertex.
#[inline]
pub(in crate::verify) fn variable(v: Vertex) -> Var {
    Var(v.0)
}

pub(in crate::verify) fn non_edge_clause((u, v): Pair) -> Constraint {
    Constraint::cardinality([!variable(u).lit(), !variable(v).lit()], 1)
}

/// They have the ids from 1 to `count`, and are all in the core.
pub(in crate::verify) struct NonEdges<'g> {
    pub(in crate::verify) graph: &'g Graph,
    pub(in crate::verify) count: u64,
    ids: OnceCell<NonEdgeIds<'g>>,
    table: OnceCell<Vec<(u16, u16)>>,
    deleted: FxHashSet<Pair>,
}

impl<'g> NonEdges<'g> {
    pub(in crate::verify) fn new(graph: &'g Graph) -> Self {
        let count = graph.non_edge_count();
        NonEdges { graph, count, ids: OnceCell::new(), table: OnceCell::new(), deleted: FxHashSet::default() }
    }

    fn ids(&self) -> &NonEdgeIds<'g> {
        self.ids.get_or_init(|| NonEdgeIds::new(self.graph))
    }

    pub(in crate::verify) fn id(&self, (u, v): Pair) -> u64 {
        self.ids().id(u, v)
    }

    /// The non-edge with an id from 1 to `count`, deleted or not.
    #[inline(always)]
    pub(in crate::verify) fn ends(&self, id: u64) -> Pair {
        if self.graph.vertex_count() > TABLED_VERTICES {
            return self.ids().ends(id);
        }
        let build = || encoding::non_edges(self.graph).map(|(u, v)| (u.0 as u16, v.0 as u16)).collect();
        let (u, v) = self.table.get_or_init(build)[id as usize - 1];
        (Vertex(u.into()), Vertex(v.into()))
    }

    /// The non-edge that the model calls `label`, deleted or not.
    #[inline]
    pub(in crate::verify) fn labelled(&self, label: &[u8]) -> Option<Pair> {
        let numbers = label.strip_prefix(b"@noedge")?;
        let (first, second) = numbers.split_at(numbers.iter().position(|&byte| byte == b'_')?);
        let vertex = |digits: &[u8]| {
            let well_formed = matches!(digits, [b'1'..=b'9', ..])
                && digits.len() < 10
                && digits.iter().all(u8::is_ascii_digit);
            let number = well_formed
                .then(|| digits.iter().fold(0, |value, digit| value * 10 + u32::from(digit - b'0')))?;
            self.vertex(Var(number - 1))
        };
        let (u, v) = (vertex(first)?, vertex(&second[1..])?);
        (u < v && !self.graph.adjacent(u, v)).then_some((u, v))
    }

    #[inline]
    pub(in crate::verify) fn vertex(&self, var: Var) -> Option<Vertex> {
        (var.index() < self.graph.vertex_count()).then_some(Vertex(var.0))
    }

    #[inline]
    pub(in crate::verify) fn is_deleted(&self, pair: Pair) -> bool {
        !self.deleted.is_empty() && self.deleted.contains(&pair)
    }

    pub(in crate::verify) fn live_count(&self) -> u64 {
        self.count - self.deleted.len() as u64
    }

    pub(in crate::verify) fn delete(&mut self, pair: Pair) {
        self.deleted.insert(pair);
    }

    /// The live non-edge whose clause is `a or b`.
    #[inline]
    pub(in crate::verify) fn with_literals(&self, a: Lit, b: Lit) -> Option<Pair> {
        let (u, v) = (self.vertex(a.min(b).var())?, self.vertex(a.max(b).var())?);
        let is_live = a.is_negated()
            && b.is_negated()
            && u != v
            && !self.graph.adjacent(u, v)
            && !self.is_deleted((u, v));
        is_live.then_some((u, v))
    }

    /// The vertices that share a live non-edge with `v`.
    pub(in crate::verify) fn partners(&self, v: Vertex) -> impl Iterator<Item = Vertex> {
        self.graph.non_neighbours(v).filter(move |&u| !self.is_deleted((u.min(v), u.max(v))))
    }

    /// A live non-edge whose clause an assignment does not satisfy.
    pub(in crate::verify) fn unsatisfied(&self, value: impl Fn(Lit) -> Option<bool>) -> Option<Pair> {
        let possible: Vec<Vertex> =
            self.graph.vertices().filter(|&v| value(variable(v).lit()) != Some(false)).collect();
        if self.graph.is_implicit() {
            let mut pairs = possible.iter().flat_map(|&u| self.partners(u).map(move |v| (u, v)));
            return pairs.find(|&(_, v)| value(variable(v).lit()) != Some(false));
        }
        let mut pairs =
            possible.iter().enumerate().flat_map(|(i, &v)| possible[..i].iter().map(move |&u| (u, v)));
        pairs.find(|&(u, v)| !self.graph.adjacent(u, v) && !self.is_deleted((u, v)))
    }
}
