//! Running in parallel: the `schedule` shares tasks among threads. For a cluster, the `cutter` makes
//! the tasks ahead of time, and other processes `resume` them.

mod cutter;
mod resume;
mod schedule;

pub(crate) use cutter::{forecast, split};
pub(crate) use resume::{Halt, Layout, Resumed};
pub(super) use schedule::Schedule;
