//! The options that a graph was made with, which the header of a compact proof names.

use std::fmt;

/// The options that have made a graph from its file. It displays as a command line has them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Recipe {
    pub(crate) is_complement: bool,
    pub(crate) is_weighted: bool,
    /// The power, or 0 for none.
    pub(crate) power: u64,
    pub(crate) others: String,
}

impl fmt::Display for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let options = [
            (self.power > 1).then(|| format!("--power {}", self.power)),
            self.is_complement.then(|| "--complement".into()),
            self.is_weighted.then(|| "--weighted".into()),
            (!self.others.is_empty())
                .then(|| self.others.chars().take(1000).filter(|c| !c.is_control()).collect()),
        ];
        match options.into_iter().flatten().collect::<Vec<String>>()[..] {
            [] => f.write_str("no graph options"),
            ref options => write!(f, "`{}`", options.join(" ")),
        }
    }
}

/// How a graph was made, which is no part of what it is.
#[derive(Clone, Debug, Default, Eq)]
pub(super) struct Origin(pub(super) Recipe);

impl PartialEq for Origin {
    fn eq(&self, _: &Origin) -> bool {
        true
    }
}
