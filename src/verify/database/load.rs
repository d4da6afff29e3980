//! The database at the start of a proof.

use std::borrow::Cow;
use std::rc::Rc;

use super::Database;
use crate::bits::BitMatrix;
use crate::encoding::AT_LEAST_LABEL;
use crate::graph::Graph;
use crate::pb::{Constraint, Formula, Int, Linear, Lit, Var};
use crate::verify::constraints::{Body, NonEdges, Store, WeightSum, Weights};
use crate::verify::fast::FastPath;
use crate::verify::problem::Problem;

/// A formula is only recognised as a clique model up to this size: its matrix takes 32 MB.
const RECOGNISED_VARIABLES: usize = 1 << 14;

/// The weight of the chosen vertices, or with `negated` of the others.
fn vertex_weights(graph: &Graph, negated: bool) -> Linear {
    let terms = graph
        .vertices()
        .map(|v| (Var(v.0).lit().negated_if(negated), Int::from(u128::from(graph.weight(v)))));
    let mut sum = Linear { terms: terms.collect(), constant: Int::ZERO };
    sum.normalise();
    sum
}

impl<'a> Database<'a> {
    /// The constraints of a problem, and its objective.
    pub(in crate::verify) fn of_problem(problem: Problem<'a>, has_shortcuts: bool) -> (Self, Option<Linear>) {
        let database = Database { has_shortcuts, ..Database::empty() };
        match problem {
            Problem::MaximumClique(graph) => {
                (database.with_graph(graph, None), Some(vertex_weights(graph, true)))
            }
            Problem::CliqueOfAtLeast(graph, weight) => (database.with_graph(graph, Some(weight)), None),
            Problem::MaximalCliques(..) | Problem::AllCliques(..) => {
                unreachable!("an enumeration in text is checked against its formula")
            }
            Problem::Formula(formula) => (database.with_formula(formula), formula.objective.clone()),
        }
    }

    fn with_graph(self, graph: &'a Graph, at_least: Option<u128>) -> Self {
        let non_edges = NonEdges::new(graph);
        let mut database = Database { store: Store::starting_at(non_edges.count + 1), ..self };
        database.non_edges = Some(non_edges);
        if database.has_shortcuts && !graph.is_implicit() {
            let weights = Weights::new(graph.vertices().map(|v| i64::try_from(graph.weight(v)).ok()));
            database.fast = weights.map(|weights| FastPath::new(Cow::Borrowed(graph), Rc::new(weights)));
        }
        if let Some(weight) = at_least.map(Int::from) {
            let plain = || Body::Plain(vertex_weights(graph, false).at_least(&weight));
            let handle = database.add_weight_bound(database.weight_at_least(&weight).unwrap_or_else(plain));
            database.set_label(AT_LEAST_LABEL.as_bytes(), handle);
        }
        database
    }

    fn with_formula(self, formula: &Formula) -> Self {
        let mut database = self;
        let model = if database.has_shortcuts { clique_model(formula) } else { None };
        let non_edge_count = model.as_ref().map_or(formula.constraints.len(), |model| model.non_edge_count);
        for constraint in &formula.constraints[..non_edge_count] {
            database.add(Body::Plain(constraint.clone()), true);
        }
        if let Some(model) = model {
            database.fast = Some(FastPath::new(Cow::Owned(model.graph), Rc::new(model.weights)));
            database.stored_non_edges = non_edge_count as u64;
        }
        for last in &formula.constraints[non_edge_count..] {
            let body = database.weight_at_least(last.degree()).unwrap_or_else(|| Body::Plain(last.clone()));
            database.add_weight_bound(body);
        }
        for (label, id) in &formula.labels {
            database.set_label(label, database.handle_for_label(*id));
        }
        database
    }

    /// "The chosen vertices weigh at least `weight`", if the fast path can hold it.
    pub(in crate::verify) fn weight_at_least(&self, weight: &Int) -> Option<Body> {
        let sum = WeightSum::at_least(self.fast.as_ref()?.weights().clone(), weight.small()?)?;
        Some(Body::Sum(Box::new(sum)))
    }
}

struct CliqueModel {
    graph: Graph,
    weights: Weights,
    /// How many of the formula's constraints, from the first, are non-edges. At most one follows.
    non_edge_count: usize,
}

/// Recognises non-edges with either an objective over negated variables or a last constraint
/// over plain ones, whatever their order and names.
fn clique_model(formula: &Formula) -> Option<CliqueModel> {
    let n = Some(formula.names.len()).filter(|&n| n <= RECOGNISED_VARIABLES)?;
    let (terms, non_edges): (Vec<(Lit, Int)>, &[Constraint]) = match &formula.objective {
        Some(objective) => {
            (objective.terms.iter().map(|(lit, c)| (!*lit, c.clone())).collect(), &formula.constraints)
        }
        None => formula.constraints.split_last().map(|(last, rest)| (last.to_linear().terms, rest))?,
    };
    let is_non_edge = |c: &Constraint| {
        c.cardinality_degree() == Some(1) && matches!(c.lits(), [a, b] if a.is_negated() && b.is_negated())
    };
    if terms.iter().any(|term| term.0.is_negated()) || !non_edges.iter().all(is_non_edge) {
        return None;
    }
    let mut weights = vec![Some(0); n];
    terms.iter().for_each(|(lit, weight)| weights[lit.var().index()] = weight.small());
    let mut matrix = BitMatrix::new(n);
    non_edges.iter().for_each(|c| matrix.join(c.lits()[0].var().index(), c.lits()[1].var().index()));
    matrix.complement();
    Some(CliqueModel {
        graph: Graph::from_matrix(matrix),
        weights: Weights::new(weights)?,
        non_edge_count: non_edges.len(),
    })
}
