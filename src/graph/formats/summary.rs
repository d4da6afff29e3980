//! What was read from a file.

use std::fmt;

use serde::Serialize;

use crate::error::printable;

/// What was read, and what was guessed or dropped on the way. It prints as one line.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The format, as `--format` names it.
    pub format: String,
    /// The number of vertices.
    pub vertices: usize,
    /// The number of edges, without loops and repeats.
    pub edges: u64,
    /// The line of a table's header.
    pub header_line: Option<u64>,
    /// The columns, from 1, that hold the ends of the edges.
    pub columns: Option<[usize; 2]>,
    /// The loops that were dropped.
    pub loops: u64,
    /// The edges that were dropped because they had been listed before.
    pub repeats: u64,
    /// Whatever else was chosen.
    pub remarks: Vec<String>,
    /// What the conditions on the edges did, if there were any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub filtered: Option<Filtered>,
}

/// What the conditions of [`ReadOptions`](super::ReadOptions) made of the pairs that a file lists.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Filtered {
    /// The conditions, as they were written.
    pub conditions: Vec<String>,
    /// The rows or entries that passed.
    pub kept: u64,
    /// Those that failed. Their ends are vertices all the same.
    pub dropped: u64,
    /// The pairs that passed in one direction and failed in the other. They are edges.
    pub disagreements: u64,
}

fn counted(count: u64, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let vertices = counted(self.vertices as u64, "vertex", "vertices");
        write!(f, "{} format, {vertices}, {}", self.format, counted(self.edges, "edge", "edges"))?;
        match (self.header_line, self.columns) {
            (Some(line), _) => write!(f, "; header on line {line}")?,
            (None, Some(_)) => f.write_str("; no header")?,
            (None, None) => {}
        }
        if let Some([first, second]) = self.columns {
            write!(f, "; columns {first} and {second}")?;
        }
        if let Some(Filtered { conditions, kept, dropped, disagreements }) = &self.filtered {
            write!(f, "; {kept} of {} pass {}", kept + dropped, printable(&conditions.join(" and ")))?;
            if *disagreements > 0 {
                let pairs = counted(*disagreements, "pair", "pairs");
                write!(f, "; the two directions disagree on {pairs}, and either makes the edge")?;
            }
        }
        for remark in &self.remarks {
            write!(f, "; {remark}")?;
        }
        for (count, one, several) in [(self.loops, "loop", "loops"), (self.repeats, "repeat", "repeats")] {
            if count > 0 {
                write!(f, "; {} dropped", counted(count, one, several))?;
            }
        }
        Ok(())
    }
}
