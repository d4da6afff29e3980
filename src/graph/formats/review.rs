//! The last step of every reading: can this graph be what the user meant?
//!
//! It looks at the result, and knows no format. A doubt never changes the graph: it is a warning, or a
//! refusal where another reading is likelier.

use crate::error::excerpt;
use crate::graph::{Graph, Name, Vertex};

/// What tables have in place of a vertex, in lower case.
const PLACEHOLDERS: [&str; 14] = [
    "-",
    "--",
    "?",
    ".",
    "total",
    "totals",
    "grand total",
    "sum",
    "all",
    "unknown",
    "none",
    "n/a",
    "missing",
    "null",
];

/// The columns or attributes with a number or a truth value for each pair, which no condition tested.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Score {
    /// What a condition would call them. There is at least one.
    pub subjects: Vec<String>,
    /// Whether the first has only truth values, such as 0 and 1.
    pub is_truth: bool,
}

/// A reason to think that the graph is not the one that was meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt {
    /// What is odd.
    pub cause: String,
    /// What would settle it.
    pub remedy: Remedy,
    /// Whether another reading is likelier, so that only the user's word lets this one stand.
    pub is_grave: bool,
}

/// What settles a doubt. The command and Python word it differently.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// Name the columns that hold the ends.
    Columns,
    /// Keep the pairs that pass a condition such as this.
    Where(String),
    /// Set the names apart properly.
    Quotes,
    /// Drop the rows of a name that is none.
    DropRows,
}

/// A graph as it was read, and what became of its input.
pub struct Review<'a> {
    /// The graph, before any power or complement.
    pub graph: &'a Graph,
    /// The pairs that were read, with the loops and repeats among them.
    pub pairs: u64,
    /// The loops among those.
    pub loops: u64,
    /// A score that the pairs had.
    pub ignored_score: Option<&'a Score>,
    /// Each vertex whose name is text, with that name.
    pub names: &'a [(Vertex, &'a str)],
    /// Whether the names were cut from rows at separators, which may have been in the wrong places.
    pub are_names_cut: bool,
}

impl Review<'_> {
    /// The doubts, the most telling first.
    pub fn doubts(&self) -> Vec<Doubt> {
        [self.unbalanced_names(), self.mostly_wasted(), self.every_pair(), self.placeholder()]
            .into_iter()
            .flatten()
            .collect()
    }

    /// A loop on each vertex is only a diagonal, and a log of contacts repeats its pairs, so it takes more than those.
    fn mostly_wasted(&self) -> Option<Doubt> {
        let (loops, pairs) = (self.loops, self.pairs);
        let (vertices, edges) = (self.graph.vertex_count() as u64, self.graph.edge_count());
        let is_grave = 2 * loops > pairs && loops > vertices;
        let (count, what) = if is_grave { (loops, "loops") } else { (pairs - edges, "loops or repeats") };
        (is_grave || vertices <= 10 && pairs >= 50.max(20 * edges)).then(|| Doubt {
            cause: format!(
                "{count} of the {pairs} pairs are {what}, as if their ends were groups and not vertices"
            ),
            remedy: Remedy::Columns,
            is_grave,
        })
    }

    /// Small complete graphs with weights are common, so a triangle needs truth values to be doubted.
    fn every_pair(&self) -> Option<Doubt> {
        let (Score { subjects, is_truth }, count) = (self.ignored_score?, self.graph.vertex_count() as u64);
        let is_complete = 2 * self.graph.edge_count() + count == count * count;
        let names: Vec<String> = subjects.iter().map(|subject| excerpt(subject.as_bytes())).collect();
        (is_nearly_complete(count, self.graph.edge_count()) && (count > 3 || *is_truth)).then(|| Doubt {
            cause: format!(
                "{}every pair of the {count} vertices is an edge, whatever its score in {}",
                if is_complete { "" } else { "nearly " },
                names.join(", ")
            ),
            remedy: Remedy::Where(match &subjects[..] {
                [subject, ..] if *is_truth => format!("{subject}=1"),
                [subject] => format!("{subject}>BOUND"),
                _ => "SCORE>BOUND".into(),
            }),
            is_grave: is_complete && (count > 4 || *is_truth && count > 3),
        })
    }

    /// A few such names may be slips, but the first and the last may hold a bracket around the whole file.
    fn unbalanced_names(&self) -> Option<Doubt> {
        let mut unbalanced = self.names.iter().filter(|(_, name)| self.are_names_cut && is_unbalanced(name));
        let (_, first) = unbalanced.next()?;
        let is_grave = 3 * (1 + unbalanced.count()) >= self.names.len().max(4);
        let is_enclosed = matches!(self.names, [(_, a), .., (_, z)] if is_unbalanced(a) && is_unbalanced(z));
        (is_grave || is_enclosed).then(|| Doubt {
            cause: format!(
                "names such as {} have unbalanced brackets or quotes, as if they were cut in the wrong places",
                excerpt(first.as_bytes())
            ),
            remedy: Remedy::Quotes,
            is_grave,
        })
    }

    /// A mark among proper names is odd at any degree. A word must be joined to much of the graph.
    fn placeholder(&self) -> Option<Doubt> {
        let count = self.graph.vertex_count();
        let is_mark = |name: &str| !name.contains(char::is_alphanumeric);
        let suspects = self.names.iter().filter(|(_, name)| is_placeholder(name));
        let (degree, name) = suspects.map(|&(v, name)| (self.graph.degree(v), name)).max()?;
        let is_odd = match is_mark(name) {
            true => degree > 0 && self.names.iter().filter(|(_, name)| is_mark(name)).count() <= 2,
            false => degree >= 3 && 2 * degree >= count,
        };
        is_odd.then(|| Doubt {
            cause: format!(
                "{} is read as a vertex, and is joined to {degree} of the {count}",
                excerpt(name.as_bytes())
            ),
            remedy: Remedy::DropRows,
            is_grave: false,
        })
    }
}

pub(super) fn is_placeholder(name: &str) -> bool {
    PLACEHOLDERS.iter().any(|word| name.eq_ignore_ascii_case(word))
}

/// Whether a score would matter to the review. A table of relatives may leave out the few pairs within families.
pub fn is_nearly_complete(vertices: u64, edges: u64) -> bool {
    vertices >= 3 && 200 * edges >= 97 * vertices * (vertices - 1)
}

/// Any bracket may close any other, as in the interval `[0, 1)`.
fn is_unbalanced(name: &str) -> bool {
    let (mut depth, mut quotes) = (0, 0);
    for byte in name.bytes() {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' if depth == 0 => return true,
            b')' | b']' | b'}' => depth -= 1,
            b'"' => quotes += 1,
            _ => {}
        }
    }
    depth > 0 || quotes % 2 == 1 || name.starts_with('\'') && !name[1..].contains('\'')
}

/// The warning for a complement, if some vertices have a loop. If all have one, that is only a diagonal.
pub fn loops_under_complement(looped: usize, count: usize, first: Name) -> Option<String> {
    (looped > 0 && looped < count).then(|| {
        format!(
            "loops are dropped, so the independent set may have a vertex with a loop, which a vertex cover would \
             have to include: {looped} have one, such as {}",
            excerpt(first.to_string().as_bytes())
        )
    })
}
