//! Zero-half cuts (Caprara and Fischetti, 1996), by elimination modulo 2 (Koster, Zymolka and Kutschka, 2009).
//!
//! Half a sum of rows is rounded down. That cuts if the bound is odd, and if the slacks of the rows and the values of
//! the vertices with an odd coefficient add up to less than 1. A vertex past a half counts with its distance from 1,
//! at the price of the row that says that it is at most 1. The sums are sparse, and are dropped once they grow long.

use std::sync::Arc;

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use smallvec::SmallVec;

use super::is_fractional;
use crate::decompose::cutting::row::Row;

/// A sum is of no use past this many rows, this many odd vertices, or this much slack.
const MOST_ROWS: usize = 60;
const MOST_ODD: usize = 60;
const MOST_SLACK: f64 = 0.9;

/// In increasing order.
type Set = SmallVec<[u32; 8]>;

#[derive(Default)]
struct Sum {
    rows: Set,
    /// The fractional vertices with an odd coefficient.
    odd: Set,
    has_odd_bound: bool,
    slack: f64,
}

/// The members of just one. Tells `gain` of those that `set` lacked.
fn toggle(set: &Set, other: &Set, mut gain: impl FnMut(u32)) -> Set {
    let (mut result, mut rest) = (Set::new(), set.iter().copied().peekable());
    for &member in other {
        while let Some(earlier) = rest.next_if(|&own| own < member) {
            result.push(earlier);
        }
        if rest.next_if_eq(&member).is_none() {
            result.push(member);
            gain(member);
        }
    }
    result.extend(rest);
    result
}

/// The cuts, at most `most` of them, and the work. Each of `rows` comes with its slack.
pub(super) fn find(
    rows: &[(&Arc<Row>, f64)],
    values: &[f64],
    most: usize,
    rng: &mut Xoshiro256PlusPlus,
) -> (Vec<Row>, u64) {
    let distance = |v: u32| values[v as usize].min(1.0 - values[v as usize]);
    let (mut sums, mut found, mut work) = (Vec::new(), Vec::new(), 0);
    let mut sums_with = vec![Set::new(); values.len()];
    let mut note = |sum: &Sum| {
        let loss = sum.slack + sum.odd.iter().map(|&v| distance(v)).sum::<f64>();
        let is_cut = sum.has_odd_bound && loss < MOST_SLACK;
        if is_cut {
            found.push(((1.0 - loss) / (sum.rows.len() as f64).sqrt(), sum.rows.clone()));
        }
    };
    for (&(row, slack), number) in rows.iter().zip(0..).filter(|(row, _)| row.1 < MOST_SLACK) {
        let mut sum = Sum { has_odd_bound: row.bound % 2 == 1, slack, ..Sum::default() };
        for &(v, _) in row.terms.iter().filter(|term| term.1 % 2 == 1) {
            sum.has_odd_bound ^= values[v as usize] > 0.5;
            sum.odd.extend(is_fractional(values[v as usize]).then_some(v));
        }
        work += 20 + 3 * row.terms.len();
        sum.rows.push(number);
        note(&sum);
        if !sum.odd.is_empty() {
            sum.odd.sort_unstable();
            sum.odd.iter().for_each(|&v| sums_with[v as usize].push(sums.len() as u32));
            sums.push(sum);
        }
    }
    let odd = (0..values.len() as u32).filter(|&v| !sums_with[v as usize].is_empty());
    let mut order: Vec<(f64, u32)> = odd.map(|v| (distance(v) * rng.random_range(1.0..1.2), v)).collect();
    order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    for (_, v) in order {
        let mut numbers = std::mem::take(&mut sums_with[v as usize]);
        numbers.sort_unstable();
        numbers.dedup();
        numbers.retain(|number| sums[*number as usize].odd.binary_search(&v).is_ok());
        let cost = |number: u32| {
            let sum = &sums[number as usize];
            sum.slack + 1e-3 * (sum.odd.len() + sum.rows.len()) as f64
        };
        let best = numbers.iter().copied().min_by(|&a, &b| cost(a).total_cmp(&cost(b)));
        let Some(best) = best.filter(|&best| sums[best as usize].slack < distance(v)) else { continue };
        let pivot = std::mem::take(&mut sums[best as usize]);
        for number in numbers.into_iter().filter(|&number| number != best) {
            let sum = &mut sums[number as usize];
            sum.odd = toggle(&sum.odd, &pivot.odd, |u| sums_with[u as usize].push(number));
            sum.rows = toggle(&sum.rows, &pivot.rows, |_| {});
            sum.has_odd_bound ^= pivot.has_odd_bound;
            sum.slack = sum.rows.iter().map(|&row| rows[row as usize].1).sum();
            work += 100 + 10 * (sum.odd.len() + sum.rows.len());
            if sum.slack >= MOST_SLACK || sum.rows.len() > MOST_ROWS || sum.odd.len() > MOST_ODD {
                *sum = Sum::default();
            }
            note(sum);
        }
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
    found.dedup_by(|a, b| a.1 == b.1);
    let cut = |(_, numbers): &(f64, Set)| {
        let parts: Vec<_> = numbers.iter().map(|&number| (rows[number as usize].0.clone(), 1)).collect();
        work += parts.iter().map(|part| 30 * part.0.terms.len()).sum::<usize>();
        Row::rounded(parts, 2, |v| values[v as usize] > 0.5)
    };
    let cuts = found.iter().take(most).map(cut).collect();
    (cuts, (work + 10 * values.len()) as u64)
}
