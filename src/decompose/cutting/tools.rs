//! What one thread needs to work on the programs of one part, with the count of its work.

use super::certificate::Certificate;
use super::cuts::Separator;
use super::relaxation::Relaxation;
use super::row::Row;
use crate::reduce::Part;
use crate::search::{Settings, Technique};
use crate::simplex::{Ending, Limits, Workspace};

/// A solve comes back after this much work, so that the clock gets a look.
pub(super) const SLICE: u64 = 20_000_000;

pub(super) struct Tools {
    pub(super) workspace: Workspace,
    pub(super) separator: Separator,
}

/// The kinds of cut that are turned on.
#[derive(Clone, Copy)]
pub(super) struct Kinds {
    has_sums: bool,
    has_windows: bool,
}

impl From<&Settings> for Kinds {
    fn from(settings: &Settings) -> Kinds {
        Kinds {
            has_sums: settings.uses(Technique::RoundedSums),
            has_windows: settings.uses(Technique::Windows),
        }
    }
}

pub(super) enum Solved {
    /// This shows that no set is heavier than the floor.
    Closed(Certificate),
    /// The program is at its optimum, or as near as the numbers allow.
    Open,
    Unfinished,
}

impl Tools {
    pub(super) fn new(part: &Part, settings: &Settings) -> Tools {
        let separator = Separator::new(part, settings.tuning.window_states, settings.seed);
        Tools { workspace: Workspace::default(), separator }
    }

    /// In roughly nanoseconds. It is the same on every run.
    pub(super) fn work(&self) -> u64 {
        self.workspace.work() + self.separator.work()
    }

    /// Rounding adds no more than about `margin` to its bound.
    pub(super) fn certificate(&mut self, part: &Part, node: &Relaxation, margin: f64) -> Certificate {
        let certificate = Certificate::new(part, node, margin);
        self.workspace.add_work(certificate.work);
        certificate
    }

    /// The best cuts of all kinds, with windows of this `size`. With none, it seeks zero-half cuts alone.
    pub(super) fn cuts(
        &mut self,
        part: &Part,
        node: &Relaxation,
        values: &[f64],
        size: usize,
        kinds: Kinds,
    ) -> Vec<Row> {
        let (work, separator, mut cuts) =
            ((self.work() / 2).clamp(SLICE / 20, 5 * SLICE), &mut self.separator, Vec::new());
        if kinds.has_sums {
            cuts = separator.zero_half(node, values);
        }
        if kinds.has_sums && size > 0 {
            cuts.extend(separator.gomory(node, values, &mut self.workspace));
        }
        if kinds.has_windows && size > 0 {
            cuts.extend(separator.windows(part, values, size, work));
        }
        separator.select(cuts, values)
    }

    /// Works on the program for up to this much `work`.
    pub(super) fn solve(&mut self, part: &Part, node: &mut Relaxation, floor: u128, work: u64) -> Solved {
        let mut cutoff = (floor + 1) as f64 - 1e-3;
        loop {
            let ending = node.program.solve(Limits { cutoff, work, ..Limits::NONE }, &mut self.workspace);
            let margin = (floor + 1) as f64 - node.program.objective();
            if margin > -node.uncertainty() {
                let certificate = self.certificate(part, node, margin);
                if certificate.bound() <= floor {
                    return Solved::Closed(certificate);
                }
            }
            match ending {
                Ending::CutOff => cutoff = f64::NEG_INFINITY,
                Ending::Limited => return Solved::Unfinished,
                Ending::Optimal | Ending::Failed => return Solved::Open,
            }
        }
    }
}
