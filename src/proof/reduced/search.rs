//! The text of a part's search, rewritten to stand in the proof about the whole graph.
//!
//! The search assumes a clique heavier than its incumbent, which holds for no reason in the whole graph. So each
//! incumbent gets a new variable `hN`, which says that the part weighs more, and which implies the one before.
//! Every lemma gets the latest as a further condition. The search's contradiction then makes that variable false.
//!
//! A search with an order or with dominance has no such text: what this makes of it is rejected.

use super::steps::{edge_label, weighted};
use crate::compact::{Frame, Kind};
use crate::graph::Graph;
use crate::pb::{Checked, refuse};
use crate::proof::text::{Expander, NonEdgeNames, Text};
use certiclique_check::Rejection;
use certiclique_check::reduced::Remainder;

pub(super) struct SearchWriter<'s> {
    graph: &'s Graph,
    remainder: &'s Remainder,
    members: &'s [u32],
    at_least: Option<u128>,
    expander: Expander<'s>,
    /// The number of the last variable `hN` in the whole proof, and the weight that it exceeds if it is this part's.
    pub(super) variables: u64,
    exceeded: Option<u128>,
    /// What the search concludes, once it has.
    bound: Option<u128>,
}

/// The number that `text` starts with, and what follows it.
fn leading_number(text: &str) -> Checked<(u128, &str)> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    Ok((digits.parse().map_err(|_| "a number is missing from the text of a part")?, rest))
}

impl<'s> SearchWriter<'s> {
    /// `part` is the clique problem on the `members` of the `remainder` of `graph`.
    pub(super) fn new(
        graph: &'s Graph,
        remainder: &'s Remainder,
        members: &'s [u32],
        part: &'s Graph,
        at_least: Option<u128>,
        variables: u64,
    ) -> Self {
        let expander = Expander::new(part, NonEdgeNames::labels(part), 0, 1);
        SearchWriter { graph, remainder, members, at_least, expander, variables, exceeded: None, bound: None }
    }

    fn total(&self) -> u128 {
        self.remainder.weight_of(self.members)
    }

    /// Of a search's first lines, only what a decision asks for has a place in the whole.
    pub(super) fn start(&mut self, out: &mut Text) {
        self.expander.top_level.start(self.at_least, &mut Text::default());
        if let Some(weight) = self.at_least {
            self.exceed(weight.saturating_sub(1), out);
        }
    }

    pub(super) fn write(&mut self, frame: &Frame, out: &mut Text) -> Result<(), Rejection> {
        let mut own = Text::default();
        self.expander.expand_frame(frame, &mut own)?;
        let text = str::from_utf8(own.as_bytes())
            .map_err(|_| frame.rejection(0, "the text of a part is not in UTF-8"))?;
        text.lines()
            .try_for_each(|line| self.write_line(line, frame.kind, out))
            .map_err(|reason| frame.rejection(0, &reason))
    }

    fn write_line(&mut self, line: &str, kind: Kind, out: &mut Text) -> Checked {
        let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
        match first {
            "pseudo-Boolean" | "f" | "sol" | "output" | "end" => {}
            "conclusion" => self.bound = Some(self.concluded(rest)?),
            "@_" => self.exceed(self.assumed(rest)?, out),
            "setlvl" | "wiplvl" => {
                _ = out.show(format_args!("{first} {};\n", leading_number(rest)?.0.saturating_add(1)))
            }
            "rup" if kind == Kind::Peeling => {
                self.rename(rest, out.put("rup h").number(self.variables).put(" ==> "))?
            }
            _ => match rest.strip_prefix("pbc").filter(|_| first.starts_with("@_")) {
                Some(claim) => {
                    out.put(first).put(" pbc h").number(self.variables).put(if claim.contains("==>") {
                        ""
                    } else {
                        " ==>"
                    });
                    self.rename(claim, out)?;
                }
                None => self.rename(line, out)?,
            },
        }
        Ok(())
    }

    /// The weight that the statement of `@_` asks to exceed.
    fn assumed(&self, statement: &str) -> Checked<u128> {
        if let Some(value) = statement.strip_prefix("obji ") {
            return Ok(self.total().saturating_sub(leading_number(value)?.0));
        }
        if let Some(clique) = statement.strip_prefix("soli") {
            let members = clique.split(" x").skip(1).map(|number| Ok(self.member(number)?.0));
            return Ok(self.remainder.weight_of(&members.collect::<Checked<Vec<u32>>>()?));
        }
        self.at_least
            .map(|weight| weight.saturating_sub(1))
            .ok_or_else(|| "the text of a part defines `@_` in a way that has no expansion".into())
    }

    fn concluded(&self, conclusion: &str) -> Checked<u128> {
        Ok(match (conclusion.strip_prefix("BOUNDS "), self.at_least) {
            (Some(bounds), _) => self.total().saturating_sub(leading_number(bounds)?.0),
            (None, Some(weight)) if conclusion.starts_with("UNSAT") => {
                weight.saturating_sub(1).min(self.total())
            }
            _ => self.total(),
        })
    }

    fn exceed(&mut self, weight: u128, out: &mut Text) {
        let (total, weight) = (self.total(), weight.min(self.total()));
        if self.exceeded.is_some_and(|earlier| earlier >= weight) {
            return;
        }
        self.variables += 1;
        let (h, members) = (self.variables, self.members.iter().copied());
        weighted(
            out.show(format_args!("@_ red {} ~h{h}", weight + 1)),
            " x",
            members.clone(),
            self.remainder,
        );
        out.show(format_args!(" >= {} : h{h} -> 0;\n", weight + 1));
        weighted(
            out.show(format_args!("@unless_{h} red {} h{h}", total + 1)),
            " ~x",
            members,
            self.remainder,
        );
        out.show(format_args!(" >= {} : h{h} -> 1;\n", total - weight));
        if self.exceeded.replace(weight).is_some() {
            out.show(format_args!("pol @_ @unless_{} + s;\n", h - 1));
        }
    }

    /// The input's vertex for the number that `text` starts with, and what follows that.
    fn member<'t>(&self, text: &'t str) -> Checked<(u32, &'t str)> {
        let (number, rest) = leading_number(text)?;
        match usize::try_from(number).ok().and_then(|number| self.members.get(number.checked_sub(1)?)) {
            Some(&v) => Ok((v, rest)),
            None => refuse!("the part has no vertex {number}"),
        }
    }

    /// Copies the rest of a line with the input's names for vertices and non-edges.
    fn rename(&self, line: &str, out: &mut Text) -> Checked {
        for word in line.split_inclusive(' ') {
            let rest = if let Some(pair) = word.strip_prefix("@noedge") {
                let (u, rest) = self.member(pair)?;
                let (v, rest) = self.member(rest.trim_start_matches('_'))?;
                edge_label(out, self.graph, u, v);
                rest
            } else if let Some(number) = word.trim_start_matches('~').strip_prefix('x') {
                let (v, rest) = self.member(number)?;
                out.put(&word[..word.len() - number.len()]).number(u64::from(v) + 1);
                rest
            } else {
                word
            };
            out.put(rest);
        }
        out.put("\n");
        Ok(())
    }

    /// The part's bound. Unless that is all its weight, the last constraint says so.
    pub(super) fn finish(&self, out: &mut Text) -> Checked<u128> {
        let Some(bound) = self.bound else { refuse!("the proof of the part has no conclusion") };
        if bound < self.total() {
            out.show(format_args!(
                "rup 1 ~h{0} >= 1;\npol @unless_{0} -1 {1} * +;\n",
                self.variables,
                self.total() + 1
            ));
        }
        Ok(bound)
    }
}
