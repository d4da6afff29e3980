//! Branch and bound for the maximum clique.
//!
//! A run has three stages:
//!
//! 1. `prepare` finds an incumbent (`heuristic`), shrinks the graph by `peeling` to its `core`,
//!    and picks an `order` and the `orbits` to branch on, with an effort that follows the
//!    `estimate` of the search.
//! 2. `schedule` hands `task`s to the threads. Each `worker` searches one depth first, asking the
//!    `kernel` where to branch and `domination` what to discard, and telling its `log`.
//! 3. `finish` concludes, and if the run was stopped, proves an upper bound first.
//!
//! For a cluster, `splitting` cuts the tasks ahead of time into an `outline`, and `resume` takes
//! them up in other processes.
//!
//! There is one search, with or without a proof. Inside a `subgraph`, vertices have local numbers
//! of type `u32` or `usize`; everywhere else they are the input's [`Vertex`](crate::Vertex).

mod core;
mod domination;
mod estimate;
mod finish;
mod heuristic;
mod kernel;
mod ledger;
mod local_search;
mod log;
mod monitor;
mod orbits;
mod order;
mod outline;
mod peeling;
mod prepare;
mod resume;
mod schedule;
mod settings;
mod shared;
mod splitting;
mod subgraph;
mod task;
#[cfg(test)]
mod tests;
mod worker;

pub(crate) use finish::{Outcome, run};
pub use monitor::{Monitor, Progress};
pub(crate) use resume::{Halt, Layout, Resumed};
pub use settings::{Domination, Technique};
pub(crate) use settings::{Settings, Tuning};
pub(crate) use splitting::{forecast, split};
pub(crate) use task::Task;
