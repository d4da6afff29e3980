//! The top of a record, where vertices have the input's numbers and only counting bounds them.

use std::sync::Arc;

use super::bound::BoundChecker;
use super::numbering::{Adjacency, Numbering, UNNUMBERED};
use super::tree::{Start, Tree};
use crate::account::Account;
use crate::bits;
use crate::error::{Checked, Rejection, ensure, refuse};
use crate::format::record::{Claim, Reader, bound, step};
use crate::format::{Frame, Kind};
use crate::graph::{Graph, Vertex};

/// What a record may take for granted about the optimum.
pub struct Premises {
    /// It weighs at least this much.
    pub needed: u128,
    /// It lies within these vertices.
    pub possible: Arc<Vec<u64>>,
}

/// One thread's working memory.
pub(super) struct RecordChecker<'c> {
    adjacency: &'c Adjacency<'c>,
    bounds: BoundChecker,
    /// By input vertex. All are `UNNUMBERED` between numberings.
    numbers: Vec<u32>,
}

impl<'c> RecordChecker<'c> {
    pub(super) fn new(adjacency: &'c Adjacency<'c>) -> Self {
        RecordChecker { adjacency, bounds: BoundChecker::default(), numbers: Vec::new() }
    }

    /// Checks a tree or a peeling.
    pub(super) fn check(&mut self, frame: &Frame, premises: &Premises, account: &Account) -> Result<(), Rejection> {
        frame.read(|reader| match frame.kind {
            Kind::Peeling => check_peeling(reader, premises, self.adjacency.graph, account),
            _ => self.check_tree(reader, premises, account),
        })
    }

    fn check_tree(&mut self, reader: &mut Reader, premises: &Premises, account: &Account) -> Checked {
        let graph = self.adjacency.graph;
        let head = reader.head(graph.vertex_count())?;
        let mut tree = Tree {
            graph,
            dominations: &head.dominations,
            needed: premises.needed,
            root: possible_under(&head.claim, &premises.possible, graph, account)?,
            last_refuted: None,
            account,
            bounds: std::mem::take(&mut self.bounds),
            nesting: 0,
        };
        let is_refuted = self.follow_root(&mut tree, reader)?;
        self.bounds = tree.bounds;
        if is_refuted {
            return Ok(());
        }
        let Some(targets) = &head.claim.targets else { refuse!("the record ends before its root is refuted") };
        match targets.iter().find(|v| bits::contains(&tree.root, v.index())) {
            Some(v) => refuse!("the record ends before x{} is refuted", v.0 + 1),
            None => Ok(()),
        }
    }

    /// Returns true once the root is refuted, or false at the end of the record.
    fn follow_root(&mut self, tree: &mut Tree, reader: &mut Reader) -> Checked<bool> {
        let graph = tree.graph;
        while !reader.is_done() {
            match reader.byte()? {
                step::LEAF => {
                    let v = reader.vertex(graph.vertex_count())?;
                    expect_counting(reader)?;
                    check_light(v, &tree.root, tree.needed, graph, tree.account)?;
                    tree.refute(v, true);
                }
                step::ENTER => {
                    let v = reader.vertex(graph.vertex_count())?;
                    ensure!(reader.byte()? == step::NUMBER, "a node below the input's numbering needs one of its own");
                    tree.account.spend(graph.degree(v) + tree.root.len() * usize::from(graph.matrix().is_some()))?;
                    let possible = around(v, &tree.root, graph).collect();
                    self.number(possible, false, tree, reader)?;
                    tree.refute(v, true);
                }
                step::LEAVE => {
                    expect_counting(reader)?;
                    tree.account.spend(graph.vertex_count())?;
                    let left = graph.weight_of(bits::ones(&tree.root).map(Vertex::new));
                    ensure!(left < tree.needed, "the vertices left at the root weigh enough for a better clique");
                    return Ok(true);
                }
                step::NUMBER => {
                    let possible: Vec<Vertex> = bits::ones(&tree.root).map(Vertex::new).collect();
                    tree.account.spend(possible.len())?;
                    return self.number(possible, true, tree, reader);
                }
                step::DOMINATED => {
                    let v = reader.vertex(graph.vertex_count())?;
                    tree.check_dominated(v, reader)?;
                    bits::remove(&mut tree.root, v.index());
                }
                other => refuse!("this release knows no step of kind {other}"),
            }
        }
        Ok(false)
    }

    /// Reads a numbering of the input's vertices, and follows the node that has these `possible` ones.
    fn number(&mut self, possible: Vec<Vertex>, is_root: bool, tree: &mut Tree, reader: &mut Reader) -> Checked<bool> {
        let graph = tree.graph;
        let vertices = reader.vertices(graph.vertex_count())?;
        let held = tree.account.held();
        tree.account.hold(Numbering::bytes_for(vertices.len()))?;
        tree.account.spend(self.adjacency.cost(&vertices))?;
        self.numbers.resize(graph.vertex_count(), UNNUMBERED);
        for (id, v) in (0..).zip(&vertices) {
            self.numbers[v.index()] = id;
        }
        let is_distinct = (0..).zip(&vertices).all(|(id, v)| self.numbers[v.index()] == id);
        let numbering = is_distinct.then(|| self.adjacency.numbering(&vertices, &self.numbers));
        let mut start = Start { possible: vec![0; bits::words_for(vertices.len())], free: 0, is_root };
        for v in possible {
            match self.numbers[v.index()] {
                UNNUMBERED => start.free += u128::from(graph.weight(v)),
                id => bits::insert(&mut start.possible, id as usize),
            }
        }
        vertices.iter().for_each(|v| self.numbers[v.index()] = UNNUMBERED);
        let Some(numbering) = numbering else { refuse!("a numbering has a vertex twice") };
        let is_refuted = tree.follow(&numbering, start, reader)?;
        tree.account.release_to(held);
        Ok(is_refuted)
    }
}

/// `v` and those of its neighbours that are `possible`.
fn around(v: Vertex, possible: &[u64], graph: &Graph) -> impl Iterator<Item = Vertex> {
    graph.neighbours(v).filter(|u| bits::contains(possible, u.index())).chain([v])
}

/// What the conditions of `claim` leave of the `possible` vertices. That includes the chosen ones.
pub(super) fn possible_under(claim: &Claim, possible: &[u64], graph: &Graph, account: &Account) -> Checked<Vec<u64>> {
    let mut possible = possible.to_vec();
    account.spend(possible.len() * (1 + claim.chosen.len()))?;
    claim.excluded.iter().for_each(|v| bits::remove(&mut possible, v.index()));
    for &v in &claim.chosen {
        let was_possible = bits::contains(&possible, v.index());
        if let Some(matrix) = graph.matrix() {
            bits::intersect(&mut possible, matrix.row(v.index()));
        } else {
            account.spend(graph.degree(v))?;
            let mut neighbours = vec![0; possible.len()];
            graph.neighbours(v).for_each(|u| bits::insert(&mut neighbours, u.index()));
            bits::intersect(&mut possible, &neighbours);
        }
        if was_possible {
            bits::insert(&mut possible, v.index());
        }
    }
    Ok(possible)
}

fn expect_counting(reader: &mut Reader) -> Checked {
    ensure!(reader.byte()? == bound::COUNTING, "a bound with classes needs a numbering");
    Ok(())
}

/// Fails unless `v` is refuted already, or it and all its `possible` neighbours together weigh less than is `needed`.
fn check_light(v: Vertex, possible: &[u64], needed: u128, graph: &Graph, account: &Account) -> Checked {
    let is_unweighted = graph.weights().is_none();
    if !bits::contains(possible, v.index()) || is_unweighted && graph.degree(v) as u128 + 1 < needed {
        return Ok(());
    }
    account.spend(graph.degree(v) + graph.matrix().map_or(0, |matrix| matrix.width()))?;
    let weight = match graph.matrix() {
        Some(matrix) if is_unweighted => bits::count_common(matrix.row(v.index()), possible) as u128 + 1,
        _ => graph.weight_of(around(v, possible, graph)),
    };
    ensure!(weight < needed, "x{} and its neighbours weigh {weight}, and a better clique needs only {needed}", v.0 + 1);
    Ok(())
}

/// Each vertex is too light with the neighbours that it has once those before it are gone.
fn check_peeling(reader: &mut Reader, premises: &Premises, graph: &Graph, account: &Account) -> Checked {
    let mut possible = premises.possible.to_vec();
    account.spend(possible.len())?;
    for v in reader.peeling(graph.vertex_count())? {
        check_light(v, &possible, premises.needed, graph, account)?;
        bits::remove(&mut possible, v.index());
    }
    Ok(())
}
