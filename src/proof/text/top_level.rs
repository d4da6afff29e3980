//! The statements of a search as text: `soli` and `obji`, the order, `dom` and `red`, and a `pbc` for each join.

use num_bigint::BigUint;

use super::buffer::Text;
use super::order::define_order;
use super::phrases::BOUND;
use crate::compact::statement::Statement;
use crate::encoding::AT_LEAST_LABEL;
use crate::graph::{Graph, Vertex};

pub(in crate::proof) struct TopLevel<'g> {
    graph: &'g Graph,
    total: u128,
    at_least: Option<u128>,
    /// The weight that `BOUND` asks to exceed. A lower floor needs no text.
    exceeded: Option<u128>,
}

impl<'g> TopLevel<'g> {
    /// Until it is started, it is for a piece of proof whose floors the proof around it has passed.
    pub(in crate::proof) fn new(graph: &'g Graph) -> Self {
        TopLevel { graph, total: 0, at_least: None, exceeded: Some(u128::MAX) }
    }

    pub(in crate::proof) fn start(&mut self, at_least: Option<u128>, text: &mut Text) {
        let graph = self.graph;
        *self = TopLevel { graph, total: graph.weight_of(graph.vertices()), at_least, exceeded: None };
        let constraints = graph.non_edge_count() + u64::from(at_least.is_some());
        text.put("pseudo-Boolean proof version 3.0\nf ").number(constraints).put(";\n");
        if at_least.is_some() {
            text.put(BOUND).put(" pol ").put(AT_LEAST_LABEL).put(";\n");
        }
    }

    pub(in crate::proof) fn write(&mut self, statement: &Statement, text: &mut Text) {
        match statement {
            // The solver's cliques are maximal, so their non-edges make every other variable false.
            Statement::Clique(members) => {
                self.exceeded = self.exceeded.max(Some(self.graph.weight_of(members.iter().copied())));
                if self.at_least.is_some() {
                    text.put("sol")
                } else {
                    text.put(BOUND).put(" soli")
                };
                text.vertices(" x", members).put(";\n");
            }
            &Statement::Floor(weight) if self.exceeded < Some(weight) => {
                self.exceeded = Some(weight);
                text.put(BOUND).put(" obji ").show(self.total.saturating_sub(weight)).put(";\n");
            }
            Statement::Floor(_) | Statement::Order { leaders: None, .. } => {}
            Statement::Order { ranked, leaders: Some(leaders) } => load_order(ranked, *leaders, text),
            &Statement::Domination { u, ref dominated, is_eager } => {
                for &v in dominated {
                    text.put(if is_eager { "red" } else { "dom" })
                        .vertex(" 1 x", u)
                        .vertex(" 1 ~x", v)
                        .put(" >= 1 :");
                    text.vertex(" x", u).vertex(" -> x", v).vertex(" x", v).vertex(" -> x", u).put(";\n");
                }
            }
            Statement::Symmetry { lemma, w, alternatives, moves } => {
                text.label(*lemma)
                    .put(" dom")
                    .vertices(" 1 x", alternatives)
                    .vertex(" 1 ~x", *w)
                    .put(" >= 1 :");
                for &(image, v) in moves {
                    text.vertex(" x", image).vertex(" x", v);
                }
                text.put(";\n");
            }
            Statement::Join { lemma, claim, parts } => {
                text.label(*lemma).open_subproof(claim.into());
                parts.iter().for_each(|part| _ = text.cite(part.0));
                text.put("qed;\n");
                if parts.iter().any(|part| part.1) {
                    text.put("del id");
                    parts.iter().filter(|part| part.1).for_each(|part| _ = text.put(" ").label(part.0));
                    text.put(";\n");
                }
            }
            Statement::Splice => _ = text.put("setlvl 1;\n"),
            &Statement::Keep { result, lemma } => {
                text.put("setlvl 0;\n").label(lemma).put(" ").cite(result).put("\nwiplvl 1;\n");
            }
            &Statement::End { lower, upper } => self.conclude(lower, upper, text),
        }
    }

    fn conclude(&self, lower: u128, upper: u128, text: &mut Text) {
        let left_out = |weight: u128| self.total.saturating_sub(weight);
        text.put("output NONE;\nconclusion ");
        match self.at_least {
            None => text.put("BOUNDS ").show(left_out(upper)).put(" ").show(left_out(lower)),
            Some(wanted) if lower >= wanted => text.put("SAT"),
            Some(wanted) if upper < wanted => text.put("UNSAT"),
            Some(_) => text.put("NONE"),
        };
        text.put(";\nend pseudo-Boolean proof;\n");
    }
}

/// The last vertices, the `leaders`, each outweigh all before them. The others count by rank, which keeps the
/// coefficients short and is enough for a swap.
fn load_order(ranked: &[Vertex], leaders: usize, text: &mut Text) {
    let linear = (ranked.len() - leaders) as u64;
    let first_power = BigUint::from(linear * (linear + 1) / 2 + 1);
    let coefficients: Vec<_> =
        (1..=linear).map(BigUint::from).chain((0..leaders).map(|i| &first_power << i)).collect();
    define_order(text, "rank", &coefficients);
    text.put("load_order rank").vertices(" x", ranked).put(";\n");
}
