//! The state of a check, which the rules read and change.

mod deletions;
mod frames;
mod punctuation;
mod solutions;

pub(super) use frames::{Effect, Frame, GoalName, Kind, Label};

use std::io::{self, Read, Write};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::constraints::{Body, Handle};
use super::database::Database;
use super::objective::Objective;
use super::options::{CliqueSink, VerifyOptions};
use super::order::{LoadedOrder, Order};
use super::pol::PolMachine;
use super::problem::Problem;
use super::propagation::Assignment;
use crate::graph::Tally;
use crate::pb::{Dialect, Formula, Lexer, Names, Parser, Var};
use deletions::Deletions;
use solutions::Solutions;

/// Where the statements being read stand, which decides the rules that they may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Proof,
    /// An order's specification.
    Specification,
    /// The proof that an order is transitive or reflexive.
    OrderProof,
}

pub(super) struct Verifier<'a> {
    pub(super) problem: Problem<'a>,
    pub(super) output_formula: Option<&'a Formula>,
    pub(super) parser: Parser<'a>,
    pub(super) database: Database<'a>,
    pub(super) formula_size: u64,
    pub(super) objective: Option<Objective>,
    pub(super) objective_updated: bool,
    pub(super) orders: FxHashMap<Box<[u8]>, Rc<Order>>,
    pub(super) loaded_order: Option<LoadedOrder>,
    /// The variables of the order whose specification is being read.
    pub(super) order_variables: FxHashSet<Var>,
    pub(super) strengthening_to_core: bool,
    pub(super) section: Section,
    pub(super) frames: Vec<Frame>,
    pub(super) deletions: Deletions,
    pub(super) solutions: Solutions,
    pub(super) pol: PolMachine,
    pub(super) hint_assignment: Assignment,
    pub(super) first_assumption: Option<u64>,
    /// The statement being checked: its line, its rule, and the label before it.
    pub(super) line: u64,
    pub(super) rule: &'static str,
    pub(super) label: Option<Label>,
    trace: Option<&'a mut dyn Write>,
    /// Where the trace or the list of cliques has failed, and how.
    pub(super) output_failure: Option<(&'static str, io::Error)>,
    /// If the formula is a graph's model for enumeration: the cliques that have been logged.
    pub(super) listed: Option<Tally>,
    pub(super) cliques: Option<CliqueSink<'a>>,
}

impl<'a> Verifier<'a> {
    pub(super) fn new(problem: Problem<'a>, proof: Box<dyn Read + 'a>, options: VerifyOptions<'a>) -> Self {
        let VerifyOptions { trace, output_formula, no_shortcuts, cliques, .. } = options;
        let (database, objective) = Database::of_problem(problem, !no_shortcuts);
        let names = match problem {
            Problem::MaximumClique(graph)
            | Problem::CliqueOfAtLeast(graph, _)
            | Problem::MaximalCliques(graph, _)
            | Problem::AllCliques(graph, _) => Names::numbered(graph.vertex_count()),
            Problem::Formula(formula) => formula.names.clone(),
        };
        Verifier {
            problem,
            output_formula,
            parser: Parser::new(Lexer::new(proof, Dialect::Lines), names),
            formula_size: database.store.next_id() - 1,
            database,
            objective: objective.map(Objective::new),
            objective_updated: false,
            orders: FxHashMap::default(),
            loaded_order: None,
            order_variables: FxHashSet::default(),
            strengthening_to_core: false,
            section: Section::Proof,
            frames: Vec::new(),
            deletions: Deletions::default(),
            solutions: Solutions::default(),
            pol: PolMachine::default(),
            hint_assignment: Assignment::default(),
            first_assumption: None,
            line: 1,
            rule: "header",
            label: None,
            trace,
            output_failure: None,
            listed: None,
            cliques,
        }
    }

    /// The formula's first variables are the vertices of a graph, and its solutions are cliques.
    pub(super) fn listing(self) -> Self {
        Verifier { listed: Some(Tally::default()), ..self }
    }

    /// Adds what the current statement derives.
    #[inline]
    pub(super) fn derive(&mut self, body: Body) {
        let handle = self.database.add(body, false);
        self.record(handle);
    }

    /// Gives a new constraint the current label and level, and traces it.
    #[inline]
    pub(super) fn record(&mut self, handle: Handle) {
        if let Some(label) = self.label.take() {
            self.database.set_label(&label, handle);
        }
        if self.frames.is_empty() && self.section == Section::Proof {
            self.deletions.note_added(handle, &self.database.store);
        }
        self.trace(|checker| {
            let constraint = checker.database.store.at(handle.slot).body.constraint();
            format!("{}: {}", handle.id, checker.parser.names.show_in_full(constraint))
        });
    }

    #[inline(always)]
    pub(super) fn trace(&mut self, text: impl FnOnce(&Self) -> String) {
        if self.trace.is_some() {
            self.write_trace(&text(self));
        }
    }

    #[cold]
    fn write_trace(&mut self, text: &str) {
        if let Some(Err(error)) =
            self.trace.as_mut().map(|out| writeln!(out, "c line {}, {}: {text}", self.line, self.rule))
        {
            self.output_failure = Some(("the trace", error));
        }
    }
}
