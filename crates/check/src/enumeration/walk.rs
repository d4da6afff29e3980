//! Following one record of an enumeration.
//!
//! A node has the `chosen` vertices, which are a clique, and its *candidates*. **The node is responsible for** the
//! maximal cliques that have the chosen vertices and otherwise only candidates.
//!
//! - Without candidates, that is the chosen clique itself, if nothing is adjacent to all of it.
//! - A *pivot* is adjacent to all chosen vertices. A maximal clique has it or a vertex that is not adjacent to it, so
//!   the *branches* are the candidates that are not its neighbours. Each is no candidate for the later ones, so no
//!   clique is met twice.
//! - A bound shows that none of those cliques is heavy enough.
//!
//! In a count, the cliques need not be maximal, and may lack any of the node's `optional` vertices. The pivot is a
//! candidate, and is optional in its own branch, which has the cliques without any other branch.

use super::{Header, Neighbourhood};
use crate::account::Account;
use crate::bits;
use crate::error::{Checked, ensure, refuse};
use crate::format::enumeration::{MOST_NODES, Position, step};
use crate::format::record::{MARK, Reader, id_bytes, in_range};
use crate::graph::Vertex;

/// The cliques with all `chosen` vertices, any `optional` ones, and at most two `candidates`, by their ids `around`.
pub struct Leaf<'l> {
    pub chosen: &'l [Vertex],
    pub optional: &'l [Vertex],
    pub candidates: &'l [u64],
    pub around: &'l Neighbourhood,
}

/// The positions at which a record starts and ends.
pub type Span = [Position; 2];

/// Whoever wants to know what a walk meets. Vertices come as a path from the filter's own.
pub trait Visitor {
    const WANTS_CLASSES: bool = false;

    fn leaf(&mut self, leaf: &Leaf);

    /// These classes bound the candidates of the node with these `chosen` vertices.
    fn classes(&mut self, _chosen: &[Vertex], _classes: &[Vec<Vertex>]) {}

    /// No clique that is still to come has all of `chosen`.
    #[inline(always)]
    fn done(&mut self, _chosen: &[Vertex]) {}
}

pub struct Walk<'h> {
    header: &'h Header<'h>,
    around: Neighbourhood,
    position: Position,
    chosen: Vec<Vertex>,
    optional: Vec<Vertex>,
    /// That of the chosen and the optional vertices.
    weight: u128,
    /// By depth: the candidates, the members that are adjacent to all chosen ones, the branches not yet taken, and
    /// the outsiders that are adjacent to all chosen ones.
    sets: Vec<u64>,
}

impl<'h> Walk<'h> {
    pub fn new(header: &'h Header<'h>) -> Self {
        let (around, position, chosen, optional, weight, sets) = Default::default();
        Walk { header, around, position, chosen, optional, weight, sets }
    }

    pub fn follow(&mut self, reader: &mut Reader, visitor: &mut impl Visitor, account: &Account) -> Checked<Span> {
        let ranked = &self.header.ranked;
        let (start, mut nodes) = (Position::read(reader, ranked.order.len())?, reader.number()?);
        ensure!((1..=MOST_NODES).contains(&nodes), "a record must have from 1 to {MOST_NODES} nodes");
        self.position = Position::at_root(start.root);
        let mut resumed = &start.path[..];
        while nodes > 0 {
            let (root, filter) = (self.position.root, &self.header.filter);
            let Some(&vertex) = ranked.order.get(root) else { refuse!("the record goes on after the last root") };
            self.chosen.clone_from(&filter.containing);
            self.chosen.push(vertex);
            self.optional.clear();
            let (weight, most) = ranked.weights(&self.chosen, root);
            let is_light = most < self.header.least;
            self.weight = weight;
            if !is_light {
                self.around.build(ranked, root);
                // Records come in order, so no thread builds one root twice.
                account.spend(if resumed.is_empty() { self.around.cost / 4 } else { 0 })?;
            }
            if is_light || self.around.cover.is_some() {
                ensure!(resumed.is_empty(), "the record starts below a root that has no branches");
                visitor.done(&self.chosen);
                self.position.root += 1;
                nodes -= 1;
                continue;
            }
            let path = std::mem::take(&mut resumed);
            let before = nodes + path.len() as u64;
            match self.around.width {
                1 => self.follow_root(1, path, &mut nodes, reader, visitor, account)?,
                2 => self.follow_root(2, path, &mut nodes, reader, visitor, account)?,
                3 => self.follow_root(3, path, &mut nodes, reader, visitor, account)?,
                width => self.follow_root(width, path, &mut nodes, reader, visitor, account)?,
            }
            account.spend((before - nodes) as usize * (4 + self.around.width + self.around.outer_width))?;
        }
        Ok([start, self.position.clone()])
    }

    /// Goes down `path`, and on from there until the root is done or the `nodes` are used up.
    #[inline(always)]
    fn follow_root(
        &mut self,
        width: usize,
        path: &[(u32, u32)],
        nodes: &mut u64,
        reader: &mut Reader,
        visitor: &mut impl Visitor,
        account: &Account,
    ) -> Checked {
        let (members, stride) = (self.around.members(), 3 * width + self.around.outer_width);
        self.sets.resize(self.sets.len().max((members + 1) * stride), 0);
        bits::fill(&mut self.sets[..width], members);
        bits::fill(&mut self.sets[width..2 * width], members);
        bits::fill(&mut self.sets[3 * width..stride], self.around.vertices.len() - members);
        for &(pivot, branch) in path {
            self.open(width, pivot.into())?;
            while self.take_branch(width).ok_or("the record starts at a branch that is not there")? != branch as usize {
                account.spend(width)?;
            }
            self.descend(width, branch as usize);
        }
        while *nodes > 0 {
            *nodes -= 1;
            let mut is_open = self.visit(width, reader, visitor)?;
            let branch = loop {
                if is_open {
                    if let Some(branch) = self.take_branch(width) {
                        break branch;
                    }
                    self.position.path.pop();
                }
                visitor.done(&self.chosen);
                let Some(&(pivot, last)) = self.position.path.last() else {
                    self.position.root += 1;
                    return Ok(());
                };
                self.taken(pivot == last).pop();
                self.weight -= u128::from(self.around.weights[last as usize]);
                is_open = true;
            };
            self.descend(width, branch);
        }
        Ok(())
    }

    /// Deals with the current node. Returns whether it has been opened.
    #[inline(always)]
    fn visit<V: Visitor>(&mut self, width: usize, reader: &mut Reader, visitor: &mut V) -> Checked<bool> {
        let (stride, Header { least, ranked, .. }) = (3 * width + self.around.outer_width, self.header);
        let sets = &self.sets[self.position.path.len() * stride..][..stride];
        let leaf =
            Leaf { chosen: &self.chosen, optional: &self.optional, candidates: &sets[..width], around: &self.around };
        if bits::ones(leaf.candidates).nth(if ranked.is_count { 2 } else { 0 }).is_none() {
            let is_maximal = bits::is_empty(&sets[width..2 * width]) && bits::is_empty(&sets[3 * width..]);
            if ranked.is_count || is_maximal && self.weight >= *least {
                visitor.leaf(&leaf);
            }
            return Ok(false);
        }
        let most = match reader.number()? {
            step::COUNTING if self.header.filter.size.is_some_and(|size| size <= self.chosen.len() + 2) => {
                visitor.leaf(&leaf);
                return Ok(false);
            }
            step::COUNTING => self.weight_of(&sets[..width]),
            step::COLOURS => self.by_classes(&sets[..width], reader, visitor)?,
            pivot => return self.open(width, pivot - step::PIVOT).map(|()| true),
        };
        ensure!(self.weight + most < *least, "the bound allows a clique that is heavy enough for the list");
        Ok(false)
    }

    /// Makes the branches of the current node.
    #[inline(always)]
    fn open(&mut self, width: usize, pivot: u64) -> Checked {
        let (around, stride) = (&self.around, 3 * width + self.around.outer_width);
        let sets = &mut self.sets[self.position.path.len() * stride..][..stride];
        let pivot = in_range(pivot.min(MARK.into()) as u32, around.vertices.len())?;
        let is_common = match pivot.checked_sub(around.members()) {
            Some(outsider) => bits::contains(&sets[3 * width..], outsider),
            None => bits::contains(&sets[if self.header.ranked.is_count { 0 } else { width }..], pivot),
        };
        ensure!(is_common, "the pivot is not adjacent to all the chosen vertices, or in a count is no candidate");
        for (at, row) in around.rows[pivot * width..][..width].iter().enumerate() {
            sets[2 * width + at] = sets[at] & !row;
        }
        self.position.path.push((pivot as u32, 0));
        Ok(())
    }

    /// The next branch of the last open node, which is then no longer a candidate there.
    #[inline(always)]
    fn take_branch(&mut self, width: usize) -> Option<usize> {
        let stride = 3 * width + self.around.outer_width;
        let sets = &mut self.sets[(self.position.path.len() - 1) * stride..][..3 * width];
        let branch = bits::ones(&sets[2 * width..]).next()?;
        bits::remove(&mut sets[2 * width..], branch);
        bits::remove(sets, branch);
        Some(branch)
    }

    #[inline(always)]
    fn descend(&mut self, width: usize, branch: usize) {
        let (around, depth) = (&self.around, self.position.path.len() - 1);
        let stride = 3 * width + around.outer_width;
        let (parent, child) = self.sets[depth * stride..][..2 * stride].split_at_mut(stride);
        for (at, row) in around.rows[branch * width..][..width].iter().enumerate() {
            child[at] = parent[at] & row;
            child[width + at] = parent[width + at] & row;
        }
        let outer_row = &around.outer_rows[branch * around.outer_width..];
        bits::intersection(&mut child[3 * width..], &parent[3 * width..], outer_row);
        self.position.path[depth].1 = branch as u32;
        self.weight += u128::from(around.weights[branch]);
        let vertex = around.vertices[branch];
        self.taken(self.position.path[depth].0 == branch as u32).push(vertex);
    }

    /// The list that has the vertex of a branch.
    #[inline(always)]
    fn taken(&mut self, is_pivot: bool) -> &mut Vec<Vertex> {
        if is_pivot && self.header.ranked.is_count { &mut self.optional } else { &mut self.chosen }
    }

    fn weight_of(&self, members: &[u64]) -> u128 {
        bits::ones(members).map(|id| u128::from(self.around.weights[id])).sum()
    }

    /// Each class counts for its heaviest member, and each other candidate for itself.
    fn by_classes<V: Visitor>(&self, candidates: &[u64], reader: &mut Reader, visitor: &mut V) -> Checked<u128> {
        let (around, id_bytes) = (&self.around, id_bytes(self.around.members()));
        let (mut list, mut left, mut class) = (reader.list(id_bytes)?, candidates.to_vec(), vec![0; candidates.len()]);
        let (mut most, mut heaviest, mut classes) = (0, 0, Vec::new());
        while !list.is_done() {
            let id = list.id_or_mark(id_bytes)?;
            if id == MARK {
                most += u128::from(std::mem::take(&mut heaviest));
                if V::WANTS_CLASSES && bits::count(&class) > 0 {
                    classes.push(bits::ones(&class).map(|id| around.vertices[id]).collect());
                }
                class.fill(0);
                continue;
            }
            let id = in_range(id, around.members())?;
            let fits = bits::contains(&left, id) && bits::is_disjoint(&class, &around.rows[id * around.width..]);
            ensure!(fits, "a member of a class is no candidate, or is adjacent to another");
            bits::insert(&mut class, id);
            bits::remove(&mut left, id);
            heaviest = heaviest.max(around.weights[id]);
        }
        ensure!(bits::is_empty(&class), "a list of classes must end with a mark");
        visitor.classes(&self.chosen, &classes);
        Ok(most + self.weight_of(&left))
    }
}
