//! The first frame of a compact proof: what a proof is about. That is a courtesy, since each rule is checked against the given graph.

use certiclique_check::Rejection;

use crate::compact::SIGNATURE;
use crate::compact::record::Reader;
use crate::graph::{Graph, Recipe};
use crate::pb::Checked;

pub(crate) struct Header {
    /// That of the graph, or 0 if the proof does not say.
    pub(crate) fingerprint: u64,
    pub(crate) at_least: Option<u128>,
    pub(crate) recipe: Recipe,
}

fn mismatch(reason: String) -> Result<(), Rejection> {
    Err(Rejection { offset: SIGNATURE.len() as u64, rule: "header", reason: reason.into() })
}

impl Header {
    pub(crate) fn read(reader: &mut Reader) -> Checked<Header> {
        let (fingerprint, at_least, flags) = (reader.fingerprint()?, reader.question()?, reader.number()?);
        let others = String::from_utf8_lossy(reader.list(1)?.rest()).into();
        let recipe =
            Recipe { is_complement: flags & 1 != 0, is_weighted: flags & 2 != 0, power: flags >> 2, others };
        Ok(Header { fingerprint, at_least, recipe })
    }

    pub(crate) fn expect_graph(&self, graph: &Graph) -> Result<(), Rejection> {
        if self.fingerprint == 0 || self.fingerprint == graph.fingerprint() {
            return Ok(());
        }
        mismatch(format!(
            "the proof is about another graph: it was made with {}. Is this the same input, with the same options?",
            self.recipe
        ))
    }

    pub(crate) fn expect_question(&self, at_least: Option<u128>) -> Result<(), Rejection> {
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
