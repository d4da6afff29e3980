//! The one account of the time and the memory that a proof may take.
//!
//! Both are in proportion to the *size*: the vertices, the stored entries of the graph, and the bytes of the proof so far.
//! Time is counted in *steps* of roughly a nanosecond, so the outcome is the same on every machine. A rule need not count
//! work that takes at most a few hundred steps for each of its bytes, nor the fixed number of copies of the graph.

use std::borrow::Cow;
use std::cell::Cell;

use crate::bits::BitMatrix;
use crate::error::{Checked, demand};
use crate::graph::Graph;

const FIRST_STEPS: u64 = 1 << 31;
const STEPS_PER_UNIT: u64 = 4096;
const FIRST_BYTES: u64 = 1 << 28;
const BYTES_PER_UNIT: u64 = 128;
const TOO_LARGE: &str = "the proof is past the limit of memory for its length and this graph";

/// The machine is asked for its memory in portions of at least this size.
const PORTION: u64 = 1 << 25;

/// Fails, saying why, unless the machine has this many more bytes to give.
pub type RequireMemory = fn(u64) -> Result<(), String>;

#[derive(Clone)]
pub struct Account {
    /// The size of the graph as it was given, and as it counts by now.
    given_size: u64,
    graph_size: Cell<u64>,
    proof_bytes: Cell<u64>,
    spent: Cell<u64>,
    held: Cell<u64>,
    /// How much may be held before the machine is asked again.
    granted: Cell<u64>,
    pub require_memory: RequireMemory,
}

impl Account {
    pub fn new(graph: &Graph, require_memory: RequireMemory) -> Account {
        let [graph_size, proof_bytes, spent, held, granted] = [graph.size(), 0, 0, 0, PORTION].map(Cell::new);
        Account { given_size: graph.size(), graph_size, proof_bytes, spent, held, granted, require_memory }
    }

    /// One with the same allowance and nothing used, for a record that is checked on another thread.
    pub fn for_record(&self) -> Account {
        Account { spent: Cell::new(0), held: Cell::new(0), granted: Cell::new(PORTION), ..self.clone() }
    }

    /// Adds the steps of the records before this one, of which there were `total`, and updates that.
    pub fn settle(&self, total: &mut u64) -> Checked {
        self.charge(*total);
        *total = self.spent.get();
        self.check()
    }

    pub fn set_proof_bytes(&self, bytes: u64) {
        self.proof_bytes.set(bytes);
    }

    fn size(&self) -> u64 {
        self.graph_size.get() + self.proof_bytes.get()
    }

    /// The most bytes in one frame.
    pub fn longest_frame(&self) -> u64 {
        FIRST_BYTES / 4 + 8 * self.graph_size.get()
    }

    /// Counts steps. Whatever repeats them must `check` in each round.
    #[inline]
    pub fn charge(&self, steps: u64) {
        self.spent.set(self.spent.get().saturating_add(steps));
    }

    #[inline]
    pub fn check(&self) -> Checked {
        let is_within = self.spent.get().saturating_sub(FIRST_STEPS) / STEPS_PER_UNIT <= self.size();
        demand(is_within, "the proof is past the limit of time for its length and this graph")
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Checked {
        self.charge(steps as u64);
        self.check()
    }

    /// Counts bytes that are about to be taken.
    #[inline]
    pub fn hold(&self, bytes: u64) -> Checked {
        let held = self.held.get().saturating_add(bytes);
        self.held.set(held);
        if held <= self.granted.get() {
            return Ok(());
        }
        let most = FIRST_BYTES.saturating_add(BYTES_PER_UNIT.saturating_mul(self.size()));
        demand(held <= most, TOO_LARGE)?;
        self.granted.set((held + PORTION).min(most));
        Ok((self.require_memory)(bytes + PORTION)?)
    }

    pub fn release(&self, bytes: u64) {
        self.held.set(self.held.get().saturating_sub(bytes));
    }

    /// What is held now, for `release_to`.
    pub fn held(&self) -> u64 {
        self.held.get()
    }

    pub fn release_to(&self, held: u64) {
        self.held.set(held);
    }

    /// Lets the graph count as at least this large.
    pub fn allow_for(&self, size: u64) {
        self.graph_size.set(self.graph_size.get().max(size));
    }

    /// `graph` with its edges stored. A matrix brings an allowance for four such, which pays for no larger one.
    pub fn explicit<'g>(&self, graph: &'g Graph) -> Checked<Cow<'g, Graph>> {
        let bytes = if graph.is_implicit() { BitMatrix::bytes_for(graph.vertex_count()) } else { 0 };
        demand(bytes <= FIRST_BYTES + BYTES_PER_UNIT * (self.given_size + self.proof_bytes.get()), TOO_LARGE)?;
        self.hold(bytes).and_then(|()| self.spend(bytes as usize))?;
        self.allow_for(4 * bytes / BYTES_PER_UNIT);
        Ok(if graph.is_implicit() { Cow::Owned(graph.as_matrix()) } else { Cow::Borrowed(graph) })
    }
}
