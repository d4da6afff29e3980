//! The pieces of text that both the top level and the expansion of records are made of.

use super::buffer::Text;
use crate::graph::Vertex;
use crate::proof::lemma::Claim;

/// The label of the constraint that asks for a heavier clique than the incumbent.
pub(in crate::proof) const BOUND: &str = "@_";

impl Text {
    /// The label of the lemma with this number.
    pub(in crate::proof) fn label(&mut self, lemma: u64) -> &mut Text {
        self.put("@_").number(lemma)
    }

    /// Copies a lemma into the open subproof, where it propagates at once.
    pub(in crate::proof) fn cite(&mut self, lemma: u64) -> &mut Text {
        self.put("pol ").label(lemma).put(";")
    }

    /// Each of `vertices`, after a `prefix` that ends in `x`.
    pub(in crate::proof) fn vertices(&mut self, prefix: &str, vertices: &[Vertex]) -> &mut Text {
        for &v in vertices {
            self.vertex(prefix, v);
        }
        self
    }

    /// Opens the subproof of `claim`, after its label.
    pub(in crate::proof) fn open_subproof(&mut self, claim: Claim) -> &mut Text {
        self.put(" pbc").vertices(" x", claim.chosen).vertices(" ~x", claim.excluded);
        if !claim.is_unconditional() {
            self.put(" ==>");
        }
        self.vertices(" 1 ~x", claim.targets.unwrap_or_default());
        self.put(" >=").number(claim.targets.map_or(1, |targets| targets.len() as u64)).put(":subproof\n")
    }

    /// Refutes `v` by unit propagation.
    #[inline]
    pub(in crate::proof) fn refute(&mut self, v: Vertex) -> &mut Text {
        self.vertex("rup 1 ~x", v).put(" >=1;\n")
    }
}
