//! What the solutions and bounds logged so far establish.

use crate::pb::Int;

#[derive(Default)]
pub(in crate::verify) struct Solutions {
    /// The least value logged in any way: better solutions are all that the database must keep.
    pub(in crate::verify) best_logged: Option<Int>,
    /// The least value that a solution of the input is known to reach. 0 if there is no objective.
    pub(in crate::verify) best_valid: Option<Int>,
    /// `solx`, `soli` or `obji` has cut solutions off.
    pub(in crate::verify) any_excluded: bool,
    /// How many `solx` has logged, and the line of the first that may be no solution, or one logged before.
    pub(in crate::verify) enumerated: u64,
    pub(in crate::verify) doubtful_at: Option<u64>,
    /// The lines of the first steps that may take an assignment of the preserved variables from the solutions, and add one.
    pub(in crate::verify) lost_at: Option<u64>,
    pub(in crate::verify) regained_at: Option<u64>,
}

fn lower(best: &mut Option<Int>, value: Int) {
    *best = best.take().into_iter().chain([value]).min();
}

impl Solutions {
    pub(in crate::verify) fn note_bound(&mut self, value: Int) {
        lower(&mut self.best_logged, value);
    }

    pub(in crate::verify) fn note_valid(&mut self, value: Int) {
        lower(&mut self.best_valid, value);
    }
}
