//! An ordered partition of a graph's nodes into cells, with colour refinement that can be undone.
//!
//! A cell is a run of `nodes`, and is known by where it starts. Where cells split depends on the graph alone and not
//! on its numbering, so two partitions that an automorphism maps to each other have the same cells in the same places.
//! Refinement takes time in the edges of all but the largest piece of each cell that splits (Hopcroft, 1971).

use std::collections::VecDeque;

use super::{Budget, ColouredGraph, mix};

#[derive(Clone)]
pub(super) struct Cells {
    nodes: Vec<u32>,
    /// By node.
    states: Vec<State>,
    /// By cell: its size, how many of its nodes the current splitter has touched, and whether it is `waiting`.
    sizes: Vec<u32>,
    touched: Vec<u32>,
    is_waiting: Vec<bool>,
    waiting: VecDeque<u32>,
    /// The cells that have been split off, in order.
    splits: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct State {
    place: u32,
    cell: u32,
    /// Its neighbours in the current splitter.
    count: u32,
}

impl Cells {
    /// The refined colouring of `graph`, in which each of `fixed` is alone.
    pub(super) fn new(
        graph: &ColouredGraph,
        fixed: impl IntoIterator<Item = u32>,
        budget: &mut Budget,
    ) -> Cells {
        let size = graph.len();
        let mut keys: Vec<(u64, u32)> = graph.colours.iter().map(|&colour| (colour, 0)).collect();
        for node in fixed {
            keys[node as usize].1 = node + 1;
        }
        let mut nodes: Vec<u32> = (0..size as u32).collect();
        nodes.sort_by_key(|&node| keys[node as usize]);
        let mut cells = Cells {
            nodes: nodes.clone(),
            states: vec![State::default(); size],
            sizes: vec![0; size],
            touched: vec![0; size],
            is_waiting: vec![false; size],
            waiting: VecDeque::new(),
            splits: Vec::new(),
        };
        let mut cell = 0;
        for run in nodes.chunk_by(|&a, &b| keys[a as usize] == keys[b as usize]) {
            for (place, &node) in (cell..).zip(run) {
                cells.states[node as usize] = State { place, cell, count: 0 };
            }
            cells.sizes[cell as usize] = run.len() as u32;
            cells.enqueue(cell);
            cell += run.len() as u32;
        }
        cells.refine(graph, budget);
        cells
    }

    #[inline]
    pub(super) fn cell_of(&self, node: u32) -> u32 {
        self.states[node as usize].cell
    }

    #[inline]
    pub(super) fn members(&self, cell: u32) -> &[u32] {
        &self.nodes[cell as usize..][..self.sizes[cell as usize] as usize]
    }

    /// The cells of several nodes, from the cell `first` on.
    pub(super) fn open_from(&self, first: u32) -> impl Iterator<Item = u32> {
        let inside = |cell: u32| Some(cell).filter(|&cell| (cell as usize) < self.nodes.len());
        let all = std::iter::successors(inside(first), move |&cell| inside(cell + self.sizes[cell as usize]));
        all.filter(|&cell| self.sizes[cell as usize] > 1)
    }

    /// A point to come back to.
    pub(super) fn mark(&self) -> usize {
        self.splits.len()
    }

    /// The nodes that may have changed their cell since `mark`, each once.
    pub(super) fn changed_since(&self, mark: usize) -> impl Iterator<Item = u32> {
        self.splits[mark..].iter().flat_map(|&cell| self.members(cell)).copied()
    }

    pub(super) fn undo_to(&mut self, mark: usize) {
        for cell in self.splits.drain(mark..).rev().map(|cell| cell as usize) {
            let former = self.states[self.nodes[cell - 1] as usize].cell;
            for &node in &self.nodes[cell..][..self.sizes[cell] as usize] {
                self.states[node as usize].cell = former;
            }
            self.sizes[former as usize] += self.sizes[cell];
        }
    }

    /// Gives `node` a cell of its own, and refines. Returns a hash of what has happened.
    pub(super) fn single_out(&mut self, node: u32, graph: &ColouredGraph, budget: &mut Budget) -> u64 {
        let cell = self.cell_of(node);
        if self.sizes[cell as usize] > 1 {
            self.touch(node, cell);
            self.states[node as usize].count = 1;
            self.split(cell);
        }
        mix(cell.into(), self.refine(graph, budget))
    }

    fn enqueue(&mut self, cell: u32) {
        if !std::mem::replace(&mut self.is_waiting[cell as usize], true) {
            self.waiting.push_back(cell);
        }
    }

    /// Moves `node` to the touched ones, at the back of its cell.
    #[inline]
    fn touch(&mut self, node: u32, cell: u32) {
        self.touched[cell as usize] += 1;
        let (from, to) = (
            self.states[node as usize].place,
            cell + self.sizes[cell as usize] - self.touched[cell as usize],
        );
        self.nodes.swap(from as usize, to as usize);
        self.states[self.nodes[from as usize] as usize].place = from;
        self.states[node as usize].place = to;
    }

    /// It always runs to its end, since a partition that is not stable would mislead.
    fn refine(&mut self, graph: &ColouredGraph, budget: &mut Budget) -> u64 {
        let (mut trace, mut reached, mut hit) = (0, Vec::new(), Vec::new());
        while let Some(splitter) = self.waiting.pop_front() {
            self.is_waiting[splitter as usize] = false;
            for at in splitter..splitter + self.sizes[splitter as usize] {
                let neighbours = graph.neighbours(self.nodes[at as usize]);
                budget.spend(10 + 2 * neighbours.len());
                for &node in neighbours {
                    let count = &mut self.states[node as usize].count;
                    *count += 1;
                    if *count == 1 {
                        reached.push(node);
                    }
                }
            }
            budget.spend(8 * reached.len());
            for node in reached.drain(..) {
                let cell = self.cell_of(node);
                if self.sizes[cell as usize] == 1 {
                    let count = std::mem::take(&mut self.states[node as usize].count);
                    trace = u64::wrapping_add(trace, mix(cell.into(), count.into()));
                    continue;
                }
                self.touch(node, cell);
                hit.extend((self.touched[cell as usize] == 1).then_some(cell));
            }
            hit.sort_unstable();
            trace =
                hit.drain(..).fold(mix(trace, splitter.into()), |trace, cell| mix(trace, self.split(cell)));
        }
        trace
    }

    /// Splits a cell by the counts of its touched nodes, and clears those. Returns a hash of the pieces.
    fn split(&mut self, cell: u32) -> u64 {
        let end = cell + self.sizes[cell as usize];
        let first_touched = end - std::mem::take(&mut self.touched[cell as usize]);
        self.nodes[first_touched as usize..end as usize]
            .sort_unstable_by_key(|&node| self.states[node as usize].count);
        let (first_split, mut piece, mut last_count, mut hash) =
            (self.splits.len(), cell, 0, u64::from(cell));
        for place in first_touched..end {
            let state = &mut self.states[self.nodes[place as usize] as usize];
            if state.count != last_count {
                hash = mix(hash, u64::from(place) << 32 | u64::from(state.count));
                if place > cell {
                    self.sizes[piece as usize] = place - piece;
                    self.splits.push(place);
                    piece = place;
                }
            }
            last_count = state.count;
            *state = State { place, cell: piece, count: 0 };
        }
        self.sizes[piece as usize] = end - piece;
        let pieces = self.splits[first_split..].iter().copied().chain([cell]);
        let spared = if self.is_waiting[cell as usize] {
            cell
        } else {
            pieces.max_by_key(|&piece| self.sizes[piece as usize]).unwrap_or(cell)
        };
        for at in first_split..=self.splits.len() {
            let piece = self.splits.get(at).copied().unwrap_or(cell);
            if piece != spared {
                self.enqueue(piece);
            }
        }
        hash
    }
}
