//! Checking the compact proof of an enumeration, which `docs/enumeration.md` specifies.
//!
//! The proof gives an order of the vertices and the pivots of Bron and Kerbosch's search. The `walk` follows that
//! search again, and finds the cliques itself. Each record must start where the one before it ends, so every node is
//! met once, and the list is complete if the last record ends after the last root.

mod in_order;
mod walk;

pub(crate) use walk::{Visitor, Walk};

use std::io::Read;

use super::options::VerifyOptions;
use super::verdict::{Conclusion, Verdict};
use crate::compact::listing::Position;
use crate::compact::{Frame, Frames, Kind};
use crate::encoding;
use crate::error::{Error, Rejection, Result};
use crate::graph::{CliqueFilter, Cliques, Graph, Ranked, Tally, Vertex};
use crate::pb::refuse;

/// What the first frame says.
pub(crate) struct Header<'g> {
    pub(crate) filter: CliqueFilter,
    pub(crate) ranked: Ranked<'g>,
    /// The vertices of the filter are themselves the only clique.
    pub(crate) is_alone: bool,
}

impl<'g> Header<'g> {
    /// `graph` is explicit.
    pub(crate) fn read(frame: &Frame, graph: &'g Graph) -> Result<Self> {
        let (filter, order, is_clique) = frame.read(|reader| {
            if reader.number()? != encoding::non_edge_count(graph) {
                refuse!("the proof is for a graph with another number of edges: is it the same input, with the same options?");
            }
            let filter = CliqueFilter { at_least: reader.question()?.unwrap_or(0), containing: reader.vertices(graph.vertex_count())? };
            let (order, others) = (reader.vertices(graph.vertex_count())?, filter.others(graph));
            let mut sorted = order.clone();
            sorted.sort_unstable();
            if sorted != others.as_deref().unwrap_or_default() {
                refuse!("the order is not of the vertices that the cliques can have");
            }
            Ok((filter, order, others.is_some()))
        })?;
        let is_alone = is_clique
            && order.is_empty()
            && graph.weight_of(filter.containing.iter().copied()) >= filter.at_least;
        Ok(Header { filter, ranked: Ranked::new(graph, order)?, is_alone })
    }

    /// Reads the last frame, where the records have ended at `position`. Gives the count that it claims, and whether
    /// it says that the list is complete.
    pub(crate) fn read_end(&self, frame: &Frame, position: &Position) -> Result<(u64, bool), Rejection> {
        frame.read(|reader| match (reader.number()?, reader.byte()?) {
            (count, 0) => Ok((count, false)),
            (count, 1) if *position == Position::at_root(self.ranked.order.len()) => Ok((count, true)),
            _ => refuse!("the list is said to be complete, but the search has not reached its end"),
        })
    }
}

/// What one record has.
#[derive(Default)]
struct Found {
    tally: Tally,
    cliques: Option<Cliques>,
}

impl Visitor for Found {
    #[inline(always)]
    fn clique(&mut self, members: &[Vertex], weight: u128) {
        self.tally.add(members.len(), 1, weight);
        if let Some(cliques) = &mut self.cliques {
            cliques.push(members);
        }
    }
}

pub(super) fn verify(
    graph: &Graph,
    filter: &CliqueFilter,
    frames: &mut Frames<impl Read>,
    mut options: VerifyOptions,
) -> Result<Verdict> {
    let first = frames.expect(Kind::Enumeration)?;
    let header = Header::read(&first, graph)?;
    if header.filter != filter.normalised(graph)? || options.output_formula.is_some() {
        return Err(first
            .rejection(0, "the proof is about other cliques: are `--at-least` and `--containing` the same?")
            .into());
    }
    let (threads, lists) = (options.thread_count(), options.cliques.is_some());
    header.ranked.require_memory(threads)?;
    let nothing = || Found { tally: Tally::default(), cliques: lists.then(Cliques::default) };
    let (mut position, mut tally) = (Position::default(), Tally::default());
    let mut pass_on = |found: Found| {
        tally.merge(&found.tally);
        match (&mut options.cliques, found.cliques) {
            (Some(list), Some(cliques)) if !cliques.is_empty() => {
                list(&cliques).map_err(Error::io(super::LIST_STREAM))
            }
            _ => Ok(()),
        }
    };
    let new_checker = || {
        let mut walk = Walk::new(&header);
        move |frame: Frame| {
            let mut found = nothing();
            frame.read(|reader| walk.follow(reader, &mut found)).map(|span| (frame, span, found))
        }
    };
    in_order::map(
        threads,
        || frames.next_if(|kind| kind == Kind::Listing),
        new_checker,
        |checked| {
            let (frame, [start, end], found) = checked?;
            if start != std::mem::replace(&mut position, end) {
                return Err(frame
                    .rejection(0, "the record does not start where the one before it ends")
                    .into());
            }
            pass_on(found)
        },
    )?;
    let last = frames.expect(Kind::Count)?;
    let (count, is_complete) = header.read_end(&last, &position)?;
    if header.is_alone && is_complete {
        let mut found = nothing();
        found.clique(&header.filter.containing, graph.weight_of(header.filter.containing.iter().copied()));
        pass_on(found)?;
    }
    if count != tally.count() {
        return Err(last
            .rejection(0, &format!("the proof counts {count} cliques, but has {}", tally.count()))
            .into());
    }
    Ok(Verdict { tally: Some(tally), ..Verdict::of(Conclusion::Enumeration { count, is_complete }) })
}
