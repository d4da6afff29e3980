//! The cutting planes of a bound: one `pol` line that the assumed vertices make false.
//!
//! It adds to the weight constraint an at-most-one for each colour class, times the class's weight.
//! Classes that unit propagation has shown cannot all contribute are combined first. Write `y` for
//! the slack of a class, 1 less its chosen members, so that its at-most-one says `y >= 0`.
//!
//! In a chain, each member of a class but its survivor `u` is non-adjacent to an earlier vertex `k`
//! of the chain. The at-most-ones of each `k` with those it removes add up to
//! `y + u + sum of ~k >= 1`. Taking each class as often as its survivor is used cancels the
//! survivors, and leaves the chain's start `t` and the slacks. Padding those to one coefficient and
//! dividing gives `~t + sum of y >= 1`. Non-adjacent starts are combined in the same way.

use smallvec::SmallVec;

use super::Text;
use super::at_most_one::AtMostOnes;
use super::stream::BOUND;
use crate::graph::{Graph, Vertex};

/// A step of unit propagation.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Link<V = Vertex> {
    /// This vertex, which is in no class, is assumed.
    Start(V),
    /// Only this vertex is left of the class.
    Survivor(u32, V),
    /// Nothing is left of the class, which ends the chain.
    Empty(u32),
    /// The chains since the last such link start at non-adjacent vertices, and share their classes
    /// with no other chain.
    EndOfGroup,
}

/// Why the candidates of a node, less those that it branches on, hold no clique that is heavy enough.
/// A candidate that is in no class and starts no chain counts for its full weight.
#[derive(Default)]
pub(crate) struct Bound {
    /// The classes' vertices, one class after another.
    pub(crate) members: Vec<Vertex>,
    pub(crate) ends: Vec<u32>,
    /// By class; empty if the graph is unweighted.
    pub(crate) weights: Vec<u64>,
    pub(crate) links: Vec<Link>,
}

impl Bound {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.members.clear();
        self.ends.clear();
        self.weights.clear();
        self.links.clear();
    }

    /// Whether counting the candidates is enough, which unit propagation does by itself.
    #[inline]
    pub(super) fn is_by_counting(&self) -> bool {
        self.members.len() == self.ends.len() && self.links.is_empty()
    }

    #[inline(always)]
    fn class(&self, class: usize) -> &[Vertex] {
        &self.members
            [class.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..self.ends[class] as usize]
    }
}

pub(super) struct BoundWriter<'s> {
    graph: &'s Graph,
    pub(super) at_most_ones: AtMostOnes<'s>,
    /// By class: how many chains use it.
    uses: Vec<u64>,
}

/// A sum under construction in a `pol` line.
struct Sum {
    is_empty: bool,
}

impl Sum {
    /// Adds the operand that has just been written, `times` times.
    #[inline(always)]
    fn add(&mut self, times: u64, text: &mut Text) {
        if times > 1 {
            text.put(" ").number(times).put(" *");
        }
        if !std::mem::take(&mut self.is_empty) {
            text.put(" +");
        }
    }
}

impl<'s> BoundWriter<'s> {
    pub(super) fn new(graph: &'s Graph, at_most_ones: AtMostOnes<'s>) -> Self {
        BoundWriter { graph, at_most_ones, uses: Vec::new() }
    }

    pub(super) fn write(&mut self, bound: &Bound, text: &mut Text) {
        if bound.is_by_counting() {
            return;
        }
        text.put("pol ").put(BOUND);
        let mut sum = Sum { is_empty: false };
        self.uses.clear();
        if !bound.links.is_empty() {
            self.uses.resize(bound.ends.len(), 0);
            for group in
                bound.links.split(|link| matches!(link, Link::EndOfGroup)).filter(|group| !group.is_empty())
            {
                self.write_group(bound, group, text);
                sum.add(1, text);
            }
        }
        for class in 0..bound.ends.len() {
            let members = bound.class(class);
            if members.len() > 1 && self.uses.get(class).is_none_or(|&uses| uses == 0) {
                self.add_set(members, bound.weights.get(class).copied().unwrap_or(1), &mut sum, text);
            }
        }
        text.put(";");
    }

    #[inline(always)]
    fn add_set(&mut self, set: &[Vertex], times: u64, sum: &mut Sum, text: &mut Text) {
        if times > 0 {
            self.at_most_ones.write(set, text);
            sum.add(times, text);
        }
    }

    /// The starts and the classes of a group hold at most one vertex for each class.
    fn write_group(&mut self, bound: &Bound, group: &[Link], text: &mut Text) {
        let mut sum = Sum { is_empty: true };
        let (mut starts, mut classes) = (SmallVec::<[Vertex; 8]>::new(), SmallVec::<[usize; 32]>::new());
        for chain in group.split_inclusive(|link| matches!(link, Link::Empty(_))) {
            self.write_chain(bound, chain, text);
            sum.add(1, text);
            for &link in chain {
                match link {
                    Link::Start(v) => starts.push(v),
                    Link::Survivor(class, _) | Link::Empty(class) => {
                        classes.extend((self.uses[class as usize] == 0).then_some(class as usize));
                        self.uses[class as usize] += 1;
                    }
                    Link::EndOfGroup => {}
                }
            }
        }
        let most = classes.iter().map(|&class| self.uses[class]).max().unwrap_or(1);
        if most > 1 {
            for class in classes {
                self.add_set(bound.class(class), most - self.uses[class], &mut sum, text);
            }
            self.add_set(&starts, most - 1, &mut sum, text);
            text.put(" ").number(most).put(" d");
        }
    }

    fn write_chain(&mut self, bound: &Bound, chain: &[Link], text: &mut Text) {
        // Each link as a set and the vertex that goes on from it. The start is a set of one.
        let links: SmallVec<[(&[Vertex], Option<Vertex>); 16]> = chain
            .iter()
            .map(|link| match link {
                Link::Start(v) => (std::slice::from_ref(v), Some(*v)),
                Link::Survivor(class, v) => (bound.class(*class as usize), Some(*v)),
                Link::Empty(class) => (bound.class(*class as usize), None),
                Link::EndOfGroup => unreachable!("a chain lies within a group"),
            })
            .collect();
        let mut times = SmallVec::<[u64; 16]>::from_elem(0, links.len());
        times[links.len() - 1] = 1;
        let mut sum = Sum { is_empty: true };
        for (at, &(members, survivor)) in links.iter().enumerate().rev() {
            let mut left: SmallVec<[Vertex; 8]> =
                members.iter().copied().filter(|&v| Some(v) != survivor).collect();
            for (earlier, remover) in
                links[..at].iter().enumerate().filter_map(|(earlier, link)| Some((earlier, link.1?)))
            {
                if left.is_empty() {
                    break;
                }
                let mut set = SmallVec::<[Vertex; 8]>::new();
                left.retain(|v| self.graph.adjacent(remover, *v) || (set.push(*v), false).1);
                if !set.is_empty() {
                    set.push(remover);
                    self.add_set(&set, times[at], &mut sum, text);
                    times[earlier] += times[at];
                }
            }
            debug_assert!(left.is_empty());
        }
        let most = times.iter().copied().max().unwrap_or(1);
        for (&(members, _), &times) in links.iter().zip(&times) {
            self.add_set(members, most - times, &mut sum, text);
        }
        if most > 1 {
            text.put(" ").number(most).put(" d");
        }
    }
}
