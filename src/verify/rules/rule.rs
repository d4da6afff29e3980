//! The names of the rules, and where each may stand.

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
    pub(super) fn is_top_level_only(self) -> bool {
        use Rule::*;
        matches!(self, Dominance | Delete | DeleteCore | DeleteDerived | SetLevel | WipeLevel | Transfer)
            || matches!(self, StrengtheningToCore | Solution | ImprovingSolution | ExcludedSolution)
            || matches!(self, ObjectiveBound | ObjectiveUpdate | DefineOrder | LoadOrder | Output)
    }
}
