//! The vertex to branch on: by what its two cases take off the bound, tried for a few pivots until its record can be
//! relied on (Achterberg, Koch and Martin, 2005).

use super::cuts::is_fractional;
use super::relaxation::Relaxation;
use super::tools::{SLICE, Tools};
use crate::reduce::Part;
use crate::simplex::Limits;

/// A vertex is tried this many times, with this many steps of the simplex for each case.
const RELIABLE: f64 = 2.0;
const TRIAL_PIVOTS: u64 = 25;

/// The choice is made once this many vertices in a row are no better.
const LOOKAHEAD: usize = 4;

/// What the cases with and without a vertex have taken off, for each unit by which they moved it.
#[derive(Clone, Copy, Default)]
struct Record {
    sums: [f64; 2],
    count: f64,
}

impl Record {
    fn add(&mut self, rates: [f64; 2]) {
        *self = Record { sums: [self.sums[0] + rates[0], self.sums[1] + rates[1]], count: self.count + 1.0 };
    }
}

#[derive(Clone)]
pub(super) struct Pivots {
    records: Vec<Record>,
    all: Record,
}

/// How a tree grows with its gap (Le Bodic and Nemhauser, 2017).
#[derive(Clone, Copy)]
pub(super) struct Growth {
    pub(super) node_work: f64,
    /// The logarithm of its nodes, for each unit of the gap.
    pub(super) rate: f64,
}

fn score(drops: [f64; 2]) -> f64 {
    drops[0].max(1e-4) * drops[1].max(1e-4)
}

impl Pivots {
    pub(super) fn new(size: usize) -> Pivots {
        Pivots { records: vec![Record::default(); size], all: Record { sums: [1e-3; 2], count: 1e-3 } }
    }

    /// A fractional vertex with what its cases are expected to take off, of which `gap` closes one.
    pub(super) fn choose(
        &mut self,
        part: &Part,
        node: &Relaxation,
        gap: f64,
        tools: &mut Tools,
    ) -> Option<(u32, [f64; 2])> {
        let values = node.values();
        let expected = |v: u32| {
            let (own, value) = (self.records[v as usize], values[v as usize]);
            let record = if own.count > 0.0 { own } else { self.all };
            [record.sums[0] / record.count * (1.0 - value), record.sums[1] / record.count * value]
        };
        let fractional =
            (0..part.len() as u32).filter(|&v| is_fractional(values[v as usize]) && node.is_free(v));
        let mut ranked: Vec<(u32, [f64; 2])> = fractional.map(|v| (v, expected(v))).collect();
        ranked.sort_by(|a, b| score(b.1).total_cmp(&score(a.1)));
        tools.workspace.add_work((4 * part.len() + 60 * ranked.len()) as u64);
        let (mut best, mut since): (Option<(u32, [f64; 2])>, usize) = (None, 0);
        for (v, mut drops) in ranked {
            if self.records[v as usize].count < RELIABLE {
                drops = self.try_cases(part, node, v, gap, tools);
                let value = values[v as usize];
                let rates = [drops[0] / (1.0 - value).max(0.05), drops[1] / value.max(0.05)];
                self.records[v as usize].add(rates);
                self.all.add(rates);
            }
            since += 1;
            if best.is_none_or(|best| score(drops) > score(best.1)) {
                (best, since) = (Some((v, drops)), 0);
            }
            if since >= LOOKAHEAD {
                break;
            }
        }
        best
    }

    fn try_cases(&self, part: &Part, node: &Relaxation, v: u32, gap: f64, tools: &mut Tools) -> [f64; 2] {
        let objective = node.program.objective();
        [true, false].map(|is_with| {
            let mut case = node.copy(&mut tools.workspace);
            match is_with {
                true => case.assume(part, v, &mut tools.workspace),
                false => case.rule_out(&[v], &mut tools.workspace),
            }
            let limits = Limits { cutoff: objective - gap, pivots: TRIAL_PIVOTS, work: SLICE };
            case.program.solve(limits, &mut tools.workspace);
            (objective - case.program.objective()).clamp(0.0, gap)
        })
    }

    /// Supposes that every branch takes off what the best one of this node does.
    pub(super) fn probe(&mut self, part: &Part, node: &Relaxation, tools: &mut Tools) -> Growth {
        let began = tools.work();
        let Some((_, drops)) = self.choose(part, node, f64::INFINITY, tools) else {
            return Growth { node_work: 0.0, rate: 0.0 };
        };
        let larger = drops[0].max(drops[1]).max(1e-3);
        let smaller = drops[0].min(drops[1]).max(larger / 50.0);
        let (mut low, mut high) = (0.0, 1.0 / smaller);
        for _ in 0..30 {
            let rate = (low + high) / 2.0;
            *if (-rate * larger).exp() + (-rate * smaller).exp() > 1.0 { &mut low } else { &mut high } = rate;
        }
        Growth { node_work: (tools.work() - began) as f64, rate: high }
    }
}
