//! Checking the compact proof of an enumeration or a count, which `docs/compact.md` specifies.
//!
//! The proof gives an order of the vertices and the pivots of Bron and Kerbosch's search. The `walk` follows that
//! search again, and finds the cliques itself. Each record must start where the one before it ends, so every node is
//! met once, and the list is complete if the last record ends after the last root.

mod cliques;
mod ranked;
mod walk;

pub use cliques::{Census, CliqueFilter};
pub use ranked::{Neighbourhood, Ranked};
pub use walk::{Leaf, Span, Visitor, Walk};

use num_bigint::BigUint;

use crate::account::Account;
use crate::error::{Checked, Error, Rejection, Result, demand, ensure};
use crate::format::enumeration::Position;
use crate::format::record::Reader;
use crate::format::{Frame, Frames, Kind, damage};
use crate::graph::{Graph, Vertex};
use crate::options::{Options, Sink};
use crate::pool;

/// What an error calls the receiver of the cliques.
pub const LIST_STREAM: &str = "the list of cliques";

/// What an accepted proof shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listed {
    /// What it is about.
    pub filter: CliqueFilter,
    /// By size, there are at least so many such cliques.
    pub by_size: Vec<BigUint>,
    /// There is no other.
    pub is_complete: bool,
}

/// What the first frame says.
pub struct Header<'g> {
    pub filter: CliqueFilter,
    /// The least weight, or in a count the size or 0.
    pub least: u128,
    pub ranked: Ranked<'g>,
    /// The vertices of the filter are themselves one of the cliques.
    pub is_alone: bool,
}

impl<'g> Header<'g> {
    /// `graph` is explicit, and `order` has those `others` that the normalised `filter` gives.
    pub fn new(graph: &'g Graph, filter: CliqueFilter, order: Vec<Vertex>, is_count: bool) -> Self {
        let (given, least) = (&filter.containing, filter.size.map_or(filter.at_least, |size| size as u128));
        let is_wanted = match is_count {
            true => !given.is_empty() && filter.size.is_none_or(|size| size == given.len()),
            false => order.is_empty() && graph.weight_of(given.iter().copied()) >= least,
        };
        let is_alone = is_wanted && graph.is_clique(given);
        Header { filter, least, ranked: Ranked::new(graph, order, is_count), is_alone }
    }

    pub fn read(frame: &Frame, graph: &'g Graph, account: &Account) -> Result<Self, Rejection> {
        frame.read(|reader| {
            let (question, is_count) = (reader.question()?, frame.kind == Kind::AllCliques);
            let (at_least, size) = if is_count { (0, question) } else { (question.unwrap_or(0), None) };
            ensure!(size.is_none_or(|size| (1..1 << 32).contains(&size)), "the size is out of range");
            let (containing, order) = (reader.vertices(graph.vertex_count())?, reader.vertices(graph.vertex_count())?);
            let filter = CliqueFilter { at_least, containing, size: size.map(|size| size as usize) };
            let mut sorted = order.clone();
            sorted.sort_unstable();
            let is_order = sorted == filter.others(graph).unwrap_or_default();
            ensure!(is_order, "the order is not of the vertices that the cliques can have");
            account.allow_for(graph.size());
            account.hold(Ranked::bytes_for(graph, &order))?;
            let header = Header::new(graph, filter, order, is_count);
            account.hold(header.ranked.bytes_per_thread()).map(|()| header)
        })
    }

    /// Reads the last frame, where the records have ended at `position`. Gives the count that a list claims, and
    /// whether it is complete. If so, `visitor` gets the filter's own clique, should that be one.
    pub fn read_end(
        &self,
        reader: &mut Reader,
        position: &Position,
        visitor: &mut impl Visitor,
    ) -> Checked<(Option<u64>, bool)> {
        let (count, extent) = ((!self.ranked.is_count).then(|| reader.number()).transpose()?, reader.byte()?);
        let is_complete = extent == 1 && *position == Position::at_root(self.ranked.order.len());
        ensure!(is_complete || extent == 0, "the list is said to be complete, but the search has not reached its end");
        if is_complete && self.is_alone {
            let (chosen, around) = (&self.filter.containing, &Neighbourhood::default());
            visitor.leaf(&Leaf { chosen, optional: &[], candidates: &[], around });
        }
        Ok((count, is_complete))
    }
}

/// Counts the cliques of a record, and passes them on until that fails.
struct Found<'l, 's> {
    census: Census,
    list: Option<&'l mut Sink<'s>>,
    outcome: std::io::Result<()>,
}

impl Visitor for Found<'_, '_> {
    #[inline(always)]
    fn leaf(&mut self, leaf: &Leaf) {
        self.census.add(leaf.optional.len(), leaf.chosen.len(), &leaf.around.small_cliques(leaf.candidates));
        if let (Some(list), Ok(())) = (&mut self.list, &self.outcome) {
            self.outcome = list(Some(leaf));
        }
    }
}

/// Gives the census of the cliques that `find` visits in `frame`, which go to `list` if there is one.
fn collect<T>(
    frame: &Frame,
    list: Option<&mut Sink>,
    find: impl FnOnce(&mut Reader, &mut Found) -> Checked<T>,
) -> Result<(T, Census)> {
    let mut found = Found { census: Census::default(), list, outcome: Ok(()) };
    let value = frame.read(|reader| find(reader, &mut found))?;
    let flushed = found.outcome.and_then(|()| found.list.map_or(Ok(()), |list| list(None)));
    flushed.map(|()| (value, found.census)).map_err(|error| Error::Output(LIST_STREAM, error))
}

/// Checks the frames after the header. The first is of this `kind`, and its filter `is_wanted`.
pub fn check(
    graph: &Graph,
    kind: Kind,
    is_wanted: impl FnOnce(&CliqueFilter) -> bool,
    mut frames: Frames,
    mut options: Options,
) -> Result<Listed> {
    let (account, first) = (frames.account.clone(), frames.expect(kind)?);
    let graph = &*account.explicit(graph).map_err(|reason| damage(first.offset, &reason))?;
    let header = Header::read(&first, graph, &account)?;
    if !is_wanted(&header.filter) {
        let reason = "the proof is about other cliques: are `--at-least`, `--size` and `--containing` the same?";
        return Err(first.rejection(0, reason).into());
    }
    let bytes = header.ranked.bytes_per_thread().saturating_mul(options.threads as u64);
    (account.require_memory)(bytes).map_err(|cause| Error::Memory(cause.into()))?;
    let (mut position, mut census, mut spent) = (Position::default(), Census::default(), 0);
    let follow = |walk: &mut Walk, (frame, account): (Frame, Account), list: Option<&mut Sink>| {
        collect(&frame, list, |reader, found| walk.follow(reader, found, &account)).map(|found| (frame, account, found))
    };
    let mut take = |checked: Result<(Frame, Account, (Span, Census))>| {
        let (frame, account, ([start, end], found)) = checked?;
        census.merge(&found);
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
    let end = |reader: &mut Reader, found: &mut Found| header.read_end(reader, &position, found);
    let ((claimed, is_complete), found) = collect(&last, options.cliques.as_mut(), end)?;
    census.merge(&found);
    let by_size = census.by_size(header.filter.size);
    let count: BigUint = by_size.iter().sum();
    if let Some(claimed) = claimed.filter(|&claimed| count != claimed.into()) {
        return Err(last.rejection(0, &format!("the proof counts {claimed} cliques, but has {count}")).into());
    }
    frames.expect_end().map(|()| Listed { filter: header.filter, by_size, is_complete })
}
