//! Descriptions of work: a `task`, a plan that joins tasks, and the `cut_tree` that stores a plan.

mod cut_tree;
mod task;

pub(super) use cut_tree::{CutTree, Event, Step};
pub(crate) use task::Task;
pub(super) use task::{Plan, Remainder, resume};
