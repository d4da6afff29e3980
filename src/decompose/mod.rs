//! Solving a graph as an independent set: reduce it, and bound what is left part by part.
//!
//! The `plan` has the reductions, and lets short tries `choose` a method for each part: `elimination`, `cutting`,
//! `branching` or the bitset search. `run` gives each part its `turn`, and ends the proof. The `local_search` and the
//! `outlet` for moves serve several methods. A split stores the `rest`, and divides the largest part for a cluster,
//! into `cases` if that gets branch and cut.

mod branching;
mod cases;
mod choose;
mod cutting;
mod elimination;
mod local_search;
mod outlet;
mod plan;
mod rest;
mod run;
#[cfg(test)]
mod tests;
mod turn;

pub(crate) use cases::{Case, Cases};
pub use choose::Method;
pub(crate) use cutting::Forecast;
pub(crate) use plan::{Choice, choose};
pub(crate) use rest::{Rest, Whole};

use crate::reduce::Rules;
use crate::search::{Settings, Technique};

fn rules(settings: &Settings) -> Rules {
    Rules {
        folding: settings.uses(Technique::Folding),
        twins: settings.uses(Technique::Twins),
        funnels: settings.uses(Technique::Funnels),
        unconfined: settings.uses(Technique::Unconfined),
        crown: settings.uses(Technique::Crown),
    }
}
pub(crate) use elimination::tiny;
