//! Applying the rules until none applies: the cheap ones first, each to the vertices that have changed.

use std::collections::VecDeque;

use super::conflicts::Conflicts;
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

/// Each pass over the hubs reads the whole graph.
const MOST_HUB_PASSES: usize = 32;

/// Vertices in the order in which they came, each at most once.
struct Queue {
    waiting: VecDeque<u32>,
    is_waiting: Vec<bool>,
}

impl Queue {
    fn new(size: usize) -> Queue {
        Queue { waiting: VecDeque::new(), is_waiting: vec![false; size] }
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

/// The vertices that the rules have yet to look at, in graphs of up to some size.
pub(crate) struct Worklist {
    rules: Rules,
    is_weighted: bool,
    /// One for each stage of rules, the cheapest first.
    queues: [Queue; 3],
    unconfined: Unconfined,
    most_work: u64,
}

impl Worklist {
    pub(crate) fn new(size: usize, rules: Rules, is_weighted: bool) -> Worklist {
        let queues = [(); 3].map(|()| Queue::new(size));
        Worklist { rules, is_weighted, queues, unconfined: Unconfined::new(size), most_work: u64::MAX }
    }

    pub(crate) fn push(&mut self, v: u32) {
        for queue in &mut self.queues {
            queue.push(v);
        }
    }

    /// Adds the vertices that the last change has touched.
    pub(crate) fn push_touched(&mut self, reduction: &Reduction) {
        for &v in reduction.touched.iter().filter(|&&v| reduction.conflicts.contains(v)) {
            self.push(v);
        }
    }

    /// Applies the rules that look at one vertex, until none is waiting or `is_over`. Tells `record` of each step.
    pub(crate) fn drain(
        &mut self,
        reduction: &mut Reduction,
        is_over: impl Fn() -> bool,
        mut record: impl FnMut(&Step),
    ) {
        for round in 0u64.. {
            let mut stages = self.queues.iter_mut().enumerate();
            let Some((stage, v)) = stages.find_map(|(stage, queue)| Some((stage, queue.pop()?))) else {
                return;
            };
            if round % 1024 == 1023 && is_over() {
                return;
            }
            if let Some(step) = self.find(&reduction.conflicts, stage, v) {
                record(&step);
                reduction.apply(&step);
                self.push_touched(reduction);
            }
        }
    }

    fn find(&mut self, conflicts: &Conflicts, stage: usize, v: u32) -> Option<Step> {
        let rules = self.rules;
        match stage {
            _ if !conflicts.contains(v) => None,
            0 => neighbourhood::find(conflicts, v)
                .or_else(|| simplicial::find(conflicts, v))
                .or_else(|| fold::find(conflicts, v).filter(|_| rules.folding)),
            1 if rules.unconfined && self.unconfined.work < self.most_work => {
                self.unconfined.find(conflicts, v)
            }
            1 => None,
            _ => twin::find(conflicts, v, self.is_weighted)
                .filter(|_| rules.twins)
                .or_else(|| funnel::find(conflicts, v).filter(|_| rules.funnels)),
        }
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
    let mut worklist = Worklist::new(size, rules, is_weighted);
    worklist.most_work = FREE_WORK + WORK_PER_ENTRY * reduction.conflicts.vertices_and_entries() as u64;
    for v in reduction.conflicts.vertices() {
        worklist.push(v);
    }
    let (mut left_at_last_pass, mut hub_passes) = (size, 0);
    loop {
        worklist.drain(reduction, &is_over, &mut record);
        if is_over() {
            return;
        }
        let before = reduction.conflicts.left();
        for v in (0..size as u32).take_while(|_| is_weighted && hub_passes < MOST_HUB_PASSES) {
            let Some(step) = neighbourhood::find_at_hub(&reduction.conflicts, v) else { continue };
            record(&step);
            reduction.apply(&step);
            worklist.push_touched(reduction);
        }
        let conflicts = &reduction.conflicts;
        if conflicts.left() < before {
            hub_passes += 1;
            continue;
        }
        // A change can make a vertex unconfined from afar, so all are tried again while that pays.
        if 64 * (left_at_last_pass - conflicts.left()) > conflicts.left() {
            left_at_last_pass = conflicts.left();
            for v in conflicts.vertices() {
                worklist.queues[1].push(v);
                worklist.queues[2].push(v);
            }
            continue;
        }
        let is_even = conflicts.vertices().all(|v| conflicts.weight(v) == 1);
        let Some(step) = (rules.crown && is_even).then(|| crown::find(conflicts)).flatten() else { return };
        record(&step);
        reduction.apply(&step);
        worklist.push_touched(reduction);
    }
}
