//! A certifying maximum-clique solver.
//!
//! A [`Solver`] finds a largest clique of a [`Graph`] and can stream a VeriPB proof that none is
//! larger. [`verify`] checks such a proof, or any other in that format, and shares no code with the
//! search. An [`Enumerator`] lists or counts cliques, with a proof that none is missing.
//!
//! ```
//! use certiclique::{Graph, Problem, Solver, Status, verify};
//!
//! // A triangle with a tail.
//! let graph = Graph::from_edges(5, [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4)])?;
//! let mut proof = Vec::new();
//! let solution = Solver::new(&graph).proof(&mut proof).solve()?;
//! assert_eq!((solution.status, solution.clique.len()), (Status::Optimal, 3));
//!
//! let verdict = verify(Problem::MaximumClique(&graph), &proof[..])?;
//! assert_eq!(verdict.clique.map(|bounds| bounds.at_most), Some(3));
//! # Ok::<(), certiclique::Error>(())
//! ```

mod bits;
#[cfg(test)]
#[rustfmt::skip]
#[path = "../crates/check/tests/rules/cases.rs"]
mod cases;
#[doc(hidden)]
pub mod cli;
mod cluster;
mod crosscheck;
mod decompose;
mod encoding;
mod enumerate;
mod error;
mod files;
mod graph;
#[cfg(test)]
#[allow(dead_code, reason = "the suite uses the rest")]
#[path = "../tests/suite/oracle.rs"]
mod oracle;
mod pb;
mod pipeline;
mod proof;
mod reduce;
mod sat;
mod search;
mod simplex;
mod solver;
mod symmetry;
mod threads;
mod verification;
mod verify;

use certiclique_check::format as compact;

pub use decompose::Method;
pub use encoding::{write_enumeration_model, write_model};
pub use enumerate::{Count, Enumeration, Enumerator};
pub use error::{Error, InputError, Rejection, Result};
pub use files::{open_proof, with_proof_file};
/// For the Python package, which reads its own tables.
#[doc(hidden)]
pub use graph::review;
pub use graph::{
    Amount, CliqueFilter, Cliques, Column, Condition, Counts, Filtered, Format, Graph, GraphFile, MAX_EDGES,
    MAX_VERTICES, Name, ReadOptions, Summary, Tally, Vertex, generate,
};
pub use num_bigint::BigUint;
pub use pb::{Formula, FormulaFormat};
pub use search::{Domination, Monitor, Progress, Technique};
pub use solver::{Solution, Solver, Status};
pub use symmetry::Symmetry;
pub use verification::{expand, verify, verify_with};
pub use verify::{
    Bound, CliqueBounds, CliqueSink, Conclusion, OutputGuarantee, Problem, Verdict, VerifyOptions,
};
