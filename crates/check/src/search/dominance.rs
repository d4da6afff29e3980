//! Domination and symmetry. Each maps a clique that breaks its fact to a greater one, so the optimum meets the fact.
//!
//! The optimum lies within the `possible` vertices, so a map only has to keep the edges among those.

use crate::account::Account;
use crate::bits;
use crate::error::{Checked, demand};
use crate::graph::{Graph, Vertex};

/// By vertex: its rank from 1, or 0 if the order does not list it.
pub(super) struct Order(Vec<u32>);

impl Order {
    pub(super) fn new(graph: &Graph, ranked: &[Vertex]) -> Checked<Order> {
        let mut ranks = vec![0; graph.vertex_count()];
        for (rank, v) in (1..).zip(ranked) {
            demand(std::mem::replace(&mut ranks[v.index()], rank) == 0, "the order has a vertex twice")?;
        }
        Ok(Order(ranks))
    }

    fn rank(&self, v: Vertex) -> u32 {
        self.0[v.index()]
    }

    /// In a clique with `v` and without `u`, `u` can take the place of `v`.
    pub(super) fn check_domination(
        &self,
        graph: &Graph,
        possible: &[u64],
        u: Vertex,
        v: Vertex,
        account: &Account,
    ) -> Checked {
        demand(self.rank(u) > self.rank(v), "a vertex does not outrank one that it is said to dominate")?;
        demand(graph.weight(u) >= graph.weight(v), "a vertex is lighter than one that it is said to dominate")?;
        let covers = match graph.matrix() {
            Some(matrix) => {
                account.spend(matrix.width())?;
                let words = possible.iter().zip(matrix.row(v.index())).zip(matrix.row(u.index()));
                bits::ones_of(words.map(|((possible, own), other)| possible & own & !other)).all(|w| w == u.index())
            }
            None => {
                account.spend(4 * graph.degree(v))?;
                graph.neighbours(v).all(|w| w == u || !bits::contains(possible, w.index()) || graph.adjacent(u, w))
            }
        };
        demand(covers, "a vertex lacks a neighbour of one that it is said to dominate")
    }

    /// Take a clique with `w` and none of the `alternatives`. Its image is a clique that is no lighter. The image of `w`
    /// and each moved vertex above that is an alternative, so the first difference is in favour of the image.
    pub(super) fn check_symmetry(
        &self,
        graph: &Graph,
        possible: &[u64],
        w: Vertex,
        alternatives: &[Vertex],
        moves: &[(Vertex, Vertex)],
        account: &Account,
    ) -> Checked {
        account.spend(graph.vertex_count())?;
        let mut images: Vec<Vertex> = graph.vertices().collect();
        let [mut sources, mut targets, mut absent] = [(); 3].map(|()| vec![0; possible.len()]);
        for &(image, v) in moves {
            images[v.index()] = image;
            bits::insert(&mut sources, v.index());
            bits::insert(&mut targets, image.index());
            demand(graph.weight(image) >= graph.weight(v), "a vertex is mapped to a lighter one")?;
        }
        demand(sources == targets && bits::count(&sources) == moves.len(), "the moves are no permutation")?;
        alternatives.iter().for_each(|v| bits::insert(&mut absent, v.index()));
        let leader = images[w.index()];
        let mut above = moves.iter().map(|it| it.0).filter(|&v| self.rank(v) >= self.rank(leader)).chain([leader]);
        let is_greater = self.rank(leader) > 0 && above.all(|v| bits::contains(&absent, v.index()));
        demand(is_greater, "the image is not shown to be greater in the order")?;
        let members: Vec<Vertex> = bits::difference(possible, &absent).map(Vertex::new).collect();
        demand(keeps_edges(graph, &members, &images, account)?, "an edge is mapped to a pair that is none")
    }
}

/// Whether each edge among `members` has an edge as its image.
fn keeps_edges(graph: &Graph, members: &[Vertex], images: &[Vertex], account: &Account) -> Checked<bool> {
    let image = |v: Vertex| images[v.index()];
    let moved: Vec<Vertex> = members.iter().copied().filter(|&v| image(v) != v).collect();
    let mut set = vec![0; bits::words_for(images.len())];
    members.iter().for_each(|v| bits::insert(&mut set, v.index()));
    let Some(matrix) = graph.matrix() else {
        account.spend(moved.iter().map(|&v| 4 * graph.degree(v)).sum())?;
        let keeps = |v: Vertex, u: Vertex| !bits::contains(&set, u.index()) || graph.adjacent(image(v), image(u));
        return Ok(moved.iter().all(|&v| graph.neighbours(v).all(|u| keeps(v, u))));
    };
    account.spend(moved.len() * matrix.width() * 8)?;
    // For 64 moved vertices at a time: by vertex, which of them it is adjacent to, and which of their images.
    let mut before = bits::Columns::new(members.iter().map(|v| v.index()));
    let mut after = bits::Columns::new(members.iter().map(|&v| image(v).index()));
    Ok(moved.chunks(64).all(|block| {
        before.load(matrix, block.iter().map(|v| v.index()));
        after.load(matrix, block.iter().map(|&v| image(v).index()));
        members.iter().all(|&u| before.get(u.index()) & !after.get(image(u).index()) == 0)
    }))
}
