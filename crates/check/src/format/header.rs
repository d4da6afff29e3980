//! The first frame: what a proof is about. That is a courtesy, since each rule is checked against the given graph.

use std::fmt;

use super::SIGNATURE;
use super::record::Reader;
use crate::error::{Checked, Rejection};
use crate::graph::Graph;

pub struct Header {
    /// That of the graph, or 0 if the proof does not say.
    pub fingerprint: u64,
    pub at_least: Option<u128>,
    pub recipe: Recipe,
}

/// The options that have made a graph from its file. It displays as a command line has them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Recipe {
    pub is_complement: bool,
    pub is_weighted: bool,
    /// The power, or 0 for none.
    pub power: u64,
    pub others: String,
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

fn mismatch(reason: String) -> Result<(), Rejection> {
    Err(Rejection { offset: SIGNATURE.len() as u64, rule: "header", reason: reason.into() })
}

impl Header {
    pub fn read(reader: &mut Reader) -> Checked<Header> {
        let (fingerprint, at_least, flags) = (reader.fingerprint()?, reader.question()?, reader.number()?);
        let others = String::from_utf8_lossy(reader.list(1)?.rest()).into();
        let recipe =
            Recipe { is_complement: flags & 1 != 0, is_weighted: flags & 2 != 0, power: flags >> 2, others };
        Ok(Header { fingerprint, at_least, recipe })
    }

    pub fn expect_graph(&self, graph: &Graph) -> Result<(), Rejection> {
        if self.fingerprint == 0 || self.fingerprint == graph.fingerprint() {
            return Ok(());
        }
        mismatch(format!(
            "the proof is about another graph: it was made with {}. Is this the same input, with the same options?",
            self.recipe
        ))
    }

    pub fn expect_question(&self, at_least: Option<u128>) -> Result<(), Rejection> {
        let made = match self.at_least {
            _ if self.at_least == at_least => return Ok(()),
            Some(weight) if self.recipe.is_weighted => {
                format!("with `--at-least`, for a scaled weight of {weight}")
            }
            Some(size) => format!("with `--at-least {size}`"),
            None => "without `--at-least`".into(),
        };
        mismatch(format!("the proof is about another question: it was made {made}"))
    }
}
