//! Bounding: given the candidates of a node, find few vertices to branch on.
//!
//! It covers as many candidates as it can with colour classes that together cannot beat the
//! incumbent (`colour`, or `weighted`), and squeezes in more by `recolour` and `conflicts`, or `weighted_conflicts`. What is
//! left over must be branched on, and the `reasons` has the reasons for a proof. Most unweighted nodes are `narrow`, and
//! have those steps in vector code. With weights, the code is compiled for each width up to four words, where sets
//! live in registers. Every copy is a function of its own, since one that holds them all is slow to compile.

mod colour;
mod conflicts;
mod narrow;
mod reasons;
mod recolour;
mod weighted;
mod weighted_conflicts;

use crate::bits;
use crate::proof::Bound;
use crate::search::space::Subgraph;
use crate::search::vectors::Isa;
use narrow::Narrow;

/// The adjacency within the words that hold candidates. Vertices count from the first such word.
#[derive(Clone, Copy)]
struct Rows<'a> {
    words: &'a [u64],
    stride: usize,
    width: usize,
}

impl<'a> Rows<'a> {
    #[inline(always)]
    fn of(self, v: usize) -> &'a [u64] {
        &self.words[v * self.stride..][..self.width]
    }
}

/// A node to bound, and where the answer goes.
pub(in crate::search) struct Node<'a> {
    pub(in crate::search) subgraph: &'a Subgraph,
    pub(in crate::search) candidates: &'a [u64],
    /// The most weight that a clique of the candidates can have without beating the incumbent.
    pub(in crate::search) room: u128,
    /// Receives the vertices to branch on, the first to try last.
    pub(in crate::search) branches: &'a mut Vec<u32>,
    /// Receives the reason why the other candidates need no branch.
    pub(in crate::search) bound: Option<&'a mut Bound>,
}

impl Node<'_> {
    /// Branches also on the *tail*, the candidates behind the first few branches, if degrees fall steeply there.
    ///
    /// The tail's own branches are then small, and the large ones that follow are rid of it. This is the static order
    /// of MoMC (Li, Jiang and Manyà, 2017). The bound still holds, as it is left with fewer candidates.
    #[cold]
    fn branch_on_tail(&mut self) {
        let (subgraph, candidates) = (self.subgraph, self.candidates);
        if subgraph.keeps_order || self.room < subgraph.effort.deep_from as u128 {
            return;
        }
        self.branches.sort_unstable();
        let kept = subgraph.effort.tail_from / 4;
        let tail = || bits::ones(candidates).skip_while(|&v| v < self.branches[kept] as usize);
        let degree = |v: Option<usize>| v.map_or(0, |v| bits::count_common(subgraph.rows.row(v), candidates));
        if 8 * degree(tail().last()) <= 7 * degree(tail().next()) {
            let tail: Vec<u32> = tail().map(|v| v as u32).collect();
            self.branches.splice(kept.., tail);
        }
    }
}

/// Working memory. It only grows, so a node allocates nothing.
pub(in crate::search) struct Bounder {
    isa: Isa,
    /// The colour classes, as one set after another.
    classes: Vec<u64>,
    class_count: usize,
    class_weights: Vec<u64>,
    residual: Vec<u64>,
    propagation: conflicts::Propagation,
    weighted_propagation: weighted_conflicts::WeightedPropagation,
    reasons: reasons::Reasons,
    wide_sets: Vec<u64>,
    narrow: Box<narrow::Memory>,
    /// Roughly the nanoseconds spent so far. Counting them, not timing them, keeps runs repeatable.
    pub(in crate::search) work: u64,
}

impl Bounder {
    pub(in crate::search) fn new(isa: Isa) -> Bounder {
        Bounder {
            isa,
            classes: Vec::new(),
            class_count: 0,
            class_weights: Vec::new(),
            residual: Vec::new(),
            propagation: conflicts::Propagation::default(),
            weighted_propagation: weighted_conflicts::WeightedPropagation::default(),
            reasons: reasons::Reasons::default(),
            wide_sets: Vec::new(),
            narrow: Box::default(),
            work: 0,
        }
    }

    /// Returns the number of candidates.
    #[inline]
    pub(in crate::search) fn bound(&mut self, mut node: Node) -> usize {
        node.branches.clear();
        if let Some(bound) = &mut node.bound {
            bound.clear();
        }
        let stride = node.candidates.len();
        let mut words = 0..stride;
        if stride > 3 {
            // Only the words that hold candidates matter, but the narrowest code takes whole rows.
            words.end = node.candidates.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1).max(3);
            words.start = node.candidates.iter().position(|&word| word != 0).unwrap_or(0).min(words.end - 3);
        }
        let (node, first_word) = (&mut node, words.start);
        if !node.subgraph.weights.is_empty() {
            return match words.len() {
                1 => self.bound_weighted::<1>(node, 0),
                2 => self.bound_weighted::<2>(node, 0),
                3 => self.bound_weighted::<3>(node, first_word),
                4 => self.bound_weighted::<4>(node, first_word),
                width => self.bound_wide::<true>(node, first_word, width),
            };
        }
        let (isa, bounder) = (self.isa, self);
        // By the words of a set of vertices, and the full blocks of classes. The code for up to four words takes
        // whole rows, whose length is then a constant.
        let width = if stride <= 4 { stride } else { words.len().max(5) };
        let count = match (width, node.room / 64) {
            (0, _) => 0,
            (1, 0) => isa.run_kernel(Narrow::<1, 1> { bounder, node, first_word }),
            (2, 0) => isa.run_kernel(Narrow::<2, 1> { bounder, node, first_word }),
            (3, 0) => isa.run_kernel(Narrow::<3, 1> { bounder, node, first_word }),
            (4, 0) => isa.run_kernel(Narrow::<4, 1> { bounder, node, first_word }),
            (..=6, 0) => isa.run_kernel(Narrow::<6, 1> { bounder, node, first_word }),
            (..=8, 0) => isa.run_kernel(Narrow::<8, 1> { bounder, node, first_word }),
            (..=4, 1) => isa.run_kernel(Narrow::<4, 2> { bounder, node, first_word }),
            (..=6, 1) => isa.run_kernel(Narrow::<6, 2> { bounder, node, first_word }),
            (..=8, 1) => isa.run_kernel(Narrow::<8, 2> { bounder, node, first_word }),
            _ => bounder.bound_wide::<false>(node, first_word, words.len()),
        };
        if node.branches.len() >= node.subgraph.effort.tail_from {
            node.branch_on_tail();
        }
        count
    }

    #[inline(always)]
    fn bound_weighted<const WIDTH: usize>(&mut self, node: &mut Node, first_word: usize) -> usize {
        self.isa.run(
            #[inline(always)]
            || {
                let (first_word, stride) =
                    if WIDTH <= 2 { (0, WIDTH) } else { (first_word, node.candidates.len()) };
                let [a, b, c, d] = [&mut [0; WIDTH], &mut [0; WIDTH], &mut [0; WIDTH], &mut [0; WIDTH]];
                self.bound_in::<true>(node, first_word, stride, [a, b, c, d])
            },
        )
    }

    fn bound_wide<const WEIGHTED: bool>(
        &mut self,
        node: &mut Node,
        first_word: usize,
        width: usize,
    ) -> usize {
        let mut sets = std::mem::take(&mut self.wide_sets);
        sets.resize(sets.len().max(4 * width), 0);
        let count = self.isa.run(
            #[inline(always)]
            || {
                let mut parts = sets.chunks_exact_mut(width);
                let sets = std::array::from_fn(|_| parts.next().expect("four sets fit"));
                self.bound_in::<WEIGHTED>(node, first_word, node.candidates.len(), sets)
            },
        );
        self.wide_sets = sets;
        count
    }

    #[inline(always)]
    fn bound_in<const WEIGHTED: bool>(
        &mut self,
        node: &mut Node,
        first_word: usize,
        stride: usize,
        [rest, a, b, c]: [&mut [u64]; 4],
    ) -> usize {
        let (subgraph, candidates, room, branches) =
            (node.subgraph, node.candidates, node.room, &mut *node.branches);
        let (width, first) = (rest.len(), first_word * 64);
        let rows = Rows { words: &subgraph.rows.words()[first * stride + first_word..], stride, width };
        rest.copy_from_slice(&candidates[first_word..][..width]);
        let count = bits::count(rest);
        self.work += 30 + (count * (width + 6) / 2) as u64;
        self.class_count = 0;
        self.reasons.start(first);
        if WEIGHTED {
            self.cover_weights(
                rows,
                &subgraph.weights[first..],
                room,
                subgraph.effort.conflicts_from,
                [rest, a],
                branches,
            );
            // A class is named as a vertex is, so there may be no more of them.
            if !branches.is_empty()
                && (subgraph.effort.conflicts_from..subgraph.len()).contains(&self.class_count)
            {
                self.pay_by_chains(rows, [a, b], branches);
            }
        } else if room < count as u128 && !self.colour(rows, room as usize, count, [rest, a]) {
            if room as usize >= subgraph.effort.recolour_from && room as usize * width <= recolour::MOST_WORDS
            {
                self.recolour(rows, rest);
            }
            if room as usize >= subgraph.effort.conflicts_from && !bits::is_empty(rest) {
                self.find_conflicts(rows, [rest, a, b, c]);
            }
            for v in bits::ones(rest) {
                branches.push(v as u32);
            }
        }
        if first > 0 {
            branches.iter_mut().for_each(|v| *v += first as u32);
        }
        if let Some(bound) = &mut node.bound {
            let weights = WEIGHTED.then_some(&self.class_weights[..]);
            self.reasons.write(subgraph.len(), weights, bound);
        }
        count
    }
}
