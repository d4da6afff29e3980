//! The rows of a relaxation. **Invariant:** every independent set of the node meets every row.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::remainder::Remainder;
use crate::account::Account;
use crate::error::{Checked, ensure, refuse};
use crate::format::cutting::{LARGEST_WINDOW, MOST_STATES};

/// The sum of some vertices, each there once and times its coefficient, is at most the bound.
pub struct Row {
    pub terms: Vec<(u32, u32)>,
    pub bound: u32,
}

impl Row {
    fn bytes(&self) -> u64 {
        64 + 8 * self.terms.len() as u64
    }
}

pub struct Rows {
    rows: Vec<Row>,
    pub(super) account: Rc<Account>,
    /// By vertex. It is all zeros between uses, unless a move has been refused.
    marks: Vec<u64>,
}

/// The search of a window. Sets are of places in it.
pub struct Window {
    neighbours: Vec<u128>,
    coefficients: Vec<u32>,
    /// The heaviest independent set within each set that has come up. As bytes, sets hash well in all their places.
    pub heaviest: FxHashMap<[u8; 16], u64>,
}

impl Window {
    pub fn all(&self) -> u128 {
        u128::MAX.checked_shr((LARGEST_WINDOW - self.neighbours.len()) as u32).unwrap_or(0)
    }

    /// What is left of a set that is not empty: without its first vertex, and with it.
    pub fn cases(&self, set: u128) -> [u128; 2] {
        let rest = set & (set - 1);
        [rest, rest & !self.neighbours[set.trailing_zeros() as usize]]
    }

    fn search(&mut self, set: u128) -> Option<u64> {
        if set == 0 {
            return Some(0);
        }
        if let Some(&weight) = self.heaviest.get(&set.to_le_bytes()) {
            return Some(weight);
        }
        let ([without, with], first) = (self.cases(set), self.coefficients[set.trailing_zeros() as usize]);
        let weight = self.search(without)?.max(self.search(with)? + u64::from(first));
        self.heaviest.insert(set.to_le_bytes(), weight);
        (self.heaviest.len() <= MOST_STATES).then_some(weight)
    }
}

fn small(number: u64) -> Checked<u32> {
    u32::try_from(number).map_err(|_| "a row has a number of more than 32 bits".into())
}

impl Rows {
    pub(super) fn new(size: usize, account: Rc<Account>) -> Rows {
        Rows { rows: Vec::new(), account, marks: vec![0; size] }
    }

    pub fn get(&self, number: u32) -> Checked<&Row> {
        self.rows.get(number as usize).ok_or_else(|| format!("there is no row {number}").into())
    }

    pub(super) fn keep(&mut self, count: u32) {
        for row in self.rows.drain(self.rows.len().min(count as usize)..) {
            self.account.release(row.bytes());
        }
    }

    fn add(&mut self, row: Row) -> Checked {
        self.account.hold(row.bytes())?;
        self.rows.push(row);
        Ok(())
    }

    /// Marks each of `vertices` with one more than its place among them.
    fn mark(&mut self, vertices: impl Iterator<Item = u32>, node: &Remainder) -> Checked {
        for (v, mark) in vertices.zip(1..) {
            let is_new = std::mem::replace(&mut self.marks[v as usize], mark) == 0;
            ensure!(is_new && node.is_open(v), "a row has a vertex twice, or one that is gone");
        }
        Ok(())
    }

    /// The lists have no repeats, so it is enough to count each member's neighbours among the members.
    pub(super) fn add_clique(&mut self, members: &[u32], node: &Remainder) -> Checked {
        self.mark(members.iter().copied(), node)?;
        let inside = |v: u32| node.listed(v).iter().filter(|&&u| self.marks[u as usize] != 0).count();
        ensure!(!members.is_empty() && members.iter().all(|&v| inside(v) + 1 == members.len()), "a row is no clique");
        members.iter().for_each(|&v| self.marks[v as usize] = 0);
        self.add(Row { terms: members.iter().map(|&v| (v, 1)).collect(), bound: 1 })
    }

    /// The terms and the bound of a sum of multiples of rows.
    pub fn sum(&mut self, parts: &[(u32, u32)]) -> Checked<(Vec<(u32, u64)>, u64)> {
        let add = |sum: u64, number: u32, times: u32| {
            sum.checked_add(u64::from(number) * u64::from(times)).ok_or("a sum of rows has more than 64 bits")
        };
        let (mut vertices, mut bound) = (Vec::new(), 0);
        for &(number, times) in parts {
            bound = add(bound, self.get(number)?.bound, times)?;
            self.account.spend(2 * self.rows[number as usize].terms.len())?;
            for &(v, coefficient) in &self.rows[number as usize].terms {
                let sum = add(self.marks[v as usize], coefficient, times)?;
                vertices.extend((std::mem::replace(&mut self.marks[v as usize], sum) == 0 && sum > 0).then_some(v));
            }
        }
        Ok((vertices.into_iter().map(|v| (v, std::mem::take(&mut self.marks[v as usize]))).collect(), bound))
    }

    /// Rounding a coefficient down only lowers the left side. That is then whole, so the bound can be rounded down.
    pub(super) fn add_sum(&mut self, parts: &[(u32, u32)], divisor: u32) -> Checked {
        ensure!(divisor != 0, "a sum of rows is divided by 0");
        let ((terms, bound), divisor) = (self.sum(parts)?, u64::from(divisor));
        let terms = terms.into_iter().filter(|term| term.1 >= divisor).map(|(v, sum)| Ok((v, small(sum / divisor)?)));
        self.add(Row { terms: terms.collect::<Checked<_>>()?, bound: small(bound / divisor)? })
    }

    pub(super) fn add_window(&mut self, terms: &[(u32, u32)], node: &Remainder) -> Checked {
        let mut window = self.searched(terms, node)?;
        let bound = small(window.search(window.all()).expect("it has been searched"))?;
        self.add(Row { terms: terms.to_vec(), bound })
    }

    pub fn searched(&mut self, terms: &[(u32, u32)], node: &Remainder) -> Checked<Window> {
        ensure!(terms.len() <= LARGEST_WINDOW, "a window has more than {LARGEST_WINDOW} vertices");
        self.mark(terms.iter().map(|term| term.0), node)?;
        let inside = |&(v, _): &(u32, u32)| {
            let places = node.listed(v).iter().filter_map(|&u| self.marks[u as usize].checked_sub(1));
            places.fold(0, |set, place| set | 1u128 << place)
        };
        let mut window = Window {
            neighbours: terms.iter().map(inside).collect(),
            coefficients: terms.iter().map(|term| term.1).collect(),
            heaviest: FxHashMap::with_capacity_and_hasher(16 * terms.len(), Default::default()),
        };
        terms.iter().for_each(|term| self.marks[term.0 as usize] = 0);
        match window.search(window.all()) {
            Some(_) => self.account.spend(8 * window.heaviest.len()).map(|()| window),
            None => refuse!("the search of a window is past the limit of {MOST_STATES} states"),
        }
    }
}
