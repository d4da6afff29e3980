//! The bytes of a proof on their way out.
//!
//! Some checkers have no orders, so a proof should define one only if it uses it. But an order must come before
//! every lemma, since loading it moves those to the core. So the sink holds back what follows the order's place.

use std::io::{self, BufWriter, Write};

/// The most that is held back. Past it, the order is written in case it is used later.
const MOST_HELD: usize = 1 << 23;

pub(super) struct Sink<'w> {
    out: BufWriter<&'w mut (dyn Write + Send)>,
    /// The first error. Nothing is written after it.
    error: Option<io::Error>,
    /// The order that has not been used yet, and what follows it.
    held: Option<(Vec<u8>, Vec<u8>)>,
    /// A decision problem has its clique, so only the conclusion is still to be written.
    pub(super) is_decided: bool,
}

impl<'w> Sink<'w> {
    pub(super) fn new(out: &'w mut (dyn Write + Send)) -> Self {
        Sink { out: BufWriter::with_capacity(1 << 15, out), error: None, held: None, is_decided: false }
    }

    pub(super) fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    pub(super) fn fail(&mut self, error: io::Error) {
        self.error.get_or_insert(error);
    }

    fn pass_on(&mut self, bytes: &[u8]) {
        if self.error.is_none() {
            self.error = self.out.write_all(bytes).err();
        }
    }

    /// Marks this as the place of `order`.
    pub(super) fn hold(&mut self, order: Vec<u8>) {
        self.held = Some((order, Vec::new()));
    }

    /// Passes on what is held back, with or without the order before it.
    pub(super) fn release(&mut self, with_order: bool) {
        let Some((order, held)) = self.held.take() else { return };
        if with_order {
            self.pass_on(&order);
        }
        self.pass_on(&held);
    }

    /// Passes on everything, or reports the error. More of the proof may follow, so that includes the order.
    pub(super) fn drain(&mut self) -> io::Result<()> {
        self.release(true);
        self.error.take().map_or_else(|| self.out.flush(), Err)
    }
}

/// It never fails: an error is kept for `drain`.
impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.held.as_ref().is_some_and(|(_, held)| held.len() + bytes.len() > MOST_HELD) {
            self.release(true);
        }
        match &mut self.held {
            _ if self.is_decided => {}
            Some((_, held)) => held.extend_from_slice(bytes),
            None => self.pass_on(bytes),
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
