//! The result of a run.

use std::ffi::{CString, c_char};
use std::sync::OnceLock;

use certiclique::Amount;

use crate::boundary::{c_string, field};

/// How a run has ended. Later releases may add values.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(non_camel_case_types)]
pub enum Status {
    /// There is no result, or a stored proof concludes nothing.
    #[default]
    CERTICLIQUE_UNKNOWN = 0,
    /// No clique is larger, or heavier.
    CERTICLIQUE_OPTIMAL = 1,
    /// The run was stopped. The maximum lies between the weight and the upper bound.
    CERTICLIQUE_BOUNDED = 2,
    /// The clique has the least weight that was asked for.
    CERTICLIQUE_FOUND = 3,
    /// No clique has that weight.
    CERTICLIQUE_INFEASIBLE = 4,
    /// No clique is missing from the list.
    CERTICLIQUE_COMPLETE = 5,
    /// The list was cut short.
    CERTICLIQUE_PARTIAL = 6,
}

/// The result of a run. It does not depend on its graph, and what it returns is valid as long as it is.
#[derive(Default)]
pub struct Outcome {
    pub(crate) status: Status,
    pub(crate) vertices: Vec<u32>,
    pub(crate) weight: Weight,
    pub(crate) upper_bound: Weight,
    pub(crate) count: u64,
    pub(crate) is_verified: bool,
    pub(crate) is_upper_bound_verified: bool,
}

/// Its text is made when it is first wanted.
#[derive(Default)]
pub(crate) struct Weight(Option<Amount>, OnceLock<CString>);

impl Weight {
    pub(crate) fn of(graph: &certiclique::Graph, weight: u128) -> Weight {
        Weight(Some(graph.amount(weight)), OnceLock::new())
    }

    fn text(&self) -> &CString {
        self.1.get_or_init(|| self.0.map_or(c"0".into(), c_string))
    }

    fn number(&self) -> f64 {
        self.text().to_string_lossy().parse().unwrap_or(f64::NAN)
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn certiclique_result_status(result: Option<&Outcome>) -> Status {
    field(result, "result", |result| Ok(result.status))
}

/// The number of vertices in the clique or independent set.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_result_size(result: Option<&Outcome>) -> usize {
    field(result, "result", |result| Ok(result.vertices.len()))
}

/// Those vertices, in increasing order, or null if there are none.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_result_vertices(result: Option<&Outcome>) -> *const u32 {
    field(result, "result", |result| {
        Ok(result.vertices.first().map_or(std::ptr::null(), |_| result.vertices.as_ptr()))
    })
}

/// Their weight, which without weights is their number.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_result_weight(result: Option<&Outcome>) -> f64 {
    field(result, "result", |result| Ok(result.weight.number()))
}

/// The same as exact decimal text, where a double may have rounded it.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_result_weight_text(result: Option<&Outcome>) -> *const c_char {
    field(result, "result", |result| Ok(result.weight.text().as_ptr()))
}

/// No clique or independent set weighs more. A list has none, and gives 0.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_result_upper_bound(result: Option<&Outcome>) -> f64 {
    field(result, "result", |result| Ok(result.upper_bound.number()))
}

/// The same as exact decimal text.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_result_upper_bound_text(result: Option<&Outcome>) -> *const c_char {
    field(result, "result", |result| Ok(result.upper_bound.text().as_ptr()))
}

/// The number of cliques in a list.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_result_count(result: Option<&Outcome>) -> u64 {
    field(result, "result", |result| Ok(result.count))
}

/// Whether the verifier has accepted a proof of the status.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_result_verified(result: Option<&Outcome>) -> bool {
    field(result, "result", |result| Ok(result.is_verified))
}

/// Whether that proof covers the upper bound too. With a least weight it may not.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_result_upper_bound_verified(result: Option<&Outcome>) -> bool {
    field(result, "result", |result| Ok(result.is_upper_bound_verified))
}

#[unsafe(no_mangle)]
pub extern "C" fn certiclique_result_free(result: Option<Box<Outcome>>) {
    drop(result);
}
