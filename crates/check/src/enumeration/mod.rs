//! Checking the compact proof of an enumeration, which `docs/compact.md` specifies.
//!
//! The proof gives an order of the vertices and the pivots of Bron and Kerbosch's search. The `walk` follows that
//! search again, and finds the cliques itself. Each record must start where the one before it ends, so every node is
//! met once, and the list is complete if the last record ends after the last root.

mod cliques;
mod ranked;
mod walk;

pub use cliques::{CliqueFilter, Cliques, Tally};
pub use ranked::{Neighbourhood, Ranked};
pub use walk::{Visitor, Walk};

use crate::account::Account;
use crate::error::{Error, Rejection, Result, demand, refuse};
use crate::format::enumeration::Position;
use crate::format::{Frame, Frames, Kind, damage};
use crate::graph::{Graph, Vertex};
use crate::options::Options;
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

/// The most vertices in a batch of cliques. A record that has more is followed a second time to list them.
const BATCH: usize = 1 << 20;

/// What one record has. It keeps the cliques if they are wanted, and while they fit in a batch.
struct Found {
    tally: Tally,
    cliques: Option<Cliques>,
}

impl Visitor for Found {
    #[inline(always)]
    fn clique(&mut self, members: &[Vertex], weight: u128) {
        self.tally.add(members.len(), 1, weight);
        match &mut self.cliques {
            Some(cliques) if cliques.vertices() < BATCH => cliques.push(members),
            Some(_) => self.cliques = None,
            None => {}
        }
    }
}

/// Lists the cliques of a record as they come.
struct Streamed<'l> {
    batch: Cliques,
    list: &'l mut dyn FnMut(&Cliques) -> Result<()>,
    outcome: Result<()>,
}

impl Visitor for Streamed<'_> {
    fn clique(&mut self, members: &[Vertex], _: u128) {
        if self.outcome.is_ok() {
            self.batch.push(members);
            if self.batch.vertices() >= BATCH {
                self.outcome = (self.list)(&std::mem::take(&mut self.batch));
            }
        }
    }
}

/// Checks the frames after the header.
pub fn check(
    graph: &Graph,
    filter: &CliqueFilter,
    frames: &mut Frames,
    options: &mut Options,
) -> Result<Listed> {
    let account = frames.account.clone();
    let first = frames.expect(Kind::Enumeration)?;
    let graph = &*account.explicit(graph).map_err(|reason| damage(first.offset, &reason))?;
    let header = Header::read(&first, graph, &account)?;
    if header.filter != filter.normalised(graph) {
        let reason = "the proof is about other cliques: are `--at-least` and `--containing` the same?";
        return Err(first.rejection(0, reason).into());
    }
    let (threads, lists) = (options.threads, options.cliques.is_some());
    let bytes = header.ranked.bytes_per_thread().saturating_mul(threads as u64);
    (account.require_memory)(bytes).map_err(|cause| Error::Memory(cause.into()))?;
    let (mut position, mut tally, mut spent) = (Position::default(), Tally::default(), 0);
    let mut list = |cliques: &Cliques| match &mut options.cliques {
        Some(list) if !cliques.is_empty() => list(cliques).map_err(|error| Error::Output(LIST_STREAM, error)),
        _ => Ok(()),
    };
    let new_worker = || {
        let mut walk = Walk::new(&header);
        move |(frame, account): (Frame, Account)| {
            let mut found = Found { tally: Tally::default(), cliques: lists.then(Cliques::default) };
            let span = frame.read(|reader| walk.follow(reader, &mut found, &account));
            (frame, account, span, found)
        }
    };
    let take = |(frame, account, span, found): (Frame, Account, Result<[Position; 2], Rejection>, Found)| {
        let [start, end] = span?;
        demand(
            start == std::mem::replace(&mut position, end),
            "the record does not start where the one before it ends",
        )
        .and(account.settle(&mut spent))
        .map_err(|reason| frame.rejection(0, &reason))?;
        tally.merge(&found.tally);
        if let Some(cliques) = found.cliques.or_else(|| (!lists).then(Cliques::default)) {
            return list(&cliques);
        }
        let mut stream = Streamed { batch: Cliques::default(), list: &mut list, outcome: Ok(()) };
        frame.read(|reader| Walk::new(&header).follow(reader, &mut stream, &account.for_record()))?;
        stream.outcome.and_then(|()| (stream.list)(&stream.batch))
    };
    pool::run(threads, new_worker, take, |add| {
        while let Some(frame) = frames.next_if(|kind| kind == Kind::Pivots)? {
            add((frame, account.for_record()), pool::BACKLOG / 4)?;
        }
        Ok(())
    })?;
    let last = frames.expect(Kind::Count)?;
    let (count, is_complete) = header.read_end(&last, &position)?;
    if header.is_alone && is_complete {
        let (mut alone, members) = (Cliques::default(), &header.filter.containing);
        alone.push(members);
        tally.add(members.len(), 1, graph.weight_of(members.iter().copied()));
        list(&alone)?;
    }
    if count != tally.count() {
        return Err(last
            .rejection(0, &format!("the proof counts {count} cliques, but has {}", tally.count()))
            .into());
    }
    Ok(Listed { tally, is_complete })
}
