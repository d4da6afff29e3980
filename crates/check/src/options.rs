//! The options of a check.

use std::io;

use crate::account::RequireMemory;
use crate::enumeration::Leaf;
use crate::graph::Graph;

/// Takes cliques, or `None` at the end of a record.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(Option<&Leaf>) -> io::Result<()>;

/// The options of a check. By default it runs on one thread, and trusts nothing.
#[non_exhaustive]
pub struct Options<'a> {
    /// The threads that check records. The outcome does not depend on them.
    pub threads: usize,
    /// Receives the cliques of an enumeration as they are checked, which then takes one thread.
    pub cliques: Option<Sink<'a>>,
    /// The hash by which receipts name their graph. By default it is 0 for all.
    pub fingerprint: fn(&Graph) -> u64,
    /// Take the claim of a receipt as checked. Only the receipt's writer can know that it was.
    pub trusts_receipts: bool,
    /// Is asked before the check takes many more bytes, and may say why the machine cannot give them.
    pub require_memory: RequireMemory,
}

impl Default for Options<'_> {
    fn default() -> Self {
        let (fingerprint, require_memory) = (|_: &Graph| 0, |_| Ok(()));
        Options { threads: 1, fingerprint, cliques: None, trusts_receipts: false, require_memory }
    }
}
