//! A part that gets branch and cut, divided for a cluster: the top of its tree, whose leaves are the subproblems.
//!
//! A subproblem is the graph on the vertices that its branches leave, and is solved as a part of its own. Its moves
//! close one node of the proof, so the fragments need only be put between the moves that open those nodes.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use super::branching::{Branching, FirstNode};
use super::cutting::{Cutting, Goal, Top};
use crate::compact::branching::Cover;
use crate::error::{Error, Result};
use crate::files::PROOF_STREAM;
use crate::graph::{Graph, Vertex};
use crate::proof::Moves;
use crate::reduce::Part;
use crate::search::{Monitor, Settings};

#[derive(Serialize, Deserialize)]
pub(crate) struct Cases {
    pub(crate) incumbent: Vec<Vertex>,
    pub(super) top: Top,
}

/// The vertices that some branches have chosen, and those that are left, in increasing order.
#[derive(Clone)]
pub(crate) struct Case {
    chosen: Vec<Vertex>,
    left: Vec<Vertex>,
}

/// A step of the walk through the top of the tree.
enum Visit<'v> {
    /// Its vertices are known by their places in the open node, which has `size` of them.
    With {
        place: u32,
        size: usize,
    },
    Leaf {
        case: &'v Case,
        places: Vec<u32>,
        size: usize,
    },
}

impl Cases {
    pub(crate) fn subproblems(&self) -> usize {
        self.top.iter().filter(|branch| branch.is_none()).count()
    }

    /// Whether it is a tree whose branches are on vertices that are left.
    pub(crate) fn fits(&self, graph: &Graph) -> bool {
        self.incumbent.iter().all(|v| v.index() < graph.vertex_count())
            && graph.is_clique(&self.incumbent)
            && self.walk(graph, |_| Ok(())).is_ok()
    }

    fn walk(&self, graph: &Graph, mut visit: impl FnMut(Visit) -> Result<()>) -> Result<()> {
        let misfit = || Error::Usage("the subproblems do not fit the graph".into());
        // Each open node: the vertices that it was opened with, and what is left of it.
        let all: Vec<Vertex> = graph.vertices().collect();
        let mut open = vec![(all.clone(), Case { chosen: Vec::new(), left: all })];
        for &branch in &self.top {
            let (members, case) = open.last_mut().ok_or_else(misfit)?;
            let (place_of, size) = (|v: &Vertex| members.partition_point(|u| u < v) as u32, members.len());
            let Some(v) = branch.map(Vertex) else {
                visit(Visit::Leaf { case, places: case.left.iter().map(place_of).collect(), size })?;
                open.pop();
                continue;
            };
            case.left.remove(case.left.binary_search(&v).map_err(|_| misfit())?);
            visit(Visit::With { place: place_of(&v), size })?;
            let left: Vec<Vertex> = case.left.iter().copied().filter(|&u| graph.adjacent(u, v)).collect();
            let chosen = [&case.chosen[..], &[v]].concat();
            open.push((left.clone(), Case { chosen, left }));
        }
        if open.is_empty() { Ok(()) } else { Err(misfit()) }
    }

    /// Gives `visit` each subproblem, with its number.
    pub(crate) fn for_each(
        &self,
        graph: &Graph,
        mut visit: impl FnMut(usize, &Case) -> Result<()>,
    ) -> Result<()> {
        let mut numbers = 0..;
        self.walk(graph, |step| match step {
            Visit::Leaf { case, .. } => visit(numbers.next().unwrap_or_default(), case),
            Visit::With { .. } => Ok(()),
        })
    }

    /// Writes the try on the part, and gives its bound. `copy` writes the moves of a subproblem and gives the bound
    /// that they prove. One that it has nothing for gets a cover.
    pub(crate) fn join(
        &self,
        graph: &Graph,
        out: &mut dyn Write,
        mut copy: impl FnMut(usize, &mut dyn Write) -> Result<Option<u128>>,
    ) -> Result<u128> {
        let (mut numbers, mut most) = (0.., 0);
        let write = |out: &mut dyn Write, make: &dyn Fn(&mut Moves)| {
            let mut moves = Moves::default();
            make(&mut moves);
            moves.write(out).map_err(Error::io(PROOF_STREAM))
        };
        self.walk(graph, |step| match step {
            Visit::With { place, size } => write(out, &|moves| moves.with(place, size)),
            Visit::Leaf { case, places, size } => {
                write(out, &|moves| moves.piece(&places, size))?;
                let bound = match copy(numbers.next().unwrap_or_default(), out)? {
                    Some(bound) => bound,
                    None => case.cover(graph, out).map_err(Error::io(PROOF_STREAM))?,
                };
                most = bound.saturating_add(case.weight(graph)).max(most);
                write(out, &|moves| moves.end(&Cover::default(), size))
            }
        })?;
        Ok(most.min(graph.weight_of(graph.vertices())))
    }
}

impl Case {
    /// The graph that its moves are about.
    pub(crate) fn graph(&self, part: &Graph) -> Result<Graph> {
        Part::within(part, &self.left).as_clique_problem()
    }

    pub(crate) fn vertices(&self) -> &[Vertex] {
        &self.left
    }

    fn weight(&self, graph: &Graph) -> u128 {
        graph.weight_of(self.chosen.iter().copied())
    }

    fn cover(&self, graph: &Graph, out: &mut dyn Write) -> io::Result<u128> {
        let (part, settings, unwatched) =
            (Part::within(graph, &self.left), Settings::default(), Monitor::default());
        let mut branching = Branching::new(&part, Vec::new(), &settings, &unwatched);
        branching.cover(&FirstNode::of(&part, &settings, &|| false), Some(out)).map(|()| branching.bound)
    }

    /// Writes the moves that close it, unless `monitor` is stopped, and gives their bound. It may improve the `best`
    /// clique.
    pub(crate) fn solve(
        &self,
        graph: &Graph,
        best: &mut Vec<Vertex>,
        settings: &Settings,
        monitor: &Monitor,
        out: &mut dyn Write,
    ) -> io::Result<Option<u128>> {
        let (part, own) = (Part::within(graph, &self.left), self.weight(graph));
        let floor = graph.weight_of(best.iter().copied()).saturating_sub(own);
        let is_over = &|| monitor.is_stopped();
        let goal = Goal { floor, at_least: None, threads: settings.threads, deadline: None, is_over };
        let (bound, places) =
            Cutting::new(&part, settings).conclude(goal, settings, &monitor.for_count(), Some(out))?;
        let found: Vec<Vertex> =
            part.members_at(&places).map(Vertex).chain(self.chosen.iter().copied()).collect();
        if graph.weight_of(found.iter().copied()) > graph.weight_of(best.iter().copied()) {
            *best = found;
            best.sort_unstable();
        }
        Ok((!is_over() && bound <= floor.max(part.weight_of(&places))).then_some(bound))
    }
}
