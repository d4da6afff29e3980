//! Branching that splits into components and remembers them (AND/OR search; Dechter and Mateescu, 2007).
//!
//! The heaviest independent set of a connected set is the better of two cases, without a vertex or with it, and
//! each case is the sum of its components. Branching against an elimination order keeps the number of different
//! components within 2 to the order's width, for each vertex. Each component is one set bound of the proof.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::bits::{self, BitMatrix};
use crate::proof::SetBoundList;
use crate::reduce::Part;

/// The largest part that is tried.
const MOST_VERTICES: usize = 8192;

/// The most words that the remembered sets may take.
const MOST_WORDS: usize = 1 << 24;

/// Far from all subsets of a separator occur, so the width may pass the logarithm of the budget by this much.
const SPARE_WIDTH: usize = 6;

type Set = SmallVec<[u64; 2]>;

/// A heaviest independent set, by place, and the proof that it is one.
pub(super) struct Solved {
    pub(super) chosen: Vec<u32>,
    pub(super) bounds: SetBoundList,
}

/// What is known of a set: its optimum, the vertex if that has it, and the components of the better case.
struct Known {
    weight: u128,
    taken: Option<u32>,
    rest: SmallVec<[u32; 2]>,
}

/// A set whose components are being solved: first those without `vertex`, and then those with it.
struct Open {
    set: Set,
    vertex: usize,
    unsolved: Vec<Set>,
    solved: SmallVec<[u32; 4]>,
    without: usize,
}

/// Gives up once more than `budget` sets have come up.
pub(super) fn solve(part: &Part, budget: usize) -> Option<Solved> {
    if part.len() > MOST_VERTICES {
        return None;
    }
    let mut rows = BitMatrix::new(part.len());
    for (u, v) in part.edges() {
        rows.join(u, v);
    }
    let budget = budget.min(MOST_WORDS / (rows.width() + 4));
    let is_small = part.len() <= 32;
    let ranks =
        elimination_ranks(rows.clone(), if is_small { 32 } else { budget.ilog2() as usize + SPARE_WIDTH })?;
    let open = |set: Set| {
        let vertex = bits::ones(&set).max_by_key(|&v| ranks[v]).expect("a component has a vertex");
        let mut rest = set.clone();
        bits::remove(&mut rest, vertex);
        let mut unsolved =
            components(rest.iter().zip(rows.row(vertex)).map(|(rest, row)| rest & !row).collect(), &rows);
        let with = unsolved.len();
        unsolved.extend(components(rest, &rows));
        Open { set, vertex, without: unsolved.len() - with, unsolved, solved: SmallVec::new() }
    };
    let (mut known, mut places, mut bounds) =
        (Vec::<Known>::new(), FxHashMap::<Set, u32>::default(), SetBoundList::default());
    let mut stack = vec![open(bits::full(part.len()).into())];
    while let Some(top) = stack.last_mut() {
        if let Some(set) = top.unsolved.pop() {
            match places.get(&set) {
                Some(&place) => top.solved.push(place),
                None if known.len() >= budget => return None,
                None => stack.push(open(set)),
            }
            continue;
        }
        let Open { set, vertex, solved, without, .. } = stack.pop()?;
        let (without, with) = solved.split_at(without);
        let sum = |places: &[u32]| places.iter().map(|&place| known[place as usize].weight).sum::<u128>();
        let (if_not, if_so, place) =
            (sum(without), sum(with) + u128::from(part.weights[vertex]), known.len() as u32);
        known.push(match if_so >= if_not {
            true => Known { weight: if_so, taken: Some(vertex as u32), rest: with.into() },
            false => Known { weight: if_not, taken: None, rest: without.into() },
        });
        bounds.push(vertex, part.len(), without, with);
        places.insert(set, place);
        if let Some(parent) = stack.last_mut() {
            parent.solved.push(place);
        }
    }
    let (mut chosen, mut waiting) = (Vec::new(), vec![known.len() as u32 - 1]);
    while let Some(place) = waiting.pop() {
        chosen.extend(known[place as usize].taken);
        waiting.extend_from_slice(&known[place as usize].rest);
    }
    Some(Solved { chosen, bounds })
}

fn components(mut left: Set, rows: &BitMatrix) -> Vec<Set> {
    let mut found = Vec::new();
    while let Some(first) = { bits::ones(&left).next() } {
        let (mut component, mut waiting) = (left.clone(), SmallVec::<[usize; 64]>::from_elem(first, 1));
        bits::remove(&mut left, first);
        while let Some(v) = waiting.pop() {
            for (at, (left, row)) in left.iter_mut().zip(rows.row(v)).enumerate() {
                waiting.extend(bits::ones(&[*left & row]).map(|bit| 64 * at + bit));
                *left &= !row;
            }
        }
        for (word, left) in component.iter_mut().zip(&left) {
            *word &= !left;
        }
        found.push(component);
    }
    found
}

/// When each vertex is eliminated, each time the one whose neighbours lack the fewest edges among them. There is no
/// answer if some vertex would have more than `widest` neighbours.
fn elimination_ranks(mut rows: BitMatrix, widest: usize) -> Option<Vec<usize>> {
    const TOO_WIDE: usize = usize::MAX;
    let cost = |rows: &BitMatrix, v: usize| {
        let (row, degree) = (rows.row(v), bits::count(rows.row(v)));
        let missing = |u: usize| degree - bits::count_common(row, rows.row(u));
        if degree > widest { TOO_WIDE } else { bits::ones(row).map(missing).sum() }
    };
    let mut costs: Vec<usize> = (0..rows.len()).map(|v| cost(&rows, v)).collect();
    let mut ranks = vec![0; rows.len()];
    for rank in 0..rows.len() {
        let v = (0..rows.len()).min_by_key(|&v| costs[v]).filter(|&v| costs[v] != TOO_WIDE)?;
        (ranks[v], costs[v]) = (rank, TOO_WIDE);
        let around = rows.row(v).to_vec();
        for u in bits::ones(&around) {
            let row = rows.row_mut(u);
            for (word, more) in row.iter_mut().zip(&around) {
                *word |= more;
            }
            bits::remove(row, u);
            bits::remove(row, v);
        }
        for u in bits::ones(&around) {
            costs[u] = cost(&rows, u);
        }
    }
    Some(ranks)
}
