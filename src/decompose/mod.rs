//! Solving a graph with few non-edges as an independent set: reduce it, and bound what is left part by part.
//!
//! `plan` does all that is quick. It can `settle` a part by `elimination` if that is narrow, or if the sum over its
//! `clusters` or its `cover` meets what the `local_search` finds. `run` gives each other part a `turn`, of `branching`
//! or of the bitset search, and ends the proof. A split stores the `rest`, and searches the largest part on a cluster.

mod branching;
mod clusters;
mod cover;
mod elimination;
mod local_search;
mod plan;
mod rest;
mod run;
mod settle;
#[cfg(test)]
mod tests;
mod turn;

pub(crate) use plan::Plan;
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
