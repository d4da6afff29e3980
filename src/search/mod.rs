//! Branch and bound for the maximum clique. Each folder imports only from those above it here.
//!
//! | Folder | Stage |
//! | --- | --- |
//! | `plan` | Tasks, and plans that join them |
//! | `space` | What is searched: the survivors of peeling, their order, subgraphs and domination |
//! | `bound` | Bounding: which candidates of a node need a branch |
//! | `incumbent` | The best clique so far, and the heuristics that improve it |
//! | `descent` | The depth-first search of one task |
//! | `prepare` | Preparing: the first incumbent, the order and the orbits, by the estimated search |
//! | `parallel` | Running in parallel, on threads or on a cluster |
//!
//! `run` takes a graph through these stages, and `conclude` ends the proof.
//!
//! There is one search, with or without a proof. Inside a subgraph, vertices have local numbers
//! of type `u32` or `usize`; everywhere else they are the input's [`Vertex`](crate::Vertex).

mod bound;
mod conclude;
mod descent;
mod incumbent;
mod monitor;
mod parallel;
mod plan;
mod prepare;
mod run;
mod settings;
mod space;
#[cfg(test)]
pub(crate) mod tests;
mod vectors;

pub(crate) use conclude::Outcome;
pub(crate) use incumbent::EdgeWeighting;
pub use monitor::{Monitor, Progress};
pub(crate) use parallel::{Halt, Layout, Resumed, forecast, split};
pub(crate) use plan::Task;
pub(crate) use prepare::{Glance, can_prove};
pub(crate) use run::{require_memory, run};
pub use settings::{Domination, Technique};
pub(crate) use settings::{Settings, Tuning};
pub(crate) use space::degeneracy_order;
pub(crate) use vectors::Isa;
