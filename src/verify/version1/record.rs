//! A record as a statement: its premises are looked up now, and its lemma is added before it is checked.

use certiclique_check::search::Premises;

use crate::compact::record::Reader;
use crate::compact::{Frame, Kind};
use crate::graph::{Graph, Vertex};
use crate::pb::{Checked, Constraint, Int, refuse};
use crate::verify::constraints::{Body, variable};
use crate::verify::database::Place;
use crate::verify::verifier::{Label, Verifier};

/// The label of the constraint that says how much the chosen vertices weigh at least.
const WEIGHT_LABEL: &[u8] = b"@_";

fn all_false(mut vertices: Vec<Vertex>) -> Constraint {
    vertices.sort_unstable();
    vertices.dedup();
    Constraint::cardinality(vertices.iter().map(|&v| !variable(v).lit()), vertices.len() as i64)
}

/// The degree of `constraint`, if no clique gives its left-hand side more than its own weight.
fn weight_demanded(constraint: &Constraint, graph: &Graph) -> Option<u128> {
    for (lit, coefficient) in constraint.terms() {
        let is_vertex = !lit.is_negated() && lit.var().index() < graph.vertex_count();
        if !is_vertex || *coefficient > Int::from(u128::from(graph.weight(Vertex(lit.var().0)))) {
            return None;
        }
    }
    Some(constraint.degree().clamped())
}

impl Verifier<'_> {
    /// Adds the lemma of a record, at the top level. Nothing that follows may be believed until the
    /// record has been checked against the premises that this returns.
    pub(in crate::verify) fn assume_record(&mut self, frame: &Frame, graph: &Graph) -> Checked<Premises> {
        if self.is_version_2() {
            refuse!("records go with text of version 3.0");
        }
        if self.database.non_edges.as_ref().is_none_or(|all| all.live_count() != all.count) {
            refuse!("a record rests on every non-edge, but some have been deleted");
        }
        let needed = self.needed_weight(graph)?;
        let facts = self.database.facts(graph.vertex_count());
        let premises = Premises { needed, possible: facts.possible() };
        let mut reader = Reader::new(&frame.payload);
        let lemma = if frame.kind == Kind::Peeling {
            (self.rule, self.label) = ("peeling", None);
            all_false(reader.peeling(graph.vertex_count())?)
        } else {
            let head = reader.head(graph.vertex_count())?;
            if let Some((u, v)) = head.dominations.iter().find(|&&pair| !facts.has_domination(pair)) {
                refuse!("the record cites `1 x{} 1 ~x{} >= 1`, which is not live", u.0 + 1, v.0 + 1);
            }
            (self.rule, self.label) =
                ("tree", Some(Label::from_slice(format!("@_{}", head.lemma).as_bytes())));
            let chosen = head.claim.chosen.iter().map(|&v| variable(v).lit());
            let conditions: Vec<_> =
                chosen.chain(head.claim.excluded.iter().map(|&v| !variable(v).lit())).collect();
            head.claim.targets.map_or(Constraint::cardinality([], 1), all_false).implied_by(&conditions)
        };
        self.derive(Body::Plain(lemma));
        Ok(premises)
    }

    fn needed_weight(&self, graph: &Graph) -> Checked<u128> {
        let Place::Stored(handle) = self.database.find_label(WEIGHT_LABEL)? else {
            refuse!("`@_` is a non-edge, but must bound the weight of the clique")
        };
        let needed = match &self.database.store.at(handle.slot).body {
            Body::Sum(sum) if sum.times == 1 && sum.terms.is_empty() => Some(sum.degree.max(0) as u128),
            other => weight_demanded(other.constraint(), graph),
        };
        needed.ok_or_else(|| "`@_` must bound the weight of the clique from below".into())
    }
}
