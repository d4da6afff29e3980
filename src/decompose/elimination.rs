//! Branching that splits into components and remembers them (AND/OR search; Dechter and Mateescu, 2007).
//!
//! The heaviest independent set of a connected set is the better of two cases, without a vertex or with it, and
//! each case is the sum of its components. Branching against an elimination order keeps the number of different
//! components within 2 to the order's width, for each vertex. Each component is one set bound of the proof.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::bits::{self, BitMatrix};
use crate::graph::generate;
use crate::proof::SetBoundList;
use crate::reduce::Part;

/// The largest part that is tried.
const MOST_VERTICES: usize = 8192;

/// The most words that the remembered sets may take.
const MOST_WORDS: usize = 1 << 26;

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

/// Gives up once more than `budget` sets have come up, or if it `is_over`.
pub(super) fn solve(part: &Part, budget: usize, is_over: &dyn Fn() -> bool) -> Option<Solved> {
    if part.len() > MOST_VERTICES {
        return None;
    }
    let mut rows = BitMatrix::new(part.len());
    for (u, v) in part.edges() {
        rows.join(u, v);
    }
    let budget = budget.min(MOST_WORDS / (rows.width() + 4));
    let is_small = part.len() <= 32;
    let ranks = best_ranks(&rows, if is_small { 32 } else { budget.ilog2() as usize + SPARE_WIDTH })?;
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
                None if known.len() >= budget || known.len() % 1024 == 1023 && is_over() => return None,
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
        let (mut component, mut frontier) = (left.clone(), Set::from_elem(0, left.len()));
        let mut reached = frontier.clone();
        bits::insert(&mut frontier, first);
        bits::remove(&mut left, first);
        while !bits::is_empty(&frontier) {
            let reached = &mut reached[..];
            for v in bits::ones(&frontier) {
                for (reached, row) in reached.iter_mut().zip(rows.row(v)) {
                    *reached |= row;
                }
            }
            for ((frontier, left), reached) in frontier.iter_mut().zip(left.iter_mut()).zip(reached) {
                *frontier = *left & *reached;
                *left &= !*reached;
            }
        }
        for (word, left) in component.iter_mut().zip(&left) {
            *word &= !left;
        }
        found.push(component);
    }
    found
}

/// The best of several orders, with as many tries as the work that is at stake deserves.
fn best_ranks(rows: &BitMatrix, widest: usize) -> Option<Vec<usize>> {
    const MOST_TRIES: usize = 200;
    let mut rng = generate::seeded(0);
    let (mut ranks, mut subsets) = elimination_ranks(rows.clone(), widest, &mut rng)?;
    for tries in 1..MOST_TRIES {
        if (tries * rows.len() * rows.len() / 4) as f64 > subsets {
            break;
        }
        if let Some(better) =
            elimination_ranks(rows.clone(), widest, &mut rng).filter(|other| other.1 < subsets)
        {
            (ranks, subsets) = better;
        }
    }
    Some(ranks)
}

/// When each vertex is eliminated, each time one whose neighbours lack few edges among them; and how many subsets
/// those neighbourhoods have. There is no answer if some vertex would have more than `widest` neighbours.
fn elimination_ranks(
    mut rows: BitMatrix,
    widest: usize,
    rng: &mut Xoshiro256PlusPlus,
) -> Option<(Vec<usize>, f64)> {
    const TOO_WIDE: usize = usize::MAX;
    let mut cost = |rows: &BitMatrix, v: usize| {
        let (row, degree) = (rows.row(v), bits::count(rows.row(v)));
        let missing = |u: usize| degree - bits::count_common(row, rows.row(u));
        if degree > widest {
            TOO_WIDE
        } else {
            (bits::ones(row).map(missing).sum::<usize>() - degree) * rng.random_range(100..130)
        }
    };
    let mut costs: Vec<usize> = (0..rows.len()).map(|v| cost(&rows, v)).collect();
    let (mut ranks, mut subsets) = (vec![0; rows.len()], 0.0);
    for rank in 0..rows.len() {
        let v = (0..rows.len()).min_by_key(|&v| costs[v]).filter(|&v| costs[v] != TOO_WIDE)?;
        (ranks[v], costs[v]) = (rank, TOO_WIDE);
        let around = rows.row(v).to_vec();
        subsets += 2f64.powi(bits::count(&around) as i32);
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
    Some((ranks, subsets))
}
