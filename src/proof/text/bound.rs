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

use super::at_most_one::AtMostOnes;
use super::buffer::Text;
use super::classes::Classes;
use super::phrases::BOUND;
use crate::compact::record::{LONGEST_CHAIN, MARK, in_range};
use crate::graph::{Graph, Vertex};
use crate::pb::{Checked, refuse};

/// In place of a link's number: no link removes this member.
const SURVIVOR: u8 = u8::MAX;

pub(super) struct BoundWriter<'s> {
    graph: &'s Graph,
    pub(super) at_most_ones: AtMostOnes,
    /// By class: how many chains use it, or how much of its weight they take.
    uses: Vec<u64>,
    /// For each member of each class of a chain: the first link that it is not adjacent to.
    removers: Vec<u8>,
    /// The bytes that the current record may still spend on text that can be far longer than it is.
    pub(super) text_left: usize,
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
    pub(super) fn new(graph: &'s Graph, at_most_ones: AtMostOnes) -> Self {
        BoundWriter { graph, at_most_ones, uses: Vec::new(), removers: Vec::new(), text_left: 0 }
    }

    pub(super) fn spend(&mut self, bytes: usize) -> Checked {
        let Some(left) = self.text_left.checked_sub(bytes) else {
            refuse!("the record's text is past the limit for a record of its size")
        };
        self.text_left = left;
        Ok(())
    }

    /// `vertices` is the numbering that the starts of the chains are in.
    pub(super) fn write(&mut self, bound: &Classes, vertices: &[Vertex], text: &mut Text) -> Checked {
        text.put("pol ").put(BOUND);
        let mut sum = Sum { is_empty: false };
        self.uses.clear();
        if !bound.chains.is_empty() && !bound.weights.is_empty() {
            return self.write_weighted(bound, vertices, text);
        }
        if !bound.chains.is_empty() {
            self.uses.resize(bound.len(), 0);
            let mut chains = &bound.chains[..];
            while !chains.is_empty() {
                chains = self.write_group(bound, chains, vertices, text)?;
            }
        }
        for class in 0..bound.len() {
            let members = bound.class(class);
            if members.len() > 1 && self.uses.get(class).is_none_or(|&uses| uses == 0) {
                self.add_set(members, bound.weights.get(class).copied().unwrap_or(1), &mut sum, text);
            }
        }
        text.put(";");
        Ok(())
    }

    /// Each chain counts as often as its weight says, and each class for what the chains leave of its own.
    fn write_weighted(&mut self, bound: &Classes, vertices: &[Vertex], text: &mut Text) -> Checked {
        let mut sum = Sum { is_empty: false };
        self.uses.resize(bound.len(), 0);
        for (chain, &weight) in bound.chains.split(|&id| id == MARK).zip(&bound.weights[bound.len()..]) {
            let Some((&start, links)) = chain.split_first().filter(|_| weight > 0) else { continue };
            for &class in links {
                let uses = &mut self.uses[in_range(class, bound.len())?];
                *uses = uses.saturating_add(weight);
            }
            let before = text.len() + self.at_most_ones.preamble.len();
            self.write_chain(bound, vertices[in_range(start, vertices.len())?], links, text)?;
            self.spend(text.len() + self.at_most_ones.preamble.len() - before)?;
            sum.add(weight, text);
        }
        for class in (0..bound.len()).filter(|&class| bound.class(class).len() > 1) {
            self.add_set(
                bound.class(class),
                bound.weights[class].saturating_sub(self.uses[class]),
                &mut sum,
                text,
            );
        }
        text.put(";");
        Ok(())
    }

    #[inline(always)]
    fn add_set(&mut self, set: &[Vertex], times: u64, sum: &mut Sum, text: &mut Text) {
        if times > 0 {
            self.at_most_ones.write(set, text);
            sum.add(times, text);
        }
    }

    /// Adds the first group of `chains`, whose starts and classes hold at most one vertex for each
    /// class. Returns the later groups.
    fn write_group<'c>(
        &mut self,
        bound: &Classes,
        mut chains: &'c [u32],
        vertices: &[Vertex],
        text: &mut Text,
    ) -> Checked<&'c [u32]> {
        let mut sum = Sum { is_empty: true };
        let (mut starts, mut classes) = (SmallVec::<[Vertex; 8]>::new(), SmallVec::<[usize; 32]>::new());
        loop {
            let Some(end) = chains.iter().position(|&id| id == MARK) else { refuse!("a chain has no end") };
            let chain = &chains[..end];
            chains = &chains[end + 1..];
            let Some((&start, links)) = chain.split_first() else { break };
            for &class in links {
                let class = in_range(class, bound.len())?;
                if self.uses[class] == 0 {
                    classes.push(class);
                }
                self.uses[class] += 1;
            }
            starts.push(vertices[in_range(start, vertices.len())?]);
            let before = text.len() + self.at_most_ones.preamble.len();
            self.write_chain(bound, starts[starts.len() - 1], links, text)?;
            self.spend(text.len() + self.at_most_ones.preamble.len() - before)?;
            sum.add(1, text);
        }
        let most = classes.iter().map(|&class| self.uses[class]).max().unwrap_or(1);
        if most > 1 {
            for class in classes {
                self.add_set(bound.class(class), most - self.uses[class], &mut sum, text);
            }
            self.add_set(&starts, most - 1, &mut sum, text);
            text.put(" ").number(most).put(" d");
        }
        if !starts.is_empty() {
            text.put(" +");
        }
        Ok(chains)
    }

    /// Fills `removers`, and returns the start and the survivor of each class but the last.
    fn propagate(
        &mut self,
        bound: &Classes,
        start: Vertex,
        classes: &[u32],
    ) -> Checked<SmallVec<[Vertex; 16]>> {
        let mut links = SmallVec::from_elem(start, 1);
        self.removers.clear();
        for (at, &class) in classes.iter().enumerate() {
            let members = bound.class(class as usize);
            for &v in members {
                let remover =
                    links[..=at].iter().position(|&link| link != v && !self.graph.adjacent(link, v));
                self.removers.push(remover.map_or(SURVIVOR, |link| link as u8));
                if remover.is_none() {
                    links.push(v);
                }
            }
            if members.is_empty() || links.len() != (at + 2).min(classes.len()) {
                refuse!("a class of a chain does not have the members left that it should");
            }
        }
        Ok(links)
    }

    fn write_chain(&mut self, bound: &Classes, start: Vertex, classes: &[u32], text: &mut Text) -> Checked {
        if !(1..=LONGEST_CHAIN).contains(&classes.len()) {
            refuse!("a chain must have from 1 to {LONGEST_CHAIN} classes");
        }
        let links = self.propagate(bound, start, classes)?;
        // By link, of which the start is the first, and then for the last class.
        let mut times = SmallVec::<[u64; 16]>::from_elem(0, classes.len() + 1);
        times[classes.len()] = 1;
        let (mut sum, mut end) = (Sum { is_empty: true }, self.removers.len());
        let mut set = SmallVec::<[Vertex; 8]>::new();
        for (at, &class) in classes.iter().enumerate().rev() {
            let members = bound.class(class as usize);
            let own = end - members.len()..end;
            end = own.start;
            let removing = self.removers[own.clone()].iter().filter(|&&link| link != SURVIVOR);
            let mut removing = removing.fold(0u64, |links, &link| links | 1 << link);
            while removing != 0 {
                let link = removing.trailing_zeros() as usize;
                removing &= removing - 1;
                set.clear();
                for (&v, &remover) in members.iter().zip(&self.removers[own.clone()]) {
                    if usize::from(remover) == link {
                        set.push(v);
                    }
                }
                set.push(links[link]);
                self.add_set(&set, times[at + 1], &mut sum, text);
                times[link] += times[at + 1];
            }
        }
        let most = times.iter().copied().max().unwrap_or(1);
        self.add_set(&[start], most - times[0], &mut sum, text);
        for (&class, &times) in classes.iter().zip(&times[1..]) {
            self.add_set(bound.class(class as usize), most - times, &mut sum, text);
        }
        if most > 1 {
            text.put(" ").number(most).put(" d");
        }
        Ok(())
    }
}
