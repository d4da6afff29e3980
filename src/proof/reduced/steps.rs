//! The steps of a reduction as text.
//!
//! Between steps, the core is the input's non-edges, the new edges `@eU_V`, and units that fix every vertex that is
//! gone. The objective has each vertex at its current weight. In a decision problem, a constraint stands in for it.
//! So every witness is local, and every deletion is checked.

use std::fmt;

use crate::compact::reduction::Step;
use crate::encoding::AT_LEAST_LABEL;
use crate::graph::{Graph, Vertex};
use crate::pb::Checked;
use crate::proof::text::Text;
use certiclique_check::reduced::Remainder;

/// A vertex's variable, or with `false` its negation.
#[derive(Clone, Copy)]
struct Literal(u32, bool);

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", if self.1 { "" } else { "~" }, self.0 + 1)
    }
}

fn all(vertices: &[u32], value: bool) -> Vec<Literal> {
    vertices.iter().map(|&v| Literal(v, value)).collect()
}

/// The label of the constraint that two vertices of the remainder are not both chosen.
pub(super) fn edge_label<'t>(text: &'t mut Text, graph: &Graph, u: u32, v: u32) -> &'t mut Text {
    let (u, v) = (Vertex(u.min(v)), Vertex(u.max(v)));
    text.vertex(if graph.adjacent(u, v) { "@e" } else { "@noedge" }, u).vertex("_", v)
}

/// A term for each of `vertices`: its current weight, times its variable after `prefix`.
pub(super) fn weighted<'t>(
    text: &'t mut Text,
    prefix: &str,
    vertices: impl IntoIterator<Item = u32>,
    remainder: &Remainder,
) -> &'t mut Text {
    for v in vertices.into_iter().filter(|&v| remainder.weight(v) > 0) {
        text.put(" ").number(remainder.weight(v)).vertex(prefix, Vertex(v));
    }
    text
}

impl Text {
    fn sum(&mut self, literals: &[Literal], degree: usize) -> &mut Text {
        for literal in literals {
            self.put(" 1 ").show(literal);
        }
        self.put(" >= ").number(degree as u64)
    }

    fn witness(&mut self, chosen: &[u32], dropped: &[u32]) -> &mut Text {
        self.put(" :");
        for (vertices, value) in [(chosen, " -> 1"), (dropped, " -> 0")] {
            for &v in vertices {
                self.vertex(" x", Vertex(v)).put(value);
            }
        }
        self
    }

    /// Adds a clause to the core, as the helper with this number.
    fn add_helper(&mut self, number: usize, clause: &[Literal], chosen: &[u32], dropped: &[u32]) {
        self.put("@h_")
            .number(number as u64)
            .put(" red")
            .sum(clause, 1)
            .witness(chosen, dropped)
            .put(";\ncore id -1;\n");
    }

    fn delete_helper(&mut self, number: usize, chosen: &[u32], dropped: &[u32]) {
        self.put("delc @h_").number(number as u64).witness(chosen, dropped).put(";\n");
    }

    /// Fixes vertices that weigh nothing.
    fn drop_weightless(&mut self, vertices: &[u32]) {
        self.put("red")
            .sum(&all(vertices, false), vertices.len())
            .witness(&[], vertices)
            .put(";\ncore id -1;\n");
    }
}

pub(super) struct StepWriter<'g> {
    graph: &'g Graph,
    /// In a decision problem, how often the constraint on the weight has been rewritten.
    rewrites: Option<u64>,
}

impl<'g> StepWriter<'g> {
    pub(super) fn new(graph: &'g Graph, is_decision: bool) -> Self {
        StepWriter { graph, rewrites: is_decision.then_some(0) }
    }

    /// In a decision problem, the label of the constraint on the weight.
    pub(super) fn weight_label(&self) -> Option<String> {
        self.rewrites
            .map(|count| if count == 0 { AT_LEAST_LABEL.into() } else { format!("{AT_LEAST_LABEL}_{count}") })
    }

    /// Checks, applies and writes a step.
    pub(super) fn write(&mut self, step: &Step, remainder: &mut Remainder, text: &mut Text) -> Checked {
        remainder.check(step)?;
        match *step {
            Step::Drop(v, ref swaps) if swaps.is_empty() => text.drop_weightless(&[v]),
            Step::Drop(v, ref swaps) => write_unconfined(v, swaps, remainder, text)?,
            Step::Take(v) => {
                text.put("red")
                    .sum(&[Literal(v, true)], 1)
                    .witness(&[v], &remainder.neighbours(v))
                    .put(";\ncore id -1;\n");
            }
            Step::Crown(ref pairs) => self.write_crown(pairs, remainder, text),
            Step::Simplicial(v) => {
                let clique = all(&[&[v], &remainder.neighbours(v)[..]].concat(), true);
                text.add_helper(0, &clique, &[v], &[]);
                self.transfer(&clique, remainder.weight(v), text);
                text.delete_helper(0, &[v], &[]);
                text.drop_weightless(&[v]);
            }
            Step::Funnel(v, u) => return self.write_funnel(v, u, remainder, text),
            Step::Fold(v, kept) => return self.write_fold(v, kept, remainder, text),
            Step::Twin(kept, gone) => {
                text.add_helper(0, &[Literal(kept, false), Literal(gone, true)], &[gone], &[]);
                text.add_helper(1, &[Literal(gone, false), Literal(kept, true)], &[kept], &[]);
                self.transfer(&[Literal(gone, true), Literal(kept, false)], remainder.weight(gone), text);
                text.delete_helper(1, &[], &[gone]);
                text.delete_helper(0, &[gone], &[]);
                text.drop_weightless(&[gone]);
            }
        }
        remainder.apply(step)
    }

    fn write_crown(&self, pairs: &[u32], remainder: &Remainder, text: &mut Text) {
        let (taken, heads): (Vec<u32>, Vec<u32>) = pairs.chunks(2).map(|pair| (pair[0], pair[1])).unzip();
        text.put("red")
            .sum(&all(&taken, true), taken.len())
            .witness(&taken, &heads)
            .put(" : subproof\nproofgoal ");
        match self.weight_label() {
            Some(label) => text.show(format_args!("{label} pol -1 {label} +")),
            None => text.put("#2 pol -1"),
        };
        for (&v, &head) in taken.iter().zip(&heads).filter(|&(_, &head)| remainder.weight(head) > 0) {
            edge_label(text.put(" "), self.graph, v, head)
                .put(" ")
                .number(remainder.weight(head))
                .put(" * +");
        }
        text.put("; qed : -1;\nqed;\ncore id -1;\n");
    }

    fn write_funnel(&mut self, v: u32, u: u32, remainder: &mut Remainder, text: &mut Text) -> Checked {
        let (clique, weight, pair) =
            (remainder.other_neighbours(v, u)?, remainder.weight(v), all(&[v, u], true));
        for (at, &member) in clique.iter().enumerate() {
            text.add_helper(1 + at, &[pair[0], pair[1], Literal(member, false)], &[v], &[member]);
        }
        text.add_helper(0, &pair, &[v], &[]);
        remainder.apply(&Step::Funnel(v, u))?;
        self.write_new_edges(remainder, text);
        self.transfer(&pair, weight, text);
        text.delete_helper(0, &[v], &[]);
        for at in 0..clique.len() {
            text.delete_helper(1 + at, &[u], &[]);
        }
        text.drop_weightless(&[v]);
        Ok(())
    }

    fn write_fold(&mut self, v: u32, kept: u32, remainder: &mut Remainder, text: &mut Text) -> Checked {
        let others = remainder.other_neighbours(v, kept)?;
        let around = [&[kept], &others[..]].concat();
        let (weight, weights) =
            (remainder.weight(v), others.iter().map(|&u| remainder.weight(u)).collect::<Vec<_>>());
        for (at, &u) in around.iter().enumerate() {
            text.add_helper(at, &all(&[v, u], true), &[v], &around);
        }
        remainder.apply(&Step::Fold(v, kept))?;
        self.write_new_edges(remainder, text);
        for (&gone, weight) in others.iter().zip(weights) {
            self.transfer(&[Literal(gone, true), Literal(kept, false)], weight, text);
        }
        self.transfer(&all(&[v, kept], true), weight, text);
        for (at, &gone) in others.iter().enumerate() {
            text.delete_helper(1 + at, &[gone], &[]);
        }
        text.delete_helper(0, &[v], &others);
        text.drop_weightless(&[&[v], &others[..]].concat());
        Ok(())
    }

    fn write_new_edges(&self, remainder: &Remainder, text: &mut Text) {
        for &(u, v) in &remainder.joined {
            edge_label(text, self.graph, u, v)
                .put(" rup")
                .sum(&all(&[u, v], false), 1)
                .put(";\ncore id -1;\n");
        }
    }

    /// Takes `weight` off each of `literals`, of which unit propagation on the core makes exactly one true.
    fn transfer(&mut self, literals: &[Literal], weight: u64, text: &mut Text) {
        if weight == 0 {
            return;
        }
        let negated: Vec<Literal> = literals.iter().map(|&Literal(v, value)| Literal(v, !value)).collect();
        let refute_two = |text: &mut Text| {
            for &literal in &negated[2.min(negated.len())..] {
                text.put("rup").sum(&[literal], 1).put(";");
            }
            text.put("rup >= 1; qed : -1;\n");
        };
        let Some(old) = self.weight_label() else {
            text.put("obju diff");
            for literal in &negated {
                text.show(format_args!(" -{weight} {literal}"));
            }
            text.put(" ").show(u128::from(weight) * (literals.len() as u128 - 1));
            if literals.len() > 2 {
                refute_two(text.put(" : subproof\nproofgoal #2 "));
                text.put("qed");
            }
            text.put(";\n");
            return;
        };
        self.rewrites = self.rewrites.map(|count| count + 1);
        let new = self.weight_label().unwrap_or_default();
        refute_two(text.put("@one_ pbc").sum(&negated, negated.len() - 1).put(" : subproof\n"));
        text.show(format_args!("{new} pol {old} @one_ {weight} * +;\ncore id -1;\ndel id @one_;\n"));
        text.show(format_args!("delc {old} : : subproof\nrup")).sum(literals, 1);
        text.show(format_args!(";\npol -2 {new} + -1 {weight} * +;\nqed : -1;\n"));
    }
}

/// "Not all of the set", for each set of the chain, the longest first. The last says that `v` is not chosen.
fn write_unconfined(v: u32, swaps: &[u32], remainder: &mut Remainder, text: &mut Text) -> Checked {
    let members = remainder.confining_set(v, swaps)?;
    for (at, &swap) in swaps.iter().enumerate().rev() {
        let mut swapped = remainder.neighbours(swap);
        swapped.retain(|u| members[..=at].contains(u));
        if at > 0 {
            text.put("@h_").number(at as u64).put(" ");
        }
        text.put("red").sum(&all(&members[..=at], false), 1).witness(&[swap], &swapped).put(";\n");
    }
    text.put("core id -1;\n");
    for at in 1..swaps.len() {
        text.put("del id @h_").number(at as u64).put(";\n");
    }
    Ok(())
}
