//! Branching: a `worker` searches one task depth first, and tells its `reporter` of each node. All
//! workers share the `state` of the search, the `settled` vertices and the terms of their `attempt`.

mod attempt;
mod reporter;
mod settled;
mod state;
mod worker;

pub(super) use attempt::Attempt;
pub(super) use reporter::{NoReport, Reporter};
pub(super) use state::Search;
pub(super) use worker::Worker;
