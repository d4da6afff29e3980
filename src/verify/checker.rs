//! The state of a check, the loop over a proof's statements, and their punctuation.
//!
//! Versions 3.0 and 2.0 go through the same rule code. They differ in what ends a statement (`;`
//! or the line), what sets off an argument (`:` or `;`), and a few names.

use std::io::{self, Read, Write};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::database::{Body, Database, Handle, Place};
use super::order::{LoadedOrder, Order};
use super::propagation::Assignment;
use super::rules::{Deletions, Frame, PolMachine, Rule, Solutions};
use super::{Problem, Verdict};
use crate::error::{Error, Rejection, Result, excerpt};
use crate::files::PROOF_STREAM;
use crate::pb::{Checked, Dialect, Formula, Int, Lexer, Linear, Names, Parser, Var, refuse};

pub(super) type Label = SmallVec<[u8; 16]>;

/// Where the statements being read stand, which decides the rules that they may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Proof,
    /// An order's specification.
    Specification,
    /// The proof that an order is transitive or reflexive.
    OrderProof,
}

pub(super) struct Checker<'a> {
    pub(super) problem: Problem<'a>,
    pub(super) output_formula: Option<&'a Formula>,
    pub(super) parser: Parser<'a>,
    pub(super) database: Database<'a>,
    pub(super) formula_size: u64,
    /// The current objective, in normal form.
    pub(super) objective: Option<Linear>,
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
    trace_failure: Option<io::Error>,
}

impl<'a> Checker<'a> {
    pub(super) fn new(
        problem: Problem<'a>,
        proof: Box<dyn Read + 'a>,
        trace: Option<&'a mut dyn Write>,
        output_formula: Option<&'a Formula>,
    ) -> Self {
        let (database, objective) = Database::of_problem(problem);
        let names = match problem {
            Problem::MaximumClique(graph) | Problem::CliqueOfAtLeast(graph, _) => {
                Names::numbered(graph.vertex_count())
            }
            Problem::Formula(formula) => formula.names.clone(),
        };
        Checker {
            problem,
            output_formula,
            parser: Parser::new(Lexer::new(proof, Dialect::Lines), names),
            formula_size: database.store.next_id() - 1,
            database,
            objective,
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
            trace_failure: None,
        }
    }

    pub(super) fn run(mut self) -> Result<Verdict> {
        let outcome = self.header().and_then(|()| self.statements()).and_then(|()| self.footer());
        if let Some(source) = self.trace_failure {
            return Err(Error::io("the trace")(source));
        }
        let reject =
            |line, rule: &str, reason| Err(Error::Rejected(Rejection { line, rule: rule.into(), reason }));
        match (self.parser.lexer.failure.take(), outcome, self.first_assumption) {
            (Some(source), ..) if source.raw_os_error().is_some() => Err(Error::io(PROOF_STREAM)(source)),
            (Some(damage), ..) => reject(
                self.parser.lexer.line(),
                self.rule,
                format!("the proof is damaged or cut short: {damage}"),
            ),
            (None, Err(reason), _) => reject(self.line, self.rule, reason.into()),
            (None, Ok(_), Some(line)) => {
                reject(line, "a", "an unchecked assumption: the other steps hold, but prove nothing".into())
            }
            (None, Ok(verdict), None) => Ok(verdict),
        }
    }

    fn header(&mut self) -> Checked {
        self.parser.lexer.eat("\u{feff}".as_bytes());
        if self.parser.lexer.eat(b"\xff\xfe") || self.parser.lexer.eat(b"\xfe\xff") {
            refuse!("the proof is in UTF-16, as PowerShell's `>` writes it, but must be in ASCII or UTF-8");
        }
        ["pseudo-Boolean", "proof", "version"].iter().try_for_each(|word| self.parser.keyword(word))?;
        let dialect = match self.parser.lexer.word() {
            b"3.0" => Dialect::Semicolons,
            b"2.0" => Dialect::Lines,
            other => refuse!("version {} is not supported: 3.0 and 2.0 are", excerpt(other)),
        };
        self.end_of_statement()?;
        self.parser.lexer.dialect = dialect;
        Ok(())
    }

    /// Checks statements up to the end of the current section.
    pub(super) fn statements(&mut self) -> Checked {
        while self.trace_failure.is_none() {
            self.start_statement("none");
            self.label = match self.parser.lexer.peek() {
                b'@' => Some(Label::from_slice(self.parser.label()?)),
                _ => None,
            };
            let version_2 = self.is_version_2();
            let Some(rule) = Rule::named(self.parser.lexer.peek_word(), version_2) else {
                return Err(self.parser.expected("a rule"));
            };
            self.rule = rule.name();
            if self.label.is_some() && !rule.yields_constraint() {
                refuse!("this rule yields no constraint, so it cannot have a label");
            }
            let last = if self.section == Section::Proof { Rule::Output } else { Rule::End };
            if rule == last && self.frames.is_empty() {
                break;
            }
            self.apply(rule)?;
            if self.section == Section::OrderProof && self.frames.is_empty() {
                break;
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn is_version_2(&self) -> bool {
        self.parser.lexer.dialect == Dialect::Lines
    }

    /// Moves to the next statement, past version 2.0's blank lines and comments.
    #[inline]
    pub(super) fn start_statement(&mut self, rule: &'static str) {
        loop {
            match self.parser.lexer.peek() {
                b'\n' => self.parser.lexer.end_line(),
                b'*' if self.is_version_2() => self.parser.lexer.skip_line(),
                _ => break,
            }
        }
        (self.line, self.rule) = (self.parser.lexer.line(), rule);
    }

    #[inline(always)]
    pub(super) fn at_end_of_statement(&mut self) -> bool {
        match self.parser.lexer.peek() {
            b';' => !self.is_version_2(),
            b'\n' => true,
            0 => self.is_version_2() && self.parser.lexer.at_end(),
            _ => false,
        }
    }

    #[inline(always)]
    pub(super) fn end_of_statement(&mut self) -> Checked {
        if !self.is_version_2() {
            return if self.parser.lexer.eat(b";") { Ok(()) } else { Err(self.parser.expected("`;`")) };
        }
        self.parser.lexer.eat(b";");
        match self.parser.lexer.peek() {
            b'\n' => self.parser.lexer.end_line(),
            _ if self.parser.lexer.at_end() => {}
            _ => return Err(self.parser.expected("the end of the line")),
        }
        Ok(())
    }

    /// Moves past the mark that sets off an optional argument, if one follows.
    #[inline(always)]
    pub(super) fn argument(&mut self) -> bool {
        match self.is_version_2() {
            true => {
                (self.parser.lexer.eat(b";") || self.parser.lexer.eat(b":")) && !self.at_end_of_statement()
            }
            false => self.parser.lexer.eat(b":"),
        }
    }

    /// Moves past the opening of a subproof, or else past the end of the statement.
    #[inline]
    pub(super) fn subproof_follows(&mut self) -> Checked<bool> {
        if !self.argument() {
            return self.end_of_statement().map(|()| false);
        }
        self.parser.keyword(if self.is_version_2() { "begin" } else { "subproof" }).map(|()| true)
    }

    #[inline]
    pub(super) fn at_id(&mut self) -> bool {
        self.parser.at_number() || self.parser.lexer.peek() == b'@'
    }

    /// An id, relative id or label, whether or not its constraint is live.
    pub(super) fn id(&mut self) -> Checked<u64> {
        match self.parser.lexer.peek() {
            b'@' => self.database.label_id(self.parser.lexer.word()),
            b'+' if !self.is_version_2() => Err(self.parser.expected("a constraint id")),
            _ => self.parser.integer().and_then(|number| self.absolute(&number)),
        }
    }

    /// A negative number counts back from the next id.
    #[inline]
    pub(super) fn absolute(&self, number: &Int) -> Checked<u64> {
        let next = self.database.store.next_id();
        match number.small().and_then(|id| if id < 0 { next.checked_add_signed(id) } else { Some(id as u64) })
        {
            Some(id @ 1..) => Ok(id),
            _ => refuse!("there is no constraint {number}: the latest is {}", next - 1),
        }
    }

    /// An id, relative id or label of a live constraint.
    #[inline]
    pub(super) fn place(&mut self) -> Checked<Place> {
        match self.parser.lexer.peek() {
            b'@' => self.database.find_label(self.parser.lexer.word()),
            _ => self.id().and_then(|id| self.database.find(id)),
        }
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
            self.trace_failure = Some(error);
        }
    }
}
