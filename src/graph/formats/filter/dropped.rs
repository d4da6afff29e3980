//! The pairs that failed, kept only to count those whose other direction passed.
//!
//! They may be far more than the edges, so all but the first go to a nameless temporary file.

use std::io::{self, BufReader, Read, Seek, Write};

use rustc_hash::FxHashSet;
use tempfile::SpooledTempFile;

use crate::files::interruption;

const BUFFERED_BYTES: usize = 1 << 18;

pub(super) struct Dropped {
    pub(super) count: u64,
    buffer: Vec<u8>,
    file: io::Result<SpooledTempFile>,
    /// Whether some pair runs to a higher vertex, and whether some runs to a lower one.
    directions: [bool; 2],
}

impl Dropped {
    pub(super) fn new() -> Dropped {
        let file = Ok(SpooledTempFile::new(16 * BUFFERED_BYTES));
        Dropped { count: 0, buffer: Vec::new(), file, directions: [false; 2] }
    }

    #[inline]
    pub(super) fn push(&mut self, (u, v): (u32, u32)) {
        self.count += 1;
        self.directions[usize::from(u > v)] |= u != v;
        self.buffer.extend((u64::from(u) << 32 | u64::from(v)).to_le_bytes());
        if self.buffer.len() >= BUFFERED_BYTES {
            self.flush();
        }
    }

    fn flush(&mut self) {
        if let Ok(file) = &mut self.file
            && let Err(error) = file.write_all(&self.buffer)
        {
            self.file = Err(error);
        }
        self.buffer.clear();
    }

    /// The pairs that are among `kept` in one direction, and were only dropped in the other.
    pub(super) fn disagreements(mut self, kept: &[(u32, u32)]) -> io::Result<u64> {
        let may_disagree = |&&(u, v): &&(u32, u32)| u != v && self.directions[usize::from(v > u)];
        let mut reversed: FxHashSet<(u32, u32)> =
            kept.iter().filter(may_disagree).map(|&(u, v)| (v, u)).collect();
        for pair in kept {
            reversed.remove(pair);
        }
        let candidates = reversed.len();
        if candidates > 0 {
            self.flush();
            let mut file = self.file?;
            file.rewind()?;
            let (mut file, mut bytes) = (BufReader::with_capacity(BUFFERED_BYTES, file), [0; 8]);
            for index in 0..self.count {
                interruption::check_at(index);
                file.read_exact(&mut bytes)?;
                let pair = u64::from_le_bytes(bytes);
                reversed.remove(&((pair >> 32) as u32, pair as u32));
            }
        }
        Ok((candidates - reversed.len()) as u64)
    }
}
