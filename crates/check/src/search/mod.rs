//! Checking the proof of a search.
//!
//! Order the cliques by weight, and then by the highest-ranked vertex in which they differ. Call a greatest one *the
//! optimum*. **The invariant:** if the optimum weighs as much as is `needed`, it meets every fact so far.
//!
//! `facts` holds those, and checks the statements: joins itself, and domination and symmetry by `dominance`. A tree or a
//! peeling is a *record*. Its lemma becomes a fact at once, and any thread checks it against a copy of the [`Premises`].
//! There is no verdict until all are checked.
//!
//! **The argument for a record.** Let K be a clique that meets the premises and the conditions of the lemma. At each
//! node of the tree:
//!
//! > If K has the vertices entered so far, then K lies within the node's *possible* vertices and the
//! > *free* ones, which numberings have left out and which count for their full weight.
//!
//! Entering a vertex keeps only it and its neighbours possible. A bound shows that the possible and
//! free vertices hold no clique of the needed weight; K then lacks the vertex entered last, which is
//! no longer possible in the parent. If the root is refuted there is no K, and otherwise K lacks
//! every vertex that is no longer possible at the root.
//!
//! `root` follows a record while it uses the input's numbering, `tree` while it uses a `numbering`
//! of its own, and `bound` checks the bounds on its `rows`.

mod bound;
mod dominance;
mod facts;
mod numbering;
mod root;
mod rows;
mod tree;

pub use root::Premises;

use crate::account::Account;
use crate::error::{Error, Rejection, Result, demand};
use crate::format::statement::{Receipt, Statement};
use crate::format::{Frame, Frames, Kind};
use crate::graph::Graph;
use crate::options::Options;
use crate::pool;
use facts::Facts;
use numbering::Adjacency;
use root::RecordChecker;

/// What an accepted proof shows of the heaviest clique.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// Some clique weighs this much or more.
    pub lower: u128,
    /// No clique weighs more.
    pub upper: u128,
    /// The receipts that `upper` takes on trust.
    pub receipts: u64,
}

/// Runs `read`, which gets a function that takes a record. Returns what it does only if every record holds.
pub fn with_records<T, E: From<Rejection>>(
    graph: &Graph,
    account: &Account,
    threads: usize,
    read: impl FnOnce(&mut dyn FnMut(Frame, Premises) -> Result<(), E>) -> Result<T, E>,
) -> Result<T, E> {
    let (adjacency, mut spent) = (Adjacency::new(graph), 0);
    let new_worker = || {
        let mut checker = RecordChecker::new(&adjacency);
        move |(mut frame, premises, account): (Frame, Premises, Account)| {
            checker.check(&frame, &premises, &account)?;
            frame.payload = Vec::new();
            Ok::<_, Rejection>((frame, account))
        }
    };
    let take = |checked: Result<(Frame, Account), Rejection>| {
        let (frame, account) = checked?;
        Ok(account.settle(&mut spent).map_err(|reason| frame.rejection(0, &reason))?)
    };
    let outcome = pool::run(threads, new_worker, take, |add| {
        read(&mut |frame, premises| {
            let bytes = frame.payload.len() + 8 * premises.possible.len() + 1024;
            add((frame, premises, account.for_record()), bytes)
        })
    });
    account.charge(spent);
    outcome
}

/// Checks the frames of one search, and leaves whatever follows them.
pub fn check(graph: &Graph, at_least: Option<u128>, frames: &mut Frames, options: &Options) -> Result<Bounds> {
    let (account, size) = (frames.account.clone(), graph.vertex_count());
    let graph = &*account.explicit(graph).map_err(|reason| crate::format::damage(frames.offset(), &reason))?;
    let (mut facts, mut fingerprint) = (Facts::new(graph, at_least.unwrap_or(0), &account), None);
    with_records::<_, Error>(graph, &account, options.threads, |add_record| {
        loop {
            let frame = frames.expect_if(|kind| kind.is_of_search() && kind != Kind::Text)?;
            let rejected = |reason: Box<str>| frame.rejection(0, &reason);
            match frame.kind {
                Kind::Statement => {
                    let statement = frame.read(|reader| Statement::read(reader, size))?;
                    if let Some(bounds) = facts.state(statement).map_err(rejected)? {
                        return Ok(bounds);
                    }
                }
                Kind::Receipt => {
                    let receipt = frame.read(|reader| Receipt::read(reader, size))?;
                    let is_own =
                        receipt.fingerprint == *fingerprint.get_or_insert_with(|| (options.fingerprint)(graph));
                    demand(is_own, "the receipt is about another graph").map_err(rejected)?;
                    facts.take_receipt(receipt, options.trusts_receipts).map_err(rejected)?;
                }
                _ => {
                    let premises = facts.assume_record(&frame).map_err(rejected)?;
                    add_record(frame, premises)?;
                }
            }
        }
    })
}
