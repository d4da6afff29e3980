//! A list of cliques.

use super::Vertex;

/// Some cliques, each with its vertices in increasing order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cliques {
    members: Vec<Vertex>,
    ends: Vec<usize>,
}

impl Cliques {
    /// The cliques, in the order in which they were found.
    pub fn iter(&self) -> impl Iterator<Item = &[Vertex]> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        starts.zip(&self.ends).map(|(start, &end)| &self.members[start..end])
    }

    /// The number of cliques.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The vertices of all of them.
    pub(crate) fn vertices(&self) -> usize {
        self.members.len()
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.ends.truncate(len);
        self.members.truncate(self.ends.last().copied().unwrap_or(0));
    }

    pub(crate) fn push(&mut self, clique: &[Vertex]) {
        let start = self.members.len();
        self.members.extend_from_slice(clique);
        self.members[start..].sort_unstable();
        self.ends.push(self.members.len());
    }
}
