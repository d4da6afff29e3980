//! The rules of the proof format, a file for each family.

mod checks;
mod conclusion;
mod deletion;
mod objective;
mod order;
mod output;
mod pol;
mod pol_words;
mod rup;
mod solution;
mod strengthening;
mod subproof;
mod transfer;

pub(super) use deletion::Deletions;
pub(super) use pol::PolMachine;
pub(super) use solution::Solutions;
pub(super) use subproof::Frame;

use super::checker::{Checker, Section};
use crate::pb::{Checked, refuse};

/// Declares the rules with their names: in version 3.0, then any that only version 2.0 has.
macro_rules! rules {
    ($($rule:ident = $name:literal $(| $old:literal)*,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Rule { $($rule),* }

        impl Rule {
            #[inline]
            pub(super) fn named(word: &[u8], version_2: bool) -> Option<Rule> {
                match word {
                    $($name => Some(Rule::$rule), $($old if version_2 => Some(Rule::$rule),)*)*
                    _ => None,
                }
            }

            #[inline]
            pub(super) fn name(self) -> &'static str {
                match self {
                    $(Rule::$rule => const { text($name) }),*
                }
            }
        }
    };
}

const fn text(name: &'static [u8]) -> &'static str {
    match std::str::from_utf8(name) {
        Ok(text) => text,
        Err(_) => panic!("rule names are ASCII"),
    }
}

rules! {
    Pol = b"pol" | b"p",
    Rup = b"rup" | b"u",
    Contradiction = b"pbc",
    Close = b"qed",
    End = b"end",
    Goal = b"proofgoal",
    Scope = b"scope",
    Redundance = b"red",
    Dominance = b"dom",
    Delete = b"del" | b"d",
    DeleteCore = b"delc",
    DeleteDerived = b"deld",
    SetLevel = b"setlvl" | b"#",
    WipeLevel = b"wiplvl" | b"w",
    Transfer = b"core",
    StrengtheningToCore = b"strengthening_to_core",
    Solution = b"sol",
    ImprovingSolution = b"soli" | b"o",
    ExcludedSolution = b"solx" | b"v",
    ObjectiveBound = b"obji",
    ObjectiveUpdate = b"obju",
    DefineOrder = b"def_order" | b"pre_order",
    LoadOrder = b"load_order",
    FormulaSize = b"f",
    Equals = b"e",
    EqualsAdd = b"ea",
    Implies = b"i",
    ImpliesAdd = b"ia",
    EqualObjective = b"eobj",
    EqualOrder = b"eord_def",
    EqualLoadedOrder = b"eord_loaded",
    IsDeleted = b"is_deleted",
    Assume = b"a",
    StartTime = b"start_time",
    EndTime = b"end_time",
    Fail = b"fail",
    Output = b"output",
}

impl Rule {
    pub(super) fn yields_constraint(self) -> bool {
        use Rule::*;
        let implied =
            matches!(self, Pol | Rup | Contradiction | Equals | EqualsAdd | Implies | ImpliesAdd | Assume);
        implied
            || matches!(self, Redundance | Dominance | ImprovingSolution | ExcludedSolution | ObjectiveBound)
    }

    /// Whether the rule changes more than a subproof can take back. Redundance checks for itself.
    fn is_top_level_only(self) -> bool {
        use Rule::*;
        matches!(self, Dominance | Delete | DeleteCore | DeleteDerived | SetLevel | WipeLevel | Transfer)
            || matches!(self, StrengtheningToCore | Solution | ImprovingSolution | ExcludedSolution)
            || matches!(self, ObjectiveBound | ObjectiveUpdate | DefineOrder | LoadOrder | Output)
    }
}

impl Checker<'_> {
    /// Checks the statement that starts with the name of `rule`.
    #[inline]
    pub(super) fn apply(&mut self, rule: Rule) -> Checked {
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
