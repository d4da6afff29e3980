//! Independent sets from the program's solution: by rounding it, by diving, and by solving windows exactly.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::cuts::is_fractional;
use super::diagram::{LARGEST_WINDOW, members};
use super::relaxation::Relaxation;
use super::tools::Tools;
use crate::decompose::local_search::greedy;
use crate::reduce::Part;
use crate::simplex::Limits;

/// The most states for a window that is solved exactly.
const MOST_STATES: usize = 1 << 13;

/// Takes the vertices by falling value.
pub(super) fn round(part: &Part, values: &[f64], tools: &mut Tools) -> Vec<bool> {
    let (mut present, absent): (Vec<u32>, Vec<u32>) =
        (0..part.len() as u32).partition(|&v| values[v as usize] > 0.0);
    present.sort_by(|&a, &b| values[b as usize].total_cmp(&values[a as usize]));
    tools.workspace.add_work((8 * part.len() + 60 * present.len()) as u64);
    greedy(part, present.into_iter().chain(absent))
}

/// Assumes vertices of high value and solves again, for about this much `work`, and rounds what is left.
pub(super) fn dive(part: &Part, start: &Relaxation, work: u64, tools: &mut Tools) -> Vec<bool> {
    let end = tools.work() + work;
    let mut node = start.copy(&mut tools.workspace);
    loop {
        let values = node.values();
        let mut order: Vec<(f64, u32)> = (0..part.len() as u32)
            .filter(|&v| is_fractional(values[v as usize]))
            .map(|v| (values[v as usize] + tools.separator.rng.random_range(0.0..0.2), v))
            .collect();
        if order.is_empty() || tools.work() >= end {
            return round(part, &values, tools);
        }
        order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        tools.workspace.add_work((8 * part.len() + 60 * order.len()) as u64);
        // A vertex that an earlier one of this pass has disturbed waits for the next.
        for (at, &(_, v)) in order.iter().enumerate().take(order.len().div_ceil(4)) {
            if at == 0 || node.is_free(v) && node.program.value(v) > values[v as usize] - 0.01 {
                node.assume(part, v, &mut tools.workspace);
                let work = end.saturating_sub(tools.work());
                node.program.solve(Limits { work, ..Limits::NONE }, &mut tools.workspace);
            }
        }
    }
}

/// Improves a set where it differs from the `values`, for about this much `work`. A window has vertices of either,
/// and some that are nearly worth their place.
pub(super) fn improve(part: &Part, node: &Relaxation, is_chosen: &mut [bool], work: u64, tools: &mut Tools) {
    let (values, end) = (node.values(), tools.work() + work);
    let differs = |&v: &u32| (values[v as usize] - f64::from(is_chosen[v as usize])).abs() > 0.3;
    let mut seeds: Vec<u32> = (0..part.len() as u32).filter(differs).collect();
    seeds.shuffle(&mut tools.separator.rng);
    let (mut is_done, mut sums) = (vec![false; part.len()], Vec::new());
    let share = tools.separator.rng.random_range(0.0..0.1);
    for seed in seeds {
        if tools.work() >= end || is_done[seed as usize] {
            continue;
        }
        let value = |v: u32| {
            let is_near = -node.program.reduced_cost(v) <= share * part.weights[v as usize] as f64;
            let own = if is_chosen[v as usize] { 2.0 } else { values[v as usize] };
            (own > 0.0 || is_near && node.is_free(v)).then_some(own)
        };
        let windows = &mut tools.separator.windows;
        let mut window = windows.around(part, seed, LARGEST_WINDOW, value);
        window[..window.len().div_ceil(3)].iter().for_each(|&v| is_done[v as usize] = true);
        loop {
            let mut inside = window.clone();
            inside.sort_unstable();
            let is_released = |&u: &u32| !is_chosen[u as usize] || inside.binary_search(&u).is_ok();
            window.retain(|&v| part.lists[v as usize].iter().all(is_released));
            if windows.diagram.build(part, &window, MOST_STATES) {
                break;
            }
            window.truncate(window.len() * 2 / 3);
        }
        let diagram = &mut windows.diagram;
        let weights: Vec<u128> = diagram.vertices.iter().map(|&v| part.weights[v as usize].into()).collect();
        diagram.heaviest(&weights, &mut sums);
        window.iter().for_each(|&v| is_chosen[v as usize] = false);
        members(diagram.trace(&weights, &sums))
            .for_each(|place| is_chosen[diagram.vertices[place] as usize] = true);
    }
}
