//! The library's way to list and count cliques, with a proof and a check if wanted.

use std::io::{self, Write};
use std::time::Duration;

use crate::error::{Error, Result};
use crate::graph::{CliqueFilter, Cliques, Counts, Graph, Tally};
use crate::search::Monitor;
use crate::verify::Verdict;

/// The work in one piece: short enough for the first clique to come at once, and long against handing it on.
const PIECE_WORK: u64 = 1_000_000;

/// A search for the maximal cliques of a graph, or with [`CliqueFilter::size`] for all of that size. They come in the
/// same order on every run and any number of threads.
///
/// ```
/// use certiclique::{Enumerator, Graph};
///
/// // A triangle with a tail.
/// let graph = Graph::from_edges(4, [(0, 1), (1, 2), (0, 2), (2, 3)])?;
/// let enumeration = Enumerator::new(&graph).check(true).count()?;
/// assert!(enumeration.is_complete && enumeration.tally.count() == 2);
/// assert_eq!(Enumerator::new(&graph).check(true).count_all()?.counts.to_string(), "1:4 2:4 3:1");
/// # Ok::<(), certiclique::Error>(())
/// ```
#[must_use]
pub struct Enumerator<'a> {
    pub(super) graph: &'a Graph,
    pub(super) filter: CliqueFilter,
    pub(super) only_maximum: bool,
    pub(super) limit: u64,
    pub(super) threads: Option<usize>,
    pub(super) time_limit: Option<Duration>,
    pub(super) proof: Option<&'a mut (dyn Write + Send)>,
    pub(super) compact: bool,
    pub(super) check: bool,
    pub(super) monitor: Monitor,
    pub(super) piece_work: u64,
}

/// How an enumeration ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Enumeration {
    /// No clique is missing. Otherwise a limit or a stop has cut the list short.
    pub is_complete: bool,
    /// The cliques that were listed.
    pub tally: Tally,
    /// What the list and its proof are about. With [`Enumerator::maximum`], it asks for the maximum weight.
    pub filter: CliqueFilter,
    /// What the verifier made of the proof, if [`Enumerator::check`] asked for that.
    pub verdict: Option<Verdict>,
    /// With [`Enumerator::maximum`] and the check, a proof of its own has shown that no clique is heavier.
    pub is_maximum_verified: bool,
}

/// How a count of all cliques ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Count {
    /// The counts are exact. Otherwise a limit or a stop has made them lower bounds.
    pub is_complete: bool,
    /// The cliques by size.
    pub counts: Counts,
    /// What the verifier made of the proof, if [`Enumerator::check`] asked for that.
    pub verdict: Option<Verdict>,
}

impl<'a> Enumerator<'a> {
    /// All maximal cliques, on all cores, with no proof and no limit.
    pub fn new(graph: &'a Graph) -> Self {
        Enumerator {
            graph,
            filter: CliqueFilter::default(),
            only_maximum: false,
            limit: u64::MAX,
            threads: None,
            time_limit: None,
            proof: None,
            compact: false,
            check: false,
            monitor: Monitor::default(),
            piece_work: PIECE_WORK,
        }
    }

    /// Only the cliques that pass `filter`.
    pub fn filter(self, filter: CliqueFilter) -> Self {
        Enumerator { filter, ..self }
    }

    /// Of those, only the largest, or in a weighted graph the heaviest.
    pub fn maximum(self, only_maximum: bool) -> Self {
        Enumerator { only_maximum, ..self }
    }

    /// At most this many cliques.
    pub fn limit(self, limit: u64) -> Self {
        Enumerator { limit, ..self }
    }

    /// The number of search threads, at least 1. The check has as many again.
    pub fn threads(self, threads: usize) -> Self {
        Enumerator { threads: Some(threads), ..self }
    }

    /// Ends with a partial list after this long.
    pub fn time_limit(self, limit: Duration) -> Self {
        Enumerator { time_limit: Some(limit), ..self }
    }

    /// Streams a proof to `out`, as VeriPB text with the conclusions of its development version. That of
    /// cliques which need not be maximal must be [`compact`](Enumerator::compact).
    pub fn proof(self, out: &'a mut (dyn Write + Send)) -> Self {
        Enumerator { proof: Some(out), ..self }
    }

    /// Writes the [`proof`](Enumerator::proof) in the compact form.
    pub fn compact(self, compact: bool) -> Self {
        Enumerator { compact, ..self }
    }

    /// Has the verifier check a proof while the search runs. It is then the verifier that lists the cliques.
    pub fn check(self, check: bool) -> Self {
        Enumerator { check, ..self }
    }

    /// Lets `monitor` watch and stop the search.
    pub fn monitor(self, monitor: &Monitor) -> Self {
        Enumerator { monitor: monitor.clone(), ..self }
    }

    /// Only counts the cliques.
    ///
    /// # Errors
    /// If the filter does not fit the graph, the proof cannot be written, or the check rejects it.
    pub fn count(mut self) -> Result<Enumeration> {
        if self.filter.size.is_none() {
            return self.list_maximal(None);
        }
        if self.limit < u64::MAX {
            return self.list_of_size(&mut |_| Ok(()));
        }
        let Count { is_complete, counts, verdict } = self.count_or_list(None)?;
        let too_many = || Error::Usage("there are too many cliques for a list: use `count`".into());
        let (tally, filter) = (counts.tally().ok_or_else(too_many)?, self.filter);
        Ok(Enumeration { is_complete, tally, filter, verdict, is_maximum_verified: false })
    }

    /// Counts all cliques that pass the filter, maximal or not, without listing them. Weights play no part.
    ///
    /// # Errors
    /// As for [`Enumerator::count`], and with a limit, a least weight or a proof that is not compact.
    pub fn count_all(mut self) -> Result<Count> {
        if self.limit < u64::MAX {
            return Err(Error::Usage("a count has no limit but one of time".into()));
        }
        self.count_or_list(None)
    }

    /// Hands the cliques to `take` as they are found, a batch at a time.
    ///
    /// # Errors
    /// As for [`Enumerator::count`], and if `take` fails, which ends the search.
    pub fn for_each(self, mut take: impl FnMut(&Cliques) -> io::Result<()> + Send) -> Result<Enumeration> {
        if self.filter.size.is_some() {
            self.list_of_size(&mut take)
        } else {
            self.list_maximal(Some(&mut take))
        }
    }
}
