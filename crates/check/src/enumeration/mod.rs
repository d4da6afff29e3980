//! Checking the compact proof of an enumeration, which `docs/compact.md` specifies.
//!
//! The proof gives an order of the vertices and the pivots of Bron and Kerbosch's search. The `walk` follows that
//! search again, and finds the cliques itself. Each record must start where the one before it ends, so every node is
//! met once, and the list is complete if the last record ends after the last root.

mod cliques;
mod ranked;
mod walk;

pub use cliques::{CliqueFilter, Tally};
pub use ranked::{Neighbourhood, Ranked};
pub use walk::{Visitor, Walk};

use crate::account::Account;
use crate::error::{Error, Rejection, Result, demand, refuse};
use crate::format::enumeration::Position;
use crate::format::{Frame, Frames, Kind, damage};
use crate::graph::{Graph, Vertex};
use crate::options::{Options, Sink};
use crate::pool;

/// What an error calls the receiver of the cliques.
pub const LIST_STREAM: &str = "the list of cliques";

/// What an accepted proof shows of the maximal cliques.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listed {
    /// The cliques that it lists, none of them twice.
    pub tally: Tally,
    /// There is no other.
    pub is_complete: bool,
}

/// What the frame that opens an enumeration says.
pub struct Header<'g> {
    pub filter: CliqueFilter,
    pub ranked: Ranked<'g>,
    /// The vertices of the filter are themselves the only clique.
    pub is_alone: bool,
}

impl<'g> Header<'g> {
    /// `graph` is explicit.
    pub fn read(frame: &Frame, graph: &'g Graph, account: &Account) -> Result<Self, Rejection> {
        frame.read(|reader| {
            let (at_least, size) = (reader.question()?.unwrap_or(0), graph.vertex_count());
            let filter = CliqueFilter { at_least, containing: reader.vertices(size)? };
            let (order, others) = (reader.vertices(size)?, filter.others(graph));
            let mut sorted = order.clone();
            sorted.sort_unstable();
            demand(
                sorted == others.as_deref().unwrap_or_default(),
                "the order is not of the vertices that the cliques can have",
            )?;
            let is_heavy = graph.weight_of(filter.containing.iter().copied()) >= at_least;
            let is_alone = others.is_some() && order.is_empty() && is_heavy;
            account.allow_for(graph.size());
            account.hold(Ranked::bytes_for(graph, &order))?;
            let ranked = Ranked::new(graph, order);
            account.hold(ranked.bytes_per_thread())?;
            Ok(Header { filter, ranked, is_alone })
        })
    }

    /// Reads the last frame, where the records have ended at `position`. Gives the count that it claims, and whether
    /// it says that the list is complete.
    pub fn read_end(&self, frame: &Frame, position: &Position) -> Result<(u64, bool), Rejection> {
        frame.read(|reader| match (reader.number()?, reader.byte()?) {
            (count, 0) => Ok((count, false)),
            (count, 1) if *position == Position::at_root(self.ranked.order.len()) => Ok((count, true)),
            _ => refuse!("the list is said to be complete, but the search has not reached its end"),
        })
    }
}

/// Counts the cliques of a record, and passes them on until that fails.
struct Found<'l, 's> {
    tally: Tally,
    list: Option<&'l mut Sink<'s>>,
    outcome: std::io::Result<()>,
}

impl Visitor for Found<'_, '_> {
    #[inline(always)]
    fn clique(&mut self, members: &[Vertex], weight: u128) {
        self.tally.add(members.len(), 1, weight);
        if let (Some(list), Ok(())) = (&mut self.list, &self.outcome) {
            self.outcome = list(Some(members));
        }
    }
}

/// Gives the tally of the cliques that `find` visits, which go to `list` if there is one.
fn collect<T>(list: Option<&mut Sink>, find: impl FnOnce(&mut Found) -> Result<T, Rejection>) -> Result<(T, Tally)> {
    let mut found = Found { tally: Tally::default(), list, outcome: Ok(()) };
    let value = find(&mut found)?;
    let flushed = found.outcome.and_then(|()| found.list.map_or(Ok(()), |list| list(None)));
    flushed.map(|()| (value, found.tally)).map_err(|error| Error::Output(LIST_STREAM, error))
}

/// Checks the frames after the header.
pub fn check(graph: &Graph, filter: &CliqueFilter, mut frames: Frames, mut options: Options) -> Result<Listed> {
    let account = frames.account.clone();
    let first = frames.expect(Kind::Enumeration)?;
    let graph = &*account.explicit(graph).map_err(|reason| damage(first.offset, &reason))?;
    let header = Header::read(&first, graph, &account)?;
    if header.filter != filter.normalised(graph) {
        let reason = "the proof is about other cliques: are `--at-least` and `--containing` the same?";
        return Err(first.rejection(0, reason).into());
    }
    let bytes = header.ranked.bytes_per_thread().saturating_mul(options.threads as u64);
    (account.require_memory)(bytes).map_err(|cause| Error::Memory(cause.into()))?;
    let (mut position, mut tally, mut spent) = (Position::default(), Tally::default(), 0);
    let follow = |walk: &mut Walk, (frame, account): (Frame, Account), list: Option<&mut Sink>| {
        let found = collect(list, |found| frame.read(|reader| walk.follow(reader, found, &account)));
        found.map(|found| (frame, account, found))
    };
    let mut take = |checked: Result<(Frame, Account, ([Position; 2], Tally))>| {
        let (frame, account, ([start, end], found)) = checked?;
        tally.merge(&found);
        let is_next = start == std::mem::replace(&mut position, end);
        let outcome = demand(is_next, "the record does not start where the one before it ends");
        outcome.and(account.settle(&mut spent)).map_err(|reason| Error::from(frame.rejection(0, &reason)))
    };
    let mut read = |add: &mut dyn FnMut((Frame, Account), usize) -> Result<()>| {
        while let Some(frame) = frames.next_if(|kind| kind == Kind::Pivots)? {
            add((frame, account.for_record()), pool::BACKLOG / 4)?;
        }
        Ok(())
    };
    if let Some(list) = &mut options.cliques {
        let mut walk = Walk::new(&header);
        read(&mut |record, _| take(follow(&mut walk, record, Some(list))))?;
    } else {
        let new_worker = || {
            let mut walk = Walk::new(&header);
            move |record| follow(&mut walk, record, None)
        };
        pool::run(options.threads, new_worker, take, read)?;
    }
    let last = frames.expect(Kind::Count)?;
    let (count, is_complete) = header.read_end(&last, &position)?;
    if header.is_alone && is_complete {
        let (members, weight) = (&header.filter.containing, graph.weight_of(header.filter.containing.iter().copied()));
        let visit = |found: &mut Found| {
            found.clique(members, weight);
            Ok(())
        };
        tally.merge(&collect(options.cliques.as_mut(), visit)?.1);
    }
    if count != tally.count() {
        return Err(last.rejection(0, &format!("the proof counts {count} cliques, but has {}", tally.count())).into());
    }
    frames.expect_end().map(|()| Listed { tally, is_complete })
}
