//! The loop over a proof's statements, from its header to its verdict.

use super::rule::Rule;
use crate::error::{Error, Rejection, Result, excerpt};
use crate::files::PROOF_STREAM;
use crate::pb::{Checked, Dialect, refuse};
use crate::verify::verdict::Verdict;
use crate::verify::verifier::{Label, Section, Verifier};

impl Verifier<'_> {
    /// Checks the whole proof. If its text ends between two top-level statements, `resume` may take a
    /// record, and returns whether there is more text.
    pub(in crate::verify) fn run(mut self, resume: impl FnMut(&mut Self) -> bool) -> Result<Verdict> {
        let outcome = self.header().and_then(|()| self.top_level(resume)).and_then(|()| self.footer());
        if let Some((what, source)) = self.output_failure {
            return Err(Error::io(what)(source));
        }
        let reject = |line, rule, reason: &str| Err(Rejection::at_line(line, rule, reason).into());
        match (self.parser.lexer.failure.take(), outcome, self.first_assumption) {
            (Some(source), ..) if source.raw_os_error().is_some() => Err(Error::io(PROOF_STREAM)(source)),
            (Some(damage), ..) => reject(
                self.parser.lexer.line(),
                self.rule,
                &format!("the proof is damaged or cut short: {damage}"),
            ),
            (None, Err(reason), _) => reject(self.line, self.rule, &reason),
            (None, Ok(_), Some(line)) => {
                reject(line, "a", "an unchecked assumption: the other steps hold, but prove nothing")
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

    fn top_level(&mut self, mut resume: impl FnMut(&mut Self) -> bool) -> Checked {
        loop {
            self.statements()?;
            if self.output_failure.is_some() || !self.parser.lexer.at_end() {
                return Ok(());
            }
            if self.parser.lexer.failure.is_some() || !resume(self) {
                return Err(self.parser.expected("a rule"));
            }
        }
    }

    /// Checks statements up to the end of the current section, or at the top level, of the text.
    pub(in crate::verify) fn statements(&mut self) -> Checked {
        while self.output_failure.is_none() {
            self.start_statement("none");
            self.label = match self.parser.lexer.peek() {
                b'@' => Some(Label::from_slice(self.parser.label()?)),
                _ => None,
            };
            let version_2 = self.is_version_2();
            let Some(rule) = Rule::named(self.parser.lexer.peek_word(), version_2) else {
                let is_between =
                    self.section == Section::Proof && self.frames.is_empty() && self.label.is_none();
                if is_between && self.parser.lexer.at_end() {
                    break;
                }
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

    /// Checks the statement that starts with the name of `rule`.
    #[inline]
    fn apply(&mut self, rule: Rule) -> Checked {
        let is_short_delete = self.parser.lexer.word() == b"d";
        if (!self.frames.is_empty() || self.section != Section::Proof) && rule.is_top_level_only() {
            refuse!("this rule is not allowed inside a subproof or an order");
        }
        match rule {
            Rule::Pol => self.pol(),
            Rule::Rup => self.rup(),
            Rule::Contradiction => self.proof_by_contradiction(),
            Rule::Close | Rule::End => self.close(rule),
            Rule::Goal => self.open_goal(),
            Rule::Scope => self.open_scope(),
            Rule::Redundance => self.redundance(),
            Rule::Dominance => self.dominance(),
            Rule::Delete if !is_short_delete => self.delete(),
            Rule::Delete | Rule::DeleteCore | Rule::DeleteDerived => self.delete_listed(rule),
            Rule::SetLevel => self.set_level(),
            Rule::WipeLevel => self.wipe_level(),
            Rule::Transfer => self.transfer(),
            Rule::StrengtheningToCore => self.set_strengthening_to_core(),
            Rule::Solution | Rule::ImprovingSolution | Rule::ExcludedSolution => self.solution(rule),
            Rule::ObjectiveBound => self.objective_bound(),
            Rule::ObjectiveUpdate => self.objective_update(),
            Rule::DefineOrder => self.define_order(),
            Rule::LoadOrder => self.load_order(),
            Rule::FormulaSize => self.formula_size(),
            Rule::Equals | Rule::EqualsAdd | Rule::Implies | Rule::ImpliesAdd => self.compare(rule),
            Rule::EqualObjective => self.equal_objective(),
            Rule::EqualOrder => self.equal_order(),
            Rule::EqualLoadedOrder => self.equal_loaded_order(),
            Rule::IsDeleted => self.is_deleted(),
            Rule::Assume => self.assume(),
            Rule::StartTime | Rule::EndTime => self.name().and_then(|_| self.end_of_statement()),
            Rule::Fail => refuse!("the proof asks to fail here"),
            Rule::Output => unreachable!("the footer takes `output` at the top level"),
        }
    }
}
