//! Labels and the ids that they stand for.

use rustc_hash::FxHashMap;

use crate::verify::constraints::Handle;

/// Labels of deleted constraints are kept, since a range may end at one, until there are this many.
const KEPT_WITHOUT_QUESTION: usize = 1 << 19;

/// Most labels fit a machine word or two, which saves following a pointer to compare them.
#[derive(Default)]
pub(super) struct Labels {
    short: FxHashMap<u64, Handle>,
    medium: FxHashMap<(u64, u64), Handle>,
    long: FxHashMap<Box<[u8]>, Handle>,
    after_last_sweep: usize,
}

/// Up to 8 bytes as a number. Labels hold no zero byte, so different ones give different numbers.
#[inline(always)]
fn pack(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |packed, &byte| packed << 8 | u64::from(byte))
}

impl Labels {
    /// A label of up to 8 bytes, given as a little-endian number.
    #[inline(always)]
    pub(super) fn get_packed(&self, label: u64) -> Option<Handle> {
        self.short.get(&label).copied()
    }

    #[inline(always)]
    pub(super) fn get(&self, label: &[u8]) -> Option<Handle> {
        match label.len() {
            0..=8 => self.short.get(&pack(label)),
            9..=16 if self.medium.is_empty() => None,
            9..=16 => self.medium.get(&(pack(&label[..8]), pack(&label[8..]))),
            _ => self.long.get(label),
        }
        .copied()
    }

    pub(super) fn set(&mut self, label: &[u8], handle: Handle, is_live: impl Fn(Handle) -> bool) {
        match label.len() {
            0..=8 => self.short.insert(pack(label), handle),
            9..=16 => self.medium.insert((pack(&label[..8]), pack(&label[8..])), handle),
            _ => self.long.insert(label.into(), handle),
        };
        if self.len() > KEPT_WITHOUT_QUESTION.max(2 * self.after_last_sweep) {
            self.short.retain(|_, handle| is_live(*handle));
            self.medium.retain(|_, handle| is_live(*handle));
            self.long.retain(|_, handle| is_live(*handle));
            self.after_last_sweep = self.len();
        }
    }

    fn len(&self) -> usize {
        self.short.len() + self.medium.len() + self.long.len()
    }
}
