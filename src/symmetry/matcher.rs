//! Finding an automorphism that maps given nodes to given others, and moves little else (Darga, Sakallah and Markov,
//! 2008).
//!
//! Two partitions are refined side by side, one around the nodes and one around their images. A node that is in the
//! same cell of both stays put. The others are matched by their neighbours, and where those leave a choice, by a guess.

use super::cells::Cells;
use super::{Budget, ColouredGraph, Permutation, mix};

/// The wrong guesses after which a search gives up.
const MOST_FAILURES: usize = 512;

/// The most rounds in which moved nodes are told apart by their neighbours.
const MOST_ROUNDS: usize = 8;

pub(super) struct Matcher<'g> {
    pub(super) graph: &'g ColouredGraph,
    /// In a search for swaps, the nodes from this on are constraints, which move whenever their literals make them.
    constraints: Option<u32>,
    /// Between searches, the two have the same cells.
    pub(super) left: Cells,
    right: Cells,
    /// By node: itself, between searches; and the last node whose image it is known to be a neighbour of.
    images: Vec<u32>,
    beside: Vec<u32>,
    signatures: Vec<u64>,
}

/// A node to match, from the marks of the two partitions on, and the images that it has been tried with.
struct Guess {
    marks: [usize; 2],
    node: u32,
    /// In increasing order.
    likely: Vec<u32>,
    tried: Vec<u32>,
}

impl<'g> Matcher<'g> {
    pub(super) fn new(graph: &'g ColouredGraph, cells: Cells, constraints: Option<u32>) -> Self {
        Matcher {
            graph,
            constraints,
            right: cells.clone(),
            left: cells,
            images: (0..graph.len() as u32).collect(),
            beside: vec![u32::MAX; graph.len()],
            signatures: (0..graph.len() as u64).map(|node| mix(node, 2)).collect(),
        }
    }

    pub(super) fn marks(&self) -> [usize; 2] {
        [self.left.mark(), self.right.mark()]
    }

    pub(super) fn undo_to(&mut self, [left, right]: [usize; 2]) {
        self.left.undo_to(left);
        self.right.undo_to(right);
    }

    /// Goes on with `node` mapped to `image`. Returns false if that cannot be.
    pub(super) fn assume(&mut self, node: u32, image: u32, budget: &mut Budget) -> bool {
        self.left.cell_of(node) == self.right.cell_of(image)
            && self.left.single_out(node, self.graph, budget)
                == self.right.single_out(image, self.graph, budget)
    }

    /// An automorphism that maps the first of each pair to the second, and keeps the cells.
    pub(super) fn find(&mut self, pairs: &[(u32, u32)], budget: &mut Budget) -> Option<Permutation> {
        let marks = self.marks();
        let is_possible = pairs.iter().all(|&(node, image)| self.assume(node, image, budget));
        let found = is_possible.then(|| self.complete(marks, budget)).flatten();
        self.undo_to(marks);
        found
    }

    fn complete(&mut self, base: [usize; 2], budget: &mut Budget) -> Option<Permutation> {
        let (mut guesses, mut failures) = (Vec::<Guess>::new(), 0);
        loop {
            let moved = self.moved_since(base, budget);
            // Only a swap has to move as little as it can, so only that is worth the rounds at every guess.
            let rounds = if self.constraints.is_some() || guesses.is_empty() { MOST_ROUNDS } else { 0 };
            let [own, theirs] = [&self.left, &self.right]
                .map(|cells| signatures(&moved, rounds, cells, self.graph, &mut self.signatures, budget));
            let size = |node: u32| self.left.members(self.left.cell_of(node)).len();
            let open = moved.iter().copied().filter(|&node| size(node) > 1).min_by_key(|&node| size(node));
            let alike = own.windows(2).find(|pair| pair[0].0 == pair[1].0).map(|pair| pair[0].1);
            let next = alike.filter(|&node| rounds > 0 && size(node) > 1).or(open);
            let is_matched = own.iter().map(|it| it.0).eq(theirs.iter().map(|it| it.0));
            if is_matched && alike.is_none() {
                let pairs = own.iter().zip(&theirs).map(|(own, theirs)| (own.1, theirs.1)).collect();
                if let Some(permutation) = self.confirm(pairs, budget) {
                    return Some(permutation);
                }
            }
            match next {
                Some(node) => {
                    let signature = own.iter().find(|it| it.1 == node).map(|it| it.0);
                    let likely = theirs.iter().filter(|it| Some(it.0) == signature).map(|it| it.1).collect();
                    guesses.push(Guess { marks: self.marks(), node, likely, tried: Vec::new() });
                }
                None => failures += 1,
            }
            loop {
                let guess = guesses.last_mut().filter(|_| failures < MOST_FAILURES && !budget.is_spent())?;
                self.undo_to(guess.marks);
                let Some(image) = self.next_image(guess, budget) else {
                    guesses.pop();
                    continue;
                };
                guess.tried.push(image);
                if self.assume(guess.node, image, budget) {
                    break;
                }
                failures += 1;
            }
        }
    }

    /// The nodes whose cells differ and their constraints, in increasing order.
    fn moved_since(&self, base: [usize; 2], budget: &mut Budget) -> Vec<u32> {
        let changed = self
            .left
            .changed_since(base[0])
            .chain(self.right.changed_since(base[1]))
            .inspect(|_| budget.spend(4));
        let mut moved: Vec<u32> =
            changed.filter(|&node| self.left.cell_of(node) != self.right.cell_of(node)).collect();
        for at in 0..moved.len() {
            if let Some(first) = self.constraints.filter(|&first| moved[at] < first) {
                moved.extend(self.graph.neighbours(moved[at]).iter().filter(|&&node| node >= first));
            }
        }
        budget.spend(10 * moved.len());
        moved.sort_unstable();
        moved.dedup();
        moved
    }

    /// Best is a likely image, then one that can map back to the node, and then one that has to move anyway.
    fn next_image(&self, guess: &Guess, budget: &mut Budget) -> Option<u32> {
        let (cell, back) = (self.left.cell_of(guess.node), self.right.cell_of(guess.node));
        budget.spend(self.right.members(cell).len() * (10 + guess.tried.len()));
        let untried = self.right.members(cell).iter().copied().filter(|image| !guess.tried.contains(image));
        untried.min_by_key(|&image| {
            (
                guess.likely.binary_search(&image).is_err(),
                self.left.cell_of(image) != back,
                self.left.cell_of(image) == cell,
            )
        })
    }

    /// `pairs` permute some nodes. Gives that permutation if it is an automorphism.
    fn confirm(&mut self, pairs: Vec<(u32, u32)>, budget: &mut Budget) -> Option<Permutation> {
        for &(node, image) in &pairs {
            self.images[node as usize] = image;
        }
        let holds = pairs.iter().all(|&(node, image)| {
            let (own, theirs) = (self.graph.neighbours(node), self.graph.neighbours(image));
            budget.spend(20 + 3 * own.len());
            for &other in theirs {
                self.beside[other as usize] = image;
            }
            self.left.cell_of(node) == self.right.cell_of(image)
                && own.len() == theirs.len()
                && own.iter().all(|&other| self.beside[self.images[other as usize] as usize] == image)
        });
        for &(node, _) in &pairs {
            self.images[node as usize] = node;
        }
        holds.then(|| Permutation::new(pairs))
    }
}

/// What tells the `moved` nodes apart if all others stay put: their cells, refined by their neighbours. It is sorted.
/// `by_node` has a hash of each node's number, and is left so.
fn signatures(
    moved: &[u32],
    rounds: usize,
    cells: &Cells,
    graph: &ColouredGraph,
    by_node: &mut [u64],
    budget: &mut Budget,
) -> Vec<(u64, u32)> {
    let mut signed: Vec<(u64, u32)> =
        moved.iter().map(|&node| (mix(cells.cell_of(node).into(), 1), node)).collect();
    let mut distinct = 0;
    for _ in 0..rounds {
        signed.sort_unstable();
        let before = std::mem::replace(&mut distinct, signed.chunk_by(|a, b| a.0 == b.0).count());
        if distinct == before || distinct == moved.len() {
            break;
        }
        for &(signature, node) in &signed {
            by_node[node as usize] = signature;
        }
        for (signature, node) in &mut signed {
            let neighbours = graph.neighbours(*node);
            budget.spend(40 + neighbours.len());
            *signature = mix(
                *signature,
                neighbours.iter().fold(0, |sum, &other| by_node[other as usize].wrapping_add(sum)),
            );
        }
    }
    for &node in moved {
        by_node[node as usize] = mix(node.into(), 2);
    }
    signed.sort_unstable();
    signed
}
