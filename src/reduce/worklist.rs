//! Applying the rules until none applies: the cheap ones first, each to the vertices that have changed.

use std::collections::VecDeque;

use super::reduction::Reduction;
use super::rules::unconfined::Unconfined;
use super::rules::{crown, fold, funnel, neighbourhood, simplicial, twin};
use crate::compact::reduction::Step;

/// The rules that can be turned off.
#[derive(Clone, Copy)]
pub(crate) struct Rules {
    pub(crate) folding: bool,
    pub(crate) twins: bool,
    pub(crate) funnels: bool,
    pub(crate) unconfined: bool,
    pub(crate) crown: bool,
}

/// The tests for unconfined vertices may read this many entries for each of the graph's, and some more.
const WORK_PER_ENTRY: u64 = 400;
const FREE_WORK: u64 = 1_000_000;

/// Vertices in the order in which they came, each at most once.
struct Queue {
    waiting: VecDeque<u32>,
    is_waiting: Vec<bool>,
}

impl Queue {
    fn of_all(size: usize) -> Queue {
        Queue { waiting: (0..size as u32).collect(), is_waiting: vec![true; size] }
    }

    fn push(&mut self, v: u32) {
        if !std::mem::replace(&mut self.is_waiting[v as usize], true) {
            self.waiting.push_back(v);
        }
    }

    fn pop(&mut self) -> Option<u32> {
        let v = self.waiting.pop_front()?;
        self.is_waiting[v as usize] = false;
        Some(v)
    }
}

/// Reduces until no rule applies or `is_over`, and tells `record` of each step.
pub(crate) fn exhaust(
    reduction: &mut Reduction,
    rules: Rules,
    is_weighted: bool,
    is_over: impl Fn() -> bool,
    mut record: impl FnMut(&Step),
) {
    let size = reduction.conflicts.size();
    let entries: usize = reduction.conflicts.vertices().map(|v| 1 + reduction.conflicts.degree(v)).sum();
    let most_work = FREE_WORK + WORK_PER_ENTRY * entries as u64;
    let mut queues = [(); 3].map(|()| Queue::of_all(size));
    let mut unconfined = Unconfined::new(size);
    let mut left_at_last_pass = size;
    for round in 0u64.. {
        if round % 1024 == 1023 && is_over() {
            return;
        }
        let conflicts = &reduction.conflicts;
        let next = queues.iter_mut().enumerate().find_map(|(stage, queue)| Some((stage, queue.pop()?)));
        let step = match next {
            Some((_, v)) if !conflicts.contains(v) => None,
            Some((0, v)) => neighbourhood::find(conflicts, v)
                .or_else(|| simplicial::find(conflicts, v))
                .or_else(|| fold::find(conflicts, v).filter(|_| rules.folding)),
            Some((1, v)) => (rules.unconfined && unconfined.work < most_work)
                .then(|| unconfined.find(conflicts, v))
                .flatten(),
            Some((_, v)) => twin::find(conflicts, v, is_weighted)
                .filter(|_| rules.twins)
                .or_else(|| funnel::find(conflicts, v).filter(|_| rules.funnels)),
            // A change can make a vertex unconfined from afar, so all are tried again while that pays.
            None if 64 * (left_at_last_pass - conflicts.left()) > conflicts.left() => {
                left_at_last_pass = conflicts.left();
                for v in conflicts.vertices() {
                    queues[1].push(v);
                    queues[2].push(v);
                }
                None
            }
            None => {
                let is_even = conflicts.vertices().all(|v| conflicts.weight(v) == 1);
                let Some(step) = (rules.crown && is_even).then(|| crown::find(conflicts)).flatten() else {
                    return;
                };
                Some(step)
            }
        };
        let Some(step) = step else { continue };
        record(&step);
        reduction.apply(&step);
        for &v in reduction.touched.iter().filter(|&&v| reduction.conflicts.contains(v)) {
            queues.iter_mut().for_each(|queue| queue.push(v));
        }
    }
}
