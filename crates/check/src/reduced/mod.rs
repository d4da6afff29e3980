//! Checking a reduced proof, which `docs/compact.md` specifies.
//!
//! It speaks of the conflict graph, whose independent sets are the cliques. **The invariant:** no clique of the
//! input weighs more than `gained` plus the heaviest independent set of the `remainder`.
//!
//! - One of the `steps` changes the remainder so that this stays true.
//! - A *part* is any set of its vertices. They are removed, and a bound on their independent sets is gained. The
//!   bound comes from `set_bounds`, from a `branching` whose nodes each end in a `cover`, or from a search
//!   of the part alone. On the way, a node can lose the vertices that a `relaxation` rules out by its `rows`.
//!
//! At the end every vertex that is left counts in full. The solution is checked against the input itself, so
//! nothing here has to be undone.

mod branching;
mod cover;
pub mod long_lists;
mod relaxation;
mod remainder;
mod rows;
mod set_bounds;
mod steps;

pub use branching::Branching;
pub use relaxation::Relaxation;
pub use remainder::{Fate, Part, Remainder};
pub use rows::Window;
pub use set_bounds::{SetBound, SetBounds};

use crate::error::{Error, Result};
use crate::format::reduction::Step;
use crate::format::{Frame, Frames, Kind};
use crate::graph::Graph;
use crate::options::Options;
use crate::search::Bounds;

/// Checks the frames after the header. `check_search` checks those of a part that has a search.
pub fn check<E: From<Error>>(
    graph: &Graph,
    frames: &mut Frames,
    options: &Options,
    mut check_search: impl FnMut(&Graph, Option<u128>, &mut Frames, &Options) -> Result<Bounds, E>,
) -> Result<Bounds, E> {
    let (account, mut receipts) = (frames.account.clone(), 0);
    let mut remainder = Remainder::of(graph, account.clone())?;
    frames.check_run(Kind::Steps, |reader| {
        let step = Step::read(reader, graph.vertex_count())?;
        remainder.check(&step)?;
        remainder.apply(&step)
    })?;
    while let Some(frame) = frames.next_if(|kind| kind == Kind::Part)? {
        let held = account.held();
        let (part, at_least) = frame.read(|reader| remainder.read_part(reader)).map_err(Error::from)?;
        let total = part.conflicts.bound();
        let bounds = match frames.peek()? {
            Some(Kind::Branching) => check_branching(part, frames, options)?,
            Some(Kind::SetBounds) => check_set_bounds(&part, &frame, frames)?,
            _ => check_search(&part.conflicts.clique_problem(), at_least, frames, options)?,
        };
        account.release_to(held);
        remainder.gained += bounds.upper.min(total);
        receipts += bounds.receipts;
    }
    let frame = frames.expect(Kind::Solution)?;
    let clique = frame.read(|reader| reader.vertices(graph.vertex_count())).map_err(Error::from)?;
    if !graph.is_clique(&clique) {
        return Err(Error::from(frame.rejection(0, "the solution is no clique")).into());
    }
    Ok(Bounds { lower: graph.weight_of(clique), upper: remainder.bound(), receipts })
}

fn check_branching(part: Part, frames: &mut Frames, options: &Options) -> Result<Bounds> {
    let (mut branching, mut receipts) = (Branching::new(part.conflicts), 0);
    loop {
        frames.check_run(Kind::Branching, |reader| branching.read(reader).and_then(|read| branching.apply(&read)))?;
        let Some(frame) = frames.next_if(|kind| kind == Kind::Receipt && options.trusts_receipts)? else {
            return Ok(Bounds { lower: 0, upper: branching.bound, receipts });
        };
        frame.read(|reader| {
            let fingerprint = reader.fingerprint()?;
            branching.close_on_trust(|node| (options.fingerprint)(node) == fingerprint, reader.wide_number()?)
        })?;
        receipts += 1;
    }
}

fn check_set_bounds(part: &Part, opening: &Frame, frames: &mut Frames) -> Result<Bounds> {
    let mut bounds = SetBounds::new(&part.conflicts);
    frames.check_run(Kind::SetBounds, |reader| bounds.read(reader).map(drop))?;
    Ok(Bounds { lower: 0, upper: bounds.of_all().map_err(|reason| opening.rejection(0, &reason))?, receipts: 0 })
}
