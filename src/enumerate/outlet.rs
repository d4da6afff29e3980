//! Where the pieces of a search go: into the proof, the census and the caller's list.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use super::schedule;
use super::search::Terms;
use crate::error::{Error, Result};
use crate::files::PROOF_STREAM;
use crate::graph::{Census, Cliques, Graph};
use crate::proof::{write_enumeration_end, write_enumeration_header};
use crate::search::Monitor;
use crate::verify::LIST_STREAM;

/// The verifier gets the proof after this much time or work. It lists only what has reached it, and after a stop it
/// has to check all that has.
const FLUSH_AFTER: Duration = Duration::from_millis(5);

pub(super) type Sink<'s> = &'s mut (dyn FnMut(&Cliques) -> io::Result<()> + Send);

pub(super) struct Outlet<'l, 's> {
    pub(super) graph: &'l Graph,
    pub(super) terms: &'l Terms<'l>,
    pub(super) monitor: &'l Monitor,
    /// It takes maximal cliques only.
    pub(super) sink: Option<Sink<'s>>,
    pub(super) census: Census,
    /// The greatest weight of a maximal clique in the pieces so far.
    pub(super) heaviest: u128,
}

impl Outlet<'_, '_> {
    fn pass_on(&mut self, cliques: &Cliques, found: u64) -> Result<()> {
        self.monitor.count_cliques(found);
        let sink = self.sink.as_mut().filter(|_| !cliques.is_empty());
        sink.map_or(Ok(()), |sink| sink(cliques)).map_err(Error::io(LIST_STREAM))
    }

    /// Searches for at most `limit` maximal cliques. Returns whether the search is complete.
    pub(super) fn run(
        &mut self,
        mut out: Option<&mut (dyn Write + Send)>,
        threads: usize,
        limit: u64,
        is_over: impl Fn() -> bool,
    ) -> Result<bool> {
        let (terms, header, failed) = (self.terms, self.terms.header, || Error::io(PROOF_STREAM));
        if let Some(out) = &mut out {
            write_enumeration_header(self.graph, header, out).and_then(|()| out.flush()).map_err(failed())?;
        }
        let (mut flushed, mut work, mut found) = (None, Duration::ZERO, 0);
        let is_searched = schedule::run(terms, threads, limit, is_over, |piece| {
            if let Some(out) = &mut out {
                piece.steps.write(&piece.start, piece.nodes, out).map_err(failed())?;
                work += Duration::from_nanos(piece.work);
                if flushed.is_none_or(|then: Instant| then.elapsed().max(work) >= FLUSH_AFTER) {
                    out.flush().map_err(failed())?;
                    (flushed, work) = (Some(Instant::now()), Duration::ZERO);
                }
            }
            self.monitor.count(piece.nodes, 0);
            self.census.merge(&piece.census);
            found += piece.found;
            self.heaviest = self.heaviest.max(piece.heaviest);
            self.pass_on(&piece.cliques, piece.found)
        })?;
        let is_complete = is_searched && !(header.is_alone && limit == 0);
        if header.is_alone && is_complete {
            let mut cliques = Cliques::default();
            cliques.push(&header.filter.containing);
            self.census.add(0, header.filter.containing.len(), &[1]);
            found += 1;
            self.pass_on(&cliques, 1)?;
        }
        let claimed = (!header.ranked.is_count).then_some(found);
        out.map_or(Ok(()), |out| write_enumeration_end(claimed, is_complete, out)).map_err(failed())?;
        Ok(is_complete)
    }
}
